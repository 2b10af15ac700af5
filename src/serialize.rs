//! Helpers for the `Serialize` of results, whose forms `docs/commands.md` describes.

use std::fmt::Display;

use serde::{Serialize, Serializer};

/// Serialises an object with these keys in this order. A key marked `if condition` may be left out.
macro_rules! object {
    ($serializer:expr, { $($key:literal $(if $condition:expr)? => $value:expr),* $(,)? }) => {{
        use serde::ser::SerializeMap;
        let mut map = $serializer.serialize_map(None)?;
        $(if true $(&& $condition)? {
            map.serialize_entry($key, &$value)?;
        })*
        map.end()
    }};
}
pub(crate) use object;

/// A number that is written as a string, because it can pass 2^53 and many JSON readers would then round it.
pub(crate) struct Decimal<Number>(pub(crate) Number);

impl<Number: Display> Serialize for Decimal<Number> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

/// A list whose items are made as they are written.
pub(crate) struct LazyList<Items>(pub(crate) Items);

impl<I: IntoIterator<Item: Serialize>, Items: Fn() -> I> Serialize for LazyList<Items> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

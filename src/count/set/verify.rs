//! Counts again by other methods, and compares.

use super::WinningSet;
use super::parts::Parts;
use crate::count::methods::{self, Method, method_names};
use crate::error::{Error, Result};
use crate::explore::Keep;
use crate::limits::Limits;

impl WinningSet {
    /// Counts each part again by another method, and names the methods that gave the same count.
    ///
    /// No two methods share any search code. If they disagree, that is [`Error::Disagreement`]. If no other method
    /// finishes within the limits, the error is that of the most promising one, and the count is unconfirmed.
    pub fn verify(&self, limits: &Limits) -> Result<Vec<Method>> {
        let limits = &limits.less(self.parts.bytes);
        let parts =
            Parts::count(&self.shape, &self.scope, Keep::Numbers, limits, |question, place, limits| {
                let first_method = self.parts.distinct[self.parts.places[place].part].method;
                methods::by_any_but(Some(first_method), question, limits)
            })?;
        let again = Self::of_parts(&self.shape, &self.scope, parts, limits)?;
        if again.count == self.count && again.is_complete() == self.is_complete() {
            return Ok(again.methods);
        }
        Err(Error::Disagreement { first: self.in_words(), second: again.in_words() })
    }

    fn in_words(&self) -> String {
        let cut = if self.is_complete() { "" } else { ", cut short," };
        format!("{}{cut} by {}", self.count, method_names(&self.methods))
    }
}

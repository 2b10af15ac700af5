//! Our own shape files, which are in RON. `syntax` reads them, `diagnose` explains their mistakes, `write` writes them,
//! and `revise` changes one in place.

mod diagnose;
#[cfg(feature = "page")]
pub(crate) mod revise;
mod syntax;
mod tokens;
mod write;

use super::Shape;
use super::size::Allowance;
use crate::error::Result;

pub(super) fn read(text: &str, allowance: &Allowance) -> Result<Shape> {
    let builder = syntax::parse(text, allowance)?.map_err(|error| diagnose::syntax_error(text, error))?;
    let mut shape = builder.finish(allowance, |fault| diagnose::shape_error(text, fault))?;
    shape.add_warnings(diagnose::respelled_numbers(text));
    Ok(shape)
}

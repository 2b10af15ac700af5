//! Counts again by other methods, and compares.

use super::methods::{self, Method};
use super::set::WinningSet;
use crate::error::{Error, Result};
use crate::limits::Limits;

impl WinningSet {
    /// Counts each part again by another method, and names the methods that gave the same count.
    ///
    /// No two methods share any search code. If they disagree, that is [`Error::Disagreement`]. If no other method
    /// finishes within the limits, the error is that of the most promising one, and the count is unconfirmed.
    pub fn verify(&self, limits: &Limits) -> Result<Vec<Method>> {
        let again = Self::from_parts(
            &self.shape,
            self.scope(),
            false,
            &self.limits_left(limits),
            |job, part, limits| methods::by_any_but(Some(self.kinds[self.parts[part].1].method), job, limits),
        )?;
        if again.count == self.count && again.is_complete() == self.is_complete() {
            return Ok(again.methods().to_vec());
        }
        let describe = |set: &Self| {
            let cut = if set.is_complete() { "" } else { ", cut short," };
            format!("{}{cut} by {}", set.count, super::method_names(set.methods()))
        };
        Err(Error::Disagreement { first: describe(self), second: describe(&again) })
    }
}

//! Counts again by other methods, and compares.

use super::parts::Parts;
use super::{Details, Group, WinningSet};
use crate::count::methods::{self, CountedPart, Method, Mirror, method_names};
use crate::count::part::Question;
use crate::error::{Error, Result};
use crate::limits::Limits;

/// What a second count must give too, besides the number of boards.
pub(in crate::count) struct Compared<'a> {
    pub(in crate::count) details: &'a Details,
    /// If the details have classes.
    pub(in crate::count) group: Option<&'a Group>,
}

impl WinningSet {
    /// Counts each part again by another method, and names the methods that gave the same count.
    ///
    /// The second shares no search and no store with the first. If they disagree, that is [`Error::Disagreement`]. If no such method
    /// finishes within the limits, the error is that of the most promising one, and the count is unconfirmed.
    pub fn verify(&self, limits: &Limits) -> Result<Vec<Method>> {
        self.verify_by_others(&Compared { details: &Details::default(), group: None }, limits)
    }

    pub(in crate::count) fn verify_by_others(
        &self,
        compared: &Compared,
        limits: &Limits,
    ) -> Result<Vec<Method>> {
        self.count_again(compared, limits, |first, question, limits| {
            methods::by_any(Some(first.method), question, limits)
        })
    }

    /// Counts the parts that [`Method::Flows`] counted again, under the mirrored rule. False if there is none, or at a limit.
    pub(in crate::count) fn verify_mirrored(
        &self,
        compared: &Compared,
        mirror: Mirror,
        limits: &Limits,
    ) -> Result<bool> {
        if !self.methods.contains(&Method::Flows) {
            return Ok(false);
        }
        let count_part = |first: &CountedPart, question: &Question, limits: &Limits| match first.method {
            Method::Flows => methods::by_mirrored_flows(question, mirror, limits),
            _ => Ok(first.clone()),
        };
        match self.count_again(compared, limits, count_part) {
            Ok(_) => Ok(true),
            Err(Error::Limit { .. }) => Ok(false),
            Err(error) => Err(error),
        }
    }

    /// `count_part` is given the first count of each part too.
    fn count_again(
        &self,
        compared: &Compared,
        limits: &Limits,
        count_part: impl Fn(&CountedPart, &Question, &Limits) -> Result<CountedPart>,
    ) -> Result<Vec<Method>> {
        let options = &compared.details.options();
        let beside = &limits.less(self.parts.bytes);
        let parts = Parts::count(
            &self.shape,
            &self.scope,
            options.keep(compared.group),
            beside,
            |question, place, limits| {
                count_part(&self.parts.distinct[self.parts.places[place].part], question, limits)
            },
        )?;
        let again = Self::of_parts(&self.shape, &self.scope, parts, beside)?;
        if again.count != self.count || again.is_complete() != self.is_complete() {
            return Err(Error::Disagreement { first: self.in_words(), second: again.in_words() });
        }
        if let Some(what) = again.details(options, compared.group, beside)?.differs_from(compared.details) {
            let second = format!("{}, but not as many {what}", again.in_words());
            return Err(Error::Disagreement { first: self.in_words(), second });
        }
        Ok(again.methods)
    }

    fn in_words(&self) -> String {
        let cut = if self.is_complete() { "" } else { ", cut short," };
        format!("{}{cut} by {}", self.count, method_names(&self.methods))
    }
}

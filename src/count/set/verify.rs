//! Counts again by other methods, and compares.

use super::parts::Parts;
use super::{Details, Group, WinningSet};
use crate::count::methods::{self, CountedPart, Method, Mirror, method_names};
use crate::count::part::Question;
use crate::error::{Error, Result};
use crate::limits::Limits;

/// The numbers that a second count must reproduce, besides the number of boards.
pub(in crate::count) struct Compared<'a> {
    pub(in crate::count) details: &'a Details,
    /// The symmetry group, if the details include classes.
    pub(in crate::count) group: Option<&'a Group>,
}

impl WinningSet {
    /// Counts each part again by another method, and names the methods that gave the same count.
    ///
    /// The second method shares no search and no store with the first.
    ///
    /// # Errors
    ///
    /// [`Error::Disagreement`] if the two counts differ. [`Error::Limit`] if no other method finishes within the
    /// limits, which leaves the count unconfirmed, and [`Error::Cancelled`] if the work is cancelled.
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

    /// Recounts under the mirrored rule the parts that [`Method::Flows`] counted. Returns false if there is no such
    /// part, or if the recount meets a limit.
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

    /// Recounts each distinct part by `count_part`, which is also given the part's first count, and compares the
    /// results.
    fn count_again(
        &self,
        compared: &Compared,
        limits: &Limits,
        count_part: impl Fn(&CountedPart, &Question, &Limits) -> Result<CountedPart>,
    ) -> Result<Vec<Method>> {
        let options = &compared.details.options();
        let remaining = &limits.less(self.parts.bytes);
        let parts = Parts::count(
            &self.parts.shape,
            &self.scope,
            options.keep(compared.group),
            remaining,
            |question, first_copy, limits| {
                count_part(&self.parts.distinct[self.parts.copies[first_copy].part], question, limits)
            },
        )?;
        let again = Self::of_parts(&self.shape, &self.scope, parts, remaining)?;
        if again.count != self.count || again.is_complete() != self.is_complete() {
            return Err(Error::Disagreement { first: self.description(), second: again.description() });
        }
        if let Some(what) = again.details(options, compared.group, remaining)?.differs_from(compared.details)
        {
            let second = format!("{}, but not as many {what}", again.description());
            return Err(Error::Disagreement { first: self.description(), second });
        }
        Ok(again.methods)
    }

    fn description(&self) -> String {
        let cut = if self.is_complete() { "" } else { ", cut short," };
        format!("{}{cut} by {}", self.count, method_names(&self.methods))
    }
}

/// The methods agree, so each test here plants a fault in the first count.
#[cfg(test)]
mod tests {
    use super::*;
    use crate::count::Options;
    use crate::explore::Keep;
    use crate::game::Scope;
    use crate::shape::Shape;
    use crate::testing::limits;

    fn set_of(spec: &str, method: Method, keep: Keep) -> WinningSet {
        WinningSet::build(&Shape::family(spec).unwrap(), &Scope::all(), Some(method), keep, &limits())
            .unwrap()
    }

    fn assert_disagrees<T: std::fmt::Debug>(outcome: Result<T>, phrase: &str) {
        let error = outcome.unwrap_err();
        assert!(matches!(error, Error::Disagreement { .. }) && error.to_string().contains(phrase), "{error}");
    }

    #[test]
    fn a_wrong_number_of_boards_is_a_disagreement() {
        let mut set = set_of("grid:3x3", Method::Diagram, Keep::Boards);
        set.count += 1u32;
        assert_disagrees(set.verify(&limits()), "337 by diagram, but 336 by");
        assert_disagrees(set.to_count(&Options::default().verify(true), &limits()), "337 by diagram");
    }

    #[test]
    fn a_count_that_is_wrongly_called_cut_short_is_a_disagreement() {
        let mut set = set_of("grid:3x3", Method::Diagram, Keep::Boards);
        set.parts.distinct[0].most_stones = None;
        assert_disagrees(set.verify(&limits()), "336, cut short, by diagram, but 336 by");
    }

    #[test]
    fn the_mirrored_rule_can_disagree() {
        let mut set = set_of("grid:3x3", Method::Flows, Keep::Numbers);
        let compared = Compared { details: &Details::default(), group: None };
        assert!(set.verify_mirrored(&compared, Mirror::AtAnyCost, &limits()).unwrap());
        set.count += 1u32;
        assert_disagrees(set.verify_mirrored(&compared, Mirror::AtAnyCost, &limits()), "but 336 by flows");
    }

    #[test]
    fn each_wrong_detail_is_a_disagreement() {
        let options =
            Options::default().by_stones(true).by_pit(true).joint(&[0, 1]).edges(true).up_to_symmetry(true);
        let answers_of = |spec| {
            let set = set_of(spec, Method::Diagram, Keep::Boards);
            let group = options.group(set.shape(), set.scope(), &limits()).unwrap();
            let details = set.details(&options, group.as_ref(), &limits()).unwrap();
            (set, group, details)
        };
        let (set, group, right) = answers_of("grid:3x3");
        let (_, _, wrong) = answers_of("grid:2x2");
        let verify =
            |details| set.verify_by_others(&Compared { details: &details, group: group.as_ref() }, &limits());
        assert!(verify(right.clone()).is_ok());
        assert_disagrees(verify(Details { by_stones: wrong.by_stones, ..right.clone() }), "of each total");
        assert_disagrees(verify(Details { by_pit: wrong.by_pit, ..right.clone() }), "in each pit");
        assert_disagrees(verify(Details { joint: wrong.joint, ..right.clone() }), "in several pits");
        assert_disagrees(verify(Details { edges: wrong.edges, ..right.clone() }), "as many edges");
        assert_disagrees(verify(Details { classes: wrong.classes, ..right }), "up to symmetry");
    }
}

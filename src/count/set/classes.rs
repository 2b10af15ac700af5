//! Counts the boards of a set up to the shape's symmetries.
//!
//! By Burnside's lemma, the number of classes is the mean, over the symmetries, of the number of boards that each
//! fixes.
//!
//! A symmetry permutes the independent parts. Take a cycle of `m` parts in that permutation. On a fixed board, the
//! piece in the first part determines the pieces in the others, and must itself be fixed by the `m`-th power of the
//! symmetry. So each cycle needs one count in one part, with its stones multiplied by `m`.
//!
//! An in-tree with many symmetries is counted by Pólya's method instead, in [`SymmetricTree`].

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;

use super::WinningSet;
use crate::big::product;
use crate::count::methods::SymmetricTree;
use crate::count::totals::{Distribution, Factor, Totals};
use crate::error::{Error, Result};
use crate::game::Scope;
use crate::limits::{Limits, Map, Metered, progress};
use crate::shape::Shape;
use crate::symmetry::{ConjugacyClass, Permutation, Symmetries, cycles};

/// A group of up to this order is listed even for an in-tree. Pólya's method would treat a long path as a tree, which
/// is far slower than the path's formula.
const SMALL_GROUP: u64 = 5040;

/// Boards, up to symmetry. See [`WinningSet::up_to_symmetry`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Classes {
    count: BigUint,
    symmetries: BigUint,
}

impl Classes {
    /// The number of classes, where two boards are in one class if a symmetry takes one to the other.
    pub fn count(&self) -> &BigUint {
        &self.count
    }

    /// The order of the group: the number of permutations of the vertices that keep the edges, take Rumas to Rumas,
    /// and keep the scope's conditions.
    pub fn symmetries(&self) -> &BigUint {
        &self.symmetries
    }
}

/// A shape's symmetry group, ready for counting. It is found before the boards, so that a group that is too large is
/// refused at once.
pub(in crate::count) struct Group {
    symmetries: Symmetries,
    form: GroupForm,
}

enum GroupForm {
    Listed(Metered<Vec<ConjugacyClass>>),
    OfTree(SymmetricTree),
}

impl Group {
    pub(in crate::count) fn of(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<Self> {
        scope.check(shape)?;
        let limits = &limits.for_call();
        let symmetries = Symmetries::of(shape, scope, limits)?;
        // The shape's group is a subgroup of the tree's, so the two are equal if their orders are equal.
        if symmetries.order_on_boards > SMALL_GROUP.min(symmetries.most_listed()).into()
            && let Some(tree) = SymmetricTree::of(shape, scope)
            && tree.symmetries(limits)? == symmetries.order_on_boards
        {
            return Ok(Self { symmetries, form: GroupForm::OfTree(tree) });
        }
        Self::listed(symmetries, limits)
    }

    /// The same group as a list of conjugacy classes, so that a second count does not use Pólya's method again.
    pub(in crate::count) fn into_listed(self, limits: &Limits) -> Result<Self> {
        match self.form {
            GroupForm::Listed(_) => Ok(self),
            GroupForm::OfTree(_) => Self::listed(self.symmetries, &limits.for_call()),
        }
    }

    fn listed(symmetries: Symmetries, limits: &Limits) -> Result<Self> {
        Ok(Self { form: GroupForm::Listed(symmetries.conjugacy_classes(limits)?), symmetries })
    }

    /// Whether [`WinningSet::classes_under`] would look at any board.
    pub(in crate::count) fn needs_boards(&self) -> bool {
        matches!(&self.form, GroupForm::Listed(classes) if classes.len() > 1)
    }
}

/// A cache of the fixed boards, keyed by the index of a distinct part and a permutation of its pits.
type FixedInParts = Metered<Map<(usize, Permutation), Distribution>>;

impl WinningSet {
    /// Counts the boards up to the shape's symmetries, which are found from its edges.
    ///
    /// The symmetries may permute the pits in up to a million ways, or fewer if they move over 67 pits.
    /// There may be more if the shape is an in-tree, in
    /// which each pit has one edge out and no Ruma has any.
    ///
    /// ```
    /// use sowing::{Limits, Scope, Shape, count};
    ///
    /// let limits = Limits::default();
    /// let boards = count::winning_boards(&Shape::family("star:2x3")?, &Scope::all(), &Default::default(), &limits)?;
    /// let classes = boards.up_to_symmetry(&limits)?;
    /// assert_eq!((classes.count(), classes.symmetries()), (&21u32.into(), &2u32.into()));
    /// # Ok::<(), sowing::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Limit`] with [`Limit::Size`](crate::Limit::Size) if the group is too large, and [`Error::Limit`] or
    /// [`Error::Cancelled`] if the work is stopped. [`Error::Disagreement`] if Burnside's lemma does not give a whole
    /// number, which would be a fault in this crate.
    pub fn up_to_symmetry(&self, limits: &Limits) -> Result<Classes> {
        self.classes_under(&Group::of(&self.shape, &self.scope, &self.remaining_limits(limits))?, limits)
    }

    pub(super) fn classes_under(&self, group: &Group, limits: &Limits) -> Result<Classes> {
        let limits = &self.remaining_limits(limits);
        let count = match &group.form {
            _ if self.count.is_zero() => BigUint::ZERO,
            GroupForm::OfTree(tree) if self.is_complete() => tree.classes(Totals::Together, limits)?,
            GroupForm::OfTree(tree) => tree.classes(Totals::Apart, limits)?,
            GroupForm::Listed(classes) => {
                mean_of_fixed_boards(&self.fixed_by_all(classes, limits)?, &group.symmetries.order_on_boards)?
            }
        };
        Ok(Classes { count, symmetries: group.symmetries.order.clone() })
    }

    /// The sum, over all the symmetries, of the number of boards that each fixes.
    fn fixed_by_all(&self, classes: &[ConjugacyClass], limits: &Limits) -> Result<BigUint> {
        let mut known = limits.hold(Map::default());
        let mut sum = BigUint::ZERO;
        for (done, ConjugacyClass { member, size }) in classes.iter().enumerate() {
            let all = classes.len();
            limits.poll(
                progress!(done, all; "counted the boards that {done} of {all} kinds of symmetry fix"),
            )?;
            // The only sorted permutation is the identity.
            let fixed = if member.is_sorted() {
                self.count.clone()
            } else {
                self.fixed_by(member, &mut known, limits)?
            };
            sum += fixed * *size;
        }
        Ok(sum)
    }

    fn fixed_by(&self, symmetry: &[usize], known: &mut FixedInParts, limits: &Limits) -> Result<BigUint> {
        let bound = self.shared_bound();
        let totals = if bound.is_some() { Totals::Apart } else { Totals::Together };
        let mut factors = limits.hold(Vec::new());
        for cycle in cycles(&self.parts.permuted_by(symmetry)) {
            let first = &self.parts.copies[cycle[0]];
            let key = (first.part, first.restricted_power(symmetry, cycle.len()));
            if !known.contains_key(&key) {
                known.insert(key.clone(), self.fixed_in_part(first.part, &key.1, totals, limits)?);
            }
            let on_cycle =
                known[&key].0.iter().map(|(stones, boards)| (stones * cycle.len(), boards.clone()));
            factors.push(Factor { distribution: Distribution(on_cycle.collect()), copies: 1 });
        }
        match bound {
            Some(_) => Ok(Distribution::product(factors.into_inner(), bound, limits)?.sum()),
            None => product(factors.iter().map(|factor| factor.distribution.sum()).collect(), limits),
        }
    }

    fn fixed_in_part(
        &self,
        part: usize,
        symmetry: &[usize],
        totals: Totals,
        limits: &Limits,
    ) -> Result<Distribution> {
        let part = &self.parts.distinct[part];
        match (symmetry.is_sorted(), totals) {
            (true, Totals::Together) => Ok(Distribution::together(part.count.clone())),
            (true, Totals::Apart) => part.boards.by_stones(limits),
            (false, _) => part.boards.fixed_by(&part.question, &cycles(symmetry), limits),
        }
    }
}

/// By Burnside's lemma the mean is a whole number. A remainder shows a fault, and must not be rounded away.
fn mean_of_fixed_boards(fixed: &BigUint, symmetries: &BigUint) -> Result<BigUint> {
    let (mean, remainder) = fixed.div_rem(symmetries);
    if remainder.is_zero() {
        return Ok(mean);
    }
    Err(Error::Disagreement {
        first: format!("the {symmetries} symmetries were found to fix {fixed} boards in all"),
        second: format!("Burnside's lemma needs a multiple of {symmetries}"),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mean_that_is_no_whole_number_is_a_fault() {
        let mean = |fixed: u32| mean_of_fixed_boards(&fixed.into(), &2u32.into());
        assert_eq!(mean(24).unwrap(), 12u32.into());
        assert!(matches!(mean(23), Err(Error::Disagreement { .. })));
    }
}

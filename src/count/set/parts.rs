//! The independent parts of a shape, each counted. Copies of one part, like the spokes of a star, are counted once.

use std::sync::Arc;

use hashbrown::HashMap;
use num_bigint::BigUint;

use crate::count::methods::{CountedPart, Method};
use crate::count::part::Question;
use crate::error::Result;
use crate::explore::Keep;
use crate::game::{RangesByPit, Scope};
use crate::limits::{HeapSize, Limits, progress};
use crate::shape::Shape;
use crate::symmetry::Permutation;

#[derive(Clone)]
pub(super) struct Parts {
    /// The shape that was split. It may lack some edges that no board in the set needs.
    pub(super) shape: Shape,
    /// One entry for each different part.
    pub(super) distinct: Vec<CountedPart>,
    /// One entry for each part of the shape, equal or not.
    pub(super) copies: Arc<[PartCopy]>,
    /// The bound that the parts were counted under. [`Parts::restrict`] keeps it, so the set's own bound may be
    /// lower.
    pub(super) bound: Option<BigUint>,
    /// The memory that the parts hold.
    pub(super) bytes: usize,
}

/// Where a copy of a part lies in the whole shape.
pub(super) struct PartCopy {
    pub(super) pits: Vec<usize>,
    /// The index in [`Parts::distinct`] of the part that this is a copy of.
    pub(super) part: usize,
}

impl PartCopy {
    /// The permutation that a power of a symmetry makes of this copy's pits, given by their indices in `pits`. That
    /// power must take the copy to itself.
    pub(super) fn restricted_power(&self, symmetry: &[usize], exponent: usize) -> Permutation {
        let image = |&pit: &usize| (0..exponent).fold(pit, |pit, _| symmetry[pit]);
        self.pits.iter().map(image).map(|image| self.pits.partition_point(|&pit| pit < image)).collect()
    }
}

impl HeapSize for PartCopy {
    fn heap_bytes(&self) -> usize {
        self.pits.heap_bytes()
    }
}

/// Two parts with equal keys have the same winning boards.
#[derive(PartialEq, Eq, Hash)]
struct PartKey {
    pits: usize,
    edges: Vec<(usize, usize)>,
    pit_ranges: RangesByPit,
}

impl Parts {
    /// Calls `count_part` once for each distinct part, with the index of its first copy.
    pub(super) fn count(
        shape: &Shape,
        scope: &Scope,
        keep: Keep,
        limits: &Limits,
        mut count_part: impl FnMut(&Question, usize, &Limits) -> Result<CountedPart>,
    ) -> Result<Self> {
        scope.check(shape)?;
        let limits = &limits.for_call();
        let mut meter = limits.meter();
        let mut distinct = Vec::new();
        let mut copies = limits.hold(Vec::new());
        let mut numbers = HashMap::new();
        let mut shapes_of_parts = limits.charge(0);
        for part in shape.parts() {
            let done = copies.len();
            meter
                .tick(part.shape.heap_bytes() as u64, progress!(done; "counted {done} independent parts"))?;
            let scope = scope.within(part.pits());
            // A part that is the whole shape has no copies, and its edges may be many.
            let is_whole = part.vertices.len() == shape.vertex_count();
            let edges = if is_whole { Vec::new() } else { part.shape.edges().collect() };
            let key = PartKey { pits: part.shape.pit_count(), edges, pit_ranges: scope.pit_ranges.clone() };
            let number = *numbers.entry(key).or_insert(distinct.len());
            if number == distinct.len() {
                if !is_whole {
                    shapes_of_parts.add(part.shape.heap_bytes());
                }
                let question = Question { shape: part.shape.clone(), scope, keep };
                distinct.push(count_part(&question, done, limits)?);
            }
            copies.push(PartCopy { pits: part.pits().to_vec(), part: number });
        }
        let bytes = limits.held();
        Ok(Self {
            shape: shape.clone(),
            distinct,
            copies: copies.into_inner().into(),
            bound: scope.max_stones.clone(),
            bytes,
        })
    }

    /// The same parts under the conditions of `whole`. A part is recounted only if `added` has a condition on one of
    /// its pits.
    pub(super) fn restrict(&self, whole: &Scope, added: &Scope, limits: &Limits) -> Result<Self> {
        let mut distinct = Vec::new();
        let mut copies = Vec::new();
        let mut numbers = HashMap::new();
        for PartCopy { pits, part } in self.copies.iter() {
            let scope = Scope { max_stones: self.bound.clone(), ..whole.within(pits) };
            let number = *numbers.entry((*part, scope.pit_ranges.clone())).or_insert(distinct.len());
            if number == distinct.len() {
                let old = &self.distinct[*part];
                distinct.push(match pits.iter().any(|pit| added.pit_ranges.contains_key(pit)) {
                    true => {
                        let boards = old.boards.restrict(&scope, limits)?;
                        CountedPart::new(
                            old.method,
                            &Question { scope, ..old.question.clone() },
                            boards,
                            limits,
                        )?
                    }
                    false => old.clone(),
                });
            }
            copies.push(PartCopy { pits: pits.clone(), part: number });
        }
        // The new stores may share the old ones' memory.
        let bytes = self.bytes.max(limits.held());
        Ok(Self {
            shape: self.shape.clone(),
            distinct,
            copies: copies.into(),
            bound: self.bound.clone(),
            bytes,
        })
    }

    /// The permutation that a symmetry of the pits makes of the copies.
    pub(super) fn permuted_by(&self, symmetry: &[usize]) -> Permutation {
        let mut copy_of = vec![0; symmetry.len()];
        for (number, copy) in self.copies.iter().enumerate() {
            for &pit in &copy.pits {
                copy_of[pit] = number;
            }
        }
        self.copies.iter().map(|copy| copy_of[symmetry[copy.pits[0]]]).collect()
    }

    /// The counted part for each copy, in order.
    pub(super) fn each(&self) -> impl Iterator<Item = &CountedPart> {
        self.copies.iter().map(|copy| &self.distinct[copy.part])
    }

    /// Each distinct part, with the number of its copies.
    pub(super) fn with_copies(&self) -> impl Iterator<Item = (&CountedPart, usize)> {
        let mut copies = vec![0; self.distinct.len()];
        for copy in self.copies.iter() {
            copies[copy.part] += 1;
        }
        self.distinct.iter().zip(copies)
    }

    /// The methods that were used, each once. A shape with no parts has only the empty board, which is credited to
    /// `formula`.
    pub(super) fn methods(&self) -> Vec<Method> {
        let mut methods: Vec<Method> = self.distinct.iter().map(|part| part.method).collect();
        methods.sort_unstable();
        methods.dedup();
        if methods.is_empty() { vec![Method::Formula] } else { methods }
    }
}

/// Under a low bound on stones, many edges cannot be used, and a shape may fall into more parts without them.
///
/// That shape must also show rightly whether the bound leaves a board out. It does if more pits lead straight to a Ruma
/// than the bound, since one stone in each of them wins on both shapes.
pub(super) fn within_a_low_bound(shape: &Shape, scope: &Scope) -> Option<Shape> {
    let playable = shape.playable();
    let nearest_pits = playable.pits().filter(|&pit| playable.shortest_walk(pit) == Some(1)).count();
    let bound = scope.word_bound();
    if nearest_pits as u64 > bound { shape.without_long_walks(bound) } else { None }
}

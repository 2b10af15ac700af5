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
    pub(super) distinct: Vec<CountedPart>,
    pub(super) places: Arc<[PartPlace]>,
    /// The bound that they were counted for. A restriction may have lowered the set's since.
    pub(super) bound: Option<BigUint>,
    /// The memory that they hold.
    pub(super) bytes: usize,
}

/// Where a copy of a part lies in the whole shape.
pub(super) struct PartPlace {
    pub(super) pits: Vec<usize>,
    /// Its number in [`Parts::distinct`].
    pub(super) part: usize,
}

impl PartPlace {
    /// What a symmetry does to these pits, by their places here, in some rounds that bring them back.
    pub(super) fn after_rounds(&self, symmetry: &[usize], rounds: usize) -> Permutation {
        let image = |&pit: &usize| (0..rounds).fold(pit, |pit, _| symmetry[pit]);
        self.pits.iter().map(image).map(|image| self.pits.partition_point(|&pit| pit < image)).collect()
    }
}

impl HeapSize for PartPlace {
    fn heap_bytes(&self) -> usize {
        self.pits.heap_bytes()
    }
}

/// Parts that agree in all this have the same boards.
#[derive(PartialEq, Eq, Hash)]
struct Likeness {
    pits: usize,
    edges: Vec<(usize, usize)>,
    pit_ranges: RangesByPit,
}

impl Parts {
    /// `count_part` is given each distinct part, and the number of its first place.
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
        let mut places = limits.hold(Vec::new());
        let mut numbers = HashMap::new();
        let mut shapes_of_parts = limits.charge(0);
        for part in shape.parts() {
            let done = places.len();
            meter
                .tick(part.shape.heap_bytes() as u64, progress!(done; "counted {done} independent parts"))?;
            let scope = Scope {
                max_stones: scope.max_stones.clone(),
                pit_ranges: pit_ranges_among(part.pits(), &scope.pit_ranges),
            };
            // A part that is the whole shape has no copies, and its edges may be many.
            let is_whole = part.vertices.len() == shape.vertex_count();
            let edges = if is_whole { Vec::new() } else { part.shape.edges().collect() };
            let likeness =
                Likeness { pits: part.shape.pit_count(), edges, pit_ranges: scope.pit_ranges.clone() };
            let number = *numbers.entry(likeness).or_insert(distinct.len());
            if number == distinct.len() {
                if !is_whole {
                    shapes_of_parts.add(part.shape.heap_bytes());
                }
                let question = Question { shape: part.shape.clone(), scope, keep };
                distinct.push(count_part(&question, done, limits)?);
            }
            places.push(PartPlace { pits: part.pits().to_vec(), part: number });
        }
        let bytes = limits.held();
        Ok(Self { distinct, places: places.into_inner().into(), bound: scope.max_stones.clone(), bytes })
    }

    /// The same parts with the known pits of `whole`. Only those with a known pit of `added` change.
    pub(super) fn restrict(&self, whole: &Scope, added: &Scope, limits: &Limits) -> Result<Self> {
        let mut distinct = Vec::new();
        let mut places = Vec::new();
        let mut numbers = HashMap::new();
        for PartPlace { pits, part } in self.places.iter() {
            let scope = Scope {
                max_stones: self.bound.clone(),
                pit_ranges: pit_ranges_among(pits, &whole.pit_ranges),
            };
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
            places.push(PartPlace { pits: pits.clone(), part: number });
        }
        // The new stores may share the old ones' memory.
        let bytes = self.bytes.max(limits.held());
        Ok(Self { distinct, places: places.into(), bound: self.bound.clone(), bytes })
    }

    /// What a symmetry of the pits does to the places.
    pub(super) fn permuted_by(&self, symmetry: &[usize]) -> Permutation {
        let mut place_of = vec![0; symmetry.len()];
        for (number, place) in self.places.iter().enumerate() {
            for &pit in &place.pits {
                place_of[pit] = number;
            }
        }
        self.places.iter().map(|place| place_of[symmetry[place.pits[0]]]).collect()
    }

    /// The part in each place.
    pub(super) fn each(&self) -> impl Iterator<Item = &CountedPart> {
        self.places.iter().map(|place| &self.distinct[place.part])
    }

    /// Each distinct part, with the number of its places.
    pub(super) fn with_copies(&self) -> impl Iterator<Item = (&CountedPart, usize)> {
        let mut copies = vec![0; self.distinct.len()];
        for place in self.places.iter() {
            copies[place.part] += 1;
        }
        self.distinct.iter().zip(copies)
    }

    /// The methods that were used, each once. With no part at all, the count of 1 is a formula.
    pub(super) fn methods(&self) -> Vec<Method> {
        let mut methods: Vec<Method> = self.distinct.iter().map(|part| part.method).collect();
        methods.sort_unstable();
        methods.dedup();
        if methods.is_empty() { vec![Method::Formula] } else { methods }
    }
}

/// The known pits among some, numbered by their places in that list.
fn pit_ranges_among(pits: &[usize], pit_ranges: &RangesByPit) -> RangesByPit {
    let mut among = RangesByPit::new();
    for (place, pit) in pits.iter().enumerate() {
        if let Some(pit_range) = pit_ranges.get(pit) {
            among.insert(place, pit_range.clone());
        }
    }
    among
}

//! The public types that hold a shape's congruences.

use std::fmt;

use num_bigint::BigUint;
use serde::{Serialize, Serializer};

use super::Pieces;
use crate::error::{Error, Result};
use crate::limits::{Limits, progress};
use crate::messages::{counted, sum_of_pits};
use crate::serialize::{Decimal, LazyList, object};
use crate::shape::Shape;

/// The statement that some pits together hold a multiple of a prime power, on every winning board.
#[derive(Debug, Clone)]
pub struct Congruence {
    shape: Shape,
    modulus: u64,
    pits: Vec<usize>,
}

impl Congruence {
    /// The prime power.
    pub fn modulus(&self) -> u64 {
        self.modulus
    }

    /// The positions on a board of the pits that are summed, in increasing order.
    pub fn pits(&self) -> &[usize] {
        &self.pits
    }

    /// Whether the pits have the same names and positions in this shape.
    pub(crate) fn is_on(&self, shape: &Shape) -> bool {
        self.pits.iter().all(|&pit| pit < shape.pit_count() && shape.name_of(pit) == self.shape.name_of(pit))
    }

    fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.pits.iter().map(|&pit| self.shape.name_of(pit))
    }
}

/// Writes `b2 + b3 ≡ 0 (mod 2)`.
impl fmt::Display for Congruence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ≡ 0 (mod {})", sum_of_pits(self.names(), usize::MAX), self.modulus)
    }
}

/// The reason that a board whose pits hold `stones` together is not winning. A long sum is cut short.
pub(crate) fn broken_by(pits: &[String], modulus: u64, stones: impl fmt::Display) -> String {
    const MOST_TERMS: usize = 8;
    let sum = sum_of_pits(pits.iter().map(String::as_str), MOST_TERMS);
    format!("every winning board has {sum} ≡ 0 (mod {modulus}), and here that sum is {stones}")
}

/// Each pit of a congruence, with its weight in the sum.
struct Weights<'a>(&'a Congruence);

impl Serialize for Weights<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.names().map(|name| (name, 1)))
    }
}

impl Serialize for Congruence {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        object!(serializer, { "modulus" => self.modulus, "weights" => Weights(self) })
    }
}

/// The answer of [`congruences`](super::congruences).
#[derive(Debug, Clone)]
pub struct Congruences {
    pub(super) pieces: Pieces,
    pub(super) order: BigUint,
    pub(super) count: u64,
    pub(super) is_verified: bool,
}

impl Congruences {
    /// The order of the shape's group. One in this many of all the boards, with no bound on their pits, obeys every
    /// congruence.
    pub fn order(&self) -> &BigUint {
        &self.order
    }

    /// How many congruences [`Congruences::iter`] gives.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Whether integer elimination has confirmed the answer, as [`Options::verify`](super::Options::verify) asks.
    pub fn is_verified(&self) -> bool {
        self.is_verified
    }

    /// Whether these are proved to generate every congruence that the winning boards obey. They are if the shape is acyclic.
    ///
    /// With cycles, some walks may be forbidden by the rule, or never be played in a win, and then there can be more.
    pub fn are_exhaustive(&self) -> bool {
        self.pieces.shape().playable().is_acyclic()
    }

    /// Congruences that generate all that the plays obey, by modulus and then by first pit. They are made as the iterator
    /// advances, since together they can be far larger than the shape.
    pub fn iter(&self) -> impl Iterator<Item = Congruence> + use<> {
        let pieces = self.pieces.clone();
        pieces.moduli().into_iter().flat_map(move |modulus| {
            let shape = pieces.shape().clone();
            let congruence = move |pits| Congruence { shape: shape.clone(), modulus: modulus.power, pits };
            pieces.for_modulus(modulus.power).into_iter().map(congruence)
        })
    }

    /// The congruence that [`Congruences::iter`] gives at this index, from 0.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if there are not so many. [`Error::Limit`] or [`Error::Cancelled`] if the work is stopped.
    pub fn get(&self, index: u64, limits: &Limits) -> Result<Congruence> {
        for (passed, congruence) in (0..).zip(self.iter()) {
            if passed == index {
                return Ok(congruence);
            }
            limits.poll(progress!(passed; "passed {passed} congruences"))?;
        }
        Err(Error::invalid(format!("this shape has only {}", counted(self.count, "congruence"))))
    }
}

impl Serialize for Congruences {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        object!(serializer, {
            "order" => Decimal(crate::big::decimal(&self.order)),
            "exhaustive" => self.are_exhaustive(),
            "verified" if self.is_verified => true,
            "congruences" => LazyList(|| self.iter()),
        })
    }
}

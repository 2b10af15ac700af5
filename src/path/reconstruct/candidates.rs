//! Lists the candidates for a board with the given bins, a block at a time, with the blocks in increasing order.
//!
//! Bin `i` holds `b` exactly when `q_(i+1) ≡ -b (mod i)`. We choose one given bin `i`, the *anchor*, and a
//! *candidate* is a value of `q_(i+1)` that satisfies its congruence. Each given bin near the anchor is a
//! [`sieve`](super::sieve), which rules out candidates in a periodic pattern.
//!
//! As in a wheel sieve for primes, the strongest sieves are merged into a *wheel*, which never generates what they
//! rule out. The candidates are then `spoke + circumference·k`, for each of the wheel's *spokes* and each
//! *revolution* `k ≥ 0`. The other sieves test a *block* of 64 revolutions at once, with one bit for each.
//!
//! For example, if the anchor is bin 3 and holds 1, the wheel starts with the one spoke 2 and the circumference 3.
//! If bin 4 holds 3, its sieve passes only `q_4 ≡ 2 (mod 5)`. The circumference becomes 15, and the candidates are
//! 2, 17, 32, ….

use num_integer::Integer;

use super::GivenBin;
use super::sieve::{Sieve, SieveTable, sieves};

const MOST_SPOKES: u64 = 1 << 15;
const MOST_SPOKES_TRIED: u64 = 1 << 23;
const LARGEST_CIRCUMFERENCE: u64 = 1 << 36;
/// A sieve that passes more than this share of the candidates is not worth adding to the wheel.
const WEAKEST_IN_WHEEL: f64 = 0.25;

/// The values of `q` at the bin just beyond the anchor that pass every sieve.
pub(super) struct Candidates {
    /// The anchor's index among the given bins.
    pub(super) anchor: usize,
    spokes: Vec<u64>,
    circumference: u64,
    tables: Vec<SieveTable>,
    /// All candidates below this have been handed out.
    pub(super) reached: u64,
}

impl Candidates {
    pub(super) fn new(given: &[GivenBin]) -> Self {
        let anchor = best_anchor(given);
        let GivenBin { bin, stones } = given[anchor];
        let mut wheel = Self {
            anchor,
            spokes: vec![(bin - stones) % bin],
            circumference: bin,
            tables: Vec::new(),
            reached: 0,
        };
        let mut sieves = sieves(given, anchor);
        sieves.sort_by(|a, b| a.share().total_cmp(&b.share()));
        sieves.retain(|sieve| !wheel.add_to_wheel(sieve));
        wheel.tables =
            sieves.iter().map(|sieve| SieveTable::new(sieve, &wheel.spokes, wheel.circumference)).collect();
        wheel
    }

    /// Merges a sieve into the wheel. Returns false, and changes nothing, if the sieve is too weak or the wheel
    /// would grow too large.
    fn add_to_wheel(&mut self, sieve: &Sieve) -> bool {
        // The sieve's pattern repeats after this many revolutions.
        let revolutions = sieve.modulus / sieve.step(self.circumference).gcd(&sieve.modulus);
        let tried = self.spokes.len() as u64 * revolutions;
        if sieve.share() > WEAKEST_IN_WHEEL
            || tried > MOST_SPOKES_TRIED
            || tried as f64 * sieve.share() > MOST_SPOKES as f64
            || self.circumference * revolutions > LARGEST_CIRCUMFERENCE
        {
            return false;
        }
        let mut spokes = Vec::new();
        for revolution in 0..revolutions {
            let candidates = self.spokes.iter().map(|spoke| spoke + revolution * self.circumference);
            spokes.extend(candidates.filter(|&candidate| sieve.passes(candidate)));
        }
        self.spokes = spokes;
        self.circumference *= revolutions;
        true
    }

    /// Where the next block will end.
    pub(super) fn block_end(&self) -> u64 {
        self.reached + 64 * self.circumference
    }

    /// Adds the candidates of the next block to `found`, in no order, and returns the steps that this took.
    pub(super) fn next_block(&mut self, found: &mut Vec<u64>) -> u64 {
        for (index, spoke) in self.spokes.iter().enumerate() {
            let mut revolutions = u64::MAX;
            for table in &self.tables {
                revolutions &= table.passing_revolutions(index);
            }
            while revolutions != 0 {
                found.push(
                    self.reached + spoke + self.circumference * u64::from(revolutions.trailing_zeros()),
                );
                revolutions &= revolutions - 1;
            }
        }
        for table in &mut self.tables {
            table.next_block();
        }
        self.reached = self.block_end();
        ((1 + self.spokes.len()) * (2 + self.tables.len())) as u64
    }
}

/// Chooses as the anchor the given bin that leaves the fewest candidates.
///
/// Up to the total `n` there are about `n / bin²` candidates before sieving, and each sieve passes its share of
/// them.
fn best_anchor(given: &[GivenBin]) -> usize {
    let log2_share = |anchor: usize| {
        let sieved: f64 = sieves(given, anchor).iter().map(|sieve| sieve.share().log2()).sum();
        sieved - 2.0 * (given[anchor].bin as f64).log2()
    };
    let shares = (0..given.len()).map(log2_share).enumerate();
    shares.min_by(|(_, a), (_, b)| a.total_cmp(b)).map_or(0, |(anchor, _)| anchor)
}

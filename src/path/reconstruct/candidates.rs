//! The few boards that could have the given bins, in blocks of increasing totals.
//!
//! Bin `i` holds `b` exactly when `q_(i+1) ≡ -b (mod i)`. One given bin, the anchor, so fixes the candidates as an
//! arithmetic progression, and its neighbours [`sieve`](super::sieve) them. As in a wheel sieve for primes, the
//! strongest sieves make a wheel that skips what they rule out. The rest are tested 64 turns of it at a time.

use num_integer::Integer;

use super::GivenBin;
use super::sieve::{Sieve, SieveTable, sieves};

const MOST_SPOKES: u64 = 1 << 15;
const MOST_SPOKES_TRIED: u64 = 1 << 23;
const LONGEST_TURN: u64 = 1 << 36;
/// A sieve that passes more than this is not worth a place in the wheel.
const WEAKEST_IN_WHEEL: f64 = 0.25;

/// Values of `q` just beyond the anchor, which are `spoke + turn × k`.
pub(super) struct Candidates {
    /// The anchor's position among the given bins.
    pub(super) anchor: usize,
    spokes: Vec<u64>,
    turn: u64,
    tables: Vec<SieveTable>,
    /// All candidates below this have been handed out.
    pub(super) reached: u64,
}

impl Candidates {
    pub(super) fn new(given: &[GivenBin]) -> Self {
        let anchor = best_anchor(given);
        let GivenBin { bin, stones } = given[anchor];
        let mut wheel =
            Self { anchor, spokes: vec![(bin - stones) % bin], turn: bin, tables: Vec::new(), reached: 0 };
        let mut sieves = sieves(given, anchor);
        sieves.sort_by(|a, b| a.share().total_cmp(&b.share()));
        sieves.retain(|sieve| !wheel.add_to_wheel(sieve));
        wheel.tables = sieves.iter().map(|sieve| SieveTable::new(sieve, &wheel.spokes, wheel.turn)).collect();
        wheel
    }

    /// False if the wheel would grow too large, or a block of it hold too many candidates.
    fn add_to_wheel(&mut self, sieve: &Sieve) -> bool {
        // After this many turns the sieve's pattern repeats.
        let turns = sieve.modulus / sieve.step(self.turn).gcd(&sieve.modulus);
        let tried = self.spokes.len() as u64 * turns;
        if sieve.share() > WEAKEST_IN_WHEEL
            || tried > MOST_SPOKES_TRIED
            || tried as f64 * sieve.share() > MOST_SPOKES as f64
            || self.turn * turns > LONGEST_TURN
        {
            return false;
        }
        let mut spokes = Vec::new();
        for turn in 0..turns {
            let candidates = self.spokes.iter().map(|spoke| spoke + turn * self.turn);
            spokes.extend(candidates.filter(|&candidate| sieve.passes(candidate)));
        }
        self.spokes = spokes;
        self.turn *= turns;
        true
    }

    /// Where the next block will end.
    pub(super) fn block_end(&self) -> u64 {
        self.reached + 64 * self.turn
    }

    /// Adds the next block's survivors to `found`, in no order, and returns the steps that it took.
    pub(super) fn next_block(&mut self, found: &mut Vec<u64>) -> u64 {
        for (index, spoke) in self.spokes.iter().enumerate() {
            let mut turns = u64::MAX;
            for table in &self.tables {
                turns &= table.passing_turns(index);
            }
            while turns != 0 {
                found.push(self.reached + spoke + self.turn * u64::from(turns.trailing_zeros()));
                turns &= turns - 1;
            }
        }
        for table in &mut self.tables {
            table.next_block();
        }
        self.reached = self.block_end();
        ((1 + self.spokes.len()) * (2 + self.tables.len())) as u64
    }
}

/// The one that leaves the fewest candidates. Of the totals up to `n`, about `n / bin²` are candidates before any sieve.
fn best_anchor(given: &[GivenBin]) -> usize {
    let log2_share = |anchor: usize| {
        let sieved: f64 = sieves(given, anchor).iter().map(|sieve| sieve.share().log2()).sum();
        sieved - 2.0 * (given[anchor].bin as f64).log2()
    };
    let shares = (0..given.len()).map(log2_share).enumerate();
    shares.min_by(|(_, a), (_, b)| a.total_cmp(b)).map_or(0, |(anchor, _)| anchor)
}

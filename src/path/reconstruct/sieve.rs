//! What a second given bin says of the candidates that the anchor leaves.
//!
//! The bins between the two hold few stones, so the stones beyond one nearly fix those beyond the other. That rules
//! out most candidates, in a periodic pattern. A sieve never rules out a board that matches, and those that it
//! passes are then checked in full.

use super::GivenBin;

/// How many given bins on each side of an anchor are tried.
const SIEVES_EACH_SIDE: usize = 4;
/// A sieve's table has about the square of its bin in words.
const FARTHEST_SIEVE: u64 = 500;

/// A candidate `q` can match only if `(factor·q + shift) mod modulus ≤ spread`.
pub(super) struct Sieve {
    factor: u64,
    shift: u64,
    pub(super) modulus: u64,
    spread: u64,
}

/// The sieves of the given bins near an anchor that rule anything out.
pub(super) fn sieves(given: &[GivenBin], anchor: usize) -> Vec<Sieve> {
    let mut sieves = Vec::new();
    for other in anchor.saturating_sub(SIEVES_EACH_SIDE)..given.len().min(anchor + SIEVES_EACH_SIDE + 1) {
        if other != anchor && given[other].bin <= FARTHEST_SIEVE {
            sieves.push(Sieve::new(given, anchor, other));
        }
    }
    sieves.retain(|sieve| sieve.spread + 1 < sieve.modulus);
    sieves
}

impl Sieve {
    fn new(given: &[GivenBin], anchor: usize, other: usize) -> Self {
        let GivenBin { bin, stones } = given[other];
        // The stones beyond `bin` must come to this, modulo that.
        let target = (bin + 1) * ((bin - stones) % bin);
        let modulus = bin * (bin + 1);

        // They differ from those beyond the anchor by `known`, and by up to `spread` in the bins that are not given.
        let near = anchor.min(other);
        let far = anchor.max(other);
        let between = &given[near + 1..=far];
        let known: u64 = between.iter().map(|given| given.stones).sum();
        let capacity_up_to = |bin: u64| bin * (bin + 1) / 2;
        let capacity_of_given: u64 = between.iter().map(|given| given.bin).sum();
        let spread = capacity_up_to(given[far].bin) - capacity_up_to(given[near].bin) - capacity_of_given;

        let shift = if other > anchor {
            modulus - (target + known) % modulus
        } else {
            known + spread + modulus - target
        };
        Self { factor: given[anchor].bin + 1, shift, modulus, spread }
    }

    /// Of the candidates, how many pass.
    pub(super) fn share(&self) -> f64 {
        (self.spread + 1) as f64 / self.modulus as f64
    }

    /// What adding `distance` to a candidate adds to its residue.
    pub(super) fn step(&self, distance: u64) -> u64 {
        self.factor * distance % self.modulus
    }

    fn residue(&self, candidate: u64) -> u64 {
        (self.factor * candidate + self.shift) % self.modulus
    }

    pub(super) fn passes(&self, candidate: u64) -> bool {
        self.residue(candidate) <= self.spread
    }
}

/// A sieve, for 64 turns of a wheel at a time.
pub(super) struct SieveTable {
    /// By the residue on one turn, a bit for whether that turn passes, and for each of the next 63.
    passing: Vec<u64>,
    /// Each spoke's residue on the first turn.
    residues: Vec<usize>,
    /// What the turns so far add to each.
    offset: usize,
    /// What 64 more add.
    block_step: usize,
}

impl SieveTable {
    pub(super) fn new(sieve: &Sieve, spokes: &[u64], turn: u64) -> Self {
        let mut passing: Vec<u64> =
            (0..sieve.modulus).map(|residue| u64::from(residue <= sieve.spread)).collect();
        // Each round doubles the turns that an entry covers.
        for turns in [1, 2, 4, 8, 16, 32] {
            let later = passing.iter().cycle().skip(sieve.step(turns * turn) as usize);
            passing = passing.iter().zip(later).map(|(now, later)| now | later << turns).collect();
        }
        let residues = spokes.iter().map(|&spoke| sieve.residue(spoke) as usize).collect();
        Self { passing, residues, offset: 0, block_step: sieve.step(64 * turn) as usize }
    }

    /// The turns of this block on which a spoke passes, as bits.
    #[inline]
    pub(super) fn passing_turns(&self, spoke: usize) -> u64 {
        self.passing[self.plus_offset(self.residues[spoke])]
    }

    pub(super) fn next_block(&mut self) {
        self.offset = self.plus_offset(self.block_step);
    }

    /// Modulo the table's length, without a division or a branch.
    #[inline]
    fn plus_offset(&self, residue: usize) -> usize {
        let sum = residue + self.offset;
        sum.min(sum.wrapping_sub(self.passing.len()))
    }
}

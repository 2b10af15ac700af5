//! A quick test that a second given bin makes of the [`candidates`](super::candidates) of the anchor.
//!
//! If bin `j` holds `b`, the number of stones beyond it is known modulo `j(j+1)`. It differs from the number beyond
//! the anchor only by the stones in the bins between, and those bins hold few. So most candidates are ruled out, in
//! a periodic pattern. A sieve never rules out a board that matches, and the candidates that it passes are later
//! checked in full.
//!
//! For example, let the anchor be bin 3, so that a candidate `q` has `4q` stones beyond it. If bin 4 holds 3, the
//! stones beyond bin 4 are 5 modulo 20. So `4q - 3 ≡ 5 (mod 20)`, which only one value of `q` in five satisfies.

use super::GivenBin;

/// How many given bins on each side of an anchor are tried.
const SIEVES_EACH_SIDE: usize = 4;
/// The farthest bin that may be a sieve, since the table for bin `j` takes `j(j+1)` words.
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
        // The number of stones beyond `bin` must be `target` modulo `modulus`.
        let target = (bin + 1) * ((bin - stones) % bin);
        let modulus = bin * (bin + 1);

        // That number differs from the number beyond the anchor by `known` stones in given bins, and by 0 to
        // `spread` stones in the bins that are not given.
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

    /// The fraction of the residues that pass.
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

/// A sieve as a table that tests one spoke on 64 revolutions of the wheel in a single look-up.
pub(super) struct SieveTable {
    /// Bit `k` of entry `r` says whether a candidate with the residue `r` passes when it is moved on by `k`
    /// revolutions.
    passing: Vec<u64>,
    /// Each spoke's residue on the first revolution.
    residues: Vec<usize>,
    /// What the revolutions of the earlier blocks add to each residue.
    offset: usize,
    /// What one block of 64 revolutions adds to each residue.
    block_step: usize,
}

impl SieveTable {
    pub(super) fn new(sieve: &Sieve, spokes: &[u64], circumference: u64) -> Self {
        let mut passing: Vec<u64> =
            (0..sieve.modulus).map(|residue| u64::from(residue <= sieve.spread)).collect();
        // Each pass doubles the number of revolutions that an entry covers.
        for revolutions in [1, 2, 4, 8, 16, 32] {
            let later = passing.iter().cycle().skip(sieve.step(revolutions * circumference) as usize);
            passing = passing.iter().zip(later).map(|(now, later)| now | later << revolutions).collect();
        }
        let residues = spokes.iter().map(|&spoke| sieve.residue(spoke) as usize).collect();
        Self { passing, residues, offset: 0, block_step: sieve.step(64 * circumference) as usize }
    }

    /// The revolutions of the current block on which a spoke passes, as a bit set.
    #[inline]
    pub(super) fn passing_revolutions(&self, spoke: usize) -> u64 {
        self.passing[self.plus_offset(self.residues[spoke])]
    }

    pub(super) fn next_block(&mut self) {
        self.offset = self.plus_offset(self.block_step);
    }

    /// Adds the offset modulo the table's length, without a division or a branch.
    #[inline]
    fn plus_offset(&self, residue: usize) -> usize {
        let sum = residue + self.offset;
        sum.min(sum.wrapping_sub(self.passing.len()))
    }
}

//! Encodes the stones in some pits as one number, with each pit as a digit in a mixed radix.
//!
//! With stones `s0, s1, s2, …` and bases `b0, b1, b2, …`, the number is `s0 + b0 * (s1 + b1 * (s2 + …))`. For bases 2
//! and 3, the stones (1, 2) give `1 + 2 * 2 = 5`.

#[derive(Clone, Copy)]
pub(super) struct Digit {
    pub(super) pit: usize,
    /// One more than the pit's most stones.
    pub(super) base: usize,
}

/// The lowest digit comes first.
#[derive(Clone, Default)]
pub(super) struct MixedRadix(pub(super) Vec<Digit>);

impl MixedRadix {
    /// The product of the bases, which is how many numbers can be encoded.
    pub(super) fn size(&self) -> usize {
        self.0.iter().fold(1, |size, digit| size.saturating_mul(digit.base))
    }

    pub(super) fn most_stones(&self) -> usize {
        self.0.iter().map(|digit| digit.base - 1).sum()
    }

    /// The index of a pit's digit, if it has one.
    pub(super) fn index_of(&self, pit: usize) -> Option<usize> {
        self.0.iter().position(|digit| digit.pit == pit)
    }

    /// Decodes a number into `(pit, stones)` for each digit.
    pub(super) fn split(&self, mut number: usize) -> impl Iterator<Item = (usize, usize)> {
        self.0.iter().map(move |digit| {
            let stones = number % digit.base;
            number /= digit.base;
            (digit.pit, stones)
        })
    }

    /// Encodes the stones of each pit. The encoding is linear, so changes in stones, which may be negative, give the
    /// change in the number.
    pub(super) fn join(&self, stones: impl Fn(usize) -> isize) -> isize {
        self.0.iter().rev().fold(0, |number, digit| number * digit.base as isize + stones(digit.pit))
    }
}

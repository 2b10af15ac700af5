//! Some pits as the digits of a number in a mixed radix.

#[derive(Clone, Copy)]
pub(super) struct Digit {
    pub(super) pit: usize,
    /// One more than the pit's most stones.
    pub(super) base: usize,
}

/// The lowest digit comes first.
#[derive(Clone, Default)]
pub(super) struct Digits(pub(super) Vec<Digit>);

impl Digits {
    /// How many numbers they make.
    pub(super) fn size(&self) -> usize {
        self.0.iter().fold(1, |size, digit| size.saturating_mul(digit.base))
    }

    pub(super) fn most_stones(&self) -> usize {
        self.0.iter().map(|digit| digit.base - 1).sum()
    }

    /// Which digit a pit is, if it is one.
    pub(super) fn place_of(&self, pit: usize) -> Option<usize> {
        self.0.iter().position(|digit| digit.pit == pit)
    }

    /// Each pit with its stones.
    pub(super) fn split(&self, mut number: usize) -> impl Iterator<Item = (usize, usize)> {
        self.0.iter().map(move |digit| {
            let stones = number % digit.base;
            number /= digit.base;
            (digit.pit, stones)
        })
    }

    /// The number with these digits, which may be negative to give a difference of two numbers.
    pub(super) fn join(&self, stones: impl Fn(usize) -> isize) -> isize {
        self.0.iter().rev().fold(0, |number, digit| number * digit.base as isize + stones(digit.pit))
    }
}

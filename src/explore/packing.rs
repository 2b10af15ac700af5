//! Boards as bit fields in as few words as hold them.
//!
//! The first pit takes the highest bits of the first word, so packed boards sort in lexicographic order.

use crate::game::Board;
use crate::hash::GOLDEN;
use crate::shape::Shape;

/// Where one pit's stones lie. No field crosses from one word to the next.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Field {
    pub(super) word: usize,
    pub(super) shift: u32,
    /// The field's lowest bit, which stands for one stone.
    unit: u64,
    mask: u64,
}

impl Field {
    #[inline]
    pub(super) fn read(self, word: u64) -> u64 {
        (word & self.mask).wrapping_shr(self.shift)
    }

    #[inline]
    pub(super) fn stones(self, board: &[u64]) -> u64 {
        self.read(board[self.word])
    }
}

pub(crate) struct Packing {
    pub(super) fields: Vec<Field>,
    pub(super) words: usize,
    /// The bits that a board takes as stars and bars.
    pub(super) stars_and_bars: u64,
}

/// Known pits, to test on packed boards.
#[derive(Clone, Default)]
pub(super) struct Pins(Vec<(Field, u64)>);

impl Pins {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub(super) fn are_on(&self, board: &[u64]) -> bool {
        self.0.iter().all(|&(field, stones)| field.stones(board) == stones)
    }
}

impl Packing {
    /// Gives each pit room for its longest walk, or for `bound` stones if that is less.
    pub(super) fn new(shape: &Shape, bound: u64) -> Self {
        let playable = shape.playable();
        let (mut word, mut free_bits) = (0, u64::BITS);
        let field = |pit| {
            if playable.shortest_walk(pit).is_none_or(|fewest| fewest > bound) {
                return Field::default();
            }
            let bits = playable.longest_walk(pit).unwrap_or(bound).min(bound).ilog2() + 1;
            if bits > free_bits {
                (word, free_bits) = (word + 1, u64::BITS);
            }
            free_bits -= bits;
            Field {
                word,
                shift: free_bits,
                unit: 1 << free_bits,
                mask: u64::MAX >> (u64::BITS - bits) << free_bits,
            }
        };
        let fields: Vec<Field> = (0..shape.pit_count()).map(field).collect();
        let stars_and_bars =
            bound.saturating_add(fields.iter().filter(|field| field.mask != 0).count() as u64);
        Self { fields, words: word + 1, stars_and_bars }
    }

    /// The fields of the pits that can hold a stone.
    pub(super) fn used_fields(&self) -> impl Iterator<Item = Field> {
        self.fields.iter().copied().filter(|field| field.mask != 0)
    }

    pub(super) fn pins(&self, by_pit: &[Option<u64>]) -> Pins {
        Pins(self.fields.iter().zip(by_pit).filter_map(|(&field, &stones)| Some((field, stones?))).collect())
    }

    /// One of some boards that lie side by side.
    #[inline]
    pub(super) fn nth<'a>(&self, boards: &'a [u64], index: usize) -> &'a [u64] {
        &boards[index * self.words..][..self.words]
    }

    /// `None` if some pit has no room for its stones.
    pub(super) fn pack(&self, stones: impl Iterator<Item = u64>) -> Option<Vec<u64>> {
        let mut board = vec![0; self.words];
        for (field, stones) in self.fields.iter().zip(stones) {
            board[field.word] |=
                Some(stones).filter(|&stones| stones <= field.read(u64::MAX))? << field.shift;
        }
        Some(board)
    }

    pub(super) fn unpack(&self, board: &[u64]) -> Board {
        self.fields.iter().map(|field| field.stones(board)).collect()
    }

    /// The bytes that one board takes.
    pub(super) fn footprint<P: Packed>(&self) -> usize {
        size_of::<P>() + if std::mem::needs_drop::<P>() { 16 + 8 * self.words } else { 0 }
    }
}

/// A whole board: never a hash of one.
pub(super) trait Packed:
    Clone + Ord + std::hash::Hash + Send + Sync + AsRef<[u64]> + AsMut<[u64]> + 'static
{
    fn empty(words: usize) -> Self;

    /// Lets a board of one word live in a register.
    #[inline]
    fn word_of(field: Field) -> usize {
        if size_of::<Self>() == size_of::<u64>() { 0 } else { field.word }
    }

    #[inline]
    fn is_empty_at(&self, field: Field) -> bool {
        self.as_ref()[Self::word_of(field)] & field.mask == 0
    }

    #[inline]
    fn is_cleared(&self) -> bool {
        self.as_ref().iter().all(|&word| word == 0)
    }

    /// The same as `cmp`, but without a branch for one word or two.
    #[inline]
    fn order(&self, other: &Self) -> std::cmp::Ordering {
        let wide = |high: u64, low: u64| u128::from(high) << 64 | u128::from(low);
        match (self.as_ref(), other.as_ref()) {
            ([a], [b]) => a.cmp(b),
            (&[a, b], &[c, d]) => wide(a, b).cmp(&wide(c, d)),
            (a, b) => a.cmp(b),
        }
    }

    /// The field must have room.
    #[inline]
    fn add(&mut self, field: Field, stones: u64) {
        self.as_mut()[Self::word_of(field)] += stones * field.unit;
    }

    /// Leaves nonsense if the pit is empty, which lets callers decide afterwards without a branch.
    #[inline]
    fn take_one(&mut self, field: Field) {
        let word = &mut self.as_mut()[Self::word_of(field)];
        *word = word.wrapping_sub(field.unit);
    }

    /// Its high bits are the well mixed ones.
    #[inline]
    fn scatter(&self) -> u64 {
        self.as_ref()
            .iter()
            .fold(0, |hash: u64, &word| (hash.rotate_left(29) ^ word ^ word >> 31).wrapping_mul(GOLDEN))
    }
}

impl<const WORDS: usize> Packed for [u64; WORDS] {
    fn empty(_: usize) -> Self {
        [0; WORDS]
    }
}

impl Packed for Box<[u64]> {
    fn empty(words: usize) -> Self {
        vec![0; words].into()
    }
}

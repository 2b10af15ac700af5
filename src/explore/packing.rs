//! Boards as bit fields in as few words as hold them.
//!
//! The first pit takes the highest bits of the first word, so packed boards sort in lexicographic order.

use crate::game::Board;
use crate::hash::GOLDEN;
use crate::shape::Shape;

/// Where one pit's stones lie. No field crosses from one word to the next.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Field {
    word: usize,
    /// The field's lowest bit, which stands for one stone.
    unit: u64,
    mask: u64,
}

pub(super) struct Packing {
    pub(super) fields: Vec<Field>,
    pub(super) words: usize,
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
            Field { word, unit: 1 << free_bits, mask: u64::MAX >> (u64::BITS - bits) << free_bits }
        };
        Self { fields: (0..shape.pit_count()).map(field).collect(), words: word + 1 }
    }

    pub(super) fn unpack(&self, board: &impl Packed) -> Board {
        self.fields.iter().map(|&field| board.stones(field)).collect()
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

    fn stones(&self, field: Field) -> u64 {
        (self.as_ref()[field.word] & field.mask).checked_div(field.unit).unwrap_or(0)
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

/// Evaluates `$body` with `$packed` as the narrowest type that holds `$words` words.
macro_rules! with_narrowest {
    ($words:expr, $packed:ident => $body:expr) => {
        with_narrowest!($words, $packed => $body; 1 => [u64; 1], 2 => [u64; 2], 3..=4 => [u64; 4], _ => Box<[u64]>)
    };
    ($words:expr, $packed:ident => $body:expr; $($count:pat => $type:ty),*) => {
        match $words {
            $($count => {
                type $packed = $type;
                $body
            })*
        }
    };
}
pub(super) use with_narrowest;

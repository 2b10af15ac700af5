//! Encodes a board as a *key*, the form in which it is stored until the search reaches its total.
//!
//! Unplays work on bit fields, and often those serve as the key too. The other choice is *stars and bars*: from the
//! highest bit down, write a 1 for each stone and a 0 after each pit, and fill the rest with 1s. So the board
//! `(2, 0, 1)` becomes `110 0 10 111…`. Under a bound of `K` stones, `p` pits then take at most `p + K` bits. In an
//! infinite game, where each bit field must be wide enough for all `K` stones, that can be far fewer.

use std::marker::PhantomData;

use fearless_simd::{Level, dispatch};

use super::packing::{BitField, Packed, Packing};

/// A one-to-one map from boards to keys that keeps their order. Only the empty board's key may be all zeros.
pub(crate) trait Codec: Clone + Send + Sync + 'static {
    type Board: Packed;
    type Key: Packed;

    fn new(packing: &Packing) -> Self;
    /// The keys of `boards`, in the same order. An implementation may use `scratch` as working space.
    fn encode_all<T>(
        &self,
        boards: &[(Self::Board, T)],
        scratch: &mut Vec<Self::Key>,
    ) -> impl Iterator<Item = Self::Key>;
    /// Overwrites `board` with the board that `key` encodes.
    fn decode(&self, key: &Self::Key, board: &mut Self::Board);

    fn encode(&self, board: Self::Board) -> Self::Key {
        let words = board.as_ref().len();
        self.encode_all(&[(board, ())], &mut Vec::new()).next().unwrap_or_else(|| Self::Key::empty(words))
    }
}

/// Stores the bit fields as they are.
#[derive(Clone)]
pub(crate) struct Fields<P>(PhantomData<P>);

impl<P: Packed> Codec for Fields<P> {
    type Board = P;
    type Key = P;

    fn new(_: &Packing) -> Self {
        Self(PhantomData)
    }

    #[inline]
    fn encode_all<T>(&self, boards: &[(P, T)], _: &mut Vec<P>) -> impl Iterator<Item = P> {
        boards.iter().map(|(board, _)| board.clone())
    }

    #[inline]
    fn decode(&self, key: &P, board: &mut P) {
        board.clone_from(key);
    }
}

#[derive(Clone)]
pub(crate) struct StarsAndBars<P, const WORDS: usize> {
    /// The fields of the pits that can hold a stone. Other pits get no bar.
    fields: Vec<BitField>,
    board: PhantomData<P>,
}

impl<P: Packed, const WORDS: usize> Codec for StarsAndBars<P, WORDS> {
    type Board = P;
    type Key = [u64; WORDS];

    fn new(packing: &Packing) -> Self {
        Self { fields: packing.used_fields().collect(), board: PhantomData }
    }

    #[inline]
    fn encode_all<T>(
        &self,
        boards: &[(P, T)],
        scratch: &mut Vec<Self::Key>,
    ) -> impl Iterator<Item = Self::Key> {
        dispatch!(Level::new(), _simd => stars_and_bars(&self.fields, boards, scratch));
        scratch.drain(..)
    }

    #[inline]
    fn decode(&self, key: &Self::Key, board: &mut P) {
        board.as_mut().fill(0);
        // Reverse the key, so that the first pit starts at the lowest bit.
        let mut stars = 0u128;
        for &word in key.iter().rev() {
            stars = stars << 64 | u128::from(word.reverse_bits());
        }
        // Most pits of a wide board are empty, so jump from one run of stars to the next. The number of bars before a
        // run, which is its offset less the stars before it, says which pit the run belongs to.
        let mut changes = stars ^ stars << 1;
        let mut next_change = || {
            let offset = changes.trailing_zeros();
            changes &= changes.wrapping_sub(1);
            offset
        };
        // Nothing here overflows. The wrapping operations only avoid the overflow checks, which are slow.
        let mut stones_so_far = 0;
        loop {
            let start = next_change();
            let Some(&field) = self.fields.get(start.wrapping_sub(stones_so_far) as usize) else { return };
            let stones = next_change().wrapping_sub(start);
            board.as_mut()[field.word] |= u64::from(stones).wrapping_shl(field.shift);
            stones_so_far = stones_so_far.wrapping_add(stones);
        }
    }
}

/// Appends the key of each board to `keys`. It sets a bit for each bar, and then inverts the key.
///
/// Boards are encoded in groups, so that the inner loop can use vector registers. If a run of pits is empty on every
/// board of a group, the bars of those pits are adjacent, and are set in one operation.
#[inline(always)]
fn stars_and_bars<P: Packed, T, const WORDS: usize>(
    fields: &[BitField],
    boards: &[(P, T)],
    keys: &mut Vec<[u64; WORDS]>,
) {
    const GROUP: usize = 64;
    for boards in boards.chunks(GROUP) {
        let padded_length = boards.len().next_multiple_of(8).min(GROUP);
        let mut bars = [[0u64; GROUP]; WORDS];
        let mut last_bar = [64 * WORDS as u64; GROUP];
        let mut words = [0u64; GROUP];
        for mut fields in fields.chunk_by(|a, b| a.word == b.word) {
            let mut union = 0;
            for (word, (board, _)) in words.iter_mut().zip(boards) {
                *word = board.as_ref()[fields[0].word];
                union |= *word;
            }
            while let Some((field, later)) = fields.split_first() {
                let empty_pits = later.iter().take_while(|later| later.read(union) == 0).count();
                let run = u64::MAX >> (63 - empty_pits);
                for member in 0..padded_length {
                    let bar = last_bar[member]
                        .wrapping_sub(field.read(words[member]))
                        .wrapping_sub(1 + empty_pits as u64);
                    for (key_word, bars) in bars.iter_mut().rev().enumerate() {
                        let starts_here = WORDS == 1 || bar / 64 == key_word as u64;
                        let spill = if key_word > 0 { run >> 1 >> (!bar % 64) } else { 0 };
                        bars[member] |= if starts_here { run << (bar % 64) } else { spill };
                    }
                    last_bar[member] = bar;
                }
                fields = &later[empty_pits..];
            }
        }
        keys.extend((0..boards.len()).map(|member| std::array::from_fn(|key_word| !bars[key_word][member])));
    }
}

/// Evaluates `$body` with `$codec` as the type that stores the boards of `$packing` in the fewest words.
macro_rules! with_codec {
    ($packing:expr, $codec:ident => $body:expr) => {{
        use $crate::explore::packed::{Fields, StarsAndBars};
        with_codec!(($packing.words, $packing.stars_and_bars), $codec => $body;
            (1, _) => Fields<[u64; 1]>,
            (2, ..=64) => StarsAndBars<[u64; 2], 1>,
            (2, _) => Fields<[u64; 2]>,
            (3..=4, ..=128) => StarsAndBars<[u64; 4], 2>,
            (3..=4, _) => Fields<[u64; 4]>,
            (5..=8, ..=128) => StarsAndBars<[u64; 8], 2>,
            (5..=8, _) => Fields<[u64; 8]>,
            _ => Fields<Box<[u64]>>)
    }};
    ($sizes:expr, $codec:ident => $body:expr; $($pattern:pat => $type:ty),*) => {
        match $sizes {
            $($pattern => {
                type $codec = $type;
                $body
            })*
        }
    };
}
pub(crate) use with_codec;

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::shape::Shape;
    use crate::testing::seeded;

    /// Drops a stone in each of these pits, so that the longest lists fill the key to its last bit.
    fn keeps_boards_and_their_order<C: Codec>(pits: usize, bound: usize, drops: [Vec<usize>; 2]) {
        let packing = Packing::new(&Shape::family(&format!("cycle:{}", pits + 1)).unwrap(), bound as u64);
        let codec = C::new(&packing);
        let boards = drops.map(|drops| {
            let mut board = C::Board::empty(packing.words);
            drops.iter().take(bound).for_each(|pit| board.add(packing.fields[pit % pits], 1));
            board
        });
        let keys = boards.clone().map(|board| codec.encode(board));
        assert_eq!(keys[0].cmp(&keys[1]), boards[0].cmp(&boards[1]));
        let mut decoded = boards[1].clone();
        codec.decode(&keys[0], &mut decoded);
        assert!(decoded == boards[0] && !keys[0].is_cleared());
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn stars_and_bars_keep_boards_and_their_order(drops in [vec(0..80usize, 0..200), vec(0..3usize, 0..200)]) {
            keeps_boards_and_their_order::<StarsAndBars<[u64; 2], 1>>(15, 49, drops.clone());
            keeps_boards_and_their_order::<StarsAndBars<[u64; 4], 2>>(30, 98, drops.clone());
            keeps_boards_and_their_order::<StarsAndBars<[u64; 8], 2>>(80, 48, drops);
        }
    }
}

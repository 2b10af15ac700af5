//! How a board is stored while it waits for its total to come up.
//!
//! Unplays work on bit fields. Under a bound of `K` stones, `p` pits also fit in `p + K` bits as *stars and
//! bars*: a 1 for each stone and a 0 after each pit. On an infinite game that is far fewer bits.

use std::marker::PhantomData;

use fearless_simd::{Level, dispatch};

use super::packing::{BitField, Packed, Packing};

/// A one-to-one map from boards to keys that keeps their order. Only the empty board's key may be all zeros.
pub(crate) trait Codec: Clone + Send + Sync + 'static {
    type Board: Packed;
    type Key: Packed;

    fn new(packing: &Packing) -> Self;
    /// The keys of some boards, which may be made in `scratch` first.
    fn encode_all<T>(
        &self,
        boards: &[(Self::Board, T)],
        scratch: &mut Vec<Self::Key>,
    ) -> impl Iterator<Item = Self::Key>;
    /// Writes over an earlier board.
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
    /// The pits that can hold a stone, by the word of a board that they lie in.
    fields: Vec<Vec<BitField>>,
    board: PhantomData<P>,
}

impl<P: Packed, const WORDS: usize> Codec for StarsAndBars<P, WORDS> {
    type Board = P;
    type Key = [u64; WORDS];

    fn new(packing: &Packing) -> Self {
        let used: Vec<BitField> = packing.used_fields().collect();
        Self {
            fields: used.chunk_by(|a, b| a.word == b.word).map(<[_]>::to_vec).collect(),
            board: PhantomData,
        }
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
        let mut bars = key.map(|word| !word);
        // Places count from the key's highest bit. Nothing here wraps, and unchecked sums are much quicker.
        let mut first_star = 0;
        for (word, fields) in board.as_mut().iter_mut().zip(&self.fields) {
            *word = 0;
            for field in fields {
                let part = usize::from(WORDS > 1 && bars[0] == 0);
                let place_in_part = bars[part].leading_zeros();
                bars[part] ^= (1u64 << 63).wrapping_shr(place_in_part);
                let bar = place_in_part.wrapping_add(64 * part as u32);
                *word |= u64::from(bar.wrapping_sub(first_star)).wrapping_shl(field.shift);
                first_star = bar.wrapping_add(1);
            }
        }
    }
}

/// Marking the bars and then inverting takes one shift for each pit, and vector registers do several boards at once.
#[inline(always)]
fn stars_and_bars<P: Packed, T, const WORDS: usize>(
    fields: &[Vec<BitField>],
    boards: &[(P, T)],
    keys: &mut Vec<[u64; WORDS]>,
) {
    const LANES: usize = 64;
    for boards in boards.chunks(LANES) {
        let lanes = boards.len().next_multiple_of(8).min(LANES);
        let mut bars = [[0u64; LANES]; WORDS];
        let mut last_bar = [64 * WORDS as u64; LANES];
        let mut words = [0u64; LANES];
        for (word, fields) in fields.iter().enumerate() {
            for (lane, (board, _)) in words.iter_mut().zip(boards) {
                *lane = board.as_ref()[word];
            }
            for &field in fields {
                for lane in 0..lanes {
                    let bar = last_bar[lane].wrapping_sub(field.read(words[lane])).wrapping_sub(1);
                    for (part, bars) in bars.iter_mut().rev().enumerate() {
                        bars[lane] |= u64::from(WORDS == 1 || bar / 64 == part as u64) << (bar % 64);
                    }
                    last_bar[lane] = bar;
                }
            }
        }
        keys.extend((0..boards.len()).map(|lane| std::array::from_fn(|part| !bars[part][lane])));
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
        fn stars_and_bars_keep_boards_and_their_order(drops in [vec(0..30usize, 0..200), vec(0..3usize, 0..200)]) {
            keeps_boards_and_their_order::<StarsAndBars<[u64; 2], 1>>(15, 49, drops.clone());
            keeps_boards_and_their_order::<StarsAndBars<[u64; 4], 2>>(30, 98, drops);
        }
    }
}

//! How a board is stored while it waits for its total to come up.
//!
//! Unplays work on bit fields. Under a bound of `K` stones, `p` pits also fit in `p + K` bits as *stars and
//! bars*: a 1 for each stone and a 0 after each pit. On an infinite game that is far fewer bits.

use std::marker::PhantomData;

use super::packing::{Field, Packed, Packing};

/// A one-to-one map from boards to keys that keeps their order. Only the empty board's key may be all zeros.
pub(super) trait Codec: Clone + Send + Sync + 'static {
    type Board: Packed;
    type Key: Packed;

    fn new(packing: &Packing) -> Self;
    fn encode(&self, board: &Self::Board) -> Self::Key;
    /// Writes over an earlier board.
    fn decode(&self, key: &Self::Key, board: &mut Self::Board);
}

/// Stores the bit fields as they are.
#[derive(Clone)]
pub(super) struct Fields<P>(PhantomData<P>);

impl<P: Packed> Codec for Fields<P> {
    type Board = P;
    type Key = P;

    fn new(_: &Packing) -> Self {
        Self(PhantomData)
    }

    #[inline]
    fn encode(&self, board: &P) -> P {
        board.clone()
    }

    #[inline]
    fn decode(&self, key: &P, board: &mut P) {
        board.clone_from(key);
    }
}

#[derive(Clone)]
pub(super) struct StarsAndBars<P, const WORDS: usize> {
    /// The pits that can hold a stone, by the word of a board that they lie in.
    fields: Vec<Vec<Field>>,
    board: PhantomData<P>,
}

impl<P: Packed, const WORDS: usize> Codec for StarsAndBars<P, WORDS> {
    type Board = P;
    type Key = [u64; WORDS];

    fn new(packing: &Packing) -> Self {
        let used: Vec<Field> = packing.used_fields().collect();
        Self {
            fields: used.chunk_by(|a, b| a.word == b.word).map(<[_]>::to_vec).collect(),
            board: PhantomData,
        }
    }

    #[inline]
    fn encode(&self, board: &P) -> Self::Key {
        // Marking the bars and then inverting takes one operation for each pit, however many stones it has.
        let (mut bars, mut place) = ([0u64; WORDS], (64 * WORDS) as u32);
        for (&word, fields) in board.as_ref().iter().zip(&self.fields) {
            for field in fields {
                place = place.wrapping_sub(field.read(word) as u32).wrapping_sub(1);
                bars[WORDS - 1 - place as usize / 64 % WORDS] |= 1 << (place % 64);
            }
        }
        bars.map(|word| !word)
    }

    #[inline]
    fn decode(&self, key: &Self::Key, board: &mut P) {
        let mut rest =
            key.iter().fold(0u128, |bits, &word| bits << 64 | u128::from(word)) << (128 - 64 * WORDS);
        for (word, fields) in board.as_mut().iter_mut().zip(&self.fields) {
            *word = 0;
            for field in fields {
                let stones = rest.leading_ones();
                *word |= u64::from(stones) << field.shift;
                rest = rest << stones << 1;
            }
        }
    }
}

/// Evaluates `$body` with `$codec` as the type that stores the boards of `$packing` in the fewest words.
macro_rules! with_codec {
    ($packing:expr, $codec:ident => $body:expr) => {{
        use $crate::explore::codec::{Fields, StarsAndBars};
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
pub(super) use with_codec;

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
        let keys = boards.each_ref().map(|board| codec.encode(board));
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

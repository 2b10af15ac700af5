//! A list of boards. The search gives packed boards. The path and the cycle give unpacked ones, since a pit of a cycle
//! can hold more stones than fit in a word.

use std::ops::Range;
use std::sync::Arc;

use super::packing::Packing;
use crate::big::{decimal, saturating_u64};
use crate::game::{Board, RangesByPit};
use crate::limits::HeapSize;

#[derive(Clone)]
pub(crate) enum BoardList {
    Packed { packing: Arc<Packing>, words: Vec<u64> },
    Unpacked(Vec<Board>),
}

impl BoardList {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Packed { packing, words } => words.len() / packing.words,
            Self::Unpacked(boards) => boards.len(),
        }
    }

    pub(crate) fn board(&self, index: usize) -> Board {
        match self {
            Self::Packed { packing, words } => packing.unpack(packing.nth(words, index)),
            Self::Unpacked(boards) => boards[index].clone(),
        }
    }

    /// The stones in one pit of a board, or `u64::MAX` for more.
    #[inline]
    pub(crate) fn stones(&self, index: usize, pit: usize) -> u64 {
        match self {
            Self::Packed { packing, words } => packing.fields[pit].stones(packing.nth(words, index)),
            Self::Unpacked(boards) => saturating_u64(&boards[index].0[pit]),
        }
    }

    /// Whether each pit of the board at `index` is within its range.
    pub(crate) fn is_within_ranges(&self, index: usize, pit_ranges: &RangesByPit) -> bool {
        match self {
            Self::Packed { .. } => pit_ranges
                .iter()
                .all(|(&pit, pit_range)| pit_range.to_word_range().allows(self.stones(index, pit))),
            Self::Unpacked(boards) => {
                pit_ranges.iter().all(|(&pit, pit_range)| pit_range.allows(&boards[index].0[pit]))
            }
        }
    }

    /// Writes the pits of a board in decimal, with `separator` between them.
    #[inline]
    pub(crate) fn write<const N: usize>(&self, index: usize, separator: &[u8; N], out: &mut Vec<u8>) {
        let start = out.len();
        let write_word = |stones: u64, out: &mut Vec<u8>| match stones {
            0..10 => out.push(b'0' + stones as u8),
            _ => out.extend_from_slice(itoa::Buffer::new().format(stones).as_bytes()),
        };
        match self {
            Self::Packed { packing, words } => {
                let board = packing.nth(words, index);
                if !write_single_digits(packing, board, separator, out) {
                    out.truncate(start);
                    for field in &packing.fields {
                        write_word(field.stones(board), out);
                        out.extend_from_slice(separator);
                    }
                }
            }
            Self::Unpacked(boards) => {
                for stones in &boards[index].0 {
                    match u64::try_from(stones) {
                        Ok(word) => write_word(word, out),
                        Err(_) => out.extend_from_slice(decimal(stones).as_bytes()),
                    }
                    out.extend_from_slice(separator);
                }
            }
        }
        out.truncate(out.len().saturating_sub(N).max(start));
    }

    /// Finds the index of `board` by binary search. The boards at the indices `among` must be in lexicographic order.
    pub(crate) fn find(&self, among: Range<usize>, board: &Board) -> Option<usize> {
        let (packing, words) = match self {
            Self::Unpacked(boards) => return Some(among.start + boards[among].binary_search(board).ok()?),
            Self::Packed { packing, words } => (packing, words),
        };
        let wanted = packing.pack(board.stones().iter().map(saturating_u64))?;
        let mut low = among.start;
        let mut high = among.end;
        while low < high {
            let middle = low.midpoint(high);
            match packing.nth(words, middle).cmp(&wanted) {
                std::cmp::Ordering::Equal => return Some(middle),
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Greater => high = middle,
            }
        }
        None
    }

    /// A new list of the boards at these indices.
    pub(crate) fn select(&self, indices: &[usize]) -> Self {
        match self {
            Self::Packed { packing, words } => Self::Packed {
                packing: Arc::clone(packing),
                words: indices.iter().flat_map(|&index| packing.nth(words, index)).copied().collect(),
            },
            Self::Unpacked(boards) => {
                Self::Unpacked(indices.iter().map(|&index| boards[index].clone()).collect())
            }
        }
    }

    /// Appends more boards of the same game. Returns `None` if one of them does not fit the packing.
    pub(crate) fn append(&mut self, more: Self) -> Option<()> {
        match (self, more) {
            (Self::Packed { words, .. }, Self::Packed { words: more, .. }) => words.extend(more),
            (Self::Packed { packing, words }, Self::Unpacked(more)) => {
                for board in more {
                    words.extend(packing.pack(board.stones().iter().map(saturating_u64))?);
                }
            }
            (Self::Unpacked(boards), more) => boards.extend((0..more.len()).map(|index| more.board(index))),
        }
        Some(())
    }

    /// Roughly the words that one board takes. This ignores spare capacity, so it does not depend on how the list was
    /// built.
    pub(crate) fn words_per_board(&self) -> usize {
        match self {
            Self::Packed { packing, .. } => packing.words,
            Self::Unpacked(boards) => boards.last().map_or(0, Board::bytes) / 8,
        }
    }
}

/// A fast path for the usual board, which has under 10 stones in each pit, so that the offset of each digit is known in
/// advance. Returns false for any other board, and the caller must then discard what was written.
#[inline]
fn write_single_digits<const N: usize>(
    packing: &Packing,
    board: &[u64],
    separator: &[u8; N],
    out: &mut Vec<u8>,
) -> bool {
    let start = out.len();
    out.resize(start + packing.fields.len() * (1 + N), 0);
    for (entry, field) in out[start..].chunks_exact_mut(1 + N).zip(&packing.fields) {
        let stones @ 0..10 = field.stones(board) else { return false };
        entry[0] = b'0' + stones as u8;
        entry[1..].copy_from_slice(separator);
    }
    true
}

impl HeapSize for BoardList {
    fn heap_bytes(&self) -> usize {
        match self {
            Self::Packed { words, .. } => words.heap_bytes(),
            Self::Unpacked(boards) => boards.heap_bytes(),
        }
    }
}

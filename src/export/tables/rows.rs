//! What a streamed format is given for each board, and how it writes.
//!
//! Boards stay packed until they are printed, and each walk of a layer is described once.

use std::sync::OnceLock;

use crate::big::decimal;
use crate::error::{Error, Result};
use crate::explore::{Layer, Segment};
use crate::game::Walk;
use crate::limits::Metered;

/// What a file format writes for each board.
pub(crate) trait RowFormat: Sync {
    /// The text that stands for a walk in every row that has it.
    fn describe(&self, walk: &Walk) -> String;

    /// Is called with each group of layers before its rows are written, and may write something in front of them, such
    /// as a header.
    fn prepare(&mut self, _layers: &[Metered<Layer>], _out: &mut Vec<u8>) {}

    fn write_row(&self, row: &BoardRow<'_>, out: &mut Vec<u8>);
}

/// One board of a listing, as a format sees it.
pub(crate) struct BoardRow<'a> {
    pub(super) layer: &'a DescribedLayer<'a>,
    pub(super) segment: &'a Segment,
    pub(super) index: usize,
}

/// A layer, with the text that its rows share.
pub(super) struct DescribedLayer<'a> {
    pub(super) layer: &'a Layer,
    stones: OnceLock<String>,
    walks: Vec<OnceLock<String>>,
}

impl<'a> DescribedLayer<'a> {
    pub(super) fn new(layer: &'a Layer) -> Self {
        Self { layer, stones: OnceLock::new(), walks: vec![OnceLock::new(); layer.walks.len()] }
    }
}

impl BoardRow<'_> {
    pub(crate) fn id(&self) -> u64 {
        self.segment.first_id + self.index as u64
    }

    pub(crate) fn moves(&self) -> u64 {
        self.segment.moves[self.index]
    }

    pub(crate) fn stones(&self) -> &str {
        self.layer.stones.get_or_init(|| decimal(&self.layer.layer.stones))
    }

    #[inline]
    pub(crate) fn write_pits<const N: usize>(&self, separator: &[u8; N], out: &mut Vec<u8>) {
        self.segment.boards.write(self.index, separator, out);
    }

    /// The id that each play leads to, and its walk as `format` describes it.
    #[inline]
    pub(crate) fn plays<'a>(&'a self, format: &'a impl RowFormat) -> impl Iterator<Item = (u64, &'a str)> {
        self.segment.plays(self.index).iter().map(|play| {
            let describe = || format.describe(&self.layer.layer.walks[play.walk()]);
            (play.to(), self.layer.walks[play.walk()].get_or_init(describe).as_str())
        })
    }
}

/// A string or a number that `put!` can append to a row.
pub(crate) trait Piece {
    fn put(self, out: &mut Vec<u8>);
}

impl Piece for &str {
    #[inline]
    fn put(self, out: &mut Vec<u8>) {
        out.extend_from_slice(self.as_bytes());
    }
}

impl Piece for u64 {
    #[inline]
    fn put(self, out: &mut Vec<u8>) {
        itoa::Buffer::new().format(self).put(out);
    }
}

/// Appends strings and numbers, much faster than `write!` does.
macro_rules! put {
    ($out:expr $(, $piece:expr)+) => {{
        $($crate::export::tables::rows::Piece::put($piece, $out);)+
    }};
}
pub(crate) use put;

pub(crate) fn emit(out: &mut (impl std::io::Write + ?Sized), text: impl AsRef<[u8]>) -> Result<()> {
    out.write_all(text.as_ref()).map_err(|source| Error::Write { source })
}

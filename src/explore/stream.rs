//! The game graph one board at a time.

use std::fmt;

use super::chain::ChainSource;
use super::matching::{Picked, Sifted};
use super::{Summary, listing};
use crate::error::Result;
use crate::game::{Board, Scope, Walk};
use crate::limits::Limits;
use crate::shape::Shape;

/// A vertex of the game graph, with the edges out of it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct WinningBoard {
    pub(super) id: u64,
    pub(super) board: Board,
    pub(super) moves: u64,
    pub(super) plays: Vec<(u64, Walk)>,
}

impl WinningBoard {
    /// Its place in the listing, from 0.
    pub fn id(&self) -> u64 {
        self.id
    }

    /// The board.
    pub fn board(&self) -> &Board {
        &self.board
    }

    /// The fewest moves that win it.
    pub fn moves(&self) -> u64 {
        self.moves
    }

    /// The id of each listed board that it plays to, in increasing order, with one walk that does so.
    pub fn plays(&self) -> impl ExactSizeIterator<Item = (u64, &Walk)> {
        self.plays.iter().map(|(to, walk)| (*to, walk))
    }

    pub(crate) fn footprint(&self) -> usize {
        size_of::<Self>()
            + self.board.footprint()
            + self.plays.iter().map(|(_, walk)| walk.footprint()).sum::<usize>()
    }
}

/// One way to produce the boards in order.
pub(super) trait Source: Send {
    fn next_board(&mut self) -> Result<Option<WinningBoard>>;
    /// Meaningful once the boards have run out.
    fn is_complete(&self) -> bool;
}

/// The iterator that [`stream`] returns. It ends after an error.
pub struct Stream<'a> {
    source: Option<Box<dyn Source + 'a>>,
    is_complete: bool,
}

impl Stream<'_> {
    /// True once the stream has ended, if no error and no bound on stones left a winning board out.
    ///
    /// That board need not have the known pits.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// Hands each board to `visit`, and sums them up.
    pub(crate) fn visit(mut self, mut visit: impl FnMut(WinningBoard) -> Result<()>) -> Result<Summary> {
        let (mut boards, mut edges, mut max_stones) = (0, 0, None);
        for found in &mut self {
            let found = found?;
            (boards, edges, max_stones) =
                (boards + 1, edges + found.plays.len() as u64, Some(found.board.total()));
            visit(found)?;
        }
        Ok(Summary { boards, edges, max_stones, is_complete: self.is_complete })
    }
}

impl Iterator for Stream<'_> {
    type Item = Result<WinningBoard>;

    fn next(&mut self) -> Option<Self::Item> {
        let source = self.source.as_mut()?;
        let item = source.next_board().transpose();
        if !matches!(item, Some(Ok(_))) {
            self.is_complete = item.is_none() && source.is_complete();
            self.source = None;
        }
        item
    }
}

impl fmt::Debug for Stream<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("is_complete", &self.is_complete).finish_non_exhaustive()
    }
}

/// The winning boards in a scope, by total and then in lexicographic order, for any number of threads.
///
/// It holds the edges of a few totals at a time, so it suits games too large to keep. An infinite
/// game with no bound on stones is refused at once with [`Error::Infinite`](crate::Error::Infinite).
///
/// ```
/// use sowing::{Limits, Scope, Shape, explore};
///
/// let path = Shape::family("path:3")?;
/// let last = explore::stream(&path, &Scope::all(), &Limits::default())?.last().unwrap()?;
/// assert_eq!((last.board(), last.moves()), (&[1, 1, 3].into(), 5));
/// # Ok::<(), sowing::Error>(())
/// ```
pub fn stream<'a>(shape: &'a Shape, scope: &Scope, limits: &Limits) -> Result<Stream<'a>> {
    scope.check(shape)?;
    let sifted = |all: Box<dyn Source + 'a>| -> Box<dyn Source + 'a> {
        if scope.pins.is_empty() {
            all
        } else {
            Box::new(Sifted { all, scope: scope.clone(), kept: Vec::new() })
        }
    };
    let source = match shape.as_chain() {
        Some(chain) => sifted(Box::new(ChainSource::new(shape, chain.clone(), scope, limits)?)),
        None if !scope.pins.is_empty() && shape.playable().is_plain() => {
            Box::new(Picked::new(shape, scope, limits)?)
        }
        None => sifted(listing::source(shape, scope.word_bound(), limits)),
    };
    Ok(Stream { source: Some(source), is_complete: false })
}

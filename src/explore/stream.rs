//! The game graph one board at a time.

use std::fmt;
use std::marker::PhantomData;

use super::Summary;
use super::layer::Layer;
use super::layers::Layers;
use crate::error::Result;
use crate::game::{Board, Scope, Walk};
use crate::limits::{Limits, Meter, progress};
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

/// The iterator that [`stream`] and [`Stream::new`] return. It ends after an error.
pub struct Stream<'a> {
    layers: Layers,
    /// The layer being handed out, with the page and the place in it that come next.
    current: Option<(Layer, usize, usize)>,
    /// `None` after an error.
    meter: Option<Meter>,
    shape: PhantomData<&'a Shape>,
}

impl Stream<'static> {
    /// As [`stream`], but it owns its shape, so that it can be stored or sent to another thread.
    pub fn new(shape: Shape, scope: &Scope, limits: &Limits) -> Result<Self> {
        let layers = Layers::new(&shape, scope, limits)?;
        Ok(Self { layers, current: None, meter: Some(limits.meter()), shape: PhantomData })
    }
}

impl Stream<'_> {
    /// True once the stream has ended, if no error and no bound on stones left a winning board out.
    ///
    /// That board need not have the known pits.
    pub fn is_complete(&self) -> bool {
        self.layers.summary.is_complete
    }

    /// Hands each board to `visit`, and sums them up.
    pub(crate) fn visit(mut self, mut visit: impl FnMut(WinningBoard) -> Result<()>) -> Result<Summary> {
        self.try_for_each(|found| visit(found?))?;
        Ok(self.layers.summary)
    }

    fn next_board(&mut self, meter: &mut Meter) -> Result<Option<WinningBoard>> {
        self.current.take_if(|(layer, page, _)| *page == layer.pages.len());
        if self.current.is_none() {
            self.current = self.layers.next(0)?.map(|layer| (layer, 0, 0));
        }
        let Some((layer, page_number, index)) = &mut self.current else { return Ok(None) };
        let page = &layer.pages[*page_number];
        let plays =
            page.plays(*index).iter().map(|play| (play.to(), layer.walks[play.walk()].clone())).collect();
        let (id, board, moves) =
            (page.first_id + *index as u64, page.boards.board(*index), page.moves[*index]);
        (*page_number, *index) =
            if *index + 1 == page.len() { (*page_number + 1, 0) } else { (*page_number, *index + 1) };
        meter.spend(500 + 8 * board.0.len() as u64, 0, progress!(id; "listed {id} boards"))?;
        Ok(Some(WinningBoard { id, board, moves, plays }))
    }
}

impl Iterator for Stream<'_> {
    type Item = Result<WinningBoard>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut meter = self.meter.take()?;
        let found = self.next_board(&mut meter);
        self.meter = found.is_ok().then_some(meter);
        found.transpose()
    }
}

impl fmt::Debug for Stream<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("is_complete", &self.is_complete()).finish_non_exhaustive()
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
    Stream::new(shape.clone(), scope, limits)
}

//! The game graph one board at a time.

use std::fmt;
use std::marker::PhantomData;

use crate::error::Result;
use crate::explore::{Layer, Listing, Summary};
use crate::game::{Board, Scope, Walk};
use crate::limits::{HeapSize, Limits, Meter, Metered, progress};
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
    /// The board's index in the listing, from 0.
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
}

impl HeapSize for WinningBoard {
    fn heap_bytes(&self) -> usize {
        self.board.heap_bytes() + self.plays.heap_bytes()
    }
}

/// A layer that is being handed out, and the board that comes next.
struct OpenLayer {
    layer: Metered<Layer>,
    segment: usize,
    index: usize,
}

impl OpenLayer {
    fn next_board(&mut self) -> Option<WinningBoard> {
        let segment = self.layer.segments.get(self.segment)?;
        let plays =
            segment.plays(self.index).iter().map(|play| (play.to(), self.layer.walks[play.walk()].clone()));
        let found = WinningBoard {
            id: segment.first_id + self.index as u64,
            board: segment.boards.board(self.index),
            moves: segment.moves[self.index],
            plays: plays.collect(),
        };
        self.index += 1;
        if self.index == segment.len() {
            self.segment += 1;
            self.index = 0;
        }
        Some(found)
    }
}

/// The iterator that [`stream`] and [`Stream::new`] return. It ends after an error.
pub struct Stream<'a> {
    listing: Listing,
    open: Option<OpenLayer>,
    /// `None` after an error.
    meter: Option<Meter>,
    shape: PhantomData<&'a Shape>,
}

impl Stream<'static> {
    /// As [`stream`], but it owns its shape, so that it can be stored or sent to another thread.
    ///
    /// # Errors
    ///
    /// Fails as [`stream`] does.
    pub fn new(shape: Shape, scope: &Scope, limits: &Limits) -> Result<Self> {
        let listing = Listing::new(&shape, scope, limits)?;
        Ok(Self { listing, open: None, meter: Some(limits.meter()), shape: PhantomData })
    }
}

impl Stream<'_> {
    /// True once the stream has ended, if no error and no bound on stones left a winning board out.
    ///
    /// A board that the bound left out makes this false even if it fails the scope's conditions on pits.
    pub fn is_complete(&self) -> bool {
        self.listing.summary.is_complete
    }

    /// Hands each board to `visit`, and returns the size of the whole graph.
    pub(crate) fn visit(mut self, mut visit: impl FnMut(WinningBoard) -> Result<()>) -> Result<Summary> {
        self.try_for_each(|found| visit(found?))?;
        Ok(self.listing.summary)
    }

    fn next_board(&mut self, meter: &mut Meter) -> Result<Option<WinningBoard>> {
        loop {
            if let Some(found) = self.open.as_mut().and_then(OpenLayer::next_board) {
                let id = found.id;
                meter.tick(500 + 8 * found.board.0.len() as u64, progress!(id; "listed {id} boards"))?;
                return Ok(Some(found));
            }
            // Free the old layer before the next is made.
            self.open = None;
            let Some(layer) = self.listing.next_layer()? else { return Ok(None) };
            self.open = Some(OpenLayer { layer, segment: 0, index: 0 });
        }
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

/// The winning boards in a scope, by total and then in lexicographic order. The order is the same for any number of
/// threads.
///
/// The stream holds the edges of only a few totals at a time, so it suits games too large to keep.
///
/// ```
/// use sowing::{Limits, Scope, Shape, explore};
///
/// let path = Shape::family("path:3")?;
/// let last = explore::stream(&path, &Scope::all(), &Limits::default())?.last().unwrap()?;
/// assert_eq!((last.board(), last.moves()), (&[1, 1, 3].into(), 5));
/// # Ok::<(), sowing::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`](crate::Error::Invalid) if a condition in the scope names no pit of the shape or allows no number
/// of stones, and [`Error::Infinite`](crate::Error::Infinite) if the game is infinite and the scope has no bound on
/// stones. [`Error::Limit`](crate::Error::Limit) and [`Error::Cancelled`](crate::Error::Cancelled) may come either from
/// this call or as the stream's last item.
pub fn stream<'a>(shape: &'a Shape, scope: &Scope, limits: &Limits) -> Result<Stream<'a>> {
    Stream::new(shape.clone(), scope, limits)
}

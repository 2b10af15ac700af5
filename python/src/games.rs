//! Counts, sets of winning boards and game graphs.

use std::ops::Range;
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use rayon::prelude::*;
use sowing::count::{self, Method, Options, WinningSet};
use sowing::explore::{self, CompactGraph};
use sowing::export::{GameFormat, write_game};
use sowing::petgraph::graph::NodeIndex;
use sowing::solve::{self, Search};
use sowing::{Error, Scope};

use crate::details::{Details, asking};
use crate::feed::Feed;
use crate::numbers::{Int, Stones, bytes};
use crate::run::{InputError, Limits, exception};
use crate::shape::Shape;

/// A pit, with the least and the most stones that it may hold.
type Condition = (usize, Int, Int);
/// A board, its stones, a lower bound on them, whether they are proved least, and the reason if there is no board.
type Reconstructed = (Option<Stones>, Option<Int>, Option<Int>, bool, Option<String>);

const LONGEST_GLANCE: Duration = Duration::from_millis(2);

/// A shape, and which of its winning boards are meant.
#[pyclass(frozen, module = "sowing._core")]
pub(crate) struct Question {
    shape: sowing::Shape,
    scope: Scope,
    options: Options,
}

#[pymethods]
impl Question {
    #[new]
    fn new(shape: &Shape, max_stones: Option<Int>, known: Vec<Condition>, method: &str) -> PyResult<Self> {
        let scope = max_stones.into_iter().fold(Scope::all(), |scope, most| scope.max_stones(most.0));
        let scope =
            known.into_iter().fold(scope, |scope, (pit, least, most)| scope.pit_range(pit, least.0..=most.0));
        let options = match method {
            "auto" => Options::default(),
            name => Options::default().method(name.parse().map_err(exception)?),
        };
        Ok(Self { shape: shape.0.clone(), scope, options })
    }

    fn count(&self, py: Python<'_>, detail: &str, verify: bool, limits: &Limits) -> PyResult<Details> {
        let options = asking(detail, self.options.clone().verify(verify));
        limits.run(py, |limits| count::count(&self.shape, &self.scope, &options, limits).map(Details))
    }

    fn joint(&self, py: Python<'_>, pits: Vec<usize>, verify: bool, limits: &Limits) -> PyResult<Details> {
        let options = self.options.clone().verify(verify).joint(&pits);
        limits.run(py, |limits| count::count(&self.shape, &self.scope, &options, limits).map(Details))
    }

    fn reconstruct(
        &self,
        py: Python<'_>,
        endless: bool,
        effort: Option<u64>,
        limits: &Limits,
    ) -> PyResult<Reconstructed> {
        let search = effort.into_iter().fold(Search::default().endless(endless), Search::effort);
        let found = limits.run(py, |limits| solve::reconstruct(&self.shape, &self.scope, &search, limits))?;
        Ok((
            found.board().cloned().map(Stones),
            found.stones().cloned().map(Int),
            found.lower_bound().cloned().map(Int),
            found.is_least_proven(),
            found.obstacle().map(ToString::to_string),
        ))
    }

    fn set(&self, py: Python<'_>, limits: &Limits) -> PyResult<Set> {
        limits
            .run(py, |limits| count::winning_boards(&self.shape, &self.scope, &self.options, limits).map(Set))
    }

    fn narrow(&self, py: Python<'_>, set: &Set, limits: &Limits) -> PyResult<Set> {
        limits.run(py, |limits| set.0.restrict(&self.scope, limits).map(Set))
    }

    fn game(&self, py: Python<'_>, limits: &Limits) -> PyResult<Game> {
        limits.run(py, |limits| explore::compact_graph(&self.shape, &self.scope, limits).map(Game))
    }

    fn draw(&self, py: Python<'_>, format: &str, limits: &Limits) -> PyResult<String> {
        let format = match format {
            "svg" => GameFormat::Svg,
            "tikz" => GameFormat::Tikz,
            "dot" => GameFormat::Dot,
            "html" => GameFormat::Html,
            _ => return Err(InputError::new_err("a game graph is drawn as svg, tikz, dot or html")),
        };
        limits.run(py, |limits| {
            let mut text = Vec::new();
            write_game(&mut text, format, &self.shape, &self.scope, limits)?;
            Ok::<_, Error>(String::from_utf8_lossy(&text).into())
        })
    }
}

#[pyclass(frozen, module = "sowing._core")]
pub(crate) struct Set(WinningSet);

fn names(methods: &[Method]) -> Vec<String> {
    methods.iter().map(ToString::to_string).collect()
}

#[pymethods]
impl Set {
    /// The count, whether it is complete, and the methods that gave it.
    fn facts(&self) -> (Int, bool, Vec<String>) {
        (Int(self.0.count().clone()), self.0.is_complete(), names(self.0.methods()))
    }

    fn by_stones(&self, py: Python<'_>, limits: &Limits) -> PyResult<Feed> {
        let pair = |(stones, boards)| (Int(stones), Int(boards));
        limits.run(py, |limits| Ok(Feed::of(self.0.by_stones(limits)?.into_iter().map(pair))))
    }

    fn details(&self, py: Python<'_>, detail: &str, limits: &Limits) -> PyResult<Details> {
        limits.run(py, |limits| self.0.to_count(&asking(detail, Options::default()), limits).map(Details))
    }

    fn joint(&self, py: Python<'_>, pits: Vec<usize>, limits: &Limits) -> PyResult<Details> {
        limits.run(py, |limits| self.0.to_count(&Options::default().joint(&pits), limits).map(Details))
    }

    fn least(&self, py: Python<'_>, limits: &Limits) -> PyResult<Option<Stones>> {
        limits.run(py, |limits| Ok(self.0.least(limits)?.map(Stones)))
    }

    fn contains(&self, py: Python<'_>, board: Stones, limits: &Limits) -> PyResult<bool> {
        // Only a vast board takes long, and a glance at any other takes less than handing it to a thread.
        let glance =
            sowing::Limits::default().with_max_memory(1 << 20).with_deadline(Instant::now() + LONGEST_GLANCE);
        if board.0.total().bits() <= 64
            && let Ok(answer) = self.0.contains(&board.0, &glance)
        {
            return Ok(answer);
        }
        limits.run(py, |limits| self.0.contains(&board.0, limits))
    }

    fn boards(&self, py: Python<'_>, limits: &Limits) -> PyResult<Feed> {
        limits.run(py, |limits| Ok(Feed::of(self.0.iter(limits)?.map(Stones))))
    }

    fn samples(&self, py: Python<'_>, seed: u64, limits: &Limits) -> PyResult<Feed> {
        limits.run(py, |limits| Ok(Feed::of(self.0.sample(seed, limits)?.map(Stones))))
    }

    fn verify(&self, py: Python<'_>, limits: &Limits) -> PyResult<Vec<String>> {
        limits.run(py, |limits| Ok(names(&self.0.verify(limits)?)))
    }
}

#[pyclass(frozen, module = "sowing._core")]
pub(crate) struct Game(CompactGraph);

#[pymethods]
impl Game {
    /// The boards, the edges, and whether it is complete.
    fn facts(&self) -> (usize, usize, bool) {
        (self.0.node_count(), self.0.edge_count(), self.0.is_complete())
    }

    /// A board, its fewest moves, and the numbers of those that it plays to.
    fn row(&self, number: usize) -> Option<(Stones, u64, &[u32])> {
        let (id, (starts, targets)) = (NodeIndex::new(number), self.0.rows());
        Some((
            Stones(self.0.board(id)?),
            self.0.moves(id)?,
            &targets[starts[number] as usize..starts[number + 1] as usize],
        ))
    }

    fn number(&self, board: Stones) -> Option<usize> {
        self.0.id(&board.0).map(NodeIndex::index)
    }

    /// Some rows of an array, as little-endian integers of `width` bytes.
    fn slice<'py>(
        &self,
        py: Python<'py>,
        array: &str,
        start: usize,
        stop: usize,
        width: usize,
        limits: &Limits,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let (game, pits) = (&self.0, self.0.shape().pit_count());
        let content = limits.run(py, |limits| {
            limits.check(2 * (stop - start) * width, || format!("copied {start} rows"))?;
            let words = |words: &[u32]| packed(start..stop, 1, width, |row, _| words[row].into());
            Ok(match array {
                "starts" => words(game.rows().0),
                "targets" => words(game.rows().1),
                "moves" => packed(start..stop, 1, width, |row, _| {
                    game.moves(NodeIndex::new(row)).unwrap_or(u64::MAX)
                }),
                _ => packed(start..stop, pits, width, |row, pit| {
                    game.stones(NodeIndex::new(row), pit).unwrap_or(u64::MAX)
                }),
            })
        })?;
        bytes(py, &content)
    }
}

fn packed(
    rows: Range<usize>,
    columns: usize,
    width: usize,
    number: impl Fn(usize, usize) -> u64 + Sync,
) -> Vec<u8> {
    let fill = match width {
        1 => fill::<1>,
        2 => fill::<2>,
        4 => fill::<4>,
        _ => fill::<8>,
    };
    let mut content = vec![0; rows.len() * columns * width];
    fill(&mut content, rows.start, columns.max(1), number);
    content
}

fn fill<const WIDTH: usize>(
    content: &mut [u8],
    first: usize,
    columns: usize,
    number: impl Fn(usize, usize) -> u64 + Sync,
) {
    content.as_chunks_mut::<WIDTH>().0.par_chunks_mut(columns).enumerate().for_each(|(row, cells)| {
        for (column, cell) in cells.iter_mut().enumerate() {
            cell.copy_from_slice(&number(first + row, column).to_le_bytes()[..WIDTH]);
        }
    });
}

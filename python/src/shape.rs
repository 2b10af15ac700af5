//! Shapes, and the questions about one board. Vertices are numbered with the pits first.

use pyo3::prelude::*;
use sowing::export::{Drawing, PlaysDrawing};
use sowing::game::{self, Move};
use sowing::petgraph::graph::NodeIndex;
use sowing::shape::{Loader, Warning};
use sowing::solve::{self, BriefVerdict, Goal, Win};
use sowing::{BigUint, Board, Rule, finiteness};

use crate::feed::Feed;
use crate::numbers::{Int, Stones};
use crate::run::Limits;

/// The walk as far as its laps, the board that is left, the number of laps, and one lap.
type MoveParts = (Vec<usize>, Stones, Int, Vec<usize>);
/// Whether the game is finite under each rule, a cycle that is to blame, and each pit's bound.
type FinitenessParts = (Vec<(String, bool)>, Option<Vec<usize>>, Option<Vec<u64>>);
/// What a board that is kept takes for each pit, besides its digits.
const BYTES_PER_PIT: usize = 32;

#[pyclass(frozen, module = "sowing._core")]
pub(crate) struct Shape(pub(crate) sowing::Shape);

fn numbers(vertices: &[NodeIndex]) -> Vec<usize> {
    vertices.iter().map(|vertex| vertex.index()).collect()
}

fn goal(any: bool) -> Goal {
    if any { Goal::Any } else { Goal::Shortest }
}

fn parts(made: Move) -> MoveParts {
    let (laps, lap) = made.walk().laps().map(|(laps, lap)| (laps.clone(), numbers(lap))).unwrap_or_default();
    (numbers(made.walk().head()), Stones(made.board().clone()), Int(laps), lap)
}

#[pymethods]
impl Shape {
    #[staticmethod]
    fn family(py: Python<'_>, spec: &str, limits: &Limits) -> PyResult<Self> {
        limits.run(py, |limits| Loader::default().limits(limits).family(spec).map(Self))
    }

    #[staticmethod]
    fn from_ron(py: Python<'_>, text: &str, limits: &Limits) -> PyResult<Self> {
        limits.run(py, |limits| Loader::default().limits(limits).read(text.as_bytes(), "text").map(Self))
    }

    fn changed(
        &self,
        py: Python<'_>,
        rule: Option<&str>,
        undirected: bool,
        limits: &Limits,
    ) -> PyResult<Self> {
        limits.run(py, |_| {
            let shape = self.0.clone().with_rule(rule.map_or(Ok(self.0.rule()), str::parse)?);
            if undirected { shape.undirected() } else { Ok(shape) }.map(Self)
        })
    }

    /// Its name, its rule, how many pits it has, and whether it is undirected.
    fn facts(&self) -> (Option<&str>, String, usize, bool) {
        (self.0.name(), self.0.rule().to_string(), self.0.pit_count(), self.0.is_undirected())
    }

    fn names(&self) -> Vec<&str> {
        self.0.pit_names().chain(self.0.ruma_names()).collect()
    }

    fn edges(&self) -> Vec<(usize, usize)> {
        self.0.graph().raw_edges().iter().map(|edge| (edge.source().index(), edge.target().index())).collect()
    }

    fn positions(&self) -> Vec<Option<(f64, f64)>> {
        self.0.graph().node_indices().map(|vertex| self.0.position(vertex)).collect()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().iter().map(ToString::to_string).collect()
    }

    /// Only the warnings of how something was taken.
    fn doubts(&self) -> Vec<String> {
        let is_doubt = |warning: &&Warning| matches!(warning, Warning::Interpreted { .. });
        self.0.warnings().iter().filter(is_doubt).map(ToString::to_string).collect()
    }

    fn reading(&self) -> Option<String> {
        self.0.reading().map(|reading| reading.to_string())
    }

    fn write(
        &self,
        py: Python<'_>,
        format: &str,
        board: Option<Stones>,
        limits: &Limits,
    ) -> PyResult<String> {
        limits.run(py, |_| {
            let drawing = board.iter().fold(Drawing::of(&self.0), |drawing, board| drawing.board(&board.0));
            match format {
                "svg" => drawing.to_svg(),
                "tikz" => drawing.to_tikz(),
                "dot" => drawing.to_dot(),
                "graphml" => Ok(drawing.to_graphml()),
                _ => Ok(self.0.to_ron()),
            }
        })
    }

    fn shade(&self, py: Python<'_>, format: &str, means: Vec<f64>, limits: &Limits) -> PyResult<String> {
        let drawing = Drawing::of(&self.0).means(&means);
        limits.run(py, |_| if format == "tikz" { drawing.to_tikz() } else { drawing.to_svg() })
    }

    fn finiteness(&self, py: Python<'_>, limits: &Limits) -> PyResult<FinitenessParts> {
        limits.run(py, |_| {
            let found = finiteness::check(&self.0);
            let by_rule =
                Rule::ALL.iter().map(|&rule| (rule.to_string(), found.is_finite_under(rule))).collect();
            Ok((by_rule, found.witness().map(numbers), found.pit_bounds().map(Vec::from)))
        })
    }

    fn plays(&self, py: Python<'_>, board: Stones, limits: &Limits) -> PyResult<Feed> {
        limits.run(py, |limits| Ok(Feed::of(game::plays(&self.0, &board.0, limits)?.into_iter().map(parts))))
    }

    fn unplays(
        &self,
        py: Python<'_>,
        board: Stones,
        max_stones: Option<Int>,
        limits: &Limits,
    ) -> PyResult<Feed> {
        let most = max_stones.map(|most| most.0);
        limits.run(py, |limits| {
            Ok(Feed::of(game::unplays(&self.0, &board.0, most.as_ref(), limits)?.into_iter().map(parts)))
        })
    }

    /// The moves of a win if there is one, whether it is proved shortest, and what is known of a loss.
    fn solve(
        &self,
        py: Python<'_>,
        board: Stones,
        any: bool,
        limits: &Limits,
    ) -> PyResult<(Option<Feed>, bool, Blame)> {
        limits.run(py, |limits| {
            let verdict = solve::decide_for(&self.0, &board.0, goal(any), limits)?;
            let moves = verdict.win().map(|win| self.write_out(&board.0, win.moves(), limits)).transpose()?;
            Ok((moves, verdict.win().is_some_and(Win::is_shortest), self.blame(verdict.loss())?))
        })
    }

    fn verdict(&self, py: Python<'_>, board: Stones, any: bool, limits: &Limits) -> PyResult<VerdictParts> {
        limits.run(py, |limits| {
            self.verdict_parts(&solve::brief_verdict_for(&self.0, &board.0, goal(any), limits)?)
        })
    }

    /// Each play, with the verdict on the board that it leaves.
    fn outcomes(
        &self,
        py: Python<'_>,
        board: Stones,
        any: bool,
        limits: &Limits,
    ) -> PyResult<Vec<(MoveParts, VerdictParts)>> {
        limits.run(py, |limits| {
            // A bound of no stones leaves out the unplays, of which there may be infinitely many.
            let found = solve::outcomes(&self.0, &board.0, Some(&BigUint::ZERO), goal(any), limits)?;
            let plays = found.moves().plays().iter().zip(found.verdicts());
            plays.map(|(play, verdict)| Ok((parts(play.clone()), self.verdict_parts(verdict)?))).collect()
        })
    }

    /// A picture of a win, if the board has one.
    fn draw_win(
        &self,
        py: Python<'_>,
        board: Stones,
        any: bool,
        format: &str,
        limits: &Limits,
    ) -> PyResult<Option<String>> {
        limits.run(py, |limits| {
            let verdict = solve::decide_for(&self.0, &board.0, goal(any), limits)?;
            let Some(win) = verdict.win() else { return Ok(None) };
            let drawing = PlaysDrawing::new(&self.0, &board.0, win.walks())?;
            if format == "tikz" { drawing.to_tikz() } else { drawing.to_svg() }.map(Some)
        })
    }

    fn wins(&self, py: Python<'_>, board: Stones, limits: &Limits) -> PyResult<Int> {
        limits.run(py, |limits| solve::wins(&self.0, &board.0, limits).map(Int))
    }

    /// The stones that are banked, the moves, and the board that they leave.
    fn best(&self, py: Python<'_>, board: Stones, limits: &Limits) -> PyResult<(Int, Feed, Stones)> {
        limits.run(py, |limits| {
            let best = solve::best(&self.0, &board.0, limits)?;
            Ok((
                Int(best.banked()),
                self.write_out(&board.0, best.moves(), limits)?,
                Stones(best.left().clone()),
            ))
        })
    }
}

/// The reason for a loss, and the positions of the pits that prove it.
type Blame = (Option<String>, Vec<usize>);
/// The length of the win that was found, the fewest moves if they are proved, and what is known of a loss.
type VerdictParts = (Option<u64>, Option<u64>, Blame);

impl Shape {
    fn verdict_parts(&self, verdict: &BriefVerdict) -> sowing::Result<VerdictParts> {
        Ok((verdict.moves_found(), verdict.fewest_moves(), self.blame(verdict.loss())?))
    }

    fn write_out(
        &self,
        start: &Board,
        moves: impl Iterator<Item = Move>,
        limits: &sowing::Limits,
    ) -> sowing::Result<Feed> {
        let pits = self.0.pit_count();
        let bytes = BYTES_PER_PIT * (pits + 8) + start.total().bits() as usize / 8 * pits;
        let mut meter = limits.meter();
        let mut written = Vec::new();
        for made in moves {
            meter.spend(bytes as u64, bytes * written.len(), || {
                format!("wrote out {} moves", written.len())
            })?;
            written.push(parts(made));
        }
        Ok(Feed::of(written.into_iter()))
    }

    fn blame(&self, loss: Option<&solve::Loss>) -> sowing::Result<Blame> {
        let names = loss.map(solve::Loss::blamed).unwrap_or_default();
        let pits = names.iter().map(|name| self.0.pit(name)).collect::<sowing::Result<_>>()?;
        Ok((loss.map(ToString::to_string), pits))
    }
}

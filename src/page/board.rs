//! Requests about one board: its moves, whether it wins, and how to find one.

use std::time::Duration;

use indexmap::IndexSet;
use num_bigint::BigUint;
use serde_json::{Map, Value, json};
use web_time::Instant;

use crate::big::decimal;
use crate::count;
use crate::error::{Error, Result};
use crate::export::page::forms;
use crate::game::{self, Board, Move, Scope, Walk};
use crate::limits::Limits;
use crate::messages::printable;
use crate::shape::Shape;
use crate::solve::{self, BriefVerdict, Goal, Search};

/// A list of moves has at most this many for each pit, and a win at most this many in all.
const MOST_MOVES: usize = 1000;
/// The page shows this many stones of a play being sown, and then the board that the play leaves.
const MOST_STONES_SHOWN: usize = 30;
/// How long to look for a shortest win to show, once some win is known.
const PATIENCE: Duration = Duration::from_secs(1);

pub(super) fn form(board: &Board) -> Value {
    json!({ "text": text(board), "total": decimal(&board.total()) })
}

fn text(board: &Board) -> String {
    Vec::from_iter(board.stones().iter().map(decimal)).join(",")
}

/// The plays whose walks begin with `start`. So that the user chooses only where the walks part, a `start` that is not
/// empty is lengthened by the vertices that they all share.
pub(super) fn plays(shape: &Shape, board: &Board, mut start: Vec<usize>, limits: &Limits) -> Result<Value> {
    let vertex_at = |play: &Move, step: usize| play.walk().head().get(step).map(|vertex| vertex.index());
    let mut plays = game::plays(shape, board, limits)?;
    plays
        .retain(|play| start.iter().enumerate().all(|(step, &vertex)| vertex_at(play, step) == Some(vertex)));
    let next = loop {
        let next = IndexSet::<usize>::from_iter(plays.iter().filter_map(|play| vertex_at(play, start.len())));
        if start.is_empty() || plays.len() == 1 || next.len() != 1 {
            break next;
        }
        start.push(next[0]);
    };
    let mut list = list_of_moves(&plays, |play| move_form(shape, play, board));
    list["start"] = start.into();
    list["next"] = Vec::from_iter(next).into();
    Ok(list)
}

pub(super) fn unplays(shape: &Shape, board: &Board, scope: &Scope, limits: &Limits) -> Result<Value> {
    let Found { moves, is_all } = find_unplays(shape, board, scope.max_stones.as_ref(), limits)?;
    let mut list = list_of_moves(&moves, |unplay| move_form(shape, unplay, unplay.board()));
    list["isBounded"] = (!is_all).into();
    Ok(list)
}

/// The moves of one kind from a board. They are all there, unless they are infinitely many.
pub(super) struct Found {
    pub(super) moves: Vec<Move>,
    pub(super) is_all: bool,
}

/// The bound on stones applies only if the board has infinitely many unplays.
pub(super) fn find_unplays(
    shape: &Shape,
    board: &Board,
    bound: Option<&BigUint>,
    limits: &Limits,
) -> Result<Found> {
    match game::unplays(shape, board, None, limits) {
        Err(Error::InfiniteUnplays { .. }) => {
            Ok(Found { moves: game::unplays(shape, board, bound, limits)?, is_all: false })
        }
        all => Ok(Found { moves: all?, is_all: true }),
    }
}

fn list_of_moves(moves: &[Move], form: impl Fn(&Move) -> Value) -> Value {
    let by_pit = moves.chunk_by(|a, b| a.pit() == b.pit());
    let listed =
        Vec::from_iter(by_pit.flat_map(|from_one_pit| from_one_pit.iter().take(MOST_MOVES)).map(form));
    json!({ "omitted": moves.len() - listed.len(), "moves": listed })
}

/// `unsown` is the fuller of the move's two boards.
fn move_form(shape: &Shape, made: &Move, unsown: &Board) -> Value {
    json!({ "walk": forms::walk(shape, made.walk()), "board": form(made.board()), "drops": drops(made.walk(), unsown) })
}

/// Sows the first few stones one at a time. Gives the vertex that each falls in, with what a pit then holds.
fn drops(walk: &Walk, unsown: &Board) -> Vec<(usize, Option<String>)> {
    let mut stones = unsown.stones().to_vec();
    stones[walk.pit()] = BigUint::ZERO;
    let mut drops = Vec::new();
    for vertex in walk.vertices().skip(1).take(MOST_STONES_SHOWN) {
        let held = stones.get_mut(vertex.index()).map(|held| {
            *held += 1u32;
            decimal(held)
        });
        drops.push((vertex.index(), held));
    }
    drops
}

fn goal(shortest: bool) -> Goal {
    if shortest { Goal::Shortest } else { Goal::Any }
}

pub(super) fn verdict(shape: &Shape, board: &Board, shortest: bool, limits: &Limits) -> Result<Value> {
    let verdict = solve::brief_verdict_for(shape, board, goal(shortest), limits)?;
    let blamed = verdict.loss().map_or(&[][..], |loss| loss.blamed());
    Ok(json!({
        "isWinning": verdict.is_winning(),
        "fewestMoves": verdict.fewest_moves(),
        "movesFound": verdict.moves_found(),
        "reason": verdict.loss().map(|loss| printable(&loss.to_string()).into_owned()),
        "blamed": Vec::from_iter(blamed.iter().filter_map(|name| shape.find_pit(name))),
    }))
}

/// For the board that each play leaves, whether it wins and whether the play starts a shortest win.
pub(super) fn outcomes(shape: &Shape, board: &Board, shortest: bool, limits: &Limits) -> Result<Value> {
    // No unplay keeps within the board's own total, so none is looked for.
    let found = solve::outcomes(shape, board, Some(&board.total()), goal(shortest), limits)?;
    let mut winning = found.verdicts().iter().filter(|verdict| verdict.is_winning());
    let fewest = found.verdicts().iter().filter_map(BriefVerdict::fewest_moves).min();
    let is_settled = winning.all(|verdict| verdict.fewest_moves().is_some());

    let mut by_board = Map::new();
    for (play, verdict) in found.moves().plays().iter().zip(found.verdicts()) {
        let outcome = json!({
            "isWinning": verdict.is_winning(),
            "fewestMoves": verdict.fewest_moves(),
            "isShortest": is_settled && verdict.is_winning() && verdict.fewest_moves() == fewest,
        });
        by_board.insert(text(play.board()), outcome);
    }
    Ok(json!({ "byBoard": by_board, "isSettled": is_settled }))
}

/// A win to show, which is a shortest one if that is found soon. It is null if the board loses.
pub(super) fn win(shape: &Shape, board: &Board, limits: &Limits) -> Result<Value> {
    let Some(mut win) = solve::decide_for(shape, board, Goal::Any, limits)?.win().cloned() else {
        return Ok(Value::Null);
    };
    if !win.is_shortest() {
        match solve::solve(shape, board, &limits.clone().with_deadline(Instant::now() + PATIENCE)) {
            Err(Error::Limit { .. }) => {}
            shortest => win = shortest?.unwrap_or(win),
        }
    }
    let mut moves = Vec::new();
    let mut unsown = board.clone();
    for play in win.moves().take(MOST_MOVES) {
        moves.push(move_form(shape, &play, &unsown));
        unsown = play.board().clone();
    }
    Ok(json!({ "omitted": win.walks().len() - moves.len(), "moves": moves, "isShortest": win.is_shortest() }))
}

/// A winning board that is not empty, drawn uniformly from those in the scope.
pub(super) fn puzzle(shape: &Shape, scope: &Scope, seed: u32, limits: &Limits) -> Result<Value> {
    let winning = count::winning_boards(shape, scope, &count::Options::default(), limits)?;
    if *winning.count() > 1u32.into()
        && let Some(board) = winning.sample(seed.into(), limits)?.find(|board| !board.is_cleared())
    {
        return Ok(form(&board));
    }
    let within = if winning.is_complete() { "" } else { " within that bound" };
    Err(Error::invalid(format!("there is no puzzle, since only the empty board wins{within}")))
}

/// The least winning board that agrees with this one on the known pits.
pub(super) fn fill(shape: &Shape, board: &Board, known: &[usize], limits: &Limits) -> Result<Value> {
    let mut scope = Scope::all();
    for &pit in known {
        shape.check_has_pit(pit)?;
        scope = scope.pit(pit, board.stones()[pit].clone());
    }
    let found = solve::reconstruct(shape, &scope, &Search::default(), limits)?;
    Ok(json!({
        "board": found.board().map(form),
        "isLeast": found.is_least_proven(),
        "obstacle": found.obstacle().map(|obstacle| printable(&obstacle.to_string()).into_owned()),
    }))
}

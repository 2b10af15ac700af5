//! Requests for a part of the game graph to draw.

use indexmap::IndexMap;
use serde_json::Value;

use super::board::{Found, find_unplays};
use crate::error::Result;
use crate::export::page::forms;
use crate::export::small_game::{SmallGame, label};
use crate::game::{Board, Move, Scope, plays};
use crate::limits::Limits;
use crate::messages::counted;
use crate::shape::Shape;

const MOST_BOARDS_OF_A_WHOLE_GRAPH: usize = 2000;
/// The most boards that are drawn one play away. The same holds for one unplay, and for two of either.
const MOST_NEIGHBOURS: usize = 8;
/// If a board takes more characters than this, boards are named by the moves that reach them.
const LONGEST_LABEL: usize = 30;
/// Of infinitely many unplays, only those that add at most this many stones are drawn.
const MOST_ADDED_STONES: u32 = 4;

/// Each board that is drawn, with the name that it has if its stones take too long to write.
type Neighbours = IndexMap<Board, String>;

pub(super) fn whole(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<Value> {
    Ok(forms::game(&SmallGame::collect(shape, scope, MOST_BOARDS_OF_A_WHOLE_GRAPH, limits)?))
}

/// Some of the boards within two plays or two unplays of a board, and all the plays among them.
pub(super) fn neighbours(shape: &Shape, centre: &Board, limits: &Limits) -> Result<Value> {
    let plays_from = |board: &Board| Ok(Found { moves: plays(shape, board, limits)?, is_all: true });
    let unplays_from =
        |board: &Board| find_unplays(shape, board, Some(&(board.total() + MOST_ADDED_STONES)), limits);
    let mut boards = Neighbours::from([(centre.clone(), "this board".into())]);
    let below = add_two_steps(&mut boards, shape, "play", plays_from)?;
    let above = add_two_steps(&mut boards, shape, "unplay", unplays_from)?;
    boards.sort_by_cached_key(|board, _| (board.total(), board.clone()));

    let mut plays_among = Vec::new();
    for (from, board) in boards.keys().enumerate() {
        for play in plays(shape, board, limits)? {
            plays_among.extend(boards.get_index_of(play.board()).map(|to| (from, to, play)));
        }
    }
    let edges = Vec::from_iter(plays_among.iter().map(|(from, to, play)| (*from, *to, play.walk())));
    let are_short = label(centre).len() <= LONGEST_LABEL;
    let labels = Vec::from_iter(
        boards.iter().map(|(board, name)| if are_short { label(board) } else { name.clone() }),
    );
    let mut form = forms::graph(shape, &Vec::from_iter(boards.keys()), &labels, &edges);
    form["caption"] = format!("This board has {below} and {above}.").into();
    Ok(form)
}

/// Adds some boards that are one move from the first board, and those two moves away if they are few. Returns in words
/// how many moves the first board has.
fn add_two_steps(
    boards: &mut Neighbours,
    shape: &Shape,
    kind: &str,
    moves_from: impl Fn(&Board) -> Result<Found>,
) -> Result<String> {
    let Found { moves: first, is_all } = moves_from(&boards.keys()[0])?;
    let named = |made: &Move| (made.board().clone(), format!("{kind} {}", shape.name_of(made.pit())));
    // Every pit's first move comes before any pit's second, so that the drawn moves differ as much as they can.
    let by_pit = first.chunk_by(|a, b| a.pit() == b.pit());
    let mut ranked = Vec::from_iter(by_pit.flat_map(|from_one_pit| from_one_pit.iter().enumerate()));
    ranked.sort_by_key(|&(rank, _)| rank);
    let drawn = first.len().min(MOST_NEIGHBOURS);
    let mut far = Neighbours::new();
    for &(_, near) in &ranked[..drawn] {
        boards.extend([named(near)]);
        if far.len() <= MOST_NEIGHBOURS {
            far.extend(moves_from(near.board())?.moves.iter().map(named));
        }
    }
    if far.len() <= MOST_NEIGHBOURS {
        far.retain(|board, _| !boards.contains_key(board));
        boards.extend(far);
    }
    let number = if is_all { counted(first.len() as u64, kind) } else { format!("infinitely many {kind}s") };
    Ok(if is_all && drawn == first.len() { number } else { format!("{number} ({drawn} of them drawn)") })
}

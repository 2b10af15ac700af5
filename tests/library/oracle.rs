//! The game by brute force, straight from the words of the rules. It shares no code with the library.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use sowing::petgraph::Incoming;
use sowing::petgraph::graph::NodeIndex;
use sowing::{Rule, Shape};

pub(crate) type Stones = Vec<u64>;

/// A winning board's fewest moves, and the winning boards that it plays to.
pub(crate) type Winning = BTreeMap<Stones, (u64, BTreeSet<Stones>)>;

/// Whether the last vertex of a walk may be entered.
fn is_allowed(shape: &Shape, walk: &[usize]) -> bool {
    let (last, before) = walk.split_last().unwrap();
    let Some(earlier) = before.iter().rposition(|vertex| vertex == last) else { return true };
    let holds = |rumas: bool| walk[earlier..].iter().any(|&vertex| (vertex >= shape.pit_count()) == rumas);
    match shape.rule() {
        Rule::Laps => holds(true) && holds(false),
        Rule::Walks => true,
        _ => false,
    }
}

/// Every legal walk of this many steps from a pit to a Ruma.
pub(crate) fn walks(shape: &Shape, pit: usize, steps: u64) -> Vec<Vec<usize>> {
    let extend = |walk: &Vec<usize>| {
        let ways = shape.graph().neighbors(NodeIndex::new(*walk.last().unwrap()));
        ways.map(|next| [&walk[..], &[next.index()]].concat())
            .filter(|walk| is_allowed(shape, walk))
            .collect::<Vec<_>>()
    };
    let all = (0..steps).fold(vec![vec![pit]], |walks, _| walks.iter().flat_map(extend).collect());
    all.into_iter().filter(|walk| *walk.last().unwrap() >= shape.pit_count()).collect()
}

pub(crate) fn sown(board: &[u64], walk: &[usize]) -> Stones {
    let mut board = board.to_vec();
    board[walk[0]] = 0;
    for &vertex in &walk[1..] {
        if let Some(stones) = board.get_mut(vertex) {
            *stones += 1;
        }
    }
    board
}

pub(crate) fn plays(shape: &Shape, board: &[u64]) -> BTreeSet<Stones> {
    (0..board.len()).flat_map(|pit| walks(shape, pit, board[pit])).map(|walk| sown(board, &walk)).collect()
}

/// Every board with up to this many stones, by total and then in lexicographic order.
pub(crate) fn all_boards(pits: usize, most: u64) -> Vec<Stones> {
    let longer = |board: &Stones| {
        (0..=most - board.iter().sum::<u64>())
            .map(|stones| [&board[..], &[stones]].concat())
            .collect::<Vec<_>>()
    };
    let mut boards = (0..pits).fold(vec![Vec::new()], |boards, _| boards.iter().flat_map(longer).collect());
    boards.sort_by_key(|board| board.iter().sum::<u64>());
    boards
}

/// Tries every play on every board, forwards.
pub(crate) fn winning(shape: &Shape, most: u64) -> Winning {
    let known_walks: Vec<Vec<_>> = (0..shape.pit_count())
        .map(|pit| (0..=most).map(|steps| walks(shape, pit, steps)).collect())
        .collect();
    let mut winning = Winning::from([(vec![0; shape.pit_count()], (0, BTreeSet::new()))]);
    for board in all_boards(shape.pit_count(), most) {
        let results = (0..board.len())
            .flat_map(|pit| &known_walks[pit][board[pit] as usize])
            .map(|walk| sown(&board, walk));
        let next: BTreeSet<Stones> = results.filter(|next| winning.contains_key(next)).collect();
        if let Some(fewest) = next.iter().map(|next| winning[next].0).min() {
            winning.insert(board, (fewest + 1, next));
        }
    }
    winning
}

/// The ways to win, and the most stones that can be banked, for every board with up to this many stones.
pub(crate) fn outcomes(shape: &Shape, most: u64) -> BTreeMap<Stones, (u128, u64)> {
    let known_walks: Vec<Vec<_>> = (0..shape.pit_count())
        .map(|pit| (0..=most).map(|steps| walks(shape, pit, steps)).collect())
        .collect();
    let mut outcomes = BTreeMap::<Stones, (u128, u64)>::new();
    for board in all_boards(shape.pit_count(), most) {
        let total: u64 = board.iter().sum();
        let walks = (0..board.len()).flat_map(|pit| &known_walks[pit][board[pit] as usize]);
        let mut wins = u128::from(total == 0);
        let mut banked = 0;
        for next in walks.map(|walk| sown(&board, walk)).collect::<BTreeSet<_>>() {
            wins += outcomes[&next].0;
            banked = banked.max(total - next.iter().sum::<u64>() + outcomes[&next].1);
        }
        outcomes.insert(board, (wins, banked));
    }
    outcomes
}

/// Every permutation of the vertices that keeps the edges, the Rumas and the colours of the pits.
pub(crate) fn symmetries<Colour: PartialEq>(
    shape: &Shape,
    colour: impl Fn(usize) -> Colour,
) -> Vec<Vec<usize>> {
    let vertices = shape.graph().node_count();
    let has_edge = |from, to| shape.graph().contains_edge(NodeIndex::new(from), NodeIndex::new(to));
    let kind = |vertex| (vertex < shape.pit_count()).then(|| colour(vertex));
    let mut found = vec![Vec::new()];
    for vertex in 0..vertices {
        let mut longer = Vec::new();
        for start in &found {
            for image in (0..vertices).filter(|image| !start.contains(image) && kind(*image) == kind(vertex))
            {
                let images = [&start[..], &[image]].concat();
                let agrees = |other: usize| {
                    has_edge(vertex, other) == has_edge(image, images[other])
                        && has_edge(other, vertex) == has_edge(images[other], image)
                };
                if (0..=vertex).all(agrees) {
                    longer.push(images);
                }
            }
        }
        found = longer;
    }
    found
}

/// Each start of a graded shape that is taken as endless, with the fewest stones on a whole board that has it.
///
/// It makes every unplay. One that passes a pit with no edge in ends somewhere outside, and each adds one stone.
pub(crate) fn starts(shape: &Shape) -> BTreeMap<Stones, u64> {
    let before =
        |vertex| shape.graph().neighbors_directed(NodeIndex::new(vertex), Incoming).map(NodeIndex::index);
    let empty = vec![0; shape.pit_count()];
    let mut fewest = BTreeMap::from([(empty.clone(), 0)]);
    let mut queue = VecDeque::from([empty]);
    while let Some(board) = queue.pop_front() {
        let first_pits = (shape.pit_count()..shape.graph().node_count()).flat_map(before);
        let mut under_way = Vec::from_iter(first_pits.map(|pit| (board.clone(), pit, 1)));
        while let Some((mut left, pit, held)) = under_way.pop() {
            let has_ended = left[pit] == 0 || before(pit).next().is_none();
            left[pit] = if left[pit] == 0 { held } else { left[pit] - 1 };
            if !has_ended {
                under_way.extend(before(pit).map(|next| (left.clone(), next, held + 1)));
            } else if !fewest.contains_key(&left) {
                fewest.insert(left.clone(), fewest[&board] + 1);
                queue.push_back(left);
            }
        }
    }
    fewest
}

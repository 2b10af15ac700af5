//! Looks for a win on a shape with cycles, by playing whole games greedily and never taking a move back.
//!
//! A pit of a dense shape has too many plays to list. So a walk is built a step at a time, each step into the
//! vertex where a stone adds least to the board's heuristic cost. Each new game adds different seeded noise to
//! those costs.
//!
//! This search cannot prove a loss, and its wins need not be the shortest. A game takes polynomial time, and
//! memory is the number of vertices times the longest walk.

use std::cmp::Reverse;

use super::Finding;
use super::estimates::{costs_of_pit, fewest_moves_left};
use crate::error::{Error, Result};
use crate::game::Walk;
use crate::hash::{GOLDEN, mix};
use crate::limits::{Limits, Metered, progress};
use crate::shape::Shape;

const MOST_STONES: u64 = u16::MAX as u64;
/// Each move is the best of this many plays, from the pits that are nearest to being overfilled.
const PLAYS_COMPARED: usize = 12;
/// A walk is given up after this many tries for each of its steps.
const TRIES_PER_STEP: usize = 8;
/// Noise adds less than this to a cost.
const NOISE_LIMIT: u64 = 16;
/// The penalties for dropping a stone in an empty pit, which successive games use in turn.
const COSTS_OF_A_MOVE: [i64; 3] = [0, 16, 128];

pub(super) struct Greedy {
    shape: Shape,
    start: Vec<u64>,
    /// `may_end[k][vertex]` says whether a walk of `k` steps might lead from the vertex to a Ruma. It does not
    /// check the rule on returning to a vertex.
    may_end: Metered<Vec<Vec<bool>>>,
    /// `costs[pit][k]` is a guess at how hard the pit is to empty when it holds `k` stones. The list for a pit
    /// ends at its longest walk.
    costs: Metered<Vec<Vec<u64>>>,
    /// The board of the present game, which `moves` have led to.
    board: Vec<u64>,
    moves: Metered<Vec<Walk>>,
    games: u64,
    random_state: u64,
    work: u64,
}

/// One vertex of a walk that is being built.
struct Waypoint {
    vertex: usize,
    /// What the walk so far has added to the board's cost.
    cost: i64,
    /// The rule forbids the walk to return to any of its vertices from this index on.
    barred_from: usize,
    /// The next vertices that have not been tried yet, with the most promising last.
    untried: Vec<usize>,
}

struct CostedWalk {
    cost: i64,
    vertices: Vec<usize>,
}

impl Greedy {
    pub(super) fn new(shape: &Shape, stones: &[u64], limits: &Limits) -> Result<Self> {
        let playable = shape.playable();
        let total: u64 = stones.iter().sum();
        if total > MOST_STONES {
            return Err(Error::too_large("a greedy search takes up to 65,535 stones"));
        }
        let longest = |pit| playable.longest_walk(pit).unwrap_or(total).min(total);
        let vertices = 0..shape.vertex_count();
        let mut may_end =
            limits.hold(vec![Vec::from_iter(vertices.clone().map(|vertex| shape.is_ruma(vertex)))]);
        for steps in 1..=playable.pits().map(longest).max().unwrap_or(0) {
            limits.poll(progress!(steps; "found the lengths of the walks up to {steps}"))?;
            let shorter: &Vec<bool> = &may_end[steps as usize - 1];
            let has_walk = |vertex| {
                playable.may_end_in(vertex, steps) && playable.after(vertex).any(|next| shorter[next])
            };
            may_end.push(vertices.clone().map(has_walk).collect());
        }
        let mut costs = limits.hold(Vec::new());
        for pit in 0..shape.pit_count() {
            limits.poll(progress!(pit; "looked at the walks of {pit} pits"))?;
            let has_walk = Vec::from_iter(may_end.iter().map(|by_vertex| by_vertex[pit]));
            costs.push(costs_of_pit(shape, pit, &has_walk));
        }
        Ok(Self {
            shape: shape.clone(),
            start: stones.into(),
            may_end,
            costs,
            board: stones.into(),
            moves: limits.hold(Vec::new()),
            games: 0,
            random_state: 0,
            work: 0,
        })
    }

    /// Plays for about `effort` more work, and returns the shortest win that it finds of at most `most_moves`
    /// moves.
    pub(super) fn search(&mut self, mut most_moves: u64, effort: u64, limits: &Limits) -> Result<Finding> {
        let mut finding = Finding::Unsettled;
        if self.start.iter().zip(self.costs.iter()).any(|(&stones, costs)| stones >= costs.len() as u64) {
            return Ok(finding);
        }
        let end = self.work.saturating_add(effort);
        while self.work < end && most_moves >= fewest_moves_left(&self.shape, &self.start) {
            let is_short_enough =
                self.moves.len() as u64 + fewest_moves_left(&self.shape, &self.board) <= most_moves;
            if is_short_enough && let Some(play) = self.best_play(limits)? {
                self.play(&play.vertices);
                continue;
            }
            if is_short_enough && self.board.iter().all(|&stones| stones == 0) {
                most_moves = (self.moves.len() as u64).saturating_sub(1);
                finding = Finding::Win(self.moves.to_vec());
            }
            self.board.clone_from(&self.start);
            self.moves.clear();
            self.games += 1;
        }
        Ok(finding)
    }

    fn best_play(&mut self, limits: &Limits) -> Result<Option<CostedWalk>> {
        self.work += 100 + 8 * self.board.len() as u64;
        let may_play = |&pit: &usize| self.may_end[self.board[pit] as usize][pit];
        let mut pits = Vec::from_iter((0..self.board.len()).filter(may_play));
        pits.sort_by_key(|&pit| self.costs[pit].len() - self.board[pit] as usize);
        let mut plays = Vec::new();
        for pit in pits {
            let games = self.games;
            limits.poll(progress!(games; "played {games} games without settling whether this board wins"))?;
            plays.extend(self.promising_walk(pit));
            if plays.len() == PLAYS_COMPARED {
                break;
            }
        }
        for play in &mut plays {
            play.cost += self.noise();
        }
        Ok(plays.into_iter().min_by_key(|play| play.cost))
    }

    /// Searches depth first for a walk from `pit`, cheapest steps first, and returns the first complete one. It
    /// sows on `self.board` as it goes, and restores the board at the end.
    fn promising_walk(&mut self, pit: usize) -> Option<CostedWalk> {
        let before = self.board.clone();
        let steps = std::mem::take(&mut self.board[pit]) as usize;
        let cost = -(self.costs[pit][steps] as i64);
        let mut walk = vec![Waypoint { vertex: pit, cost, barred_from: 0, untried: Vec::new() }];
        self.list_next_steps(&mut walk, steps);
        for _ in 0..TRIES_PER_STEP * steps {
            let depth = walk.len();
            let Some(last) = walk.last_mut().filter(|_| depth <= steps) else { break };
            let Some(next) = last.untried.pop() else {
                if !self.shape.is_ruma(last.vertex) && depth > 1 {
                    self.board[last.vertex] -= 1;
                }
                walk.pop();
                continue;
            };
            let cost = last.cost + self.cost_to_enter(next).unwrap_or(0);
            let barred_from = if self.shape.forgets(last.vertex, next) { depth } else { last.barred_from };
            if !self.shape.is_ruma(next) {
                self.board[next] += 1;
            }
            walk.push(Waypoint { vertex: next, cost, barred_from, untried: Vec::new() });
            self.list_next_steps(&mut walk, steps);
        }
        self.board = before;
        let cost = walk.get(steps)?.cost;
        Some(CostedWalk { cost, vertices: walk.iter().map(|waypoint| waypoint.vertex).collect() })
    }

    /// Lists the steps that may follow the last vertex of `walk`, which is to have `steps` steps in all.
    fn list_next_steps(&mut self, walk: &mut [Waypoint], steps: usize) {
        let Some(left) = steps.checked_sub(walk.len()) else { return };
        let Waypoint { vertex, barred_from, .. } = walk[walk.len() - 1];
        let mut choices = Vec::new();
        for next in self.shape.playable().after(vertex) {
            self.work += 16 + (walk.len() - barred_from) as u64;
            let is_barred = || {
                !self.shape.forgets(vertex, next)
                    && walk[barred_from..].iter().any(|earlier| earlier.vertex == next)
            };
            if self.may_end[left][next]
                && let Some(cost) = self.cost_to_enter(next)
                && !is_barred()
            {
                choices.push((Reverse(cost), next));
            }
        }
        for (Reverse(cost), _) in &mut choices {
            *cost += self.noise();
        }
        self.work += 100;
        choices.sort_unstable();
        walk[walk.len() - 1].untried = choices.into_iter().map(|(_, next)| next).collect();
    }

    /// How much one more stone in `vertex` adds to the board's cost, or `None` if it would overfill a pit.
    fn cost_to_enter(&self, vertex: usize) -> Option<i64> {
        let Some(costs) = self.costs.get(vertex) else { return Some(0) };
        let stones = self.board[vertex] as usize;
        let of_a_move = if stones == 0 { self.cost_of_a_move() } else { 0 };
        Some(*costs.get(stones + 1)? as i64 - costs[stones] as i64 + of_a_move)
    }

    /// A stone dropped in an empty pit means one more move later. Some games penalise that, in order to find
    /// shorter wins.
    fn cost_of_a_move(&self) -> i64 {
        COSTS_OF_A_MOVE[(self.games % COSTS_OF_A_MOVE.len() as u64) as usize]
    }

    fn play(&mut self, vertices: &[usize]) {
        self.board[vertices[0]] = 0;
        for &pit in vertices[1..].iter().filter(|&&vertex| !self.shape.is_ruma(vertex)) {
            self.board[pit] += 1;
        }
        self.moves.push(Walk::through(vertices.iter().copied()));
    }

    /// A pseudorandom addition to a cost, from 0 to `games % NOISE_LIMIT`. So the first game has no noise.
    fn noise(&mut self) -> i64 {
        self.random_state = self.random_state.wrapping_add(GOLDEN);
        (mix(self.random_state) % (1 + self.games % NOISE_LIMIT)) as i64
    }
}

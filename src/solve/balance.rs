//! The stone balance: whether a board wins, as a question about a flow of whole numbers.
//!
//! On an acyclic shape a board wins exactly when there are walks such that each pit's stones, with those that the
//! walks drop in it, add up to the lengths of its own walks, one of which can take the stones that it starts with.
//! `docs/solving.md` has the proof. The walks are not listed, but counted as a flow on pairs of a vertex and the
//! steps that are left. On a shape with cycles such a flow is still needed, so its absence proves a loss.

use std::collections::{BTreeMap, BTreeSet};

use super::integer::{Outcome, Solver, Variable};
use crate::error::{Error, Result};
use crate::game::Walk;
use crate::limits::{Limits, progress};
use crate::shape::Shape;

type Terms = Vec<(i64, Variable)>;

/// The walks that leave a vertex with some number of steps left.
#[derive(Default)]
struct Departures {
    /// The most Rumas that one can still enter.
    most_rumas: i64,
    /// How many start here, if this is a pit.
    plays: Option<Variable>,
    /// How many go on to each next vertex.
    flows: Vec<(usize, Variable)>,
}

pub(super) struct Balance {
    shape: Shape,
    stones: Vec<u64>,
    solver: Solver,
    /// By vertex and by steps left.
    departures: Vec<BTreeMap<u64, Departures>>,
    /// The shortest win so far.
    best: Option<Vec<Walk>>,
}

impl Balance {
    pub(super) fn new(shape: &Shape, stones: &[u64], limits: &Limits) -> Result<Self> {
        let total = i32::try_from(stones.iter().sum::<u64>())
            .map_err(|_| Error::too_large("a balance may have up to 2^31 - 1 stones"))?;
        let departures = possible_departures(shape, total as u64, limits)?;
        let mut balance = Self {
            shape: shape.clone(),
            stones: stones.into(),
            solver: Solver::default(),
            departures,
            best: None,
        };
        balance.add_flow(total.into(), limits)?;
        Ok(balance)
    }

    /// Variables are made from the far pits inwards, since the far ones have the fewest choices.
    fn add_flow(&mut self, total: i64, limits: &Limits) -> Result<()> {
        let (shape, mut meter) = (self.shape.clone(), limits.meter());
        let playable = shape.playable();
        let mut arrivals: Vec<BTreeMap<u64, Terms>> = vec![BTreeMap::new(); shape.vertex_count()];
        for (done, level) in self.levels().iter().rev().enumerate() {
            for &pit in level.iter().filter(|&&vertex| !shape.is_ruma(vertex)) {
                self.departures[pit]
                    .values_mut()
                    .for_each(|leaving| leaving.plays = Some(self.solver.variable(total)));
            }
            for &to in level {
                let left: Vec<u64> = shape
                    .is_ruma(to)
                    .then_some(0)
                    .into_iter()
                    .chain(self.departures[to].keys().copied())
                    .collect();
                for (from, &left) in
                    playable.before(to).flat_map(|from| left.iter().map(move |left| (from, left)))
                {
                    meter.spend(
                        500,
                        2 * self.solver.footprint(),
                        progress!(done; "set up the balance for {done} levels"),
                    )?;
                    if let Some(leaving) = self.departures[from].get_mut(&(left + 1)) {
                        let flow = self.solver.variable(total);
                        leaving.flows.push((to, flow));
                        arrivals[to].entry(left).or_default().push((1, flow));
                    }
                }
            }
        }
        let mut most_lost = Terms::new();
        for vertex in playable.vertices() {
            // What comes in or starts here goes on.
            for (steps, leaving) in &self.departures[vertex] {
                meter.spend(500, self.solver.footprint(), || "setting up the balance".to_owned())?;
                let inflow = arrivals[vertex]
                    .get(steps)
                    .into_iter()
                    .flatten()
                    .copied()
                    .chain(leaving.plays.map(|plays| (1, plays)));
                self.solver.equal(
                    &inflow.chain(leaving.flows.iter().map(|&(_, flow)| (-1, flow))).collect::<Terms>(),
                    0,
                )?;
                most_lost.extend(leaving.plays.map(|plays| (leaving.most_rumas, plays)));
            }
            let Some(&held) = self.stones.get(vertex) else { continue };
            let plays = || {
                self.departures[vertex]
                    .iter()
                    .filter_map(|(&steps, leaving)| Some((steps as i64, leaving.plays?)))
            };
            let dropped = arrivals[vertex].values().flatten().map(|&(_, flow)| (-1, flow));
            self.solver.equal(&plays().chain(dropped).collect::<Terms>(), held as i64)?;
            let first_plays: Terms =
                plays().filter(|&(steps, _)| steps as u64 >= held).map(|(_, plays)| (1, plays)).collect();
            self.solver.at_least(&first_plays, (held > 0).into())?;
        }
        // This bounds the moves from below.
        if !playable.rumas_are_sinks() {
            self.solver.at_least(&most_lost, total)?;
        }
        Ok(())
    }

    /// The live vertices by their longest walk. Each level is sorted by where its edges lead, as in a layered drawing.
    fn levels(&self) -> Vec<Vec<usize>> {
        let (playable, mut levels) = (self.shape.playable(), BTreeMap::<u64, Vec<usize>>::new());
        playable.vertices().for_each(|vertex| levels.entry(self.longest(vertex)).or_default().push(vertex));
        let mut place = vec![0; self.shape.vertex_count()];
        for level in levels.values_mut() {
            level.sort_by_cached_key(|&vertex| {
                let below = || playable.after(vertex).map(|next| place[next]);
                (below().min(), below().max())
            });
            level.iter().enumerate().for_each(|(number, &vertex)| place[vertex] = number);
        }
        levels.into_values().collect()
    }

    fn longest(&self, vertex: usize) -> u64 {
        self.departures[vertex].keys().next_back().copied().unwrap_or(0)
    }

    pub(super) fn footprint(&self) -> usize {
        self.solver.footprint()
    }

    /// Whether `effort` more work shows that no flow exists.
    pub(super) fn is_impossible(&mut self, effort: u64, limits: &Limits) -> Result<bool> {
        Ok(matches!(self.solver.solve(effort, limits)?, Outcome::Impossible))
    }

    /// On an acyclic shape, a shortest win or that there is none, if `effort` more work settles it.
    pub(super) fn settle(&mut self, effort: u64, limits: &Limits) -> Result<Option<Option<Vec<Walk>>>> {
        loop {
            match self.solver.solve(effort, limits)? {
                Outcome::Unknown => return Ok(None),
                Outcome::Impossible => return Ok(Some(self.best.take())),
                Outcome::Solved => {
                    let win = self.win(&limits.less(self.footprint()))?;
                    if self.shape.playable().rumas_are_sinks() {
                        return Ok(Some(Some(win)));
                    }
                    let plays = self
                        .departures
                        .iter()
                        .flat_map(BTreeMap::values)
                        .filter_map(|leaving| Some((1, leaving.plays?)));
                    self.solver.at_most(&plays.collect::<Terms>(), win.len() as i64 - 1)?;
                    self.best = Some(win);
                }
            }
        }
    }

    /// Puts the flow in order. A pit is *due* when it holds the length of its longest walk left, and playing
    /// the due pit nearest the Rumas drops stones on no other.
    fn win(&self, limits: &Limits) -> Result<Vec<Walk>> {
        let (order, mut stones) = (Vec::from_iter(self.shape.playable().pits()), self.stones.clone());
        let mut place = vec![0; order.len()];
        order.iter().enumerate().for_each(|(number, &pit)| place[pit] = number);
        let lengths = |by_steps: &BTreeMap<u64, Departures>| {
            let times =
                |leaving: &Departures| leaving.plays.map_or(0, |plays| self.solver.value(plays) as usize);
            by_steps.iter().flat_map(|(&steps, leaving)| std::iter::repeat_n(steps, times(leaving))).collect()
        };
        let mut lengths: Vec<Vec<u64>> = self.departures.iter().map(lengths).collect();
        let mut due: BTreeSet<usize> = order
            .iter()
            .filter(|&&pit| lengths[pit].last() == Some(&stones[pit]))
            .map(|&pit| place[pit])
            .collect();
        let (mut used, mut walks, mut bytes, mut meter) =
            (hashbrown::HashMap::new(), Vec::new(), 0, limits.meter());
        while let Some(pit) = due.pop_first().map(|number| order[number]) {
            lengths[pit].pop();
            let mut vertices = vec![pit];
            for steps in (1..=std::mem::take(&mut stones[pit])).rev() {
                let has_room = |&&(_, flow): &&(usize, Variable)| {
                    used.get(&flow).unwrap_or(&0) < &self.solver.value(flow)
                };
                let Some(&(next, flow)) =
                    self.departures[vertices[vertices.len() - 1]][&steps].flows.iter().find(has_room)
                else {
                    break;
                };
                *used.entry(flow).or_insert(0) += 1;
                vertices.push(next);
                if let Some(held) = stones.get_mut(next) {
                    *held += 1;
                    due.extend((lengths[next].last() == Some(held)).then_some(place[next]));
                }
            }
            let (walk, made) = (Walk::through(vertices), walks.len());
            bytes += 2 * walk.footprint();
            meter.spend(
                walk.footprint() as u64 * 8,
                bytes,
                progress!(made; "the board wins, and {made} moves were listed"),
            )?;
            walks.push(walk);
        }
        Ok(walks)
    }
}

/// For each vertex, the lengths up to `most_steps` of its walks, where on a cycle a walk may go where the rule would not let it.
fn possible_departures(
    shape: &Shape,
    most_steps: u64,
    limits: &Limits,
) -> Result<Vec<BTreeMap<u64, Departures>>> {
    let (playable, mut meter, mut bytes) = (shape.playable(), limits.meter(), 0);
    let mut departures: Vec<BTreeMap<u64, Departures>> =
        (0..shape.vertex_count()).map(|_| BTreeMap::new()).collect();
    let mut reached: BTreeMap<usize, i64> = playable.rumas().map(|ruma| (ruma, 0)).collect();
    for steps in 1..=most_steps {
        for (to, rumas) in std::mem::take(&mut reached) {
            for from in playable.before(to).filter(|&from| playable.may_end_in(from, steps)) {
                bytes += 512;
                meter.spend(100, bytes, progress!(steps; "found the lengths of the walks up to {steps}"))?;
                let leaving = departures[from].entry(steps).or_default();
                leaving.most_rumas = leaving.most_rumas.max(rumas + i64::from(shape.is_ruma(to)));
                reached.insert(from, leaving.most_rumas);
            }
        }
        if reached.is_empty() {
            break;
        }
    }
    Ok(departures)
}

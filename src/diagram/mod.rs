//! All the winning boards of an acyclic shape, as a many-valued decision diagram.
//!
//! A board is a way down from the root that picks a number of stones at each level. Counting,
//! finding the least board and drawing one at random are each a pass over the nodes.

mod arena;
mod order;
mod plan;
mod saturate;

use num_bigint::BigUint;
use num_traits::Zero;

use self::arena::{Arena, EMPTY, Node};
use self::plan::Plan;
use self::saturate::{Room, UNBOUNDED, saturate};
use crate::big::footprint;
use crate::error::{Error, Limit, Result};
use crate::game::{Board, Scope};
use crate::limits::Limits;
use crate::shape::Shape;

/// The recursion is one call deep for each level, and gets a stack of its own beyond this many.
const LEVELS_ON_ANY_STACK: usize = 100;
const STACK_BYTES_PER_LEVEL: usize = 4 << 10;
const NODES_BETWEEN_CHECKS: usize = 1 << 10;

/// The winning boards within a scope.
pub(crate) struct Diagram {
    /// From the root down. The branches of the last level lead to node 0, the end.
    levels: Vec<Level>,
    pit_count: usize,
    /// 1, or 0 if the known pits leave no board.
    roots: usize,
    /// The most stones on any winning board, whatever pits are known, unless that is over the bound.
    pub(crate) most_stones: Option<u64>,
}

struct Level {
    /// A Ruma's level has no pit, and only branches for 0.
    pit: Option<usize>,
    /// Where each node's branches start, and then where the last ends.
    starts: Vec<u32>,
    /// The stones, and the node of the next level.
    branches: Vec<(u32, u32)>,
}

impl Level {
    fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    fn branches(&self, node: usize) -> impl Iterator<Item = (u64, usize)> {
        let branches = &self.branches[self.starts[node] as usize..self.starts[node + 1] as usize];
        branches.iter().map(|&(stones, child)| (stones.into(), child as usize))
    }
}

impl Diagram {
    pub(crate) fn check_applies(shape: &Shape) -> Result<()> {
        if shape.playable().is_acyclic() {
            return Ok(());
        }
        Err(Error::NotApplicable {
            reason: "a decision diagram needs an acyclic shape, and this one has a cycle".into(),
        })
    }

    pub(crate) fn build(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<Self> {
        Self::check_applies(shape)?;
        let playable = shape.playable();
        // If the bound leaves any board out, it leaves out one that is a single unplay beyond it.
        let reach = scope.word_bound().saturating_add(playable.most_rumas_per_walk().unwrap_or(0));
        let order = order::choose(shape, reach, limits)?;
        let plan = Plan::new(shape, &order);

        let [bound, room] =
            [scope.word_bound(), reach].map(|stones| Room::try_from(stones).unwrap_or(UNBOUNDED));
        let capacity = plan.levels.last().map_or(0, |top| top.capacity as u64);
        let is_too_deep = playable.pits().any(|pit| playable.longest_walk(pit) >= Some(UNBOUNDED.into()));
        if room == UNBOUNDED && (is_too_deep || scope.word_bound() < capacity) {
            return Err(Error::too_large(format!(
                "a decision diagram needs each walk, and the bound plus the Rumas on one walk, to be under {UNBOUNDED}"
            )));
        }
        let (arena, root, is_complete) =
            with_stack_for(order.len(), limits, |limits| saturate(&plan, bound, room, limits))?;

        let most_stones = is_complete.then(|| arena.most_stones(root));
        let mut pins = scope.word_pins(shape);
        let mut diagram = Self { levels: Vec::new(), pit_count: shape.pit_count(), roots: 1, most_stones };
        let mut nodes = vec![root];
        for &vertex in order.iter().rev() {
            let pin = pins.get_mut(vertex).and_then(Option::take);
            nodes = diagram.add_level(&arena, &nodes, Some(vertex).filter(|&pit| !shape.is_ruma(pit)), pin);
            limits.check(arena.footprint(0) + diagram.footprint(), || {
                "built the diagram, but not its compact form".into()
            })?;
        }
        // Pits without a level are always empty.
        if root == EMPTY || nodes.is_empty() || pins.iter().flatten().any(|&stones| stones > 0) {
            (diagram.levels, diagram.roots) = (Vec::new(), 0);
        }
        Ok(diagram)
    }

    /// Copies these nodes, without the branches that `pin` rules out, and returns their children.
    fn add_level(
        &mut self,
        arena: &Arena,
        nodes: &[Node],
        pit: Option<usize>,
        pin: Option<u64>,
    ) -> Vec<Node> {
        let mut children = indexmap::IndexSet::<Node, hashbrown::DefaultHashBuilder>::default();
        let mut level = Level { pit, starts: vec![0], branches: Vec::new() };
        for &node in nodes {
            let allowed =
                arena.branches(node).filter(|&(stones, _)| pin.is_none_or(|pin| pin == stones as u64));
            level
                .branches
                .extend(allowed.map(|(stones, child)| (stones as u32, children.insert_full(child).0 as u32)));
            level.starts.push(level.branches.len() as u32);
        }
        self.levels.push(level);
        children.into_iter().collect()
    }

    pub(crate) fn footprint(&self) -> usize {
        self.levels.iter().map(|level| 4 * level.starts.capacity() + 8 * level.branches.capacity()).sum()
    }

    /// The sum over the boards of `2^(bits × stones)`: their number for 0, and for enough bits their numbers by stones.
    pub(crate) fn weigh(&self, bits: u64, limits: &Limits) -> Result<BigUint> {
        let held = self.footprint();
        let mut weights = vec![BigUint::from(self.roots)];
        for (depth, level) in self.levels.iter().enumerate() {
            let mut below = vec![BigUint::ZERO; self.levels.get(depth + 1).map_or(1, Level::node_count)];
            let mut bytes =
                held + size_of_val(below.as_slice()) + weights.iter().map(footprint).sum::<usize>();
            for (node, weight) in weights.iter().enumerate() {
                for (stones, child) in level.branches(node) {
                    bytes -= footprint(&below[child]);
                    below[child] += weight << (bits * stones);
                    bytes += footprint(&below[child]);
                }
                if node.is_multiple_of(NODES_BETWEEN_CHECKS) {
                    limits.check(bytes, || {
                        format!("counted {depth} of {} levels of the diagram", self.levels.len())
                    })?;
                }
            }
            weights = below;
        }
        Ok(weights.swap_remove(0))
    }

    /// Folds from the bottom up, and keeps each node's value. The last row is for the end.
    fn fold_up<Value>(
        &self,
        end: Value,
        of_node: impl Fn(&Level, usize, &[Value]) -> Value,
    ) -> Vec<Vec<Value>> {
        let mut values = vec![vec![end]];
        for level in self.levels.iter().rev() {
            let below = &values[values.len() - 1];
            values.push((0..level.node_count()).map(|node| of_node(level, node, below)).collect());
        }
        values.reverse();
        values
    }

    /// Walks down from the root along the branches that `pick` chooses.
    fn descend(&self, mut pick: impl FnMut(usize, &Level, usize) -> Option<(u64, usize)>) -> Option<Board> {
        let mut board = Board(vec![BigUint::ZERO; self.pit_count]);
        let mut node = self.roots.checked_sub(1)?;
        for (depth, level) in self.levels.iter().enumerate() {
            let (stones, child) = pick(depth, level, node)?;
            if let Some(pit) = level.pit {
                board.0[pit] = stones.into();
            }
            node = child;
        }
        Some(board)
    }

    /// A board with the fewest stones.
    pub(crate) fn least_board(&self) -> Option<Board> {
        let best = |level: &Level, node, below: &[Option<u64>]| {
            level
                .branches(node)
                .filter_map(|(stones, child)| Some((below[child]? + stones, stones, child)))
                .min()
        };
        let costs =
            self.fold_up(Some(0), |level, node, below| best(level, node, below).map(|(cost, ..)| cost));
        self.descend(|depth, level, node| {
            best(level, node, &costs[depth + 1]).map(|(_, stones, child)| (stones, child))
        })
    }

    /// Whether this is one of the boards.
    pub(crate) fn contains(&self, stones: &[u64]) -> bool {
        let mut left: u64 = stones.iter().sum();
        let end = self.levels.iter().try_fold(0, |node, level| {
            let wanted = level.pit.map_or(0, |pit| stones[pit]);
            left -= wanted;
            level.branches(node).find(|&(stones, _)| stones == wanted).map(|(_, child)| child)
        });
        self.roots > 0 && end.is_some() && left == 0
    }

    /// Numbers the boards from 0.
    pub(crate) fn into_ranked(self, limits: &Limits) -> Result<Ranked> {
        let nodes: usize = self.levels.iter().map(Level::node_count).sum();
        let bytes = self.footprint() + nodes * footprint(&self.weigh(0, limits)?);
        limits.check(bytes, || {
            format!("built the diagram, but could not number the boards of its {nodes} nodes")
        })?;
        let counts = self.fold_up(BigUint::from(self.roots), |level, node, below| {
            level.branches(node).map(|(_, child)| &below[child]).sum()
        });
        Ok(Ranked { diagram: self, counts })
    }
}

/// A diagram whose boards can be picked by number.
pub(crate) struct Ranked {
    diagram: Diagram,
    counts: Vec<Vec<BigUint>>,
}

impl Ranked {
    pub(crate) fn count(&self) -> &BigUint {
        &self.counts[0][0]
    }

    /// The board with this number, if it is below [`Ranked::count`].
    pub(crate) fn board(&self, mut rank: BigUint) -> Option<Board> {
        let board = self.diagram.descend(|depth, level, node| {
            level.branches(node).find(|&(_, child)| {
                let boards = &self.counts[depth + 1][child];
                let is_within = rank < *boards;
                if !is_within {
                    rank -= boards;
                }
                is_within
            })
        });
        board.filter(|_| rank.is_zero())
    }
}

fn with_stack_for<T: Send>(
    levels: usize,
    limits: &Limits,
    work: impl FnOnce(&Limits) -> Result<T> + Send,
) -> Result<T> {
    if levels <= LEVELS_ON_ANY_STACK {
        return work(limits);
    }
    let bytes = (1 << 20) + levels * STACK_BYTES_PER_LEVEL;
    let no_room = || format!("no room for the stack of a diagram of {levels} levels");
    limits.check(bytes, no_room)?;
    std::thread::scope(|scope| {
        let worker =
            std::thread::Builder::new().stack_size(bytes).spawn_scoped(scope, || work(&limits.less(bytes)));
        let worker = worker.map_err(|_| Error::limit(Limit::Memory, no_room()))?;
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

//! The whole game graph in little memory: packed boards, and compressed rows of edges.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, OnceLock};

use hashbrown::HashMap;
use num_bigint::BigUint;
use num_traits::Zero;
use petgraph::graph::NodeIndex;

use super::boards::BoardList;
use super::layer::Layer;
use super::layers::Layers;
use super::packing::Packing;
use crate::error::{Error, Result};
use crate::game::{Board, Scope, Walk};
use crate::limits::{Limits, progress};
use crate::shape::Shape;

/// A play's pit, its steps, and the stones that it drops in each pit. Two boards tell all of these.
type Effect = (usize, BigUint, BTreeMap<usize, BigUint>);

/// The winning boards and the plays between them, packed. See [`compact_graph`].
///
/// Boards are numbered as [`stream`](super::stream()) numbers them, and edges point as plays do, always to a
/// lower number. A reference to it implements petgraph's [visit traits](petgraph::visit), with `()` as weights.
#[derive(Clone)]
pub struct CompactGraph {
    shape: Shape,
    boards: BoardList,
    /// Each total, and the number of boards with at most that many stones.
    totals: Vec<(BigUint, usize)>,
    /// Empty if a board's fewest moves are always its total.
    moves: Vec<u32>,
    pub(super) plays: Rows,
    unplays: OnceLock<Rows>,
    walks: HashMap<Effect, Walk>,
    is_complete: bool,
}

/// Compressed sparse rows.
#[derive(Clone)]
pub(super) struct Rows {
    pub(super) starts: Vec<u32>,
    pub(super) targets: Vec<u32>,
}

impl Rows {
    pub(super) fn of(&self, node: NodeIndex) -> &[u32] {
        match self.starts.get(node.index()..) {
            Some(&[start, end, ..]) => &self.targets[start as usize..end as usize],
            _ => &[],
        }
    }

    fn transposed(&self) -> Self {
        let mut starts = vec![0u32; self.starts.len()];
        self.targets.iter().for_each(|&to| starts[to as usize] += 1);
        (1..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
        let mut targets = vec![0; self.targets.len()];
        for from in (0..self.starts.len() - 1).rev() {
            for &to in self.of(NodeIndex::new(from)) {
                starts[to as usize] -= 1;
                targets[starts[to as usize] as usize] = from as u32;
            }
        }
        Self { starts, targets }
    }
}

/// The whole game graph in memory, at about 12 bytes for each board and 4 for each edge.
///
/// The first algorithm that follows edges backwards adds 4 bytes for each of both, which the limits allow for.
///
/// ```
/// use sowing::petgraph::algo::toposort;
/// use sowing::{Limits, Scope, Shape, explore};
///
/// let game = explore::compact_graph(&Shape::family("grid:3x3")?, &Scope::all(), &Limits::default())?;
/// assert_eq!((game.node_count(), game.edge_count()), (336, 940));
/// assert_eq!(toposort(&game, None).unwrap().last(), game.id(&[0; 8].into()).as_ref());
/// # Ok::<(), sowing::Error>(())
/// ```
pub fn compact_graph(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<CompactGraph> {
    let mut layers = Layers::new(shape, scope, limits)?;
    let outgrows_words = shape.is_infinite() && shape.as_chain().is_some() && scope.word_bound() == u64::MAX;
    let mut graph = CompactGraph {
        shape: shape.clone(),
        boards: match outgrows_words {
            true => BoardList::Plain(Vec::new()),
            false => BoardList::Packed {
                packing: Arc::new(Packing::new(shape, scope.word_bound())),
                words: Vec::new(),
            },
        },
        totals: Vec::new(),
        moves: Vec::new(),
        plays: Rows { starts: vec![0], targets: Vec::new() },
        unplays: OnceLock::new(),
        walks: HashMap::new(),
        is_complete: false,
    };
    let (mut walk_bytes, mut meter) = (0, limits.meter());
    while let Some(layer) = layers.next(graph.footprint() + walk_bytes)? {
        if layers.summary.boards.max(layers.summary.edges) >= u64::from(u32::MAX) {
            return Err(Error::too_large(
                "a game graph in memory may have up to 2^32 - 2 boards and as many edges",
            ));
        }
        let kept = graph.node_count();
        let mut spend = |work: usize, bytes| {
            meter.spend(work as u64, bytes, progress!(kept; "kept {kept} boards of the game graph"))
        };
        for walk in &layer.walks {
            spend(walk.footprint() * 8, 0)?;
            graph.walks.entry(effect(walk, shape)).or_insert_with(|| {
                walk_bytes += 256 + 20 * walk.footprint();
                walk.clone()
            });
        }
        graph.add(layer, |graph, work| spend(work, graph.footprint() + walk_bytes))?;
    }
    graph.plays.targets.shrink_to_fit();
    Ok(CompactGraph { is_complete: layers.summary.is_complete, ..graph })
}

fn effect(walk: &Walk, shape: &Shape) -> Effect {
    let mut drops = BTreeMap::<usize, BigUint>::new();
    walk.drops(shape.pit_count()).for_each(|(pit, stones)| *drops.entry(pit).or_default() += stones);
    (walk.pit(), walk.steps(), drops)
}

impl CompactGraph {
    fn add(&mut self, layer: Layer, mut spend: impl FnMut(&Self, usize) -> Result<()>) -> Result<()> {
        for page in layer.pages {
            spend(self, 8 * page.play_count() + page.boards.footprint())?;
            let before = self.edge_count();
            self.plays.starts.extend(page.starts[1..].iter().map(|end| (before + end) as u32));
            self.plays.targets.extend(page.plays.iter().map(|play| play.to() as u32));
            if !self.shape.playable().rumas_are_sinks() {
                self.moves.extend(page.moves.iter().map(|&moves| moves as u32));
            }
            self.boards
                .append(page.boards)
                .ok_or_else(|| Error::too_large("a board is too large to pack"))?;
        }
        self.totals.push((layer.stones, self.node_count()));
        Ok(())
    }

    fn footprint(&self) -> usize {
        let rows = 4 * (self.plays.starts.len() + self.plays.targets.len());
        self.boards.footprint() + 2 * rows + 4 * self.moves.len() + size_of_val(self.totals.as_slice())
    }

    /// The shape that the game is played on.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The number of boards.
    pub fn node_count(&self) -> usize {
        self.plays.starts.len() - 1
    }

    /// The number of pairs of boards that a play joins.
    pub fn edge_count(&self) -> usize {
        self.plays.targets.len()
    }

    /// False if the bound on stones left out a winning board, whether or not it has the known pits.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The board with this id, if there is one.
    pub fn board(&self, id: NodeIndex) -> Option<Board> {
        (id.index() < self.node_count()).then(|| self.boards.board(id.index()))
    }

    /// The stones in one pit of a board, without unpacking the rest. `None` also for 2^64 - 1 stones or more.
    #[inline]
    pub fn stones(&self, id: NodeIndex, pit: usize) -> Option<u64> {
        let exists = id.index() < self.node_count() && pit < self.shape.pit_count();
        exists.then(|| self.boards.stones(id.index(), pit)).filter(|&stones| stones < u64::MAX)
    }

    /// The id of a board, by binary search, if it is in the graph.
    pub fn id(&self, board: &Board) -> Option<NodeIndex> {
        board.check_fits(&self.shape).ok()?;
        let total = board.total();
        let layer = self.totals.binary_search_by(|(stones, _)| stones.cmp(&total)).ok()?;
        let start = layer.checked_sub(1).map_or(0, |before| self.totals[before].1);
        self.boards.find(start..self.totals[layer].1, board).map(NodeIndex::new)
    }

    /// The fewest moves that win the board with this id.
    pub fn moves(&self, id: NodeIndex) -> Option<u64> {
        if self.shape.playable().rumas_are_sinks() {
            let (stones, _) = self.totals.get(self.totals.partition_point(|&(_, end)| end <= id.index()))?;
            return stones.try_into().ok();
        }
        self.moves.get(id.index()).map(|&moves| moves.into())
    }

    /// A walk that plays from one board to another, if an edge joins them.
    pub fn walk(&self, from: NodeIndex, to: NodeIndex) -> Option<&Walk> {
        self.plays.of(from).binary_search(&(to.index() as u32)).ok()?;
        let (mut before, after) = (self.board(from)?.0, self.board(to)?.0);
        let pit = before.iter().zip(&after).position(|(before, after)| before > after)?;
        let steps = std::mem::take(&mut before[pit]);
        let drops = after.iter().zip(&before).map(|(after, before)| after - before).enumerate();
        self.walks.get(&(
            pit,
            steps,
            drops.filter(|(_, stones)| !stones.is_zero()).collect::<BTreeMap<_, _>>(),
        ))
    }

    /// The edges as compressed sparse rows: board `i` plays to `targets[starts[i]..starts[i + 1]]`, in increasing order.
    pub fn rows(&self) -> (&[u32], &[u32]) {
        (&self.plays.starts, &self.plays.targets)
    }

    pub(super) fn unplays(&self) -> &Rows {
        self.unplays.get_or_init(|| self.plays.transposed())
    }
}

impl fmt::Debug for CompactGraph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CompactGraph")
            .field("boards", &self.node_count())
            .field("edges", &self.edge_count())
            .finish_non_exhaustive()
    }
}

//! The whole game graph in little memory: packed boards, and edges as compressed sparse rows.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, OnceLock};

use hashbrown::hash_map::{Entry, HashMap};
use num_bigint::BigUint;
use num_traits::Zero;
use petgraph::graph::NodeIndex;

use super::sparse_rows::{SparseRows, check_size};
use crate::error::{Error, Result};
use crate::explore::packed::{BoardList, Packing};
use crate::explore::{Layer, Listing, Segment};
use crate::game::{Board, Scope, Walk};
use crate::limits::{Charge, HeapSize, Limits, Meter, Metered, progress};
use crate::shape::Shape;

/// What a play does: the pit that it empties, its number of steps, and the stones that it drops in each pit. The boards
/// before and after the play determine all three, so an edge need not store its walk.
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
    pub(super) plays: SparseRows,
    unplays: OnceLock<SparseRows>,
    walks: HashMap<Effect, Walk>,
    is_complete: bool,
}

/// The whole game graph in memory, at about 12 bytes for each board and 4 for each edge.
///
/// The first algorithm that follows edges backwards adds 4 more bytes for each board and each edge. The memory limit
/// allows for those from the start.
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
///
/// # Errors
///
/// Fails as [`summary`](crate::explore::summary()) does, and with [`Error::Limit`] if there are more than 2^32 - 2
/// boards or edges.
pub fn compact_graph(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<CompactGraph> {
    let limits = &limits.for_call();
    let mut listing = Listing::new(shape, scope, limits)?;
    let graph = CompactGraph::without_boards(shape, scope);
    let mut growing = GrowingGraph { graph, charge: limits.charge(0), meter: limits.meter() };
    while let Some(layer) = listing.next_layer()? {
        check_size(listing.summary.boards, listing.summary.edges)?;
        growing.add_layer(layer)?;
    }
    let mut graph = growing.graph;
    graph.plays.targets.shrink_to_fit();
    graph.is_complete = listing.summary.is_complete;
    Ok(graph)
}

struct GrowingGraph {
    graph: CompactGraph,
    charge: Charge,
    meter: Meter,
}

impl GrowingGraph {
    fn add_layer(&mut self, layer: Metered<Layer>) -> Result<()> {
        let Layer { stones, walks, segments } = layer.into_inner();
        for walk in walks {
            self.add_walk(walk)?;
        }
        for segment in segments {
            self.add_segment(segment)?;
        }
        let total = (stones, self.graph.node_count());
        self.charge.add(total.bytes());
        self.graph.totals.push(total);
        Ok(())
    }

    fn add_walk(&mut self, walk: Walk) -> Result<()> {
        let bytes = walk.bytes();
        if let Entry::Vacant(entry) = self.graph.walks.entry(effect(&walk, &self.graph.shape)) {
            // An effect holds a map of big integers, so it takes far more memory than its walk.
            self.charge.add(256 + 20 * bytes);
            entry.insert(walk);
        }
        self.tick(8 * bytes)
    }

    fn add_segment(&mut self, segment: Segment) -> Result<()> {
        // The rows are charged twice, for the reversed ones that may follow.
        let words = segment.len() * (segment.boards.words_per_board() + 1) + segment.play_count();
        self.charge.add(8 * words);
        let graph = &mut self.graph;
        let edges_before = graph.edge_count();
        graph.plays.starts.extend(segment.starts[1..].iter().map(|end| (edges_before + end) as u32));
        graph.plays.targets.extend(segment.plays.iter().map(|play| play.to() as u32));
        if !graph.shape.playable().rumas_are_sinks() {
            self.charge.add(4 * segment.len());
            graph.moves.extend(segment.moves.iter().map(|&moves| moves as u32));
        }
        graph
            .boards
            .append(segment.boards)
            .ok_or_else(|| Error::too_large("a board is too large to pack"))?;
        self.tick(8 * words)
    }

    fn tick(&mut self, work: usize) -> Result<()> {
        let kept = self.graph.node_count();
        self.meter.tick(work as u64, progress!(kept; "kept {kept} boards of the game graph"))
    }
}

fn effect(walk: &Walk, shape: &Shape) -> Effect {
    let mut drops = BTreeMap::<usize, BigUint>::new();
    for (pit, stones) in walk.drops(shape.pit_count()) {
        *drops.entry(pit).or_default() += stones;
    }
    (walk.pit(), walk.steps(), drops)
}

impl CompactGraph {
    fn without_boards(shape: &Shape, scope: &Scope) -> Self {
        let is_cycle = shape.is_infinite() && shape.as_chain().is_some();
        let boards = if is_cycle && scope.word_bound() == u64::MAX {
            BoardList::Unpacked(Vec::new())
        } else {
            BoardList::Packed {
                packing: Arc::new(Packing::new(shape, scope.word_bound())),
                words: Vec::new(),
            }
        };
        Self {
            shape: shape.clone(),
            boards,
            totals: Vec::new(),
            moves: Vec::new(),
            plays: SparseRows { starts: vec![0], targets: Vec::new() },
            unplays: OnceLock::new(),
            walks: HashMap::new(),
            is_complete: false,
        }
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

    /// False if the bound on stones left out a winning board, even one that fails the scope's conditions on pits.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The board with this id, if there is one.
    pub fn board(&self, id: NodeIndex) -> Option<Board> {
        (id.index() < self.node_count()).then(|| self.boards.board(id.index()))
    }

    /// The stones in one pit of a board, without unpacking the rest. Returns `None` if there is no such board or pit,
    /// or if the pit has 2^64 - 1 stones or more.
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
        let mut before = self.board(from)?.0;
        let after = self.board(to)?.0;
        let pit = before.iter().zip(&after).position(|(before, after)| before > after)?;
        let steps = std::mem::take(&mut before[pit]);
        let drops = after.iter().zip(&before).map(|(after, before)| after - before).enumerate();
        let drops: BTreeMap<_, _> = drops.filter(|(_, stones)| !stones.is_zero()).collect();
        self.walks.get(&(pit, steps, drops))
    }

    /// The edges as compressed sparse rows: board `i` plays to `targets[starts[i]..starts[i + 1]]`, in increasing order.
    pub fn rows(&self) -> (&[u32], &[u32]) {
        (&self.plays.starts, &self.plays.targets)
    }

    pub(super) fn unplays(&self) -> &SparseRows {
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

//! Lays out a graph whose nodes are already assigned to parallel lines, called *ranks* as in Graphviz. It orders and
//! spaces the nodes of each rank so that few edges cross. An edge that spans several ranks gets a dummy node, or
//! *bend*, in each rank that it crosses.
//!
//! The method is that of Sugiyama, Tagawa and Toda, "Methods for visual understanding of hierarchical system
//! structures" (IEEE Trans. Systems, Man, and Cybernetics 11, 1981), with the barycentre heuristic. Existing layout
//! crates choose the ranks themselves, but in a game graph a board's total must decide its rank.

const ORDERING_SWEEPS: usize = 24;
const SPACING_SWEEPS: usize = 40;
/// Past this many bends in all, long edges are left straight.
const MOST_BENDS: usize = 200_000;

/// The coordinate of each node and each bend along its rank.
pub(crate) struct Placement {
    pub(crate) nodes: Vec<f64>,
    /// For each edge, the ranks that it crosses and its coordinate in each, in order from its start.
    pub(crate) bends: Vec<Vec<(usize, f64)>>,
}

/// The graph with its bends added as nodes, so that every edge joins neighbouring ranks.
struct RankedGraph {
    ranks: Vec<Vec<usize>>,
    breadths: Vec<f64>,
    /// Each node's neighbours in the rank before, and its neighbours in the rank after.
    neighbours: [Vec<Vec<usize>>; 2],
    index_in_rank: Vec<usize>,
}

/// Each node is given as its rank and the breadth that it needs along that rank. A bend needs `bend_breadth`.
pub(crate) fn arrange(nodes: &[(usize, f64)], edges: &[(usize, usize)], bend_breadth: f64) -> Placement {
    let rank_count = nodes.iter().map(|&(rank, _)| rank + 1).max().unwrap_or(0);
    let mut graph = RankedGraph {
        ranks: vec![Vec::new(); rank_count],
        breadths: Vec::new(),
        neighbours: Default::default(),
        index_in_rank: Vec::new(),
    };
    for &(rank, breadth) in nodes {
        graph.add(rank, breadth);
    }
    let span = |&(from, to): &(usize, usize)| nodes[from].0.abs_diff(nodes[to].0);
    let can_bend = edges.iter().map(|edge| span(edge).saturating_sub(1)).sum::<usize>() <= MOST_BENDS;
    let mut route = |edge: &(usize, usize)| {
        if span(edge) == 0 || (span(edge) > 1 && !can_bend) {
            return Vec::new();
        }
        let (low, high) = if nodes[edge.0].0 < nodes[edge.1].0 { *edge } else { (edge.1, edge.0) };
        let mut bends: Vec<_> =
            (nodes[low].0 + 1..nodes[high].0).map(|rank| (rank, graph.add(rank, bend_breadth))).collect();
        bends.iter().map(|&(_, bend)| bend).chain([high]).fold(low, |before, next| graph.join(before, next));
        if low != edge.0 {
            bends.reverse();
        }
        bends
    };
    let routes: Vec<Vec<(usize, usize)>> = edges.iter().map(&mut route).collect();
    graph.untangle();
    let mut coordinates = graph.space_out();
    let bends = routes
        .iter()
        .map(|route| route.iter().map(|&(rank, bend)| (rank, coordinates[bend])).collect())
        .collect();
    coordinates.truncate(nodes.len());
    Placement { nodes: coordinates, bends }
}

impl RankedGraph {
    fn add(&mut self, rank: usize, breadth: f64) -> usize {
        let node = self.breadths.len();
        self.breadths.push(breadth);
        self.index_in_rank.push(self.ranks[rank].len());
        self.ranks[rank].push(node);
        self.neighbours.iter_mut().for_each(|side| side.push(Vec::new()));
        node
    }

    fn join(&mut self, before: usize, after: usize) -> usize {
        self.neighbours[0][after].push(before);
        self.neighbours[1][before].push(after);
        after
    }

    /// Sorts each rank by the mean index of each node's neighbours, sweeping up and down, and keeps the order with the
    /// fewest crossings.
    fn untangle(&mut self) {
        let mut best = (self.crossings(), self.ranks.clone());
        for sweep in 0..ORDERING_SWEEPS {
            let side = sweep % 2;
            let count = self.ranks.len();
            for rank in (0..count).map(|rank| if side == 0 { rank } else { count - 1 - rank }) {
                let key = |node: usize| {
                    mean(self.neighbours[side][node].iter().map(|&other| self.index_in_rank[other] as f64))
                };
                // A node with no neighbour on this side stays where it is.
                let mut movable: Vec<(f64, usize)> =
                    self.ranks[rank].iter().filter_map(|&node| Some((key(node)?, node))).collect();
                let slots: Vec<usize> = movable.iter().map(|&(_, node)| self.index_in_rank[node]).collect();
                movable.sort_by(|a, b| a.0.total_cmp(&b.0));
                for (slot, (_, node)) in slots.into_iter().zip(movable) {
                    (self.ranks[rank][slot], self.index_in_rank[node]) = (node, slot);
                }
            }
            let crossings = self.crossings();
            if crossings < best.0 {
                best = (crossings, self.ranks.clone());
            }
        }
        self.ranks = best.1;
    }

    /// Counts the crossings. Between two ranks they are the inversions in the order of the edges' ends, which a Fenwick
    /// tree counts.
    fn crossings(&self) -> usize {
        let mut crossings = 0;
        for (rank, next) in self.ranks.iter().zip(self.ranks.iter().skip(1)) {
            let mut tree = vec![0; next.len() + 1];
            for &node in rank {
                // Indices are counted from the far end of the rank, so a prefix sum counts the earlier edges that end
                // beyond this one.
                let ends =
                    || self.neighbours[1][node].iter().map(|&other| next.len() - self.index_in_rank[other]);
                for end in ends() {
                    let prefix = std::iter::successors(Some(end - 1), |&at| Some(at & at.wrapping_sub(1)));
                    crossings += prefix.take_while(|&at| at > 0).map(|at| tree[at]).sum::<usize>();
                }
                for end in ends() {
                    let covering =
                        std::iter::successors(Some(end), |&at| Some(at + (1 << at.trailing_zeros())));
                    covering.take_while(|&at| at <= next.len()).for_each(|at| tree[at] += 1);
                }
            }
        }
        crossings
    }

    /// Moves each node towards its neighbours, as far as the order and the breadths allow.
    fn space_out(&self) -> Vec<f64> {
        let mut coordinates = vec![0.0; self.breadths.len()];
        for rank in &self.ranks {
            self.settle(rank, &vec![0.0; rank.len()], &mut coordinates);
        }
        for _ in 0..SPACING_SWEEPS {
            for rank in self.ranks.iter().chain(self.ranks.iter().rev()) {
                let wish = |&node: &usize| {
                    let neighbours = self.neighbours.iter().flat_map(|side| &side[node]);
                    mean(neighbours.map(|&other| coordinates[other])).unwrap_or(coordinates[node])
                };
                self.settle(rank, &rank.iter().map(wish).collect::<Vec<_>>(), &mut coordinates);
            }
        }
        coordinates
    }

    /// Gives the nodes of one rank the coordinates nearest to `wishes` at which they keep their order and do not
    /// overlap. This is isotonic regression, by pooling adjacent violators.
    fn settle(&self, rank: &[usize], wishes: &[f64], coordinates: &mut [f64]) {
        let mut edge = 0.0;
        let pack = |&node: &usize| {
            edge += self.breadths[node];
            edge - self.breadths[node] / 2.0
        };
        let packed: Vec<f64> = rank.iter().map(pack).collect();
        // Each block of touching nodes has a sum of wanted shifts and a size.
        let mut blocks: Vec<(f64, usize)> = Vec::new();
        for (wish, packed) in wishes.iter().zip(&packed) {
            let mut sum = wish - packed;
            let mut size = 1;
            while let Some((earlier, count)) =
                blocks.pop_if(|(earlier, count)| *earlier / *count as f64 > sum / size as f64)
            {
                (sum, size) = (sum + earlier, size + count);
            }
            blocks.push((sum, size));
        }
        let shifts = blocks.into_iter().flat_map(|(sum, size)| std::iter::repeat_n(sum / size as f64, size));
        for ((&node, packed), shift) in rank.iter().zip(packed).zip(shifts) {
            coordinates[node] = packed + shift;
        }
    }
}

fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    (count > 0.0).then(|| sum / count)
}

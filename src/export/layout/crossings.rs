//! Places the nodes of given layers side by side with few crossings.
//!
//! The method is that of Sugiyama, Tagawa and Toda, "Methods for visual understanding of hierarchical system
//! structures" (IEEE Trans. Systems, Man, and Cybernetics 11, 1981), with the barycentre heuristic.
//! The layout crates choose the layers themselves, and here the stones must.

const ORDERING_SWEEPS: usize = 24;
const SPACING_SWEEPS: usize = 40;
/// Past this many bends in all, long edges are left straight.
const MOST_BENDS: usize = 200_000;

/// Positions along the layers.
pub(crate) struct Placement {
    pub(crate) nodes: Vec<f64>,
    /// For each edge from its start, the layers that it crosses and where.
    pub(crate) bends: Vec<Vec<(usize, f64)>>,
}

/// Nodes and bends alike, joined only between neighbouring layers.
struct Layered {
    layers: Vec<Vec<usize>>,
    breadths: Vec<f64>,
    /// Neighbours in the layer before, and in the layer after.
    neighbours: [Vec<Vec<usize>>; 2],
    rank: Vec<usize>,
}

/// Each node has a layer and the breadth that it needs, and a bend needs `bend_breadth`.
pub(crate) fn place(nodes: &[(usize, f64)], edges: &[(usize, usize)], bend_breadth: f64) -> Placement {
    let layer_count = nodes.iter().map(|&(layer, _)| layer + 1).max().unwrap_or(0);
    let mut graph = Layered {
        layers: vec![Vec::new(); layer_count],
        breadths: Vec::new(),
        neighbours: Default::default(),
        rank: Vec::new(),
    };
    for &(layer, breadth) in nodes {
        graph.add(layer, breadth);
    }
    let span = |&(from, to): &(usize, usize)| nodes[from].0.abs_diff(nodes[to].0);
    let can_bend = edges.iter().map(|edge| span(edge).saturating_sub(1)).sum::<usize>() <= MOST_BENDS;
    let mut route = |edge: &(usize, usize)| {
        if span(edge) == 0 || (span(edge) > 1 && !can_bend) {
            return Vec::new();
        }
        let (low, high) = if nodes[edge.0].0 < nodes[edge.1].0 { *edge } else { (edge.1, edge.0) };
        let mut bends: Vec<_> =
            (nodes[low].0 + 1..nodes[high].0).map(|layer| (layer, graph.add(layer, bend_breadth))).collect();
        bends.iter().map(|&(_, bend)| bend).chain([high]).fold(low, |before, next| graph.join(before, next));
        if low != edge.0 {
            bends.reverse();
        }
        bends
    };
    let routes: Vec<Vec<(usize, usize)>> = edges.iter().map(&mut route).collect();
    graph.untangle();
    let mut positions = graph.space_out();
    let bends = routes
        .iter()
        .map(|route| route.iter().map(|&(layer, bend)| (layer, positions[bend])).collect())
        .collect();
    positions.truncate(nodes.len());
    Placement { nodes: positions, bends }
}

impl Layered {
    fn add(&mut self, layer: usize, breadth: f64) -> usize {
        let node = self.breadths.len();
        self.breadths.push(breadth);
        self.rank.push(self.layers[layer].len());
        self.layers[layer].push(node);
        self.neighbours.iter_mut().for_each(|side| side.push(Vec::new()));
        node
    }

    fn join(&mut self, before: usize, after: usize) -> usize {
        self.neighbours[0][after].push(before);
        self.neighbours[1][before].push(after);
        after
    }

    /// Sorts each layer by its neighbours' mean rank, sweeping up and down, and keeps the best seen.
    fn untangle(&mut self) {
        let mut best = (self.crossings(), self.layers.clone());
        for sweep in 0..ORDERING_SWEEPS {
            let side = sweep % 2;
            let count = self.layers.len();
            for layer in (0..count).map(|layer| if side == 0 { layer } else { count - 1 - layer }) {
                let key = |node: usize| {
                    mean(self.neighbours[side][node].iter().map(|&other| self.rank[other] as f64))
                };
                // A node with no neighbour on this side keeps its place.
                let mut movable: Vec<(f64, usize)> =
                    self.layers[layer].iter().filter_map(|&node| Some((key(node)?, node))).collect();
                let slots: Vec<usize> = movable.iter().map(|&(_, node)| self.rank[node]).collect();
                movable.sort_by(|a, b| a.0.total_cmp(&b.0));
                for (slot, (_, node)) in slots.into_iter().zip(movable) {
                    (self.layers[layer][slot], self.rank[node]) = (node, slot);
                }
            }
            let crossings = self.crossings();
            if crossings < best.0 {
                best = (crossings, self.layers.clone());
            }
        }
        self.layers = best.1;
    }

    /// Counts inversions with a Fenwick tree.
    fn crossings(&self) -> usize {
        let mut crossings = 0;
        for (layer, next) in self.layers.iter().zip(self.layers.iter().skip(1)) {
            let mut tree = vec![0; next.len() + 1];
            for &node in layer {
                // Ranks count from the far side, so a prefix holds the ends that lie beyond.
                let ends = || self.neighbours[1][node].iter().map(|&other| next.len() - self.rank[other]);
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

    /// Draws each node towards its neighbours, as far as the order and the breadths allow.
    fn space_out(&self) -> Vec<f64> {
        let mut positions = vec![0.0; self.breadths.len()];
        for layer in &self.layers {
            self.settle(layer, &vec![0.0; layer.len()], &mut positions);
        }
        for _ in 0..SPACING_SWEEPS {
            for layer in self.layers.iter().chain(self.layers.iter().rev()) {
                let wish = |&node: &usize| {
                    let neighbours = self.neighbours.iter().flat_map(|side| &side[node]);
                    mean(neighbours.map(|&other| positions[other])).unwrap_or(positions[node])
                };
                self.settle(layer, &layer.iter().map(wish).collect::<Vec<_>>(), &mut positions);
            }
        }
        positions
    }

    /// The positions nearest to `wishes` at which no two nodes overlap, by pooling adjacent violators.
    fn settle(&self, layer: &[usize], wishes: &[f64], positions: &mut [f64]) {
        let mut edge = 0.0;
        let pack = |&node: &usize| {
            edge += self.breadths[node];
            edge - self.breadths[node] / 2.0
        };
        let packed: Vec<f64> = layer.iter().map(pack).collect();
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
        for ((&node, packed), shift) in layer.iter().zip(packed).zip(shifts) {
            positions[node] = packed + shift;
        }
    }
}

fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    (count > 0.0).then(|| sum / count)
}

//! Ordered partitions of the vertices, and colour refinement.
//!
//! A partition divides the vertices into *cells*. Here it is always *equitable*: for any two cells, all the vertices
//! of the first have the same number of edges to the second, and the same number from it. The order of the cells does
//! not depend on how the vertices are numbered. So a symmetry that takes one partition to another still does so after
//! both are refined.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::error::Result;
use crate::limits::{HeapSize, Meter};
use crate::shape::Shape;

/// For each vertex, the sorted list of its successors and the sorted list of its predecessors.
pub(super) struct Neighbours([Vec<Vec<usize>>; 2]);

impl Neighbours {
    pub(super) fn of(shape: &Shape) -> Self {
        let mut after = vec![Vec::new(); shape.vertex_count()];
        let mut before = after.clone();
        for (from, to) in shape.edges() {
            after[from].push(to);
            before[to].push(from);
        }
        for list in after.iter_mut().chain(&mut before) {
            list.sort_unstable();
        }
        Self([after, before])
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.0[0].len()
    }

    /// Whether a permutation takes every edge to an edge.
    pub(super) fn are_kept_by(&self, images: &[usize]) -> bool {
        let mut moved = (0..images.len()).filter(|&vertex| images[vertex] != vertex);
        moved.all(|vertex| {
            self.0.iter().all(|lists| {
                lists[vertex].iter().all(|&end| lists[images[vertex]].binary_search(&images[end]).is_ok())
            })
        })
    }
}

/// The cells whose edges may still split others.
type Splitters = BTreeSet<usize>;

/// An ordered partition. A cell is identified by the index in `order` at which it starts.
#[derive(Clone)]
pub(super) struct Partition {
    /// The vertices, cell by cell.
    order: Vec<u32>,
    /// For each vertex, its index in `order`.
    indices: Vec<u32>,
    /// For each vertex, its cell.
    cells: Vec<u32>,
    /// For each cell, the index at which it ends. The entry is 0 at an index where no cell starts.
    ends: Vec<u32>,
}

impl HeapSize for Partition {
    fn heap_bytes(&self) -> usize {
        4 * self.order.heap_bytes()
    }
}

impl Partition {
    /// The coarsest equitable partition in which each cell has one colour. The cells are in order of colour.
    pub(super) fn by_colour<Colour: Ord>(
        neighbours: &Neighbours,
        colour: impl Fn(usize) -> Colour,
        meter: &mut Meter,
    ) -> Result<Self> {
        let count = neighbours.vertex_count();
        let in_order = Vec::from_iter(0..count as u32);
        let mut partition =
            Self { order: in_order.clone(), indices: in_order, cells: vec![0; count], ends: vec![0; count] };
        let mut coloured = Vec::from_iter((0..count).map(|vertex| (colour(vertex), vertex)));
        coloured.sort_unstable();
        let mut splitters = Splitters::new();
        if count > 0 {
            partition.ends[0] = count as u32;
            splitters.insert(0);
            partition.split(&coloured, &mut splitters);
        }
        partition.refine(splitters, neighbours, meter)?;
        Ok(partition)
    }

    /// The coarsest equitable refinement in which this vertex has a cell to itself.
    pub(super) fn individualise(
        &self,
        vertex: usize,
        neighbours: &Neighbours,
        meter: &mut Meter,
    ) -> Result<Self> {
        meter.tick(4 * self.order.len() as u64, progress_message)?;
        let mut finer = self.clone();
        let mut splitters = Splitters::new();
        finer.split(&[((), vertex)], &mut splitters);
        finer.refine(splitters, neighbours, meter)?;
        Ok(finer)
    }

    /// Splits cells by their edges to and from each splitter.
    fn refine(&mut self, mut splitters: Splitters, neighbours: &Neighbours, meter: &mut Meter) -> Result<()> {
        while let Some(splitter) = splitters.pop_first() {
            let members = Vec::from_iter(self.members(splitter));
            for lists in &neighbours.0 {
                let mut ends = Vec::from_iter(members.iter().flat_map(|&member| &lists[member]).copied());
                meter.tick(100 + 50 * ends.len() as u64, progress_message)?;
                ends.sort_unstable_by_key(|&end| (self.cells[end], end));
                let by_cell = Vec::from_iter(ends.chunk_by(|&a, &b| self.cells[a] == self.cells[b]));
                for in_cell in by_cell {
                    let runs = in_cell.chunk_by(|a, b| a == b);
                    let mut by_edges = Vec::from_iter(runs.map(|edges| (edges.len(), edges[0])));
                    by_edges.sort_unstable();
                    self.split(&by_edges, &mut splitters);
                }
            }
        }
        Ok(())
    }

    /// Splits some vertices off from their common cell, into one new cell for each key. `keyed` must be sorted by
    /// key.
    ///
    /// If the whole cell has already served as a splitter, one piece need not serve, since its edges are the cell's
    /// less those of the other pieces. Leaving out the largest piece, as Hopcroft does, puts each vertex in a
    /// splitter at most `log n` times.
    fn split<Key: PartialEq>(&mut self, keyed: &[(Key, usize)], splitters: &mut Splitters) {
        let cell = self.cells[keyed[0].1] as usize;
        let mut pieces = vec![cell];
        for alike in keyed.chunk_by(|a, b| a.0 == b.0).rev() {
            let end = self.ends[cell] as usize;
            let start = end - alike.len();
            if start == cell {
                break;
            }
            for (index, &(_, vertex)) in (start..).zip(alike) {
                self.move_to(index, vertex);
                self.cells[vertex] = start as u32;
            }
            self.ends[cell] = start as u32;
            self.ends[start] = end as u32;
            pieces.push(start);
        }
        if !splitters.contains(&cell) {
            pieces.sort_by_key(|&piece| self.range(piece).len());
            pieces.pop();
        }
        splitters.extend(pieces);
    }

    fn move_to(&mut self, index: usize, vertex: usize) {
        let displaced = self.order[index] as usize;
        self.order.swap(index, self.indices[vertex] as usize);
        self.indices.swap(vertex, displaced);
    }

    fn range(&self, cell: usize) -> Range<usize> {
        cell..self.ends[cell] as usize
    }

    pub(super) fn members(&self, cell: usize) -> impl ExactSizeIterator<Item = usize> + use<'_> {
        self.order[self.range(cell)].iter().map(|&vertex| vertex as usize)
    }

    /// The vertices of this vertex's cell, including itself.
    pub(super) fn cell_of(&self, vertex: usize) -> impl Iterator<Item = usize> + use<'_> {
        self.members(self.cells[vertex] as usize)
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = usize> + use<'_> {
        (0..self.ends.len()).filter(|&index| self.ends[index] > 0)
    }

    pub(super) fn is_in(&self, vertex: usize, cell: usize) -> bool {
        self.cells[vertex] as usize == cell
    }

    /// A vertex of the first cell that has more than one vertex.
    pub(super) fn first_in_large_cell(&self) -> Option<usize> {
        self.cells().find(|&cell| self.range(cell).len() > 1).map(|cell| self.order[cell] as usize)
    }

    pub(super) fn has_the_cell_sizes_of(&self, other: &Self) -> bool {
        self.ends == other.ends
    }
}

fn progress_message() -> String {
    "looking for the shape's symmetries".into()
}

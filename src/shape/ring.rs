//! Recognises a *ring*, from its structure alone: one directed cycle of pits and Rumas, in any order, round which walks
//! may go on for ever. The cycle with one Ruma and the mancala board are rings.

use super::Shape;

#[derive(Debug, Clone)]
pub(crate) struct Ring {
    /// The vertices in the order of sowing. A vertex's *position* is its index here.
    vertices: Vec<usize>,
    /// For each vertex of the shape, its position. A vertex that no walk can use has none.
    positions: Vec<Option<usize>>,
    pit_count: usize,
}

impl Ring {
    /// The number of vertices, which is the number of steps in a lap.
    pub(crate) fn len(&self) -> usize {
        self.vertices.len()
    }

    pub(crate) fn position_of(&self, vertex: usize) -> Option<usize> {
        self.positions[vertex]
    }

    /// The vertex at a position, which is taken modulo the length.
    pub(crate) fn at(&self, position: usize) -> usize {
        self.vertices[position % self.len()]
    }

    pub(crate) fn is_ruma(&self, vertex: usize) -> bool {
        vertex >= self.pit_count
    }

    pub(crate) fn pits(&self) -> impl Iterator<Item = usize> {
        self.vertices.iter().copied().filter(|&vertex| !self.is_ruma(vertex))
    }

    pub(crate) fn positions_of_rumas(&self) -> impl Iterator<Item = usize> {
        (0..self.len()).filter(|&position| self.is_ruma(self.vertices[position]))
    }

    /// The other vertices as an unplay from this position meets them, each with its number of steps to the position.
    pub(crate) fn back_from(&self, position: usize) -> impl Iterator<Item = (usize, usize)> {
        let (before, from_here) = self.vertices.split_at(position);
        before.iter().rev().chain(from_here[1..].iter().rev()).copied().zip(1..)
    }
}

impl Shape {
    /// The shape as a ring, if the vertices that walks can use form one. Under [`Rule::Paths`](super::Rule::Paths) no
    /// shape is a ring.
    pub(crate) fn as_ring(&self) -> Option<&Ring> {
        self.playable().ring.get_or_init(|| self.find_ring()).as_ref()
    }

    fn find_ring(&self) -> Option<Ring> {
        let playable = self.playable();
        let is_on_a_line = |vertex| playable.after(vertex).len() == 1 && playable.before(vertex).len() == 1;
        if !self.is_infinite() || !playable.vertices().all(is_on_a_line) {
            return None;
        }
        let mut ring = Ring {
            vertices: Vec::new(),
            positions: vec![None; self.vertex_count()],
            pit_count: self.pit_count,
        };
        let mut vertex = playable.rumas().next()?;
        while ring.positions[vertex].is_none() {
            ring.positions[vertex] = Some(ring.len());
            ring.vertices.push(vertex);
            vertex = playable.after(vertex).next()?;
        }
        (ring.len() == playable.vertices().count()).then_some(ring)
    }
}

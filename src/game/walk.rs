//! The route of one move.

use std::sync::Arc;

use hashbrown::HashSet;
use num_bigint::BigUint;
use num_traits::{One, Zero};
use petgraph::graph::NodeIndex;

use crate::error::{Error, Result};
use crate::limits::HeapSize;
use crate::messages::quoted;
use crate::shape::{Chain, Rule, Shape, Vertex};

/// A walk from a pit to a Ruma. Cloning one is cheap.
///
/// On a ring a walk may be too long to list vertex by vertex. It is then held as a [`head`](Walk::head) that
/// reaches the Ruma where it ends, followed by a number of [`laps`](Walk::laps).
#[derive(Debug, Clone, Eq)]
pub struct Walk {
    head: Arc<[NodeIndex]>,
    laps: Option<Arc<(BigUint, Vec<NodeIndex>)>>,
}

/// Walks are equal if their vertices are, whether or not they are held as laps.
impl PartialEq for Walk {
    fn eq(&self, other: &Self) -> bool {
        match (&self.laps, &other.laps) {
            (Some(laps), Some(others)) => self.head == other.head && laps == others,
            _ => self.vertices().eq(other.vertices()),
        }
    }
}

impl Walk {
    /// A walk round a ring with up to this many steps is held as a list of vertices, and a longer one as laps.
    pub(crate) const LONGEST_SPELLED: u64 = 1000;

    /// A walk through these vertices of `shape`, if it leads from a pit to a Ruma and obeys the rule.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if a vertex or an edge is not in the shape, if the walk does not lead from a pit to a
    /// Ruma, or if it returns to a vertex when the rule forbids that.
    pub fn new(shape: &Shape, vertices: impl IntoIterator<Item = NodeIndex>) -> Result<Self> {
        let walk = Self { head: vertices.into_iter().collect(), laps: None };
        walk.check(shape)?;
        Ok(walk)
    }

    pub(crate) fn through(vertices: impl IntoIterator<Item = usize>) -> Self {
        Self { head: vertices.into_iter().map(NodeIndex::new).collect(), laps: None }
    }

    /// This walk, and then `count` times the vertices of `lap`, which ends where this walk does.
    pub(super) fn then_laps(self, count: BigUint, lap: impl Iterator<Item = usize>) -> Self {
        if count.is_zero() {
            return self;
        }
        let walk = Self { laps: Some(Arc::new((count, lap.map(NodeIndex::new).collect()))), ..self };
        if walk.steps() > Self::LONGEST_SPELLED.into() {
            return walk;
        }
        Self { head: walk.vertices().collect(), laps: None }
    }

    /// The position of the pit where the walk starts.
    pub fn pit(&self) -> usize {
        self.head[0].index()
    }

    /// The number of its edges, which is the number of stones sown.
    pub fn steps(&self) -> BigUint {
        let in_laps = self.laps().map_or(BigUint::ZERO, |(count, lap)| count * lap.len());
        in_laps + (self.head.len() - 1)
    }

    /// The vertices from the pit to a Ruma. They are the whole walk, unless it has [`laps`](Walk::laps).
    pub fn head(&self) -> &[NodeIndex] {
        &self.head
    }

    /// The number of laps after the head, and the vertices that one lap enters. Only a walk of over 1,000 steps
    /// round a ring, which is a single directed cycle, is ever held this way.
    pub fn laps(&self) -> Option<(&BigUint, &[NodeIndex])> {
        self.laps.as_deref().map(|(count, lap)| (count, lap.as_slice()))
    }

    /// Every vertex in order, lazily, including those of each lap.
    pub fn vertices(&self) -> impl Iterator<Item = NodeIndex> {
        let (mut left, lap) =
            self.laps().map_or((BigUint::ZERO, &[][..]), |(count, lap)| (count.clone(), lap));
        let laps = std::iter::from_fn(move || {
            (!left.is_zero()).then(|| {
                left -= 1u32;
                lap
            })
        });
        self.head.iter().chain(laps.flatten()).copied()
    }

    /// For people: `b → a → R`, and then `+ 5 laps` if it has laps. Names are not escaped.
    pub fn describe(&self, shape: &Shape) -> String {
        let name = |vertex: &NodeIndex| shape.graph().node_weight(*vertex).map_or("?", Vertex::name);
        let head = self.head.iter().map(name).collect::<Vec<_>>().join(" → ");
        match self.laps() {
            Some((count, _)) => format!("{head} + {count} {}", if count.is_one() { "lap" } else { "laps" }),
            None => head,
        }
    }

    /// The vertices of the head and of one lap, which between them pass along every edge of the walk.
    pub(crate) fn with_one_lap(&self) -> impl Iterator<Item = usize> {
        let lap = self.laps().map_or(&[][..], |(_, lap)| lap);
        self.head.iter().chain(lap).map(|vertex| vertex.index())
    }

    /// The pits that the walk drops stones in, each with a number of stones. A pit may be listed more than once.
    pub(crate) fn drops(&self, pit_count: usize) -> impl Iterator<Item = (usize, BigUint)> {
        // Adding to a big integer is slow. So a head that is long enough to repeat its pits is tallied in machine words.
        let mut listed = &self.head[1..];
        let mut visits = Vec::new();
        if listed.len() > 2 * pit_count {
            visits = vec![0u64; pit_count];
            for vertex in std::mem::take(&mut listed).iter().filter(|vertex| vertex.index() < pit_count) {
                visits[vertex.index()] += 1;
            }
        }
        let tallied = visits.into_iter().enumerate().filter(|&(_, count)| count > 0);
        let head = listed.iter().map(|vertex| (vertex.index(), 1)).chain(tallied);
        let head = head.map(|(vertex, count)| (vertex, BigUint::from(count)));
        let laps = self
            .laps()
            .into_iter()
            .flat_map(|(count, lap)| lap.iter().map(|vertex| (vertex.index(), count.clone())));
        head.chain(laps).filter(move |&(vertex, _)| vertex < pit_count)
    }

    pub(super) fn check(&self, shape: &Shape) -> Result<()> {
        // Checking two laps is enough, since any later return to a vertex repeats one that they contain.
        let mut vertices = Vec::from_iter(self.head.iter().map(|vertex| vertex.index()));
        if let Some((_, lap)) = self.laps() {
            vertices.extend(self.vertices().skip(self.head.len()).take(2 * lap.len()).map(NodeIndex::index));
        }
        if vertices.iter().any(|&vertex| vertex >= shape.vertex_count()) {
            return Err(Error::invalid("the walk has a vertex that the shape lacks"));
        }
        if !matches!(vertices[..], [first, .., last] if !shape.is_ruma(first) && shape.is_ruma(last)) {
            return Err(Error::invalid("a walk leads from a pit to a Ruma"));
        }
        // The vertices since the last step that let the walk return to any earlier one.
        let mut barred = HashSet::<_>::from([vertices[0]]);
        for (&from, &to) in vertices.iter().zip(&vertices[1..]) {
            let name = |vertex| quoted(shape.name_of(vertex));
            if !shape.has_edge(from, to) {
                return Err(Error::invalid(format!("there is no edge {} → {}", name(from), name(to))));
            }
            if shape.rule() == Rule::Walks {
                continue;
            }
            if shape.rule().forgets(shape.is_ruma(from), shape.is_ruma(to)) {
                barred.clear();
            }
            if !barred.insert(to) {
                return Err(Error::invalid(format!(
                    "the rule {} forbids this return to {}",
                    shape.rule(),
                    name(to)
                )));
            }
        }
        Ok(())
    }

    /// The same walk in a shape where vertex `v` has the number `numbers[v]`.
    pub(crate) fn renumbered(&self, numbers: &[usize]) -> Self {
        let renumber = |vertex: &NodeIndex| NodeIndex::new(numbers[vertex.index()]);
        Self {
            head: self.head.iter().map(renumber).collect(),
            laps: self
                .laps()
                .map(|(count, lap)| Arc::new((count.clone(), lap.iter().map(renumber).collect()))),
        }
    }
}

impl Chain {
    /// The walk from the pit at `position`, counted from 0, to the Ruma and then `laps` times round.
    pub(crate) fn walk(&self, position: usize, laps: BigUint) -> Walk {
        let down_from = |far: usize| self.pits[..=far].iter().rev().copied().chain([self.ruma]);
        Walk::through(down_from(position)).then_laps(laps, down_from(self.pits.len() - 1))
    }
}

impl HeapSize for Walk {
    fn heap_bytes(&self) -> usize {
        let laps = self.laps().map_or(0, |(count, lap)| count.bytes() + size_of_val(lap));
        size_of::<Self>() + size_of_val(self.head()) + laps
    }
}

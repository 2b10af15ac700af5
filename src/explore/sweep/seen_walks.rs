//! Recognises a walk that has the same effect as an earlier one, so that each edge of the game graph is found once.

use crate::explore::packed::Packed;
use crate::limits::{HeapSize, Limits, Metered, Set};

/// The effect of a walk so far: where it is, how long it is, and the stones that it has taken from each pit. The boards
/// that can follow a walk depend only on `taken`, so two walks with equal traces are followed by the same boards of a
/// batch.
#[derive(PartialEq, Eq, Hash)]
struct Trace<P> {
    vertex: usize,
    steps: usize,
    taken: P,
}

impl<P: HeapSize> HeapSize for Trace<P> {
    fn heap_bytes(&self) -> usize {
        self.taken.heap_bytes()
    }
}

pub(super) struct SeenWalks<P> {
    /// The traces of the walks at which an unplay has ended.
    ended: Metered<Set<Trace<P>>>,
    /// The traces from which the search has gone on, each with the vertices that the rule then barred. The rest of a
    /// walk depends on nothing else.
    continued: Metered<Set<(Trace<P>, Vec<usize>)>>,
}

impl<P: Packed> SeenWalks<P> {
    pub(super) fn new(limits: &Limits) -> Self {
        Self { ended: limits.hold(Set::default()), continued: limits.hold(Set::default()) }
    }

    pub(super) fn clear(&mut self) {
        self.ended.change(Set::clear);
        self.continued.change(Set::clear);
    }

    pub(super) fn is_new_end(&mut self, pit: usize, steps: usize, taken: &P) -> bool {
        let (_, is_new) = self.ended.insert(Trace { vertex: pit, steps, taken: taken.clone() });
        is_new
    }

    pub(super) fn is_new_start(
        &mut self,
        vertex: usize,
        steps: usize,
        taken: &P,
        mut barred: Vec<usize>,
    ) -> bool {
        barred.sort_unstable();
        let (_, is_new) = self.continued.insert((Trace { vertex, steps, taken: taken.clone() }, barred));
        is_new
    }
}

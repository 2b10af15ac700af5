//! Recognises walks that do just what an earlier one did, so that an edge of the game graph is found once.

use crate::explore::packed::Packed;
use crate::limits::{HeapSize, Limits, Metered, Set};

/// What a walk has done to the boards. Two walks that agree on this were taken by the same boards of a batch.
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

pub(super) struct Repeats<P> {
    ended: Metered<Set<Trace<P>>>,
    /// With the vertices that are barred, this is all that the rest of a walk depends on.
    continued: Metered<Set<(Trace<P>, Vec<usize>)>>,
}

impl<P: Packed> Repeats<P> {
    pub(super) fn new(limits: &Limits) -> Self {
        Self { ended: limits.hold(Set::default()), continued: limits.hold(Set::default()) }
    }

    pub(super) fn forget(&mut self) {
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

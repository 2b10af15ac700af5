//! A parallel map that streams its results in the order of its input.

use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// How far the workers may run ahead of a slow item.
const BACKLOG: usize = 4096;

pub(super) struct Ordered<T> {
    /// A channel for each item, queued as the item is taken up.
    slots: Receiver<Receiver<T>>,
    next_slot: Option<Receiver<T>>,
    next: Option<T>,
}

impl<T: Send + 'static> Ordered<T> {
    /// The workers are never joined, so that a closed pipe need not wait for a slow item.
    pub(super) fn start<Item>(
        items: impl Iterator<Item = Item> + Send + 'static,
        workers: usize,
        work: impl Fn(Item) -> T + Send + Sync + 'static,
    ) -> std::io::Result<Self> {
        let (queue, slots) = sync_channel(BACKLOG);
        let shared = Arc::new((Mutex::new(items.fuse()), work));
        for _ in 0..workers {
            let queue = queue.clone();
            let shared = Arc::clone(&shared);
            std::thread::Builder::new().spawn(move || {
                let take = || {
                    let mut items = shared.0.lock().ok()?;
                    let (item, (reply, slot)) = (items.next()?, sync_channel(1));
                    queue.send(slot).ok().map(|()| (item, reply))
                };
                while take().is_some_and(|(item, reply)| reply.send(shared.1(item)).is_ok()) {}
            })?;
        }
        Ok(Self { slots, next_slot: None, next: None })
    }

    /// Waits about this long for the next result. True if it is ready, or there are no more.
    pub(super) fn wait(&mut self, patience: Duration) -> bool {
        if self.next.is_some() {
            return true;
        }
        let slot = match self.next_slot.take().map_or_else(|| self.slots.recv_timeout(patience), Ok) {
            Ok(slot) => slot,
            Err(error) => return error == RecvTimeoutError::Disconnected,
        };
        match slot.recv_timeout(patience) {
            Ok(result) => self.next = Some(result),
            Err(RecvTimeoutError::Timeout) => self.next_slot = Some(slot),
            // Ending quietly would pass a part of the results off as the whole.
            Err(RecvTimeoutError::Disconnected) => panic!("a worker thread panicked"),
        }
        self.next.is_some()
    }

    /// The result that [`Ordered::wait`] found ready.
    pub(super) fn take(&mut self) -> Option<T> {
        self.next.take()
    }
}

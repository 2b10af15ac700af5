//! A parallel map that streams its results in the order of its input.

use std::sync::mpsc::{Receiver, sync_channel};
use std::sync::{Arc, Mutex};

/// How far the workers may run ahead of a slow item.
const BACKLOG: usize = 4096;

pub(super) struct Ordered<T> {
    /// A channel for each item, queued as the item is taken up.
    slots: Receiver<Receiver<T>>,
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
            let (queue, shared) = (queue.clone(), Arc::clone(&shared));
            std::thread::Builder::new().spawn(move || {
                let take = || {
                    let mut items = shared.0.lock().ok()?;
                    let (item, (reply, slot)) = (items.next()?, sync_channel(1));
                    queue.send(slot).ok().map(|()| (item, reply))
                };
                while take().is_some_and(|(item, reply)| reply.send(shared.1(item)).is_ok()) {}
            })?;
        }
        Ok(Self { slots })
    }

    /// The next result. Calls `before_waiting` if it is not ready yet.
    pub(super) fn next<E: From<std::io::Error>>(
        &self,
        mut before_waiting: impl FnMut() -> Result<(), E>,
    ) -> Result<Option<T>, E> {
        let Some(slot) = receive(&self.slots, &mut before_waiting)? else { return Ok(None) };
        let result = receive(&slot, &mut before_waiting)?;
        Ok(Some(result.ok_or_else(|| std::io::Error::other("a worker thread failed"))?))
    }
}

fn receive<T, E>(
    channel: &Receiver<T>,
    before_waiting: &mut impl FnMut() -> Result<(), E>,
) -> Result<Option<T>, E> {
    match channel.try_recv() {
        Ok(value) => Ok(Some(value)),
        Err(_) => before_waiting().map(|()| channel.recv().ok()),
    }
}

//! A parallel map that streams its results in the order of its input.
//!
//! A worker takes the next item and, under the same lock, queues a one-shot channel for its result. The consumer
//! reads those channels in the order of the queue, which is therefore the order of the input.
//!
//! The end of the input is sent as an explicit `None`. So if a worker panics, in the work or in reading the input,
//! the consumer sees a closed channel and panics too. It never mistakes some of the results for all of them.

use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// How far the workers may run ahead of a slow item.
const BACKLOG: usize = 4096;

/// A channel for one result, or for `None` at the end of the input.
type Slot<T> = Receiver<Option<T>>;

pub(super) struct Ordered<T> {
    /// A slot is queued just before its item is read.
    slots: Receiver<Slot<T>>,
    next_slot: Option<Slot<T>>,
    /// The message from the latest slot, which is kept here until it is taken.
    arrived: Option<Option<T>>,
}

impl<T: Send + 'static> Ordered<T> {
    /// Starts the workers. They are never joined, so that a program whose output pipe has closed need not wait for a
    /// slow item.
    pub(super) fn start<Item>(
        items: impl Iterator<Item = Item> + Send + 'static,
        workers: usize,
        work: impl Fn(Item) -> T + Send + Sync + 'static,
    ) -> std::io::Result<Self> {
        let (queue, slots) = sync_channel(BACKLOG);
        let items = Arc::new(Mutex::new(items.fuse()));
        let work = Arc::new(work);
        for _ in 0..workers {
            let queue = queue.clone();
            let items = Arc::clone(&items);
            let work = Arc::clone(&work);
            std::thread::Builder::new()
                .spawn(move || while work_on_next(&items, &queue, &*work).is_some() {})?;
        }
        Ok(Self { slots, next_slot: None, arrived: None })
    }

    /// Waits about this long for the next result. True if it is ready, or there are no more.
    pub(super) fn wait(&mut self, patience: Duration) -> bool {
        if self.arrived.is_none() {
            match self.receive(patience) {
                Ok(arrived) => self.arrived = Some(arrived),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => panic!("a worker thread panicked"),
            }
        }
        self.arrived.is_some()
    }

    fn receive(&mut self, patience: Duration) -> Result<Option<T>, RecvTimeoutError> {
        let slot = match self.next_slot.take() {
            Some(slot) => slot,
            None => self.slots.recv_timeout(patience)?,
        };
        slot.recv_timeout(patience).inspect_err(|_| self.next_slot = Some(slot))
    }

    /// The result that [`Ordered::wait`] found ready, or `None` at the end, after which it must not be asked again.
    pub(super) fn take(&mut self) -> Option<T> {
        self.arrived.take().flatten()
    }
}

/// Works on one item. Returns `None` once the input has ended or the consumer has gone.
fn work_on_next<Item, T>(
    items: &Mutex<impl Iterator<Item = Item>>,
    queue: &SyncSender<Slot<T>>,
    work: &impl Fn(Item) -> T,
) -> Option<()> {
    let (reply, slot) = sync_channel(1);
    let mut items = items.lock().ok()?;
    queue.send(slot).ok()?;
    let item = items.next();
    drop(items);

    let is_the_end = item.is_none();
    reply.send(item.map(work)).ok()?;
    (!is_the_end).then_some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn results(items: impl Iterator<Item = u32> + Send + 'static, work: fn(u32) -> u32) -> Vec<u32> {
        let mut ordered = Ordered::start(items, 3, work).unwrap();
        let next = || {
            while !ordered.wait(Duration::from_millis(50)) {}
            ordered.take()
        };
        std::iter::from_fn(next).collect()
    }

    fn fails_at_two(item: u32) -> u32 {
        assert_ne!(item, 2);
        item
    }

    #[test]
    fn results_come_in_order() {
        assert_eq!(results(0..100, |item| 2 * item), Vec::from_iter((0..200).step_by(2)));
    }

    #[test]
    #[should_panic(expected = "a worker thread panicked")]
    fn a_panic_in_the_input_is_not_its_end() {
        results((0..5).map(fails_at_two), |item| item);
    }

    #[test]
    #[should_panic(expected = "a worker thread panicked")]
    fn a_panic_in_the_work_is_not_the_end() {
        results(0..5, fails_at_two);
    }
}

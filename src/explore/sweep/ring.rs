//! The sweep on a ring, where an unplay has no choices and its laps need not be followed.
//!
//! Each lap takes a stone from every pit. So an unplay makes as many laps as the least pit has stones, and then ends at
//! the first of the least pits. The boards of a batch are sorted by that ending, and each run of equal ones is then
//! unplayed together. The time for a board does not depend on its stones.

use super::batch::Members;
use super::{Sink, Sweep, Tag};
use crate::error::Result;
use crate::explore::packed::Packed;
use crate::limits::{Meter, Progress};
use crate::shape::Ring;

/// A pit, as an unplay from some Ruma meets it in its first lap.
struct Stop {
    pit: usize,
    steps: usize,
    /// The Rumas that the unplay has entered by then, counting the one where it starts.
    rumas: u64,
}

impl<P: Packed, T: Tag> Sweep<P, T> {
    pub(super) fn unplay_on_a_ring(
        &mut self,
        ring: &Ring,
        sink: &mut impl Sink<P, T>,
        meter: &mut Meter,
        progress: &impl Fn() -> Progress,
    ) -> Result<()> {
        let rumas_per_lap = ring.positions_of_rumas().count() as u64;
        for ruma in ring.positions_of_rumas() {
            let stops = stops_back_from(ring, ruma);
            // For each board, the laps of its unplay, the index of the stop where it ends, and the board's own index.
            let mut endings = Vec::new();
            for (index, board) in self.batch.boards().iter().enumerate() {
                let stones = stops.iter().map(|stop| self.fields[stop.pit].stones(board.as_ref()));
                let Some((laps, last)) = stones.zip(0..).min() else { continue };
                if !self
                    .passes_the_bound(laps.saturating_mul(rumas_per_lap).saturating_add(stops[last].rumas))
                {
                    endings.push((laps, last, index));
                }
            }
            endings.sort_unstable();
            self.work_counter.add_endings(self.batch.boards().len(), stops.len());
            meter.tick((32 * stops.len() * self.batch.boards().len()) as u64, progress)?;

            for alike in endings.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
                let (laps, last, _) = alike[0];
                let Stop { pit, steps, rumas } = stops[last];
                for (number, stop) in stops.iter().enumerate() {
                    self.taken.add(self.fields[stop.pit], laps + u64::from(number < last));
                }
                self.ended.clear();
                self.ended.extend(alike.iter().map(|&(_, _, index)| Members::only(index)));
                let count =
                    self.make_results(alike.len(), self.fields[pit], laps * ring.len() as u64 + steps as u64);
                self.taken.as_mut().fill(0);
                self.work_counter.add_step(0);
                self.work_counter.add_results(count);
                let stones = self.stones + laps * rumas_per_lap + rumas;
                sink.accept(stones, pit, &self.results[..count], || {
                    ring.walk_to(ruma, steps, laps.into()).to_walk()
                });
            }
            self.work_counter.report_if_due(progress)?;
        }
        self.work_counter.report();
        Ok(())
    }
}

fn stops_back_from(ring: &Ring, ruma: usize) -> Vec<Stop> {
    let mut stops = Vec::new();
    let mut rumas = 1;
    for (vertex, steps) in ring.back_from(ruma) {
        if ring.is_ruma(vertex) {
            rumas += 1;
        } else {
            stops.push(Stop { pit: vertex, steps, rumas });
        }
    }
    stops
}

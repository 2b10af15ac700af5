//! Runs several searches for one answer side by side, and takes the answer of the one that needs the least work.
//!
//! Work is what their meters count, and never time. A search that is first by the clock only sets the finish line, and
//! the others go on until they pass that. So the winner is the same on every machine, and under any load.
//!
//! A search that is well ahead in work waits for the rest, so none spends much more than the winner does.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use super::Limits;
use crate::error::{Error, Result};

/// Searches whose work differs by less than this are level.
const TURN: u64 = 1 << 22;

pub(crate) enum Outcome<T> {
    Won(T),
    /// Each search passed the most work, or met a limit of its own. This is the last one's error.
    AllFailed(Error),
}

/// Calls `search` on each entrant, with an equal share of the memory. The first has this thread, and so its rayon pool.
pub(crate) fn race<Entrant: Sync, T: Send>(
    entrants: &[Entrant],
    most_work: Option<u64>,
    limits: &Limits,
    search: impl Fn(&Entrant, &Limits) -> Result<T> + Sync,
) -> Result<Outcome<T>> {
    let track = Arc::new(Track::new(entrants.len(), most_work.unwrap_or(u64::MAX)));
    let share = limits.max_memory().saturating_sub(limits.held()) / entrants.len().max(1);
    let limits = Vec::from_iter((0..entrants.len()).map(|number| Limits {
        lane: Some(Lane { track: Arc::clone(&track), number }),
        ..limits.for_step(share)
    }));
    let run = |number: usize| {
        let _leaves_even_in_a_panic = Leaving { track: &track, number };
        let found = search(&entrants[number], &limits[number])?;
        Ok((track.finish(number)?, found))
    };

    let outcomes = std::thread::scope(|scope| {
        let mut threads = Vec::new();
        for number in 1..entrants.len() {
            let thread = std::thread::Builder::new().spawn_scoped(scope, move || run(number));
            threads.push(thread.inspect_err(|_| track.leave(number)));
        }
        let mut outcomes = Vec::from_iter(entrants.first().map(|_| run(0)));
        for thread in threads {
            outcomes.push(match thread {
                Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                Err(_) => Err(Error::no_thread()),
            });
        }
        outcomes
    });

    let mut best: Option<(u64, T)> = None;
    let mut last_error = Error::trial_over();
    for outcome in outcomes {
        match outcome {
            Ok((work, found)) if best.as_ref().is_none_or(|(least, _)| work < *least) => {
                best = Some((work, found))
            }
            Err(error) if !error.can_try_another_method() => return Err(error),
            Err(error) => last_error = error,
            Ok(_) => {}
        }
    }
    Ok(best.map_or(Outcome::AllFailed(last_error), |(_, found)| Outcome::Won(found)))
}

/// One search's place in a race.
#[derive(Clone)]
pub(super) struct Lane {
    track: Arc<Track>,
    number: usize,
}

impl Lane {
    pub(super) fn count_work(&self, work: u64) {
        self.change(|runner| runner.done = runner.done.saturating_add(work));
    }

    pub(super) fn expect_work(&self, work: u64) {
        self.change(|runner| runner.expected = runner.expected.max(runner.done.saturating_add(work)));
    }

    fn change(&self, change: impl FnOnce(&mut Runner)) {
        let mut standings = self.track.standings();
        let runner = &mut standings.runners[self.number];
        let earlier_turn = runner.turn();
        change(runner);
        if runner.turn() > earlier_turn {
            self.track.has_changed.notify_all();
        }
    }

    /// Fails if it can no longer win.
    pub(super) fn wait_for_turn(&self) -> Result<()> {
        let mut standings = self.track.standings();
        loop {
            if standings.runners[self.number].work() > standings.finish_line {
                return Err(Error::trial_over());
            }
            if standings.may_run(self.number, self.track.has_one_thread) {
                return Ok(());
            }
            standings = self.track.has_changed.wait(standings).unwrap_or_else(PoisonError::into_inner);
        }
    }

    /// Only one reports its progress: the last that is still in the race.
    pub(super) fn may_report(&self) -> bool {
        self.track.standings().runners[self.number + 1..].iter().all(|runner| runner.has_left)
    }
}

struct Track {
    standings: Mutex<Standings>,
    has_changed: Condvar,
    has_one_thread: bool,
}

struct Standings {
    runners: Vec<Runner>,
    finish_line: u64,
}

#[derive(Clone, Default)]
struct Runner {
    done: u64,
    /// The most that it has said it will need. It is held to that, so a hopeless search soon stops to wait.
    expected: u64,
    has_left: bool,
}

impl Runner {
    fn work(&self) -> u64 {
        self.done.max(self.expected)
    }

    fn turn(&self) -> u64 {
        self.work() / TURN
    }
}

impl Standings {
    fn may_run(&self, number: usize, has_one_thread: bool) -> bool {
        let running = self.runners.iter().enumerate().filter(|(_, runner)| !runner.has_left);
        let Some((hindmost, runner)) = running.min_by_key(|(_, runner)| runner.turn()) else { return true };
        let most_turns = runner.turn() + runner.turn() / 8 + 1;
        number == hindmost || (!has_one_thread && self.runners[number].turn() <= most_turns)
    }
}

impl Track {
    fn new(entrants: usize, finish_line: u64) -> Self {
        Self {
            standings: Mutex::new(Standings { runners: vec![Runner::default(); entrants], finish_line }),
            has_changed: Condvar::new(),
            has_one_thread: rayon::current_num_threads() == 1,
        }
    }

    fn standings(&self) -> MutexGuard<'_, Standings> {
        self.standings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Returns the work that it took, unless that is too much.
    fn finish(&self, number: usize) -> Result<u64> {
        let mut standings = self.standings();
        let work = standings.runners[number].work();
        if work > standings.finish_line {
            return Err(Error::trial_over());
        }
        standings.finish_line = work;
        Ok(work)
    }

    fn leave(&self, number: usize) {
        self.standings().runners[number].has_left = true;
        self.has_changed.notify_all();
    }
}

struct Leaving<'a> {
    track: &'a Track,
    number: usize,
}

impl Drop for Leaving<'_> {
    fn drop(&mut self) {
        self.track.leave(self.number);
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::testing::limits;

    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Search {
        turns: u64,
        pause: Duration,
        bytes: usize,
    }

    const QUICK: Search = Search { turns: 11, pause: Duration::ZERO, bytes: 0 };
    const SLOW_BUT_SHORT: Search = Search { turns: 10, pause: Duration::from_millis(2), bytes: 0 };
    const ENDLESS: Search = Search { turns: u64::MAX, ..QUICK };

    fn winner(entrants: &[Search], most_turns: u64, threads: usize) -> Option<Search> {
        let search = |search: &Search, limits: &Limits| {
            let mut meter = limits.meter();
            for _ in 0..search.turns {
                std::thread::sleep(search.pause);
                meter.spend(TURN, search.bytes, String::new)?;
            }
            Ok(*search)
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let limits = limits().with_max_memory(1000);
        match pool.install(|| race(entrants, Some(most_turns * TURN), &limits, search)).unwrap() {
            Outcome::Won(winner) => Some(winner),
            Outcome::AllFailed(_) => None,
        }
    }

    #[test]
    fn the_least_work_wins_however_long_it_takes() {
        for threads in [1, 2] {
            assert_eq!(winner(&[QUICK, ENDLESS, SLOW_BUT_SHORT], 1000, threads), Some(SLOW_BUT_SHORT));
            assert_eq!(winner(&[SLOW_BUT_SHORT, QUICK], 1000, threads), Some(SLOW_BUT_SHORT));
            assert_eq!(winner(&[QUICK, ENDLESS], 10, threads), None);
        }
    }

    #[test]
    fn a_search_that_outgrows_its_share_of_the_memory_leaves_the_race_to_the_others() {
        assert_eq!(winner(&[Search { bytes: 501, ..SLOW_BUT_SHORT }, QUICK], 1000, 2), Some(QUICK));
    }
}

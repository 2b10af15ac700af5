//! Runs several searches for one answer side by side, and takes the answer of the one that needs the least work.
//!
//! *Work* is the estimate that a search gives to its meters, and never the time on a clock. A search that finishes does
//! not win at once. Its work becomes the *work limit*, and each of the others goes on until it either passes that limit
//! or finishes within it. So the winner is the same on every machine, and under any load. A tie goes to the earlier
//! entrant.
//!
//! Work is compared in units of a [`QUANTUM`]. A search that has done much more work than another waits for it, so none
//! spends much more than the winner does.
//!
//! Where there are no threads, a search cannot wait. The searches then run one after another under a work limit, and
//! start again under a higher one until some search finishes. That finds the same winner, with a few times the work.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use super::{HAS_THREADS, Limits};
use crate::error::{Error, Limit, Result};

/// The unit of work, roughly 4 milliseconds, in which searches are compared to decide which of them must wait.
const QUANTUM: u64 = 1 << 22;
/// Without threads, the work limit grows by this factor each time that the searches start again.
const GROWTH: u64 = 4;

pub(crate) enum Outcome<T> {
    Won(T),
    /// Each search either did more than `most_work` or met a limit of its own. The error is that of the last entrant.
    AllFailed(Error),
}

/// Calls `search` on each entrant, with an equal share of the memory.
///
/// An error that no other method could avoid, such as the deadline, fails the whole race.
pub(crate) fn race<Entrant: Sync, T: Send>(
    entrants: &[Entrant],
    most_work: Option<u64>,
    limits: &Limits,
    search: impl Fn(&Entrant, &Limits) -> Result<T> + Sync,
) -> Result<Outcome<T>> {
    let most_work = most_work.unwrap_or(u64::MAX);
    if HAS_THREADS {
        side_by_side(entrants, most_work, limits, search)
    } else {
        one_after_another(entrants, most_work, limits, search)
    }
}

/// The first entrant runs on this thread, and so uses the caller's rayon pool. Each of the others gets a new thread.
fn side_by_side<Entrant: Sync, T: Send>(
    entrants: &[Entrant],
    most_work: u64,
    limits: &Limits,
    search: impl Fn(&Entrant, &Limits) -> Result<T> + Sync,
) -> Result<Outcome<T>> {
    let shared = Arc::new(SharedState::new(entrants.len(), most_work));
    let limits = Vec::from_iter(
        (0..entrants.len()).map(|number| limits_in_race(limits, entrants.len(), &shared, number)),
    );
    let run = |number: usize| {
        let _leaves_even_in_a_panic = LeaveOnDrop { shared: &shared, number };
        let found = search(&entrants[number], &limits[number])?;
        Ok((shared.finish(number)?, found))
    };

    let outcomes = std::thread::scope(|scope| {
        let mut threads = Vec::new();
        for number in 1..entrants.len() {
            let thread = std::thread::Builder::new().spawn_scoped(scope, move || run(number));
            threads.push(thread.inspect_err(|_| shared.leave(number)));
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

fn one_after_another<Entrant, T>(
    entrants: &[Entrant],
    most_work: u64,
    limits: &Limits,
    search: impl Fn(&Entrant, &Limits) -> Result<T>,
) -> Result<Outcome<T>> {
    let mut running = Vec::from_iter(entrants);
    let mut last_error = Error::trial_over();
    let mut work_limit = if entrants.len() == 1 { most_work } else { most_work.min(QUANTUM) };
    loop {
        let mut best: Option<(u64, T)> = None;
        for entrant in std::mem::take(&mut running) {
            let alone = Arc::new(SharedState::new(1, best.as_ref().map_or(work_limit, |(work, _)| *work)));
            let found = search(entrant, &limits_in_race(limits, entrants.len(), &alone, 0));
            match found.and_then(|found| Ok((alone.finish(0)?, found))) {
                Ok((work, found)) if best.as_ref().is_none_or(|(least, _)| work < *least) => {
                    best = Some((work, found))
                }
                Ok(_) => {}
                Err(error) if !error.can_try_another_method() => return Err(error),
                Err(error) => {
                    if matches!(error, Error::Limit { limit: Limit::Effort, .. }) {
                        running.push(entrant);
                    }
                    last_error = error;
                }
            }
        }
        if let Some((_, found)) = best {
            return Ok(Outcome::Won(found));
        }
        if running.is_empty() || work_limit == most_work {
            return Ok(Outcome::AllFailed(last_error));
        }
        work_limit = most_work.min(work_limit.saturating_mul(GROWTH));
    }
}

/// The limits of one search, which has the account with this number and an equal share of the free memory.
fn limits_in_race(limits: &Limits, entrants: usize, shared: &Arc<SharedState>, number: usize) -> Limits {
    let share = limits.max_memory().saturating_sub(limits.held()) / entrants;
    Limits { participant: Some(Participant { shared: Arc::clone(shared), number }), ..limits.for_step(share) }
}

/// The handle through which one search reports its work to the race. `number` is its index among the entrants.
#[derive(Clone)]
pub(super) struct Participant {
    shared: Arc<SharedState>,
    number: usize,
}

impl Participant {
    pub(super) fn count_work(&self, work: u64) {
        self.change(|account| account.done = account.done.saturating_add(work));
    }

    pub(super) fn expect_work(&self, work: u64) {
        self.change(|account| account.expected = account.expected.max(account.done.saturating_add(work)));
    }

    pub(super) fn halve_work(&self) {
        self.change(|account| account.is_halved = true);
    }

    fn change(&self, change: impl FnOnce(&mut Account)) {
        let mut standings = self.shared.standings();
        let account = &mut standings.accounts[self.number];
        let earlier_quanta = account.quanta();
        change(account);
        if account.quanta() > earlier_quanta {
            self.shared.has_changed.notify_all();
        }
    }

    /// Blocks while this search is too far ahead of another in work. Fails if the search can no longer win.
    pub(super) fn wait_if_ahead(&self) -> Result<()> {
        let mut standings = self.shared.standings();
        loop {
            if standings.accounts[self.number].work() > standings.work_limit {
                return Err(Error::trial_over());
            }
            if standings.may_run(self.number, self.shared.has_one_thread) {
                return Ok(());
            }
            standings = self.shared.has_changed.wait(standings).unwrap_or_else(PoisonError::into_inner);
        }
    }

    /// Whether this search is the one that reports progress, which is the last entrant still in the race.
    pub(super) fn may_report(&self) -> bool {
        self.shared.standings().accounts[self.number + 1..].iter().all(|account| account.has_left)
    }
}

/// The state that the searches share.
struct SharedState {
    standings: Mutex<Standings>,
    has_changed: Condvar,
    has_one_thread: bool,
}

struct Standings {
    accounts: Vec<Account>,
    /// A search that does more work than this has lost.
    work_limit: u64,
}

/// The work of one search.
#[derive(Clone, Default)]
struct Account {
    done: u64,
    /// The greatest total work that the search has forecast for itself. The race counts this as if it were already
    /// done, so a hopeless search soon has to wait for the others.
    expected: u64,
    /// Whether only half of the work counts against the search.
    is_halved: bool,
    has_left: bool,
}

impl Account {
    fn work(&self) -> u64 {
        let work = self.done.max(self.expected);
        if self.is_halved { work / 2 } else { work }
    }

    fn quanta(&self) -> u64 {
        self.work() / QUANTUM
    }
}

impl Standings {
    /// The search with the least work may always run. With several threads, so may any that is ahead of it by no more
    /// than an eighth, plus one quantum.
    fn may_run(&self, number: usize, has_one_thread: bool) -> bool {
        let running = self.accounts.iter().enumerate().filter(|(_, account)| !account.has_left);
        let Some((least_worked, account)) = running.min_by_key(|(_, account)| account.quanta()) else {
            return true;
        };
        let most_quanta = account.quanta() + account.quanta() / 8 + 1;
        number == least_worked || (!has_one_thread && self.accounts[number].quanta() <= most_quanta)
    }
}

impl SharedState {
    fn new(entrants: usize, work_limit: u64) -> Self {
        Self {
            standings: Mutex::new(Standings { accounts: vec![Account::default(); entrants], work_limit }),
            has_changed: Condvar::new(),
            has_one_thread: rayon::current_num_threads() == 1,
        }
    }

    fn standings(&self) -> MutexGuard<'_, Standings> {
        self.standings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Records that a search has finished, and makes its work the new limit. Returns that work, or fails if it is over
    /// the limit already.
    fn finish(&self, number: usize) -> Result<u64> {
        let mut standings = self.standings();
        let work = standings.accounts[number].work();
        if work > standings.work_limit {
            return Err(Error::trial_over());
        }
        standings.work_limit = work;
        Ok(work)
    }

    fn leave(&self, number: usize) {
        self.standings().accounts[number].has_left = true;
        self.has_changed.notify_all();
    }
}

/// Takes a search out of the race when dropped, so that the others never wait for one that has failed or panicked.
struct LeaveOnDrop<'a> {
    shared: &'a SharedState,
    number: usize,
}

impl Drop for LeaveOnDrop<'_> {
    fn drop(&mut self) {
        self.shared.leave(self.number);
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::testing::limits;

    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Search {
        quanta: u64,
        pause: Duration,
        bytes: usize,
        is_halved: bool,
    }

    const NO_THREADS: usize = 0;
    const QUICK: Search = Search { quanta: 11, pause: Duration::ZERO, bytes: 0, is_halved: false };
    const SLOW_BUT_SHORT: Search = Search { quanta: 10, pause: Duration::from_millis(2), ..QUICK };
    const ENDLESS: Search = Search { quanta: u64::MAX, ..QUICK };

    fn winner(entrants: &[Search], most_quanta: u64, threads: usize) -> Option<Search> {
        let search = |search: &Search, limits: &Limits| {
            if search.is_halved {
                limits.halve_work();
            }
            let mut meter = limits.meter();
            for _ in 0..search.quanta {
                std::thread::sleep(search.pause);
                meter.spend(QUANTUM, search.bytes, String::new)?;
            }
            Ok(*search)
        };
        let limits = limits().with_max_memory(1000);
        let outcome = if threads == NO_THREADS {
            one_after_another(entrants, most_quanta * QUANTUM, &limits, search)
        } else {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| race(entrants, Some(most_quanta * QUANTUM), &limits, search))
        };
        match outcome.unwrap() {
            Outcome::Won(winner) => Some(winner),
            Outcome::AllFailed(_) => None,
        }
    }

    #[test]
    fn the_least_work_wins_however_long_it_takes() {
        for threads in [NO_THREADS, 1, 2] {
            assert_eq!(winner(&[QUICK, ENDLESS, SLOW_BUT_SHORT], 1000, threads), Some(SLOW_BUT_SHORT));
            assert_eq!(winner(&[SLOW_BUT_SHORT, QUICK], 1000, threads), Some(SLOW_BUT_SHORT));
            assert_eq!(winner(&[QUICK, ENDLESS], 10, threads), None);
        }
    }

    #[test]
    fn a_halved_search_wins_with_less_than_twice_the_work() {
        let halved = |quanta| Search { quanta, is_halved: true, ..QUICK };
        assert_eq!(winner(&[QUICK, halved(21)], 1000, 2), Some(halved(21)));
        assert_eq!(winner(&[QUICK, halved(23)], 1000, 2), Some(QUICK));
    }

    #[test]
    fn a_search_that_outgrows_its_share_of_the_memory_leaves_the_race_to_the_others() {
        for threads in [NO_THREADS, 2] {
            assert_eq!(winner(&[Search { bytes: 501, ..SLOW_BUT_SHORT }, QUICK], 1000, threads), Some(QUICK));
        }
    }
}

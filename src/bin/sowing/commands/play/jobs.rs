//! Works on the page's requests in the background, so that a slow one holds up no other and can be cancelled.
//!
//! The page waits for an answer a short while at a time, and gets the progress in between. A job that nobody waits for
//! any more is cancelled, so a closed page leaves no work behind.

use std::collections::HashMap;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use serde_json::json;
use sowing::{Cancel, Limits};

const LONGEST_WAIT: Duration = Duration::from_millis(100);
const ABANDONED_AFTER: Duration = Duration::from_secs(10);
const MOST_JOBS: usize = 64;
/// Each job may take the memory divided by this, since the page seldom has more slow questions open at once.
const SHARES_OF_MEMORY: u64 = 4;

pub(super) struct Jobs {
    max_memory: u64,
    timeout: Option<Duration>,
    by_name: Mutex<HashMap<String, Job>>,
    has_finished: Condvar,
}

struct Job {
    cancel: Cancel,
    last_wanted: Instant,
    progress: String,
    reply: Option<String>,
}

impl Drop for Job {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}

impl Jobs {
    pub(super) fn new(max_memory: u64, timeout: Option<Duration>) -> Arc<Self> {
        let jobs =
            Arc::new(Self { max_memory, timeout, by_name: Mutex::default(), has_finished: Condvar::new() });
        let watched = Arc::clone(&jobs);
        let drop_abandoned_jobs = move || {
            loop {
                std::thread::sleep(ABANDONED_AFTER / 5);
                watched.by_name().retain(|_, job| job.last_wanted.elapsed() < ABANDONED_AFTER);
            }
        };
        std::thread::Builder::new().spawn(drop_abandoned_jobs).ok();
        jobs
    }

    /// Starts a job under a name that the page has chosen, and waits for it once.
    pub(super) fn ask(self: &Arc<Self>, name: &str, request: String) -> String {
        let cancel = Cancel::default();
        let limits = self.limits_for(name, &cancel);
        {
            let mut by_name = self.by_name();
            if by_name.len() >= MOST_JOBS {
                return refusal("too many questions are open at once");
            }
            by_name.insert(
                name.into(),
                Job { cancel, last_wanted: Instant::now(), progress: String::new(), reply: None },
            );
        }
        let (jobs, own_name) = (Arc::clone(self), name.to_owned());
        // Each job has a pool of its own, or a count that fills the shared one would hold up the rest.
        let Ok(pool) = rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads()).build()
        else {
            self.cancel(name);
            return refusal("a system limit prevents starting threads");
        };
        pool.spawn(move || {
            let answer = std::panic::AssertUnwindSafe(|| sowing::page::answer(&request, &limits));
            let reply = std::panic::catch_unwind(answer)
                .unwrap_or_else(|_| refusal("sowing failed; please report this"));
            if let Some(job) = jobs.by_name().get_mut(&own_name) {
                job.reply = Some(reply);
            }
            jobs.has_finished.notify_all();
        });
        self.wait(name)
    }

    /// The job's reply if it comes soon, and otherwise its progress.
    pub(super) fn wait(&self, name: &str) -> String {
        let is_running =
            |by_name: &mut HashMap<String, Job>| by_name.get(name).is_some_and(|job| job.reply.is_none());
        let waited = self.has_finished.wait_timeout_while(self.by_name(), LONGEST_WAIT, is_running);
        let (mut by_name, _) = waited.unwrap_or_else(PoisonError::into_inner);
        let Some(job) = by_name.get_mut(name) else { return refusal("the work was cancelled") };
        job.last_wanted = Instant::now();
        match job.reply.take() {
            Some(reply) => {
                by_name.remove(name);
                reply
            }
            None => json!({ "progress": job.progress }).to_string(),
        }
    }

    pub(super) fn cancel(&self, name: &str) {
        self.by_name().remove(name);
    }

    fn limits_for(self: &Arc<Self>, name: &str, cancel: &Cancel) -> Limits {
        let (jobs, name) = (Arc::clone(self), name.to_owned());
        let record = move |progress: &str| {
            if let Some(job) = jobs.by_name().get_mut(&name) {
                job.progress = progress.into();
            }
        };
        let limits = Limits::default().with_max_memory(self.max_memory / SHARES_OF_MEMORY);
        let limits = limits.with_cancel(cancel).with_progress(record);
        match self.timeout.and_then(|timeout| Instant::now().checked_add(timeout)) {
            Some(deadline) => limits.with_deadline(deadline),
            None => limits,
        }
    }

    fn by_name(&self) -> MutexGuard<'_, HashMap<String, Job>> {
        self.by_name.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A reply in the form that the library gives to an error.
pub(super) fn refusal(message: &str) -> String {
    json!({ "error": { "message": message } }).to_string()
}

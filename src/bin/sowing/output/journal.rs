//! Beside a survey's `FILE.partial`, the record from which `--resume` writes the same rows again.
//!
//! Its first line holds the flags. Each further line is a [`Record`], as JSON. A run keeps its journal locked, and
//! only the holder of that lock touches the draft beside it. If `FILE.partial` is another run's, a new survey takes
//! `FILE.2.partial`, and so on.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::Output;
use super::destination::{cannot_write, draft_name};
use crate::failure::{Failure, Outcome, say};
use crate::guard::{self, Unfinished};

/// A finished row.
#[derive(Serialize, Deserialize)]
pub(crate) struct Record {
    /// Tells whether the same shape is read again.
    pub(crate) fingerprint: u64,
    /// The exit code that it asks for.
    pub(crate) code: u8,
    pub(crate) fields: Value,
}

pub(crate) struct Journal {
    draft: PathBuf,
    file: BufWriter<File>,
    /// The whole rows that it has.
    rows: u64,
    /// The journals of other stopped runs, all of whose rows are in this one too.
    superseded: Vec<Journal>,
}

fn path_beside(draft: &Path) -> PathBuf {
    draft.with_added_extension("resume")
}

fn first_line(flags: &str) -> String {
    Value::from(flags).to_string() + "\n"
}

impl Journal {
    /// Starts a journal for `target`, under the first name that no other run has.
    pub(crate) fn start(target: &Path, flags: &str) -> Outcome<Self> {
        let mut number = 0;
        loop {
            number += 1;
            let draft = draft_name(target, number, "partial");
            if draft.symlink_metadata().is_ok() {
                continue;
            }
            let path = path_beside(&draft);
            let mut file = match File::options().read(true).append(true).create_new(true).open(&path) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => continue,
                created => created.map_err(|error| cannot_write(target, &error))?,
            };
            // A run that finishes no row leaves nothing.
            guard::watch_file(&path, Unfinished::Remove);
            if try_lock(&file, &path) {
                file.write_all(first_line(flags).as_bytes())?;
                return Ok(Self { draft, file: BufWriter::new(file), rows: 0, superseded: Vec::new() });
            }
        }
    }

    /// Takes up the stopped run with these flags that got furthest, or starts afresh if there was no run at all.
    pub(crate) fn resume(target: &Path, flags: &str) -> Outcome<Self> {
        let mut stopped = Vec::new();
        let mut refusal = None;
        for draft in drafts_of(target) {
            match Self::open(&draft, flags)? {
                Found::Resumable(journal) => stopped.push(journal),
                Found::Unusable(why) => _ = refusal.get_or_insert(cannot_resume(&draft, &why)),
                Found::Nothing => {}
            }
        }
        stopped.sort_by_key(|journal| journal.rows);
        let Some(mut furthest) = stopped.pop() else {
            return refusal.map_or_else(|| Self::start(target, flags), Err);
        };
        for other in stopped {
            let mut pairs = other.records()?.zip(furthest.records()?);
            if pairs.all(|(theirs, ours)| theirs.fingerprint == ours.fingerprint) {
                furthest.superseded.push(other);
            }
        }
        Ok(furthest)
    }

    fn open(draft: &Path, flags: &str) -> Outcome<Found> {
        let path = path_beside(draft);
        let file = match File::options().read(true).append(true).open(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                let has_rows = draft.metadata().is_ok_and(|draft| draft.len() > 0);
                return Ok(if has_rows {
                    Found::Unusable(format!("{} is missing", path.display()))
                } else {
                    Found::Nothing
                });
            }
            opened => opened.map_err(|error| cannot_write(&path, &error))?,
        };
        // A run that has just finished has let go of its journal, but has removed it too.
        if !try_lock(&file, &path)
            || Handle::from_path(&path).ok() != Some(Handle::from_file(file.try_clone()?)?)
        {
            return Err(cannot_resume(draft, "the survey that writes it is still running"));
        }
        let mut lines = whole_lines(&file)?;
        let mut bytes = match lines.next() {
            None => return Ok(Found::Nothing),
            Some(line) if line == first_line(flags) => line.len(),
            Some(_) => {
                return Ok(Found::Unusable(
                    "it was made with other shapes or flags, or by another version".into(),
                ));
            }
        };
        let mut rows = 0;
        for line in lines.take_while(|line| serde_json::from_str::<Record>(line).is_ok()) {
            rows += 1;
            bytes += line.len();
        }
        file.set_len(bytes as u64)?;
        Ok(Found::Resumable(Self {
            draft: draft.into(),
            file: BufWriter::new(file),
            rows,
            superseded: Vec::new(),
        }))
    }

    /// The file that has the same rows in the survey's format.
    pub(crate) fn draft(&self) -> &Path {
        &self.draft
    }

    /// Starts the draft afresh, to take the place of `target` when it is whole.
    pub(crate) fn open_draft(&self, target: &Path) -> Outcome<Output> {
        let out = Output::open_draft(target, &self.draft)?;
        if self.rows > 0 {
            self.keep_if_unfinished();
        }
        Ok(out)
    }

    fn keep_if_unfinished(&self) {
        guard::watch_file(&self.draft, Unfinished::Keep);
        guard::release_file(&path_beside(&self.draft));
    }

    pub(crate) fn rows(&self) -> u64 {
        self.rows
    }

    /// Read these before any is added.
    pub(crate) fn records(&self) -> io::Result<impl Iterator<Item = Record> + use<>> {
        Ok(whole_lines(self.file.get_ref())?.skip(1).map_while(|line| serde_json::from_str(&line).ok()))
    }

    pub(crate) fn add(&mut self, record: &Record) -> io::Result<()> {
        if self.rows == 0 {
            self.keep_if_unfinished();
        }
        self.rows += 1;
        serde_json::to_writer(&mut self.file, record)?;
        self.file.write_all(b"\n")
    }

    pub(crate) fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }

    /// For a survey whose draft has taken the target's place.
    pub(crate) fn remove(self) {
        for other in self.superseded {
            fs::remove_file(&other.draft).ok();
            other.remove();
        }
        guard::release_file(&path_beside(&self.draft));
        fs::remove_file(path_beside(&self.draft)).ok();
    }
}

enum Found {
    Resumable(Journal),
    /// With the reason.
    Unusable(String),
    Nothing,
}

pub(crate) fn cannot_resume(draft: &Path, why: &str) -> Failure {
    Failure::bad_input(format!("cannot resume from {}: {why}", draft.display()))
}

/// False if another run has the lock. Some clusters' file systems have no locks, which is no reason to stop.
fn try_lock(file: &File, path: &Path) -> bool {
    match file.try_lock() {
        Ok(()) => true,
        Err(TryLockError::WouldBlock) => false,
        Err(TryLockError::Error(error)) => {
            say(
                "warning",
                &format!("cannot lock {} ({error}), so run only one survey into it", path.display()),
            );
            true
        }
    }
}

/// Each draft of `target` that is there or has a journal, in order.
fn drafts_of(target: &Path) -> Vec<PathBuf> {
    let folder = target.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
    let prefix = format!("{}.", target.file_name().unwrap_or_default().to_string_lossy());
    let number_in = |name: &str| {
        let draft = name.strip_suffix(".resume").unwrap_or(name);
        draft.strip_prefix(&prefix)?.strip_suffix(".partial")?.parse::<u32>().ok()
    };
    let mut numbers = vec![1];
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        numbers.extend(number_in(&entry.file_name().to_string_lossy()));
    }
    numbers.sort_unstable();
    numbers.dedup();
    numbers.into_iter().map(|number| draft_name(target, number, "partial")).collect()
}

/// A kill may have cut the last line short.
fn whole_lines(file: &File) -> io::Result<impl Iterator<Item = String> + use<>> {
    let mut reader = BufReader::new(file.try_clone()?);
    reader.rewind()?;
    Ok(std::iter::from_fn(move || {
        let mut line = String::new();
        reader.read_line(&mut line).ok()?;
        line.ends_with('\n').then_some(line)
    }))
}

//! The journal of a survey, from which `--resume` writes the finished rows again.
//!
//! A survey writes its rows to a draft, `FILE.partial`, and keeps its journal in `FILE.partial.resume`.
//!
//! The journal's first line holds the flags, and each further line is a [`Record`] as JSON. A run locks its journal,
//! and only the holder of that lock touches the draft beside it. If `FILE.partial` is another run's, a new survey takes
//! `FILE.2.partial`, and so on.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufRead, BufReader, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::Output;
use super::destination::{cannot_write, draft_name};
use super::flags::Flags;
use crate::failure::{BAD_INPUT, Failure, Outcome, say};
use crate::guard::{self, Unfinished};

/// A finished row.
#[derive(Serialize, Deserialize)]
pub(crate) struct Record {
    /// The row's checksum, which shows whether a resumed survey has read the same shape.
    pub(crate) fingerprint: u64,
    /// The exit code that this row calls for, which is 0 if it succeeded.
    pub(crate) code: u8,
    pub(crate) fields: Value,
}

impl Record {
    /// For a row that an earlier release wrote, the fingerprint that today's shape must have for the row to be
    /// reused. That release may have read the same file as another shape.
    ///
    /// A row with classes up to symmetry is never reused, because those of f02f254 could depend on the order of a
    /// file. Nor is a row of bad input, which may now be read, or be refused with a better message.
    pub(crate) fn holds_for(&self) -> Option<u64> {
        (self.fields["classes"].is_null() && self.code != BAD_INPUT).then_some(self.fingerprint)
    }

    /// Whether nothing is lost if this row takes the place of an `older` one.
    fn can_replace(&self, older: &Self) -> bool {
        self.fields["shape"] == older.fields["shape"] && (self.code == 0 || older.code != 0)
    }
}

pub(crate) struct Journal {
    draft: PathBuf,
    file: BufWriter<File>,
    /// The number of complete rows in the journal.
    rows: u64,
    /// Whether the cursor is at the end of the file. Append mode is not used, since Windows could then not truncate
    /// half a row.
    is_at_its_end: bool,
    /// The journals of other stopped runs of the same survey, which are removed once this one has finished.
    superseded: Vec<Journal>,
    /// The journal that an earlier release left for the same survey.
    older: Option<Box<Journal>>,
}

fn path_beside(draft: &Path) -> PathBuf {
    draft.with_added_extension("resume")
}

impl Journal {
    fn new(draft: PathBuf, file: File, rows: u64) -> Self {
        Self {
            draft,
            file: BufWriter::new(file),
            rows,
            is_at_its_end: false,
            superseded: Vec::new(),
            older: None,
        }
    }

    /// Starts a journal for `target`, under the first name that no other run has.
    pub(crate) fn start(target: &Path, flags: &Flags) -> Outcome<Self> {
        let mut number = 0;
        loop {
            number += 1;
            let draft = draft_name(target, number, "partial");
            if draft.symlink_metadata().is_ok() {
                continue;
            }
            let path = path_beside(&draft);
            let mut file = match File::options().read(true).write(true).create_new(true).open(&path) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => continue,
                created => created.map_err(|error| cannot_write(target, &error))?,
            };
            // A run that finishes no row leaves nothing.
            guard::watch_file(&path, Unfinished::Remove);
            if try_lock(&file, &path) {
                file.write_all(flags.first_line().as_bytes())?;
                return Ok(Self::new(draft, file, 0));
            }
        }
    }

    /// Resumes the stopped run with these flags that got furthest, or starts a new journal if there is none in
    /// today's form.
    ///
    /// An earlier release's journal is never added to. See [`Journal::older_records`].
    pub(crate) fn resume(target: &Path, flags: &Flags, mut note: impl FnMut(String)) -> Outcome<Self> {
        let mut stopped = Vec::new();
        let mut older = Vec::new();
        let mut refusal = None;
        for draft in drafts_of(target) {
            let name = draft.display();
            match Self::open(&draft, flags)? {
                Found::Resumable(journal) => stopped.push(journal),
                Found::OfEarlierRelease(journal) => older.push(journal),
                Found::DraftAlone => {
                    note(format!(
                        "{name} has no record of its flags, so it is left alone and its rows are not used"
                    ));
                }
                Found::OtherSurvey => {
                    refusal.get_or_insert(cannot_resume(&draft, "it was made with other shapes or flags"));
                }
                Found::Nothing => {}
            }
        }
        stopped.sort_by_key(|journal| journal.rows);
        let mut furthest = match (stopped.pop(), refusal) {
            (Some(furthest), _) => furthest,
            (None, Some(refusal)) if older.is_empty() => return Err(refusal),
            (None, _) => Self::start(target, flags)?,
        };
        furthest.older = older.into_iter().max_by_key(|journal| journal.rows).map(Box::new);
        for other in stopped {
            let mut pairs = other.records()?.zip(furthest.records()?);
            if pairs.all(|(theirs, ours)| theirs.fingerprint == ours.fingerprint) {
                furthest.superseded.push(other);
            }
        }
        Ok(furthest)
    }

    fn open(draft: &Path, flags: &Flags) -> Outcome<Found> {
        let path = path_beside(draft);
        let file = match File::options().read(true).write(true).open(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                let has_rows = draft.metadata().is_ok_and(|draft| draft.len() > 0);
                return Ok(if has_rows { Found::DraftAlone } else { Found::Nothing });
            }
            opened => opened.map_err(|error| cannot_write(&path, &error))?,
        };
        // A run that has just finished has unlocked its journal and removed it, so check that the path still names
        // the file we opened.
        if !try_lock(&file, &path)
            || Handle::from_path(&path).ok() != Some(Handle::from_file(file.try_clone()?)?)
        {
            return Err(cannot_resume(draft, "the survey that writes it is still running"));
        }
        let mut lines = whole_lines(&file)?;
        let Some(first_line) = lines.next() else { return Ok(Found::Nothing) };
        let found_as = if first_line == flags.first_line() {
            Found::Resumable
        } else if flags.match_an_older_line(&first_line) {
            Found::OfEarlierRelease
        } else {
            return Ok(Found::OtherSurvey);
        };
        let mut rows = 0;
        let mut bytes = first_line.len();
        for line in lines.take_while(|line| serde_json::from_str::<Record>(line).is_ok()) {
            rows += 1;
            bytes += line.len();
        }
        file.set_len(bytes as u64)?;
        Ok(found_as(Self::new(draft.into(), file, rows)))
    }

    /// The file that has the same rows in the survey's format.
    pub(crate) fn draft(&self) -> &Path {
        &self.draft
    }

    /// Opens an empty draft, which will replace `target` when it is complete.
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

    /// The rows in the journal. Read them before adding any, since reading moves the file's cursor.
    pub(crate) fn records(&self) -> io::Result<impl Iterator<Item = Record> + use<>> {
        Ok(whole_lines(self.file.get_ref())?.skip(1).map_while(|line| serde_json::from_str(&line).ok()))
    }

    /// The rows that an earlier release finished. The survey takes over each that is still right, and counts the
    /// others again.
    pub(crate) fn older_records(&self) -> io::Result<impl Iterator<Item = Record> + use<>> {
        Ok(self.older.as_deref().map(Journal::records).transpose()?.into_iter().flatten())
    }

    pub(crate) fn add(&mut self, record: &Record) -> io::Result<()> {
        if self.rows == 0 {
            self.keep_if_unfinished();
        }
        if !self.is_at_its_end {
            self.file.seek(SeekFrom::End(0))?;
            self.is_at_its_end = true;
        }
        self.rows += 1;
        serde_json::to_writer(&mut self.file, record)?;
        self.file.write_all(b"\n")
    }

    pub(crate) fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }

    /// Removes this journal, and the stopped runs that it makes needless. Call this once the draft has replaced the
    /// target.
    pub(crate) fn finish(mut self) -> io::Result<()> {
        if let Some(older) = self.older.take() {
            self.flush()?;
            let mut ours = self.records()?;
            if older.records()?.all(|theirs| ours.next().is_some_and(|ours| ours.can_replace(&theirs))) {
                self.superseded.push(*older);
            } else {
                say(
                    "note",
                    &format!("{} is kept, since it has rows that this survey lacks", older.draft.display()),
                );
            }
        }
        self.remove();
        Ok(())
    }

    fn remove(self) {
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
    OfEarlierRelease(Journal),
    /// Rows with no journal, as the release ec40f32 left them. Nothing shows which flags they are for.
    DraftAlone,
    OtherSurvey,
    Nothing,
}

pub(crate) fn cannot_resume(draft: &Path, why: &str) -> Failure {
    Failure::bad_input(format!("cannot resume from {}: {why}", draft.display()))
}

/// Locks a journal, and returns false if another run has the lock. A file system without locks, as on some clusters,
/// only gets a warning.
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

/// The lines of a file that end in a new line. A process that was killed may have left its last line unfinished.
fn whole_lines(file: &File) -> io::Result<impl Iterator<Item = String> + use<>> {
    let mut reader = BufReader::new(file.try_clone()?);
    reader.rewind()?;
    Ok(std::iter::from_fn(move || {
        let mut line = String::new();
        reader.read_line(&mut line).ok()?;
        line.ends_with('\n').then_some(line)
    }))
}

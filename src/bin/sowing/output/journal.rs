//! Beside a survey's `FILE.partial`, the record from which `--resume` writes the same rows again.
//!
//! Its first line holds the flags. Each further line is a [`Record`], as JSON.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::failure::{Failure, Outcome};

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
    path: PathBuf,
    flags: String,
    /// The bytes of whole lines that an earlier run left.
    kept: u64,
    /// Made with the first new row, so that a run that finishes none leaves nothing.
    file: Option<BufWriter<File>>,
}

impl Journal {
    pub(crate) fn beside(draft: &Path, flags: &str) -> Self {
        Self {
            path: draft.with_added_extension("resume"),
            flags: Value::from(flags).to_string() + "\n",
            kept: 0,
            file: None,
        }
    }

    /// Takes up what an earlier run left, and says how many rows that is.
    pub(crate) fn resume(&mut self, draft: &Path) -> Outcome<u64> {
        let refusal =
            |why: &str| Failure::bad_input(format!("cannot resume from {}: {why}", draft.display()));
        let mut lines = self.whole_lines();
        match lines.next() {
            None if draft.metadata().is_ok_and(|draft| draft.len() > 0) => {
                Err(refusal(&format!("{} is missing", self.path.display())))
            }
            None => Ok(0),
            Some(flags) if flags != self.flags => {
                Err(refusal("it was made with other shapes or flags, or by another version"))
            }
            Some(flags) => {
                let sound = lines.take_while(|line| serde_json::from_str::<Record>(line).is_ok());
                let rows;
                (rows, self.kept) = sound.fold((0, flags.len() as u64), |(rows, bytes), line| {
                    (rows + 1, bytes + line.len() as u64)
                });
                Ok(rows)
            }
        }
    }

    /// A kill may have cut the last line short.
    fn whole_lines(&self) -> impl Iterator<Item = String> + use<> {
        let mut file = File::open(&self.path).ok().map(BufReader::new);
        std::iter::from_fn(move || {
            let mut line = String::new();
            file.as_mut()?.read_line(&mut line).ok().filter(|_| line.ends_with('\n')).map(|_| line)
        })
    }

    pub(crate) fn records(&self) -> impl Iterator<Item = Record> + use<> {
        self.whole_lines().skip(1).map_while(|line| serde_json::from_str(&line).ok())
    }

    pub(crate) fn add(&mut self, record: &Record) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            None => {
                let mut file = File::options().create(true).append(true).open(&self.path)?;
                file.set_len(self.kept)?;
                file.write_all(if self.kept == 0 { self.flags.as_bytes() } else { &[] })?;
                self.file.insert(BufWriter::new(file))
            }
        };
        serde_json::to_writer(&mut *file, record)?;
        file.write_all(b"\n")
    }

    pub(crate) fn flush(&mut self) -> io::Result<()> {
        self.file.iter_mut().try_for_each(Write::flush)
    }

    pub(crate) fn remove(self) {
        std::fs::remove_file(self.path).ok();
    }
}

//! Where output goes. A file is first written as a *draft* under another name, and renamed only when it is complete.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use super::links::Target;
use crate::failure::{Failure, Outcome, code_of_file_error};
use crate::guard::{self, Unfinished, progress};

const BUFFER_BYTES: usize = 64 << 10;

/// A buffered output. A draft replaces its target only in [`Output::finish`], and [`guard`] deals with any that is
/// left unfinished.
pub(crate) struct Output {
    writer: BufWriter<Destination>,
}

enum Destination {
    Standard { is_terminal: bool },
    StandardError,
    InPlace(File),
    Draft { file: File, draft: PathBuf, target: PathBuf },
}

impl Output {
    pub(super) fn open(path: &Path, target: Target) -> Outcome<Self> {
        let destination = match target {
            Target::StandardOutput => Ok(Destination::Standard { is_terminal: io::stdout().is_terminal() }),
            Target::StandardError => Ok(Destination::StandardError),
            Target::InPlace(path) => File::options().append(true).open(path).map(Destination::InPlace),
            Target::File(target) => Destination::temporary_draft(&target),
        };
        Self::buffered(path, destination)
    }

    /// Opens a draft that will replace a regular file.
    pub(crate) fn replacing(path: &Path) -> Outcome<Self> {
        match Target::of(path) {
            target @ Target::File(_) => Self::open(path, target),
            _ => Err(Failure::bad_input(format!(
                "cannot replace {}, which is not a regular file",
                path.display()
            ))),
        }
    }

    /// Opens an empty draft with this name, replacing any old one. The caller must hold the lock on the draft's
    /// journal.
    pub(super) fn open_draft(target: &Path, draft: &Path) -> Outcome<Self> {
        fs::remove_file(draft).ok();
        Self::buffered(target, Destination::draft(target, draft.into()))
    }

    fn buffered(path: &Path, destination: io::Result<Destination>) -> Outcome<Self> {
        let destination = destination.map_err(|error| cannot_write(path, &error))?;
        Ok(Self { writer: BufWriter::with_capacity(BUFFER_BYTES, destination) })
    }

    pub(crate) fn finish(mut self) -> Outcome {
        self.flush()?;
        if let Destination::Draft { file, draft, target } = self.writer.get_ref() {
            file.sync_all()?;
            fs::rename(draft, target)?;
            guard::release_file(draft);
        }
        Ok(())
    }

    /// Writes all of a result and finishes.
    pub(crate) fn finish_with(mut self, text: &str) -> Outcome {
        self.write_all(text.as_bytes())?;
        self.finish()
    }
}

pub(super) fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::Other {
        code: code_of_file_error(error),
        message: format!("cannot write {}: {error}", path.display()),
    }
}

/// The name of a draft: `FILE.suffix` for number 1, `FILE.2.suffix` for number 2, and so on.
pub(super) fn draft_name(target: &Path, number: u32, suffix: &str) -> PathBuf {
    let mut draft = target.as_os_str().to_owned();
    draft.push(if number == 1 { format!(".{suffix}") } else { format!(".{number}.{suffix}") });
    draft.into()
}

impl Destination {
    fn temporary_draft(target: &Path) -> io::Result<Self> {
        for number in 1.. {
            match Self::draft(target, draft_name(target, number, "tmp")) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                created => return created,
            }
        }
        Err(io::ErrorKind::AlreadyExists.into())
    }

    fn draft(target: &Path, draft: PathBuf) -> io::Result<Self> {
        let existing = fs::metadata(target).ok();
        if existing.is_some() {
            // Check that the target is writable, since renaming would replace even a read-only file.
            File::options().write(true).open(target)?;
        }
        let file = File::create_new(&draft)?;
        guard::watch_file(&draft, Unfinished::Remove);
        if let Some(old) = existing {
            file.set_permissions(old.permissions())?;
        }
        Ok(Self::Draft { file, draft, target: target.into() })
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Standard { is_terminal } => {
                if *is_terminal {
                    progress::abandon();
                }
                io::stdout().write(bytes)
            }
            Self::StandardError => io::stderr().write(bytes),
            Self::InPlace(file) | Self::Draft { file, .. } => file.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

impl Write for Output {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

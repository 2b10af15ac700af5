//! Standard output, or a file that takes the old one's place only when it is whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use super::links::Target;
use crate::failure::{Failure, Outcome, code_of_file_error};
use crate::guard::{self, Unfinished, progress};

const BUFFER_BYTES: usize = 64 << 10;

/// Nothing is in place until [`Output::finish`]. What is left unfinished, the guard settles.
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
    /// With [`Unfinished::Keep`], what was written is left in `FILE.partial` unless it is finished.
    pub(super) fn open(path: &Path, target: Target, fate: Unfinished) -> Outcome<Self> {
        let destination = match target {
            Target::StandardOutput => Ok(Destination::Standard { is_terminal: io::stdout().is_terminal() }),
            Target::StandardError => Ok(Destination::StandardError),
            Target::InPlace(path) => File::options().append(true).open(path).map(Destination::InPlace),
            Target::File(target) => Destination::draft_of(target, fate),
        };
        let destination = destination.map_err(|error| Failure::Other {
            code: code_of_file_error(&error),
            message: format!("cannot write {}: {error}", path.display()),
        })?;
        Ok(Self { writer: BufWriter::with_capacity(BUFFER_BYTES, destination) })
    }

    /// The file that is being written in the target's stead.
    pub(crate) fn draft(&self) -> Option<&Path> {
        if let Destination::Draft { draft, .. } = self.writer.get_ref() { Some(draft) } else { None }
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

impl Destination {
    fn draft_of(target: PathBuf, fate: Unfinished) -> io::Result<Self> {
        let existing = fs::metadata(&target).ok();
        if existing.is_some() {
            // Renaming would replace a file that may not be written.
            File::options().write(true).open(&target)?;
        }
        let suffix = if fate == Unfinished::Keep { "partial" } else { "tmp" };
        for attempt in 1u32.. {
            let mut draft = target.clone().into_os_string();
            draft.push(if attempt == 1 { format!(".{suffix}") } else { format!(".{attempt}.{suffix}") });
            match File::create_new(&draft) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                created => {
                    let file = created?;
                    guard::watch_file(draft.as_ref(), fate);
                    existing.map(|old| file.set_permissions(old.permissions())).transpose()?;
                    return Ok(Self::Draft { file, draft: draft.into(), target });
                }
            }
        }
        Err(io::ErrorKind::AlreadyExists.into())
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

//! Standard output, or a file that takes the old one's place only when it is whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use crate::failure::{Failure, Outcome, code_of_file_error};
use crate::guard::{self, Unfinished, progress};

const BUFFER_BYTES: usize = 64 << 10;

/// Nothing is in place until [`Output::finish`]. What is left unfinished, the guard settles.
pub(crate) struct Output {
    writer: BufWriter<Destination>,
}

enum Destination {
    Standard {
        is_terminal: bool,
    },
    /// A device or a pipe, which cannot be replaced.
    Direct(File),
    Draft {
        file: File,
        draft: PathBuf,
        target: PathBuf,
    },
}

impl Output {
    pub(crate) fn standard() -> Self {
        Self::to(Destination::Standard { is_terminal: io::stdout().is_terminal() })
    }

    /// Leaves no trace unless it is finished.
    pub(crate) fn replacing(path: &Path) -> Outcome<Self> {
        Self::file(path, Unfinished::Remove)
    }

    /// Leaves what was written in `FILE.partial` unless it is finished.
    pub(crate) fn keeping_part(path: &Path) -> Outcome<Self> {
        Self::file(path, Unfinished::Keep)
    }

    fn to(destination: Destination) -> Self {
        Self { writer: BufWriter::with_capacity(BUFFER_BYTES, destination) }
    }

    fn file(path: &Path, fate: Unfinished) -> Outcome<Self> {
        Destination::open(path, fate).map(Self::to).map_err(|error| Failure::Other {
            code: code_of_file_error(&error),
            message: format!("cannot write {}: {error}", path.display()),
        })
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
    fn open(path: &Path, fate: Unfinished) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|old| !old.is_file()) || path.file_name().is_none() {
            return File::options().write(true).open(path).map(Self::Direct);
        }
        // Through a link, it is the file that is replaced and not the link.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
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
            Self::Direct(file) | Self::Draft { file, .. } => file.write(bytes),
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

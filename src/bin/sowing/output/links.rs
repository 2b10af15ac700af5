//! Works out whether an output path names a standard stream, a device or a regular file, following symbolic links.

use std::fs;
use std::path::{Path, PathBuf};

const MOST_LINKS: usize = 40;

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Target {
    StandardOutput,
    StandardError,
    /// A device, a pipe, or a file that is open already. It cannot be replaced, only added to.
    InPlace(PathBuf),
    /// A regular file, which need not exist yet. Any symbolic links in the path have been followed.
    File(PathBuf),
}

impl Target {
    pub(super) fn of(path: &Path) -> Self {
        if path == "-" || is_open_as(path, std::io::stdout()) {
            return Self::StandardOutput;
        } else if is_open_as(path, std::io::stderr()) {
            return Self::StandardError;
        }
        let is_special = fs::metadata(path).is_ok_and(|existing| !existing.is_file());
        follow(path).filter(|_| !is_special).map_or_else(|| Self::InPlace(path.into()), Self::File)
    }
}

/// Follows links even to a file that does not exist. `None` if they lead nowhere, or to an open file's descriptor.
fn follow(path: &Path) -> Option<PathBuf> {
    let mut path = std::path::absolute(path).ok()?;
    for _ in 0..MOST_LINKS {
        let folder = fs::canonicalize(path.parent()?).ok()?;
        let names_a_folder = path.as_os_str().as_encoded_bytes().ends_with(b"/");
        if names_a_folder || folder.starts_with("/proc") || folder.starts_with("/dev/fd") {
            return None;
        }
        let here = folder.join(path.file_name()?);
        match fs::read_link(&here) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Some(here),
        }
    }
    None
}

#[cfg(unix)]
fn is_open_as(path: &Path, stream: impl std::os::fd::AsFd) -> bool {
    use std::os::unix::fs::{FileTypeExt, MetadataExt};
    let open = stream.as_fd().try_clone_to_owned().and_then(|copy| fs::File::from(copy).metadata());
    // Any number of outputs can share a device like /dev/null.
    fs::metadata(path).is_ok_and(|named| {
        !named.file_type().is_char_device()
            && open.is_ok_and(|open| (open.dev(), open.ino()) == (named.dev(), named.ino()))
    })
}

#[cfg(not(unix))]
fn is_open_as<Stream>(_: &Path, _: Stream) -> bool {
    false
}

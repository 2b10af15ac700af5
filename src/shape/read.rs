//! Reads shape files.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::{Shape, decode, diagnose, syntax};
use crate::error::{Error, Result};

const MAX_FILE_BYTES: u64 = 512 << 20;

impl Shape {
    /// Reads a shape from the text of a RON file, in linear time.
    ///
    /// A mistake gives [`Error::File`], with its line, column and cause.
    pub fn from_ron(text: &str) -> Result<Self> {
        check_length(text.len() as u64)?;
        let text = decode::tidy(text);
        let builder = syntax::parse(&text, None).map_err(|error| diagnose::syntax_error(&text, error))?;
        builder.check_size()?;
        builder.finish().map_err(|fault| diagnose::shape_error(&text, fault))
    }

    /// Reads a RON file of up to 512 MiB, in UTF-8, UTF-16 or Windows-1252.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let unreadable = |source| Error::Read { path: path.into(), source };
        let file = File::open(path).map_err(unreadable)?;
        check_length(file.metadata().map_err(unreadable)?.len())?;
        Self::from_reader(file, path)
    }

    /// As [`Shape::from_file`], from any reader. Errors call it `name`.
    pub fn from_reader(reader: impl Read, name: impl AsRef<Path>) -> Result<Self> {
        let path = name.as_ref();
        let mut bytes = Vec::new();
        let read = reader.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes);
        check_length(read.map_err(|source| Error::Read { path: path.into(), source })? as u64)?;

        let with_path = |error| match error {
            Error::File(mut mistake) => {
                mistake.path = Some(path.into());
                Error::File(mistake)
            }
            Error::Invalid { message } => Error::invalid(format!("{}: {message}", path.display())),
            other => other,
        };
        let (text, warning) = decode::decode(&bytes).map_err(with_path)?;
        drop(bytes);
        let mut shape = Self::from_ron(&text).map_err(with_path)?;
        shape.source_warnings.extend(warning);
        Ok(shape)
    }
}

fn check_length(bytes: u64) -> Result<()> {
    if bytes > MAX_FILE_BYTES {
        return Err(Error::too_large(format!("a shape file may have up to {} MiB", MAX_FILE_BYTES >> 20)));
    }
    Ok(())
}

//! The one file that the page may read and replace: the RON file that was named on the command line.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::ErrorKind;
use std::path::PathBuf;

use serde::Deserialize;
use serde_json::{Value, json};
use sowing::Shape;
use sowing::export::printable;
use sowing::page::{lost_comments, text_of_ron_file};

use crate::failure::{Failure, Outcome};
use crate::output::Output;

pub(super) struct NamedFile {
    path: PathBuf,
    /// If flags such as `--rule` changed the shape, the file's stamp at the start, and the changed shape's text.
    changed_by_flags: Option<(String, String)>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Save {
    text: String,
    /// The stamp of the file as the page last read it, saved it or agreed to overwrite it.
    stamp: String,
    may_drop_comments: bool,
}

impl NamedFile {
    /// `None` unless `path` is a regular file in RON, since RON must not be written over a file in another format.
    pub(super) fn new(path: PathBuf, loaded: &Shape) -> Option<Self> {
        if path == std::path::Path::new("-") || !path.is_file() {
            return None;
        }
        let bytes = std::fs::read(&path).ok()?;
        let as_written = Shape::from_ron(&text_of_ron_file(&bytes)?).ok()?;
        let text = loaded.to_ron();
        Some(Self { path, changed_by_flags: (as_written.to_ron() != text).then(|| (stamp_of(&bytes), text)) })
    }

    /// The file as it is now, so that reloading the page shows a change that was made elsewhere.
    pub(super) fn read(&self) -> Outcome<Value> {
        let bytes = self.bytes()?;
        let stamp = stamp_of(&bytes);
        let text = (!bytes.is_empty()).then(|| text_of(&bytes));
        let with_flags =
            self.changed_by_flags.as_ref().filter(|(first, _)| *first == stamp).map(|(_, text)| text);
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        Ok(json!({ "name": printable(&name), "stamp": stamp, "text": text, "textWithFlags": with_flags }))
    }

    /// Replaces the file, unless that needs the user's consent first. The answer says which.
    pub(super) fn save(&self, save: &Save) -> Outcome<Value> {
        Shape::from_ron(&save.text)?;
        let bytes = self.bytes()?;
        let stamp = stamp_of(&bytes);
        if stamp != save.stamp {
            return Ok(json!({ "outcome": "changedElsewhere", "stamp": stamp }));
        }
        let old_text = text_of(&bytes);
        let lost = lost_comments(&old_text, &save.text);
        if !lost.is_empty() && !save.may_drop_comments {
            return Ok(json!({ "outcome": "dropsComments", "stamp": stamp, "comments": lost }));
        }
        Output::replacing(&self.path)?.finish_with(&save.text)?;
        Ok(json!({ "outcome": "saved", "stamp": stamp_of(save.text.as_bytes()) }))
    }

    /// A file that has been deleted counts as empty.
    fn bytes(&self) -> Outcome<Vec<u8>> {
        match std::fs::read(&self.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(Vec::new()),
            read => read
                .map_err(|error| Failure::bad_input(format!("cannot read {}: {error}", self.path.display()))),
        }
    }
}

/// A change made elsewhere may have left the file unlike RON. The page must still show it, or a save would lose it.
fn text_of(bytes: &[u8]) -> String {
    text_of_ron_file(bytes).unwrap_or_else(|| String::from_utf8_lossy(bytes).into_owned())
}

/// A hash by which to notice that a file has changed.
fn stamp_of(bytes: &[u8]) -> String {
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

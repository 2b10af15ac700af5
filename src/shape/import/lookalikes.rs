//! Warns of names that are read as two vertices, though their author may have meant one.

use hashbrown::HashMap;
use unicode_normalization::UnicodeNormalization;

use super::MarkedGraph;
use crate::messages::quoted;

const MOST_PAIRS_NAMED: usize = 3;
/// The soft hyphen, and the spaces and joiners of no width.
const INVISIBLE: [char; 6] = ['\u{AD}', '\u{200B}', '\u{200C}', '\u{200D}', '\u{2060}', '\u{FEFF}'];

impl MarkedGraph {
    /// Warns of names that differ only in case, in width, in a stray mark, or in how a number is spelled.
    pub(super) fn note_lookalikes(&mut self) {
        for note in self.lookalikes() {
            self.note(note);
        }
    }

    fn lookalikes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        let mut first_with_form: HashMap<String, &str> = HashMap::new();
        for name in self.vertices.keys() {
            let form = canonical_form(name);
            if form == *name {
                continue;
            }
            let twin = match self.vertices.get_key_value(&form) {
                Some((canonical, _)) => canonical.as_str(),
                None => *first_with_form.entry(form).or_insert(name),
            };
            if twin != name && notes.len() < MOST_PAIRS_NAMED {
                notes.push(format!(
                    "{} and {} look alike, but are read as two vertices",
                    quoted(name),
                    quoted(twin)
                ));
            }
        }
        notes
    }
}

/// A form that names which look alike have in common: `Top` and `top.` both give `top`, and `1.0` gives `1`.
fn canonical_form(name: &str) -> String {
    // The compatibility form has ordinary letters for full-width ones, ligatures and the like.
    let visible: String = name.nfkc().filter(|character| !INVISIBLE.contains(character)).collect();
    let bare = visible.trim_matches([',', ';', ':', '"', '“', '”']).trim_end_matches(['.', '!', '?', '。']);
    // A spreadsheet or pandas may write `1.0` in one column and `1` in another.
    if bare.contains(['.', 'E', 'e'])
        && let Ok(number) = bare.parse::<f64>()
    {
        return number.to_string();
    }
    bare.split_whitespace().collect::<String>().to_lowercase()
}

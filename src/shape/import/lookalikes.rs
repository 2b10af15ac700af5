//! Names that are two vertices, though their author may have meant one.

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
            let form = plain_form(name);
            if form == *name {
                continue;
            }
            let twin = match self.vertices.get_key_value(&form) {
                Some((plain, _)) => plain.as_str(),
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

fn plain_form(name: &str) -> String {
    // The compatibility form has ordinary letters for full-width ones, ligatures and the like.
    let visible: String = name.nfkc().filter(|character| !INVISIBLE.contains(character)).collect();
    let bare = visible.trim_matches([',', ';', ':', '"', '“', '”']).trim_end_matches(['.', '!', '?', '。']);
    // A spreadsheet or pandas may turn just one column into decimals.
    if bare.contains(['.', 'E', 'e'])
        && let Ok(number) = bare.parse::<f64>()
    {
        return number.to_string();
    }
    bare.split_whitespace().collect::<String>().to_lowercase()
}

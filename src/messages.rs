//! Helpers for text that people read.

use std::borrow::Cow;

/// The candidate of which `typed` is most likely a misspelling, if any is close enough.
pub(crate) fn closest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_COMPARED: usize = 100;
    if typed.len() > LONGEST_COMPARED {
        return None;
    }
    let lower_case = typed.trim().to_lowercase();
    let tolerance = (lower_case.chars().count() + 1) / 3;
    candidates
        .into_iter()
        .filter(|candidate| *candidate != typed && candidate.len() <= LONGEST_COMPARED)
        .map(|candidate| (strsim::osa_distance(&lower_case, &candidate.trim().to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// User text in quotes, cut to a length that suits a message.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("\"{}…\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// The text with control characters written out, as in `\u{1b}`, so that a terminal will not act on them.
///
/// ```
/// assert_eq!(sowing::export::printable("é\x1b[2J\n"), r"é\u{1b}[2J\n");
/// ```
#[doc(hidden)]
pub fn printable(text: &str) -> Cow<'_, str> {
    // Besides control characters, escape those that change the direction of text and those that XML forbids.
    let is_unsafe = |c: char| {
        c.is_control()
            || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}')
    };
    if !text.contains(is_unsafe) {
        return text.into();
    }
    text.chars().map(|c| if is_unsafe(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}

/// A count with its noun in the singular or the plural, as in `1 move` and `2 moves`.
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first few names in quotes.
pub(crate) fn first_few<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    const SHOWN: usize = 8;
    let more = (names.len() > SHOWN).then(|| "…".to_owned());
    names.take(SHOWN).map(quoted).chain(more).collect::<Vec<_>>().join(", ")
}

/// The stones in some pits as a sum, such as `b2 + b3`. If there are over `most` pits, the middle of the sum is left out.
///
/// A name is put in quotes unless it looks like a variable, so that the pit `011` is not taken for a number.
pub(crate) fn sum_of_pits<'a>(names: impl ExactSizeIterator<Item = &'a str>, most: usize) -> String {
    let count = names.len();
    let mut terms: Vec<Cow<str>> = Vec::new();
    for (index, name) in names.enumerate() {
        let looks_like_a_variable =
            name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        if index + 1 < most || index + 1 == count {
            terms.push(if looks_like_a_variable { name.into() } else { format!("\"{name}\"").into() });
        } else if index + 1 == most {
            terms.push("…".into());
        }
    }
    terms.join(" + ")
}

/// The progress message of a search that visits every winning board, even those that fail the conditions on pits.
pub(crate) fn boards_found(boards: u64, most_stones: u64, has_conditions: bool) -> String {
    let which = if has_conditions { ", whether or not they match" } else { "" };
    format!("found {boards} boards, which are all those of up to {most_stones} stones{which}")
}

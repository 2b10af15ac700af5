//! Splits the text of a shape file into tokens, for the few jobs that need more of it than the parser keeps.

/// Each string, comment, word and other character of the text, with the byte at which it starts.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end;
        end += token_length(&text[start..]);
        (end > start).then(|| (start, &text[start..end]))
    })
}

/// The length in bytes of the string, comment, word or single character that the text starts with.
fn token_length(text: &str) -> usize {
    let through =
        |end: &str, from: usize| text[from..].find(end).map_or(text.len(), |at| from + at + end.len());
    let hashes = text.strip_prefix('r').map(|raw| raw.len() - raw.trim_start_matches('#').len());
    if text.starts_with("//") {
        through("\n", 0)
    } else if text.starts_with("/*") {
        block_comment_length(text)
    } else if let Some(hashes) = hashes.filter(|&hashes| text[1 + hashes..].starts_with('"')) {
        through(&format!("\"{}", "#".repeat(hashes)), 2 + hashes)
    } else if text.starts_with('"') {
        let mut is_escaped = true;
        let closes = |byte: u8| {
            let was_escaped = is_escaped;
            is_escaped = !was_escaped && byte == b'\\';
            !was_escaped && byte == b'"'
        };
        text.bytes().position(closes).map_or(text.len(), |at| at + 1)
    } else {
        let word = text.find(|c: char| !c.is_alphanumeric() && !"_+-.".contains(c)).unwrap_or(text.len());
        word.max(text.chars().next().map_or(0, char::len_utf8))
    }
}

/// In RON, one such comment may hold another.
fn block_comment_length(text: &str) -> usize {
    let mut depth = 0;
    let mut length = 0;
    while let Some(pair) = text.as_bytes().get(length..length + 2) {
        match pair {
            b"/*" => depth += 1,
            b"*/" => depth -= 1,
            _ => {
                length += 1;
                continue;
            }
        }
        length += 2;
        if depth == 0 {
            return length;
        }
    }
    text.len()
}

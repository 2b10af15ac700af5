//! Explains a mistake in a shape file, with its location, its cause and a likely fix.

use ron::error::{Position, SpannedError};

use super::syntax;
use super::tokens::tokens;
use crate::error::Error;
use crate::messages::closest;
use crate::shape::Warning;
use crate::shape::builder::Fault;
use crate::shape::location::located;
use crate::shape::size::MAX_NESTING;

const TEMPLATE: &str = r#"a shape looks like `SowingGraph(rumas: ["R"], edges: [("b", "a", "R")])`"#;
const CURLY_QUOTES: [char; 7] = ['“', '”', '„', '‘', '’', '«', '»'];

/// The error for text that does not parse.
pub(super) fn syntax_error(text: &str, error: SpannedError) -> Error {
    if error.code == ron::Error::ExceededRecursionLimit || nesting(text) > MAX_NESTING {
        return Error::too_large(format!("brackets in a shape file may nest up to {} deep", MAX_NESTING));
    }
    let error = syntax::newer_version(text).unwrap_or(error);
    let start = offset(text, error.span.start);
    let end = offset(text, error.span.end);
    let (before, ahead) = text.split_at(end);
    let here = |at, cause: &str, help: &str| located(text, at, cause.into(), Some(help.into()));

    if text.lines().map(str::trim).all(|line| line.is_empty() || line.starts_with("//")) {
        return here(0, "the file is empty", TEMPLATE);
    }
    // A string that ends in a curly quote runs on, and the error comes wherever it stops.
    let line_end = end + ahead.find('\n').unwrap_or(ahead.len());
    let runaway = text[..line_end].find("”,").or(text[..line_end].find("”)")).or(text[..line_end].find("”]"));
    let runaway =
        runaway.filter(|_| matches!(error.code, ron::Error::ExpectedStringEnd | ron::Error::ExpectedComma));
    let hash = before.rfind('#').filter(|_| error.code == ron::Error::ExpectedAttribute);
    let suspect = runaway.or(hash).unwrap_or(end);
    if let Some((cause, help)) = stray_character(&text[suspect..]) {
        return here(suspect, cause, help);
    }
    match &error.code {
        ron::Error::ExpectedNamedStructLike(_) if ahead.starts_with(['{', '[']) => {
            here(end, "this looks like JSON, but a shape file is RON", TEMPLATE)
        }
        ron::Error::ExpectedNamedStructLike(_) if ahead.starts_with(['&', '>']) => {
            here(end, "this looks like digraph6, but a shape file is RON", "a `Loader` reads other formats")
        }
        ron::Error::ExpectedChar => {
            here(before.rfind('\'').unwrap_or(end), "this is a single quote", "use double quotes: \"")
        }
        ron::Error::InvalidEscape(_) => {
            let at = before.rfind('\\').unwrap_or(end);
            match json_escape(&text[at..]) {
                Some(code) => {
                    here(at, "this is JSON's way to write a character", &format!("write \\u{{{code:x}}}"))
                }
                None => here(at, "this backslash starts no escape", "write a backslash as \\\\"),
            }
        }
        ron::Error::ExpectedNamedStructLike(_) | ron::Error::ExpectedDifferentStructName { .. } => {
            here(word_start(before), "a shape file starts with `SowingGraph(` or `(`", TEMPLATE)
        }
        ron::Error::NoSuchStructField { expected, found, .. } => {
            let help = match closest(found, expected.iter().copied()) {
                Some(field) => format!("did you mean `{field}`?"),
                None => format!("the fields are {}", expected.join(", ")),
            };
            here(word_start(before), &format!("there is no field `{found}`"), &help)
        }
        ron::Error::MissingStructField { field, .. } => {
            here(end, &format!("the field `{field}` is missing"), TEMPLATE)
        }
        ron::Error::DuplicateStructField { field, .. } => {
            here(word_start(before), &format!("the field `{field}` is given twice"), "keep one")
        }
        ron::Error::Message(message) if message == syntax::UNQUOTED => {
            let at = word_start(before.trim_end());
            match text[at..end].trim() {
                "" => here(end, "these brackets are empty", TEMPLATE),
                word => here(at, message, &format!("write \"{word}\"")),
            }
        }
        ron::Error::Message(message) => located(text, token_start(text, start, end), message.clone(), None),
        ron::Error::ExpectedIdentifier if ahead.starts_with('"') => {
            here(end, "a field's name takes no quotes in RON, unlike JSON", TEMPLATE)
        }
        ron::Error::ExpectedString => here(end, "expected text in double quotes", "as in `name: \"fork\"`"),
        _ if ahead.trim().is_empty() => {
            here(text.trim_end().len(), "the file ends too soon", "a closing bracket or quote is missing")
        }
        code => {
            let mut cause = code.to_string();
            if let Some(initial) = cause.get_mut(..1) {
                initial.make_ascii_lowercase();
            }
            let at = if matches!(code, ron::Error::InvalidValueForType { .. }) {
                token_start(text, start, end)
            } else {
                end
            };
            located(text, at, cause, None)
        }
    }
}

/// The error for text that parses but is not a shape.
pub(super) fn shape_error(text: &str, fault: Fault) -> Error {
    // Recording the location of every name would slow down valid files. So a faulty file is parsed again, and the
    // parser is stopped at the name that is to blame.
    let stopped = fault
        .mention
        .and_then(|mention| syntax::parse_while(text, |builder| builder.mention_count() != mention).err());
    let at = match stopped {
        Some(error) => token_start(text, offset(text, error.span.start), offset(text, error.span.end)),
        None => text.rfind("rumas").or_else(|| text.find("SowingGraph")).unwrap_or(0),
    };
    located(text, at, fault.cause, fault.help)
}

/// The character that `\u00e9`, or a pair like `\ud83d\ude00`, stands for.
fn json_escape(ahead: &str) -> Option<u32> {
    let unit =
        |escape: usize| u16::from_str_radix(ahead.get(6 * escape..)?.strip_prefix("\\u")?.get(..4)?, 16).ok();
    char::decode_utf16((0..2).map_while(unit)).next()?.ok().map(u32::from)
}

/// A warning for each bare number, like `001` or `1_1`, whose name is not what was typed. The text must parse.
pub(super) fn respelled_numbers(text: &str) -> Vec<Warning> {
    let mut typed_numbers = indexmap::IndexSet::new();
    let mut braces = 0;
    for (_, token) in tokens(text) {
        braces += i32::from(token == "{") - i32::from(token == "}");
        let is_plain =
            token == "0" || (!token.starts_with('0') && token.bytes().all(|byte| byte.is_ascii_digit()));
        if braces == 0 && !is_plain && token.starts_with(|c: char| c.is_ascii_digit() || "+-".contains(c)) {
            typed_numbers.insert(token);
        }
    }
    let warn = |typed: &str| {
        let read = match ron::from_str::<u64>(typed) {
            Ok(number) => number.to_string(),
            Err(_) => ron::from_str::<i64>(typed).ok()?.to_string(),
        };
        (read != typed).then(|| Warning::RespelledNumber { typed: typed.into(), read })
    };
    typed_numbers.into_iter().filter_map(warn).collect()
}

/// The cause and the fix, if the text starts with a character from a word processor or another language.
fn stray_character(ahead: &str) -> Option<(&'static str, &'static str)> {
    match ahead.chars().next()? {
        quote if CURLY_QUOTES.contains(&quote) => {
            Some(("this is a curly quote", "use straight double quotes: \""))
        }
        '\'' => Some(("this is a single quote", "use double quotes: \"")),
        '#' if !ahead.starts_with("#!") => Some(("`#` does not start a comment in RON", "use `//`")),
        '\u{A0}' => Some(("this is a no-break space", "use an ordinary space")),
        '=' => Some(("a field takes `:`, not `=`", "as in `rumas: [\"R\"]`")),
        _ => None,
    }
}

/// How deep the brackets go. The text is already known to be wrong, so quotes and comments need not be heeded.
fn nesting(text: &str) -> usize {
    let depths = text.bytes().scan(0usize, |depth, byte| {
        *depth = (*depth + usize::from(b"([{".contains(&byte))).saturating_sub(b")]}".contains(&byte).into());
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}

fn offset(text: &str, position: Position) -> usize {
    let line_start: usize =
        text.split_inclusive('\n').take(position.line.saturating_sub(1)).map(str::len).sum();
    let column = text[line_start..].char_indices().nth(position.col.saturating_sub(1));
    column.map_or(text.len(), |(within, _)| line_start + within)
}

fn word_start(before: &str) -> usize {
    before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len()
}

/// Where the quoted name, number or word that ends at `end` begins.
fn token_start(text: &str, span_start: usize, end: usize) -> usize {
    match text[..end].strip_suffix('"') {
        Some(inside) => {
            let unescaped = inside.rmatch_indices('"').find(|&(at, _)| !inside[..at].ends_with('\\'));
            unescaped.map_or(span_start, |(at, _)| at)
        }
        None => word_start(&text[..end]),
    }
}

//! The syntax of the values that Python, Sage, NumPy and Mathematica print.

use super::super::detect::past_comments;
use super::super::{MAX_NESTING, too_deep};
use crate::error::{Error, Result};
use crate::shape::location::located;
use crate::shape::size::Allowance;

/// Each spelling of an operator that joins two values. Mathematica has private Unicode characters for its arrows
/// too.
const OPERATORS: [(&str, Operator); 12] = [
    (":", Operator::Colon),
    ("->", Operator::Arrow),
    ("→", Operator::Arrow),
    ("\\[Rule]", Operator::Arrow),
    ("\\[DirectedEdge]", Operator::Arrow),
    ("\u{F522}", Operator::Arrow),
    ("\u{F3D5}", Operator::Arrow),
    ("<->", Operator::DoubleArrow),
    ("↔", Operator::DoubleArrow),
    ("\\[UndirectedEdge]", Operator::DoubleArrow),
    ("\u{F3D4}", Operator::DoubleArrow),
    ("\u{F120}", Operator::DoubleArrow),
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operator {
    Colon,
    Arrow,
    DoubleArrow,
}

pub(super) struct Value<'t> {
    /// The offset of the value's first byte in the file.
    pub(super) at: usize,
    pub(super) form: Form<'t>,
}

pub(super) enum Form<'t> {
    /// A number or a symbol.
    Word(&'t str),
    /// What stood in quotes.
    Text(String),
    /// `[1, 2]`, `(1, 2)`, `{1, 2}`, or with a head, `Graph[1, 2]`.
    Group { head: &'t str, bracket: char, items: Vec<Value<'t>> },
    /// `1: 2` or `1 -> 2`.
    Pair(Operator, Box<[Value<'t>; 2]>),
}

/// The text from its first value on.
pub(super) fn past_preamble(text: &str) -> &str {
    past_comments(past_prompt(past_comments(text)))
}

/// The text without a notebook's `Out[3]=` or `Out[3]:` before it.
fn past_prompt(text: &str) -> &str {
    let Some(number) = text.trim_start().strip_prefix("Out[") else { return text };
    let after_number = number.trim_start_matches(|digit: char| digit.is_ascii_digit());
    after_number.strip_prefix("]=").or(after_number.strip_prefix("]:")).unwrap_or(text)
}

/// The values of a text, and roughly the bytes that they take.
pub(super) fn parse<'t>(text: &'t str, allowance: &Allowance) -> Result<(Vec<Value<'t>>, usize)> {
    let rest = past_preamble(text);
    let at = text.len() - rest.len();
    let mut parser =
        LiteralParser { text, rest: rest.trim_end().trim_end_matches(';'), at, values: 0, allowance };
    let values = parser.items(0)?;
    if !parser.rest.is_empty() {
        return Err(parser.mistake("this bracket closes nothing"));
    }
    Ok((values, parser.bytes()))
}

struct LiteralParser<'t, 'a> {
    text: &'t str,
    rest: &'t str,
    /// Where `rest` starts.
    at: usize,
    values: usize,
    allowance: &'a Allowance,
}

impl<'t> LiteralParser<'t, '_> {
    fn bytes(&self) -> usize {
        2 * self.values * size_of::<Value<'_>>() + self.at
    }

    fn mistake(&self, cause: &str) -> Error {
        let help = "a printed graph looks like [(1, 0), (2, 1)], {1: [0], 2: [1]}, {1 -> 0, 2 -> 1} or [[0, 0], [1, 0]]";
        located(self.text, self.at, cause.into(), Some(help.into()))
    }

    fn advance(&mut self, length: usize) -> &'t str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        self.at += length;
        taken
    }

    /// Passes white space and comments. A `%` that is joined to a word is part of a name.
    fn pass_space(&mut self) {
        loop {
            self.advance(self.rest.len() - self.rest.trim_start().len());
            if !["#", "//", "% ", "%%", "%\n"].iter().any(|mark| self.rest.starts_with(mark)) {
                return;
            }
            self.advance(self.rest.find('\n').unwrap_or(self.rest.len()));
        }
    }

    /// Parses items up to a closing bracket or the end. Commas are optional, since NumPy and Sage print none in a
    /// matrix.
    fn items(&mut self, depth: usize) -> Result<Vec<Value<'t>>> {
        let mut items = Vec::new();
        loop {
            self.pass_space();
            if self.rest.is_empty() || self.rest.starts_with([')', ']', '}']) {
                items.shrink_to_fit();
                return Ok(items);
            }
            if self.rest.starts_with("dtype=") {
                self.advance(self.rest.find(')').unwrap_or(self.rest.len()));
                continue;
            }
            items.push(self.item(depth)?);
            if self.rest.starts_with(',') {
                self.advance(1);
            }
        }
    }

    /// Parses a value, or two values with an operator between them.
    fn item(&mut self, depth: usize) -> Result<Value<'t>> {
        let first = self.value(depth)?;
        let Some((written, operator)) = operator_at(self.rest) else { return Ok(first) };
        self.advance(written.len());
        self.pass_space();
        let second = self.value(depth)?;
        Ok(Value { at: first.at, form: Form::Pair(operator, Box::new([first, second])) })
    }

    /// Parses one value, and skips the white space after it.
    fn value(&mut self, depth: usize) -> Result<Value<'t>> {
        self.values += 1;
        if self.values.is_multiple_of(1024) {
            self.allowance.check_bytes(self.bytes())?;
        }
        let at = self.at;
        let word = self.word();
        let form = match self.rest.chars().next() {
            Some(bracket @ ('(' | '[' | '{')) => self.group(word, bracket, depth)?,
            _ if word == "..." || word == "…" => {
                return Err(self.mistake("the list was cut short here when it was printed"));
            }
            _ if !word.is_empty() => Form::Word(word),
            Some(quote @ ('"' | '\'')) => Form::Text(self.text_in_quotes(quote)?),
            Some(';') => {
                return Err(self.mistake(
                    "this seems to be a matrix from PARI or MATLAB, with semicolons between its rows, \
                     which sowing does not read",
                ));
            }
            _ => return Err(self.mistake("a name or a list is needed here")),
        };
        self.pass_space();
        Ok(Value { at, form })
    }

    fn word(&mut self) -> &'t str {
        let ends_word = |&(offset, character): &(usize, char)| {
            character.is_whitespace()
                || "()[]{},;'\"<>=".contains(character)
                || operator_at(&self.rest[offset..]).is_some()
        };
        let length = self.rest.char_indices().find(ends_word).map_or(self.rest.len(), |(offset, _)| offset);
        self.advance(length)
    }

    fn group(&mut self, head: &'t str, bracket: char, depth: usize) -> Result<Form<'t>> {
        if depth >= MAX_NESTING {
            return Err(too_deep());
        }
        self.advance(1);
        let items = self.items(depth + 1)?;
        if !self.rest.starts_with(closing(bracket)) {
            return Err(self.mistake(&format!("a `{}` is needed here", closing(bracket))));
        }
        self.advance(1);
        Ok(Form::Group { head, bracket, items })
    }

    fn text_in_quotes(&mut self, quote: char) -> Result<String> {
        let mut text = String::new();
        let mut characters = self.rest.char_indices().skip(1);
        while let Some((offset, character)) = characters.next() {
            match character {
                '\n' => break,
                '\\' => match characters.next() {
                    Some((_, escaped @ ('\\' | '"' | '\''))) => text.push(escaped),
                    Some((_, other)) => text.extend(['\\', other]),
                    None => break,
                },
                _ if character == quote => {
                    // Try the string as JSON first, which may write a letter like é as `\u00e9`.
                    return Ok(serde_json::from_str(self.advance(offset + 1)).unwrap_or(text));
                }
                _ => text.push(character),
            }
        }
        Err(self.mistake("this quote is never closed"))
    }
}

fn operator_at(text: &str) -> Option<(&'static str, Operator)> {
    if text.starts_with(|character: char| character.is_ascii_alphanumeric()) {
        return None;
    }
    OPERATORS.into_iter().find(|(written, _)| text.starts_with(written))
}

pub(super) fn closing(bracket: char) -> char {
    match bracket {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}

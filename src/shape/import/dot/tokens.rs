//! The words and marks of Graphviz's DOT language.

use std::borrow::Cow;

use crate::error::{Error, Result};
use crate::shape::location::{located, with_location};

#[derive(Clone, PartialEq)]
pub(super) enum Token<'a> {
    Name(Cow<'a, str>),
    /// One of [`KEYWORDS`], in lower case however it was typed.
    Keyword(&'static str),
    Mark(&'a str),
    End,
}

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];

/// Text with one token read ahead.
pub(super) struct Tokens<'a> {
    text: &'a str,
    pub(super) next: Token<'a>,
    /// Where that token starts and ends.
    start: usize,
    end: usize,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self> {
        let mut tokens = Self { text, next: Token::End, start: 0, end: 0 };
        tokens.take().map(|_| tokens)
    }

    /// A mistake at the next token.
    pub(super) fn mistake(&self, cause: impl Into<String>) -> Error {
        located(self.text, self.start, cause.into(), None)
    }

    /// Gives an error the line and column of the next token.
    pub(super) fn locate(&self, error: Error) -> Error {
        with_location(error, self.text, self.start)
    }

    /// Takes the next token if it is this mark.
    pub(super) fn skip(&mut self, mark: &str) -> Result<bool> {
        if self.next == Token::Mark(mark) { self.take().map(|_| true) } else { Ok(false) }
    }

    pub(super) fn expect(&mut self, mark: &str) -> Result<()> {
        if self.skip(mark)? { Ok(()) } else { Err(self.unexpected(&format!("`{mark}`"))) }
    }

    pub(super) fn name(&mut self) -> Result<Cow<'a, str>> {
        self.optional_name()?.ok_or_else(|| self.unexpected("a name"))
    }

    pub(super) fn optional_name(&mut self) -> Result<Option<Cow<'a, str>>> {
        let Token::Name(name) = &mut self.next else { return Ok(None) };
        let name = std::mem::take(name);
        self.take().map(|_| Some(name))
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Error {
        self.mistake(match self.next {
            Token::End => format!("the file ends where DOT needs {wanted}"),
            Token::Keyword(word) => {
                format!("DOT needs {wanted} here; to use `{word}` as a name, put it in double quotes")
            }
            _ => format!("DOT needs {wanted} here"),
        })
    }

    pub(super) fn take(&mut self) -> Result<Token<'a>> {
        self.pass_comments()?;
        self.start = self.end;
        let rest = &self.text[self.start..];
        let is_letter =
            |c: char| c.is_ascii_alphabetic() || c == '_' || (!c.is_ascii() && !c.is_whitespace());
        let token = match rest.as_bytes() {
            [] => Token::End,
            [b'"', ..] => Token::Name(self.joined_strings()?),
            [b'<', ..] => Token::Name(self.html()?.into()),
            [b'-', b'>' | b'-', ..] => Token::Mark(self.advance(2)),
            [b'{' | b'}' | b'[' | b']' | b'=' | b';' | b',' | b':', ..] => Token::Mark(self.advance(1)),
            [b'-' | b'.' | b'0'..=b'9', ..] => {
                let numeral = self.advance(
                    1 + rest[1..].find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(rest.len() - 1),
                );
                // Graphviz would silently make two vertices of `2a`.
                if numeral.parse::<f64>().is_err() || self.text[self.end..].starts_with(is_letter) {
                    return Err(
                        self.mistake("this is neither a number nor a plain name, so it needs double quotes")
                    );
                }
                Token::Name(numeral.into())
            }
            _ if rest.starts_with(['“', '”', '‘', '’']) => {
                return Err(self.mistake("this is a curly quote; use straight double quotes"));
            }
            _ if rest.starts_with(is_letter) => {
                let word = self
                    .advance(rest.find(|c: char| !is_letter(c) && !c.is_ascii_digit()).unwrap_or(rest.len()));
                KEYWORDS
                    .into_iter()
                    .find(|keyword| keyword.eq_ignore_ascii_case(word))
                    .map_or(Token::Name(word.into()), Token::Keyword)
            }
            _ => return Err(self.mistake("DOT has no use for this character outside double quotes")),
        };
        Ok(std::mem::replace(&mut self.next, token))
    }

    fn advance(&mut self, length: usize) -> &'a str {
        self.end += length;
        &self.text[self.end - length..self.end]
    }

    fn pass_comments(&mut self) -> Result<()> {
        loop {
            let rest = self.text[self.end..].trim_start();
            self.end = self.text.len() - rest.len();
            self.end += match rest.as_bytes() {
                [b'#', ..] | [b'/', b'/', ..] => rest.find('\n').unwrap_or(rest.len()),
                [b'/', b'*', ..] => {
                    4 + rest[2..]
                        .find("*/")
                        .ok_or_else(|| located(self.text, self.end, "this comment never ends".into(), None))?
                }
                _ => return Ok(()),
            };
        }
    }

    /// Reads a quoted name, where `"a" + "b"` is one name. The only escapes are `\"` and a backslash before a new
    /// line.
    fn joined_strings(&mut self) -> Result<Cow<'a, str>> {
        let mut name = String::new();
        loop {
            let mut characters = self.text[self.end..]
                .strip_prefix('"')
                .ok_or_else(|| self.mistake("only strings can be joined with +"))?
                .chars();
            loop {
                match characters.next().ok_or_else(|| self.mistake("this string never ends"))? {
                    '"' => break,
                    '\\' => match characters.next() {
                        Some('"') => name.push('"'),
                        Some('\n') | None => {}
                        Some(other) => name.extend(['\\', other]),
                    },
                    other => name.push(other),
                }
            }
            self.end = self.text.len() - characters.as_str().len();
            self.pass_comments()?;
            if !self.text[self.end..].starts_with('+') {
                return Ok(name.into());
            }
            self.end += 1;
            self.pass_comments()?;
        }
    }

    fn html(&mut self) -> Result<&'a str> {
        let mut depth = 0;
        let closes = |byte: u8| {
            depth += i64::from(byte == b'<') - i64::from(byte == b'>');
            depth == 0
        };
        let length = self.text[self.end..]
            .bytes()
            .position(closes)
            .ok_or_else(|| self.mistake("this < is never closed"))?;
        Ok(&self.advance(length + 1)[1..length])
    }
}

//! Brings the text of a shape file up to date with a changed shape, and keeps as much of it as possible.
//!
//! Only the fields that differ are written anew. So moving a vertex leaves the comments and the chains of edges as
//! they were typed.

use std::ops::Range;

use super::tokens::tokens;
use crate::shape::Shape;

/// A field such as `rule: Laps`, with the bytes that it takes in its text.
struct Field<'a> {
    name: &'a str,
    bytes: Range<usize>,
}

/// The text of `new`, made from `text`, which must be a text of `old`.
pub(crate) fn revised(text: &str, old: &Shape, new: &Shape) -> String {
    let (before, after) = (old.to_ron(), new.to_ron());
    let written = |ron: &str, name: &str| find(ron, name).map(|bytes| ron[bytes].to_owned());
    let differs = |name: &str| written(&before, name) != written(&after, name);

    let mut revised = text.to_owned();
    for Field { name, bytes } in fields(&after) {
        // Without a list of pits, their order would follow the edges.
        let fixes_the_order =
            name == "pits" && find(text, name).is_none() && (differs("edges") || differs("rumas"));
        if differs(name) || fixes_the_order {
            set(&mut revised, name, &after[bytes]);
        }
    }
    for field in fields(&before).iter().filter(|field| find(&after, field.name).is_none()) {
        remove(&mut revised, field.name);
    }
    // The parser has the last word, in case the text had a form that was not foreseen here.
    let is_right = Shape::from_ron(&revised).is_ok_and(|read| read.to_ron() == after);
    if is_right { revised } else { after }
}

/// The text with its field `undirected` changed. The edges stay as they are written, so the change can be reversed.
pub(crate) fn with_undirected(mut text: String, is_undirected: bool) -> String {
    if is_undirected {
        set(&mut text, "undirected", "undirected: true");
    } else {
        remove(&mut text, "undirected");
    }
    text
}

/// The comments of `old` that `new` does not have.
pub fn lost_comments<'a>(old: &'a str, new: &'a str) -> Vec<&'a str> {
    let comments =
        |text| tokens(text).filter(|(_, token)| is_comment(token)).map(|(_, token)| token.trim_end());
    let mut unmatched = hashbrown::HashMap::<&str, usize>::new();
    for comment in comments(new) {
        *unmatched.entry(comment).or_default() += 1;
    }
    let mut lost = Vec::new();
    for comment in comments(old) {
        match unmatched.get_mut(comment) {
            Some(copies @ 1..) => *copies -= 1,
            _ => lost.push(comment),
        }
    }
    lost
}

fn is_comment(token: &str) -> bool {
    token.starts_with("//") || token.starts_with("/*")
}

/// Replaces the field of this name, or else adds it after the last field.
fn set(text: &mut String, name: &str, field: &str) {
    if let Some(bytes) = find(text, name) {
        return text.replace_range(bytes, field);
    }
    let Some(last) = fields(text).last().map(|last| last.bytes.end) else { return };
    let after_last =
        |wanted: &str| tokens(&text[last..]).find(|&(_, token)| token == wanted).map(|(at, _)| last + at);
    let has_a_comma = after_last(",").is_some();
    let Some(close) = after_last(")") else { return };
    let new_line = if text[..close].ends_with('\n') { "" } else { "\n" };
    text.insert_str(close, &format!("{new_line}    {field},\n"));
    if !has_a_comma {
        text.insert(last, ',');
    }
}

/// Removes a field, with its comma and the space before it.
fn remove(text: &mut String, name: &str) {
    let Some(Range { start, end }) = find(text, name) else { return };
    let comma = tokens(&text[end..]).find(|&(_, token)| token == ",");
    if let Some((at, _)) = comma {
        text.remove(end + at);
    }
    let indent = text[..start].trim_end_matches([' ', '\t']).len();
    let has_its_own_line = text[..indent].ends_with('\n') && text[end..].starts_with('\n');
    text.replace_range(indent..end + usize::from(has_its_own_line), "");
}

fn find(text: &str, name: &str) -> Option<Range<usize>> {
    fields(text).into_iter().find(|field| field.name == name).map(|field| field.bytes)
}

/// The fields within the outermost brackets. Each runs from its name to the end of its value.
fn fields(text: &str) -> Vec<Field<'_>> {
    let mut fields: Vec<Field> = Vec::new();
    let mut depth = 0;
    let mut expects_a_name = true;
    let mut is_in_the_shape = false;
    for (start, token) in tokens(text).filter(|(_, token)| !is_comment(token) && !token.trim().is_empty()) {
        let end = start + token.len();
        if depth == 0 {
            // An attribute such as `#![enable(implicit_some)]` may come first.
            is_in_the_shape = token == "(";
        }
        depth -= i32::from(matches!(token, ")" | "]" | "}"));
        if depth == 1 && token == "," {
            expects_a_name = true;
        } else if depth == 1 && is_in_the_shape && std::mem::take(&mut expects_a_name) {
            fields.push(Field { name: token, bytes: start..end });
        } else if let Some(field) = fields.last_mut().filter(|_| depth >= 1) {
            field.bytes.end = end;
        }
        depth += i32::from(matches!(token, "(" | "[" | "{"));
    }
    fields
}

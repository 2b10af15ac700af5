//! Requests about all the winning boards of a shape.

use serde_json::{Value, json};

use crate::big::decimal;
use crate::error::Result;
use crate::game::Scope;
use crate::limits::Limits;
use crate::messages::printable;
use crate::shape::Shape;
use crate::{congruence, count};

const MOST_TOTALS: usize = 5000;
const MOST_CONGRUENCES: usize = 100;

pub(super) fn count(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<Value> {
    let count = count::count(shape, scope, &count::Options::default(), limits)?;
    Ok(json!({ "boards": decimal(count.boards()), "isComplete": count.is_complete() }))
}

pub(super) fn by_stones(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<Value> {
    let count = count::count(shape, scope, &count::Options::default().by_stones(true), limits)?;
    let all_rows = count.by_stones().unwrap_or_default();
    let mut rows = Vec::new();
    for (stones, boards) in all_rows.iter().take(MOST_TOTALS) {
        rows.push(json!({ "stones": decimal(stones), "boards": decimal(boards) }));
    }
    let bound = scope.max_stones.as_ref().map(decimal);
    Ok(json!({ "rows": rows, "omitted": all_rows.len() - rows.len(), "bound": bound }))
}

pub(super) fn congruences(shape: &Shape, limits: &Limits) -> Result<Value> {
    let found = congruence::congruences(shape, &congruence::Options::default(), limits)?;
    let mut list = Vec::new();
    for congruence in found.iter().take(MOST_CONGRUENCES) {
        list.push(json!({ "text": printable(&congruence.to_string()), "pits": congruence.pits() }));
    }
    Ok(json!({
        "order": decimal(found.order()),
        "areExhaustive": found.are_exhaustive(),
        "omitted": found.count() - list.len() as u64,
        "list": list,
    }))
}

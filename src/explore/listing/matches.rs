//! Lists the *matches*, the boards that meet the conditions on pits, without visiting any other board. The matches are
//! read from a decision diagram of the winning boards.
//!
//! To find the edges, each match is unplayed. The result of an unplay is always a winning board, so it is a match
//! exactly when it is within the bound and meets the conditions. The shape must be acyclic and its Rumas sinks. A
//! board's fewest moves are then its total, and need not be worked out from boards that were never visited.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::LayerSource;
use super::searched::EdgeSearch;
use crate::diagram::{Diagram, WinningDiagram, saturate};
use crate::error::Result;
use crate::explore::packed::{Codec, Packing, with_codec};
use crate::game::Scope;
use crate::limits::{HeapSize, Limits, progress};
use crate::shape::Shape;

const LONGEST_SORTED_AT_ONCE: usize = 1 << 18;

pub(super) fn from_diagram(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<Box<dyn LayerSource>> {
    let bound = scope.word_bound();
    let pit_ranges = scope.word_ranges(shape);
    let WinningDiagram { diagram, most_stones } = saturate(shape, bound, limits)?;
    let matches = diagram.restrict(&pit_ranges, limits)?;
    drop(diagram);

    let packing = Arc::new(Packing::new(shape, bound));
    with_codec!(packing, C => {
        let mut search = EdgeSearch::<C>::new(shape, &packing, bound, &packing.pit_ranges(&pit_ranges), limits);
        search.is_known_complete = Some(most_stones.is_some_and(|most| most <= bound));
        add_all(&matches, &mut search, limits)?;
        Ok(Box::new(search))
    })
}

fn add_all<C: Codec>(matches: &Diagram, search: &mut EdgeSearch<C>, limits: &Limits) -> Result<()> {
    let count = matches.count(limits)?;
    // Reserve the memory first, so that too many matches fail at once and leave time to try filtering instead. The
    // factor 2 allows for lists that grow by doubling.
    let bytes = usize::try_from(&count * 2u32 * search.key_of(&[]).bytes()).unwrap_or(usize::MAX);
    let reserved = limits.reserve(bytes, progress!(0u64, &count; "found 0 of {count} matching boards"))?;

    let mut meter = limits.meter();
    let mut by_stones = BTreeMap::<u64, Vec<C::Key>>::new();
    let mut found = 0u64;
    matches.for_each(limits, |stones, total| {
        let progress = progress!(found, &count; "found {found} of {count} matching boards");
        meter.tick(16 * stones.len() as u64, progress)?;
        found += 1;
        by_stones.entry(total).or_default().push(search.key_of(stones));
        Ok(())
    })?;
    drop(reserved);

    for (stones, keys) in by_stones {
        for run in keys.chunks(LONGEST_SORTED_AT_ONCE) {
            meter.tick(32 * run.len() as u64, || format!("sorting {count} matching boards"))?;
            let mut run = run.to_vec();
            run.sort_unstable();
            search.add_boards(stones, run);
        }
    }
    Ok(())
}

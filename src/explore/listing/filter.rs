//! Filters a listing down to its *matches*, the boards that meet the conditions on pits. The matches are numbered
//! afresh from 0, and a play is kept only if it joins two of them.

use rayon::prelude::*;

use super::LayerSource;
use super::layer::{Layer, Play, Segment};
use crate::error::Result;
use crate::game::{RangesByPit, Scope};
use crate::limits::{HeapSize, Limits, Metered, progress};

pub(super) struct Filtered {
    all: Box<dyn LayerSource>,
    pit_ranges: RangesByPit,
    ids: NewIds,
    limits: Limits,
}

/// The matches in one segment.
struct SegmentMatches {
    /// The matches and their plays. Until they are renumbered, `first_id` is that of the unfiltered segment.
    segment: Segment,
    /// The index of each match in the unfiltered segment.
    indices: Vec<usize>,
}

impl Filtered {
    pub(super) fn new(all: Box<dyn LayerSource>, scope: &Scope, limits: &Limits) -> Self {
        let ids = NewIds { groups: limits.hold(Vec::new()), count: 0 };
        Self { all, pit_ranges: scope.pit_ranges.clone(), ids, limits: limits.clone() }
    }

    fn matches_in(&self, segment: &Segment) -> Result<SegmentMatches> {
        let kept = self.ids.count;
        self.limits.poll(progress!(kept; "found {kept} matching boards"))?;
        let indices: Vec<usize> = (0..segment.len())
            .filter(|&index| segment.boards.is_within_ranges(index, &self.pit_ranges))
            .collect();
        let mut starts = vec![0];
        let mut plays = Vec::new();
        for &index in &indices {
            for play in segment.plays(index) {
                if let Some(to) = self.ids.get(play.to()) {
                    plays.push(Play::new(to, play.walk()));
                }
            }
            starts.push(plays.len());
        }
        let boards = segment.boards.select(&indices);
        let moves = indices.iter().map(|&index| segment.moves[index]).collect();
        Ok(SegmentMatches {
            segment: Segment { first_id: segment.first_id, boards, moves, starts, plays },
            indices,
        })
    }

    fn renumbered(&mut self, SegmentMatches { segment, indices }: SegmentMatches) -> Segment {
        let first_id = self.ids.count;
        for index in indices {
            self.ids.push(segment.first_id + index as u64);
        }
        Segment { first_id, ..segment }
    }
}

impl LayerSource for Filtered {
    fn next_layer(&mut self) -> Result<Option<Layer>> {
        while let Some(layer) = self.all.next_layer()? {
            let _with_its_matches = self.limits.charge(2 * layer.heap_bytes());
            let mut matches: Vec<_> =
                layer.segments.par_iter().map(|segment| self.matches_in(segment)).collect::<Result<_>>()?;
            matches.retain(|matches| !matches.indices.is_empty());
            if !matches.is_empty() {
                let segments = matches.into_iter().map(|matches| self.renumbered(matches)).collect();
                return Ok(Some(Layer { segments, ..layer }));
            }
        }
        Ok(None)
    }

    fn is_complete(&self) -> bool {
        self.all.is_complete()
    }
}

/// Maps the old id of each kept board to its new id, which is the number of kept boards before it. This is a bit set
/// with a rank directory, and takes two bits for each old id. If the old ids 1, 4 and 5 are kept, then `is_kept` is
/// `0b110010`, and 5 becomes 2 because two set bits lie below bit 5.
struct NewIds {
    groups: Metered<Vec<IdGroup>>,
    count: u64,
}

/// Covers 64 consecutive old ids, with a bit for each and the number of kept boards in all earlier groups.
struct IdGroup {
    is_kept: u64,
    kept_before: u64,
}

impl HeapSize for IdGroup {}

impl NewIds {
    /// Old ids must come in increasing order.
    fn push(&mut self, old: u64) {
        let group = old as usize / 64;
        while self.groups.len() <= group {
            self.groups.push(IdGroup { is_kept: 0, kept_before: self.count });
        }
        self.groups.items_mut()[group].is_kept |= 1 << (old % 64);
        self.count += 1;
    }

    #[inline]
    fn get(&self, old: u64) -> Option<u64> {
        let group = self.groups.get(old as usize / 64)?;
        let bit = 1 << (old % 64);
        let earlier_in_group = (group.is_kept & (bit - 1)).count_ones();
        (group.is_kept & bit != 0).then(|| group.kept_before + u64::from(earlier_in_group))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::{Error, Limit};
    use crate::explore::BoardList;

    /// Endless layers of one empty board each, which take no memory once they have gone by.
    struct Thin(u64);

    impl LayerSource for Thin {
        fn next_layer(&mut self) -> Result<Option<Layer>> {
            self.0 += 1;
            let boards = BoardList::Unpacked(vec![[0].into()]);
            let segment =
                Segment { first_id: self.0, boards, moves: vec![0], starts: vec![0, 0], plays: Vec::new() };
            Ok(Some(Layer { stones: self.0.into(), walks: Vec::new(), segments: vec![segment] }))
        }

        fn is_complete(&self) -> bool {
            false
        }
    }

    #[test]
    fn the_ids_that_were_kept_count_towards_memory() {
        let limits = Limits::default().with_max_memory(4000).for_call();
        let mut kept = Filtered::new(Box::new(Thin(0)), &Scope::all().pit(0, 0u32), &limits);
        assert!(kept.next_layer().is_ok());
        let error = (0..100_000).find_map(|_| kept.next_layer().err());
        assert!(matches!(error, Some(Error::Limit { limit: Limit::Memory, .. })));
    }
}

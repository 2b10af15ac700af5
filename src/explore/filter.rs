//! Keeps the boards with known pits, numbered afresh, and the plays between two of them.

use num_bigint::BigUint;
use rayon::prelude::*;

use super::layer::{Layer, Page, Play, Source};
use crate::error::Result;
use crate::game::Scope;
use crate::limits::{Limits, progress};

pub(super) struct Filtered {
    all: Box<dyn Source>,
    pins: Vec<(usize, BigUint)>,
    /// Which of the old ids were kept, 64 to an entry, with how many were kept before the entry.
    kept: Vec<(u64, u64)>,
    kept_count: u64,
    limits: Limits,
}

impl Filtered {
    pub(super) fn by_pins(all: Box<dyn Source>, scope: &Scope, limits: &Limits) -> Box<dyn Source> {
        if scope.pins.is_empty() {
            return all;
        }
        Box::new(Self {
            all,
            pins: scope.pins.clone(),
            kept: Vec::new(),
            kept_count: 0,
            limits: limits.clone(),
        })
    }

    #[inline]
    fn new_id(&self, old: u64) -> Option<u64> {
        let &(bits, before) = self.kept.get(old as usize / 64)?;
        let lower = bits & ((1 << (old % 64)) - 1);
        (bits >> (old % 64) & 1 == 1).then(|| before + u64::from(lower.count_ones()))
    }

    /// Those of a page's boards that match, with their plays to earlier matches.
    fn filter(&self, page: &Page) -> (Vec<usize>, Page) {
        let places: Vec<usize> =
            (0..page.len()).filter(|&index| page.boards.has_pins(index, &self.pins)).collect();
        let (mut starts, mut plays) = (vec![0], Vec::new());
        for &index in &places {
            plays.extend(
                page.plays(index)
                    .iter()
                    .filter_map(|play| Some(Play::new(self.new_id(play.to())?, play.walk()))),
            );
            starts.push(plays.len());
        }
        let (boards, moves) = (
            page.boards.select(places.iter().copied()),
            places.iter().map(|&index| page.moves[index]).collect(),
        );
        (places, Page { first_id: page.first_id, boards, moves, starts, plays })
    }
}

impl Source for Filtered {
    fn next_layer(&mut self, held: usize) -> Result<Option<Layer>> {
        while let Some(mut layer) = self.all.next_layer(held + 16 * self.kept.capacity())? {
            let (bytes, kept) = (held + 16 * self.kept.capacity() + 2 * layer.footprint(), self.kept_count);
            let filter = |page: &Page| {
                self.limits.poll(bytes, progress!(kept; "found {kept} matching boards"))?;
                Ok(self.filter(page))
            };
            let filtered: Vec<_> = match &layer.pages[..] {
                [only] => vec![filter(only)?],
                pages => pages.par_iter().map(filter).collect::<Result<_>>()?,
            };
            layer.pages.clear();
            for (places, page) in filtered.into_iter().filter(|(places, _)| !places.is_empty()) {
                let first_id = self.kept_count;
                for old in places.into_iter().map(|index| page.first_id as usize + index) {
                    self.kept.resize(old / 64 + 1, (0, self.kept_count));
                    self.kept[old / 64].0 |= 1 << (old % 64);
                    self.kept_count += 1;
                }
                layer.pages.push(Page { first_id, ..page });
            }
            if !layer.pages.is_empty() {
                return Ok(Some(layer));
            }
        }
        Ok(None)
    }

    fn is_complete(&self) -> bool {
        self.all.is_complete()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::{Error, Limit};
    use crate::explore::BoardList;

    /// Endless layers of one empty board each, which take no memory once they have gone by.
    struct Thin(u64);

    impl Source for Thin {
        fn next_layer(&mut self, _: usize) -> Result<Option<Layer>> {
            self.0 += 1;
            Ok(Some(Layer::single(self.0.into(), self.0, 0, BoardList::Plain(vec![[0].into()]), None)))
        }

        fn is_complete(&self) -> bool {
            false
        }
    }

    #[test]
    fn the_ids_that_were_kept_count_towards_memory() {
        let mut kept = Filtered::by_pins(
            Box::new(Thin(0)),
            &Scope::all().pit(0, 0u32),
            &Limits::default().with_max_memory(4000),
        );
        let error = (0..100_000).find_map(|_| kept.next_layer(0).err());
        assert!(matches!(error, Some(Error::Limit { limit: Limit::Memory, .. })));
    }
}

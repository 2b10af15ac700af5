//! The few boards that could have the given bins, in blocks of increasing totals.
//!
//! Bin `i` holds `b` exactly when `q_(i+1) ≡ -b (mod i)`. One given bin, the anchor, so fixes the
//! candidates as an arithmetic progression. Another given bin is a few bins away, and those hold
//! few stones, so it rules out most candidates in a periodic pattern. The strongest patterns make
//! a wheel that skips what they rule out, and the rest are tested 64 turns of it at a time.

use num_integer::Integer;

/// How many given bins on each side of an anchor are tried as filters.
const FILTERS_EACH_SIDE: usize = 4;
/// A filter's table has about the square of its bin in words.
const FARTHEST_FILTER: u64 = 500;
const MOST_SPOKES: u64 = 1 << 15;
const MOST_SPOKES_TRIED: u64 = 1 << 23;
const LONGEST_TURN: u64 = 1 << 36;

/// Values of `q` just beyond the anchor, which are `spoke + turn × k`.
pub(super) struct Candidates {
    /// The anchor's position among the given bins.
    pub(super) anchor: usize,
    spokes: Vec<u64>,
    turn: u64,
    tables: Vec<Table>,
    /// All candidates below this have been handed out.
    pub(super) reached: u64,
}

/// A candidate `q` can match only if `(factor·q + shift) mod modulus ≤ spread`.
struct Filter {
    factor: u64,
    shift: u64,
    modulus: u64,
    spread: u64,
}

/// A filter that is not in the wheel.
struct Table {
    /// By the filter's residue on one turn, its verdicts on that turn and the next 63.
    verdicts: Vec<u64>,
    /// Each spoke's residue on the first turn.
    residues: Vec<usize>,
    /// What the turns so far add to each, and what 64 more do.
    offset: usize,
    block_step: usize,
}

impl Candidates {
    /// `given` holds bins and their stones, in order.
    pub(super) fn new(given: &[(u64, u64)]) -> Self {
        // Of the totals up to `n`, about `n / bin²` are candidates before any filter.
        let log2_share = |anchor: usize| {
            filters(given, anchor).map(|filter| filter.share().log2()).sum::<f64>()
                - 2.0 * (given[anchor].0 as f64).log2()
        };
        let anchor = (0..given.len()).min_by(|&a, &b| log2_share(a).total_cmp(&log2_share(b))).unwrap_or(0);
        let (bin, stones) = given[anchor];
        let mut candidates =
            Self { anchor, spokes: vec![(bin - stones) % bin], turn: bin, tables: Vec::new(), reached: 0 };

        let mut filters: Vec<Filter> = filters(given, anchor).collect();
        filters.sort_by(|a, b| a.share().total_cmp(&b.share()));
        filters.retain(|filter| !candidates.add_to_wheel(filter));
        candidates.tables =
            filters.iter().map(|filter| Table::new(filter, &candidates.spokes, candidates.turn)).collect();
        candidates
    }

    /// False if the wheel would grow too large, or a block of it hold too many candidates.
    fn add_to_wheel(&mut self, filter: &Filter) -> bool {
        let turns = filter.modulus / filter.step(self.turn).gcd(&filter.modulus);
        let tried = self.spokes.len() as u64 * turns;
        if filter.share() > 0.25
            || tried > MOST_SPOKES_TRIED
            || tried as f64 * filter.share() > MOST_SPOKES as f64
            || self.turn * turns > LONGEST_TURN
        {
            return false;
        }
        let all = (0..turns).flat_map(|turn| self.spokes.iter().map(move |spoke| (turn, spoke)));
        let all = all.map(|(turn, spoke)| spoke + turn * self.turn);
        self.spokes = all.filter(|&candidate| filter.residue(candidate) <= filter.spread).collect();
        self.turn *= turns;
        true
    }

    /// Where the next block will end.
    pub(super) fn block_end(&self) -> u64 {
        self.reached + 64 * self.turn
    }

    /// Adds the next block's survivors to `found`, in no order, and returns the steps that it took.
    pub(super) fn next_block(&mut self, found: &mut Vec<u64>) -> u64 {
        for (index, spoke) in self.spokes.iter().enumerate() {
            let mut survivors = self.tables.iter().fold(u64::MAX, |passed, table| {
                passed & table.verdicts[table.shifted(table.residues[index])]
            });
            while survivors != 0 {
                found.push(self.reached + spoke + self.turn * u64::from(survivors.trailing_zeros()));
                survivors &= survivors - 1;
            }
        }
        self.tables.iter_mut().for_each(|table| table.offset = table.shifted(table.block_step));
        self.reached = self.block_end();
        ((1 + self.spokes.len()) * (2 + self.tables.len())) as u64
    }
}

fn filters(given: &[(u64, u64)], anchor: usize) -> impl Iterator<Item = Filter> {
    let nearby = anchor.saturating_sub(FILTERS_EACH_SIDE)..given.len().min(anchor + FILTERS_EACH_SIDE + 1);
    nearby.filter(move |&other| other != anchor && given[other].0 <= FARTHEST_FILTER).filter_map(
        move |other| {
            let (bin, stones) = given[other];
            let modulus = bin * (bin + 1);
            // The stones beyond `bin` must come to this, and differ from those beyond the anchor by the bins between.
            let target = (bin + 1) * ((bin - stones) % bin);
            let (near, far) = (anchor.min(other), anchor.max(other));
            let between = &given[near + 1..=far];
            let known: u64 = between.iter().map(|&(_, stones)| stones).sum();
            let capacity = |bin: u64| bin * (bin + 1) / 2;
            let spread = capacity(given[far].0)
                - capacity(given[near].0)
                - between.iter().map(|&(bin, _)| bin).sum::<u64>();
            let shift = if other > anchor {
                modulus - (target + known) % modulus
            } else {
                known + spread + modulus - target
            };
            (spread + 1 < modulus).then_some(Filter { factor: given[anchor].0 + 1, shift, modulus, spread })
        },
    )
}

impl Filter {
    fn share(&self) -> f64 {
        (self.spread + 1) as f64 / self.modulus as f64
    }

    /// What adding `distance` to a candidate adds to its residue.
    fn step(&self, distance: u64) -> u64 {
        self.factor * distance % self.modulus
    }

    fn residue(&self, candidate: u64) -> u64 {
        (self.factor * candidate + self.shift) % self.modulus
    }
}

impl Table {
    fn new(filter: &Filter, spokes: &[u64], turn: u64) -> Self {
        let mut verdicts: Vec<u64> =
            (0..filter.modulus).map(|residue| u64::from(residue <= filter.spread)).collect();
        for turns in [1, 2, 4, 8, 16, 32] {
            let later = verdicts.iter().cycle().skip(filter.step(turns * turn) as usize);
            verdicts = verdicts.iter().zip(later).map(|(now, later)| now | later << turns).collect();
        }
        let residues = spokes.iter().map(|&spoke| filter.residue(spoke) as usize).collect();
        Self { verdicts, residues, offset: 0, block_step: filter.step(64 * turn) as usize }
    }

    #[inline]
    fn shifted(&self, residue: usize) -> usize {
        let sum = residue + self.offset;
        sum.min(sum.wrapping_sub(self.verdicts.len()))
    }
}

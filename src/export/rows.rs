//! Writes a game graph of any size as text, formatted on all threads and written in order.
//!
//! Boards stay packed until they are printed, and each walk of a layer is described once.

use std::ops::Range;
use std::sync::OnceLock;

use rayon::prelude::*;

use crate::big::decimal;
use crate::error::{Error, Result};
use crate::explore::{Layer, Layers, Page, Summary};
use crate::game::Walk;
use crate::limits::{Limits, progress};

/// About how much text a thread makes at a time, so that it stays in the cache.
const JOB_BYTES: usize = 128 << 10;
const JOBS_PER_THREAD: usize = 8;
/// Thin layers are gathered up to this much, so that the threads have enough to share.
const GROUP_BYTES: usize = 1 << 20;

/// What a file format writes for each board.
pub(super) trait RowFormat: Sync {
    /// The text that stands for a walk in every row that has it.
    fn describe(&self, walk: &Walk) -> String;

    /// Sees some layers before they are written, and may put something in front of them.
    fn prepare(&mut self, _layers: &[Layer], _out: &mut Vec<u8>) {}

    fn write_row(&self, row: &Row<'_>, out: &mut Vec<u8>);
}

/// One board.
pub(super) struct Row<'a> {
    layer: &'a Described<'a>,
    page: &'a Page,
    index: usize,
}

struct Described<'a> {
    layer: &'a Layer,
    stones: OnceLock<String>,
    walks: Vec<OnceLock<String>>,
}

impl Row<'_> {
    pub(super) fn id(&self) -> u64 {
        self.page.first_id + self.index as u64
    }

    pub(super) fn moves(&self) -> u64 {
        self.page.moves[self.index]
    }

    pub(super) fn stones(&self) -> &str {
        self.layer.stones.get_or_init(|| decimal(&self.layer.layer.stones))
    }

    #[inline]
    pub(super) fn write_pits<const N: usize>(&self, separator: &[u8; N], out: &mut Vec<u8>) {
        self.page.boards.write(self.index, separator, out);
    }

    /// The id that each play leads to, and its walk as `format` describes it.
    #[inline]
    pub(super) fn plays<'a>(&'a self, format: &'a impl RowFormat) -> impl Iterator<Item = (u64, &'a str)> {
        self.page.plays(self.index).iter().map(|play| {
            let describe = || format.describe(&self.layer.layer.walks[play.walk()]);
            (play.to(), self.layer.walks[play.walk()].get_or_init(describe).as_str())
        })
    }
}

/// What a row is made of.
pub(super) trait Piece {
    fn put(self, out: &mut Vec<u8>);
}

impl Piece for &str {
    #[inline]
    fn put(self, out: &mut Vec<u8>) {
        out.extend_from_slice(self.as_bytes());
    }
}

impl Piece for u64 {
    #[inline]
    fn put(self, out: &mut Vec<u8>) {
        itoa::Buffer::new().format(self).put(out);
    }
}

/// Appends strings and numbers, at a small part of the cost of `write!`.
macro_rules! put {
    ($out:expr $(, $piece:expr)+) => {{
        $($crate::export::rows::Piece::put($piece, $out);)+
    }};
}
pub(super) use put;

pub(super) fn emit(out: &mut (impl std::io::Write + ?Sized), text: impl AsRef<[u8]>) -> Result<()> {
    out.write_all(text.as_ref()).map_err(|source| Error::Write { source })
}

/// Hands the text of every row to `write`, in order and in large pieces.
pub(super) fn write_rows(
    mut layers: Layers,
    format: &mut impl RowFormat,
    limits: &Limits,
    mut write: impl FnMut(&[u8]) -> Result<()>,
) -> Result<Summary> {
    let at_once = JOBS_PER_THREAD * rayon::current_num_threads();
    let (mut making, mut made) = (vec![Vec::new(); at_once], vec![Vec::new(); at_once]);
    let mut flush = |texts: &mut [Vec<u8>]| {
        texts
            .iter_mut()
            .filter(|text| !text.is_empty())
            .try_for_each(|text| write(text).map(|()| text.clear()))
    };
    loop {
        let buffers: usize = making.iter().chain(&made).map(Vec::capacity).sum();
        let (mut group, mut bytes) = (Vec::new(), 0);
        while bytes < GROUP_BYTES
            && let Some(layer) = layers.next(buffers + bytes)?
        {
            bytes += layer.footprint();
            group.push(layer);
        }
        format.prepare(&group, &mut made[0]);
        let described: Vec<Described<'_>> = group
            .iter()
            .map(|layer| Described {
                layer,
                stones: OnceLock::new(),
                walks: vec![OnceLock::new(); layer.walks.len()],
            })
            .collect();
        let format = &*format;
        for jobs in jobs(&described).chunks(at_once) {
            let written = jobs[0][0].1.first_id + jobs[0][0].2.start as u64;
            limits.poll(buffers + bytes, progress!(written; "wrote {written} boards"))?;
            let run = |(job, text): (&Job<'_>, &mut Vec<u8>)| {
                for &(layer, page, ref rows) in job {
                    rows.clone().for_each(|index| format.write_row(&Row { layer, page, index }, text));
                }
            };
            if rayon::current_num_threads() == 1 || jobs.len() == 1 {
                flush(&mut made)?;
                jobs.iter().zip(&mut making).for_each(run);
            } else {
                // The writer need not be `Send`, so it stays on this thread while the pool makes the next text.
                rayon::in_place_scope(|scope| {
                    scope.spawn(|_| jobs.par_iter().zip(&mut making).with_max_len(1).for_each(run));
                    flush(&mut made)
                })?;
            }
            std::mem::swap(&mut making, &mut made);
        }
        flush(&mut made)?;
        if bytes < GROUP_BYTES {
            return Ok(layers.summary);
        }
    }
}

/// Some rows of some pages.
type Job<'a> = Vec<(&'a Described<'a>, &'a Page, Range<usize>)>;

fn jobs<'a>(layers: &'a [Described<'a>]) -> Vec<Job<'a>> {
    let (mut jobs, mut job, mut job_bytes) = (Vec::new(), Vec::new(), 0);
    for described in layers {
        let walks = &described.layer.walks;
        let play_bytes = 2 * walks.iter().map(Walk::footprint).sum::<usize>() / walks.len().max(1) / 3;
        for page in &described.layer.pages {
            let row_bytes = 32 + (4 * page.boards.footprint() + page.play_count() * play_bytes) / page.len();
            let mut start = 0;
            while start < page.len() {
                let end = page.len().min(start + (JOB_BYTES - job_bytes).div_ceil(row_bytes));
                job.push((described, page, start..end));
                (job_bytes, start) = (job_bytes + (end - start) * row_bytes, end);
                if job_bytes >= JOB_BYTES {
                    jobs.push(std::mem::take(&mut job));
                    job_bytes = 0;
                }
            }
        }
    }
    jobs.extend(Some(job).filter(|job| !job.is_empty()));
    jobs
}

//! Formats the rows of a game graph on all threads, and writes them in order.
//!
//! Layers are read in *groups*. The rows of a group are cut into *tasks*, each of which one thread formats into its own
//! buffer. The tasks run in *rounds* of a few for each thread, and the text of one round is written while the next is
//! being formatted.

use std::ops::Range;

use rayon::prelude::*;

use super::rows::{BoardRow, DescribedLayer, RowFormat};
use crate::error::Result;
use crate::explore::{Layer, Listing, Segment, Summary};
use crate::limits::{HeapSize, Limits, Metered, progress};

/// About how many bytes of text one task makes, so that they stay in the cache.
const TASK_BYTES: usize = 128 << 10;
const TASKS_PER_THREAD: usize = 8;
/// Small layers are gathered into a group until it has about this many words, so that every thread has work.
const GROUP_WORDS: usize = 1 << 17;

/// Consecutive rows of one segment.
struct RowRange<'a> {
    layer: &'a DescribedLayer<'a>,
    segment: &'a Segment,
    rows: Range<usize>,
}

/// What one thread formats at a time.
type Task<'a> = Vec<RowRange<'a>>;

/// A buffer for each task of a round.
type Texts = Metered<Vec<Vec<u8>>>;

/// Hands the text of every row to `write`, in order and in large pieces.
pub(super) fn write_rows(
    mut listing: Listing,
    format: &mut impl RowFormat,
    limits: &Limits,
    mut write: impl FnMut(&[u8]) -> Result<()>,
) -> Result<Summary> {
    let at_once = TASKS_PER_THREAD * rayon::current_num_threads();
    // One round's text is written while the next is made.
    let mut making: Texts = limits.hold(vec![Vec::new(); at_once]);
    let mut made: Texts = limits.hold(vec![Vec::new(); at_once]);
    loop {
        let group = next_group(&mut listing)?;
        made.change_item(0, |text| format.prepare(&group, text));
        let format = &*format;
        let layers: Vec<_> = group.iter().map(|layer| DescribedLayer::new(layer)).collect();
        for round in cut_into_tasks(&layers).chunks(at_once) {
            let first = &round[0][0];
            let written = first.segment.first_id + first.rows.start as u64;
            limits.poll(progress!(written; "wrote {written} boards"))?;
            let make = || making.change(|texts| format_round(format, round, texts));
            side_by_side(make, || flush(&mut made, &mut write))?;
            std::mem::swap(&mut making, &mut made);
        }
        flush(&mut made, &mut write)?;
        if group.is_empty() {
            return Ok(listing.summary);
        }
    }
}

/// Reads the next group of layers. The groups must be the same on every machine, since a table's columns may widen from
/// one group to the next.
fn next_group(listing: &mut Listing) -> Result<Vec<Metered<Layer>>> {
    let mut group = Vec::new();
    let mut words = 0;
    while words < GROUP_WORDS
        && let Some(layer) = listing.next_layer()?
    {
        let per_board = 2 + layer.segments[0].boards.words_per_board();
        words += 16 + layer.len() * per_board + layer.play_count() + 8 * layer.walks.len();
        group.push(layer);
    }
    Ok(group)
}

fn cut_into_tasks<'a>(layers: &'a [DescribedLayer<'a>]) -> Vec<Task<'a>> {
    let mut tasks = Vec::new();
    let mut task = Vec::new();
    let mut bytes_left = TASK_BYTES;
    for layer in layers {
        let walks = &layer.layer.walks;
        let play_text = 2 * walks.heap_bytes() / walks.len().max(1) / 3;
        for segment in &layer.layer.segments {
            let row_text = 32 * (1 + segment.boards.words_per_board())
                + segment.play_count() * play_text / segment.len();
            let mut start = 0;
            while start < segment.len() {
                let end = segment.len().min(start + bytes_left.div_ceil(row_text));
                task.push(RowRange { layer, segment, rows: start..end });
                bytes_left = bytes_left.saturating_sub((end - start) * row_text);
                start = end;
                if bytes_left == 0 {
                    tasks.push(std::mem::take(&mut task));
                    bytes_left = TASK_BYTES;
                }
            }
        }
    }
    if !task.is_empty() {
        tasks.push(task);
    }
    tasks
}

fn format_round(format: &impl RowFormat, round: &[Task<'_>], texts: &mut [Vec<u8>]) {
    round.par_iter().zip(texts).with_max_len(1).for_each(|(task, text)| {
        for RowRange { layer, segment, rows } in task {
            for index in rows.clone() {
                format.write_row(&BoardRow { layer, segment, index }, text);
            }
        }
    });
}

/// Runs `make` and `write` side by side. The user's writer need not be `Send`, so `write` stays on this thread.
fn side_by_side(make: impl FnOnce() + Send, write: impl FnOnce() -> Result<()>) -> Result<()> {
    if rayon::current_num_threads() == 1 {
        write()?;
        make();
        return Ok(());
    }
    rayon::in_place_scope(|scope| {
        scope.spawn(|_| make());
        write()
    })
}

fn flush(texts: &mut Texts, write: &mut impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
    for text in texts.items_mut() {
        if !text.is_empty() {
            write(text)?;
            text.clear();
        }
    }
    Ok(())
}

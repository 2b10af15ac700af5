//! Formats the rows of a game graph on all threads, and writes them in order.

use std::ops::Range;

use rayon::prelude::*;

use super::rows::{BoardRow, DescribedLayer, RowFormat};
use crate::error::Result;
use crate::explore::{Layer, Listing, Page, Summary};
use crate::limits::{HeapSize, Limits, Metered, progress};

/// About how much text a thread makes at a time, so that it stays in the cache.
const SHARE_BYTES: usize = 128 << 10;
const SHARES_PER_THREAD: usize = 8;
/// Thin layers are gathered up to this many words, so that the threads have enough to share.
const GROUP_WORDS: usize = 1 << 17;

/// Some rows of one page.
struct Stretch<'a> {
    layer: &'a DescribedLayer<'a>,
    page: &'a Page,
    rows: Range<usize>,
}

/// What one thread formats at a time.
type Share<'a> = Vec<Stretch<'a>>;

/// A buffer for each share of a round.
type Texts = Metered<Vec<Vec<u8>>>;

/// Hands the text of every row to `write`, in order and in large pieces.
pub(super) fn write_rows(
    mut listing: Listing,
    format: &mut impl RowFormat,
    limits: &Limits,
    mut write: impl FnMut(&[u8]) -> Result<()>,
) -> Result<Summary> {
    let at_once = SHARES_PER_THREAD * rayon::current_num_threads();
    // One round's text is written while the next is made.
    let mut making: Texts = limits.hold(vec![Vec::new(); at_once]);
    let mut made: Texts = limits.hold(vec![Vec::new(); at_once]);
    loop {
        let group = next_group(&mut listing)?;
        made.change_item(0, |text| format.prepare(&group, text));
        let format = &*format;
        let layers: Vec<_> = group.iter().map(|layer| DescribedLayer::new(layer)).collect();
        for round in share_out(&layers).chunks(at_once) {
            let first = &round[0][0];
            let written = first.page.first_id + first.rows.start as u64;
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

/// The same on every machine, since a table's columns may widen from one group to the next.
fn next_group(listing: &mut Listing) -> Result<Vec<Metered<Layer>>> {
    let mut group = Vec::new();
    let mut words = 0;
    while words < GROUP_WORDS
        && let Some(layer) = listing.next_layer()?
    {
        let per_board = 2 + layer.pages[0].boards.words_per_board();
        words += 16 + layer.len() * per_board + layer.play_count() + 8 * layer.walks.len();
        group.push(layer);
    }
    Ok(group)
}

fn share_out<'a>(layers: &'a [DescribedLayer<'a>]) -> Vec<Share<'a>> {
    let mut shares = Vec::new();
    let mut share = Vec::new();
    let mut room = SHARE_BYTES;
    for layer in layers {
        let walks = &layer.layer.walks;
        let play_text = 2 * walks.heap_bytes() / walks.len().max(1) / 3;
        for page in &layer.layer.pages {
            let row_text =
                32 * (1 + page.boards.words_per_board()) + page.play_count() * play_text / page.len();
            let mut start = 0;
            while start < page.len() {
                let end = page.len().min(start + room.div_ceil(row_text));
                share.push(Stretch { layer, page, rows: start..end });
                room = room.saturating_sub((end - start) * row_text);
                start = end;
                if room == 0 {
                    shares.push(std::mem::take(&mut share));
                    room = SHARE_BYTES;
                }
            }
        }
    }
    if !share.is_empty() {
        shares.push(share);
    }
    shares
}

fn format_round(format: &impl RowFormat, round: &[Share<'_>], texts: &mut [Vec<u8>]) {
    round.par_iter().zip(texts).with_max_len(1).for_each(|(share, text)| {
        for Stretch { layer, page, rows } in share {
            for index in rows.clone() {
                format.write_row(&BoardRow { layer, page, index }, text);
            }
        }
    });
}

/// The writer need not be `Send`, so it stays on this thread.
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

//! Writes a row of CSV for each board that stateright visits, on a shape whose one Ruma is a sink.
//!
//! stateright neither numbers its boards nor looks them up. So a number of the right length stands in for each
//! id, and a row lists the board's unplays in place of its plays. The edges, and so the bytes, are the same.

use std::cell::RefCell;
use std::fs::File;
use std::io::Write;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use sowing::Shape;
use sowing::petgraph::{Incoming, graph::NodeIndex};

use crate::model::Game;

pub static BYTES_WRITTEN: AtomicUsize = AtomicUsize::new(0);

/// The walks back from the Ruma, as a tree. Each step has its pit, the walk's text, and the steps beyond it.
pub struct Step(usize, String, Vec<Step>);

struct Buffer(Vec<u8>, File);

thread_local! {
    static BUFFER: RefCell<Buffer> = RefCell::new(Buffer(Vec::new(), File::create("/dev/null").expect("it opens")));
}

impl Buffer {
    fn flush(&mut self) {
        BYTES_WRITTEN.fetch_add(self.0.len(), Relaxed);
        self.1.write_all(&self.0).expect("it takes anything");
        self.0.clear();
    }

    fn push(&mut self, number: u32, after: &str) {
        self.0.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
        self.0.extend_from_slice(after.as_bytes());
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        self.flush();
    }
}

impl Step {
    pub fn back_from(shape: &Shape, at: NodeIndex, walk: &str) -> Self {
        let walk = format!("{}{walk}", shape.graph()[at].name());
        let before = shape.graph().neighbors_directed(at, Incoming);
        let beyond = before.map(|next| Self::back_from(shape, next, &format!(" → {walk}"))).collect();
        Self(at.index(), format!(" by {walk}; "), beyond)
    }

    pub fn write_row(&self, game: &Game, board: u128) {
        let pits = || (0..game.pits).map(|pit| game.stones(board, pit));
        BUFFER.with_borrow_mut(|out| {
            let total = pits().sum();
            [id(board), total, total].into_iter().chain(pits()).for_each(|number| out.push(number, ","));
            self.write_unplays(game, board, 1, out);
            out.0.push(b'\n');
            if out.0.len() > 1 << 16 {
                out.flush();
            }
        });
    }

    fn write_unplays(&self, game: &Game, board: u128, held: u128, out: &mut Buffer) {
        for step @ Self(pit, text, _) in &self.2 {
            if game.stones(board, *pit) == 0 {
                out.0.extend_from_slice(b"to ");
                out.push(id(board + (held << (pit * game.bits))), text);
            } else {
                step.write_unplays(game, board - (1 << (pit * game.bits)), held + 1, out);
            }
        }
    }
}

fn id(board: u128) -> u32 {
    (board as u64 % 7_849_213) as u32
}

//! The parser of boards never panics, and what it accepts makes sense.

#![no_main]

use libfuzzer_sys::fuzz_target;
use sowing::{Board, Shape};

fuzz_target!(|text: &str| {
    let shape = Shape::builder().ruma("R").chain(["=1", "a,b", "é", "R"]).build().unwrap();
    if let Ok(board) = Board::parse(&shape, text) {
        assert_eq!(board.stones().len(), 3);
        // Writing out a million digits would take all the fuzzer's time.
        if board.total().bits() < 10_000 {
            assert_eq!(Board::parse(&shape, &board.to_string()).unwrap(), board);
        }
    }
});

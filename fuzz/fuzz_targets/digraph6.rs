//! The parser of digraph6 lines never panics, and what it accepts makes sense.

#![no_main]

use libfuzzer_sys::fuzz_target;
use sowing::{Shape, shape::RumaChoice};

fuzz_target!(|text: &str| {
    for rumas in [RumaChoice::Sinks, RumaChoice::Vertices(vec![0])] {
        if let Ok(shape) = Shape::from_digraph6(text, &rumas) {
            assert_eq!(Shape::from_ron(&shape.to_ron()).unwrap().to_ron(), shape.to_ron());
        }
    }
});

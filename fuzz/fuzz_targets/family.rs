//! The parser of families never panics, and what it accepts makes sense.

#![no_main]

use libfuzzer_sys::fuzz_target;
use sowing::Shape;

fuzz_target!(|text: &str| {
    // A legal family can take seconds to build, so sizes stay small or else far past the limit.
    let mut sizes = text
        .rsplit(':')
        .next()
        .unwrap_or(text)
        .split(['x', 'X', '×'])
        .filter_map(|size| sowing::parse_number(size).ok());
    if sizes.any(|size| size > 5u32.into() && size < 100_000_000u32.into()) {
        return;
    }
    if let Ok(shape) = Shape::family(text) {
        assert_eq!(Shape::family(shape.name().unwrap()).unwrap().pit_count(), shape.pit_count());
    }
});

//! The parser of shape files never panics, and what it accepts makes sense.

#![no_main]

use libfuzzer_sys::fuzz_target;
use sowing::Shape;

fuzz_target!(|bytes: &[u8]| {
    if let Ok(shape) = Shape::from_reader(bytes, "fuzzed") {
        let written = shape.to_ron();
        assert_eq!(Shape::from_ron(&written).unwrap().to_ron(), written);
        let verdict = sowing::finiteness::check(&shape);
        assert!(verdict.pit_bounds().is_none() || verdict.is_finite());
    }
});

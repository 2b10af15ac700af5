//! The parser of numbers never panics, and what it accepts makes sense.

#![no_main]

use libfuzzer_sys::fuzz_target;
use sowing::parse_number;

fuzz_target!(|text: &str| {
    if let Ok(number) = parse_number(text) {
        // A million digits, and a little for sums.
        assert!(number.bits() < 3_322_000);
        if number.bits() < 10_000 {
            assert_eq!(parse_number(&number.to_string()).unwrap(), number);
        }
    }
});

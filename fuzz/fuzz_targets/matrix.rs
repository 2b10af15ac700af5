//! Reading never panics, and what it accepts makes sense.

#![no_main]

use sowing::shape::FileFormat;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| sowing_fuzz::read_as(FileFormat::Matrix, bytes));

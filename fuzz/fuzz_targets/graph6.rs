//! Reading never panics, and what it accepts makes sense. With no opening, every format is open to it.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| sowing_fuzz::read_graph(b"", bytes));

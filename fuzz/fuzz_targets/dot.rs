//! Reading never panics, and what it accepts makes sense. The opening steers the text to one reader.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| sowing_fuzz::read_graph(b"digraph {", bytes));

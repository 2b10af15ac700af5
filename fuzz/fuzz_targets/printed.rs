//! Reading never panics, and what it accepts makes sense. The opening steers the text to one reader.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for opening in ["[", "{", "Graph["] {
        sowing_fuzz::read_graph(opening.as_bytes(), bytes);
    }
});

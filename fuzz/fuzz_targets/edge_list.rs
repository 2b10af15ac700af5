//! Reading never panics, and what it accepts makes sense. The first byte chooses the flags.

#![no_main]

use sowing::shape::{Columns, FileFormat, Loader};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((flags, text)) = bytes.split_first() else { return };
    let loader = match flags % 8 {
        0 => Loader::default().format(FileFormat::Edges),
        1 => Loader::default().header(true),
        2 => Loader::default().header(false),
        3 => Loader::default().columns(Columns::new(3, 2)),
        4 => Loader::default().columns(Columns::new("a", "0")),
        5 => Loader::default().comments(false),
        6 => Loader::default().delimiter("|".parse().unwrap()),
        _ => Loader::default(),
    };
    sowing_fuzz::read_with(loader, text);
});

//! What the targets for other programs' formats share.

use sowing::shape::{FileFormat, Loader, RumaChoice};
use sowing::{Limits, Shape};

/// Reads `bytes` after `opening`, in whatever format they seem to be.
pub fn read_graph(opening: &[u8], bytes: &[u8]) {
    read_with(Loader::default(), &[opening, bytes].concat());
}

/// Reads `bytes` in a stated format, and then in whatever they seem to be.
pub fn read_as(format: FileFormat, bytes: &[u8]) {
    read_with(Loader::default().format(format), bytes);
    read_with(Loader::default(), bytes);
}

/// A shape must survive being written as RON.
pub fn read_with(loader: Loader, bytes: &[u8]) {
    let loader = loader.limits(&Limits::default().with_max_memory(1 << 22));
    for loader in [loader.clone().rumas(RumaChoice::Vertices(vec![0])), loader] {
        if let Ok(shape) = loader.read(bytes, "input") {
            assert_eq!(Shape::from_ron(&shape.to_ron()).unwrap().to_ron(), shape.to_ron());
        }
    }
}

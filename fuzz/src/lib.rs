//! What the targets for other programs' formats share.

use sowing::shape::{Loader, RumaChoice};
use sowing::{Limits, Shape};

/// Reads `bytes` after `opening`. A shape must survive being written as RON.
pub fn read_graph(opening: &[u8], bytes: &[u8]) {
    let loader = Loader::default().limits(&Limits::default().with_max_memory(1 << 22));
    for loader in [loader.clone().rumas(RumaChoice::Vertices(vec![0])), loader] {
        if let Ok(shape) = loader.read([opening, bytes].concat().as_slice(), "input") {
            assert_eq!(Shape::from_ron(&shape.to_ron()).unwrap().to_ron(), shape.to_ron());
        }
    }
}

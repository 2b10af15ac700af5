//! `sowing._core`: the library's calls, with Python's types. The package beside it gives them their manners.

#![forbid(unsafe_code)]

mod details;
mod feed;
mod games;
mod graph;
mod loader;
mod memory;
mod numbers;
mod partial;
mod run;
mod sequences;
mod shape;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::details::Details;
    #[pymodule_export]
    use crate::feed::Feed;
    #[pymodule_export]
    use crate::games::{Game, Question, Set};
    #[pymodule_export]
    use crate::graph::Graph;
    #[pymodule_export]
    use crate::loader::Loader;
    #[pymodule_export]
    use crate::partial::Congruences;
    #[pymodule_export]
    use crate::run::Limits;
    #[pymodule_export]
    use crate::sequences::{Cycle, Path, Tchuka};
    #[pymodule_export]
    use crate::shape::Shape;
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

//! Tests of the library through its public interface.

mod congruences;
mod count;
mod cycle;
mod explore;
mod export;
mod files;
mod finiteness;
mod game;
mod import;
mod invariance;
mod joint;
mod limits;
mod oracle;
mod outcomes;
#[cfg(feature = "page")]
mod page;
mod parsers;
mod partial;
mod path;
mod planar;
mod questions;
mod reconstruct;
mod rings;
mod shapes;
mod solve;
mod support;
mod tables;
mod tchuka;

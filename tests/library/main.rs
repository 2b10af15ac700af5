//! Tests of the library through its public interface.

mod count;
mod cycle;
mod explore;
mod export;
mod files;
mod finiteness;
mod game;
mod import;
mod invariance;
mod limits;
mod oracle;
mod outcomes;
mod parsers;
mod path;
mod planar;
mod questions;
mod reconstruct;
mod shapes;
mod solve;
mod support;
mod tables;
mod tchuka;

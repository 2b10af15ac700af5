//! Where the vertices and edges of a picture go, whatever its file format.

mod crossings;
pub(super) mod game_layout;
pub(super) mod geometry;
mod round_layouts;
pub(super) mod shape_layout;
mod stress;

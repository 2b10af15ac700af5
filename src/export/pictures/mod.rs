//! Pictures of shapes, and of game graphs that are small enough to draw. Each file format has its own module.

pub(super) mod dot;
pub(super) mod game_svg;
pub(super) mod shape_svg;
pub(super) mod svg;
pub(super) mod tikz;

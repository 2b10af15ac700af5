//! A file format to a module, for shapes and for game graphs that are small enough to draw.

pub(super) mod dot;
pub(super) mod game_svg;
pub(super) mod html;
pub(super) mod shape_svg;
mod svg;
pub(super) mod tikz;

//! The formats that are streamed, with a row for each board or edge. Each is a [`rows::RowFormat`].

pub(super) mod csv;
pub(super) mod graphml;
pub(super) mod json;
pub(super) mod rows;
pub(super) mod text;
mod writer;

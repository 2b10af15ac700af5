//! Makes a picture of a shape and a page for its game, in memory.

use sowing::export::{Drawing, GameFormat, write_game};
use sowing::{Limits, Scope, Shape};

fn main() -> sowing::Result<()> {
    let star = Shape::family("star:2x3")?;
    let picture = Drawing::of(&star).board(&[1, 0, 1, 2, 3, 0].into()).to_svg()?;

    let mut page = Vec::new();
    let summary = write_game(&mut page, GameFormat::Html, &star, &Scope::all(), &Limits::default())?;
    println!("{} bytes of SVG, and {} of HTML for {} boards", picture.len(), page.len(), summary.boards());
    assert_eq!(summary.boards(), 36);
    Ok(())
}

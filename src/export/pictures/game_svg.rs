//! A game graph as SVG, with each play in the colour of its pit.

use super::svg::{self, FAINT_INK, INK, PIT_COLOURS, PIT_FILL, pit_colour};
use crate::export::layout::game_layout::{GameLayout, LABEL_SIZE};
use crate::export::layout::geometry::{Point, point, text_width};
use crate::export::small_game::SmallGame;
use crate::export::small_game::label;

const MARGIN: f64 = 16.0;
const CAPTION_SIZE: f64 = 13.0;
const HEADER_HEIGHT: f64 = 78.0;
const MOST_PITS_IN_KEY: usize = 40;

pub(crate) fn draw(game: &SmallGame<'_>, layout: &GameLayout) -> String {
    let totals = layout.rows.iter().map(|(total, _)| total.as_str()).chain(["stones"]);
    let left = -MARGIN - totals.map(|total| text_width(total, LABEL_SIZE)).fold(0.0, f64::max);
    let (mut elements, header_right) = header(game, point(left, -HEADER_HEIGHT));

    let faint = format!(r#"text-anchor="end" fill="{FAINT_INK}""#);
    elements.push(svg::text(point(-MARGIN, -14.0), LABEL_SIZE, &faint, "stones"));
    elements.extend(
        layout.rows.iter().map(|(total, y)| svg::text(point(-MARGIN, *y), LABEL_SIZE, &faint, total)),
    );

    elements.extend(
        PIT_COLOURS.iter().map(|colour| svg::arrowhead(&format!("arrow-{}", &colour[1..]), colour, 8.0)),
    );
    for ((_, walk), route) in game.boards.iter().flat_map(|found| found.plays()).zip(&layout.routes) {
        let colour = pit_colour(walk.pit());
        let points = route.iter().map(Point::to_string).collect::<Vec<_>>().join(" ");
        elements.push(format!(
            r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="1.2" marker-end="url(#arrow-{})"/>"#,
            &colour[1..]
        ));
    }
    for ((found, &centre), &size) in game.boards.iter().zip(&layout.centres).zip(&layout.boxes) {
        let (fill, ink) = if found.board().is_cleared() { (INK, "#fff") } else { (PIT_FILL, INK) };
        let body =
            svg::rectangle(centre, size, 6.0, &format!(r#"fill="{fill}" stroke="{INK}" stroke-width="0.8""#));
        let text = svg::text(centre, LABEL_SIZE, &format!(r#"fill="{ink}""#), &label(found.board()));
        elements.push(format!(r#"<g id="board-{}">{body}{text}</g>"#, found.id()));
    }
    let corner = point(left - MARGIN, -HEADER_HEIGHT - MARGIN);
    let far_corner = point(layout.size.x.max(header_right) + MARGIN, layout.size.y + MARGIN);
    svg::document(corner, far_corner - corner, &game.caption(), &elements)
}

/// Returns the elements of the caption and of the key to the pits' colours, and the `x` coordinate of their right edge.
fn header(game: &SmallGame<'_>, corner: Point) -> (Vec<String>, f64) {
    let caption = game.caption();
    let mut elements = vec![svg::text(
        corner + point(0.0, 8.0),
        CAPTION_SIZE,
        &format!(r#"text-anchor="start" font-weight="bold" fill="{INK}""#),
        &caption,
    )];
    let pits =
        game.shape.pit_names().take(MOST_PITS_IN_KEY).enumerate().map(|(pit, name)| (name, pit_colour(pit)));
    let more = (game.shape.pit_count() > MOST_PITS_IN_KEY).then_some(("…", FAINT_INK));
    let mut at = corner + point(0.0, 30.0);
    for (entry, colour) in
        [("pits, and the colours of their plays:", FAINT_INK)].into_iter().chain(pits).chain(more)
    {
        elements.push(svg::text(at, LABEL_SIZE, &format!(r#"text-anchor="start" fill="{colour}""#), entry));
        at.x += text_width(entry, LABEL_SIZE) + 9.0;
    }
    (elements, at.x.max(corner.x + text_width(&caption, CAPTION_SIZE)))
}

//! A shape as SVG: round pits, dark square Rumas, and an arrow for each edge.

use super::svg::{self, FAINT_INK, INK, MARK, PIT_FILL, SUMMED_FILL};
use crate::error::{Error, Result};
use crate::export::Drawing;
use crate::export::layout::geometry::{Point, point, text_width};
use crate::export::layout::shape_layout::{Line, ShapeLayout, lay_out};
use crate::export::shading::{LEGEND_TITLE, Shading};
use crate::shape::Shape;

const MOST_VERTICES: usize = 2_500;
const MOST_EDGES: usize = 10_000;
const NAME_SIZE: f64 = 13.0;
const SMALL_NAME_SIZE: f64 = 10.0;
const STONES_SIZE: f64 = 17.0;
const MARGIN: f64 = 14.0;
const LOOP_HEIGHT: f64 = 28.0;
/// The scale of each drawing in a row, and the width at which the row is broken.
const SMALL_SCALE: f64 = 0.7;
const LONGEST_ROW: f64 = 1200.0;
const SWATCH: Point = Point { x: 56.0, y: 22.0 };

/// A vertex's outline: a rectangle with rounded corners.
struct Outline {
    centre: Point,
    size: Point,
    radius: f64,
}

pub(crate) fn check_size(shape: &Shape) -> Result<()> {
    if shape.vertex_count() > MOST_VERTICES || shape.graph().edge_count() > MOST_EDGES {
        return Err(Error::too_large(format!(
            "a picture of a shape may have up to {MOST_VERTICES} vertices and {MOST_EDGES} edges; DOT has no such limit"
        )));
    }
    Ok(())
}

/// The layout, and the size of each vertex.
pub(crate) fn layout(drawing: &Drawing<'_>) -> Result<(ShapeLayout, Vec<Point>)> {
    layout_among(drawing, std::slice::from_ref(drawing))
}

/// The layout of one of several drawings of a shape. Each vertex is large enough for them all, so they all look alike.
pub(crate) fn layout_among(drawing: &Drawing<'_>, all: &[Drawing<'_>]) -> Result<(ShapeLayout, Vec<Point>)> {
    let shape = drawing.shape;
    check_size(shape)?;
    let larger = |most: Point, size: Point| point(most.x.max(size.x), most.y.max(size.y));
    let size_in_all =
        |vertex| all.iter().map(|each| size_of_vertex(each, vertex)).fold(Point::default(), larger);
    let sizes = Vec::from_iter((0..shape.vertex_count()).map(size_in_all));
    let largest = sizes.iter().copied().fold(Point::default(), larger);
    Ok((lay_out(drawing, largest), sizes))
}

pub(crate) fn draw(drawing: &Drawing<'_>) -> Result<String> {
    let (layout, sizes) = layout(drawing)?;
    let Panel { elements, low, high } = panel(drawing, &layout, &sizes, "");
    let elements = [arrowheads(), elements].concat();
    Ok(svg::document(low, high - low, drawing.shape.name().unwrap_or("a shape"), &elements))
}

/// Some drawings of one shape in a row, each small and with a caption. A long row is broken into lines.
pub(crate) fn draw_in_a_row(drawings: &[Drawing<'_>], captions: &[String], title: &str) -> Result<String> {
    let mut panels = Vec::new();
    for (number, drawing) in drawings.iter().enumerate() {
        let (layout, sizes) = layout_among(drawing, drawings)?;
        panels.push(panel(drawing, &layout, &sizes, &format!("board-{number}-")));
    }
    let size = panels.first().map_or(Point::default(), |panel| (panel.high - panel.low) * SMALL_SCALE);
    let widest_caption = captions.iter().map(|caption| text_width(caption, NAME_SIZE)).fold(0.0, f64::max);
    let cell = point(size.x.max(widest_caption) + MARGIN, size.y + NAME_SIZE + MARGIN);
    let columns = ((LONGEST_ROW / cell.x) as usize).min(panels.len()).max(1);

    let mut elements = arrowheads();
    for (number, (panel, caption)) in panels.iter().zip(captions).enumerate() {
        let top_centre =
            point(cell.x * ((number % columns) as f64 + 0.5), cell.y * (number / columns) as f64);
        let origin = top_centre - point(size.x / 2.0, 0.0) - panel.low * SMALL_SCALE;
        let body = panel.elements.join("\n");
        elements.push(format!("<g transform=\"translate({origin}) scale({SMALL_SCALE})\">\n{body}\n</g>"));
        let below = top_centre + point(0.0, size.y + NAME_SIZE / 2.0);
        elements.push(svg::text(below, NAME_SIZE, &format!(r#"fill="{INK}""#), caption));
    }
    let whole = point(cell.x * columns as f64, cell.y * panels.len().div_ceil(columns) as f64);
    Ok(svg::document(Point::default(), whole, title, &elements))
}

fn arrowheads() -> Vec<String> {
    vec![svg::arrowhead("arrow", FAINT_INK, 10.0), svg::arrowhead("marked-arrow", MARK, 12.0)]
}

/// The elements of one drawing, and two opposite corners of its frame.
struct Panel {
    elements: Vec<String>,
    low: Point,
    high: Point,
}

/// Each id starts with `prefix`, so that several panels can share a document.
fn panel(drawing: &Drawing<'_>, layout: &ShapeLayout, sizes: &[Point], prefix: &str) -> Panel {
    let shape = drawing.shape;
    let outline = |vertex: usize| {
        let size = sizes[vertex];
        Outline {
            centre: layout.centres[vertex],
            size,
            radius: if shape.is_ruma(vertex) { 5.0 } else { size.y / 2.0 },
        }
    };

    let mut elements = Vec::new();
    let mut extent: Vec<Point> = Vec::new();
    for &Line { from, to, ref bends, heads, is_marked } in &layout.lines {
        let (curve, reach) =
            if from == to { self_loop(&outline(from)) } else { arrow(&outline(from), &outline(to), bends) };
        let (colour, width, head) =
            if is_marked { (MARK, 2.6, "marked-arrow") } else { (FAINT_INK, 1.4, "arrow") };
        let heads: String =
            ["end", "start"][..heads].iter().map(|end| format!(r#" marker-{end}="url(#{head})""#)).collect();
        elements.push(format!(
            r#"<path id="{prefix}edge-{from}-{to}" d="{curve}" fill="none" stroke="{colour}" stroke-width="{width}"{heads}/>"#
        ));
        extent.extend(reach);
    }
    for vertex in 0..shape.vertex_count() {
        let outline = outline(vertex);
        extent.extend([outline.centre - outline.size * 0.5, outline.centre + outline.size * 0.5]);
        elements.push(draw_vertex(drawing, vertex, &outline, prefix));
    }
    let corner = |pick: fn(f64, f64) -> f64| {
        extent.iter().fold(extent[0], |a, b| point(pick(a.x, b.x), pick(a.y, b.y)))
    };
    let low = corner(f64::min) - point(MARGIN, MARGIN);
    let mut high = corner(f64::max) + point(MARGIN, MARGIN);
    if let Some(shading) = &drawing.shading {
        let (legend, far_corner) = legend(shading, point(low.x + MARGIN, high.y));
        elements.push(legend);
        high = point(high.x.max(far_corner.x + MARGIN), far_corner.y + MARGIN);
    }
    if let Some(caption) = drawing.caption() {
        let start = point(low.x + MARGIN, high.y + NAME_SIZE / 2.0);
        elements.push(svg::text(start, NAME_SIZE, &format!(r#"fill="{INK}" text-anchor="start""#), &caption));
        let right = start.x + text_width(&caption, NAME_SIZE) + MARGIN;
        high = point(high.x.max(right), high.y + NAME_SIZE + MARGIN);
    }
    Panel { elements, low, high }
}

/// Draws the legend, a title over a row of swatches, with its top left at `corner`. Returns it with its bottom right
/// corner.
fn legend(shading: &Shading, corner: Point) -> (String, Point) {
    let ink = format!(r#"fill="{INK}""#);
    let mut legend = svg::text(
        corner + point(0.0, SWATCH.y / 2.0),
        NAME_SIZE,
        &format!(r#"{ink} text-anchor="start""#),
        LEGEND_TITLE,
    );
    let mut centre = corner + point(-SWATCH.x / 2.0, 1.5 * SWATCH.y);
    for shade in shading.legend() {
        centre.x += SWATCH.x;
        legend +=
            &svg::rectangle(centre, SWATCH, 0.0, &format!(r#"fill="{}" stroke="{INK}""#, shade.colour()));
        legend += &svg::text(centre, SMALL_NAME_SIZE, &ink, &shade.label);
    }
    let right = (centre.x + SWATCH.x / 2.0).max(corner.x + text_width(LEGEND_TITLE, NAME_SIZE));
    (format!(r#"<g class="legend">{legend}</g>"#), point(right, centre.y + SWATCH.y / 2.0))
}

fn size_of_vertex(drawing: &Drawing<'_>, vertex: usize) -> Point {
    let name = drawing.shape.name_of(vertex);
    let height: f64 = if drawing.board.is_some() || drawing.shading.is_some() { 52.0 } else { 42.0 };
    let width = match drawing.stones(vertex) {
        Some(stones) => text_width(&stones, STONES_SIZE).max(text_width(name, SMALL_NAME_SIZE)) + 24.0,
        None => text_width(name, NAME_SIZE) + 14.0,
    };
    point(width.max(height), height)
}

fn draw_vertex(drawing: &Drawing<'_>, vertex: usize, outline: &Outline, prefix: &str) -> String {
    let name = drawing.shape.name_of(vertex);
    let centre = outline.centre;
    let (class, fill, ink) =
        if drawing.shape.is_ruma(vertex) { ("ruma", INK, "#fff") } else { ("pit", PIT_FILL, INK) };
    let shade = match drawing.is_summed(vertex) {
        true => Some(SUMMED_FILL.to_owned()),
        false => drawing.shade(vertex).map(|shade| shade.colour()),
    };
    let name_ink = if shade.is_some() { INK } else { FAINT_INK };
    let fill = shade.as_deref().unwrap_or(fill);
    let body = svg::rectangle(
        centre,
        outline.size,
        outline.radius,
        &format!(r#"fill="{fill}" stroke="{INK}" stroke-width="1.4""#),
    );
    let labels = match drawing.stones(vertex) {
        Some(stones) => {
            svg::text(centre - point(0.0, 11.0), SMALL_NAME_SIZE, &format!(r#"fill="{name_ink}""#), name)
                + &svg::text(
                    centre + point(0.0, 7.0),
                    STONES_SIZE,
                    &format!(r#"class="stones" font-weight="bold" fill="{ink}""#),
                    &stones,
                )
        }
        None => svg::text(centre, NAME_SIZE, &format!(r#"fill="{ink}""#), name),
    };
    format!(r#"<g id="{prefix}vertex-{vertex}" class="{class}">{body}{labels}</g>"#)
}

/// Returns the SVG path of an edge through its bends, and the points that the picture's frame must include.
fn arrow(from: &Outline, to: &Outline, bends: &[Point]) -> (String, Vec<Point>) {
    let controls = bends.to_vec();
    let start = from.exit_towards(*controls.first().unwrap_or(&to.centre));
    let end = to.exit_towards(*controls.last().unwrap_or(&from.centre));
    // Each bend is a corner, rounded only a little so that the edge stays clear of the vertices beside it.
    let points: Vec<Point> = [start].into_iter().chain(controls.iter().copied()).chain([end]).collect();
    let mut curve = format!("M{start}");
    for corner in points.windows(3) {
        let beside =
            |other: Point| corner[1] + (other - corner[1]) * (30.0 / (other - corner[1]).length()).min(0.5);
        curve += &format!(" L{} Q{} {}", beside(corner[0]), corner[1], beside(corner[2]));
    }
    (format!("{curve} L{end}"), controls)
}

fn self_loop(outline: &Outline) -> (String, Vec<Point>) {
    let top = outline.centre - point(0.0, outline.size.y / 2.0);
    let [left, right] = [-22.0, 22.0].map(|side| top + point(side, -1.2 * LOOP_HEIGHT));
    let curve = format!("M{} C{right} {left} {}", outline.exit_towards(right), outline.exit_towards(left));
    (curve, vec![top - point(0.0, LOOP_HEIGHT)])
}

impl Outline {
    /// Where the line from the centre to `target` leaves the outline, by bisection.
    fn exit_towards(&self, target: Point) -> Point {
        let direction = (target - self.centre) * (1.0 / (target - self.centre).length().max(1e-9));
        let is_inside = |offset: Point| {
            let beyond = |offset: f64, size: f64| (offset.abs() - size / 2.0 + self.radius).max(0.0);
            point(beyond(offset.x, self.size.x), beyond(offset.y, self.size.y)).length() < self.radius + 1.5
        };
        let (inside, _) = (0..24).fold((0.0, self.size.length()), |(inside, outside): (f64, f64), _| {
            let middle = inside.midpoint(outside);
            if is_inside(direction * middle) { (middle, outside) } else { (inside, middle) }
        });
        self.centre + direction * inside
    }
}

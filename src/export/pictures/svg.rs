//! What the pictures share: colours, text and the frame.

use crate::export::escape::xml;
use crate::export::layout::geometry::Point;

pub(crate) const INK: &str = "#2b2b33";
pub(crate) const FAINT_INK: &str = "#6b6b76";
pub(crate) const PIT_FILL: &str = "#fdf3dc";
pub(crate) const SUMMED_FILL: &str = "#9cc8ee";
pub(crate) const MARK: &str = "#d1342f";

/// The colour of the plays from a pit.
pub(crate) fn pit_colour(pit: usize) -> &'static str {
    PIT_COLOURS[pit % PIT_COLOURS.len()]
}

pub(crate) const PIT_COLOURS: [&str; 10] = [
    "#1f6fb2", "#d9730d", "#1a9677", "#c2403a", "#7b55b0", "#94761a", "#c24f97", "#2a9db8", "#5f8f1f",
    "#5b6470",
];

/// Text centred vertically on `at`.
pub(crate) fn text(at: Point, size: f64, attributes: &str, content: &str) -> String {
    let x = at.x;
    let y = at.y + 0.35 * size;
    format!(r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" {attributes}>{}</text>"#, xml(content))
}

pub(crate) fn rectangle(centre: Point, size: Point, radius: f64, attributes: &str) -> String {
    let Point { x, y } = centre - size * 0.5;
    format!(
        r#"<rect x="{x:.1}" y="{y:.1}" width="{:.1}" height="{:.1}" rx="{radius:.1}" {attributes}/>"#,
        size.x, size.y
    )
}

/// A marker to use as `url(#id)`, whose tip is at the end of the line.
pub(crate) fn arrowhead(id: &str, colour: &str, size: f64) -> String {
    format!(
        r#"<marker id="{id}" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="{size}" markerHeight="{size}" markerUnits="userSpaceOnUse" orient="auto-start-reverse"><path d="M0,1 L10,5 L0,9 z" fill="{colour}"/></marker>"#
    )
}

/// A whole SVG document on a white background. It shows the rectangle of this `size` whose top left is at `corner`.
pub(crate) fn document(corner: Point, size: Point, title: &str, elements: &[String]) -> String {
    let (Point { x, y }, width, height) = (corner, size.x.ceil(), size.y.ceil());
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="{x:.1} {y:.1} {width} {height}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" text-anchor="middle" xml:space="preserve" role="img">
<title>{}</title>
<rect x="{x:.1}" y="{y:.1}" width="{width}" height="{height}" fill="#fff"/>
{}
</svg>
"##,
        xml(title),
        elements.join("\n")
    )
}

//! What the pictures share: points, colours, text sizes and the frame.

use std::ops::{Add, Mul, Sub};

use unicode_width::UnicodeWidthStr;

use super::escape::xml;
use super::printable;

pub(super) const INK: &str = "#2b2b33";
pub(super) const FAINT_INK: &str = "#6b6b76";
pub(super) const PIT_FILL: &str = "#fdf3dc";
pub(super) const MARK: &str = "#d1342f";

/// The colour of the plays from a pit.
pub(super) fn pit_colour(pit: usize) -> &'static str {
    PIT_COLOURS[pit % PIT_COLOURS.len()]
}

pub(super) const PIT_COLOURS: [&str; 10] = [
    "#1f6fb2", "#d9730d", "#1a9677", "#c2403a", "#7b55b0", "#94761a", "#c24f97", "#2a9db8", "#5f8f1f",
    "#5b6470",
];

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Point {
    pub(super) x: f64,
    pub(super) y: f64,
}

pub(super) fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Point {
    pub(super) fn length(self) -> f64 {
        self.x.hypot(self.y)
    }

    pub(super) fn angle(self) -> f64 {
        self.y.atan2(self.x)
    }

    pub(super) fn turned(self, angle: f64) -> Self {
        point(self.x, self.y) * angle.cos() + point(-self.y, self.x) * angle.sin()
    }

    pub(super) fn distance_to_segment(self, start: Self, end: Self) -> f64 {
        let (along, offset) = (end - start, self - start);
        let share = (offset.x * along.x + offset.y * along.y) / along.length().powi(2).max(1e-12);
        (offset - along * share.clamp(0.0, 1.0)).length()
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        point(self.x * factor, self.y * factor)
    }
}

impl std::fmt::Display for Point {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:.1},{:.1}", self.x, self.y)
    }
}

/// All text is monospaced, so that its width is known without the font.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    printable(text).width() as f64 * size * 0.61
}

/// Text centred vertically on `at`.
pub(super) fn text(at: Point, size: f64, attributes: &str, content: &str) -> String {
    let (x, y) = (at.x, at.y + 0.35 * size);
    format!(r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" {attributes}>{}</text>"#, xml(content))
}

pub(super) fn rectangle(centre: Point, size: Point, radius: f64, attributes: &str) -> String {
    let Point { x, y } = centre - size * 0.5;
    format!(
        r#"<rect x="{x:.1}" y="{y:.1}" width="{:.1}" height="{:.1}" rx="{radius:.1}" {attributes}/>"#,
        size.x, size.y
    )
}

/// A marker to use as `url(#id)`, whose tip is at the end of the line.
pub(super) fn arrowhead(id: &str, colour: &str, size: f64) -> String {
    format!(
        r#"<marker id="{id}" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="{size}" markerHeight="{size}" markerUnits="userSpaceOnUse" orient="auto-start-reverse"><path d="M0,1 L10,5 L0,9 z" fill="{colour}"/></marker>"#
    )
}

/// A whole picture, on white, that shows from `corner` over `size`.
pub(super) fn document(corner: Point, size: Point, title: &str, elements: &[String]) -> String {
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

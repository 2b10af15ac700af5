//! Points, and the size of text.

use std::ops::{Add, Mul, Sub};

use unicode_width::UnicodeWidthStr;

use crate::messages::printable;

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Point {
    pub(crate) x: f64,
    pub(crate) y: f64,
}

pub(crate) fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Point {
    pub(crate) fn length(self) -> f64 {
        self.x.hypot(self.y)
    }

    pub(crate) fn angle(self) -> f64 {
        self.y.atan2(self.x)
    }

    pub(crate) fn rotated(self, angle: f64) -> Self {
        point(self.x, self.y) * angle.cos() + point(-self.y, self.x) * angle.sin()
    }

    pub(crate) fn distance_to_segment(self, start: Self, end: Self) -> f64 {
        let along = end - start;
        let offset = self - start;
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
pub(crate) fn text_width(text: &str, size: f64) -> f64 {
    printable(text).width() as f64 * size * 0.61
}

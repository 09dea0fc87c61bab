//! The few SVG shapes that plots are made of.

use std::fmt::Write;

use logoc_diagnostics::text::{mask, shorten};

pub(super) const WIDTH: f64 = 860.0;
/// Where the drawing area starts and ends. Labels stand to the left of it.
pub(super) const LEFT: f64 = 110.0;
pub(super) const RIGHT: f64 = WIDTH - 30.0;
pub(super) const INK: &str = "#24292f";
pub(super) const FAINT: &str = "#d8dee4";
pub(super) const BLUE: &str = "#0969da";

#[derive(Default)]
pub(super) struct Svg {
    body: String,
}

impl Svg {
    pub fn rectangle(&mut self, [x, y, width, height]: [f64; 4], colour: &str) {
        let _ = writeln!(
            self.body,
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{colour}"/>"#
        );
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = (f64, f64)>, colour: &str, width: f64) {
        let points: Vec<_> = points.into_iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        let _ = writeln!(
            self.body,
            r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="{width}"/>"#,
            points.join(" ")
        );
    }

    /// Writes `text` with its `anchor` (`start`, `middle` or `end`) at a point.
    pub fn text(&mut self, (x, y): (f64, f64), anchor: &str, size: u8, text: &str) {
        let text = mask(&shorten(text, 80))
            .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;");
        let _ = writeln!(
            self.body,
            r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" font-size="{size}">{text}</text>"#
        );
    }

    /// The whole picture. It has a ground of its own, so that it reads on a dark page too.
    pub fn finish(self, height: f64) -> String {
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
             viewBox=\"0 0 {WIDTH} {height}\" font-family=\"sans-serif\" fill=\"{INK}\">\n<rect \
             width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}</svg>\n",
            self.body
        )
    }
}

/// Round numbers from 0 to `end`, at most about ten of them.
pub(super) fn ticks(end: u64) -> impl Iterator<Item = u64> {
    let mut steps = (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10u64.pow(power)));
    let step = steps.find(|step| end / step <= 10).unwrap_or(u64::MAX);
    (0..=end / step).map(move |index| index * step)
}

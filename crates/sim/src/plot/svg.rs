//! The few SVG shapes that plots are made of.

use std::fmt::Write;

use logoc_diagnostics::text::mask;

/// The width of a picture, unless a text reaches further.
pub(super) const WIDTH: f64 = 860.0;
/// Where the drawing area ends.
pub(super) const RIGHT: f64 = WIDTH - 30.0;
pub(super) const INK: &str = "#24292f";
pub(super) const FAINT: &str = "#d8dee4";
pub(super) const BLUE: &str = "#0969da";

type Point = (f64, f64);

/// Which part of a text stands at its place.
#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Default)]
pub(super) struct Svg {
    body: String,
    /// How far the texts reach to the right.
    text_end: f64,
}

impl Svg {
    pub fn rectangle(&mut self, [x, y, width, height]: [f64; 4], colour: &str) {
        let _ = writeln!(
            self.body,
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{colour}"/>"#
        );
    }

    pub fn dot(&mut self, (x, y): Point, colour: &str) {
        self.rectangle([x - 2.0, y - 2.0, 4.0, 4.0], colour);
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = Point>, colour: &str, width: f64) {
        self.polyline(points, &format!(r#"stroke="{colour}" stroke-width="{width}""#));
    }

    pub fn dashed_line(&mut self, ends: [Point; 2], colour: &str) {
        self.polyline(
            ends,
            &format!(r#"stroke="{colour}" stroke-width="1.5" stroke-dasharray="4 3""#),
        );
    }

    fn polyline(&mut self, points: impl IntoIterator<Item = Point>, stroke: &str) {
        let points: Vec<_> = points.into_iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        let points = points.join(" ");
        let _ = writeln!(self.body, r#"<polyline points="{points}" fill="none" {stroke}/>"#);
    }

    pub fn text(&mut self, place: Point, anchor: Anchor, size: u8, text: &str) {
        self.coloured_text(place, anchor, size, INK, text);
    }

    pub fn coloured_text(
        &mut self,
        (x, y): Point,
        anchor: Anchor,
        size: u8,
        colour: &str,
        text: &str,
    ) {
        let (anchor, share_on_the_right) = match anchor {
            Anchor::Start => ("start", 1.0),
            Anchor::Middle => ("middle", 0.5),
            Anchor::End => ("end", 0.0),
        };
        self.text_end = self.text_end.max(x + share_on_the_right * text_width(text, size));
        let text = mask(text)
            .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;");
        let style = format!(r#"text-anchor="{anchor}" font-size="{size}" fill="{colour}""#);
        let _ = writeln!(self.body, r#"<text x="{x:.1}" y="{y:.1}" {style}>{text}</text>"#);
    }

    /// The whole picture. It has a ground of its own, so that it reads on a dark page too.
    pub fn finish(self, height: f64) -> String {
        let width = WIDTH.max(self.text_end.ceil() + 4.0);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\">\n<rect \
             width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}</svg>\n",
            self.body
        )
    }
}

/// A little more than the width of `text` in the common sans-serif fonts. SVG cannot say what it is.
pub(super) fn text_width(text: &str, size: u8) -> f64 {
    let ems = |character: char| match character {
        ' ' | '!' | '\'' | ',' | '-' | '.' | ':' | 'f' | 'i' | 'j' | 'l' | 'r' | 't' => 0.42,
        'm' | 'w' | 'M' | 'W' | '%' | '@' => 1.0,
        'a'..='z' | '0'..='9' => 0.64,
        ..='\u{7f}' => 0.84,
        _ => 1.05,
    };
    text.chars().map(ems).sum::<f64>() * f64::from(size)
}

/// As much of `text` as fits into `width`, with an ellipsis for the rest.
pub(super) fn fit(text: &str, size: u8, width: f64) -> String {
    if text_width(text, size) <= width {
        return text.to_owned();
    }
    let mut room = width - text_width("…", size);
    let fits = |character: &char| {
        room -= text_width(character.encode_utf8(&mut [0; 4]), size);
        room >= 0.0
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

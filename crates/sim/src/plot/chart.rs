//! A chart of recorded data.

use super::axis::ticks;
use super::svg::{Anchor, BLUE, FAINT, RIGHT, Svg, fit};

const LEFT: f64 = 110.0;
const TOP: f64 = 44.0;
const BOTTOM: f64 = 320.0;

/// Draws `values` over their indices.
pub fn chart(title: &str, values: &[i16]) -> String {
    let lowest = values.iter().copied().fold(0, i16::min);
    let range = values.iter().map(|value| value.abs_diff(lowest)).fold(u8::MAX.into(), u16::max);
    let last = values.len().saturating_sub(1).max(1);
    let x = |index: usize| LEFT + (RIGHT - LEFT) * index as f64 / last as f64;
    let y =
        |above_lowest: u16| BOTTOM - (BOTTOM - TOP) * f64::from(above_lowest) / f64::from(range);

    let mut svg = Svg::default();
    svg.text((LEFT, 24.0), Anchor::Start, 15, &fit(title, 15, RIGHT - LEFT));
    for tick in ticks(range.into()) {
        let height = y(tick as u16);
        svg.line([(LEFT, height), (RIGHT, height)], FAINT, 1.0);
        svg.text(
            (LEFT - 10.0, height + 4.0),
            Anchor::End,
            11,
            &(i64::from(lowest) + tick as i64).to_string(),
        );
    }
    for tick in ticks(last as u64) {
        svg.text((x(tick as usize), BOTTOM + 18.0), Anchor::Middle, 11, &tick.to_string());
    }
    svg.text((20.0, (TOP + BOTTOM) / 2.0), Anchor::Start, 13, "value");
    svg.text(((LEFT + RIGHT) / 2.0, BOTTOM + 38.0), Anchor::Middle, 13, "data point");
    let points =
        values.iter().enumerate().map(|(index, value)| (x(index), y(value.abs_diff(lowest))));
    let points: Vec<_> = points.collect();
    if points.len() <= 100 {
        for &point in &points {
            svg.dot(point, BLUE);
        }
    }
    svg.line(points, BLUE, 1.5);
    svg.finish(BOTTOM + 52.0)
}

//! A chart of recorded data.

use super::svg::{BLUE, FAINT, LEFT, RIGHT, Svg, ticks};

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
    svg.text((LEFT, 24.0), "start", 15, title);
    for tick in ticks(range.into()) {
        let height = y(tick as u16);
        svg.line([(LEFT, height), (RIGHT, height)], FAINT, 1.0);
        svg.text(
            (LEFT - 10.0, height + 4.0),
            "end",
            11,
            &(i64::from(lowest) + tick as i64).to_string(),
        );
    }
    for tick in ticks(last as u64) {
        svg.text((x(tick as usize), BOTTOM + 18.0), "middle", 11, &tick.to_string());
    }
    svg.text((20.0, (TOP + BOTTOM) / 2.0), "start", 13, "value");
    svg.text(((LEFT + RIGHT) / 2.0, BOTTOM + 38.0), "middle", 13, "data point");
    let points = values.iter().enumerate().map(|(index, it)| (x(index), y(it.abs_diff(lowest))));
    let points: Vec<_> = points.collect();
    if points.len() <= 100 {
        points.iter().for_each(|(x, y)| svg.rectangle([x - 2.0, y - 2.0, 4.0, 4.0], BLUE));
    }
    svg.line(points, BLUE, 1.5);
    svg.finish(BOTTOM + 52.0)
}

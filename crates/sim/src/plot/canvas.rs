//! Draws lanes below one another, over one axis of time.

use super::axis::time_ticks;
use super::captions::{Caption, Layout};
use super::lane::{Lane, Mark};
use super::svg::{Anchor, BLUE, FAINT, INK, RIGHT, Svg, WIDTH, fit, text_width};
use crate::{Direction, Milliseconds, MotorState};

const LANE_HEIGHT: f64 = 34.0;
/// The height of a lane of numbers, which has a scale.
const TALL_LANE_HEIGHT: f64 = 66.0;
const LANE_GAP: f64 = 10.0;
const TITLE_HEIGHT: f64 = 32.0;
const MARGIN: f64 = 10.0;
/// The room for the names of lanes.
const NAME_WIDTHS: (f64, f64) = (90.0, 240.0);
/// A curve of more points than this has no dots.
const MOST_DOTS: usize = 100;
/// The picture grows to hold a caption of this width, which is about a hundred letters.
const WIDEST_CAPTION: f64 = 600.0;
const CAPTION_ROW_HEIGHT: f64 = 13.0;
const STROKE_HEIGHT: f64 = 12.0;

const TITLE_SIZE: u8 = 15;
const NAME_SIZE: u8 = 13;
const AXIS_SIZE: u8 = 11;
const CAPTION_SIZE: u8 = 10;

/// The colours of the lamps on a motor's port.
const THIS_WAY: &str = "#2da44e";
const THAT_WAY: &str = "#cf222e";
const SOUND: &str = "#8250df";
const MOMENT: &str = "#bc4c00";
const LANE_GROUND: &str = "#f6f8fa";

pub(super) struct Canvas {
    svg: Svg,
    end: Milliseconds,
    /// Where the lanes begin, to the right of their names.
    left: f64,
    /// Where the next thing is drawn.
    top: f64,
    /// A moment that is marked across every lane.
    marked: Option<Milliseconds>,
}

/// Maps the numbers of a lane to heights in the picture.
struct Scale {
    low: f64,
    high: f64,
    bottom: f64,
    top: f64,
}

impl Scale {
    fn new(numbers: impl Iterator<Item = f64>, bottom: f64, top: f64) -> Self {
        let widen = |(low, high): (f64, f64), number| (low.min(number), high.max(number));
        let (low, high) = numbers.fold((f64::INFINITY, f64::NEG_INFINITY), widen);
        Self { low, high, bottom, top }
    }

    fn y(&self, number: f64) -> f64 {
        let share =
            if self.high > self.low { (number - self.low) / (self.high - self.low) } else { 0.5 };
        self.bottom + share * (self.top - self.bottom)
    }
}

impl Canvas {
    /// One for the time up to `end`, with room for each of `names`.
    pub fn new<'a>(end: Milliseconds, names: impl Iterator<Item = &'a str>) -> Self {
        let widest = names.map(|name| text_width(name, NAME_SIZE)).fold(NAME_WIDTHS.0, f64::max);
        let left = widest.min(NAME_WIDTHS.1) + 2.0 * MARGIN;
        Self { svg: Svg::default(), end, left, top: 0.0, marked: None }
    }

    /// Writes `label` at `moment`, which is then marked in every lane below.
    pub fn mark_moment(&mut self, moment: Milliseconds, label: &str) {
        let label = fit(label, AXIS_SIZE, WIDTH - 2.0 * MARGIN);
        let (x, half) = (self.x(moment), text_width(&label, AXIS_SIZE) / 2.0);
        let middle = x.max(MARGIN + half).min(WIDTH - MARGIN - half);
        self.svg.coloured_text(
            (middle, self.top + 18.0),
            Anchor::Middle,
            AXIS_SIZE,
            MOMENT,
            &label,
        );
        self.svg.line([(x, self.top + 22.0), (x, self.top + 30.0)], MOMENT, 1.5);
        self.top += 24.0;
        self.marked = Some(moment);
    }

    pub fn title(&mut self, title: &str) {
        let title = fit(title, TITLE_SIZE, WIDTH - MARGIN - self.left);
        self.svg.text((self.left, self.top + 22.0), Anchor::Start, TITLE_SIZE, &title);
        self.top += TITLE_HEIGHT;
    }

    pub fn lane(&mut self, name: &str, lane: &Lane) {
        let has_scale = matches!(lane.marks.first(), Some((_, Mark::Level(_) | Mark::Point(_))));
        let ticks = self.captioned_ticks(lane);
        let captions = ticks
            .iter()
            .map(|(x, caption)| Caption { x: *x, width: text_width(caption, CAPTION_SIZE) });
        let layout = Layout::of(&captions.collect::<Vec<_>>());
        let height = if has_scale { TALL_LANE_HEIGHT } else { LANE_HEIGHT };
        let bottom = self.top + height + CAPTION_ROW_HEIGHT * (layout.row_count - 1) as f64;
        self.svg
            .rectangle([self.left, self.top, RIGHT - self.left, bottom - self.top], LANE_GROUND);
        for (tick, _) in time_ticks(self.end) {
            self.svg.line([(self.x(tick), self.top), (self.x(tick), bottom)], FAINT, 1.0);
        }
        let place = (self.left - MARGIN, (self.top + bottom) / 2.0 + 4.0);
        self.svg.text(place, Anchor::End, NAME_SIZE, &fit(name, NAME_SIZE, NAME_WIDTHS.1));
        match lane.marks.first() {
            Some((_, Mark::Motor(..))) => self.motor(lane),
            Some((_, Mark::Tone(..))) => self.tones(lane, bottom),
            Some((_, Mark::Switch(_) | Mark::Level(_))) => self.steps(lane, bottom, has_scale),
            Some((_, Mark::Point(_))) => self.curve(lane, bottom),
            Some((_, Mark::Tick(_))) => self.ticks(&ticks, &layout, bottom),
            None => {}
        }
        if let Some(moment) = self.marked {
            let x = self.x(moment);
            self.svg.dashed_line([(x, self.top - 3.0), (x, bottom + 3.0)], MOMENT);
        }
        self.top = bottom + LANE_GAP;
    }

    pub fn time_axis(&mut self) {
        for (tick, label) in time_ticks(self.end) {
            self.svg.text((self.x(tick), self.top + 8.0), Anchor::Middle, AXIS_SIZE, &label);
        }
        self.top += 22.0;
    }

    pub fn motor_legend(&mut self) {
        let legend =
            [(THIS_WAY, "this way (taller is stronger)"), (THAT_WAY, "that way"), (INK, "brake")];
        let mut x = self.left;
        for (colour, meaning) in legend {
            self.svg.rectangle([x, self.top, 10.0, 10.0], colour);
            self.svg.text((x + 15.0, self.top + 9.0), Anchor::Start, AXIS_SIZE, meaning);
            x += 30.0 + text_width(meaning, AXIS_SIZE);
        }
        self.top += 22.0;
    }

    pub fn finish(self) -> String {
        self.svg.finish(self.top)
    }

    fn x(&self, ms: Milliseconds) -> f64 {
        self.left + (RIGHT - self.left) * ms.min(self.end) as f64 / self.end as f64
    }

    /// Each mark, with where it starts and where the next one does.
    fn stretches<'a>(&self, lane: &'a Lane) -> Vec<(f64, f64, &'a Mark)> {
        let stretches = lane.stretches(self.end);
        stretches.map(|(start, end, mark)| (self.x(start), self.x(end), mark)).collect()
    }

    /// One way is drawn upwards and the other downwards, so colour is not needed to tell them.
    fn motor(&mut self, lane: &Lane) {
        let middle = self.top + LANE_HEIGHT / 2.0;
        for (start, end, mark) in self.stretches(lane) {
            let (y, height, colour) = match *mark {
                Mark::Motor(MotorState::Brake, _) => (middle - 1.5, 3.0, INK),
                Mark::Motor(MotorState::Turning(direction, power), full_power) => {
                    let share = f64::from(power) / f64::from(full_power.max(1));
                    let height = 1.0 + share * (LANE_HEIGHT / 2.0 - 2.0);
                    match direction {
                        Direction::ThisWay => (middle - height, height, THIS_WAY),
                        Direction::ThatWay => (middle, height, THAT_WAY),
                    }
                }
                _ => continue,
            };
            self.svg.rectangle([start, y, (end - start).max(0.5), height], colour);
        }
    }

    fn tones(&mut self, lane: &Lane, bottom: f64) {
        let tones = lane.marks.iter().filter_map(|(start, mark)| match mark {
            Mark::Tone(hertz, length) => Some((*start, *length, hertz.ln())),
            _ => None,
        });
        let scale =
            Scale::new(tones.clone().map(|(.., pitch)| pitch), bottom - 8.0, self.top + 2.0);
        for (start, length, pitch) in tones {
            let width = (self.x(start + length) - self.x(start) - 1.0).max(2.0);
            self.svg.rectangle([self.x(start), scale.y(pitch), width, 6.0], SOUND);
        }
    }

    /// A value that holds until the next. Before the first it is 0.
    fn steps(&mut self, lane: &Lane, bottom: f64, has_scale: bool) {
        let numbers = lane.numbers().map(|(_, number)| number.into()).chain([0.0, 1.0]);
        let scale = Scale::new(numbers, bottom - 3.0, self.top + 13.0);
        let mut corners = vec![(self.left, scale.y(0.0))];
        for (start, end, mark) in self.stretches(lane) {
            let Some(number) = mark.number() else { continue };
            let (before, y) = (corners[corners.len() - 1].1, scale.y(number.into()));
            corners.extend([(start, before), (start, y), (end, y)]);
            let caption = number.to_string();
            if has_scale && text_width(&caption, CAPTION_SIZE) + 6.0 <= end - start {
                self.svg.text((start + 3.0, y - 3.0), Anchor::Start, CAPTION_SIZE, &caption);
            }
        }
        self.svg.line(corners, BLUE, 1.5);
        if has_scale {
            self.label_scale(&scale);
        }
    }

    fn curve(&mut self, lane: &Lane, bottom: f64) {
        let numbers = lane.numbers().map(|(_, number)| number.into()).chain([0.0, 1.0]);
        let scale = Scale::new(numbers, bottom - 3.0, self.top + 5.0);
        let place = |(ms, number): (Milliseconds, i16)| (self.x(ms), scale.y(number.into()));
        let points: Vec<_> = lane.numbers().map(place).collect();
        if points.len() <= MOST_DOTS {
            for &point in &points {
                self.svg.dot(point, BLUE);
            }
        }
        self.svg.line(points, BLUE, 1.5);
        self.label_scale(&scale);
    }

    fn label_scale(&mut self, scale: &Scale) {
        for number in [scale.low, scale.high] {
            let place = (self.left - 4.0, scale.y(number) + 3.0);
            self.svg.text(place, Anchor::End, CAPTION_SIZE, &number.to_string());
        }
    }

    /// Each event is a stroke, which reaches up to its caption if that has a row.
    fn ticks(&mut self, ticks: &[(f64, String)], layout: &Layout, bottom: f64) {
        let first_row = self.top + 4.0;
        let top_of = |row: usize| first_row + CAPTION_ROW_HEIGHT * row as f64;
        for (&(x, _), row) in ticks.iter().zip(&layout.rows) {
            let top = row.map_or(bottom - STROKE_HEIGHT, top_of);
            self.svg.line([(x, top), (x, bottom - 2.0)], BLUE, 1.5);
        }
        // Captions come last and have a ground, so that strokes pass behind them.
        for ((x, caption), row) in ticks.iter().zip(&layout.rows) {
            let Some(top) = row.map(top_of) else { continue };
            let width = (text_width(caption, CAPTION_SIZE) + 2.0).min(RIGHT - x - 1.0).max(0.0);
            self.svg.rectangle([x + 1.0, top, width, CAPTION_ROW_HEIGHT], LANE_GROUND);
            self.svg.text((x + 3.0, top + 10.0), Anchor::Start, CAPTION_SIZE, caption);
        }
    }

    /// The place and the caption of each tick of `lane`.
    fn captioned_ticks(&self, lane: &Lane) -> Vec<(f64, String)> {
        let ticks = lane.marks.iter().filter_map(|(ms, mark)| match mark {
            Mark::Tick(caption) => Some((self.x(*ms), fit(caption, CAPTION_SIZE, WIDEST_CAPTION))),
            _ => None,
        });
        ticks.collect()
    }
}

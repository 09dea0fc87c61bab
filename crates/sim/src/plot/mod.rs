//! Pictures in SVG: a run as lanes over time, and recorded data as a chart.

mod chart;
mod lane;
mod svg;

use std::collections::BTreeMap;

use logoc_diagnostics::text::shorten;
use logoc_dialects::Dialect;

pub use self::chart::chart;
use self::lane::{Lane, Mark};
use self::svg::{BLUE, FAINT, INK, LEFT, RIGHT, Svg, ticks};
use crate::timeline::seconds;
use crate::wav::Tone;
use crate::{Direction, Ending, Event, EventKind, Input, Milliseconds, MotorState};

const LANE_HEIGHT: f64 = 34.0;
const LANE_GAP: f64 = 10.0;
const TITLE_HEIGHT: f64 = 32.0;
/// About the width of a character in a caption.
const CHARACTER_WIDTH: f64 = 6.5;
/// The colours of the lamps on a motor's port.
const THIS_WAY: &str = "#2da44e";
const THAT_WAY: &str = "#cf222e";
const SOUND: &str = "#8250df";

/// The kinds of lane, in the order in which they are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    Input,
    Motor,
    Sound,
    Message,
}

#[derive(Debug)]
struct Device {
    title: String,
    lanes: BTreeMap<(Group, String), Lane>,
}

/// Collects the events of a run, and draws them.
#[derive(Debug)]
pub struct Plot {
    devices: Vec<Device>,
    end: Milliseconds,
}

impl Plot {
    /// An empty plot, with a title for each device.
    pub fn new(titles: impl IntoIterator<Item = String>) -> Self {
        let devices = titles.into_iter().map(|title| Device { title, lanes: BTreeMap::new() });
        Self { devices: devices.collect(), end: 0 }
    }

    /// Takes note of an event.
    pub fn add(&mut self, device: usize, event: &Event, dialect: &Dialect) {
        self.end = event.ms;
        if let Some((group, name, mark)) = mark(&event.kind, dialect) {
            self.devices[device].lanes.entry((group, name)).or_default().add(event.ms, mark);
        }
    }

    /// The picture.
    pub fn render(&self) -> String {
        // A little is added, so that what happens at the very end can be seen.
        let end = (self.end + self.end / 40).max(100);
        let mut canvas = Canvas { svg: Svg::default(), end, top: 0.0 };
        for Device { title, lanes } in &self.devices {
            canvas.svg.text((LEFT, canvas.top + 22.0), "start", 15, title);
            canvas.top += TITLE_HEIGHT;
            lanes.iter().for_each(|((_, name), lane)| canvas.lane(name, lane));
        }
        let Canvas { top, .. } = canvas;
        for tick in ticks(end) {
            canvas.svg.text((canvas.x(tick), top + 8.0), "middle", 11, &seconds(tick));
        }
        let mut names = self.devices.iter().flat_map(|device| device.lanes.keys());
        if names.any(|(group, _)| *group == Group::Motor) {
            let legend = [
                (THIS_WAY, "this way (taller is stronger)"),
                (THAT_WAY, "that way"),
                (INK, "brake"),
            ];
            let mut x = LEFT;
            for (colour, meaning) in legend {
                canvas.svg.rectangle([x, top + 23.0, 10.0, 10.0], colour);
                canvas.svg.text((x + 15.0, top + 32.0), "start", 11, meaning);
                x += 30.0 + CHARACTER_WIDTH * meaning.len() as f64;
            }
        }
        canvas.svg.finish(top + 44.0)
    }
}

fn mark(kind: &EventKind, dialect: &Dialect) -> Option<(Group, String, Mark)> {
    let tick = |lane: &str, caption: &dyn ToString| {
        (Group::Message, lane.to_owned(), Mark::Tick(shorten(&caption.to_string(), 24).into()))
    };
    Some(match kind {
        EventKind::Motor { motor, state } => {
            (Group::Motor, format!("motor {motor}"), Mark::Motor(*state, dialect.motors.full_power))
        }
        EventKind::Beep | EventKind::Note { .. } => {
            let Tone { hertz, length } = Tone::of(kind, dialect)?;
            (Group::Sound, "sound".to_owned(), Mark::Tone(hertz, length))
        }
        EventKind::Input { input: Input::Infrared, value } => {
            (Group::Input, "infrared in".to_owned(), Mark::Tick(value.to_string()))
        }
        EventKind::Input { input, value } => {
            let has_caption = !matches!(input, Input::Switch(_));
            (Group::Input, input.name(dialect), Mark::Level { value: *value, has_caption })
        }
        EventKind::Infrared { value } => tick("infrared out", value),
        EventKind::Serial { value } => tick("serial line", value),
        EventKind::Say { text } => tick("serial line", text),
        EventKind::Lcd { top, bottom } => tick("display", &format!("{top} {bottom}").trim()),
        EventKind::Bus { value } => tick("bus", value),
        EventKind::Record { value, .. } => tick("recorded", value),
        EventKind::Custom { name, inputs } => {
            tick(name, &inputs.iter().map(|input| format!("{input} ")).collect::<String>())
        }
        EventKind::End(Ending::Fault { .. }) => tick("fault", &""),
        EventKind::End(_) | EventKind::Step { .. } => return None,
    })
}

struct Canvas {
    svg: Svg,
    end: Milliseconds,
    /// Where the next lane starts.
    top: f64,
}

impl Canvas {
    fn x(&self, ms: Milliseconds) -> f64 {
        LEFT + (RIGHT - LEFT) * ms.min(self.end) as f64 / self.end as f64
    }

    fn lane(&mut self, name: &str, lane: &Lane) {
        let (top, bottom) = (self.top, self.top + LANE_HEIGHT);
        let middle = top + LANE_HEIGHT / 2.0;
        self.svg.rectangle([LEFT, top, RIGHT - LEFT, LANE_HEIGHT], "#f6f8fa");
        for tick in ticks(self.end) {
            self.svg.line([(self.x(tick), top), (self.x(tick), bottom)], FAINT, 1.0);
        }
        self.svg.text((LEFT - 10.0, middle + 4.0), "end", 13, &shorten(name, 14));

        let range = |measure: fn(&Mark) -> Option<f64>, start: (f64, f64)| {
            let values = lane.marks.iter().filter_map(|(_, mark)| measure(mark));
            let (low, high) = values.fold(start, |(low, high), it| (low.min(it), high.max(it)));
            move |value: f64| if high > low { (value - low) / (high - low) } else { 0.5 }
        };
        let pitch = range(
            |mark| if let Mark::Tone(hertz, _) = mark { Some(hertz.ln()) } else { None },
            (f64::INFINITY, f64::NEG_INFINITY),
        );
        let level = range(
            |mark| if let Mark::Level { value, .. } = mark { Some((*value).into()) } else { None },
            (0.0, 1.0),
        );
        let height = |value: i16| bottom - 2.0 - level(value.into()) * (LANE_HEIGHT - 14.0);

        let mut levels = vec![(LEFT, height(0))];
        let mut captions_end = 0.0;
        for (start, end, mark) in lane.stretches(self.end) {
            let x = self.x(start);
            let width = (self.x(end) - x).max(0.5);
            let caption = match mark {
                Mark::Motor(state, full_power) => {
                    self.motor([x, middle, width], *state, *full_power);
                    None
                }
                Mark::Tone(hertz, length) => {
                    let width = (self.x(start + length) - x - 1.0).max(1.0);
                    let y = bottom - 8.0 - pitch(hertz.ln()) * (LANE_HEIGHT - 10.0);
                    self.svg.rectangle([x, y, width, 6.0], SOUND);
                    None
                }
                Mark::Level { value, has_caption } => {
                    let (before, after) = (levels[levels.len() - 1].1, height(*value));
                    levels.extend([(x, before), (x, after), (x + width, after)]);
                    has_caption.then(|| (value.to_string(), after - 3.0))
                }
                Mark::Tick(caption) => {
                    self.svg.line([(x, top + 4.0), (x, bottom - 4.0)], BLUE, 1.5);
                    Some((caption.clone(), middle + 4.0))
                }
            };
            if let Some((caption, y)) = caption {
                let needed = 4.0 + CHARACTER_WIDTH * caption.chars().count() as f64;
                if x >= captions_end && (needed <= width || end == self.end) {
                    self.svg.text((x + 3.0, y), "start", 10, &caption);
                    captions_end = x + needed;
                }
            }
        }
        if levels.len() > 1 {
            self.svg.line(levels, BLUE, 1.5);
        }
        self.top = bottom + LANE_GAP;
    }

    /// One way is drawn upwards and the other downwards, so colour is not needed to tell them.
    fn motor(&mut self, [x, middle, width]: [f64; 3], state: MotorState, full_power: u8) {
        let (y, height, colour) = match state {
            MotorState::Off => return,
            MotorState::Brake => (middle - 1.5, 3.0, INK),
            MotorState::Turning(direction, power) => {
                let share = f64::from(power) / f64::from(full_power.max(1));
                let height = 1.0 + share * (LANE_HEIGHT / 2.0 - 2.0);
                match direction {
                    Direction::ThisWay => (middle - height, height, THIS_WAY),
                    Direction::ThatWay => (middle, height, THAT_WAY),
                }
            }
        };
        self.svg.rectangle([x, y, width, height], colour);
    }
}

//! Pictures in SVG: runs as lanes over time, and recorded data as a chart.

mod axis;
mod canvas;
mod captions;
mod chart;
mod lane;
mod svg;

use std::collections::BTreeMap;

use logoc_diagnostics::text::list;
use logoc_dialects::Dialect;

use self::canvas::Canvas;
pub use self::chart::chart;
use self::lane::{Lane, Mark};
use crate::wav::Tone;
use crate::{Ending, Event, EventKind, Input, Milliseconds};

/// The kinds of lane, in the order in which they are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    Input,
    Global,
    Motor,
    Sound,
    UpperLine,
    LowerLine,
    Data,
    Message,
    Fault,
}

/// What one device has done.
#[derive(Debug, Default)]
struct Run {
    title: String,
    lanes: BTreeMap<(Group, String), Lane>,
    /// The two lines of its display.
    display: [String; 2],
}

/// Collects the events of some runs, and draws those above one another over one axis of time.
#[derive(Debug)]
pub struct Plot {
    runs: Vec<Run>,
    end: Milliseconds,
    marked: Option<(Milliseconds, String)>,
}

impl Plot {
    /// An empty plot, with a title for each run.
    pub fn new(titles: impl IntoIterator<Item = String>) -> Self {
        let runs = titles.into_iter().map(|title| Run { title, ..Run::default() });
        Self { runs: runs.collect(), end: 0, marked: None }
    }

    /// Takes note of an event of the run at `index`, whose board is `dialect`. Each run's events
    /// come in order of time, but the runs may come one after another.
    pub fn add(&mut self, index: usize, event: &Event, dialect: &Dialect) {
        self.end = self.end.max(event.ms);
        self.runs[index].add(event, dialect);
    }

    /// Draws a line across all the runs at `moment`, with `label` above it.
    pub fn mark_moment(&mut self, moment: Milliseconds, label: impl Into<String>) {
        self.end = self.end.max(moment);
        self.marked = Some((moment, label.into()));
    }

    /// The picture.
    pub fn render(&self) -> String {
        // A little is added, so that what happens at the very end can be seen.
        let end = (self.end + self.end / 40).max(100);
        let mut lanes = self.runs.iter().flat_map(|run| run.lanes.keys());
        let mut canvas = Canvas::new(end, lanes.clone().map(|(_, name)| name.as_str()));
        if let Some((moment, label)) = &self.marked {
            canvas.mark_moment(*moment, label);
        }
        for run in &self.runs {
            canvas.title(&run.title);
            for ((_, name), lane) in &run.lanes {
                canvas.lane(name, lane);
            }
            if run.lanes.is_empty() {
                canvas.lane("does nothing", &Lane::default());
            }
        }
        canvas.time_axis();
        if lanes.any(|(group, _)| *group == Group::Motor) {
            canvas.motor_legend();
        }
        canvas.finish()
    }
}

impl Run {
    fn add(&mut self, Event { ms, kind, .. }: &Event, dialect: &Dialect) {
        let mut add = |group, name: &str, mark| {
            let lane = self.lanes.entry((group, name.to_owned())).or_default();
            if matches!(group, Group::UpperLine | Group::LowerLine) {
                lane.overwrite(*ms, mark);
            } else {
                lane.add(*ms, mark);
            }
        };
        let tick = |caption: &dyn ToString| Mark::Tick(caption.to_string());
        match kind {
            EventKind::Motor { motor, state } => {
                let mark = Mark::Motor(*state, dialect.motors.full_power);
                add(Group::Motor, &format!("motor {motor}"), mark);
            }
            EventKind::Beep | EventKind::Note { .. } => {
                if let Some(Tone { hertz, length }) = Tone::of(kind, dialect) {
                    add(Group::Sound, "sound", Mark::Tone(hertz, length));
                }
            }
            EventKind::Input { input, value } => match input {
                Input::Infrared => add(Group::Input, "infrared in", tick(value)),
                Input::Switch(_) => {
                    add(Group::Input, &input.name(dialect), Mark::Switch(*value != 0))
                }
                Input::Sensor(_) | Input::Custom(_) => {
                    add(Group::Input, &input.name(dialect), Mark::Level(*value));
                }
            },
            EventKind::Global { name, value } => add(Group::Global, name, Mark::Level(*value)),
            EventKind::Lcd { top, bottom } => {
                let lines = [
                    (Group::UpperLine, "display, top", top),
                    (Group::LowerLine, "display, bottom", bottom),
                ];
                for ((group, name, text), shown) in lines.into_iter().zip(&mut self.display) {
                    if text != shown {
                        shown.clone_from(text);
                        add(group, name, tick(text));
                    }
                }
            }
            EventKind::Record { value, .. } => add(Group::Data, "recorded", Mark::Point(*value)),
            EventKind::Infrared { value } => add(Group::Message, "infrared out", tick(value)),
            EventKind::Serial { value } => add(Group::Message, "serial line", tick(value)),
            EventKind::Say { text } => add(Group::Message, "serial line", tick(text)),
            EventKind::Bus { value } => add(Group::Message, "bus", tick(value)),
            EventKind::Custom { name, inputs } => {
                add(Group::Message, name, tick(&list(inputs, "and")))
            }
            EventKind::End(Ending::Fault { fault }) => {
                add(Group::Fault, "fault", tick(&fault.kind))
            }
            EventKind::End(_) | EventKind::Step { .. } => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::svg::text_width;
    use super::*;

    fn plot(titles: &[&str], events: Vec<(usize, Milliseconds, EventKind)>) -> Plot {
        let mut plot = Plot::new(titles.iter().map(ToString::to_string));
        for (index, ms, kind) in events {
            plot.add(index, &Event::new(ms, kind), logoc_dialects::default_dialect());
        }
        plot
    }

    /// Each text of a picture, with its left edge, its right edge and its height on the page.
    fn texts(svg: &str) -> Vec<(String, f64, f64, f64)> {
        let read = |line: &str| {
            let fields: Vec<_> = line.split('"').collect();
            let text = line.split(['>', '<']).nth(2).unwrap();
            let (x, width): (f64, _) =
                (fields[1].parse().unwrap(), text_width(text, fields[7].parse().unwrap()));
            let left = match fields[5] {
                "start" => x,
                "middle" => x - width / 2.0,
                _ => x - width,
            };
            (text.to_owned(), left, left + width, fields[3].parse().unwrap())
        };
        svg.lines().filter(|line| line.starts_with("<text")).map(read).collect()
    }

    fn height_of(text: &str, svg: &str) -> f64 {
        texts(svg).iter().find(|(found, ..)| found == text).expect(text).3
    }

    #[test]
    fn runs_that_come_one_after_another_share_the_longest_axis_and_the_marked_moment() {
        let mut plot =
            plot(&["old", "new"], vec![(0, 8000, EventKind::Beep), (1, 10, EventKind::Beep)]);
        plot.mark_moment(10, "they differ");
        let svg = plot.render();
        let heights = ["they differ", "old", "new", "8 s"].map(|text| height_of(text, &svg));
        assert!(heights.is_sorted(), "{heights:?}");
        assert_eq!(svg.matches("stroke-dasharray").count(), 2);
    }

    #[test]
    fn each_line_of_the_display_has_a_lane_with_its_own_changes() {
        let shows =
            |top: &str, bottom: &str| EventKind::Lcd { top: top.into(), bottom: bottom.into() };
        let svg = plot(&["run"], vec![(0, 0, shows("light", "")), (0, 900, shows("light", "17"))])
            .render();
        assert_eq!(svg.matches(">light<").count(), 1);
        for (text, lane) in [("light", "display, top"), ("17", "display, bottom")] {
            assert!((height_of(text, &svg) - height_of(lane, &svg)).abs() < 10.0, "{text}");
        }
    }

    #[test]
    fn captions_that_come_close_together_are_all_whole() {
        let says = |ms, text: &str| (0, ms, EventKind::Say { text: text.into() });
        let words = ["the first of them", "the second of them", "the third", "the last one"];
        let events = [0, 0, 0, 9000].into_iter().zip(words).map(|(ms, text)| says(ms, text));
        let svg = plot(&["run"], events.collect()).render();
        let heights = words.map(|text| height_of(text, &svg));
        assert!(heights[0] < heights[1] && heights[1] < heights[2], "{heights:?}");
    }

    #[test]
    fn the_display_shows_only_the_last_text_of_a_moment() {
        let shows = |top: &str| (0, 5, EventKind::Lcd { top: top.into(), bottom: String::new() });
        let svg = plot(&["run"], vec![shows("lap"), shows("lap7")]).render();
        assert!(svg.contains(">lap7<") && !svg.contains(">lap<"));
    }

    #[test]
    fn recorded_data_is_a_curve_with_a_scale() {
        let point =
            |index: i16| (0, 100 * index as u64, EventKind::Record { index, value: 50 * index });
        let svg = plot(&["run"], (0..4).map(point).collect()).render();
        assert!(
            svg.lines().any(|line| line.starts_with("<polyline") && line.matches(',').count() == 4)
        );
        assert!(height_of("150", &svg) < height_of("0", &svg));
    }

    #[test]
    fn no_label_leaves_the_picture() {
        let long = "WIDE words 漢字 ".repeat(20);
        let events = vec![
            (0, 0, EventKind::Global { name: "number-of-times-pressed".into(), value: -32768 }),
            (0, 0, EventKind::Custom { name: long.clone(), inputs: vec![1] }),
            (0, 0, EventKind::Lcd { top: long.clone(), bottom: String::new() }),
            (0, 9_000_000_000, EventKind::Say { text: "at the very end of the run".into() }),
        ];
        let mut plot = plot(&[&long], events);
        plot.mark_moment(9_000_000_000, "a long label for the last moment");
        let svg = plot.render();
        let width: f64 = svg.split('"').nth(3).unwrap().parse().unwrap();
        for (text, left, right, _) in texts(&svg) {
            assert!(left >= 0.0 && right <= width, "{text}: {left} to {right}");
        }
        assert!(
            svg.contains(">number-of-times-pressed<")
                && svg.contains(">at the very end of the run<")
        );
    }
}

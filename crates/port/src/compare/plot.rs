//! A comparison as a picture: one run on every board, with the first difference marked.

use logoc_sim::plot::Plot;
use logoc_sim::time::{MINUTE, SECOND, seconds};
use logoc_sim::{Machine, Milliseconds, Options, Simulation};

use super::{Column, Comparison};
use crate::check::{Connections, Script};

/// The example of a difference is drawn for at least this long.
const SHORTEST: Milliseconds = 5 * SECOND;
/// A run of a busy program is drawn as far as this many instructions take it.
const MOST_INSTRUCTIONS: u64 = 30_000_000;

impl Comparison {
    /// The picture, in SVG. The run is the example of the earliest difference, or else one that
    /// shows much of the program.
    pub fn plot(&self) -> String {
        let columns = self.unlisted_reference.iter().chain(&self.columns);
        let columns: Vec<_> = columns.filter(|column| column.runs()).collect();
        let mut plot = Plot::new(columns.iter().map(|column| title(column)));

        let differing = self.behaviours().filter_map(|(column, behaviour)| {
            Some((column, behaviour, behaviour.verdict.differences.first()?))
        });
        let (script, board) = match differing.min_by_key(|(.., difference)| difference.ms) {
            Some((column, behaviour, difference)) => {
                let (at, reference) = (seconds(difference.ms), &behaviour.reference_name);
                let label = format!("{} first differs from {reference} at {at}", column.name);
                plot.mark_moment(difference.ms, label);
                let script = &difference.scripts[0];
                let length = script.length.max(SHORTEST);
                (Script { length, ..script.clone() }, Some(&behaviour.reference))
            }
            None => match self.behaviours().next() {
                Some((_, behaviour)) => {
                    (behaviour.verdict.sample.clone(), Some(&behaviour.reference))
                }
                None => (Script { length: MINUTE, ..Script::default() }, None),
            },
        };

        for (index, column) in columns.into_iter().enumerate() {
            let (Some(code), dialect) = (&column.build().code, &column.dialect) else { continue };
            if script.start_line >= code.image.start_lines.len() {
                continue;
            }
            let boards = [board.unwrap_or(dialect), dialect];
            let carried = Connections::new(&column.wiring, boards).carry(&script);
            let options = Options {
                seed: script.seed,
                instruction_limit: MOST_INSTRUCTIONS,
                ..Options::default()
            };
            let mut machine = Machine::running(&code.image, script.start_line, dialect, options);
            for setting in carried.settings {
                machine.schedule(setting);
            }
            for (_, event) in Simulation::new(vec![machine], script.length) {
                plot.add(index, &event, dialect);
            }
        }
        plot.render()
    }
}

fn title(column: &Column) -> String {
    match &column.port {
        Some(port) => format!("{}, ported from {}", column.name, port.from.name),
        None => column.name.clone(),
    }
}

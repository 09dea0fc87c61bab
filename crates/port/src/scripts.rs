//! Makes up inputs for a program, aimed at the numbers that it compares with.

use std::collections::BTreeSet;

use logoc_compiler::ir::Node;
use logoc_dialects::{Dialect, Operation};
use logoc_sim::{Input, Milliseconds, Setting};

use crate::survey::Survey;
use crate::wiring::{ports_read, reads_port};

/// How many scripts there are. The first sets nothing.
pub(crate) const SCRIPTS: u64 = 20;
/// How long each runs.
pub(crate) const LENGTH: Milliseconds = 30_000;
const MOST_SETTINGS: usize = 12;

/// What a program reads, and the values that are likely to matter.
pub(crate) struct Scripts {
    inputs: Vec<Input>,
    levels: Vec<i16>,
    codes: Vec<i16>,
}

impl Scripts {
    /// Inputs for the program on `dialect`. No byte arrives that is an order to one of `boards`.
    pub fn of(survey: &Survey<'_>, dialect: &Dialect, boards: &[&Dialect]) -> Self {
        let mut inputs = BTreeSet::new();
        for read in survey.uses_where(reads_port) {
            let is_sensor = read.as_operation().is_some_and(Operation::reads_sensor);
            let ports =
                ports_read(read, survey, dialect).unwrap_or_else(|| dialect.ports.all().collect());
            let ports =
                ports.into_iter().filter(|&port| !is_sensor || dialect.ports.is_analog(port));
            inputs.extend(ports.map(if is_sensor { Input::Sensor } else { Input::Switch }));
        }
        inputs.extend(
            [Operation::Infrared, Operation::NewInfrared]
                .iter()
                .any(|&it| survey.has(it))
                .then_some(Input::Infrared),
        );

        // A threshold may reach its comparison through a global or an input.
        let mut thresholds = BTreeSet::new();
        survey.program.walk(|node| {
            let compares =
                matches!(node.as_operation(), Some(Operation::Binary(it)) if it.is_comparison());
            if compares || node.as_operation().is_none() {
                thresholds.extend(node.operands.iter().filter_map(Node::as_number));
            }
        });
        let near =
            thresholds.iter().flat_map(|it| [it.saturating_sub(1), *it, it.saturating_add(1)]);
        let is_order = |code: u8| {
            boards.iter().any(|it| {
                it.infrared.stops.contains(&code) || it.infrared.line_started_by(code).is_some()
            })
        };
        Self {
            inputs: inputs.into_iter().collect(),
            levels: near.chain([0, 128, 255]).filter(|level| (0..=255).contains(level)).collect(),
            codes: thresholds
                .into_iter()
                .chain([1, 2])
                .filter(|&it| u8::try_from(it).is_ok_and(|it| !is_order(it)))
                .collect(),
        }
    }

    /// Script `number`, which is the same every time.
    pub fn script(&self, number: u64) -> Vec<Setting> {
        let mut random = fastrand::Rng::with_seed(number);
        let (mut script, mut ms) = (Vec::<Setting>::new(), 0);
        while number > 0
            && script.len() < MOST_SETTINGS
            && let Some(&input) = random.choice(&self.inputs)
        {
            let value = match input {
                Input::Switch(_) => {
                    1 - script.iter().rfind(|it| it.input == input).map_or(0, |it| it.value)
                }
                Input::Infrared => random.choice(&self.codes).copied().unwrap_or(0),
                _ => random.choice(&self.levels).copied().unwrap_or(0),
            };
            // Programs act on the tenth of a second, so a change in between is never a close race.
            if ms > 0 || random.bool() {
                ms = ms / 100 * 100 + 100 * random.u64(2..25) + 50;
            }
            script.push(Setting { ms, input, value });
        }
        script
    }
}

//! What the old program's text says about the runs that are worth making.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use logoc_compiler::analysis::Facts;
use logoc_compiler::ir::{Node, Program};
use logoc_dialects::{Dialect, Operation};
use logoc_sim::Input;

use super::Pair;
use super::duration::{self, Estimate};

/// The infrared codes that are sent whatever the program's constants are.
const SMALL_CODES: RangeInclusive<i16> = 0..=10;

pub(super) struct Profile {
    /// The inputs that it is thought to read. Scripts change the others too, but less often.
    pub inputs: BTreeSet<Input>,
    /// Its constants with their neighbours, any of which may be a threshold.
    pub thresholds: Vec<i16>,
    /// The infrared codes to send.
    pub codes: Vec<i16>,
    /// Those of them that may have come before the program starts, as no board obeys them.
    pub early_codes: Vec<i16>,
    pub uses_random: bool,
    /// For each start line, how long it takes.
    pub durations: Vec<Estimate>,
}

impl Profile {
    pub fn of(pair: &Pair<'_>) -> Self {
        let (program, boards) = (pair.program, [pair.old.dialect, pair.new.dialect]);
        let facts = Facts::of(program, boards[0]);
        let (mut inputs, mut constants) = (BTreeSet::new(), BTreeSet::new());
        program.walk(|node| {
            inputs.extend(inputs_read(node, &facts, boards[0]));
            constants.extend(candidate_thresholds(node, &facts));
        });
        let thresholds: BTreeSet<_> = constants.iter().copied().flat_map(neighbours).collect();
        let is_plain = |code: &i16| !boards.iter().any(|board| is_remote_key(*code, board));
        let (codes, early_codes) = if inputs.contains(&Input::Infrared) {
            let codes = codes_to_send(program, &constants, boards);
            (codes.clone(), codes.into_iter().filter(is_plain).collect())
        } else {
            (SMALL_CODES.filter(is_plain).collect(), Vec::new())
        };
        Self {
            inputs,
            thresholds: thresholds.into_iter().collect(),
            codes,
            early_codes,
            uses_random: uses(program, Operation::Random) || uses(program, Operation::RandomBelow),
            durations: duration::of_start_lines(program, &facts, boards),
        }
    }

    /// Whether one run of it can be unlike another.
    pub fn varies(&self) -> bool {
        !self.inputs.is_empty() || self.uses_random
    }
}

fn uses(program: &Program, operation: Operation) -> bool {
    program.find(|node| node.is(operation)).is_some()
}

fn neighbours(number: i16) -> RangeInclusive<i16> {
    number.saturating_sub(1)..=number.saturating_add(1)
}

fn inputs_read(node: &Node, facts: &Facts<'_>, dialect: &Dialect) -> Vec<Input> {
    let ports = || {
        let numbers = facts.values(&node.operands[0]);
        dialect.ports.all().filter(move |port| numbers.contains(port.0.into()))
    };
    match node.as_operation() {
        Some(Operation::Sensor(port)) => vec![Input::Sensor(port)],
        Some(Operation::Switch(port)) => vec![Input::Switch(port)],
        Some(Operation::SensorAt) => {
            ports().filter(|&port| dialect.ports.is_analog(port)).map(Input::Sensor).collect()
        }
        Some(Operation::SwitchAt) => ports().map(Input::Switch).collect(),
        Some(Operation::Infrared | Operation::NewInfrared) => vec![Input::Infrared],
        Some(Operation::Custom(custom)) if custom.reports => vec![Input::Custom(custom)],
        _ => Vec::new(),
    }
}

/// The constants that `node` compares with, or stores or passes on, perhaps for a later comparison.
fn candidate_thresholds(node: &Node, facts: &Facts<'_>) -> Vec<i16> {
    match node.as_operation() {
        Some(Operation::Binary(operator)) if operator.is_comparison() => {
            let values = node.operands.iter().map(|operand| facts.values(operand));
            values.flat_map(|values| values.each().unwrap_or_default().to_vec()).collect()
        }
        Some(_) => Vec::new(),
        None => node.operands.iter().filter_map(Node::as_number).collect(),
    }
}

/// Every code of interest that would get through to the old program. The new board's remote-control
/// keys are among them: it must not obey what was only a number to the old one.
fn codes_to_send(program: &Program, constants: &BTreeSet<i16>, boards: [&Dialect; 2]) -> Vec<i16> {
    let keys = (0..=255).filter(|&code| boards.iter().any(|board| is_remote_key(code, board)));
    let obeys_while_running = boards[0].has_processes() && !uses(program, Operation::RemoteOff);
    let gets_through = |&code: &i16| {
        Input::Infrared.range().contains(&code)
            && !(obeys_while_running && is_remote_key(code, boards[0]))
    };
    // A code that the program names is listed several times, and so is sent more often.
    let named = constants.iter().flat_map(|&code| neighbours(code).chain([code; 3]));
    SMALL_CODES.chain(named).chain(keys).filter(gets_through).collect()
}

/// Whether `code` starts or stops programs on the board.
fn is_remote_key(code: i16, dialect: &Dialect) -> bool {
    let infrared = &dialect.infrared;
    u8::try_from(code).is_ok_and(|code| {
        infrared.stops.contains(&code) || infrared.line_started_by(code).is_some()
    })
}

//! Gives the new board the old one's power-on state, as far as that matters.

use logoc_dialects::{MotorSet, Operation};

use super::Board;
use crate::job::{Job, Report};
use crate::tree::build::{apply, select};
use crate::tree::{Kind, Program, Term};

/// Whether something may go by the selection before any selector has run.
pub(super) fn is_selection_relied_on(program: &Program) -> bool {
    let relies = |term: &Term| {
        let reads =
            term.operation().is_some_and(Operation::drives_motors) || term.kind == Kind::Selection;
        reads && term.origin.as_ref().is_none_or(|origin| origin.selections.includes_power_on)
    };
    !program.terms(relies).is_empty()
}

/// Commands that set the power of the motors which are ever started, and what is selected then.
pub(super) fn set_power(board: Board<'_>) -> (Vec<Term>, MotorSet) {
    let Job { from, to, .. } = board.job;
    let started = board.wiring.moved(board.wiring.started);
    let selectors = to.opcodes.iter().filter_map(|entry| match entry.operation {
        Operation::Select(motors) if board.has_selector(motors) => Some(motors),
        _ => None,
    });
    let covering = selectors.filter(|motors| motors.union(started) == *motors);
    let groups = match covering.min_by_key(|motors| motors.iter().count()) {
        _ if from.motors.power == to.motors.power || started == MotorSet::default() => Vec::new(),
        Some(motors) => vec![motors],
        None => started.iter().map(|motor| MotorSet::from_iter([motor])).collect(),
    };
    let power = || apply(Operation::SetPower, [i16::from(from.motors.power).into()]);
    let commands = groups.iter().flat_map(|&motors| [select(motors), power()]).collect();
    (commands, groups.last().copied().unwrap_or(to.motors.power_on_selection()))
}

pub(super) fn begin_with(
    mut prelude: Vec<Term>,
    program: &mut Program,
    job: &Job<'_>,
    report: &mut Report,
) {
    prelude.retain(|command| !command.is_nothing());
    if !prelude.is_empty() {
        let motors = &job.from.motors;
        report.changed(format!(
            "The program starts by setting the motors as the old board had them: power {}, \
             and `{},` selected.",
            motors.power,
            String::from_iter(&motors.selected),
        ));
        program.begin_with(&prelude);
    }
}

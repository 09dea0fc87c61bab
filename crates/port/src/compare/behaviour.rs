//! The first thing that one program does differently on two boards, and why.

use logoc_dialects::{Dialect, Operation, Pass};
use logoc_sim::{Event, EventKind, Milliseconds, MotorState};

use crate::agreement::{Runner, Side};
use crate::survey::Survey;

/// The first pair of events that differ, in start line `line`, counted from 0.
pub(super) fn first_difference(
    runner: &mut Runner,
    sides: [Side<'_>; 2],
    line: usize,
    seed: u64,
    length: Milliseconds,
) -> Option<[Event; 2]> {
    let [left, right] = sides.map(|side| runner.events(side, line, seed, length));
    let [first, second] = sides.map(|side| &side.dialect.sound);
    let sounds_different = |event: &Event| match event.kind {
        EventKind::Note { pitch, .. } => first.frequency(pitch) != second.frequency(pitch),
        _ => false,
    };
    left.into_iter()
        .zip(right)
        .find(|(left, right)| left != right || sounds_different(left))
        .map(Into::into)
}

/// Why `events` differ, where the two dialect files tell.
pub(super) fn cause(
    events: &[Event; 2],
    [first, second]: [&Dialect; 2],
    survey: &Survey<'_>,
) -> Option<String> {
    let either = |test: &dyn Fn(&EventKind) -> bool| events.iter().any(|event| test(&event.kind));
    let explained = |holds: bool, lead: &str, topic: &str| {
        let fact = |dialect: &Dialect| {
            dialect.facts().into_iter().find(|fact| fact.0 == topic).map(|fact| fact.1)
        };
        let (left, right) = (fact(first)?, fact(second)?);
        let (one, other) = (&first.name, &second.name);
        (holds && left != right).then(|| format!("{lead}.\n{one}: {left}\n{other}: {right}"))
    };
    let is_turning =
        |kind: &EventKind| matches!(kind, EventKind::Motor { state: MotorState::Turning(..), .. });
    let has_not =
        survey.program.find(|node| node.kind == logoc_compiler::ir::Kind::NotNumber).is_some();
    let serial = [first, second]
        .into_iter()
        .zip(events)
        .find(|(_, event)| matches!(event.kind, EventKind::Serial { .. }));
    let uses_data = !survey.uses_where(Operation::uses_data_buffer).is_empty();
    let has_tasks = !survey.uses_where(Operation::starts_task).is_empty();
    let is_motor = either(&|kind| matches!(kind, EventKind::Motor { .. }));

    serial
        .map(|(dialect, _)| {
            format!("On the {} `send` goes to the serial line, and not to infrared.", dialect.title)
        })
        .or_else(|| explained(events[0] == events[1], "The meaning of a pitch", "pitch"))
        .or_else(|| {
            explained(
                either(&is_turning) || is_motor && survey.relies_on_power_on_selection(),
                "The power-on state",
                "at power-on",
            )
        })
        .or_else(|| explained(either(&EventKind::is_overflow), "The size of the stack", "stack"))
        .or_else(|| {
            explained(
                has_not && first.uses(Pass::BitwiseNot) != second.uses(Pass::BitwiseNot),
                "What `not` makes of a number",
                "`not` of a number",
            )
        })
        .or_else(|| {
            explained(survey.has(Operation::NewInfrared), "What clears `newir?`", "`newir?`")
        })
        .or_else(|| explained(uses_data, "The data buffer", "data buffer"))
        .or_else(|| explained(survey.has(Operation::Timer), "The step of the timer", "`timer`"))
        .or_else(|| explained(has_tasks, "The kind of tasks", "tasks"))
        .or_else(|| {
            explained(
                either(&|kind| *kind == EventKind::Beep) && survey.calls.has_recursion(),
                "The size of the stack",
                "stack",
            )
        })
}

//! The first thing that one program does differently on two boards, and why.

use logoc_bytecode::Image;
use logoc_dialects::{Dialect, Operation, Pass, Topic};
use logoc_sim::{Event, EventKind, Input, MotorState, Setting};

use crate::scripts::Scripts;
use crate::survey::Survey;
use crate::trials::Contest;

/// One source, compiled for two boards.
pub(super) struct Rivals<'a> {
    pub programs: [(&'a Image, &'a Dialect); 2],
    /// The user's inputs for each. Without them, those that are `made_up` are used.
    pub given: Option<[&'a Vec<Setting>; 2]>,
    pub made_up: &'a Scripts,
}

impl Contest for Rivals<'_> {
    fn programs(&self) -> [(&Image, &Dialect); 2] {
        self.programs
    }

    fn scripts(&self, seed: u64) -> [Vec<Setting>; 2] {
        if let Some(given) = self.given {
            return given.map(Vec::clone);
        }
        let mut script = self.made_up.script(seed);
        script.retain(|setting| Input::all(self.programs[1].1).any(|it| it == setting.input));
        [script.clone(), script]
    }

    fn first_difference(&self, [left, right]: [Vec<Event>; 2]) -> Option<[Event; 2]> {
        let [first, second] = self.programs.map(|(_, dialect)| &dialect.sound);
        let sounds_different = |event: &Event| match event.kind {
            EventKind::Note { pitch, .. } => first.frequency(pitch) != second.frequency(pitch),
            _ => false,
        };
        let mut pairs = left.into_iter().zip(right);
        pairs.find(|(left, right)| left != right || sounds_different(left)).map(Into::into)
    }
}

/// Why `events` differ, where the two dialect files tell.
pub(super) fn cause(
    events: &[Event; 2],
    [first, second]: [&Dialect; 2],
    survey: &Survey<'_>,
) -> Option<String> {
    let either = |test: &dyn Fn(&EventKind) -> bool| events.iter().any(|event| test(&event.kind));
    let explained = |holds: bool, lead: &str, topic: Topic| {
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
        .or_else(|| explained(events[0] == events[1], "The meaning of a pitch", Topic::Pitch))
        .or_else(|| {
            explained(
                either(&is_turning) || is_motor && survey.relies_on_power_on_selection(),
                "The power-on state",
                Topic::PowerOn,
            )
        })
        .or_else(|| {
            explained(either(&EventKind::is_overflow), "The size of the stack", Topic::Stack)
        })
        .or_else(|| {
            explained(
                has_not && first.uses(Pass::BitwiseNot) != second.uses(Pass::BitwiseNot),
                "What `not` makes of a number",
                Topic::Not,
            )
        })
        .or_else(|| {
            explained(
                survey.has(Operation::NewInfrared),
                "What clears `newir?`",
                Topic::NewInfrared,
            )
        })
        .or_else(|| explained(uses_data, "The data buffer", Topic::DataBuffer))
        .or_else(|| explained(survey.has(Operation::Timer), "The step of the timer", Topic::Timer))
        .or_else(|| explained(has_tasks, "The kind of tasks", Topic::Tasks))
        .or_else(|| {
            explained(
                either(&|kind| *kind == EventKind::Beep) && survey.calls.has_recursion(),
                "The size of the stack",
                Topic::Stack,
            )
        })
}

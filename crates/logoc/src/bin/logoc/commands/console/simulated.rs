//! Runs typed lines in the simulator, which keeps its state between them.

use logoc_bytecode::Address;
use logoc_diagnostics::render::json_line;
use logoc_diagnostics::text::{list, quote};
use logoc_sim::timeline::{clock, seconds};
use logoc_sim::{Ending, Event, EventKind, Machine, Milliseconds, ProcessKind, Setting, Wait};
use serde_json::json;

use super::workspace::Typed;
use crate::arguments::Format;
use crate::failure::Outcome;
use crate::scenario::Narrator;
use crate::session::{Session, print};

pub struct SimulatedBoard {
    machine: Machine<'static>,
    format: Format,
    /// The longest that one line may run.
    time_limit: Milliseconds,
}

impl SimulatedBoard {
    pub fn new(machine: Machine<'static>, format: Format, time_limit: Milliseconds) -> Self {
        Self { machine, format, time_limit }
    }

    pub fn run(&mut self, typed: &Typed, session: &Session) -> Outcome {
        self.load(typed, session);
        self.machine.start(typed.start);
        self.follow(typed, 0, session)
    }

    /// Changes an input, at a time that counts from now, and shows what that sets off at once.
    pub fn set(&mut self, setting: Setting, program: &Typed, session: &Session) -> Outcome {
        self.load(program, session);
        let ms = self.machine.now().saturating_add(setting.ms);
        self.machine.schedule(Setting { ms, ..setting });
        // Rules have had their turn at this moment, so they see the change only at the next.
        let shortest = if setting.ms == 0 && self.machine.is_running() { 1 } else { 0 };
        self.follow(program, shortest, session)
    }

    pub fn end_tasks(&mut self) {
        self.machine.end_tasks();
    }

    fn load(&mut self, Typed { code, moves_tasks, new_arrays, .. }: &Typed, session: &Session) {
        if *moves_tasks && self.machine.is_running() {
            session.note("The code has moved, so the rules that were running have been ended.");
            self.machine.end_tasks();
        }
        // New arrays start at 0, but their memory may still hold an earlier line's code.
        self.machine.write(Address::at(new_arrays.start), &vec![0; new_arrays.len()]);
        self.machine.load(&code.image);
    }

    /// Prints what happens in the `shortest` time, and then until no start line is running.
    fn follow(&mut self, typed: &Typed, shortest: Milliseconds, session: &Session) -> Outcome {
        let (symbols, dialect) = (&typed.code.symbols, self.machine.dialect());
        let (narrator, until) =
            (Narrator::new(self.format, dialect), self.machine.now() + self.time_limit);
        let mut faults = Vec::new();
        let earliest = self.machine.now() + shortest;
        while let Some(event) =
            self.machine.next_event(earliest).or_else(|| self.machine.next_event_while_busy(until))
        {
            match &event.kind {
                EventKind::End(Ending::Fault { fault }) => {
                    faults.push(fault.diagnostic(symbols, &session.sources))
                }
                EventKind::End(_) => {}
                _ if let Some(value) = typed.value_in(&event) => {
                    print(self.value_line(&event, value))?
                }
                _ => print(narrator.line(&event))?,
            }
        }
        if self.machine.is_busy() {
            session.note(&self.stopping_note());
            self.machine.interrupt();
        }
        let hazards = self.machine.take_hazards().into_iter();
        session.report(
            hazards.map(|hazard| hazard.diagnostic(symbols, dialect)).chain(faults).collect(),
        )
    }

    fn value_line(&self, event: &Event, value: i16) -> String {
        match self.format {
            Format::Text => format!("{}  the value is {value}\n", clock(event.ms)),
            Format::Json => json_line(&json!({ "ms": event.ms, "event": "value", "value": value })),
        }
    }

    fn stopping_note(&self) -> String {
        let mut note = format!(
            "It was still running after {}, and has been stopped.",
            seconds(self.time_limit)
        );
        let line = self
            .machine
            .processes()
            .into_iter()
            .find(|process| process.kind == ProcessKind::StartLine);
        if let Some(line) = line
            .filter(|line| matches!(line.wait, Wait::Condition { .. }) && !line.inputs.is_empty())
        {
            let names = line.inputs.iter().map(|input| quote(input.name(self.machine.dialect())));
            note += &format!(
                " It waited for {}. Type `.set NAME=VALUE` before the line, or `.set 1s:NAME=VALUE` \
                 for a second into it.",
                list(names, "and")
            );
        }
        note
    }
}

//! A dialect's limits and habits in words, for `logoc targets` and the manual.

use logoc_diagnostics::text::{count, list};

use crate::{Dialect, NewInfraredClearedBy, Operation, Pass, Pitch, Protocol, Recursion};

/// What a fact is about.
#[allow(missing_docs, reason = "the headings say it")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Program,
    Globals,
    Arrays,
    Locals,
    Stack,
    Recursion,
    StartLines,
    Tasks,
    DataBuffer,
    Motors,
    PowerOn,
    SensorPorts,
    SwitchPorts,
    Pitch,
    NoteNames,
    Not,
    PrefixMinus,
    NewInfrared,
    Timer,
    Download,
}

impl Topic {
    /// Its heading in a table.
    pub fn heading(self) -> &'static str {
        match self {
            Self::Program => "program",
            Self::Globals => "globals",
            Self::Arrays => "arrays",
            Self::Locals => "local variables",
            Self::Stack => "stack",
            Self::Recursion => "recursion",
            Self::StartLines => "start lines",
            Self::Tasks => "tasks",
            Self::DataBuffer => "data buffer",
            Self::Motors => "motors",
            Self::PowerOn => "at power-on",
            Self::SensorPorts => "sensor ports",
            Self::SwitchPorts => "switch ports",
            Self::Pitch => "pitch",
            Self::NoteNames => "note names",
            Self::Not => "`not` of a number",
            Self::PrefixMinus => "prefix minus",
            Self::NewInfrared => "`newir?`",
            Self::Timer => "`timer`",
            Self::Download => "download",
        }
    }
}

impl Dialect {
    /// Each topic, and what holds for it here. Every dialect has the same topics in one order.
    pub fn facts(&self) -> Vec<(Topic, String)> {
        let Self { memory, data, motors, ports, language, .. } = self;
        let either = |holds: bool, yes: &str, no: &str| if holds { yes } else { no }.to_owned();
        let names = |names: &[String]| match names {
            [first, _, _, _, .., last] => format!("{first} to {last}"),
            _ => list(names, "and"),
        };
        let program = match memory.program_with_data {
            same if same == memory.program => format!("{same} bytes"),
            less => format!("{} bytes, or {less} with the data buffer", memory.program),
        };
        let buffer = format!(
            "{} of {}, with {}",
            count(data.points.into(), "point"),
            count(data.width.into(), "byte"),
            either(data.two_pointers, "two pointers", "one pointer")
        );
        let tasks = match language.processes {
            0 => either(self.opcodes.has(Operation::When), "one `when` rule", "none"),
            many => format!("{many} processes"),
        };
        let cleared_by = match self.infrared.new_cleared_by {
            _ if !self.opcodes.has(Operation::NewInfrared) => "absent",
            NewInfraredClearedBy::Reading => "cleared by `ir`",
            NewInfraredClearedBy::Asking => "clears itself",
        };
        let download = match self.download.protocol {
            Protocol::None => "none",
            Protocol::Assumed => "assumed",
            Protocol::Documented => "documented",
        };
        let notes: Vec<_> = self.notes.keys().map(String::as_str).collect();
        let any_recursion = language.recursion == Recursion::Any;
        vec![
            (Topic::Program, program),
            (Topic::Globals, memory.globals.to_string()),
            (Topic::Arrays, either(self.has_arrays(), "yes", "no")),
            (Topic::Locals, either(self.uses(Pass::Locals), "yes", "no")),
            (Topic::Stack, format!("about {}", count(memory.stack, "cell"))),
            (Topic::Recursion, either(any_recursion, "any", "only as the last statement")),
            (Topic::StartLines, memory.start_lines.to_string()),
            (Topic::Tasks, tasks),
            (Topic::DataBuffer, buffer),
            (Topic::Motors, list(&motors.names, "and")),
            (
                Topic::PowerOn,
                format!("{} selected, power {}", list(&motors.selected, "and"), motors.power),
            ),
            (Topic::SensorPorts, names(&ports.names[..ports.analog.into()])),
            (Topic::SwitchPorts, names(&ports.names)),
            (Topic::Pitch, either(self.sound.pitch == Pitch::Midi, "MIDI step", "delay count")),
            (Topic::NoteNames, either(notes.is_empty(), "none", &notes.join(" "))),
            (Topic::Not, either(self.uses(Pass::BitwiseNot), "flips every bit", "1 for 0, else 0")),
            (Topic::PrefixMinus, either(language.prefix_minus, "yes", "no")),
            (Topic::NewInfrared, cleared_by.to_owned()),
            (Topic::Timer, format!("in steps of {} ms", self.timing.timer_step())),
            (Topic::Download, download.to_owned()),
        ]
    }
}

//! A dialect's limits and habits in words, for `logoc targets` and the manual.

use logoc_diagnostics::text::{count, list};

use crate::{Dialect, NewInfraredClearedBy, Operation, Pass, Pitch, Protocol, Recursion};

impl Dialect {
    /// Each topic, and what holds for it here. Every dialect has the same topics in one order.
    pub fn facts(&self) -> Vec<(&'static str, String)> {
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
            ("program", program),
            ("globals", memory.globals.to_string()),
            ("arrays", either(self.has_arrays(), "yes", "no")),
            ("local variables", either(self.uses(Pass::Locals), "yes", "no")),
            ("stack", format!("about {}", count(memory.stack, "cell"))),
            ("recursion", either(any_recursion, "any", "only as the last statement")),
            ("start lines", memory.start_lines.to_string()),
            ("tasks", tasks),
            ("data buffer", buffer),
            ("motors", list(&motors.names, "and")),
            (
                "at power-on",
                format!("{} selected, power {}", list(&motors.selected, "and"), motors.power),
            ),
            ("sensor ports", names(&ports.names[..ports.analog.into()])),
            ("switch ports", names(&ports.names)),
            ("pitch", either(self.sound.pitch == Pitch::Midi, "MIDI step", "delay count")),
            ("note names", either(notes.is_empty(), "none", &notes.join(" "))),
            (
                "`not` of a number",
                either(self.uses(Pass::BitwiseNot), "flips every bit", "1 for 0, else 0"),
            ),
            ("prefix minus", either(language.prefix_minus, "yes", "no")),
            ("`newir?`", cleared_by.to_owned()),
            ("`timer`", format!("in steps of {} ms", self.timing.timer_step())),
            ("download", download.to_owned()),
        ]
    }
}

//! Which code lets time pass in the old program, and how much.

use std::collections::HashSet;

use logoc_dialects::{Dialect, Duration, Operation};

use crate::tree::{Kind, Name, Program, Search, Summaries, Term};

pub(super) struct Timing<'a> {
    dialect: &'a Dialect,
    waits: Search<'a>,
    /// The tenths that each procedure takes, where that is always the same.
    durations: Summaries<Option<i32>>,
}

impl<'a> Timing<'a> {
    pub fn of(program: &Program, dialect: &'a Dialect) -> Self {
        let recursions =
            program.procedures().iter().filter(|procedure| procedure.tail_call().is_some());
        // Tail recursion is a loop, and each pass lets the other processes have their turn.
        let loops: HashSet<Name> = recursions.map(|procedure| procedure.name.clone()).collect();
        let waits = Search::new(program, move |term| match &term.kind {
            Kind::Call(name) => loops.contains(name),
            Kind::Operation(Operation::Loop | Operation::WaitUntil) => true,
            _ => pause(term, dialect).is_some_and(|tenths| tenths.values().high > 0),
        });
        let mut timing = Self { dialect, waits, durations: Summaries::uniform(None) };
        timing.durations = Summaries::of(program, None, |procedure, known| {
            timing.duration_with(&procedure.body, known).filter(|_| !procedure.body.may_leave())
        });
        timing
    }

    pub fn waits(&self, code: &Term) -> bool {
        self.waits.finds(code)
    }

    /// The tenths that `code` takes, if that is always the same.
    pub fn duration(&self, code: &Term) -> Option<i32> {
        self.duration_with(code, &self.durations)
    }

    fn duration_with(&self, code: &Term, procedures: &Summaries<Option<i32>>) -> Option<i32> {
        if !self.waits(code) {
            return Some(0);
        }
        let of = |operand| self.duration_with(operand, procedures);
        let constant =
            |value: &Term| value.values().constant().map(|number| i32::from(number.max(0)));
        let (own, values) = match (&code.kind, &code.operands[..]) {
            (Kind::Operation(Operation::Loop | Operation::WaitUntil | Operation::If), _) => {
                return None;
            }
            (Kind::Operation(Operation::Repeat), [times, body]) => {
                (constant(times)?.checked_mul(of(body)?)?, &code.operands[..1])
            }
            (Kind::Operation(Operation::IfElse), [_, yes, no]) => {
                (of(yes).filter(|&tenths| of(no) == Some(tenths))?, &code.operands[..1])
            }
            (Kind::Call(name), values) if self.waits.finds_in(name) => {
                ((*procedures.get(name))?, values)
            }
            (_, values) => {
                (pause(code, self.dialect).map_or(Some(0), |tenths| constant(&tenths))?, values)
            }
        };
        values.iter().try_fold(own, |sum, value| sum.checked_add(of(value)?))
    }
}

/// The tenths for which `command` itself pauses, if it is one that does.
pub(super) fn pause(command: &Term, dialect: &Dialect) -> Option<Term> {
    let tenths = |milliseconds: u16| Term::from(milliseconds.div_ceil(100) as i16);
    match command.operation()?.effects().duration {
        Duration::Tenths => command.operands.last().cloned(),
        Duration::Beep => Some(tenths(dialect.timing.beep)),
        Duration::InfraredSend => Some(tenths(dialect.timing.infrared_send)),
        // These are short or unknown, and cannot be split.
        Duration::Instant | Duration::Record | Duration::BusReply | Duration::Unbounded => None,
    }
}

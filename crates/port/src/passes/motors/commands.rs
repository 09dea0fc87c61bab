//! Motor commands that the new board cannot do in one word.
//!
//! That is so if it has no selector for their motors, or if a flag has to say whether a motor is
//! running, because the program toggles it.

use std::collections::BTreeMap;

use logoc_dialects::Operation::{self, Brake, Off, On, OnFor, Toggle};
use logoc_dialects::{Motor, MotorSet};

use super::{Board, Tracker};
use crate::job::Report;
use crate::tree::build::{
    apply, call, global, if_else, if_then, nothing, sequence, set_global, variable, wait,
};
use crate::tree::{Helper, Name, Program, Term};
use crate::wiring::union;

pub(super) struct Commands<'a> {
    board: Board<'a>,
    /// The flag of each new motor that is toggled.
    flags: BTreeMap<Motor, Name>,
    /// Every selection that a command meets where it may also meet another.
    doubtful: Vec<MotorSet>,
}

impl<'a> Commands<'a> {
    pub fn of(program: &mut Program, board: Board<'a>) -> Self {
        let commands = program.terms(|term| term.operation().is_some_and(Operation::drives_motors));
        let met = commands.iter().map(|command| board.selections(command));
        let mut doubtful = Vec::from_iter(met.filter(|each| each.len() > 1).flatten());
        doubtful.sort();
        doubtful.dedup();

        let toggles =
            commands.iter().filter(|command| command.is(Toggle) && !board.job.has(Toggle));
        let toggled = union(toggles.flat_map(|toggle| board.selections(toggle)));
        let flag = |motor| {
            (motor, program.fresh_global(&format!("{}-running", board.job.to.motors.name(motor))))
        };
        Self { board, flags: toggled.iter().map(flag).collect(), doubtful }
    }

    /// What each start line does first.
    pub fn set_up(&self) -> Vec<Term> {
        self.flags.values().map(|flag| set_global(flag, 0)).collect()
    }

    /// Whether some command that is more than one word may meet several selections.
    pub fn needs_tracking(&self, program: &Program) -> bool {
        let needs = |term: &Term| self.special(term).is_some_and(|(_, met)| met.len() > 1);
        !program.terms(needs).is_empty()
    }

    /// Whether the word for `command` is all that it takes, with the new `motors` selected.
    fn is_plain(&self, command: Operation, motors: MotorSet) -> bool {
        let switches = matches!(command, On | OnFor | Off | Brake | Toggle);
        self.board.has_selector(motors)
            && !(switches && motors.iter().any(|motor| self.flags.contains_key(&motor)))
    }

    /// If `term` is a command that may take more than its word: which, and the selections it meets.
    fn special(&self, term: &Term) -> Option<(Operation, Vec<MotorSet>)> {
        let command = term.operation().filter(|operation| operation.drives_motors())?;
        let met = self.board.selections(term);
        let is_missing = command == Toggle && !self.board.job.has(Toggle);
        (is_missing || !met.iter().all(|&motors| self.is_plain(command, motors)))
            .then_some((command, met))
    }

    pub fn spell_out(
        &self,
        term: &mut Term,
        tracker: Option<&Tracker<'_>>,
        program: &mut Program,
        report: &mut Report,
    ) {
        let Some((command, met)) = self.special(term) else { return };
        if command == Toggle && !self.board.job.has(Toggle) {
            let word = self.board.job.word(Toggle);
            report.changed(format!(
                "`{word}` is now a procedure, and flags say which motors are running."
            ));
        }
        let helper = match (&met[..], tracker) {
            ([_, _, ..], Some(tracker)) => self.for_selected(command, tracker, program),
            _ => self.for_motors(command, union(met), program),
        };
        term.replace_with(|term| call(&helper, term.operands));
    }

    /// Defines the helper `NAME-command`. `body` gets the inputs that it passes on.
    fn helper(
        &self,
        command: Operation,
        [name, motors]: [&str; 2],
        program: &mut Program,
        body: impl FnOnce(&mut Program, Vec<Term>) -> Vec<Term>,
    ) -> Name {
        let word = self.board.job.word(command);
        let inputs =
            &[if command == OnFor { "tenths" } else { "level" }][..command.operands().len()];
        let (name, purpose) = (&format!("{name}-{word}"), &format!("`{word}` for {motors}."));
        let values = inputs.iter().map(|input| variable(input)).collect();
        program.helper(Helper { name, inputs, purpose }, |program| body(program, values))
    }

    /// A helper that does `command` to the new `motors`, which are selected if they can be, and stay so.
    fn for_motors(&self, command: Operation, motors: MotorSet, program: &mut Program) -> Name {
        let letters = self.board.letters(motors);
        let description = match motors.iter().count() {
            0 => "a motor that has no place on this board".to_owned(),
            1 => format!("motor {letters}"),
            _ => format!("motors {letters}"),
        };
        self.helper(command, [&letters, &description], program, |program, inputs| {
            if command == OnFor {
                let [on, off] =
                    [On, Off].map(|switch| call(&self.for_motors(switch, motors, program), []));
                return vec![on, wait(variable("tenths")), off];
            }
            let one = |motor| {
                let alone = MotorSet::from_iter([motor]);
                let selector = if alone == motors { nothing() } else { self.board.selector(alone) };
                sequence([selector, self.for_motor(command, motor, inputs.clone())])
            };
            let mut lines = Vec::from_iter(motors.iter().map(one));
            if lines.len() > 1 {
                lines.push(self.board.selector(motors));
            }
            lines
        })
    }

    /// Does `command` to `motor`, which is selected alone, and keeps its flag.
    fn for_motor(&self, command: Operation, motor: Motor, inputs: Vec<Term>) -> Term {
        let Some(flag) = self.flags.get(&motor) else { return apply(command, inputs) };
        let switch = |command, runs: i16| sequence([apply(command, []), set_global(flag, runs)]);
        match command {
            On => switch(On, 1),
            Off | Brake => switch(command, 0),
            Toggle => if_else(global(flag), [switch(Off, 0)], [switch(On, 1)]),
            _ => apply(command, inputs),
        }
    }

    /// A helper that does `command` to whichever motors are selected.
    fn for_selected(
        &self,
        command: Operation,
        tracker: &Tracker<'_>,
        program: &mut Program,
    ) -> Name {
        self.helper(
            command,
            ["selected", "the motors that are selected"],
            program,
            |program, inputs| {
                if command == OnFor {
                    let [on, off] = [On, Off]
                        .map(|switch| call(&self.for_selected(switch, tracker, program), []));
                    return vec![on, wait(variable("tenths")), off];
                }
                let is_plain =
                    |motors| self.board.job.has(command) && self.is_plain(command, motors);
                let case = |&motors: &MotorSet| {
                    let action = if is_plain(motors) {
                        apply(command, inputs.clone())
                    } else {
                        call(&self.for_motors(command, motors, program), inputs.clone())
                    };
                    if_then(tracker.are_selected(motors), [action])
                };
                // A motor that is never toggled needs no flag, and this `toggle` never meets it.
                let is_met = |motors: &&MotorSet| {
                    self.board.job.has(command)
                        || motors.iter().all(|motor| self.flags.contains_key(&motor))
                };
                self.doubtful.iter().filter(is_met).map(case).collect()
            },
        )
    }
}

//! The passes of a port, one for each subject, and their order.
//!
//! Each rewrites the tree where the two dialect files differ on its subject, and else does nothing.
//! A pass may add any operation that a later pass spells out for the new board.

mod arithmetic;
mod arrays;
mod clashes;
mod clock;
mod data;
mod halt;
mod infrared;
mod logging;
mod motors;
mod negation;
mod omissions;
mod pitches;
mod ports;
mod processes;
mod rule;
mod start_lines;
mod tail_calls;
mod unused;
mod variables;
mod words;

use logoc_compiler::analysis::Facts;
use logoc_compiler::ir;

pub(crate) use self::processes::{Policy, Strategy};
pub(crate) use self::variables::Saving;
use crate::Wiring;
use crate::job::{Job, Report};
use crate::tree::Program;

/// A program on its way to the new board.
#[derive(Clone)]
pub(crate) struct Draft {
    pub program: Program,
    pub report: Report,
}

/// One way to make the choices that only the result can judge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choices {
    /// There is none if no process has to be translated.
    pub policy: Option<Policy>,
    pub saving: Saving,
}

impl Choices {
    pub fn strategy(self) -> Option<Strategy> {
        self.policy.map(|policy| policy.strategy)
    }

    /// Whether they are known to change the program's timing.
    pub fn is_last_resort(self) -> bool {
        self.strategy() == Some(Strategy::Blocking)
    }
}

impl Draft {
    /// Takes out what will not be ported, so that it claims no port and no motor.
    pub fn pruned(mut program: Program, job: &Job<'_>) -> Self {
        let mut report = Report::default();
        clashes::rename(&mut program, job, &mut report);
        start_lines::drop_surplus(&mut program, job, &mut report);
        omissions::leave_out(&mut program, job, &mut report);
        Self { program, report }
    }

    /// Runs the passes that have no choice to make. The `facts` are about the `old` program.
    pub fn translate(
        &mut self,
        job: &Job<'_>,
        wiring: &Wiring,
        old: &ir::Program,
        facts: &Facts<'_>,
    ) {
        let Self { program, report } = self;
        unused::comment_out(program, job, wiring, report);
        ports::rewire(program, job, wiring, report);
        pitches::convert(program, job, report);
        infrared::convert(program, job, report);
        logging::check_capacity(program, job, report);
        data::convert(program, job, old, facts, report);
        arrays::move_to_memory(program, job, report);
        arithmetic::spell_out(program, job, report);
        tail_calls::move_to_end(program, job, report);
        halt::spell_out(program, job, report);
        rule::to_processes(program, job, report);
    }

    /// The best way to finish it, and the others in order.
    pub fn choices(&self, job: &Job<'_>) -> (Choices, Vec<Choices>) {
        let mut policies = Vec::from_iter(processes::policies(&self.program, job).map(Some));
        if policies.is_empty() {
            policies.push(None);
        }
        let with = |saving| policies.iter().map(move |&policy| Choices { policy, saving });
        let mut all =
            Vec::from_iter(variables::savings(&self.program, job).into_iter().flat_map(with));
        (all.remove(0), all)
    }

    /// Runs the remaining passes.
    pub fn finish(mut self, job: &Job<'_>, wiring: &Wiring, choices: Choices) -> Self {
        let Self { program, report } = &mut self;
        processes::translate(program, job, choices.policy, report);
        logging::keep_period(program, job, report);
        clock::protect_from_resets(program, job, report);
        motors::rewire(program, job, wiring, report);
        variables::place(program, job, choices.saving, report);
        negation::convert(program, job, report);
        words::check(program, job, report);
        self
    }
}

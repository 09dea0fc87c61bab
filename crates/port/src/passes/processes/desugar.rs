//! Each kind of process as a block of plain commands.
//!
//! | process | block |
//! |---|---|
//! | `launch [A]` | `A` |
//! | `forever [A]` | `loop [A]` |
//! | `when [C] [A]` | `loop [waituntil [not C] waituntil [C] A]` |
//! | `every P [A]` | `wait P loop [A wait P - D]` if `A` always takes `D`, and else a second process times `P` |

use logoc_dialects::Operation::{self, Every, Forever, WhenProcess};

use super::timing::Timing;
use crate::tree::build::{
    block, endless_loop, global, not, opposite, set_global, wait, wait_until,
};
use crate::tree::{Kind, ProcessId, Program, Term};

/// The block for the process that `command` starts, which is called `name`.
pub(super) fn body(
    command: &Term,
    name: &str,
    ticker: Option<ProcessId>,
    timing: &Timing<'_>,
    program: &mut Program,
) -> Term {
    let action = command.operands.last().cloned().unwrap_or_default();
    let as_loop = |statements: Vec<Term>| endless_loop(statements).standing_for(command);
    match (command.operation(), ticker) {
        (Some(Forever), _) => {
            block([Term { kind: Kind::Operation(Operation::Loop), ..command.clone() }])
        }
        (Some(WhenProcess), _) => {
            let condition = command.operands[0].unbracketed();
            let fire = wait_until(condition.clone()).standing_for_head(command).joined();
            let edge = [wait_until(opposite(condition.clone())), fire];
            block([as_loop(edge.into_iter().chain(action.operands).collect())])
        }
        (Some(Every), Some(ticker)) => {
            let start = || Term::new(Kind::Start(ticker), []);
            let tick = [wait_until(not(Term::new(Kind::IsRunning(ticker), []))), start().joined()];
            block([start(), as_loop(tick.into_iter().chain(action.operands).collect())])
        }
        (Some(Every), None) => {
            let period = period(command, name, program);
            let busy = timing.duration(&action).unwrap_or(0);
            let pause = |tenths| wait(tenths).standing_for_head(command);
            match period.number().filter(|_| busy > 0) {
                None => block([as_loop(
                    std::iter::once(pause(period)).chain(action.operands).collect(),
                )]),
                Some(tenths) => {
                    let rest =
                        i16::try_from(i32::from(tenths) - busy).ok().filter(|&rest| rest > 0);
                    let pass = action
                        .operands
                        .into_iter()
                        .chain(rest.map(|rest| pause(rest.into()).joined()));
                    block([pause(period), as_loop(pass.collect())])
                }
            }
        }
        _ => action,
    }
}

/// The condition and the action of a block that [`body`] has made of a `when`.
pub(super) fn parts_of_when(body: &Term) -> (&Term, &[Term]) {
    let pass = &body.operands[0].operands[0].operands;
    (pass[1].operands[0].unbracketed(), &pass[2..])
}

/// Whether `command` is an `every` whose pause cannot be worked out beforehand.
pub(super) fn needs_ticker(command: &Term, timing: &Timing<'_>) -> bool {
    let [period, action] = &command.operands[..] else { return false };
    command.is(Every)
        && timing.duration(action).is_none_or(|busy| busy > 0 && period.number().is_none())
}

pub(super) fn ticker(every: &Term, name: &str, program: &mut Program) -> Term {
    block([wait(period(every, name, program)).standing_for_head(every)])
}

/// The period of an `every`, which was worked out once, as it started.
fn period(every: &Term, name: &str, program: &mut Program) -> Term {
    let period = &every.operands[0];
    match period.number() {
        Some(_) => period.clone(),
        None => global(&program.shared_global(&format!("{name}-tenths"))).standing_for(period),
    }
}

/// What keeps a computed `period` for the process `name`.
pub(super) fn keep_period(period: Term, name: &str, program: &mut Program) -> Option<Term> {
    let is_computed = period.number().is_none();
    is_computed.then(|| set_global(&program.shared_global(&format!("{name}-tenths")), period))
}

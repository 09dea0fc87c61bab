//! Processes, on a board with a foreground and one rule.
//!
//! Each process becomes a state machine, as protothreads do: it is split wherever it waits, and
//! globals hold its next step and its deadline. One may keep the foreground and stay as written.
//!
//! | module | job |
//! |---|---|
//! | [`extract`], [`desugar`], [`process`] | Take the processes out of the tree, each as plain commands |
//! | [`lifetimes`] | Which may be stopped, or started again |
//! | [`races`] | Which share something, so that their order may matter |
//! | [`schedule`] | Which keeps the foreground, and what steps the others |
//! | [`graph`], [`lower`] | A process as a control-flow graph, with its waiting procedures inlined |
//! | [`steps`] | That graph, cut into steps |
//! | [`machine`], [`quotation`] | The Logo for those steps, under the old statements |
//! | [`queue`] | Sounds that wait for the foreground to play them |
//! | [`assemble`] | Puts it all back into the program |
//! | [`timing`], [`selection`] | What waits, and what depends on the selected motors |

mod assemble;
mod desugar;
mod extract;
mod graph;
mod lifetimes;
mod lower;
mod machine;
mod process;
mod queue;
mod quotation;
mod races;
mod schedule;
mod selection;
mod steps;
#[cfg(test)]
mod tests;
mod timing;

use self::extract::{extract, is_process_word};
use self::lifetimes::Lifetimes;
use self::schedule::Planner;
pub(crate) use self::schedule::{Policy, Strategy};
use crate::job::{Job, Report};
use crate::tree::Program;

fn are_needed(program: &Program, job: &Job<'_>) -> bool {
    !job.to.has_processes() && !program.terms(is_process_word).is_empty()
}

/// The ways to run the processes of `program`, the best first.
pub(super) fn policies(program: &Program, job: &Job<'_>) -> impl Iterator<Item = Policy> {
    let mut possible = Vec::new();
    if are_needed(program, job) {
        let mut program = program.clone();
        let processes = extract(&mut program, job);
        let lifetimes = Lifetimes::of(&processes, &program);
        possible = Planner::new(&processes, &lifetimes, &program, job).policies();
    }
    possible.into_iter()
}

pub(super) fn translate(
    program: &mut Program,
    job: &Job<'_>,
    policy: Option<Policy>,
    report: &mut Report,
) {
    let Some(policy) = policy else { return };
    let reachable = program.reachable();
    let processes = extract(program, job);
    let lifetimes = Lifetimes::of(&processes, program);
    report.deferred.extend(races::find(&processes, &lifetimes, program, job));
    if let Some(schedule) = Planner::new(&processes, &lifetimes, program, job).plan(policy) {
        assemble::assemble(program, &processes, &lifetimes, &schedule, job, report);
        assemble::remove_inlined(program, &reachable);
    }
}

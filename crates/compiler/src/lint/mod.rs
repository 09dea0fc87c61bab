//! Warnings for what compiles and then misbehaves on the robot.

mod arithmetic;
mod comparisons;
mod conditions;
mod control;
mod data;
mod durations;
mod linter;
mod motors;
mod order;
mod places;
mod processes;
mod prose;
mod ranges;
mod reachable;
mod recursion;
mod shadowing;
#[cfg(test)]
mod testing;

use logoc_diagnostics::Diagnostic;

use self::linter::Linter;
use self::places::Places;
use crate::analysis::{CallGraph, Facts, Flows};
use crate::check::Context;
use crate::codes;
use crate::ir::Program;

/// Adds the warnings. Code that holds an error is left alone, as its meaning is a guess.
pub(crate) fn lint(
    program: &Program,
    calls: &CallGraph,
    context: Context<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let errors = Places::of_errors(diagnostics, context);
    let flows = if errors.is_empty() { Flows::of(program, calls) } else { Flows::default() };
    for body in context.ast.bodies().filter(|body| !errors.any_within(body.span)) {
        order::check(body, context, diagnostics);
    }
    for procedure in
        context.ast.procedures.iter().filter(|procedure| !errors.any_within(procedure.span()))
    {
        shadowing::check(procedure, context, diagnostics);
    }
    // An expression that is grouped wrongly has odd values too. That is one mistake, not two.
    let misgrouped = Places::of_code(codes::SWALLOWED_COMPARISON, diagnostics);
    program.walk(|node| {
        let warning = ranges::constant_inputs(node, program, context);
        diagnostics.extend(warning.filter(|_| !misgrouped.any_within(node.span)));
    });
    if errors.is_empty() {
        recursion::check(program, calls, diagnostics);
        // No board holds a larger program, and the error about that is what its author needs.
        if program.code_size() <= context.dialect.memory.size {
            let facts = &Facts::of(program, context.dialect);
            check_whole_program(&Linter::new(program, context, facts, &flows), diagnostics);
        }
    }
    // What follows a `stop` that was meant as `off` is meant to run.
    let misread = Places::of_code(codes::STOP_FOR_OFF, diagnostics);
    let ids = program.procedure_ids().map(Some).chain(std::iter::repeat(None));
    for (routine, id) in program.routines().zip(ids) {
        let whole = routine.span.to(routine.end);
        if !errors.any_within(whole) && !misread.any_within(whole) {
            control::check(routine, id, &flows, context, diagnostics);
        }
    }
    prose::check(&errors, context, diagnostics);
}

/// The lints that rest on dataflow analysis, and so need a whole program without errors.
fn check_whole_program<'a>(linter: &'a Linter<'a>, diagnostics: &mut Vec<Diagnostic>) {
    // A node that holds a mistake already gets no second warning for its consequences.
    let explained = Places::new(diagnostics.iter().filter_map(Diagnostic::span).collect());
    reachable::for_each_routine(linter, |routine, nodes| {
        let takes_high_bytes = routine.body.any(&mut ranges::is_high_byte);
        for node in nodes {
            let warning = durations::condition_as_time(node, linter)
                .or_else(|| ranges::computed_inputs(node, takes_high_bytes, linter))
                .or_else(|| durations::condition_as_count(node, linter))
                .or_else(|| conditions::number_as_condition(node, linter))
                .or_else(|| conditions::contradiction(node, linter))
                .or_else(|| conditions::unchanging_condition(node, linter))
                .or_else(|| arithmetic::zero_quotient(node, linter))
                .or_else(|| comparisons::constant_comparison(node, routine, linter));
            diagnostics.extend(warning.filter(|_| !explained.any_within(node.span)));
        }
    });
    data::check(linter, diagnostics);
    processes::check(linter, diagnostics);
    motors::check(linter, diagnostics);
}

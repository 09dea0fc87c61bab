//! Turns the syntax tree into a checked program, or says why it is not one.
//!
//! `body` walks the statements and builds the IR, and `cascade` says which of them may get an
//! error. `inputs`, `variables`, `unused_values` and `other_dialect` word the errors.

mod body;
mod cascade;
mod context;
mod guessed_start;
mod inputs;
mod other_dialect;
mod recursion;
mod start;
mod unused_values;
mod variables;

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, has_errors};
use logoc_dialects::Operation;
use logoc_syntax::ast;

pub(crate) use self::body::reads_as_commands;
use self::body::{BodyChecker, Place};
pub(crate) use self::context::Context;
use crate::analysis::{CallGraph, Truths};
use crate::codes;
use crate::ir::{Array, Kind, Node, ProcedureId, Program, Routine};

/// A procedure's first byte counts its inputs and local variables.
const MAX_VARIABLES: usize = u8::MAX as usize;

/// Checks a program. Where there are errors, the routines that hold them are left incomplete.
pub(crate) fn check(
    context: Context<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Program, CallGraph) {
    let Context { ast, sources, .. } = context;
    let mut program = Program {
        globals: ast.globals.iter().map(|name| sources.text(name.span).to_owned()).collect(),
        ..Program::default()
    };
    let mut offset = 0;
    for ast::Array { name, length } in &ast.arrays {
        program.arrays.push(Array {
            name: sources.text(name.span).into(),
            span: name.span,
            offset,
            length: *length,
        });
        offset += length;
    }
    for (index, procedure) in ast.procedures.iter().enumerate() {
        program.add(check_procedure(ProcedureId(index), procedure, context, diagnostics));
    }
    program.start_lines = start::lines(context, diagnostics);

    debug_assert!(
        has_errors(diagnostics)
            || !ast.procedures.iter().any(|procedure| context.has_doubtful_signature(procedure)),
        "the errors of calls are suppressed only for a mistake that is reported"
    );

    let calls = CallGraph::of(&program);
    recursion::check(&program, &calls, context, diagnostics);
    // A call that has a mistake in it is missing from the graph.
    if !has_errors(diagnostics) {
        diagnostics.extend(guessed_start::check(&program, &calls, context));
    }
    mark_not_of_numbers(&mut program, &calls);
    (program, calls)
}

fn check_procedure(
    id: ProcedureId,
    procedure: &ast::Procedure,
    context: Context<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Routine {
    let name = context.sources.text(procedure.name.span);
    let mut routine = BodyChecker::routine(
        name.into(),
        &procedure.body,
        Place::Procedure(id),
        context,
        diagnostics,
    );
    if routine.inputs.len() + routine.locals.len() > MAX_VARIABLES {
        let message =
            format!("{} has more than {MAX_VARIABLES} inputs and local variables", quote(name));
        diagnostics.push(
            Diagnostic::new(codes::TOO_MANY_INPUTS, message)
                .at(procedure.name.span, "too many to count in one byte")
                .help(
                    "The stack holds far fewer anyway. Keep the numbers in globals or in an array.",
                ),
        );
    }
    routine.reports = procedure.reports;
    routine.is_from_library = procedure.is_from_library;
    (routine.span, routine.end) = (procedure.name.span, procedure.end);
    routine
}

/// The `not` opcode is only trusted with 0 and 1. What `not` does to other numbers is up to a pass.
fn mark_not_of_numbers(program: &mut Program, calls: &CallGraph) {
    let truths = Truths::of(program, calls);
    program.rewrite(|node| {
        // An inner `not` that has kept its opcode is known to be of a truth value.
        let is_truth = |value: &Node| value.is(Operation::Not) || truths.holds(value);
        if node.is(Operation::Not) && !is_truth(&node.operands[0]) {
            node.kind = Kind::NotNumber;
        }
    });
}

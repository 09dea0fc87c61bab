//! Warnings for what compiles and then misbehaves on the robot.

mod constants;
mod control;
mod order;
mod prose;
mod recursion;

use logoc_diagnostics::{Diagnostic, Span};

use crate::analysis::{CallGraph, Flows};
use crate::check::Context;
use crate::ir::Program;

/// Adds the warnings. Code that holds an error is left alone, as its meaning is a guess.
pub(crate) fn lint(
    program: &Program,
    calls: &CallGraph,
    context: Context<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let errors = Errors::among(diagnostics, context);
    let flows = if errors.0.is_empty() { Flows::of(program, calls) } else { Flows::default() };
    for body in context.ast.bodies().filter(|body| !errors.touch(body.span)) {
        order::check(body, context, diagnostics);
    }
    let ids = program.procedure_ids().map(Some).chain(std::iter::repeat(None));
    for (routine, id) in program.routines().zip(ids) {
        constants::check(routine, program, context.dialect, diagnostics);
        if !errors.touch(routine.span.to(routine.end)) {
            control::check(routine, id, &flows, context, diagnostics);
        }
    }
    if errors.0.is_empty() {
        recursion::check(program, calls, diagnostics);
    }
    prose::check(&errors, context, diagnostics);
}

/// The places of the errors, in order.
struct Errors(Vec<Span>);

impl Errors {
    fn among(diagnostics: &[Diagnostic], context: Context<'_>) -> Self {
        let mut places: Vec<_> =
            diagnostics.iter().filter(|it| it.is_error()).filter_map(Diagnostic::span).collect();
        // A mistake that is reported once may be in several bodies.
        for body in context.ast.bodies().filter(|_| logoc_diagnostics::has_errors(diagnostics)) {
            body.walk(&mut |it| {
                places.extend(
                    matches!(it.kind, logoc_syntax::ast::ExpressionKind::Error).then_some(it.span),
                )
            });
        }
        places.sort();
        Self(places)
    }

    /// Whether an error starts inside `span`.
    fn touch(&self, span: Span) -> bool {
        let first = self.0.get(self.0.partition_point(|error| *error < span.before()));
        first.is_some_and(|error| span.contains(error.before()))
    }
}

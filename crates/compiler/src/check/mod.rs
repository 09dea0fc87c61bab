//! Turns the syntax tree into a checked program, or says why it is not one.

mod body;
mod forms;
mod guessed_start;
mod inputs;
mod recursion;
mod start;
mod strays;

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Sources, has_errors};
use logoc_dialects::{Dialect, Operation};
use logoc_syntax::ast::{self, Expression, ExpressionKind, Meaning};

pub(crate) use body::reads_as_commands;
use body::{BodyChecker, Place};

use crate::analysis::{CallGraph, Truths};
use crate::codes;
use crate::ir::{Array, Kind, ProcedureId, Program, Routine};

/// A procedure's first byte counts its inputs and local variables.
const MAX_VARIABLES: usize = u8::MAX as usize;

/// What the checker reads from.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub ast: &'a ast::Program,
    pub sources: &'a Sources,
    pub dialect: &'a Dialect,
}

impl Context<'_> {
    /// The source under `span`, as a message shows it.
    pub fn quote(&self, span: logoc_diagnostics::Span) -> String {
        quote(self.sources.text(span))
    }

    /// Whether `second` starts on the line where `first` ends.
    pub fn is_same_line(&self, first: &Expression, second: &Expression) -> bool {
        self.sources.line(first.span.after()) == self.sources.line(second.span)
    }

    /// The operation that `expression` applies, if it is a primitive that stands for just one.
    pub fn operation(&self, expression: &Expression) -> Option<Operation> {
        expression.operation(self.dialect)
    }

    /// Whether `expression` does something, rather than give a value.
    pub fn is_command(&self, expression: &Expression) -> bool {
        expression.call().is_some_and(|call| match call.meaning {
            Meaning::Primitive(word) => !self.dialect[word].reports(),
            Meaning::Procedure(procedure) => !self.ast.procedures[procedure.0].reports,
            Meaning::SetGlobal(_) => true,
            Meaning::Global(_) | Meaning::Array(_) | Meaning::Note(_) => false,
        })
    }

    /// The value with which `procedure` ends, if it seems to lack only an `output` before that.
    pub fn forgotten_result<'p>(&self, procedure: &'p ast::Procedure) -> Option<&'p Expression> {
        let (last, earlier) = procedure.body.statements.split_last()?;
        // With a command inside, it might be excused for calling this very procedure.
        let mut is_value = !matches!(last.kind, ExpressionKind::Block(_) | ExpressionKind::Error);
        last.walk(&mut |part| is_value &= !self.is_command(part));
        let stands_alone = earlier.last().is_none_or(|it| !self.is_same_line(it, last));
        let is_jump = procedure.reports && matches!(last.meaning(), Some(Meaning::Procedure(_)));
        (is_value && stands_alone && !is_jump).then_some(last)
    }

    fn is_in_doubt(&self, procedure: &ast::Procedure) -> bool {
        procedure.lacks_input || !procedure.reports && self.forgotten_result(procedure).is_some()
    }

    /// Whether `expression` calls a procedure whose inputs or output are in doubt.
    pub fn calls_doubtful(&self, expression: &Expression) -> bool {
        matches!(expression.meaning(), Some(Meaning::Procedure(id))
            if self.is_in_doubt(&self.ast.procedures[id.0]))
    }

    /// Whether a mistake that is reported elsewhere is part of `expression` itself, rather than of
    /// a block inside it.
    pub fn holds_error(&self, expression: &Expression) -> bool {
        match expression.kind {
            ExpressionKind::Error => true,
            ExpressionKind::Block(_) => false,
            _ => {
                self.calls_doubtful(expression)
                    || expression.children().any(|it| self.holds_error(it))
            }
        }
    }
}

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
        has_errors(diagnostics) || !ast.procedures.iter().any(|it| context.is_in_doubt(it)),
        "calls are only excused for a mistake that is reported"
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
        let is_truth = |value: &crate::ir::Node| value.is(Operation::Not) || truths.holds(value);
        if node.is(Operation::Not) && !is_truth(&node.operands[0]) {
            node.kind = Kind::NotNumber;
        }
    });
}

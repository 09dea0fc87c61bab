//! Warnings for what compiles and then misbehaves on the robot.

mod comparisons;
mod control;
mod data;
mod live;
mod motors;
mod order;
mod processes;
mod prose;
mod ranges;
mod recursion;
mod shadowing;

use std::cell::OnceCell;

use logoc_diagnostics::text::list;
use logoc_diagnostics::{Diagnostic, Span};
use logoc_dialects::Resource;
use logoc_syntax::ast::ExpressionKind;

use crate::analysis::{CallGraph, Facts, Flows, Truths, Values};
use crate::check::Context;
use crate::codes;
use crate::ir::{Node, Program};

/// Adds the warnings. Code that holds an error is left alone, as its meaning is a guess.
pub(crate) fn lint(
    program: &Program,
    calls: &CallGraph,
    context: Context<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let errors = Places::of_errors(diagnostics, context);
    let flows = if errors.0.is_empty() { Flows::of(program, calls) } else { Flows::default() };
    for body in context.ast.bodies().filter(|body| !errors.touch(body.span)) {
        order::check(body, context, diagnostics);
    }
    for procedure in
        context.ast.procedures.iter().filter(|procedure| !errors.touch(procedure.span()))
    {
        shadowing::check(procedure, context, diagnostics);
    }
    program.walk(|node| diagnostics.extend(ranges::constant_inputs(node, program, context)));
    if errors.0.is_empty() {
        recursion::check(program, calls, diagnostics);
        // No board holds a larger program, and the error about that is what its author needs.
        if program.code_size() <= context.dialect.memory.size {
            let facts = &Facts::of(program, context.dialect);
            let linter = Linter { program, context, facts, flows: &flows, truths: OnceCell::new() };
            linter.check(diagnostics);
        }
    }
    // What follows a `stop` that was meant as `off` is meant to run.
    let stops = diagnostics.iter().filter(|warning| warning.code == codes::STOP_FOR_OFF);
    let misread = Places::new(stops.filter_map(Diagnostic::span).collect());
    let ids = program.procedure_ids().map(Some).chain(std::iter::repeat(None));
    for (routine, id) in program.routines().zip(ids) {
        let whole = routine.span.to(routine.end);
        if !errors.touch(whole) && !misread.touch(whole) {
            control::check(routine, id, &flows, context, diagnostics);
        }
    }
    prose::check(&errors, context, diagnostics);
}

/// What the lints share that need a whole program without errors.
struct Linter<'a> {
    program: &'a Program,
    context: Context<'a>,
    facts: &'a Facts<'a>,
    flows: &'a Flows,
    truths: OnceCell<Truths>,
}

impl<'a> Linter<'a> {
    fn check(&'a self, diagnostics: &mut Vec<Diagnostic>) {
        // A value that is worked out in an order which was not meant is one mistake, not two.
        let explained = Places::new(diagnostics.iter().filter_map(Diagnostic::span).collect());
        live::for_each_routine(self, |routine, nodes| {
            let takes_high_bytes = routine.body.any(&mut ranges::is_high_byte);
            for node in nodes {
                let warning = ranges::condition_as_time(node, self)
                    .or_else(|| ranges::computed_inputs(node, takes_high_bytes, self))
                    .or_else(|| ranges::condition_as_count(node, self))
                    .or_else(|| comparisons::number_as_condition(node, self))
                    .or_else(|| comparisons::constant_comparison(node, routine, self));
                diagnostics.extend(warning.filter(|_| !explained.touch(node.span)));
            }
        });
        data::check(self, diagnostics);
        processes::check(self, diagnostics);
        motors::check(self, diagnostics);
    }

    /// Whether `node` has a word of its own in the source, and is not part of another word's code.
    fn is_written_out(&self, node: &Node) -> bool {
        let word = self.context.sources.text(first_word(node, self.context)).to_lowercase();
        let operation = self.context.dialect.word(&word).and_then(|word| word.operation());
        operation.is_some() && operation == node.as_operation()
    }

    /// Whether `value` is a truth value, as the language defines them.
    fn is_condition(&self, value: &Node) -> bool {
        self.truths.get_or_init(|| Truths::of(self.program, self.facts.calls())).holds(value)
    }

    /// Whether `value` depends on a variable or an array.
    fn reads_variables(&self, value: &Node) -> bool {
        let reads = self.facts.effects(value).reads;
        [Resource::Globals, Resource::Inputs, Resource::Memory]
            .into_iter()
            .any(|variables| reads.contains(variables))
    }
}

/// The place of the word with which `command` starts.
fn first_word(command: &Node, context: Context<'_>) -> Span {
    let (span, text) = (command.span, context.sources.text(command.span));
    let length = text.find(|next: char| next.is_whitespace() || "[(;".contains(next));
    Span::new(span.file, span.start()..span.start() + length.unwrap_or(text.len()))
}

/// Ends the sentence "this is ...".
fn describe(values: &Values) -> String {
    match values.each() {
        Some([only]) => format!("always {only}"),
        Some(each) if each.len() <= 4 => list(each, "or"),
        _ => format!("from {} to {}", values.low, values.high),
    }
}

/// The places of some diagnostics, in order.
struct Places(Vec<Span>);

impl Places {
    fn of_errors(diagnostics: &[Diagnostic], context: Context<'_>) -> Self {
        let mut places: Vec<_> = diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.is_error())
            .filter_map(Diagnostic::span)
            .collect();
        // A mistake that is reported once may be in several bodies.
        for body in context.ast.bodies().filter(|_| logoc_diagnostics::has_errors(diagnostics)) {
            body.walk(&mut |expression| {
                if matches!(expression.kind, ExpressionKind::Error) {
                    places.push(expression.span);
                }
            });
        }
        Self::new(places)
    }

    fn new(mut places: Vec<Span>) -> Self {
        places.sort();
        Self(places)
    }

    /// Whether one of them starts inside `span`.
    fn touch(&self, span: Span) -> bool {
        let first = self.0.get(self.0.partition_point(|place| *place < span.before()));
        first.is_some_and(|place| span.contains(place.before()))
    }
}

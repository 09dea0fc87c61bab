//! Finds the statements of a program that have errors.
//!
//! A statement here is a command together with whatever is left over after it. The commands in its
//! blocks are statements of their own, and no part of it.

use logoc_diagnostics::{Code, Diagnostic, Span};
use logoc_dialects::InputKind;
use logoc_syntax::ast::{Expression, ExpressionKind, Meaning, ProcedureId};

use crate::check::Context;
use crate::codes;

/// The errors that a call gets where it disagrees with its procedure about inputs or output.
const MISMATCHES: [&Code; 3] = [codes::MISSING_INPUT, codes::UNUSED_VALUE, codes::NOT_A_VALUE];

/// The text that has errors.
pub(super) struct Faults(Spans);

impl Faults {
    pub fn find(errors: &[Diagnostic], context: Context<'_>) -> Self {
        let labels = |error: &Diagnostic| -> Vec<Span> {
            error.labels.iter().map(|label| label.span).collect()
        };
        let mismatches = errors.iter().filter(|error| MISMATCHES.contains(&error.code));
        let mut finder = Finder {
            context,
            errors: Spans::new(errors.iter().flat_map(labels).collect()),
            mismatches: Spans::new(mismatches.flat_map(labels).collect()),
            found: errors.iter().filter_map(Diagnostic::span).collect(),
        };
        for body in context.ast.bodies() {
            finder.found.extend(body.damage);
            finder.block(&body.statements);
        }
        let headers = context.ast.procedures.iter().map(|procedure| procedure.header);
        let items = headers.chain(context.ast.declarations.iter().copied());
        finder.found.extend(items.filter(|&item| finder.errors.overlap(item)));
        Self(Spans::new(finder.found))
    }

    /// Whether `span` overlaps such text, or borders on it.
    pub fn touch(&self, span: Span) -> bool {
        self.0.touch(span)
    }
}

struct Finder<'a> {
    context: Context<'a>,
    errors: Spans,
    mismatches: Spans,
    found: Vec<Span>,
}

/// What one statement is made of.
#[derive(Default)]
struct Statement<'a> {
    /// Its text, without its blocks.
    parts: Vec<Span>,
    blocks: Vec<&'a [Expression]>,
    callees: Vec<ProcedureId>,
    /// Whether the tree shows a mistake, which may have been reported at another place.
    is_malformed: bool,
}

impl<'a> Finder<'a> {
    fn block(&mut self, expressions: &'a [Expression]) {
        let context = self.context;
        for group in expressions.chunk_by(|before, after| is_left_over(before, after, context)) {
            let mut statement = Statement::default();
            for expression in group {
                statement.add(expression, context);
            }
            let meets = |spans: &Spans| statement.parts.iter().any(|&part| spans.overlap(part));
            if meets(&self.mismatches) {
                // The mistake may equally be in the callee's definition.
                let callees = statement.callees.iter().map(|id| &context.ast.procedures[id.0]);
                self.found.extend(callees.map(|callee| callee.span()));
            }
            if statement.is_malformed || meets(&self.errors) {
                self.found.extend(&statement.parts);
            }
            for block in statement.blocks {
                self.block(block);
            }
        }
    }
}

/// Whether `after` is no command, and may have been meant as more of what is `before` it.
fn is_left_over(before: &Expression, after: &Expression, context: Context<'_>) -> bool {
    let is_block = |expression: &Expression| matches!(expression.kind, ExpressionKind::Block(_));
    let starts_afresh = matches!(after.kind, ExpressionKind::Error)
        && before.children().next_back().is_some_and(is_block);
    is_block(after)
        || !context.is_command(after) && context.is_same_line(before, after) && !starts_afresh
}

impl<'a> Statement<'a> {
    fn add(&mut self, expression: &'a Expression, context: Context<'a>) {
        let kinds = context.primitive(expression).map_or(&[][..], |word| &word.inputs);
        let mut start = expression.span.before();
        for (input, kind) in expression.children().zip(kinds) {
            if let (ExpressionKind::Block(block), InputKind::Block) = (&input.kind, kind.kind) {
                self.parts.push(start.to(input.span.before()));
                self.blocks.push(block);
                start = input.span.after();
            }
        }
        if start != expression.span.after() {
            self.parts.push(start.to(expression.span.after()));
        }
        self.inspect(expression, context);
    }

    fn inspect(&mut self, expression: &'a Expression, context: Context<'a>) {
        let needed = match (&expression.kind, expression.meaning()) {
            (ExpressionKind::Block(block), _) if self.has_block(block) => return,
            (ExpressionKind::Error | ExpressionKind::Missing, _) => {
                self.is_malformed = true;
                0
            }
            (_, Some(Meaning::Primitive(word))) => context.dialect[word].inputs.len(),
            (_, Some(Meaning::Procedure(id))) => {
                self.callees.push(id);
                context.ast.procedures[id.0].inputs.len()
            }
            (_, Some(Meaning::SetGlobal(_))) => 1,
            _ => 0,
        };
        self.is_malformed |= expression.children().count() < needed;
        self.is_malformed |= context.calls_doubtful(expression);
        for child in expression.children() {
            self.inspect(child, context);
        }
    }

    fn has_block(&self, block: &[Expression]) -> bool {
        self.blocks.iter().any(|own| std::ptr::eq(*own, block))
    }
}

/// Spans in order, merged where they overlap.
struct Spans(Vec<Span>);

impl Spans {
    fn new(mut spans: Vec<Span>) -> Self {
        spans.sort_unstable();
        spans.dedup_by(|later, earlier| {
            let overlaps = later.before() < earlier.after();
            if overlaps {
                *earlier = earlier.to(*later);
            }
            overlaps
        });
        Self(spans)
    }

    fn overlap(&self, span: Span) -> bool {
        let first = self.0.partition_point(|other| other.after() <= span.before());
        self.0.get(first).is_some_and(|other| other.before() < span.after())
    }

    fn touch(&self, span: Span) -> bool {
        let first = self.0.partition_point(|other| other.after() < span.before());
        self.0.get(first).is_some_and(|other| other.before() <= span.after())
    }
}

//! One input of one call, and how messages speak of it.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix, Span};
use logoc_dialects::{InputKind, Word};
use logoc_syntax::ast::{Call, Meaning};

use crate::check::context::Context;
use crate::codes;

/// One input of one call.
#[derive(Clone, Copy)]
pub(in crate::check) struct Slot<'a> {
    pub call: &'a Call,
    pub index: usize,
    pub kind: InputKind,
}

impl Slot<'_> {
    /// The word that is called, if it is a primitive.
    pub(super) fn word<'d>(&self, context: Context<'d>) -> Option<&'d Word> {
        let Meaning::Primitive(word) = self.call.meaning else { return None };
        Some(&context.dialect[word])
    }

    /// What belongs here, in words.
    pub(super) fn wanted(&self) -> &'static str {
        match self.kind {
            InputKind::Value => "a number",
            InputKind::Block => "commands in square brackets",
            InputKind::Condition => "a condition in square brackets",
            InputKind::Printable => "something to show",
            InputKind::Array => "the name of an array",
            InputKind::Variable => "the quoted name of a variable",
            InputKind::Bindings => "names and values in square brackets",
        }
    }
}

/// How the word of `call` is written with its inputs, and how many those are.
pub(in crate::check) fn usage(call: &Call, context: Context<'_>) -> (String, usize) {
    match call.meaning {
        Meaning::Primitive(word) => {
            (context.dialect[word].usage(), context.dialect[word].inputs.len())
        }
        Meaning::Procedure(id) => {
            let procedure = &context.ast.procedures[id.0];
            let names = [&procedure.name].into_iter().chain(procedure.inputs.iter().take(16));
            (
                names.map(|name| name.key.as_str()).collect::<Vec<_>>().join(" "),
                procedure.inputs.len(),
            )
        }
        Meaning::SetGlobal(_) => (format!("{} value", context.sources.text(call.word)), 1),
        Meaning::Global(_) | Meaning::Array(_) | Meaning::Note(_) => {
            (context.sources.text(call.word).into(), 0)
        }
    }
}

/// The error for the text at `span`, which lacks the square brackets that `slot` needs.
pub(super) fn needs_brackets(
    slot: Slot<'_>,
    span: Span,
    has_one_reading: bool,
    context: Context<'_>,
) -> Diagnostic {
    let bracketed = format!("[{}]", context.sources.text(span));
    let fix = Fix::likely(span.before(), "[").and(span.after(), "]");
    Diagnostic::new(
        codes::WRONG_INPUT,
        format!("{} needs {}", context.quote(slot.call.word), slot.wanted()),
    )
    .at(span, "no square brackets")
    .help(format!("Write {}.", quote(bracketed)))
    .fix(fix.unambiguous_if(has_one_reading))
}

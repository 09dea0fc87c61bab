//! What the lints share: the results of the analyses, and pieces of wording.

use std::cell::OnceCell;

use logoc_diagnostics::Span;
use logoc_diagnostics::text::list;
use logoc_dialects::Resource;

use crate::analysis::{Facts, Flows, Truths, Values};
use crate::check::Context;
use crate::ir::{Node, Program};

/// A whole program without errors, and what is known about it.
pub(super) struct Linter<'a> {
    pub program: &'a Program,
    pub context: Context<'a>,
    pub facts: &'a Facts<'a>,
    pub flows: &'a Flows,
    truths: OnceCell<Truths>,
}

impl<'a> Linter<'a> {
    pub fn new(
        program: &'a Program,
        context: Context<'a>,
        facts: &'a Facts<'a>,
        flows: &'a Flows,
    ) -> Self {
        Self { program, context, facts, flows, truths: OnceCell::new() }
    }

    /// Whether `node` has a word of its own in the source, and is not part of another word's code.
    pub fn is_written_out(&self, node: &Node) -> bool {
        let word = self.context.sources.text(first_word(node, self.context)).to_lowercase();
        let operation = self.context.dialect.word(&word).and_then(|word| word.operation());
        operation.is_some() && operation == node.as_operation()
    }

    /// Whether `value` is a truth value, as the language defines them.
    pub fn is_condition(&self, value: &Node) -> bool {
        self.truths.get_or_init(|| Truths::of(self.program, self.facts.calls())).holds(value)
    }

    /// Whether `value` depends on a variable or an array.
    pub fn reads_variables(&self, value: &Node) -> bool {
        let reads = self.facts.effects(value).reads;
        [Resource::Globals, Resource::Inputs, Resource::Memory]
            .into_iter()
            .any(|variables| reads.contains(variables))
    }
}

/// The place of the word with which `command` starts.
pub(super) fn first_word(command: &Node, context: Context<'_>) -> Span {
    let (span, text) = (command.span, context.sources.text(command.span));
    let length = text.find(|next: char| next.is_whitespace() || "[(;".contains(next));
    Span::new(span.file, span.start()..span.start() + length.unwrap_or(text.len()))
}

/// `values` in words, such as "always 4", "0 or 1" or "from 0 to 255".
pub(super) fn describe(values: &Values) -> String {
    match values.each() {
        Some([only]) => format!("always {only}"),
        Some(each) if each.len() <= 4 => list(each, "or"),
        _ => format!("from {} to {}", values.low, values.high),
    }
}

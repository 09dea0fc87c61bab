//! What every pass of a port reads, and the report that each adds to.

use std::collections::HashSet;

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Code, Diagnostic, Sources, Span};
use logoc_dialects::{Dialect, Operation};

use crate::codes;
use crate::tree::Term;
use crate::tree::build::nothing;

/// The way out when a board is too small.
pub(crate) const ARDUINO_ADVICE: &str =
    "Or run the old program as it is on an Arduino, with `--emit arduino`.";

/// The old source and the two boards.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub sources: &'a Sources,
    pub from: &'a Dialect,
    pub to: &'a Dialect,
    /// What `--target` calls the new board.
    pub target: &'a str,
}

impl<'a> Job<'a> {
    /// Whether the new board has a word for `operation`.
    pub fn has(&self, operation: Operation) -> bool {
        self.to.word_for(operation).is_some()
    }

    /// What `operation` is called on the new board, or else on the old.
    pub fn word(&self, operation: Operation) -> &'a str {
        let word = self.to.word_for(operation).or_else(|| self.from.word_for(operation));
        let mnemonic = || Operation::named().find(|&(_, named)| named == operation);
        word.map(|word| word.name.as_str()).or_else(|| Some(mnemonic()?.0)).unwrap_or("it")
    }

    /// The old text of `term`.
    pub fn text(&self, term: &Term) -> &'a str {
        term.span().map_or("", |span| self.sources.text(span))
    }

    /// The word with which `term` was written, in quotation marks.
    pub fn quoted_word(&self, term: &Term) -> String {
        match (term.written(), term.operation()) {
            (Some(written), _) => quote(self.sources.text(written.word)),
            (None, Some(operation)) => quote(self.word(operation)),
            (None, None) => quote(self.text(term)),
        }
    }

    /// The number of the line on which `span` starts.
    pub fn line(&self, span: Span) -> usize {
        self.sources[span.file].line_at(span.start())
    }

    /// Turns a command into a comment.
    pub fn comment_out(&self, command: &mut Term) {
        command.replace(nothing().with_remark(self.text(command)));
    }

    /// Puts 0 in the place of a value.
    pub fn zero_out(&self, value: &mut Term) {
        value.replace(Term::from(0).with_remark(format!("0 stands for: {}", self.text(value))));
    }

    /// Turns an operation into a comment, or into 0 if it gives a value.
    pub fn leave_out(&self, term: &mut Term) {
        if term.operation().is_some_and(Operation::reports) {
            self.zero_out(term);
        } else {
            self.comment_out(term);
        }
    }
}

/// The kind of difference that releases a [`DeferredWarning`]. The more specific ones come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Trigger {
    /// The old program plays this pitch or a higher one.
    HighNote(i16),
    /// A motor does something else. This is its name on the old board.
    Motor(char),
    Any,
}

/// A warning that is held back until a run shows a difference which it would explain.
#[derive(Clone, Debug)]
pub(crate) struct DeferredWarning {
    pub trigger: Trigger,
    pub warning: Diagnostic,
}

/// What a port tells its user. Each message is given once, at the first place where it holds.
#[derive(Clone, Debug, Default)]
pub(crate) struct Report {
    /// What has changed, in sentences.
    pub changes: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
    pub deferred: Vec<DeferredWarning>,
    /// Whether each number is now recorded as two points.
    pub reshapes_data: bool,
    /// Whether some variables have had to move into an array.
    pub spills_variables: bool,
    given: HashSet<String>,
}

impl Report {
    pub fn has_errors(&self) -> bool {
        logoc_diagnostics::has_errors(&self.diagnostics)
    }

    pub fn changed(&mut self, change: impl Into<String>) {
        let change = change.into();
        if self.given.insert(change.clone()) {
            self.changes.push(change);
        }
    }

    pub fn add(&mut self, code: &'static Code, span: Option<Span>, message: String, help: &str) {
        if self.given.insert(message.clone()) {
            let label = if code == codes::CANNOT_PORT { "not ported" } else { "here" };
            let mut diagnostic = Diagnostic::new(code, message).help(help);
            if let Some(span) = span {
                diagnostic = diagnostic.at(span, label);
            }
            self.diagnostics.push(diagnostic);
        }
    }

    /// Warns of something that now works differently.
    pub fn warn(&mut self, span: Option<Span>, message: impl Into<String>, help: &str) {
        self.add(codes::PORT_CHANGES, span, message.into(), help);
    }

    /// Reports that `term` cannot be ported, and says so above its line.
    pub fn refuse(&mut self, term: &mut Term, message: impl Into<String>, help: &str) {
        let message = message.into();
        term.remarks.push(not_ported(&message));
        self.add(codes::CANNOT_PORT, term.span(), message, help);
    }
}

/// The comment that marks the place of an error.
pub(crate) fn not_ported(message: &str) -> String {
    format!("NOT PORTED: {message}")
}

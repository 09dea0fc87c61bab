//! A procedure or a start line.

use logoc_diagnostics::Span;
use logoc_dialects::Operation;

use super::build::sequence;
use super::{Name, Term};

/// Where a routine stands in the old file.
#[derive(Clone, Debug)]
pub(crate) enum Source {
    /// Nowhere. The text says what the port has added it for.
    Added(String),
    /// Nowhere: it is the start line that calls this procedure by default.
    Implied(Option<Name>),
    /// `to` to `end`, with the name in its header and the inputs that it had.
    Procedure { whole: Span, name: Span, inputs: usize },
    /// `menu` to the closing bracket.
    Menu(Span),
    /// A file of commands with no procedure.
    Bare(Span),
}

/// A procedure or a start line.
#[derive(Clone, Debug)]
pub(crate) struct Routine {
    /// A start line has its number as its name.
    pub name: Name,
    pub inputs: Vec<Name>,
    pub body: Term,
    pub source: Source,
}

impl Routine {
    /// Its text in the old file.
    pub fn span(&self) -> Option<Span> {
        match self.source {
            Source::Procedure { whole, .. } | Source::Menu(whole) | Source::Bare(whole) => {
                Some(whole)
            }
            Source::Added(_) | Source::Implied(_) => None,
        }
    }

    /// Its last statement, if that calls itself. Such a call is a jump.
    pub fn tail_call(&self) -> Option<&Term> {
        self.body.statements().next_back().filter(|last| last.callee() == Some(&self.name))
    }

    pub fn reports(&self) -> bool {
        self.body.any(&mut |term| term.is(Operation::Output))
    }

    /// Whether it may run past its last statement.
    pub fn reaches_end(&self) -> bool {
        self.tail_call().is_none() && self.body.statements().all(Term::continues)
    }

    /// Puts `commands` before its first statement, on one line.
    pub fn prepend(&mut self, commands: Vec<Term>) {
        if !commands.is_empty() {
            self.body.operands.insert(0, sequence(commands));
            self.body.splice_sequences();
        }
    }

    /// Puts `commands` before each `stop`, and after the last statement if that is a way out.
    pub fn before_stopping(&mut self, commands: &[Term]) {
        self.body.rewrite(&mut |term| {
            if term.is(Operation::Stop) && !commands.is_empty() {
                term.replace_with(|stop| sequence(commands.iter().cloned().chain([stop])));
            }
        });
        if self.reaches_end() {
            self.body.operands.extend_from_slice(commands);
        }
    }
}

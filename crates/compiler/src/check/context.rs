//! What the checker and the lints ask about the syntax tree.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Sources, Span};
use logoc_dialects::{Dialect, Operation, Word};
use logoc_syntax::ast::{Expression, ExpressionKind, Meaning, Procedure, Program};

/// A parsed program, with all that is needed to speak of it.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub ast: &'a Program,
    pub sources: &'a Sources,
    pub dialect: &'a Dialect,
}

/// A statement with its neighbours in the block.
#[derive(Clone, Copy)]
pub(super) struct Window<'a> {
    pub previous: Option<&'a Expression>,
    pub statement: &'a Expression,
    pub next: Option<&'a Expression>,
}

impl<'a> Window<'a> {
    pub fn at(index: usize, statements: &'a [Expression]) -> Self {
        Self {
            previous: statements[..index].last(),
            statement: &statements[index],
            next: statements.get(index + 1),
        }
    }

    /// The statement before, if it ends on the line where this one starts.
    pub fn previous_on_line(self, context: Context<'_>) -> Option<&'a Expression> {
        self.previous.filter(|previous| context.is_same_line(previous, self.statement))
    }

    /// The statement after, if it starts on the line where this one ends.
    pub fn next_on_line(self, context: Context<'_>) -> Option<&'a Expression> {
        self.next.filter(|next| context.is_same_line(self.statement, next))
    }
}

impl<'a> Context<'a> {
    /// The source under `span`, as a message shows it.
    pub fn quote(&self, span: Span) -> String {
        quote(self.sources.text(span))
    }

    /// Whether `second` starts on the line where `first` ends.
    pub fn is_same_line(&self, first: &Expression, second: &Expression) -> bool {
        self.sources.line(first.span.after()) == self.sources.line(second.span)
    }

    /// The word of the dialect that `expression` applies, if it applies one.
    pub fn primitive(&self, expression: &Expression) -> Option<&'a Word> {
        let Meaning::Primitive(word) = expression.meaning()? else { return None };
        Some(&self.dialect[word])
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
    pub fn forgotten_result<'p>(&self, procedure: &'p Procedure) -> Option<&'p Expression> {
        let (last, earlier) = procedure.body.statements.split_last()?;
        // The value may hold no command. That could be a recursive call, and errors in calls of a
        // doubtful procedure are suppressed, so the mistake would go unreported.
        let mut is_value = !matches!(last.kind, ExpressionKind::Block(_) | ExpressionKind::Error);
        last.walk(&mut |part| is_value &= !self.is_command(part));
        let stands_alone = earlier.last().is_none_or(|before| !self.is_same_line(before, last));
        let is_jump = procedure.reports && matches!(last.meaning(), Some(Meaning::Procedure(_)));
        if is_value && stands_alone && !is_jump { Some(last) } else { None }
    }

    /// Whether `procedure` seems to lack an input or an `output`, so that its callers may be right.
    pub(super) fn has_doubtful_signature(&self, procedure: &Procedure) -> bool {
        procedure.lacks_input || !procedure.reports && self.forgotten_result(procedure).is_some()
    }

    /// Whether `expression` calls such a procedure.
    pub fn calls_doubtful(&self, expression: &Expression) -> bool {
        matches!(expression.meaning(), Some(Meaning::Procedure(id))
            if self.has_doubtful_signature(&self.ast.procedures[id.0]))
    }

    /// Whether a mistake that is reported elsewhere is part of `expression` itself, rather than of
    /// a block inside it.
    pub fn holds_error(&self, expression: &Expression) -> bool {
        match expression.kind {
            ExpressionKind::Error => true,
            ExpressionKind::Block(_) => false,
            _ => {
                self.calls_doubtful(expression)
                    || expression.children().any(|child| self.holds_error(child))
            }
        }
    }
}

//! Keeps one mistake from causing a cascade of errors.
//!
//! A misplaced word throws the inputs around it out of step. So a statement gets no error about its
//! shape if it holds or stands beside a mistake that has been reported.

use logoc_diagnostics::Span;
use logoc_dialects::Operand;
use logoc_syntax::ast::{Expression, ExpressionKind};

use super::context::{Context, Window};

/// Follows the statements of one block, in order.
pub(super) struct Cascade<'a> {
    context: Context<'a>,
    /// The part of the body whose shape is only a guess.
    damage: Option<Span>,
    /// Whether an earlier statement of this line has a mistake.
    follows_mistake: bool,
}

impl<'a> Cascade<'a> {
    pub fn new(context: Context<'a>, damage: Option<Span>) -> Self {
        Self { context, damage, follows_mistake: false }
    }

    /// Moves on to the statement at `index`, and says whether an error in its shape would only
    /// follow from another.
    pub fn suppresses(&mut self, index: usize, statements: &[Expression]) -> bool {
        let (context, window) = (self.context, Window::at(index, statements));
        let statement = window.statement;
        self.follows_mistake &= is_block(statement) || window.previous_on_line(context).is_some();
        // In `send half 5`, the procedure `half` may only lack its `output`.
        let precedes_doubtful_call =
            window.next_on_line(context).is_some_and(|next| context.calls_doubtful(next));
        self.is_damaged(statement)
            || context.holds_error(statement)
            || self.is_cut_short(window, statements.get(index + 2))
            || precedes_doubtful_call
            || self.follows_mistake && !context.is_command(statement)
    }

    /// Notes that the present statement has an error, or would have had one.
    pub fn note_mistake(&mut self) {
        self.follows_mistake = true;
    }

    fn is_damaged(&self, statement: &Expression) -> bool {
        let span = statement.span;
        self.damage.is_some_and(|damage| {
            is_block(statement) || span.start() <= damage.end() && damage.start() <= span.end()
        })
    }

    /// Whether an unknown word after the statement has cut it off from its last inputs, as `else`
    /// does in `ifelse c [..] else [..]`.
    fn is_cut_short(&self, window: Window<'_>, after_next: Option<&Expression>) -> bool {
        let context = self.context;
        let is_mistake = |next| context.holds_error(next) && !context.is_command(next);
        if !window.next.is_some_and(is_mistake) {
            return false;
        }
        let is_beside = window.next_on_line(context).is_some();
        let operation = context.operation(window.statement);
        let takes_block =
            operation.is_some_and(|operation| operation.operands().contains(&Operand::Block));
        is_beside && !context.is_command(window.statement)
            || after_next.is_some_and(is_block) && (takes_block || is_beside)
    }
}

fn is_block(expression: &Expression) -> bool {
    matches!(expression.kind, ExpressionKind::Block(_))
}

#[cfg(test)]
mod tests {
    use crate::testing::error_codes;

    #[test]
    fn one_mistake_gets_one_error() {
        for (text, code) in [
            ("wiat 3 + 4 [beep]", "unknown-word"),
            ("ifelse switcha [on] else [off]", "foreign-syntax"),
            ("sensora biger 3", "unknown-word"),
            ("beep 1 2 3", "unused-value"),
            ("loop [note 60", "unclosed-bracket"),
            ("to main send half 5 end to half :n\n:n / 2 end", "unused-value"),
        ] {
            assert_eq!(error_codes("handycricket", text), [code], "{text}");
        }
    }

    #[test]
    fn a_mistake_on_another_line_or_in_a_command_is_still_reported() {
        assert_eq!(error_codes("handycricket", "beeep\n5"), ["unknown-word", "unused-value"]);
        assert_eq!(error_codes("handycricket", "beeep wait"), ["unknown-word", "missing-input"]);
    }
}

//! Recognises words that are used as another dialect would have them: `random 10`, `erase 5`, and
//! `and` or `or` on the wrong side of their inputs.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix, Span};
use logoc_dialects::{Form, Operation, Operator, Word};
use logoc_syntax::ast::{Expression, ExpressionKind};
use logoc_syntax::codes::OTHER_DIALECT;
use logoc_syntax::{dialects_where, titles};

use super::context::{Context, Window};

/// Looks for such a form in a statement whose shape is wrong, or where it meets its neighbours.
pub(super) fn diagnose(window: Window<'_>, context: Context<'_>) -> Option<Diagnostic> {
    let previous =
        window.previous_on_line(context).filter(|_| !context.is_command(window.statement));
    let next = window.next_on_line(context).filter(|next| !context.is_command(next));
    let siblings: Vec<_> = [previous, Some(window.statement), next].into_iter().flatten().collect();
    search(&siblings, context)
}

fn search(siblings: &[&Expression], context: Context<'_>) -> Option<Diagnostic> {
    let between = siblings.windows(2).find_map(|pair| {
        let (left, right) = (last_value(pair[0], context)?, pair[1]);
        extra_input(left, right, context)
            .or_else(|| infix_for_prefix(left, right, context))
            .or_else(|| prefix_for_infix(left, right, context))
    });
    between.or_else(|| {
        // The statements of a block get their own turn.
        let holds_no_command =
            |sibling: &&&Expression| !sibling.children().any(|child| context.is_command(child));
        let mut others = siblings.iter().filter(holds_no_command);
        others.find_map(|sibling| search(&sibling.children().collect::<Vec<_>>(), context))
    })
}

/// The value with which `expression` ends: itself, or the last input of a command.
fn last_value<'a>(expression: &'a Expression, context: Context<'_>) -> Option<&'a Expression> {
    if context.is_command(expression) {
        expression.children().next_back().or(Some(expression))
    } else {
        Some(expression)
    }
}

/// The operator that is applied first in a chain of them.
pub(super) fn first_operator(expression: &Expression) -> Option<&Expression> {
    let call = expression.call().filter(|call| call.is_infix)?;
    first_operator(&call.inputs[0]).or(Some(expression))
}

fn is_value(expression: &Expression, context: Context<'_>) -> bool {
    !context.is_command(expression)
        && !matches!(expression.kind, ExpressionKind::Block(_) | ExpressionKind::Missing)
}

/// `random 10` or `erase 5`, where the word takes no input.
fn extra_input(
    mut left: &Expression,
    right: &Expression,
    context: Context<'_>,
) -> Option<Diagnostic> {
    while let Some(last) = left.call().and_then(|call| call.inputs.last()) {
        left = last;
    }
    let word = context
        .primitive(left)
        .filter(|word| word.inputs.is_empty() && is_value(right, context))?;
    let owners = dialects_where(|other| {
        other.word(&word.name).is_some_and(|namesake| namesake.inputs.len() == 1)
    });
    if owners.is_empty() {
        return None;
    }
    let input =
        first_operator(right).and_then(Expression::call).map_or(right, |call| &call.inputs[0]);
    let span = left.span.to(input.span);
    let error = Diagnostic::new(
        OTHER_DIALECT,
        format!("{} takes no input on the {}", quote(&word.name), context.dialect.title),
    )
    .at(span, "from another dialect")
    .help(format!("That form comes from {}.", titles(&owners)));
    let remainder = context.dialect.word_for(Operation::Binary(Operator::Remainder));
    let (right, meaning) = match remainder.filter(|_| word.operation() == Some(Operation::Random)) {
        Some(remainder) => {
            (format!("({} {} {})", word.name, remainder.name, context.sources.text(input.span)), "")
        }
        None => (word.name.clone(), word.help.as_str()),
    };
    let help = format!("Here write {}. {meaning}", quote(&right));
    let error = error.help(help.trim_end()).fix(Fix::likely(span, right));
    Some(context.dialect.hints.get(&word.name).into_iter().fold(error, Diagnostic::help))
}

/// `x and y`, where `and` comes first.
fn infix_for_prefix(
    left: &Expression,
    right: &Expression,
    context: Context<'_>,
) -> Option<Diagnostic> {
    let word = context
        .primitive(right)
        .filter(|word| word.form == Form::Prefix && word.inputs.len() == 2)?;
    let [second] = right.call()?.inputs.as_slice() else { return None };
    let written = format!("{} {} {}", word.name, grouped(left, context), grouped(second, context));
    wrong_side(word, Form::Infix, left.span.to(right.span), written)
        .filter(|_| is_value(left, context))
}

/// `and x y`, where `and` comes between.
fn prefix_for_infix(
    left: &Expression,
    right: &Expression,
    context: Context<'_>,
) -> Option<Diagnostic> {
    let operator = first_operator(left)?;
    let call =
        operator.call().filter(|call| matches!(call.inputs[0].kind, ExpressionKind::Missing))?;
    let word = context.primitive(operator).filter(|_| is_value(right, context))?;
    let first = if left.span == operator.span {
        grouped(&call.inputs[1], context)
    } else {
        format!("({})", context.sources.text(call.inputs[1].span.to(left.span.after())))
    };
    wrong_side(
        word,
        Form::Prefix,
        left.span.to(right.span),
        format!("{first} {} {}", word.name, grouped(right, context)),
    )
}

fn wrong_side(word: &Word, used_as: Form, span: Span, right: String) -> Option<Diagnostic> {
    let owners = dialects_where(|other| {
        other.word(&word.name).is_some_and(|namesake| namesake.form == used_as)
    });
    let side = if word.form == Form::Prefix { "before" } else { "between" };
    if owners.is_empty() {
        return None;
    }
    Some(
        Diagnostic::new(
            OTHER_DIALECT,
            format!("here {} goes {side} its two inputs", quote(&word.name)),
        )
        .at(span, "from another dialect")
        .help(format!("That form comes from {}. Here write {}.", titles(&owners), quote(&right)))
        .fix(Fix::likely(span, right)),
    )
}

/// The source of `value`, in parentheses unless it is one word or has them already.
fn grouped(value: &Expression, context: Context<'_>) -> String {
    let text = context.sources.text(value.span);
    if value.call().is_some_and(|call| !call.inputs.is_empty()) {
        format!("({text})")
    } else {
        text.to_owned()
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::assert_explains;

    #[test]
    fn each_form_is_rewritten_for_this_board() {
        assert_explains("handycricket", "wait random 10", "`(random % 10)`");
        assert_explains("handycricket", "send and 1 2 + 3", "comes from `handylogo`");
        assert_explains(
            "handylogo",
            "if (switch 1) or (switch 2) []",
            "`or (switch 1) (switch 2)`",
        );
    }

    #[test]
    fn the_dialect_adds_its_hint() {
        assert_explains("bluedot", "erase 5", "the edition with 1024 data points");
    }
}

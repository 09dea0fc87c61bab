//! Recognises words that are used as another dialect would have them: `random 10`, `erase 5`, and
//! `and` or `or` on the wrong side of their inputs.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix, Span};
use logoc_dialects::{Form, Operation, Operator, Word};
use logoc_syntax::ast::{Expression, ExpressionKind, Meaning};
use logoc_syntax::codes::OTHER_DIALECT;
use logoc_syntax::{dialects_where, titles};

use super::Context;
use super::body::Window;

/// Looks for such a form in a statement whose shape is wrong, or where it meets its neighbours.
pub(super) fn from_another_dialect(window: Window<'_>, context: Context<'_>) -> Option<Diagnostic> {
    let Window { previous, statement, next } = window;
    let previous = previous.filter(|previous| {
        context.is_same_line(previous, statement) && !context.is_command(statement)
    });
    let next =
        next.filter(|next| context.is_same_line(statement, next) && !context.is_command(next));
    search(&[previous, Some(statement), next].into_iter().flatten().collect::<Vec<_>>(), context)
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
        let is_condition =
            |it: &&&Expression| !it.children().any(|child| context.is_command(child));
        siblings
            .iter()
            .filter(is_condition)
            .find_map(|it| search(&it.children().collect::<Vec<_>>(), context))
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

fn word_of<'d>(expression: &Expression, context: Context<'d>) -> Option<&'d Word> {
    let Meaning::Primitive(word) = expression.call()?.meaning else { return None };
    Some(&context.dialect[word])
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
    let word =
        word_of(left, context).filter(|word| word.inputs.is_empty() && is_value(right, context))?;
    let owners =
        dialects_where(|other| other.word(&word.name).is_some_and(|it| it.inputs.len() == 1));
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
    (!owners.is_empty()).then(|| error.help(help.trim_end()).fix(Fix::likely(span, right)))
}

/// `x and y`, where `and` comes first.
fn infix_for_prefix(
    left: &Expression,
    right: &Expression,
    context: Context<'_>,
) -> Option<Diagnostic> {
    let word = word_of(right, context)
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
    let word = word_of(operator, context).filter(|_| is_value(right, context))?;
    let first = match left.span == operator.span {
        true => grouped(&call.inputs[1], context),
        false => format!("({})", context.sources.text(call.inputs[1].span.to(left.span.after()))),
    };
    wrong_side(
        word,
        Form::Prefix,
        left.span.to(right.span),
        format!("{first} {} {}", word.name, grouped(right, context)),
    )
}

fn wrong_side(word: &Word, used_as: Form, span: Span, right: String) -> Option<Diagnostic> {
    let owners =
        dialects_where(|other| other.word(&word.name).is_some_and(|it| it.form == used_as));
    let side = if word.form == Form::Prefix { "before" } else { "between" };
    (!owners.is_empty()).then(|| {
        Diagnostic::new(
            OTHER_DIALECT,
            format!("here {} goes {side} its two inputs", quote(&word.name)),
        )
        .at(span, "from another dialect")
        .help(format!("That form comes from {}. Here write {}.", titles(&owners), quote(&right)))
        .fix(Fix::likely(span, right))
    })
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

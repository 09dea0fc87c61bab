//! The messages for an input or an operand that is not there.

use logoc_diagnostics::text::{count, quote};
use logoc_diagnostics::{Diagnostic, Fix, Span};
use logoc_dialects::{InputKind, Operation, Operator, Word};
use logoc_syntax::ast::{Call, Meaning};
use logoc_syntax::{dialects_where, spelling, titles};

use super::slot::{Slot, needs_brackets, usage};
use super::values::not_a_value;
use crate::check::context::{Context, Window};
use crate::codes;

pub(in crate::check) fn missing(
    slot: Slot<'_>,
    window: Window<'_>,
    context: Context<'_>,
) -> Diagnostic {
    let word = context.quote(slot.call.word);
    let (usage, inputs) = usage(slot.call, context);
    let next = window.next_on_line(context);
    if let Some(next) = next.filter(|next| {
        context.is_command(next) && window.statement.span.end() == last_written(slot.call).end()
    }) {
        if slot.kind == InputKind::Block {
            return needs_brackets(slot, next.span, false, context);
        }
        if matches!(next.call(), Some(Call { meaning: Meaning::Procedure(_), .. })) {
            return not_a_value(next, context)
                .at(slot.call.word, format!("this needs {}", slot.wanted()))
                .help(format!("Or give {word} its input first: {}.", quote(usage)));
        }
    }
    let message = match (inputs, slot.index) {
        (1, _) => format!("{word} needs {} after it", slot.wanted()),
        (_, 0) => format!("{word} needs {}, and has none", count(inputs, "input")),
        (_, given) => format!("{word} needs {}, and has only {given}", count(inputs, "input")),
    };
    let mut error = Diagnostic::new(codes::MISSING_INPUT, message)
        .at(slot.call.word.to(last_written(slot.call)), format!("{} should follow", slot.wanted()))
        .help(format!("It is written {}.", quote(usage)));
    if let Some(this) = slot.word(context) {
        let others = dialects_where(|other| {
            other.word(&this.name).is_some_and(|word| word.inputs.len() == slot.index)
        });
        if !others.is_empty() {
            error = error.help(format!("The form that you wrote comes from {}.", titles(&others)));
        }
        if this.operation() == Some(Operation::IfElse) && slot.index == 2 {
            error = error.help("With only one thing to do, use `if`.");
        }
    }
    let swallows_minus = slot.call.inputs.last().and_then(|last| context.operation(last))
        == Some(Operation::Binary(Operator::Subtract));
    if swallows_minus && slot.kind == InputKind::Value {
        error = error.help("A negative number has no space after its `-`.");
    }
    error
}

fn last_written(call: &Call) -> Span {
    call.inputs.last().map_or(call.word, |last| last.span)
}

pub(super) fn missing_operand(
    slot: Slot<'_>,
    window: Window<'_>,
    context: Context<'_>,
) -> Diagnostic {
    let operator = context.quote(slot.call.word);
    let side = if slot.index == 0 { "before" } else { "after" };
    let error =
        Diagnostic::new(codes::MISSING_INPUT, format!("{operator} needs a value {side} it"))
            .at(slot.call.word, format!("nothing comes {side} this"));
    let neighbour = if slot.index == 0 {
        window.previous_on_line(context)
    } else {
        window.next_on_line(context)
    };
    if let Some(neighbour) = neighbour.filter(|neighbour| context.is_command(neighbour)) {
        if matches!(neighbour.meaning(), Some(Meaning::Procedure(_))) {
            return not_a_value(neighbour, context);
        }
        if slot.index == 1
            && matches!(context.operation(neighbour), Some(Operation::On | Operation::Off))
        {
            return not_a_value(neighbour, context)
                .help("A switch is 1 while it is pressed, and else 0.");
        }
    }
    match (slot.word(context).and_then(Word::operation), &slot.call.inputs[1]) {
        (Some(Operation::Binary(Operator::Equal)), right)
            if let Some(Call { meaning: Meaning::SetGlobal(_), word, .. }) =
                window.statement.call()
                && slot.index == 0 =>
        {
            let right =
                format!("{} {}", context.sources.text(*word), context.sources.text(right.span));
            Diagnostic::new(
                logoc_syntax::codes::FOREIGN_SYNTAX,
                format!("{} needs no `=`", context.quote(*word)),
            )
            .at(slot.call.word, "this only compares")
            .help(format!("Write {}.", quote(right)))
            .fix(Fix::unambiguous(word.after().to(slot.call.word), ""))
        }
        (Some(Operation::Binary(Operator::Subtract)), right) if slot.index == 0 => {
            let right = context.sources.text(right.span);
            let others = titles(&dialects_where(|other| other.language.prefix_minus));
            let example = if spelling::number(right).is_some() {
                format!("-{right}")
            } else {
                format!("0 - {right}")
            };
            error.help(format!(
                "A `-` that stands alone before a value comes from {others}. Here write {}.",
                quote(example)
            ))
        }
        _ => error.help(format!(
            "An operator stands between two values, as in {}.",
            quote(usage(slot.call, context).0)
        )),
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::assert_explains;

    #[test]
    fn a_missing_input_or_operand_is_named() {
        assert_explains("handycricket", "note 60", "`note pitch tenths`");
        assert_explains("handycricket", "wait - 5", "`-5`");
        assert_explains("handycricket", "global [x] setx = 5", "`setx 5`");
        assert_explains("handycricket", "to f end to main wait 1 + f end", "needs an `output`");
    }
}

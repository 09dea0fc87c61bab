//! The messages for an input or an operand that is not there.

use logoc_diagnostics::text::{count, quote};
use logoc_diagnostics::{Diagnostic, Fix, Span};
use logoc_dialects::{Form, InputKind, Operation, Operator, Word};
use logoc_syntax::ast::{Call, Expression, Meaning};
use logoc_syntax::codes::FOREIGN_SYNTAX;
use logoc_syntax::{dialects_where, spelling, titles};

use super::slot::{Slot, needs_brackets, usage};
use super::values::not_a_value;
use crate::check::context::{Context, Window};
use crate::codes;

const ONLY_SPACES: &str = "To run one command after another, put only a space between them.";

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

/// The error for an operator that has nothing on one side.
pub(super) fn missing_operand(
    slot: Slot<'_>,
    window: Window<'_>,
    context: Context<'_>,
) -> Diagnostic {
    let is_left = slot.index == 0;
    let neighbour =
        if is_left { window.previous_on_line(context) } else { window.next_on_line(context) };
    let command = neighbour.filter(|neighbour| context.is_command(neighbour));
    let operator = match slot.word(context).and_then(Word::operation) {
        Some(Operation::Binary(operator)) => Some(operator),
        _ => None,
    };
    if let Some(command) = command {
        let is_state = matches!(context.operation(command), Some(Operation::On | Operation::Off));
        let joins_commands = is_left && operator == Some(Operator::And);
        if matches!(command.meaning(), Some(Meaning::Procedure(_))) {
            let error = not_a_value(command, context);
            return if joins_commands { error.help(ONLY_SPACES) } else { error };
        } else if joins_commands {
            return lacks_operand(slot, context).help(ONLY_SPACES);
        } else if !is_left && is_state {
            return not_a_value(command, context)
                .help("A switch is 1 while it is pressed, and else 0.");
        }
    }
    let explained = match operator {
        Some(operator) if is_left => leading_operator(operator, slot, window.statement, context),
        Some(operator) => half_comparison(operator, slot, context),
        None => None,
    };
    explained.unwrap_or_else(|| {
        let example = quote(usage(slot.call, context).0);
        lacks_operand(slot, context)
            .help(format!("An operator stands between two values, as in {example}."))
    })
}

fn lacks_operand(slot: Slot<'_>, context: Context<'_>) -> Diagnostic {
    let side = if slot.index == 0 { "before" } else { "after" };
    let message = format!("{} needs a value {side} it", context.quote(slot.call.word));
    Diagnostic::new(codes::MISSING_INPUT, message)
        .at(slot.call.word, format!("nothing comes {side} this"))
}

/// `setx = 5`, `setx + 1`, `let [n = 5]` and `wait - 5`.
fn leading_operator(
    operator: Operator,
    slot: Slot<'_>,
    statement: &Expression,
    context: Context<'_>,
) -> Option<Diagnostic> {
    let text = |span| context.sources.text(span);
    let symbol = slot.call.word;
    let setter = statement.call().filter(|call| matches!(call.meaning, Meaning::SetGlobal(_)));
    let is_let = context.primitive(statement).is_some_and(|word| word.form == Form::Bindings);
    let help = match (operator, setter) {
        (Operator::Equal, Some(setter)) => {
            let meant = format!(
                "{} {}",
                text(setter.word),
                text(symbol.after().to(statement.span.after()))
            );
            let message = format!("{} needs no `=`", context.quote(setter.word));
            let follows_setter = text(setter.word.after().to(symbol.before())).trim().is_empty();
            if !follows_setter {
                return None;
            }
            return Some(
                Diagnostic::new(FOREIGN_SYNTAX, message)
                    .at(symbol, "this only compares")
                    .help(format!("Write {}.", quote(meant)))
                    .fix(Fix::unambiguous(setter.word.after().to(symbol), "")),
            );
        }
        (Operator::Equal, None) if is_let => {
            "Write each name and then its value, with no `=`: `let [total 0 step 1]`.".to_owned()
        }
        (Operator::Add | Operator::Multiply, Some(setter)) => {
            let (setter, rest) = (text(setter.word), text(symbol.to(statement.span.after())));
            let global = setter.get("set".len()..)?;
            format!("Name the old value too: {}.", quote(format!("{setter} {global} {rest}")))
        }
        (Operator::Subtract, _) => {
            let right = text(slot.call.inputs[1].span);
            let others = titles(&dialects_where(|other| other.language.prefix_minus));
            let is_number = spelling::number(right).is_some();
            let example =
                quote(if is_number { format!("-{right}") } else { format!("0 - {right}") });
            format!(
                "A `-` that stands alone before a value comes from {others}. Here write {example}."
            )
        }
        _ => return None,
    };
    Some(lacks_operand(slot, context).help(help))
}

/// `sensora > 10 and < 20`
fn half_comparison(operator: Operator, slot: Slot<'_>, context: Context<'_>) -> Option<Diagnostic> {
    let symbol = slot.call.word;
    let after = context.sources[symbol.file].text()[symbol.end()..].trim_start();
    if !operator.is_bitwise() || !after.starts_with(['<', '>', '=']) {
        return None;
    }
    let word = context.sources.text(symbol);
    Some(lacks_operand(slot, context).help(format!(
        "Each side needs a whole comparison of its own, as in `(x > 10) {word} (x < 20)`."
    )))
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

    #[test]
    fn the_help_for_an_operator_fits_what_is_around_it() {
        for (text, words) in [
            ("global [x] setx = x + 1", "`setx x + 1`"),
            ("global [x] setx + 1", "`setx x + 1`"),
            ("beep and wait 5", "only a space"),
            ("if ir > 1 and < 5 [beep]", "a whole comparison"),
            ("wait 1 +", "`x + y`"),
        ] {
            assert_explains("handycricket", text, words);
        }
        assert_explains("handylogo", "to f let [n = 5] end", "with no `=`");
    }
}

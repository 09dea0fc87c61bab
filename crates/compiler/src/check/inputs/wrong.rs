//! The messages for an input of the wrong kind, such as a value where a block belongs.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix, Span};
use logoc_dialects::{InputKind, Operation, Quantity, Template, Word};
use logoc_syntax::ast::{Call, Expression, ExpressionKind, Meaning};
use logoc_syntax::spelling;

use super::missing::missing_operand;
use super::slot::{Slot, needs_brackets, usage};
use crate::check::context::{Context, Window};
use crate::check::variables::no_such_variable;
use crate::codes;

pub(in crate::check) fn wrong(
    slot: Slot<'_>,
    window: Window<'_>,
    context: Context<'_>,
) -> Diagnostic {
    let input = &slot.call.inputs[slot.index];
    let word = context.quote(slot.call.word);
    let operation = slot.word(context).and_then(Word::operation);
    let error = Diagnostic::new(codes::WRONG_INPUT, format!("{word} needs {} here", slot.wanted()));
    let usage = format!("It is written {}.", quote(usage(slot.call, context).0));
    match (slot.kind, &input.kind) {
        (_, ExpressionKind::Missing) => missing_operand(slot, window, context),
        (InputKind::Block, ExpressionKind::Parentheses(inside))
            if inside.iter().any(|part| context.is_command(part)) =>
        {
            error
                .at(input.span, "these brackets are round")
                .help("Use `[` and `]` around commands.")
                .fix(change_brackets(input.span, "[", "]"))
        }
        (InputKind::Condition, _) => bare_condition(slot, input, context),
        (InputKind::Value, ExpressionKind::Block(inside)) => match inside.as_slice() {
            [only] if !context.is_command(only) => bracketed_value(error, slot, only, context),
            _ if operation == Some(Operation::Repeat) => error
                .at(input.span, "a number should come before this")
                .help(usage)
                .help("To repeat for ever, use `loop`."),
            _ => error.at(input.span, "a value should come before this").help(usage),
        },
        (InputKind::Block, _) if operation == Some(Operation::Loop) => error
            .at(input.span, "`loop` takes no count")
            .help("To do something a number of times, use `repeat`."),
        (InputKind::Variable, ExpressionKind::Variable(name)) => error
            .at(input.span, "this gives its value, not its name")
            .help(format!("Write {}.", quote(format!("\"{name}"))))
            .fix(Fix::unambiguous(input.span, format!("\"{name}"))),
        (InputKind::Variable, ExpressionKind::Call(Call { meaning: Meaning::Global(_), .. })) => {
            no_such_variable(&spelling::key(context.sources.text(input.span)), input.span, context)
        }
        (InputKind::Array, _) => error
            .at(input.span, "this is not an array")
            .help(usage)
            .help("Declare arrays with `array [name length]`."),
        (InputKind::Block, ExpressionKind::Number(..0)) => error
            .at(input.span, "this is a negative number")
            .help("To subtract, put a space after the `-`."),
        _ => error.at(input.span, "not this").help(usage),
    }
}

/// Completes the `error` for `if [switcha]` or `wait [5]`.
fn bracketed_value(
    error: Diagnostic,
    slot: Slot<'_>,
    value: &Expression,
    context: Context<'_>,
) -> Diagnostic {
    let brackets = slot.call.inputs[slot.index].span;
    let operation = slot.word(context).and_then(Word::operation);
    let error = error
        .at(brackets, "no square brackets go around this")
        .help(format!("Write {}, or use round brackets.", context.quote(value.span)));
    // After any word but `if`, a test in square brackets suggests that `waituntil` was meant.
    let is_number = matches!(value.kind, ExpressionKind::Number(_));
    let may_be_awaited = match operation {
        Some(Operation::If | Operation::IfElse) => false,
        Some(Operation::Wait | Operation::OnFor | Operation::Repeat) => !is_number,
        _ => is_test(value, context),
    };
    match context.dialect.word_for(Operation::WaitUntil) {
        Some(wait) if operation == Some(Operation::Wait) && may_be_awaited => error
            .help(format!("To wait until it is true, write `{}`.", wait.name))
            .fix(Fix::likely(slot.call.word, &wait.name)),
        _ => error.fix(change_brackets(brackets, "(", ")").unambiguous_if(!may_be_awaited)),
    }
}

/// Replaces the first and the last character of `span`.
fn change_brackets(span: Span, open: &str, close: &str) -> Fix {
    let (file, start, end) = (span.file, span.start(), span.end());
    Fix::unambiguous(Span::new(file, start..start + 1), open)
        .and(Span::new(file, end - 1..end), close)
}

/// `waituntil switcha`, or `waituntil 10`.
fn bare_condition(slot: Slot<'_>, input: &Expression, context: Context<'_>) -> Diagnostic {
    let word = slot.word(context);
    if !matches!(input.unparenthesised().kind, ExpressionKind::Number(_)) {
        return needs_brackets(slot, input.span, is_test(input, context), context);
    }
    let message = format!("{} needs {}", context.quote(slot.call.word), slot.wanted());
    let error = Diagnostic::new(codes::WRONG_INPUT, message)
        .at(input.span, "a number never changes")
        .help("Write a test in square brackets, such as `[switcha]` or `[timer > 1000]`.");
    let waits = word.and_then(Word::operation) == Some(Operation::WaitUntil);
    match context.dialect.word_for(Operation::Wait) {
        Some(wait) if waits => {
            let pause = format!("{} {}", wait.name, context.sources.text(input.span));
            error
                .help(format!("To pause for a time, write {}.", quote(pause)))
                .fix(Fix::likely(slot.call.word, &wait.name))
        }
        _ => error,
    }
}

/// Whether `value` reads as a yes or a no, rather than as a time or half of a comparison.
fn is_test(value: &Expression, context: Context<'_>) -> bool {
    let value = value.unparenthesised();
    if let Some(Meaning::Procedure(id)) = value.meaning() {
        return context.ast.procedures[id.0].name.key.ends_with('?');
    }
    match context.primitive(value).and_then(|word| word.code.last()) {
        Some(Template::Operation(Operation::Binary(operator), _)) => {
            operator.is_comparison() || operator.is_bitwise()
        }
        Some(Template::Operation(operation, _)) => operation.result() == Some(Quantity::Truth),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{assert_explains, certain_fix};

    #[test]
    fn only_a_test_gets_its_brackets_unasked() {
        for test in ["switcha", "sensora > 5", "not switchb", "(switcha or switchb)"] {
            let fixed = certain_fix("handycricket", &format!("waituntil {test}"));
            assert_eq!(fixed, Some(format!("waituntil [{test}]")));
        }
        assert_eq!(certain_fix("handylogo", "waituntil switcha").unwrap(), "waituntil [switcha]");
        for text in ["waituntil 10", "waituntil sensora", "to f :time waituntil :time end"] {
            assert_eq!(certain_fix("handycricket", text), None, "{text}");
        }
        assert_explains("handycricket", "waituntil 10", "`wait 10`");
    }

    #[test]
    fn the_wrong_brackets_are_changed() {
        assert_eq!(certain_fix("bluedot", "if [switcha] (on)"), Some("if (switcha) [on]".into()));
    }

    #[test]
    fn a_test_in_square_brackets_may_be_meant_for_another_word() {
        for text in ["wait [switcha]", "onfor [sensora]", "repeat [ir = 3] [on]", "send [ir > 1]"] {
            assert_eq!(certain_fix("handycricket", text), None, "{text}");
        }
        assert_eq!(certain_fix("handycricket", "wait [5]").unwrap(), "wait (5)");
        assert_explains("handycricket", "wait [switcha]", "`waituntil`");
        assert_explains("handycricket", "if switcha = on [beep]", "1 while it is pressed");
    }
}

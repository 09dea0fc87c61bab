//! The messages for an input that is missing, or of the wrong kind.

use logoc_diagnostics::text::{count, quote};
use logoc_diagnostics::{Diagnostic, Fix, Span};
use logoc_dialects::{InputKind, Operation, Operator, Quantity, Template, Word};
use logoc_syntax::ast::{Call, Expression, ExpressionKind, Meaning, Name};
use logoc_syntax::{dialects_where, spelling, titles};

use super::context::{Context, Window};
use crate::codes;

/// One input of one call.
#[derive(Clone, Copy)]
pub(super) struct Slot<'a> {
    pub call: &'a Call,
    pub index: usize,
    pub kind: InputKind,
}

impl Slot<'_> {
    fn word<'d>(&self, context: Context<'d>) -> Option<&'d Word> {
        let Meaning::Primitive(word) = self.call.meaning else { return None };
        Some(&context.dialect[word])
    }

    fn wanted(&self) -> &'static str {
        match self.kind {
            InputKind::Value => "a number",
            InputKind::Block => "commands in square brackets",
            InputKind::Condition => "a condition in square brackets",
            InputKind::Printable => "something to show",
            InputKind::Array => "the name of an array",
            InputKind::Variable => "the name of a variable, with `\"` before it",
            InputKind::Bindings => "names and values in square brackets",
        }
    }
}

/// How the word of `call` is written with its inputs, and how many those are.
pub(super) fn usage(call: &Call, context: Context<'_>) -> (String, usize) {
    match call.meaning {
        Meaning::Primitive(word) => {
            (context.dialect[word].usage(), context.dialect[word].inputs.len())
        }
        Meaning::Procedure(id) => {
            let procedure = &context.ast.procedures[id.0];
            let names = [&procedure.name].into_iter().chain(procedure.inputs.iter().take(16));
            (
                names.map(|name| name.key.as_str()).collect::<Vec<_>>().join(" "),
                procedure.inputs.len(),
            )
        }
        Meaning::SetGlobal(_) => (format!("{} value", context.sources.text(call.word)), 1),
        Meaning::Global(_) | Meaning::Array(_) | Meaning::Note(_) => {
            (context.sources.text(call.word).into(), 0)
        }
    }
}

pub(super) fn missing(slot: Slot<'_>, window: Window<'_>, context: Context<'_>) -> Diagnostic {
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

fn needs_brackets(
    slot: Slot<'_>,
    span: Span,
    has_one_reading: bool,
    context: Context<'_>,
) -> Diagnostic {
    let bracketed = format!("[{}]", context.sources.text(span));
    let fix = Fix::likely(span.before(), "[").and(span.after(), "]");
    Diagnostic::new(
        codes::WRONG_INPUT,
        format!("{} needs {}", context.quote(slot.call.word), slot.wanted()),
    )
    .at(span, "no square brackets")
    .help(format!("Write {}.", quote(bracketed)))
    .fix(fix.unambiguous_if(has_one_reading))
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

pub(super) fn wrong(slot: Slot<'_>, window: Window<'_>, context: Context<'_>) -> Diagnostic {
    let input = &slot.call.inputs[slot.index];
    let word = context.quote(slot.call.word);
    let operation = slot.word(context).and_then(Word::operation);
    let error = Diagnostic::new(codes::WRONG_INPUT, format!("{word} needs {} here", slot.wanted()));
    let usage = format!("It is written {}.", quote(usage(slot.call, context).0));
    let change_brackets = |open: &str, close: &str| {
        let (Span { file, .. }, start, end) = (input.span, input.span.start(), input.span.end());
        Fix::unambiguous(Span::new(file, start..start + 1), open)
            .and(Span::new(file, end - 1..end), close)
    };
    match (slot.kind, &input.kind) {
        (_, ExpressionKind::Missing) => missing_operand(slot, window, context),
        (InputKind::Block, ExpressionKind::Parentheses(inside))
            if inside.iter().any(|part| context.is_command(part)) =>
        {
            error
                .at(input.span, "these brackets are round")
                .help("Use `[` and `]` around commands.")
                .fix(change_brackets("[", "]"))
        }
        (InputKind::Condition, _) => bare_condition(slot, input, context),
        (InputKind::Value, ExpressionKind::Block(inside)) => match inside.as_slice() {
            [only] if !context.is_command(only) => {
                let error = error
                    .at(input.span, "no square brackets go around this")
                    .help(format!("Write {}, or use round brackets.", context.quote(only.span)));
                // After any word but `if`, a test in square brackets suggests the wrong word.
                let is_number = matches!(only.kind, ExpressionKind::Number(_));
                let may_await = match operation {
                    Some(Operation::If | Operation::IfElse) => false,
                    Some(Operation::Wait | Operation::OnFor | Operation::Repeat) => !is_number,
                    _ => is_test(only, context),
                };
                match context.dialect.word_for(Operation::WaitUntil) {
                    Some(wait) if operation == Some(Operation::Wait) && may_await => error
                        .help(format!("To wait until it is true, write `{}`.", wait.name))
                        .fix(Fix::likely(slot.call.word, &wait.name)),
                    _ => error.fix(change_brackets("(", ")").unambiguous_if(!may_await)),
                }
            }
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

fn missing_operand(slot: Slot<'_>, window: Window<'_>, context: Context<'_>) -> Diagnostic {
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

pub(super) fn not_a_value(expression: &Expression, context: Context<'_>) -> Diagnostic {
    let error = |message: String, label: &str| {
        Diagnostic::new(codes::NOT_A_VALUE, message).at(expression.span, label)
    };
    match &expression.kind {
        ExpressionKind::Call(call) => {
            let word = context.quote(call.word);
            let help = match call.meaning {
                Meaning::Procedure(_) => {
                    format!("To hand back a value, {word} needs an `output` inside it.")
                }
                _ => "Put a number, a sensor or a variable here, and the command outside.".into(),
            };
            error(format!("{word} does something, but gives no value"), "a value is needed here")
                .help(help)
        }
        ExpressionKind::Missing => {
            Diagnostic::new(codes::MISSING_INPUT, "`-` needs a value after it")
                .at(expression.span, "here")
                .help("Write it as in `- :x`.")
        }
        ExpressionKind::Quoted(name) => {
            let help = match spelling::number(name.trim_end_matches('"')) {
                Some(number) => format!("A number has no quotation mark. Write `{number}`."),
                None => format!(
                    "The robot's values are all numbers. The value of an input is written {}.",
                    quote(format!(":{name}"))
                ),
            };
            error(
                format!("{} is a word, not a number", context.quote(expression.span)),
                "a number is needed here",
            )
            .help(help)
        }
        _ => error("a list is not a number".into(), "a number is needed here")
            .help("To group a sum, use round brackets."),
    }
}

pub(super) fn not_one_value(inside: &[Expression], span: Span, context: Context<'_>) -> Diagnostic {
    match inside {
        [] => Diagnostic::new(codes::MISSING_INPUT, "there is nothing in these brackets")
            .at(span, "empty")
            .help("Put a value in them, such as `switcha`."),
        _ if let Some(command) = inside.iter().find(|part| context.is_command(part)) => {
            not_a_value(command, context)
        }
        [.., last] => {
            Diagnostic::new(codes::UNUSED_VALUE, "these brackets can hold only one value")
                .at(inside.get(1).unwrap_or(last).span, "this is one too many")
                .help(
                    "Join the values with an operator. The inputs of a word follow it with no \
                     brackets around them: `note 119 5`.",
                )
        }
    }
}

pub(super) fn array_as_value(span: Span, context: Context<'_>) -> Diagnostic {
    let name = context.sources.text(span);
    let help = format!(
        "Read one with {}, and change one with {}.",
        quote(format!("aget {name} 0")),
        quote(format!("aset {name} 0 5"))
    );
    Diagnostic::new(codes::NOT_A_VALUE, format!("{} is a whole array, not one number", quote(name)))
        .at(span, "which element?")
        .help(help)
}

pub(super) fn bad_binding(name: &Name, context: Context<'_>) -> Diagnostic {
    let written = context.quote(name.span);
    let (message, label) = if spelling::is_name(&name.key) {
        (format!("the local variable {written} has no first value"), "a value should follow")
    } else {
        (format!("{written} cannot be the name of a local variable"), "a plain name is needed here")
    };
    Diagnostic::new(codes::WRONG_INPUT, message)
        .at(name.span, label)
        .help("Write each name with no mark before it, and then its value: `let [total 0 step 1]`.")
}

pub(super) fn no_such_variable(name: &str, span: Span, context: Context<'_>) -> Diagnostic {
    let help = match context.ast.scope.get(name) {
        Some((Meaning::Global(_), _)) => {
            format!("It is a global. Change it with {}.", quote(format!("set{name}")))
        }
        _ => format!("Put {} at the start of the procedure.", quote(format!("let [{name} 0]"))),
    };
    Diagnostic::new(
        logoc_syntax::codes::UNKNOWN_INPUT,
        format!("there is no local variable {} at this point", quote(name)),
    )
    .at(span, "no `let` for it comes before this")
    .help(help)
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
    fn a_missing_input_or_operand_is_named() {
        assert_explains("handycricket", "note 60", "`note pitch tenths`");
        assert_explains("handycricket", "wait - 5", "`-5`");
        assert_explains("handycricket", "global [x] setx = 5", "`setx 5`");
        assert_explains("handycricket", "to f end to main wait 1 + f end", "needs an `output`");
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

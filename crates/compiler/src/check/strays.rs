//! The messages for a value or a block that stands where a command should.

use logoc_diagnostics::spelling::closest;
use logoc_diagnostics::text::{count, quote};
use logoc_diagnostics::{Diagnostic, Fix};
use logoc_dialects::{Operation, Operator};
use logoc_syntax::ast::{Call, Expression, ExpressionKind, Meaning};
use logoc_syntax::spelling;

use super::body::Window;
use super::inputs::{self, Slot};
use super::{Context, forms};
use crate::codes;

/// The statement `is_result` if it is the last of a procedure, on a line of its own.
pub(super) fn diagnose(window: Window<'_>, is_result: bool, context: Context<'_>) -> Diagnostic {
    let statement = window.statement;
    if let Some(first) = forms::first_operator(statement) {
        if matches!(first.call().map(|call| &call.inputs[0].kind), Some(ExpressionKind::Missing)) {
            let slot = first.call().map(|call| Slot {
                call,
                index: 0,
                kind: logoc_dialects::InputKind::Value,
            });
            return inputs::wrong(slot.expect("an operator is a call"), window, context);
        }
        if let Some(error) = assignment(first, statement, context) {
            return error;
        }
    }
    match &statement.kind {
        ExpressionKind::Block(_) => block(window, context),
        ExpressionKind::Parentheses(inside) if inside.iter().all(|it| context.is_command(it)) => {
            let text = context.sources.text(statement.span);
            Diagnostic::new(codes::UNUSED_VALUE, "round brackets are only for values")
                .at(statement.span, "remove these brackets")
                .help("A command is just its name and its inputs, as in `beep` or `wait 10`.")
                .fix(Fix::certain(
                    statement.span,
                    if inside.is_empty() {
                        String::new()
                    } else {
                        format!(" {} ", &text[1..text.len() - 1])
                    },
                ))
        }
        ExpressionKind::Call(Call { meaning: Meaning::Array(_), .. }) => {
            inputs::array_as_value(statement.span, context)
        }
        _ if let Some(error) = slip_for_command(window, context) => error,
        _ if is_result => {
            let output = format!("output {}", context.sources.text(statement.span));
            unused(statement, context)
                .help(format!("To hand it back to the caller, write {}.", quote(output)))
                .fix(Fix::likely(statement.span.before(), "output "))
        }
        _ => value(window, context),
    }
}

/// `x = 5`
fn assignment(
    first: &Expression,
    statement: &Expression,
    context: Context<'_>,
) -> Option<Diagnostic> {
    let call = first
        .call()
        .filter(|_| context.operation(first) == Some(Operation::Binary(Operator::Equal)))?;
    let (target, head) = (&call.inputs[0], statement.span.before().to(call.word));
    let setter = match &target.kind {
        ExpressionKind::Call(Call { meaning: Meaning::Global(_), word, .. }) => {
            Some(format!("set{}", context.sources.text(*word)))
        }
        ExpressionKind::Variable(name) => context
            .dialect
            .word_for(Operation::SetInput)
            .map(|make| format!("{} \"{name}", make.name)),
        _ => return None,
    };
    let error = Diagnostic::new(
        logoc_syntax::codes::FOREIGN_SYNTAX,
        "`=` compares two values, and changes nothing",
    )
    .at(call.word, "this only asks a question");
    let value = context.sources.text(call.word.after().to(statement.span.after()));
    Some(match setter {
        Some(setter) => error
            .help(format!("To change it, write {}.", quote(format!("{setter}{value}"))))
            .fix(Fix::certain(head, setter)),
        None => error.help(
            "An input cannot be changed on this board. Copy it into a global, and change that.",
        ),
    })
}

fn block(window: Window<'_>, context: Context<'_>) -> Diagnostic {
    let error = Diagnostic::new(
        codes::UNUSED_VALUE,
        "nothing says when to run the commands in these brackets",
    )
    .at(window.statement.span, "these brackets belong to no word");
    match window
        .previous
        .and_then(|previous| Some((context.operation(previous)?, previous.call()?.word)))
    {
        Some((Operation::If, word)) => error
            .at(word, "this takes only one pair of brackets")
            .help("To choose between two things, write `ifelse` in place of `if`.")
            .fix(Fix::likely(word, "ifelse")),
        Some((Operation::WaitUntil, _)) => error
            .help("`waituntil` takes only its condition. Write what comes next without brackets."),
        _ => error
            .help("Put `repeat 3`, `loop` or `if switcha` before them, or remove the brackets."),
    }
}

/// `ab on`, and `ir` for `if`: a value whose name is nearly that of a command.
fn slip_for_command(window: Window<'_>, context: Context<'_>) -> Option<Diagnostic> {
    let word = window.statement.call().filter(|call| call.inputs.is_empty())?.word;
    let key = spelling::key(context.sources.text(word));
    let selector = format!("{key},");
    if context.dialect.word(&selector).is_some() {
        // In `a, b on` the comma alone would leave motor A out.
        let selects = |it: &Expression| matches!(context.operation(it), Some(Operation::Select(_)));
        let beside = |it: &&Expression| selects(it) || !context.is_command(it);
        let mut error = logoc_syntax::missing_comma(&selector, word);
        if [window.previous, window.next].iter().flatten().any(beside) {
            error.fix.iter_mut().for_each(|fix| fix.is_certain = false);
            error = error.help("To select two motors together, write one word, as in `ab,`.");
        }
        return Some(error);
    }
    window
        .next
        .filter(|next| context.is_same_line(window.statement, next) && !context.is_command(next))?;
    let setter = format!("set{key}");
    let commands = context.dialect.words().filter(|(_, it)| !it.reports() && !it.inputs.is_empty());
    let guess = match context.ast.scope.knows(&setter) {
        true => &setter,
        false => closest(&key, commands.map(|(_, word)| word.name.as_str()))?,
    };
    Some(
        Diagnostic::new(
            codes::UNUSED_VALUE,
            format!("{} gives a value, but a command is needed here", context.quote(word)),
        )
        .at(word, "not a command")
        .help(format!("Did you mean {}?", quote(guess)))
        .fix(Fix::likely(word, guess)),
    )
}

fn unused(value: &Expression, context: Context<'_>) -> Diagnostic {
    let message = format!("nothing says what to do with {}", context.quote(value.span));
    Diagnostic::new(codes::UNUSED_VALUE, message).at(value.span, "this value has nowhere to go")
}

fn value(window: Window<'_>, context: Context<'_>) -> Diagnostic {
    let statement = window.statement;
    let value = context.quote(statement.span);
    let error = unused(statement, context);
    let previous = window.previous.filter(|previous| context.is_same_line(previous, statement));
    let Some((previous, call)) = previous.and_then(|previous| Some((previous, previous.call()?)))
    else {
        return error.help(format!(
            "Give it to a command such as `wait` or `if`, or remove it.{}",
            match statement.call() {
                Some(Call { meaning: Meaning::Procedure(_), .. }) =>
                    " A procedure with an `output` always gives a value.",
                _ => "",
            }
        ));
    };
    let (word, (usage, inputs)) = (context.quote(call.word), inputs::usage(call, context));
    let text = context.sources.text(statement.span);
    let timed = context.dialect.word_for(Operation::OnFor);
    error.help(match (context.operation(previous), inputs) {
        (_, 1..) if let Some(digits) = text.strip_prefix('-') => format!(
            "To subtract, put a space after the `-`: {}.",
            quote(format!("- {}", digits.trim_start()))
        ),
        (Some(Operation::On), _) if let Some(timed) = timed => format!(
            "{word} takes no input. To run for a time, write {}.",
            quote(format!("{} {text}", timed.name))
        ),
        (Some(Operation::Stop), _) => format!(
            "{word} takes no input. To hand back a value, write {}.",
            quote(format!("output {text}"))
        ),
        (_, 0) => format!(
            "{word} takes no input. Remove {value}, or put a command such as `wait` before it."
        ),
        _ => format!("{word} takes only {}: {}.", count(inputs, "input"), quote(usage)),
    })
}

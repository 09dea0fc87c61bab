//! The messages for a value or a block that stands where a command should.

use logoc_diagnostics::spelling::closest;
use logoc_diagnostics::text::{count, quote};
use logoc_diagnostics::{Diagnostic, Fix};
use logoc_dialects::{InputKind, Operation, Operator};
use logoc_syntax::ast::{Call, Expression, ExpressionKind, Meaning, Procedure};
use logoc_syntax::codes::FOREIGN_SYNTAX;
use logoc_syntax::spelling;

use super::context::{Context, Window};
use super::inputs::{self, Slot};
use super::other_dialect::first_operator;
use crate::codes;

/// The error for the statement of `window`. If it is the last line of a procedure, and may only
/// lack an `output`, `result_of` is that procedure.
pub(super) fn diagnose(
    window: Window<'_>,
    result_of: Option<&Procedure>,
    context: Context<'_>,
) -> Diagnostic {
    let statement = window.statement;
    if let Some(call) = first_operator(statement).and_then(Expression::call)
        && matches!(call.inputs[0].kind, ExpressionKind::Missing)
    {
        return inputs::wrong(Slot { call, index: 0, kind: InputKind::Value }, window, context);
    }
    match &statement.kind {
        ExpressionKind::Block(_) => block(window, context),
        ExpressionKind::Parentheses(inside)
            if inside.iter().all(|part| context.is_command(part)) =>
        {
            parenthesised_commands(window, context)
        }
        ExpressionKind::Call(Call { meaning: Meaning::Array(_), .. }) => {
            inputs::array_as_value(statement.span, context)
        }
        _ => test_without_if(window, context)
            .or_else(|| assignment(window, result_of, context))
            .or_else(|| timer_assignment(statement, context))
            .or_else(|| selector_without_comma(window, context))
            .or_else(|| misspelt_command(window, context))
            .or_else(|| missing_output(statement, result_of?, context))
            .or_else(|| increment(window, context))
            .unwrap_or_else(|| value(window, context)),
    }
}

/// `(beep)`
fn parenthesised_commands(window: Window<'_>, context: Context<'_>) -> Diagnostic {
    let span = window.statement.span;
    let text = context.sources.text(span);
    // After another command they may be meant as its block, as in `if switcha [on] (off)`.
    let previous = window.previous.and_then(|previous| context.operation(previous));
    let stands_alone = window.previous_on_line(context).is_none()
        && window.next_on_line(context).is_none()
        && previous != Some(Operation::If);
    let inside = text[1..text.len() - 1].trim_matches([' ', '\t']);
    let bare = if stands_alone { inside.to_owned() } else { format!(" {inside} ") };
    Diagnostic::new(codes::UNUSED_VALUE, "round brackets are only for values")
        .at(span, "remove these brackets")
        .help("A command is just its name and its inputs, as in `beep` or `wait 10`.")
        .fix(Fix::likely(span, bare).unambiguous_if(stands_alone))
}

/// `n = 5 [beep]`
fn test_without_if(window: Window<'_>, context: Context<'_>) -> Option<Diagnostic> {
    let test = window.statement;
    let Operation::Binary(operator) = context.operation(test)? else { return None };
    let is_before_block = matches!(window.next?.kind, ExpressionKind::Block(_));
    if !is_before_block || !operator.is_comparison() && !operator.is_bitwise() {
        return None;
    }
    let word = &context.dialect.word_for(Operation::If)?.name;
    let meant = format!("{word} {}", context.sources.text(test.span));
    Some(
        unused(test, context)
            .help(format!("To run the commands after it if it is true, write {}.", quote(meant)))
            .fix(Fix::likely(test.span.before(), format!("{word} "))),
    )
}

/// `x = 5`
fn assignment(
    window: Window<'_>,
    result_of: Option<&Procedure>,
    context: Context<'_>,
) -> Option<Diagnostic> {
    let statement = window.statement;
    let first = first_operator(statement)?;
    if context.operation(first) != Some(Operation::Binary(Operator::Equal)) {
        return None;
    }
    let equals = first.call()?;
    let setter = match &equals.inputs[0].kind {
        ExpressionKind::Call(Call { meaning: Meaning::Global(_), word, .. }) => {
            Some(format!("set{}", context.sources.text(*word)))
        }
        ExpressionKind::Variable(name) => {
            let make = context.dialect.word_for(Operation::SetInput);
            make.map(|make| format!("{} \"{name}", make.name))
        }
        _ => return None,
    };
    let error = Diagnostic::new(FOREIGN_SYNTAX, "`=` compares two values, and changes nothing")
        .at(equals.word, "this only asks a question");
    let Some(setter) = setter else {
        return Some(error.help(
            "An input cannot be changed on this board. Copy it into a global, and change that.",
        ));
    };

    let value = context.sources.text(equals.word.after().to(statement.span.after()));
    let may_be_result =
        result_of.is_some_and(|owner| owner.reports || owner.name.key.ends_with('?'));
    // In `wait 3 x = 5` an operator may be missing before the `x`.
    let may_go_on =
        window.previous_on_line(context).is_some_and(|previous| ends_in_value(previous, context));
    let has_one_reading = !may_be_result && !may_go_on && count_tests(statement, context) == 1;
    let fix = Fix::likely(statement.span.before().to(equals.word), &setter);
    let error = error
        .help(format!("To change it, write {}.", quote(format!("{setter}{value}"))))
        .fix(fix.unambiguous_if(has_one_reading));
    Some(if may_be_result {
        error.help("To hand back the answer, put `output` first.")
    } else {
        error
    })
}

/// `x + 1`, as a command of its own.
fn increment(window: Window<'_>, context: Context<'_>) -> Option<Diagnostic> {
    let statement = window.statement;
    let global = statement.call()?.inputs.first()?;
    let is_step = matches!(
        context.operation(statement),
        Some(Operation::Binary(Operator::Add | Operator::Subtract))
    );
    let may_be_input =
        window.previous_on_line(context).is_some_and(|previous| ends_in_value(previous, context));
    if !is_step || may_be_input || !matches!(global.meaning(), Some(Meaning::Global(_))) {
        return None;
    }
    let setter = format!("set{} ", context.sources.text(global.span));
    let meant = quote(format!("{setter}{}", context.sources.text(statement.span)));
    let error = unused(statement, context).help(format!("To change the global, write {meant}."));
    Some(error.fix(Fix::likely(statement.span.before(), setter)))
}

/// `timer = 0`
fn timer_assignment(statement: &Expression, context: Context<'_>) -> Option<Diagnostic> {
    let [left, right] = statement.call()?.inputs.as_slice() else { return None };
    let is_reset = context.operation(statement) == Some(Operation::Binary(Operator::Equal))
        && context.operation(left) == Some(Operation::Timer)
        && matches!(right.kind, ExpressionKind::Number(0));
    let reset = &context.dialect.word_for(Operation::ResetTimer).filter(|_| is_reset)?.name;
    let error = unused(statement, context).help(format!("To start it from 0, write `{reset}`."));
    Some(error.fix(Fix::likely(statement.span, reset)))
}

/// Whether the last input of the command `statement` is a value, rather than a block.
fn ends_in_value(statement: &Expression, context: Context<'_>) -> bool {
    let last = statement.children().next_back().filter(|_| context.is_command(statement));
    last.is_some_and(|last| !matches!(last.kind, ExpressionKind::Block(_)))
}

/// How many comparisons and logical operators the chain of operators in `value` has.
fn count_tests(value: &Expression, context: Context<'_>) -> usize {
    let Some(call) = value.call().filter(|call| call.is_infix) else { return 0 };
    let is_test = matches!(context.operation(value), Some(Operation::Binary(operator))
        if operator.is_comparison() || operator.is_bitwise());
    usize::from(is_test) + count_tests(&call.inputs[0], context)
}

/// A value as the last line of `owner`, unless that starts the program and so has no caller.
fn missing_output(
    result: &Expression,
    owner: &Procedure,
    context: Context<'_>,
) -> Option<Diagnostic> {
    if owner.has_start_name() {
        return None;
    }
    let output = format!("output {}", context.sources.text(result.span));
    let error = unused(result, context)
        .help(format!("To hand it back to the caller, write {}.", quote(output)));
    Some(error.fix(Fix::likely(result.span.before(), "output ")))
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

/// `ab on`, where `ab` is also a note or a global.
fn selector_without_comma(window: Window<'_>, context: Context<'_>) -> Option<Diagnostic> {
    let call = window.statement.call().filter(|call| call.inputs.is_empty())?;
    let selector = context.dialect.selector(&spelling::key(context.sources.text(call.word)))?;

    // In `a, b on` the comma alone would leave motor A out.
    let is_selector = |neighbour: &Expression| {
        matches!(context.operation(neighbour), Some(Operation::Select(_)))
            || neighbour.call().is_some() && !context.is_command(neighbour)
    };
    let is_one_of_several = [window.previous, window.next].into_iter().flatten().any(is_selector);
    let drives = |next| context.operation(next).is_some_and(Operation::drives_motors);
    let has_one_reading = !is_one_of_several && window.next_on_line(context).is_some_and(drives);
    let error = logoc_syntax::missing_comma(
        &selector.name,
        call.word,
        has_one_reading,
        context.sources,
        context.dialect,
    );
    if is_one_of_several {
        return Some(error.help("To select two motors together, write one word, as in `ab,`."));
    }
    Some(error)
}

/// `ir` for `if`, or `x 5` for `setx 5`: a value whose name is nearly that of a command.
fn misspelt_command(window: Window<'_>, context: Context<'_>) -> Option<Diagnostic> {
    let word = window.statement.call().filter(|call| call.inputs.is_empty())?.word;
    if context.is_command(window.next_on_line(context)?) {
        return None;
    }
    let key = spelling::key(context.sources.text(word));
    let setter = format!("set{key}");
    let guess = if context.ast.scope.knows(&setter) {
        &setter
    } else {
        let words = context.dialect.words().map(|(_, word)| word);
        let commands = words.filter(|word| !word.reports() && !word.inputs.is_empty());
        closest(&key, commands.map(|word| word.name.as_str()))?
    };
    let message = format!("{} gives a value, but a command is needed here", context.quote(word));
    let error = Diagnostic::new(codes::UNUSED_VALUE, message)
        .at(word, "not a command")
        .help(format!("Did you mean {}?", quote(guess)))
        .fix(Fix::likely(word, guess));
    let follows_value =
        window.previous_on_line(context).is_some_and(|previous| ends_in_value(previous, context));
    Some(if key == "x" && follows_value { error.help("To multiply, write `*`.") } else { error })
}

fn unused(value: &Expression, context: Context<'_>) -> Diagnostic {
    let message = format!("nothing says what to do with {}", context.quote(value.span));
    Diagnostic::new(codes::UNUSED_VALUE, message).at(value.span, "this value has nowhere to go")
}

fn value(window: Window<'_>, context: Context<'_>) -> Diagnostic {
    let statement = window.statement;
    let value = context.quote(statement.span);
    let error = unused(statement, context);
    let previous = window.previous_on_line(context);
    let Some((previous, call)) = previous.and_then(|previous| Some((previous, previous.call()?)))
    else {
        let error = error.help("Give it to a command such as `wait` or `if`, or remove it.");
        if matches!(statement.meaning(), Some(Meaning::Procedure(_))) {
            return error.help("A procedure with an `output` always gives a value.");
        }
        return error;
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

#[cfg(test)]
mod tests {
    use crate::testing::{assert_explains, certain_fix};

    const CRICKET: &str = "handycricket";

    #[test]
    fn an_assignment_is_fixed_unless_it_may_be_a_test() {
        let fixed = |text: &str| certain_fix(CRICKET, &format!("global [n m] {text}"));
        assert_eq!(fixed("to f n = n + 1 end").unwrap(), "global [n m] to f setn n + 1 end");
        for text in [
            "n = 5 [beep]",
            "n = m = 0",
            "n = 1 or (m = 2)",
            "wait 3 n = 5",
            "to done?\nn = 5 end",
            "to f if m [output 0]\nn = 5 end",
        ] {
            assert_eq!(fixed(text), None, "{text}");
        }
        assert_explains(CRICKET, "global [n] n = 5 [beep]", "`if n = 5`");
    }

    #[test]
    fn parentheses_are_removed_only_from_a_line_of_their_own() {
        assert_eq!(certain_fix(CRICKET, "on\n( wait 1 )").unwrap(), "on\nwait 1");
        assert_eq!(certain_fix(CRICKET, "if switcha [on] (off)"), None);
        assert_eq!(certain_fix(CRICKET, "if switcha [on]\n(off)"), None);
    }

    #[test]
    fn a_note_is_a_selector_only_before_a_motor_command() {
        assert_eq!(certain_fix("bluedot", "ab on").unwrap(), "ab, on");
        for text in ["a, b on", "note c 5 b beep", "a; on", "on a rd"] {
            assert_eq!(certain_fix("bluedot", text), None, "{text}");
        }
    }

    #[test]
    fn the_help_fits_the_value() {
        assert_explains(CRICKET, "ir sensora = 2 [beep]", "`if`");
        assert_explains(CRICKET, "global [x] wait 3 x 10", "`*`");
        assert_explains(CRICKET, "to main\ntimer = 0 end", "`resett`");
        assert_explains(CRICKET, "to main\nir = 0 end", "such as `wait` or `if`");
        assert_explains(CRICKET, "to quiet\nir = 0 end", "`output ir = 0`");
        assert_explains(CRICKET, "global [n] if switcha [n + 1]", "`setn n + 1`");
        assert_explains(CRICKET, "on 10", "`onfor 10`");
        assert_explains(CRICKET, "send 3 -4", "`- 4`");
        assert_explains(CRICKET, "if switcha [on] [off]", "`ifelse`");
    }
}

//! The messages for something that stands where one number should.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Span};
use logoc_syntax::ast::{Expression, ExpressionKind, Meaning};
use logoc_syntax::spelling;

use crate::check::context::Context;
use crate::codes;

pub(in crate::check) fn not_a_value(expression: &Expression, context: Context<'_>) -> Diagnostic {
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

pub(in crate::check) fn not_one_value(
    inside: &[Expression],
    span: Span,
    context: Context<'_>,
) -> Diagnostic {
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

pub(in crate::check) fn array_as_value(span: Span, context: Context<'_>) -> Diagnostic {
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

#[cfg(test)]
mod tests {
    use crate::testing::assert_explains;

    #[test]
    fn what_is_not_one_number_is_named() {
        for (text, words) in [
            ("wait \"5", "Write `5`"),
            ("wait (beep)", "gives no value"),
            ("wait ()", "nothing in these brackets"),
            ("wait (1 2)", "only one value"),
            ("array [marks 3] send (marks)", "`aget marks 0`"),
        ] {
            assert_explains("handycricket", text, words);
        }
    }
}

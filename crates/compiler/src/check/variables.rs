//! The messages for inputs and local variables that are declared wrongly, or are out of scope.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Span};
use logoc_dialects::Operation;
use logoc_syntax::ast::{Meaning, Name};
use logoc_syntax::spelling;

use super::context::Context;
use crate::codes;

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

/// The error for a variable, a `stop` or an `output` at `span`, in a block of the word at `task`.
pub(super) fn used_in_task(span: Span, task: Span, context: Context<'_>) -> Diagnostic {
    let dialect = context.dialect;
    let word = dialect.word(&spelling::key(context.sources.text(span)));
    let stop_rules = [Operation::WhenOff, Operation::StopRules]
        .into_iter()
        .find_map(|operation| dialect.word_for(operation));
    let help = match stop_rules {
        Some(stop_rules) if word.is_some_and(|word| !word.reports()) => format!(
            "There is no procedure here to leave. `{}` ends rules, and a global can tell the \
             rest of the program to stop. To stop a motor, write `off`.",
            stop_rules.name
        ),
        _ => "By then the procedure may have finished. Copy the value into a global first, and \
              use that."
            .into(),
    };
    let message = format!("{} cannot be used inside {}", context.quote(span), context.quote(task));
    Diagnostic::new(codes::OUTSIDE_PROCEDURE, message)
        .at(span, "this needs a procedure around it")
        .at(task, "this runs its brackets later, outside any procedure")
        .help(help)
}

#[cfg(test)]
mod tests {
    use crate::testing::assert_explains;

    #[test]
    fn the_help_fits_what_is_wrong_with_the_variable() {
        for (text, words) in [
            ("to f let [n] end", "has no first value"),
            ("global [n] to f make \"n 1 end", "`setn`"),
            ("to f :n forever [wait :n] end", "Copy the value into a global"),
            ("to f forever [stop] end", "`stoprules`"),
        ] {
            assert_explains("handylogo", text, words);
        }
    }
}

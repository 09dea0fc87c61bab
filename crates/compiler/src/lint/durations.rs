//! A condition where a time or a count belongs.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix};
use logoc_dialects::Operation;

use super::linter::Linter;
use crate::codes;
use crate::ir::Node;

/// `wait switcha`, or `onfor sensora > 100`.
pub(super) fn condition_as_time(node: &Node, linter: &Linter<'_>) -> Option<Diagnostic> {
    let (operation @ (Operation::Wait | Operation::OnFor), [time]) =
        (node.as_operation()?, &node.operands[..])
    else {
        return None;
    };
    let context = linter.context;
    if !linter.is_written_out(node) || !linter.is_condition(time) {
        return None;
    }
    let name = |operation| Some(&context.dialect.word_for(operation)?.name);
    let mut meant =
        format!("{} [{}]", name(Operation::WaitUntil)?, context.sources.text(time.span));
    if operation == Operation::OnFor {
        meant = format!("{} {meant} {}", name(Operation::On)?, name(Operation::Off)?);
    }
    let message = format!("{} takes a time, not a condition", quote(name(operation)?));
    Some(
        Diagnostic::new(codes::CONDITION_AS_TIME, message)
            .at(time.span, "this is 0 or 1, so it lasts a tenth of a second at most")
            .help(format!("To go on until it is true, write {}.", quote(&meant)))
            .fix(Fix::likely(node.span, meant)),
    )
}

/// `repeat switcha [beep]`
pub(super) fn condition_as_count(node: &Node, linter: &Linter<'_>) -> Option<Diagnostic> {
    let count = node.operands.first().filter(|_| node.is(Operation::Repeat))?;
    if !linter.is_written_out(node) || !linter.is_condition(count) {
        return None;
    }
    let meant =
        format!("loop [if not ({}) [stop] commands]", linter.context.sources.text(count.span));
    Some(
        Diagnostic::new(codes::CONDITION_AS_TIME, "`repeat` takes a count, not a condition")
            .at(count.span, "this is 0 or 1, so the commands run once at most")
            .help(format!("To go on while it is true, write {}.", quote(meant))),
    )
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::{BOARD, CRICKET, assert_quiet, assert_warns};

    #[test]
    fn a_condition_where_a_time_belongs() {
        assert_warns(
            "condition-as-time",
            &[
                (CRICKET, "wait sensora > 100", "`waituntil [sensora > 100]`"),
                (CRICKET, "wait not switchb", "`waituntil [not switchb]`"),
                (CRICKET, "onfor switcha", "`on waituntil [switcha] off`"),
                (CRICKET, "wait dark? end to dark? output sensora > 200", "`waituntil [dark?]`"),
                (CRICKET, "repeat sensora > 9 [beep]", "once at most"),
                (BOARD, "wait switch 7", "`waituntil [switch 7]`"),
            ],
        );
        assert_quiet(CRICKET, &["wait 1 wait random % 2 wait 10 * switcha setx switcha wait x"]);
    }
}

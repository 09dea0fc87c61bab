//! Conditions that are always true, never true, or never change.

use logoc_diagnostics::Diagnostic;
use logoc_dialects::{Operation, Operator, Resource};

use super::arithmetic::constant;
use super::linter::Linter;
use crate::codes;
use crate::ir::{Kind, Node};

/// `if ir = 1 or 2` and `waituntil [10]`.
pub(super) fn number_as_condition(node: &Node, linter: &Linter<'_>) -> Option<Diagnostic> {
    let first = node.operands.first()?;
    let condition = match node.as_operation()? {
        Operation::If | Operation::IfElse => first,
        _ if first.kind == Kind::Condition => &first.operands[0],
        _ => return None,
    };
    // 0 and 1 are how a condition is switched off or on while a program is tried out.
    let is_plain_number = |value: &Node| value.as_number().is_some_and(|number| number > 1);
    let (number, help) = match &condition.operands[..] {
        [] if node.is(Operation::WaitUntil) && is_plain_number(condition) => {
            (condition, "To pause for a time, use `wait`.")
        }
        [test, number]
            if condition.is(Operation::Binary(Operator::Or))
                && linter.is_condition(test)
                && is_plain_number(number) =>
        {
            (number, "Each side of `or` needs a whole comparison of its own, in parentheses.")
        }
        _ => return None,
    };
    let message = format!("{} is always true", linter.context.quote(condition.span));
    Some(
        Diagnostic::new(codes::CONSTANT_COMPARISON, message)
            .at(number.span, "any number but 0 counts as true")
            .help(help),
    )
}

/// `(ir = 1) and (ir = 2)`, and `(sensora > 50) or (sensora < 200)`.
pub(super) fn contradiction(node: &Node, linter: &Linter<'_>) -> Option<Diagnostic> {
    let (Operation::Binary(operator @ (Operator::And | Operator::Or)), [left, right]) =
        (node.as_operation()?, &node.operands[..])
    else {
        return None;
    };
    let (first, second) = (Test::of(left)?, Test::of(right)?);
    if first.subject != second.subject || left.span == node.span {
        return None;
    }
    // The answer can change only next to one of the two limits.
    let beside = |limit: i16| [limit.saturating_sub(1), limit, limit.saturating_add(1)];
    let mut samples = beside(first.limit).into_iter().chain(beside(second.limit));
    let (is_constant, verdict, label, other) = if operator == Operator::And {
        let is_never = !samples.any(|value| first.holds(value) && second.holds(value));
        (is_never, "never", "no number passes both tests", "or")
    } else {
        let is_always = samples.all(|value| first.holds(value) || second.holds(value));
        (is_always, "always", "every number passes one of these tests", "and")
    };
    if !is_constant {
        return None;
    }
    let message = format!("{} is {verdict} true", linter.context.quote(node.span));
    Some(
        Diagnostic::new(codes::CONSTANT_COMPARISON, message)
            .at(node.span, label)
            .help(format!("Check the two comparisons, or join them with `{other}`.")),
    )
}

/// A comparison of a variable or a reading with a constant, perhaps under a `not`.
struct Test<'a> {
    subject: &'a Node,
    operator: Operator,
    limit: i16,
    is_limit_first: bool,
    is_negated: bool,
}

impl<'a> Test<'a> {
    fn of(node: &'a Node) -> Option<Self> {
        let is_negated = node.is(Operation::Not);
        let comparison = if is_negated { &node.operands[0] } else { node };
        let (Operation::Binary(operator), [left, right]) =
            (comparison.as_operation()?, &comparison.operands[..])
        else {
            return None;
        };
        let is_limit_first = !is_stable(left);
        let (subject, limit) = if is_limit_first { (right, left) } else { (left, right) };
        if !operator.is_comparison() || !is_stable(subject) {
            return None;
        }
        Some(Self { subject, operator, limit: constant(limit)?, is_limit_first, is_negated })
    }

    /// Whether it is true if its subject is `value`.
    fn holds(&self, value: i16) -> bool {
        let (left, right) =
            if self.is_limit_first { (self.limit, value) } else { (value, self.limit) };
        (self.operator.apply(left, right) == Some(1)) != self.is_negated
    }
}

/// Whether reading `value` twice in a row gives the same number, as `random` and `recall` do not.
fn is_stable(value: &Node) -> bool {
    match value.kind {
        Kind::Global(_)
        | Kind::Input(_)
        | Kind::Operation(Operation::Infrared | Operation::Timer) => true,
        Kind::Operation(operation) => {
            operation.effects().reads.contains(Resource::Ports)
                && value.has_constant_operands()
                && operation.effects().writes.is_empty()
        }
        _ => false,
    }
}

/// `setpressed switcha waituntil [pressed]`
pub(super) fn unchanging_condition(node: &Node, linter: &Linter<'_>) -> Option<Diagnostic> {
    let condition =
        node.operands.first().filter(|_| node.is(Operation::WaitUntil))?.operands.first()?;
    let effects = linter.facts.effects(condition);
    let reads_only_variables = !effects.reads.is_empty()
        && effects.reads.without(Resource::Globals).without(Resource::Inputs).is_empty();
    // A reporter that does something may be waited on for that.
    let is_pure = effects.writes.is_empty() && !effects.takes_time;
    let has_tasks = linter.facts.summaries().of_tasks().is_some();
    if !reads_only_variables || !is_pure || has_tasks && effects.reads.contains(Resource::Globals) {
        return None;
    }
    let message =
        format!("{} cannot change while the robot waits", linter.context.quote(condition.span));
    Some(
        Diagnostic::new(codes::UNCHANGING_CONDITION, message)
            .at(condition.span, "if this is false at first, the wait never ends")
            .help(
                "A variable keeps the number that it was given. Read the switch or the sensor \
                 inside the brackets, as in `[switcha]`.",
            ),
    )
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::{BOARD, CRICKET, assert_quiet, assert_warns};

    #[test]
    fn a_number_where_a_test_belongs() {
        assert_warns(
            "constant-comparison",
            &[
                (CRICKET, "if ir = 1 or 2 [beep]", "Each side of `or`"),
                (CRICKET, "waituntil [10]", "use `wait`"),
            ],
        );
        assert_quiet(CRICKET, &["if 1 [beep] if switcha or 1 [beep] send switcha or 2"]);
    }

    #[test]
    fn two_tests_that_exclude_each_other_or_leave_nothing_out() {
        assert_warns(
            "constant-comparison",
            &[
                (CRICKET, "if (ir = 1) and (ir = 2) [beep]", "with `or`"),
                (CRICKET, "if (sensora > 200) and (sensora < 50) [beep]", "never"),
                (CRICKET, "if (200 < sensora) and (sensora < 201) [beep]", "never"),
                (CRICKET, "if (sensora > 50) or (sensora < 200) [beep]", "always"),
                (CRICKET, "setx timer if (not x = 1) or (not x = 2) [beep]", "with `and`"),
                (BOARD, "if and ((sensor 1) < 9) ((sensor 1) > 99) [beep]", "never"),
            ],
        );
        assert_quiet(
            CRICKET,
            &[
                "if (sensora > 50) and (sensora < 52) [beep] if (sensora < 50) or (sensora > 50) [beep]",
                "if (sensora > 200) and (sensorb < 50) [beep] if (ir = 1) or (ir = 2) [beep]",
                "if (recall = 1) and (recall = 2) [beep] if (random < 9) and (random > 9) [beep]",
            ],
        );
        assert_quiet(BOARD, &["if and ((sensor 1) < 9) ((sensor 2) > 99) [beep]"]);
    }

    #[test]
    fn a_wait_for_a_variable_that_nothing_changes() {
        assert_warns(
            "unchanging-condition",
            &[
                (CRICKET, "setx switcha waituntil [x]", "`x` cannot change"),
                (CRICKET, "setx sensora waituntil [x > 100]", "inside the brackets"),
                (BOARD, "forever [rd] go switch 7 end to go :done waituntil [:done]", "`:done`"),
            ],
        );
        assert_quiet(
            CRICKET,
            &[
                "setx 0 when [switcha] [setx 1] waituntil [x]",
                "setx sensora waituntil [sensora > x]",
                "waituntil [step] end to step setx x + 1 output x > 9",
                "waituntil [0]",
            ],
        );
    }
}

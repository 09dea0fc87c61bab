//! Control that goes somewhere else than it seems to.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix};
use logoc_dialects::{Operation, Operator, Pass};

use super::linter::first_word;
use crate::analysis::Flows;
use crate::check::Context;
use crate::codes;
use crate::ir::{Kind, Node, ProcedureId, Routine};

pub(super) fn check(
    routine: &Routine,
    id: Option<ProcedureId>,
    flows: &Flows,
    context: Context<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    diagnostics.extend(id.and_then(|id| may_not_output(routine, id, flows)));
    routine.body.walk(&mut |node| match node.kind {
        Kind::Block => {
            diagnostics.extend(unreachable(&node.operands, flows, context));
            diagnostics.extend(node.operands.windows(2).filter_map(replaced_rule));
        }
        Kind::Condition | Kind::Operation(Operation::If | Operation::IfElse)
            if context.dialect.uses(Pass::BitwiseNot) =>
        {
            diagnostics
                .extend(bitwise_not(&node.operands[0]).map(|not| not_as_condition(not, context)));
        }
        _ => {}
    });
}

fn may_not_output(routine: &Routine, id: ProcedureId, flows: &Flows) -> Option<Diagnostic> {
    if !routine.reports {
        return None;
    }
    let flow = flows.of_node(&routine.body);
    let (place, label, advice) = if flow.stops {
        let stop = routine.body.find(&mut |node| node.is(Operation::Stop))?;
        (stop.span, "this leaves without a value", "Write `output` and a value in place of `stop`.")
    } else if flow.continues && routine.tail_call(id).is_none() {
        (routine.end, "it can get here without a value", "Add a last `output` before `end`.")
    } else {
        return None;
    };
    Some(
        Diagnostic::new(
            codes::MAY_NOT_OUTPUT,
            format!("{} does not always `output` a value", quote(&routine.name)),
        )
        .at(place, label)
        .help(format!("The robot crashes when that happens. {advice}")),
    )
}

fn unreachable(statements: &[Node], flows: &Flows, context: Context<'_>) -> Option<Diagnostic> {
    let (_, leading) = statements.split_last()?;
    let index = leading.iter().position(|statement| !flows.of_node(statement).continues)?;
    let (cause, dead) = (&statements[index], &statements[index + 1..]);
    // The parts of one word's code share its span.
    let dead = dead.iter().filter(|statement| statement.span != cause.span);
    let first = dead.clone().find(|statement| statement.starts_task()).or(dead.clone().next())?;
    let word = |node: &Node| context.quote(first_word(node, context));
    let flow = flows.of_node(cause);
    let label = match cause.as_operation() {
        Some(Operation::Loop) if flow.stops || flow.outputs => {
            "leaving this loop leaves the whole procedure"
        }
        Some(Operation::Loop) | None => "this goes on for ever",
        _ => "nothing gets past this",
    };
    let (message, help) = if first.starts_task() {
        (
            format!("this {} is never set up", word(first)),
            format!("Move it to before {}. It then works in the background.", word(cause)),
        )
    } else {
        (
            format!("the commands after {} never run", word(cause)),
            format!("Move them to before {}, or remove them.", word(cause)),
        )
    };
    Some(
        Diagnostic::new(codes::UNREACHABLE, message)
            .at(first.span, "never reached")
            .at(cause.span, label)
            .help(help),
    )
}

fn replaced_rule(pair: &[Node]) -> Option<Diagnostic> {
    if !pair.iter().all(|statement| statement.is(Operation::When)) {
        return None;
    }
    Some(
        Diagnostic::new(codes::RULE_REPLACED, "this `when` replaces the one before it")
            .at(pair[1].span, "only this rule is kept")
            .at(pair[0].span, "this one never fires")
            .help(
                "This board has one rule at a time. Join the conditions with `or`, and choose \
                 between the actions with `if`.",
            ),
    )
}

/// A `not` of a plain number that decides whether `condition` is true.
fn bitwise_not(condition: &Node) -> Option<&Node> {
    match condition.kind {
        // Two bitwise `not`s cancel out.
        Kind::NotNumber if condition.operands[0].kind == Kind::NotNumber => {
            bitwise_not(&condition.operands[0].operands[0])
        }
        Kind::NotNumber => Some(condition),
        Kind::Operation(Operation::Binary(operator)) if operator.is_bitwise() => {
            // `flags and not 4` is a mask, and means what it says.
            let is_mask =
                |not: &Node| operator == Operator::And && not.operands[0].as_number().is_some();
            condition.operands.iter().filter_map(bitwise_not).find(|not| !is_mask(not))
        }
        _ => None,
    }
}

fn not_as_condition(not: &Node, context: Context<'_>) -> Diagnostic {
    let operand = &not.operands[0];
    let text = context.sources.text(operand.span);
    let test = if operand.operands.is_empty() {
        format!("({text} = 0)")
    } else {
        format!("(({text}) = 0)")
    };
    Diagnostic::new(
        codes::BITWISE_NOT,
        format!("on the {}, this `not` is almost always true", context.dialect.title),
    )
    .at(not.span, "this flips every bit of a number")
    .help(format!(
        "Even `not 1` is -2, which counts as true. To test for 0, write {}.",
        quote(&test)
    ))
    .fix(Fix::likely(not.span, test))
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::{BOARD, CRICKET, assert_quiet, assert_warns};

    #[test]
    fn a_reporter_that_can_end_without_a_value() {
        assert_warns(
            "may-not-output",
            &[
                (CRICKET, "wait f end to f if switcha [output 1]", "a last `output`"),
                (CRICKET, "wait f end to f if switcha [stop] output 1", "in place of `stop`"),
            ],
        );
        assert_quiet(
            CRICKET,
            &[
                "wait f end to f ifelse switcha [output 1] [output 2]",
                "wait f end to f loop [if switcha [output 1]]",
                "wait f end to f if switcha [output 1] f",
            ],
        );
    }

    #[test]
    fn commands_that_nothing_reaches() {
        assert_warns(
            "unreachable",
            &[
                (CRICKET, "loop [beep] off", "for ever"),
                (CRICKET, "loop [if switcha [stop]] off", "leaves the whole procedure"),
                (CRICKET, "spin off end to spin rd spin", "after `spin`"),
                (CRICKET, "loop [beep] when [switcha] [rd]", "never set up"),
            ],
        );
        assert_quiet(BOARD, &["forever [beep] off", "if switch 7 [stop] off"]);
    }

    #[test]
    fn a_rule_that_the_next_one_replaces() {
        let rules = "when [switcha] [beep] when [switchb] [rd]";
        assert_warns("rule-replaced", &[(CRICKET, rules, "one rule at a time")]);
        assert_quiet(BOARD, &[rules]);
        assert_quiet(CRICKET, &["when [switcha] [beep] wait 50 when [switchb] [rd]"]);
    }

    #[test]
    fn a_bitwise_not_as_a_condition() {
        assert_warns("bitwise-not", &[("bluedot", "if not sensora [beep]", "`(sensora = 0)`")]);
        assert_quiet("bluedot", &["if not switcha [beep]", "if ir and not 4 [beep]"]);
        assert_quiet(CRICKET, &["if not sensora [beep]"]);
    }
}

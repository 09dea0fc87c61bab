//! Comparisons of a reading with a number that it can never reach.

use logoc_diagnostics::Diagnostic;
use logoc_dialects::{Operation, Operator, Quantity};

use super::ranges::constant;
use super::{Linter, describe};
use crate::analysis::Values;
use crate::codes;
use crate::ir::{Kind, Node, Routine};

/// `sensora > 500`
pub(super) fn constant_comparison(
    node: &Node,
    routine: &Routine,
    linter: &Linter<'_>,
) -> Option<Diagnostic> {
    let (Operation::Binary(operator), [left, right]) = (node.as_operation()?, &node.operands[..])
    else {
        return None;
    };
    // The parts of one word's code share its span.
    if !operator.is_comparison() || left.span == node.span || right.span == node.span {
        return None;
    }
    let [lefts, rights] = [left, right].map(|side| linter.facts.values(side));
    let is_true = lefts.apply(operator, &rights).constant()? != 0;
    let sides = [((left, &lefts), (right, &rights)), ((right, &rights), (left, &lefts))];
    let ((reading, readings), (limit, limits)) =
        sides.into_iter().find(|&((side, values), _)| is_reading(side, values, routine, linter))?;

    // `x > -1` is how Logo says "0 or more", and `if x > 255 [setx 255]` is only being careful. So
    // a limit at the edge of the range counts only if it plainly shuts out every reading.
    let (low, high) = (readings.low, readings.high);
    let is_plain = !linter.reads_variables(node) || operator == Operator::Equal;
    let is_near = limits.meets(&(low.saturating_sub(1)..=high.saturating_add(1)));
    if is_near && (is_true || !is_plain) || operator == Operator::Equal && is_true {
        return None;
    }

    let verdict = if is_true { "always" } else { "never" };
    let message = format!("{} is {verdict} true", linter.context.quote(node.span));
    let mut warning = Diagnostic::new(codes::CONSTANT_COMPARISON, message)
        .at(reading.span, format!("this is {}", describe(readings)));
    if limit.as_number().is_none() {
        let wraps = constant(limit).is_some() && !is_exact(limit);
        let remark = if wraps { ", as numbers wrap round past 32767" } else { "" };
        warning = warning.at(limit.span, format!("this is {}{remark}", describe(limits)));
    }
    Some(warning.help(match reading.as_operation() {
        Some(Operation::Switch(_) | Operation::SwitchAt) => {
            "A switch is 1 while it is pressed, and else 0. For a reading from 0 to 255, use the \
             port's sensor word."
                .to_owned()
        }
        Some(Operation::Timer) => {
            "The timer counts milliseconds up to 32767, and then starts again. For a longer time, \
             count how often it has passed 1000, and use `resett` each time."
                .to_owned()
        }
        _ => format!("Compare it with a number from {low} to {high}."),
    }))
}

/// Whether `value` has its range from the board, rather than from how this program is set up. A
/// test of a flag or a setting that never varies is no mistake, nor is one of an input in a
/// procedure that could do more than it is asked for.
fn is_reading(value: &Node, values: &Values, routine: &Routine, linter: &Linter<'_>) -> bool {
    let is_whole_byte = *values == Values::within(Quantity::Byte.range(linter.context.dialect));
    match value.kind {
        Kind::Global(_) | Kind::Call(_) => is_whole_byte,
        Kind::Input(index) => is_whole_byte && index >= routine.inputs.len(),
        _ => !linter.facts.effects(value).reads.is_empty() && !linter.reads_variables(value),
    }
}

/// Whether no step of an expression of constants overflows.
fn is_exact(value: &Node) -> bool {
    !value.any(&mut |node| {
        let [left, right] = &node.operands[..] else { return false };
        let (Some(left), Some(right)) = (constant(left), constant(right)) else { return false };
        match node.as_operation() {
            Some(Operation::Binary(Operator::Add)) => left.checked_add(right).is_none(),
            Some(Operation::Binary(Operator::Multiply)) => left.checked_mul(right).is_none(),
            _ => false,
        }
    })
}

//! Comparisons whose answer no reading can change.

use logoc_diagnostics::Diagnostic;
use logoc_dialects::{Operation, Operator, Quantity};

use super::arithmetic::{constant, overflows};
use super::linter::{Linter, describe};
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
    if let Some(warning) = skipped_time(node, operator, linter) {
        return Some(warning);
    }
    let [lefts, rights] = [left, right]
        .map(|side| own_range(side, linter).unwrap_or_else(|| linter.facts.values(side)));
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
        let remark = if overflows(limit) { ", as numbers wrap round past 32767" } else { "" };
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

/// What an operation on variables can give whatever they hold, as with `n % 2` or `low-byte n`.
fn own_range(value: &Node, linter: &Linter<'_>) -> Option<Values> {
    let operation = value.as_operation().filter(|_| linter.reads_variables(value))?;
    match operation {
        Operation::Binary(operator @ (Operator::Remainder | Operator::And)) => {
            let bound = Values::only(constant(&value.operands[1])?);
            Some(Values::within(i16::MIN..=i16::MAX).apply(operator, &bound))
        }
        _ if operation.result() == Some(Quantity::Byte) => {
            operation.result_range(linter.context.dialect).map(Values::within)
        }
        _ => None,
    }
}

/// `timer = 250`, where the timer counts in steps of 4.
fn skipped_time(node: &Node, operator: Operator, linter: &Linter<'_>) -> Option<Diagnostic> {
    let timer = node.operands.iter().find(|side| side.is(Operation::Timer))?;
    let time = node.operands.iter().find_map(constant)?;
    let step = linter.context.dialect.timing.timer_step();
    if operator != Operator::Equal || i32::from(time) % i32::from(step) == 0 {
        return None;
    }
    let message = format!("{} is never true", linter.context.quote(node.span));
    Some(
        Diagnostic::new(codes::CONSTANT_COMPARISON, message)
            .at(timer.span, format!("this counts in steps of {step}"))
            .help(format!("Test whether the time has passed, with `timer > {time}`.")),
    )
}

/// Whether `value` has its range from the board, rather than from how this program is set up. A
/// test of a flag or a setting that never varies is no mistake, nor is one of an input in a
/// procedure that could do more than it is asked for.
fn is_reading(value: &Node, values: &Values, routine: &Routine, linter: &Linter<'_>) -> bool {
    let is_whole_byte = *values == Values::within(Quantity::Byte.range(linter.context.dialect));
    match value.kind {
        Kind::Global(_) | Kind::Call(_) => is_whole_byte,
        Kind::Input(index) => is_whole_byte && index >= routine.inputs.len(),
        _ if own_range(value, linter).is_some() => true,
        _ => !linter.facts.effects(value).reads.is_empty() && !linter.reads_variables(value),
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::{BOARD, CRICKET, assert_quiet, assert_warns};

    #[test]
    fn a_comparison_that_no_reading_can_change() {
        assert_warns(
            "constant-comparison",
            &[
                (CRICKET, "waituntil [sensorb > 255]", "never"),
                (CRICKET, "if sensora < 0 [beep]", "never"),
                (CRICKET, "if 1023 > sensora [beep]", "always"),
                (CRICKET, "when [ir = 300] [beep]", "0 to 255"),
                (CRICKET, "if switcha > 100 [beep]", "pressed"),
                (CRICKET, "if (random % 6) = 6 [beep]", "0 to 5"),
                (CRICKET, "waituntil [timer > (60 * 1000)]", "wrap"),
                (CRICKET, "setx sensora if x > 700 [beep]", "0 to 255"),
                (CRICKET, "setx 512 if sensora < x [beep]", "always 512"),
                (CRICKET, "if light > 300 [beep] end to light output 255 - sensora", "never"),
                (CRICKET, "loop [setx x + 1 if (x % 2) = 2 [beep]]", "never"),
                (CRICKET, "loop [setx x + 1 if (x and 1) = 2 [beep]]", "never"),
                (CRICKET, "setx timer if (low-byte x) > 300 [beep]", "0 to 255"),
                (CRICKET, "waituntil [timer = 250]", "steps of 4"),
                (BOARD, "if (random 3) = 3 [beep]", "0, 1 or 2"),
                (BOARD, "let [light sensor 0] if :light > 600 [beep]", "never"),
            ],
        );
        assert_warns("left-to-right", &[(CRICKET, "if 10 < sensora < 20 [beep]", "range")]);
        assert_quiet(
            CRICKET,
            &[
                "if sensora > 254 [beep] if sensora < 1 [beep] if switcha = 0 [beep]",
                "if (sensora > -1) and (sensora < 256) [beep]",
                "setx 0 if x = 1 [beep] sety 1 if y = 2 [beep]",
                "setx sensora if x > 255 [setx 255] if x < 0 [setx 0]",
                "setx sensora / 32 if x > 8 [setx 8] setpower x",
                "setx 1000 repeat 9 [if sensora < x [setx sensora]]",
                "setx timer + 500 waituntil [((timer - x) and 32767) < 16384]",
                "setx 100 if (random % 100) < x [beep]",
                "digits sensora end to digits :n if :n > 999 [beep]",
                "if (bsr 1) = -1 [beep]",
                "setx 4 if (x % 2) = 1 [beep] if (x and 4) = 4 [beep] if (low-byte x) > 9 [beep]",
                "if timer = 0 [beep]",
            ],
        );
    }
}

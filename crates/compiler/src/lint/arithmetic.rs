//! Arithmetic that whole numbers of 16 bits cannot do: fractions, and results past 32767.

use logoc_diagnostics::Diagnostic;
use logoc_dialects::{Operation, Operator, Quantity};

use super::linter::Linter;
use crate::check::Context;
use crate::codes;
use crate::ir::{Kind, Node};

/// The value of an expression of constants.
pub(super) fn constant(value: &Node) -> Option<i16> {
    match value.kind {
        Kind::Number(number) => Some(number),
        Kind::Operation(Operation::Binary(operator)) => {
            operator.apply(constant(&value.operands[0])?, constant(&value.operands[1])?)
        }
        _ => None,
    }
}

/// Whether `value` is an expression of constants in which a sum or a product overflows.
pub(super) fn overflows(value: &Node) -> bool {
    constant(value).is_some() && checked_constant(value).is_none()
}

fn checked_constant(value: &Node) -> Option<i16> {
    let Some(Operation::Binary(operator)) = value.as_operation() else { return value.as_number() };
    let (left, right) =
        (checked_constant(&value.operands[0])?, checked_constant(&value.operands[1])?);
    match operator {
        Operator::Add => left.checked_add(right),
        Operator::Multiply => left.checked_mul(right),
        _ => operator.apply(left, right),
    }
}

/// `wait 2 * 60 * 600`
pub(super) fn overflowing_duration(node: &Node, context: Context<'_>) -> Option<Diagnostic> {
    let operation = node.as_operation()?;
    let is_duration =
        |index| matches!(operation.input(index), Some(Quantity::Tenths | Quantity::Count));
    let mut inputs = node.operands.iter().enumerate();
    let (_, input) = inputs.find(|&(index, input)| is_duration(index) && overflows(input))?;
    let message = format!("{} is too large for the robot", context.quote(input.span));
    Some(
        Diagnostic::new(codes::OUT_OF_RANGE, message)
            .at(input.span, format!("numbers wrap round past 32767, so this is {}", constant(input)?))
            .help("Use a number from 0 to 32767. To count or wait for longer, put a `repeat` around it."),
    )
}

/// `1 / 2`, and `sensora / 255 * 8`.
pub(super) fn zero_quotient(node: &Node, linter: &Linter<'_>) -> Option<Diagnostic> {
    let (Operation::Binary(Operator::Divide), [dividend, divisor]) =
        (node.as_operation()?, &node.operands[..])
    else {
        return None;
    };
    // The parts of one word's code share its span.
    let divisor = divisor.as_number().filter(|&number| number > 1 && divisor.span != node.span)?;
    let (is_zero, when) = match dividend.as_number() {
        Some(number) => ((1..divisor).contains(&number), "is 0".to_owned()),
        // A variable may be small only in this run, and a general procedure may be right.
        None if dividend.any(&mut |part| {
            matches!(part.kind, Kind::Global(_) | Kind::Input(_) | Kind::Call(_))
        }) =>
        {
            return None;
        }
        None => {
            let readings = linter.facts.values(dividend);
            let is_zero = readings.are_within(&(0..=divisor)) && readings.constant().is_none();
            (is_zero, format!("is 0 for every reading below {divisor}"))
        }
    };
    if !is_zero {
        return None;
    }
    let message = format!("{} {when}", linter.context.quote(node.span));
    Some(
        Diagnostic::new(codes::ZERO_QUOTIENT, message)
            .at(node.span, "a division drops the remainder")
            .help(
                "The robot has no fractions. Multiply first and divide last, as in `sensora * 8 / \
                 255`. Times are in tenths of a second, so `wait 5` is half a second.",
            ),
    )
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::{BOARD, CRICKET, assert_quiet, assert_warns};

    #[test]
    fn a_time_or_a_count_that_wraps_round() {
        assert_warns(
            "out-of-range",
            &[
                (CRICKET, "wait 2 * 60 * 600", "this is 6464"),
                (CRICKET, "repeat 200 * 200 [beep]", "`200 * 200` is too large"),
                (BOARD, "note 60 30000 + 30000", "too large"),
            ],
        );
        assert_quiet(CRICKET, &["wait 54 * 600", "setx 32767 + 1", "wait timer * 600"]);
    }

    #[test]
    fn a_division_that_leaves_nothing() {
        assert_warns(
            "zero-quotient",
            &[
                (CRICKET, "wait 1 / 2", "`1 / 2` is 0"),
                (CRICKET, "wait 3 / 4 * 10", "`3 / 4` is 0"),
                (CRICKET, "setpower sensora / 255 * 8", "below 255"),
                (BOARD, "print (sensor 0) / 1023 * 100", "below 1023"),
            ],
        );
        assert_quiet(
            CRICKET,
            &[
                "wait 0 / 2 wait 2 / 2 wait switcha / 1",
                "setpower sensora * 8 / 255 send sensora / 128 send timer / 256",
                "setx 5 send x / 10",
                "digits 7 end to digits :n send :n / 10",
            ],
        );
    }
}

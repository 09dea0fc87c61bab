//! Sixteen-bit arithmetic, worked out in wide numbers and then wrapped.

use logoc_dialects::Operator;
use logoc_sim::FaultKind;

use super::Failure;

/// The number from -32768 to 32767 that differs from `number` by a multiple of 65536.
pub(super) fn wrap(number: i64) -> i16 {
    i16::try_from((number + 32768).rem_euclid(65536) - 32768).expect("it has been wrapped")
}

/// The lowest `count` bits of `number`.
pub(super) fn low_bits(number: i16, count: u32) -> i16 {
    wrap(i64::from(number).rem_euclid(1 << count))
}

pub(super) fn high_byte(number: i16) -> i16 {
    wrap(i64::from(number).rem_euclid(65536) / 256)
}

pub(super) fn calculate(operator: Operator, left: i16, right: i16) -> Result<i16, Failure> {
    let (left, right) = (i64::from(left), i64::from(right));
    // A quotient is rounded toward zero, so a remainder has the sign of the dividend.
    let quotient = || match right {
        0 => Err(Failure::Fault(FaultKind::DivisionByZero)),
        _ => Ok(left.abs() / right.abs() * left.signum() * right.signum()),
    };
    Ok(wrap(match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left * right,
        Operator::Divide => quotient()?,
        Operator::Remainder => left - quotient()? * right,
        Operator::Equal => (left - right == 0).into(),
        Operator::Greater => (left - right).is_positive().into(),
        Operator::Less => (left - right).is_negative().into(),
        Operator::And => left & right,
        Operator::Or => left | right,
        Operator::Xor => (left | right) - (left & right),
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_are_those_that_the_manual_gives() {
        for (left, operator, right, result) in [
            (32767, Operator::Add, 1, -32768),
            (300, Operator::Multiply, 300, 24464),
            (-7, Operator::Divide, 2, -3),
            (-32768, Operator::Divide, -1, -32768),
            (-7, Operator::Remainder, 2, -1),
            (7, Operator::Remainder, -2, 1),
            (-1, Operator::Less, 0, 1),
            (-1, Operator::Xor, 5, -6),
        ] {
            assert_eq!(calculate(operator, left, right), Ok(result), "{left} {operator:?} {right}");
        }
        assert!(calculate(Operator::Remainder, 1, 0).is_err());
        assert_eq!((low_bits(-2, 8), high_byte(-2)), (254, 255));
    }
}

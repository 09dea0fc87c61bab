//! How far the timer can move before a polling pass could come out differently.
//!
//! Within one pass, each value on the stack is followed as a linear function of the timer: if the
//! timer had read `d` more, the value would be `slope * d` more. That holds only for `d` below some
//! horizon, which every wrap, mask, division and comparison brings nearer. Any other use of a value
//! that has a slope pins the horizon to the present reading. So a pass that changed nothing will
//! take the same path, and change nothing, until the timer reaches the horizon.

use std::ops::RangeInclusive;

use logoc_dialects::Operator;

const NUMBERS: RangeInclusive<i64> = i16::MIN as i64..=i16::MAX as i64;

/// A value, and how much it grows when the timer grows by 1.
#[derive(Clone, Copy, Debug)]
struct Linear {
    value: i64,
    slope: i64,
}

/// What one pass has made of the timer so far.
#[derive(Clone, Debug, Default)]
pub(super) struct Drift {
    /// Each slot of the stack whose slope is not 0, with that slope.
    slopes: Vec<(usize, i64)>,
    /// The least growth of the timer that could make a difference, if the timer has been read.
    horizon: Option<i64>,
}

impl Drift {
    pub fn clear(&mut self) {
        self.slopes.clear();
        self.horizon = None;
    }

    /// Whether a value on the stack may depend on the timer.
    pub fn is_following(&self) -> bool {
        !self.slopes.is_empty()
    }

    /// The least growth of the timer that could make a difference, if any could.
    pub fn horizon(&self) -> Option<u64> {
        self.horizon.map(i64::unsigned_abs)
    }

    /// The last of `stack` has just been read from the timer.
    pub fn read_timer(&mut self, stack: &[i16]) {
        let slot = stack.len() - 1;
        self.keep_within(Linear { value: stack[slot].into(), slope: 1 }, NUMBERS);
        self.set_slope(slot, 1);
    }

    pub fn copy(&mut self, from: usize, to: usize) {
        self.set_slope(to, self.slope(from));
    }

    /// The values from slot `first` on are gone, unused.
    pub fn forget_from(&mut self, first: usize) {
        self.slopes.retain(|&(slot, _)| slot < first);
    }

    /// The values from slot `first` on are used in a way that is not followed.
    pub fn pin_from(&mut self, first: usize) {
        if self.slopes.iter().any(|&(slot, _)| slot >= first) {
            self.horizon = Some(1);
            self.slopes.clear();
        }
    }

    /// `operator` is about to replace the last two of `stack` with its result.
    pub fn combine(&mut self, operator: Operator, stack: &[i16]) {
        let &[.., left, right] = stack else { return };
        let Some(result) = operator.apply(left, right) else { return };
        let slot = stack.len() - 2;
        let left = Linear { value: left.into(), slope: self.slope(slot) };
        let right = Linear { value: right.into(), slope: self.slope(slot + 1) };
        match self.slope_of_result(operator, left, right) {
            Some(slope) => {
                self.keep_within(Linear { value: result.into(), slope }, NUMBERS);
                self.forget_from(slot);
                self.set_slope(slot, slope);
            }
            None => self.pin_from(slot),
        }
    }

    /// Brings the horizon near enough for the result to be linear, if that is possible.
    fn slope_of_result(&mut self, operator: Operator, left: Linear, right: Linear) -> Option<i64> {
        match operator {
            Operator::Add => Some(left.slope + right.slope),
            Operator::Subtract => Some(left.slope - right.slope),
            Operator::Multiply if left.slope == 0 || right.slope == 0 => {
                Some(left.slope * right.value + right.slope * left.value)
            }
            Operator::Equal | Operator::Greater | Operator::Less => {
                let (value, slope) = (left.value - right.value, left.slope - right.slope);
                let same_sign = match value {
                    ..0 => i32::MIN.into()..=-1,
                    0 => 0..=0,
                    1.. => 1..=i32::MAX.into(),
                };
                self.keep_within(Linear { value, slope }, same_sign);
                Some(0)
            }
            Operator::Divide | Operator::Remainder if right.slope == 0 => {
                // The quotient is rounded toward 0.
                let (multiple, spare) =
                    (left.value / right.value * right.value, right.value.abs() - 1);
                let same_quotient = if left.value < 0 {
                    multiple - spare..=multiple
                } else {
                    multiple..=multiple + spare
                };
                self.keep_within(left, same_quotient);
                Some(if operator == Operator::Divide { 0 } else { left.slope })
            }
            Operator::And if right.slope == 0 => Some(self.mask(left, right.value)),
            Operator::And if left.slope == 0 => Some(self.mask(right, left.value)),
            _ => None,
        }
    }

    /// The slope of `number and mask`. The lowest bits of the mask are all alike, so until the
    /// higher bits of the number change, the result either follows the number or stands still.
    fn mask(&mut self, number: Linear, mask: i64) -> i64 {
        let keeps_low_bits = mask & 1 == 1;
        let alike = if keeps_low_bits { mask.trailing_ones() } else { mask.trailing_zeros() };
        let low_bits = (1 << alike.min(i16::BITS)) - 1;
        self.keep_within(number, number.value & !low_bits..=number.value | low_bits);
        if keeps_low_bits { number.slope } else { 0 }
    }

    /// Brings the horizon near enough that `number` stays in `range`.
    fn keep_within(&mut self, number: Linear, range: RangeInclusive<i64>) {
        let edge = match number.slope {
            ..0 => range.start(),
            0 => return,
            1.. => range.end(),
        };
        let horizon = (edge - number.value) / number.slope + 1;
        self.horizon = Some(self.horizon.map_or(horizon, |earlier| earlier.min(horizon)));
    }

    fn slope(&self, slot: usize) -> i64 {
        self.slopes.iter().find(|&&(other, _)| other == slot).map_or(0, |&(_, slope)| slope)
    }

    fn set_slope(&mut self, slot: usize, slope: i64) {
        self.slopes.retain(|&(other, _)| other != slot);
        // At a horizon of 1 there is nothing left to learn. That also keeps slopes within 16 bits.
        if slope != 0 && self.horizon != Some(1) {
            self.slopes.push((slot, slope));
        }
    }
}

#[cfg(test)]
mod tests {
    use logoc_dialects::Operation;

    use super::*;

    #[derive(Clone, Copy, Debug)]
    enum Item {
        Timer,
        Number(i16),
        Apply(Operator),
    }

    /// The value of a postfix expression, and its drift once that value has been used.
    fn evaluate(items: &[Item], timer: i16) -> (Option<i16>, Drift) {
        let (mut stack, mut drift) = (Vec::new(), Drift::default());
        for &item in items {
            match item {
                Item::Timer => {
                    stack.push(timer);
                    drift.read_timer(&stack);
                }
                Item::Number(number) => stack.push(number),
                Item::Apply(operator) => {
                    drift.combine(operator, &stack);
                    let operands = stack.split_off(stack.len() - 2);
                    let Some(result) = operator.apply(operands[0], operands[1]) else {
                        return (None, drift);
                    };
                    stack.push(result);
                }
            }
        }
        drift.pin_from(0);
        (stack.pop(), drift)
    }

    fn random_expression(random: &mut fastrand::Rng, depth: u8) -> Vec<Item> {
        if depth == 0 || random.u8(..5) == 0 {
            let numbers = [1, -1, 7, -10, 255, 256, 1000, 16384, 32767, -32768, random.i16(..)];
            let number = Item::Number(random.choice(numbers).unwrap());
            return vec![if random.u8(..3) == 0 { Item::Timer } else { number }];
        }
        let operators = Operation::named().filter_map(|(_, operation)| match operation {
            Operation::Binary(operator) => Some(Item::Apply(operator)),
            _ => None,
        });
        let operator = random.choice(operators.collect::<Vec<_>>()).unwrap();
        let left = random_expression(random, depth - 1);
        [left, random_expression(random, depth - 1), vec![operator]].concat()
    }

    #[test]
    fn no_expression_changes_before_its_horizon() {
        let (mut random, mut far) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..60_000 {
            let (items, timer) = (random_expression(&mut random, 3), random.i16(0..));
            let (Some(value), drift) = evaluate(&items, timer) else { continue };
            let Some(horizon) = drift.horizon() else { continue };
            far += usize::from(horizon > 10);
            for growth in [horizon - 1, random.u64(..horizon)] {
                let later = timer + growth as i16;
                assert_eq!(evaluate(&items, later).0, Some(value), "{items:?} {timer} {later}");
            }
        }
        assert!(far > 5000, "only {far} expressions could be skipped");
    }

    #[test]
    fn a_deadline_that_survives_the_wrap_is_reached_in_one_leap() {
        let is_due = [
            Item::Timer,
            Item::Number(2000),
            Item::Apply(Operator::Subtract),
            Item::Number(32767),
            Item::Apply(Operator::And),
            Item::Number(16384),
            Item::Apply(Operator::Less),
        ];
        assert_eq!(evaluate(&is_due, 500).1.horizon(), Some(1500));
    }
}

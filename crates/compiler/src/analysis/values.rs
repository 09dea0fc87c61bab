//! Sets of numbers, known one by one or as an interval, and arithmetic on them.

use std::ops::RangeInclusive;

use logoc_dialects::Operator;

/// An operator is tried on at most this many pairs of numbers. Beyond that, intervals are used.
const MOST_PAIRS: usize = 256;

/// Some numbers. There is always at least one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Values {
    /// The lowest.
    pub low: i16,
    /// The highest.
    pub high: i16,
    /// In order, if they are few.
    each: Option<Vec<i16>>,
}

impl Values {
    /// More numbers than this are known only by their interval.
    pub const FEW: usize = 32;
    /// Every number.
    pub const ANY: Self = Self { low: i16::MIN, high: i16::MAX, each: None };

    /// Just `number`.
    pub fn only(number: i16) -> Self {
        Self { low: number, high: number, each: Some(vec![number]) }
    }

    /// The numbers of `range`, which is not empty.
    pub fn within(range: RangeInclusive<i16>) -> Self {
        let (low, high) = (*range.start(), *range.end());
        Self { low, high, each: (range.len() <= Self::FEW).then(|| range.collect()) }
    }

    /// The numbers from `low` to `high`. If one of them overflows, it may wrap to any number.
    fn between(low: i32, high: i32) -> Self {
        match (i16::try_from(low), i16::try_from(high)) {
            (Ok(low), Ok(high)) => Self::within(low..=high),
            _ => Self::ANY,
        }
    }

    fn from_numbers(mut numbers: Vec<i16>) -> Option<Self> {
        numbers.sort_unstable();
        numbers.dedup();
        let (low, high) = (*numbers.first()?, *numbers.last()?);
        Some(Self { low, high, each: (numbers.len() <= Self::FEW).then_some(numbers) })
    }

    /// Each of the numbers in order, if they are few.
    pub fn each(&self) -> Option<&[i16]> {
        self.each.as_deref()
    }

    /// The number, if there is just one.
    pub fn constant(&self) -> Option<i16> {
        (self.low == self.high).then_some(self.low)
    }

    /// Whether `number` is among them.
    pub fn contains(&self, number: i16) -> bool {
        match self.each() {
            Some(each) => each.contains(&number),
            None => (self.low..=self.high).contains(&number),
        }
    }

    /// Whether they all lie in `range`.
    pub fn are_within(&self, range: &RangeInclusive<i16>) -> bool {
        range.contains(&self.low) && range.contains(&self.high)
    }

    /// Whether any of them lies in `range`.
    pub fn meets(&self, range: &RangeInclusive<i16>) -> bool {
        match self.each() {
            Some(each) => each.iter().any(|number| range.contains(number)),
            None => self.low <= *range.end() && *range.start() <= self.high,
        }
    }

    /// The numbers that are in either set.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        let each = self.each().zip(other.each());
        each.and_then(|(left, right)| Self::from_numbers([left, right].concat()))
            .unwrap_or_else(|| Self::within(self.low.min(other.low)..=self.high.max(other.high)))
    }

    /// What `operator` can make of one of these and one of `right`.
    #[must_use]
    pub fn apply(&self, operator: Operator, right: &Self) -> Self {
        if let (Some(lefts), Some(rights)) = (self.each(), right.each())
            && lefts.len() * rights.len() <= MOST_PAIRS
        {
            let results = lefts.iter().flat_map(|&left| {
                rights.iter().filter_map(move |&right| operator.apply(left, right))
            });
            // There is no result if it always divides by zero.
            return Self::from_numbers(results.collect()).unwrap_or(Self::ANY);
        }
        let truth = |may_be_false: bool, may_be_true: bool| {
            Self::within(i16::from(!may_be_false)..=i16::from(may_be_true))
        };
        match operator {
            Operator::Add => self.at_corners(right, |left, right| left + right),
            Operator::Subtract => self.at_corners(right, |left, right| left - right),
            Operator::Multiply => self.at_corners(right, |left, right| left * right),
            Operator::Divide if right.low > 0 || right.high < 0 => {
                self.at_corners(right, |left, right| left / right)
            }
            Operator::Divide if self.low >= 0 && right.low >= 0 => Self::within(0..=self.high),
            Operator::Divide => Self::between(-self.magnitude(), self.magnitude()),
            Operator::Remainder => {
                let most = (right.magnitude() - 1).max(0);
                Self::between(
                    i32::from(self.low).clamp(-most, 0),
                    i32::from(self.high).clamp(0, most),
                )
            }
            Operator::Equal => truth(
                true,
                self.meets(&(right.low..=right.high)) && right.meets(&(self.low..=self.high)),
            ),
            Operator::Greater => truth(self.low <= right.high, self.high > right.low),
            Operator::Less => truth(self.high >= right.low, self.low < right.high),
            Operator::And => {
                let masks = [self, right].into_iter().filter(|mask| mask.low >= 0);
                masks.map(|mask| mask.high).min().map_or(Self::ANY, |high| Self::within(0..=high))
            }
            Operator::Or | Operator::Xor if self.low >= 0 && right.low >= 0 => {
                let bits = i16::BITS - self.high.max(right.high).leading_zeros();
                Self::between(0, (1 << bits) - 1)
            }
            Operator::Or | Operator::Xor => Self::ANY,
        }
    }

    /// The largest distance from 0.
    pub(super) fn magnitude(&self) -> i32 {
        self.low.unsigned_abs().max(self.high.unsigned_abs()).into()
    }

    /// The results of a `function` that is monotone in each of its inputs.
    fn at_corners(&self, right: &Self, function: fn(i32, i32) -> i32) -> Self {
        let corners = [self.low, self.high]
            .map(|left| [right.low, right.high].map(|right| function(left.into(), right.into())));
        let [[a, b], [c, d]] = corners;
        Self::between(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    }

    /// Covers `grown`, with each bound that has moved taken on to the next of a few round numbers,
    /// so that a counter settles in a few steps.
    pub(super) fn widened_to(&self, grown: &Self) -> Self {
        const LOWS: [i16; 3] = [0, -256, -16384];
        const HIGHS: [i16; 2] = [255, 16383];
        let (mut low, mut high) = (self.low, self.high);
        if grown.low < low {
            low = LOWS.into_iter().find(|&bound| bound <= grown.low).unwrap_or(i16::MIN);
        }
        if grown.high > high {
            high = HIGHS.into_iter().find(|&bound| bound >= grown.high).unwrap_or(i16::MAX);
        }
        Self::within(low..=high)
    }
}

#[cfg(test)]
mod tests {
    use logoc_dialects::Operation;

    use super::*;

    #[test]
    fn every_result_of_an_operator_is_in_the_set() {
        const BOUNDS: [i16; 12] = [-32768, -32767, -300, -40, -1, 0, 1, 2, 40, 255, 256, 32767];
        let mut random = fastrand::Rng::with_seed(1);
        let mut sample = || {
            let ends = [(); 2].map(|()| BOUNDS[random.usize(..BOUNDS.len())]);
            let (low, high) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
            (Values::within(low..=high), [low, high, random.i16(low..=high), 0.clamp(low, high)])
        };
        for (_, operation) in Operation::named() {
            let Operation::Binary(operator) = operation else { continue };
            for _ in 0..2000 {
                let ((lefts, some_lefts), (rights, some_rights)) = (sample(), sample());
                let results = lefts.apply(operator, &rights);
                for (left, right) in some_lefts.iter().flat_map(|&l| some_rights.map(|r| (l, r))) {
                    let is_covered =
                        operator.apply(left, right).is_none_or(|result| results.contains(result));
                    assert!(is_covered, "{left} {operator:?} {right} is not in {results:?}");
                }
            }
        }
    }

    #[test]
    fn intervals_are_tight() {
        let byte = Values::within(0..=255);
        let with = |operator, number| {
            let results = byte.apply(operator, &Values::only(number));
            (results.low, results.high)
        };
        assert_eq!(with(Operator::Subtract, 5), (-5, 250));
        assert_eq!(with(Operator::Multiply, -2), (-510, 0));
        assert_eq!(with(Operator::Divide, 32), (0, 7));
        assert_eq!(with(Operator::Remainder, 10), (0, 9));
        assert_eq!(with(Operator::And, 15), (0, 15));
        assert_eq!(with(Operator::Or, 256), (0, 511));
        assert_eq!(with(Operator::Greater, 255), (0, 0));
        assert_eq!(with(Operator::Greater, -1), (1, 1));
        assert_eq!(with(Operator::Less, 256), (1, 1));
        assert_eq!(with(Operator::Less, 0), (0, 0));
        assert_eq!(with(Operator::Equal, 256), (0, 0));
    }

    #[test]
    fn widening_moves_only_the_bounds_that_have_grown() {
        let widened = |grown| Values::within(10..=100).widened_to(&Values::within(grown));
        assert_eq!(widened(10..=101), Values::within(10..=255));
        assert_eq!(widened(9..=100), Values::within(0..=100));
        assert_eq!(widened(-1..=256), Values::within(-256..=16383));
        assert_eq!(widened(-257..=20000), Values::within(-16384..=i16::MAX));
    }

    #[test]
    fn a_union_keeps_few_numbers_apart() {
        let union = Values::only(200).union(&Values::within(1..=2));
        assert_eq!(union.each(), Some(&[1, 2, 200][..]));
        assert_eq!(union.union(&Values::within(10..=40)), Values::within(1..=200));
    }
}

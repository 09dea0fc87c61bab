//! Argument packing: passes two or three small constants as the digits of one number.
//!
//! Each constant takes two bytes, and one number at most three. The procedure pays for taking it
//! apart, so this is for patterns that occur often, such as pairs of notes.

use logoc_diagnostics::Span;
use logoc_dialects::{Dialect, Operation, Operator};

use super::candidate::MOST_INPUTS;
use crate::ir::{Kind, Node};

/// The arguments of one call, where they are constant bytes.
pub(super) type Arguments = [Option<u8>; MOST_INPUTS];

/// The radix at which `low-byte` and `high-byte` take a number apart.
const BYTE: i16 = 256;

/// One packed input. The number holds `(input - offset) * place`.
#[derive(Clone, Copy, Debug, Default)]
struct Digit {
    input: usize,
    offset: i16,
    place: i16,
}

/// A mixed-radix layout of some inputs in one number.
#[derive(Clone, Copy, Debug)]
pub(super) struct Packing {
    /// From the lowest to the highest. Only the first `length` count.
    digits: [Digit; MOST_INPUTS],
    length: usize,
    /// Whether the board has `low-byte` and `high-byte`.
    has_byte_words: bool,
}

/// The numbers that a digit can stand for: `radix` of them, from `offset` on.
#[derive(Clone, Copy, Debug)]
struct Range {
    offset: i16,
    radix: i16,
}

/// The ranges that are worth trying for `input`. There is none if it is never a constant byte.
fn ranges(calls: &[Arguments], input: usize) -> Vec<Range> {
    let values = || calls.iter().filter_map(|call| call[input]).map(i16::from);
    let Some((low, high)) = values().min().zip(values().max()) else { return Vec::new() };
    let mut ranges = vec![Range { offset: 0, radix: high + 1 }];
    // An offset takes bytes to add back, so it has to make the digit a good deal smaller.
    if 4 * low > high {
        ranges.push(Range { offset: low, radix: high - low + 1 });
    }
    ranges
}

impl Packing {
    /// The layouts that are worth trying for `calls`.
    pub fn layouts(calls: &[Arguments], dialect: &Dialect) -> Vec<Self> {
        let has = |operation| dialect.opcodes.has(operation);
        let needed = [Operator::Divide, Operator::Remainder, Operator::Add];
        let mut layouts = Vec::new();
        if needed.map(Operation::Binary).into_iter().all(has) {
            let has_byte_words = has(Operation::LowByte) && has(Operation::HighByte);
            let empty = Self { digits: Default::default(), length: 0, has_byte_words };
            empty.extend(1, &std::array::from_fn(|input| ranges(calls, input)), &mut layouts);
        }
        layouts
    }

    /// Adds to `layouts` each one that starts with these digits, and has its next at `place`.
    fn extend(self, place: i16, ranges: &[Vec<Range>; MOST_INPUTS], layouts: &mut Vec<Self>) {
        for input in (0..MOST_INPUTS).filter(|&input| !self.holds(input)) {
            let mut options = ranges[input].clone();
            if self.has_byte_words && self.length == 0 {
                options.push(Range { offset: 0, radix: BYTE });
            }
            for Range { offset, radix } in options {
                let mut longer = Self { length: self.length + 1, ..self };
                longer.digits[self.length] = Digit { input, offset, place };
                if longer.length > 1 {
                    layouts.push(longer);
                }
                if let Some(next_place) = place.checked_mul(radix) {
                    longer.extend(next_place, ranges, layouts);
                }
            }
        }
    }

    fn digits(&self) -> &[Digit] {
        &self.digits[..self.length]
    }

    /// Whether `input` is one of the digits.
    pub fn holds(&self, input: usize) -> bool {
        self.digits().iter().any(|digit| digit.input == input)
    }

    /// The number for one of the calls that the layout was made for, unless that would overflow.
    /// What a board makes of a negative number in a division is only assumed.
    pub fn pack(&self, arguments: &Arguments) -> Option<i16> {
        self.digits().iter().try_fold(0i16, |number, digit| {
            let value = i16::from(arguments[digit.input]?) - digit.offset;
            number.checked_add(digit.place.checked_mul(value)?)
        })
    }

    /// The bytes that a call saves by passing `number`.
    pub fn saving(&self, number: i16) -> i32 {
        (self.length * Kind::Number(0).size()) as i32 - Kind::Number(number).size() as i32
    }

    /// The bytes that unpacking adds to a procedure that `reads` each input so often.
    pub fn cost(&self, reads: [u16; MOST_INPUTS]) -> i32 {
        let step_size = |(operator, operand)| match self.byte_word(operator, operand) {
            Some(word) => Kind::Operation(word).size(),
            None => Kind::Number(operand).size() + 1,
        };
        let costs = self.digits().iter().enumerate().map(|(position, digit)| {
            usize::from(reads[digit.input]) * self.steps(position).map(step_size).sum::<usize>()
        });
        costs.sum::<usize>() as i32
    }

    /// What reads `input`, in a procedure whose first input is the packed number.
    pub fn read(&self, input: usize, span: Span) -> Node {
        let Some(position) = self.digits().iter().position(|digit| digit.input == input) else {
            let earlier = (0..input).filter(|&other| !self.holds(other)).count();
            return Node::leaf(Kind::Input(1 + earlier), span);
        };
        let mut value = Node::leaf(Kind::Input(0), span);
        for (operator, operand) in self.steps(position) {
            value = match self.byte_word(operator, operand) {
                Some(word) => Node::operation(word, vec![value], span),
                None => Node::binary(operator, value, Node::number(operand, span), span),
            };
        }
        value
    }

    /// The arithmetic that turns the number into the input whose digit is at `position`.
    fn steps(&self, position: usize) -> impl Iterator<Item = (Operator, i16)> {
        let Digit { offset, place, .. } = self.digits[position];
        let higher = self.digits().get(position + 1);
        let steps = [
            (place > 1).then_some((Operator::Divide, place)),
            higher.map(|higher| (Operator::Remainder, higher.place / place)),
            (offset > 0).then_some((Operator::Add, offset)),
        ];
        steps.into_iter().flatten()
    }

    /// The one-byte instruction that does the same as `operator` with `operand`.
    fn byte_word(&self, operator: Operator, operand: i16) -> Option<Operation> {
        match (operator, operand) {
            (Operator::Divide, BYTE) if self.has_byte_words => Some(Operation::HighByte),
            (Operator::Remainder, BYTE) if self.has_byte_words => Some(Operation::LowByte),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use logoc_diagnostics::Sources;
    use logoc_dialects::{built_in, built_ins};

    use super::*;
    use crate::optimise::fold;

    fn unpack(packing: &Packing, number: i16, input: usize) -> (Option<i16>, usize) {
        let mut read = packing.read(input, Span::new(Sources::default().add("test", ""), 0..0));
        let added_bytes = read.size() - Kind::Input(0).size();
        read.rewrite(&mut |node| {
            if node.kind == Kind::Input(0) {
                node.kind = Kind::Number(number);
            }
        });
        (fold::constant(&read), added_bytes)
    }

    #[test]
    fn what_is_packed_is_read_back_at_the_stated_cost() {
        let (mut random, mut checked) = (fastrand::Rng::with_seed(1), 0);
        for dialect in built_ins().flat_map(|dialect| [dialect; 40]) {
            let bounds = [0..=0, 0..=3, 5..=5, 59..=119, 200..=255, 0..=255];
            let bounds = [(); 3].map(|()| random.choice(&bounds).unwrap());
            let calls = [(); 4].map(|()| bounds.map(|range| Some(random.u8(range.clone()))));
            for (packing, call) in
                Packing::layouts(&calls, dialect).iter().zip(calls.iter().cycle())
            {
                let Some(number) = packing.pack(call) else { continue };
                let mut cost = 0;
                for input in (0..3).filter(|&input| packing.holds(input)) {
                    let (value, added_bytes) = unpack(packing, number, input);
                    assert_eq!(value, call[input].map(i16::from), "{packing:?}");
                    cost += added_bytes as i32;
                }
                assert_eq!(packing.cost([1; 3]), cost);
                checked += 1;
            }
        }
        assert!(checked > 2000, "{checked}");
    }

    #[test]
    fn offsets_make_room_for_a_third_digit() {
        let calls = [[119, 119, 8], [79, 79, 1]].map(|call| call.map(Some));
        let layouts = Packing::layouts(&calls, built_in("bluedot").unwrap());
        let savings =
            layouts.iter().filter_map(|layout| Some(layout.saving(layout.pack(&calls[0])?)));
        assert_eq!(savings.max(), Some(3));
    }

    #[test]
    fn only_constants_are_packed() {
        let calls = [[Some(1), None, Some(2)], [None, None, Some(3)]];
        let layouts = Packing::layouts(&calls, built_in("bluedot").unwrap());
        assert!(!layouts.is_empty());
        assert!(layouts.iter().all(|layout| !layout.holds(1) && layout.pack(&calls[1]).is_none()));
    }
}

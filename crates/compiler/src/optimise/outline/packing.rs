//! Passes two or three small constants as the digits of one number.
//!
//! Each constant takes two bytes, and one number at most three. The procedure pays for taking it
//! apart, so this is for patterns that occur often, such as pairs of notes.

use logoc_diagnostics::Span;
use logoc_dialects::{Dialect, Operation, Operator};

use super::patterns::MOST_INPUTS;
use crate::ir::{Kind, Node};

/// The arguments of one call, where they are constant bytes.
pub(super) type Arguments = [Option<u8>; MOST_INPUTS];

/// The inputs that may be packed together, from the lowest digit to the highest.
const ORDERS: [&[usize]; 12] = [
    &[0, 1],
    &[1, 0],
    &[0, 2],
    &[2, 0],
    &[1, 2],
    &[2, 1],
    &[0, 1, 2],
    &[0, 2, 1],
    &[1, 0, 2],
    &[1, 2, 0],
    &[2, 0, 1],
    &[2, 1, 0],
];

const BYTE: i16 = 256;

/// A mixed-radix layout of some inputs in one number.
#[derive(Clone, Copy, Debug)]
pub(super) struct Packing {
    order: &'static [usize],
    /// What a 1 in each digit is worth.
    places: [i16; MOST_INPUTS],
    /// Whether `low-byte` and `high-byte` can do for a division by 256.
    has_byte_words: bool,
}

impl Packing {
    /// The layouts that are worth trying for `calls` of a procedure with this many `inputs`.
    pub fn candidates(calls: &[Arguments], inputs: usize, dialect: &Dialect) -> Vec<Self> {
        let has = |operation| dialect.opcodes.has(operation);
        if ![Operator::Divide, Operator::Remainder].map(Operation::Binary).into_iter().all(has) {
            return Vec::new();
        }
        let has_byte_words = has(Operation::LowByte) && has(Operation::HighByte);
        let radices: [i16; MOST_INPUTS] = std::array::from_fn(|input| {
            calls.iter().filter_map(|call| call[input]).max().map_or(1, |most| i16::from(most) + 1)
        });
        let mut layouts = Vec::new();
        for order in ORDERS.into_iter().filter(|order| order.iter().all(|&input| input < inputs)) {
            let lowest_radices = [Some(radices[order[0]]), has_byte_words.then_some(BYTE)];
            for second in lowest_radices.into_iter().flatten() {
                let third =
                    if order.len() > 2 { second.checked_mul(radices[order[1]]) } else { Some(0) };
                layouts.extend(third.map(|third| Self {
                    order,
                    places: [1, second, third],
                    has_byte_words,
                }));
            }
        }
        layouts
    }

    /// The number for one call, if there is one that is not negative. What a board makes of a
    /// negative number in a division is only assumed.
    pub fn pack(&self, arguments: &Arguments) -> Option<i16> {
        self.order.iter().zip(self.places).try_fold(0i16, |number, (&input, place)| {
            number.checked_add(place.checked_mul(arguments[input]?.into())?)
        })
    }

    /// The bytes that a call saves by passing `number`.
    pub fn saving(&self, number: i16) -> i32 {
        (self.order.len() * Kind::Number(0).size()) as i32 - Kind::Number(number).size() as i32
    }

    /// The bytes that unpacking adds to a procedure that `reads` each input so often.
    pub fn cost(&self, reads: [u16; MOST_INPUTS]) -> i32 {
        let step_size = |(operator, divisor)| match self.byte_word(operator, divisor) {
            Some(word) => Kind::Operation(word).size(),
            None => Kind::Number(divisor).size() + 1,
        };
        let costs = self.order.iter().map(|&input| {
            usize::from(reads[input]) * self.steps(input).map(step_size).sum::<usize>()
        });
        costs.sum::<usize>() as i32
    }

    /// Whether `input` is one of the digits.
    pub fn holds(&self, input: usize) -> bool {
        self.order.contains(&input)
    }

    /// What reads `input`, in a procedure whose first input is the packed number.
    pub fn read(&self, input: usize, span: Span) -> Node {
        if !self.holds(input) {
            let earlier = (0..input).filter(|&other| !self.holds(other)).count();
            return Node::leaf(Kind::Input(1 + earlier), span);
        }
        self.steps(input).fold(Node::leaf(Kind::Input(0), span), |value, (operator, divisor)| {
            match self.byte_word(operator, divisor) {
                Some(word) => Node::operation(word, vec![value], span),
                None => Node::binary(operator, value, Node::number(divisor, span), span),
            }
        })
    }

    /// The divisions that take `input` out of the number.
    fn steps(&self, input: usize) -> impl Iterator<Item = (Operator, i16)> {
        let digit = self.order.iter().position(|&packed| packed == input).unwrap_or_default();
        let place = self.places[digit];
        let without_lower = (digit > 0).then_some((Operator::Divide, place));
        let is_highest = digit + 1 == self.order.len();
        let without_higher =
            (!is_highest).then(|| (Operator::Remainder, self.places[digit + 1] / place));
        without_lower.into_iter().chain(without_higher)
    }

    fn byte_word(&self, operator: Operator, divisor: i16) -> Option<Operation> {
        let word =
            if operator == Operator::Divide { Operation::HighByte } else { Operation::LowByte };
        (self.has_byte_words && divisor == BYTE).then_some(word)
    }
}

#[cfg(test)]
mod tests {
    use logoc_diagnostics::Sources;

    use super::*;
    use crate::optimise::fold;

    #[test]
    fn what_is_packed_is_read_back_at_the_stated_cost() {
        let span = Span::new(Sources::default().add("test", ""), 0..0);
        let calls = [[119, 0, 8], [3, 12, 0], [255, 1, 1], [0, 255, 2]].map(|call| call.map(Some));
        let mut checked = 0;
        for dialect in logoc_dialects::built_ins() {
            for packing in
                [&calls[..2], &calls].map(|it| Packing::candidates(it, 3, dialect)).concat()
            {
                let reads = [0, 1, 2].map(|input| packing.read(input, span));
                let added = reads.iter().map(|read| read.size() - Kind::Input(0).size());
                assert_eq!(packing.cost([1; 3]), added.sum::<usize>() as i32);
                for call in &calls[..2] {
                    let Some(number) = packing.pack(call) else { continue };
                    for &input in packing.order {
                        let mut read = reads[input].clone();
                        read.rewrite(&mut |node| {
                            if node.kind == Kind::Input(0) {
                                node.kind = Kind::Number(number);
                            }
                        });
                        assert_eq!(fold::constant(&read), call[input].map(i16::from));
                        checked += 1;
                    }
                }
            }
        }
        assert!(checked > 200, "{checked}");
    }
}

//! Makes every index count from the start of the first array.
//!
//! Sources disagree on whether the first operand of `aget` is an array's number, a byte offset or
//! a word offset. Arrays lie back to back with no bounds check, so 0 is right under each reading.

use logoc_dialects::Operator;

use crate::ir::{Kind, Node, Program};

pub(super) fn run(program: &mut Program) {
    // If an offset wraps, the program is too large for any board, and is never laid out.
    let offsets: Vec<_> = program.arrays.iter().map(|array| array.offset as i16).collect();
    program.rewrite(|node| {
        let (Kind::Element(array) | Kind::SetElement(array)) = node.kind else { return };
        let (index, offset) = (&mut node.operands[0], offsets[array.0]);
        match &mut index.kind {
            Kind::Number(literal) => *literal = literal.wrapping_add(offset),
            _ if offset == 0 => {}
            _ => {
                let span = index.span;
                *index =
                    Node::binary(Operator::Add, index.take(), Node::number(offset, span), span);
            }
        }
    });
}

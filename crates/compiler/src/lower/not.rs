//! The two meanings of `not` for a number that need not be 0 or 1.
//!
//! The `not` opcode is described as logical, as bitwise and as flipping the low bit. So it is only
//! used on 0 and 1.

use logoc_diagnostics::Span;
use logoc_dialects::{Dialect, Operator};

use crate::ir::{Kind, Node, Program};

/// `not x` is `x = 0`.
pub(super) fn logical(program: &mut Program, _: &Dialect) {
    replace(program, |value, span| {
        Node::binary(Operator::Equal, value, Node::number(0, span), span)
    });
}

/// `not x` is `-1 - x`.
pub(super) fn bitwise(program: &mut Program, _: &Dialect) {
    replace(program, |value, span| {
        Node::binary(Operator::Subtract, Node::number(-1, span.before()), value, span)
    });
}

fn replace(program: &mut Program, form: fn(Node, Span) -> Node) {
    program.rewrite(|node| {
        if node.kind == Kind::NotNumber {
            *node = form(node.operands.remove(0), node.span);
        }
    });
}

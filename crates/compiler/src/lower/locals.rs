//! Turns local variables into extra inputs, for which every caller passes 0.
//!
//! A frame then has one layout, and each call of a recursive procedure has variables of its own.

use logoc_dialects::Dialect;

use crate::ir::{Node, Program};

pub(super) fn run(program: &mut Program, _: &Dialect) {
    let counts: Vec<_> =
        program.procedures.iter().map(|procedure| procedure.locals.len()).collect();
    program.rewrite(|node| {
        let count = node.callee().map_or(0, |callee| counts[callee.0]);
        node.operands.extend(std::iter::repeat_n(Node::number(0, node.span), count));
    });
    for procedure in &mut program.procedures {
        procedure.inputs.append(&mut procedure.locals);
    }
}

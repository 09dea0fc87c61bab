//! Makes a procedure whose last statement calls itself run in constant stack.
//!
//! Only one source shows a call that reuses its frame, so `loop` is used wherever it can serve.

use logoc_dialects::{Dialect, Operation};

use super::split_blocks;
use crate::ir::{Kind, Node, Program};

pub(super) fn run(program: &mut Program, dialect: &Dialect) {
    for id in program.procedure_ids() {
        let procedure = &mut program[id];
        let Some(mut call) = procedure.body.operands.pop_if(|last| last.callee() == Some(id))
        else {
            continue;
        };
        if call.operands.is_empty() && split_blocks::can_fit(&procedure.body, dialect) {
            let pass = procedure.body.take();
            procedure.body.operands.push(Node::operation(Operation::Loop, vec![pass], call.span));
        } else {
            call.kind = Kind::TailCall;
            procedure.body.operands.push(call);
        }
    }
}

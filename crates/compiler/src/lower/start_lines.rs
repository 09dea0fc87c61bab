//! Turns a start line that needs a frame, for `stop` or for local variables, into a procedure.

use crate::ir::{Kind, Node, Program, Routine};

pub(super) fn run(program: &mut Program) {
    for index in 0..program.start_lines.len() {
        let line = &mut program.start_lines[index];
        if line.body.is_pinned() {
            let span = line.span;
            let caller = Routine {
                end: span,
                ..Routine::new(line.name.clone(), Node::block(Vec::new(), span))
            };
            let mut procedure = std::mem::replace(line, caller);
            procedure.name = procedure.name.replace(' ', "-");
            let call = Node::leaf(Kind::Call(program.add(procedure)), span);
            program.start_lines[index].body.operands.push(call);
        }
    }
}

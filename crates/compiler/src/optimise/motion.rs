//! Code motion: what may be dropped, and what may be worked out at another moment.

use logoc_dialects::{Duration, Effects as Declared, Operation, Resource};

use super::Context;
use crate::analysis::{CallGraph, Effects, Summaries, Variables};
use crate::ir::{Kind, Node, Program};

/// The effects of a program's code, and of all that may run at the same time.
#[derive(Debug)]
pub(super) struct Dependences<'a> {
    pub effects: Summaries<'a>,
    /// What may be done at any moment, if there is a rule or a second process.
    pub concurrent: Option<Effects>,
}

impl<'a> Dependences<'a> {
    pub fn of(program: &Program, calls: &CallGraph, context: &Context<'a>) -> Self {
        let effects = Summaries::of(program, calls, context.dialect);
        let mut concurrent = effects.of_tasks();
        if context.takes_turns {
            let lines = effects.of_all(program.start_lines.iter().map(|line| &line.body));
            concurrent = Some(concurrent.unwrap_or_default() | lines);
        }
        Self { effects, concurrent }
    }

    /// The globals that `node` may change.
    pub fn writes(&self, node: &Node) -> Variables {
        self.effects.of_node(node).writes_globals
    }

    /// Whether another task may change one of `globals` at any moment.
    pub fn are_volatile(&self, globals: Variables) -> bool {
        self.concurrent.is_some_and(|others| others.writes_globals.intersects(globals))
    }

    /// Whether `value` gives the same, and does nothing else, whenever it is worked out, as long as
    /// the code in between changes no input and only the globals in `written`.
    pub fn is_invariant(&self, value: &Node, written: Variables) -> bool {
        !value.any(&mut |node| match node.kind {
            Kind::Global(global) => {
                let global = Variables::only(global.0);
                written.intersects(global) || self.are_volatile(global)
            }
            _ => !is_arithmetic(node),
        })
    }
}

/// Whether `node`, apart from its operands, is a constant, an input, or a sum that cannot fault.
pub(super) fn is_arithmetic(node: &Node) -> bool {
    match node.kind {
        Kind::Number(_) | Kind::Input(_) => true,
        Kind::Operation(Operation::Binary(operator)) if operator.is_division() => {
            node.operands[1].as_number().is_some_and(|divisor| divisor != 0)
        }
        Kind::Operation(operation) => operation.reports() && operation.effects() == Declared::NONE,
        _ => false,
    }
}

/// Whether nothing is lost if `value` is never worked out.
pub(super) fn is_pure(value: &Node) -> bool {
    // Reading memory faults if the address is bad.
    let only_reads = |effects: Declared| {
        let is_harmless = effects.writes.is_empty() && effects.duration == Duration::Instant;
        is_harmless && !effects.reads.is_empty() && !effects.reads.contains(Resource::Memory)
    };
    !value.any(&mut |node| match node.kind {
        Kind::Global(_) => false,
        Kind::Operation(operation) if only_reads(operation.effects()) => false,
        _ => !is_arithmetic(node),
    })
}

/// The node that passes `test`, if it is worked out exactly once and before `node` does anything.
pub(super) fn leading<'a>(
    node: &'a mut Node,
    test: &impl Fn(&Node) -> bool,
) -> Option<&'a mut Node> {
    if test(node) {
        return Some(node);
    }
    if node.is_block() {
        return None;
    }
    let matters = |operand: &&mut Node| operand.any(&mut |node| test(node) || !is_arithmetic(node));
    leading(node.operands.iter_mut().find(matters)?, test)
}

//! Which values are always 0 or 1.

use logoc_dialects::Operation;

use super::CallGraph;
use crate::ir::{Kind, Node, Program};

/// Knows which procedures output only truth values.
#[derive(Debug)]
pub struct Truths {
    outputs_truth: Vec<bool>,
    counts_constants: bool,
}

impl Truths {
    /// Truth values as the language defines them, which decides what `not` means.
    pub fn of(program: &Program, calls: &CallGraph) -> Self {
        Self::find(program, calls, false)
    }

    /// The same, and the constants 0 and 1 as well.
    pub fn with_constants(program: &Program, calls: &CallGraph) -> Self {
        Self::find(program, calls, true)
    }

    fn find(program: &Program, calls: &CallGraph, counts_constants: bool) -> Self {
        let outputs_truth = calls.largest_set(|id, outputs_truth| {
            let is_number = |value| !is_truth(value, outputs_truth, counts_constants);
            let mut outputs_number = false;
            program[id].body.walk(&mut |node| {
                outputs_number |= node.is(Operation::Output) && is_number(&node.operands[0])
            });
            program[id].reports && !outputs_number
        });
        Self { outputs_truth, counts_constants }
    }

    /// Whether `value` is a truth value.
    pub fn holds(&self, value: &Node) -> bool {
        is_truth(value, &self.outputs_truth, self.counts_constants)
    }
}

fn is_truth(value: &Node, outputs_truth: &[bool], counts_constants: bool) -> bool {
    let all_operands =
        || value.operands.iter().all(|it| is_truth(it, outputs_truth, counts_constants));
    match value.kind {
        Kind::Number(number) => counts_constants && matches!(number, 0 | 1),
        Kind::Call(callee) => outputs_truth[callee.0],
        Kind::Operation(Operation::Not) => all_operands(),
        Kind::Operation(Operation::Binary(operator)) if operator.is_bitwise() => all_operands(),
        Kind::Operation(operation) => operation.reports_truth(),
        _ => false,
    }
}

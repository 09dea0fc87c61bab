//! Which values are always 0 or 1.

use logoc_dialects::{Operation, Operator};

use super::CallGraph;
use crate::ir::{Kind, Node, Program};

/// Knows which procedures output only truth values.
#[derive(Debug)]
pub struct Truths {
    outputs_truth: Vec<bool>,
    /// Beyond the language's definition: which globals hold only 0 or 1.
    flags: Option<Vec<bool>>,
}

impl Truths {
    /// Truth values as the language defines them, which decides what `not` means.
    pub fn of(program: &Program, calls: &CallGraph) -> Self {
        Self::find(program, calls, None)
    }

    /// All values that are known to be 0 or 1, given that the globals marked in `flags` are.
    pub fn with_flags(program: &Program, calls: &CallGraph, flags: Vec<bool>) -> Self {
        Self::find(program, calls, Some(flags))
    }

    fn find(program: &Program, calls: &CallGraph, flags: Option<Vec<bool>>) -> Self {
        let outputs_truth = calls.largest_set(|id, outputs_truth| {
            let is_number = |value| !is_truth(value, outputs_truth, flags.as_deref());
            let mut outputs_number = false;
            program[id].body.walk(&mut |node| {
                outputs_number |= node.is(Operation::Output) && is_number(&node.operands[0]);
            });
            program[id].reports && !outputs_number
        });
        Self { outputs_truth, flags }
    }

    /// Whether `value` is a truth value.
    pub fn holds(&self, value: &Node) -> bool {
        is_truth(value, &self.outputs_truth, self.flags.as_deref())
    }
}

fn is_truth(value: &Node, outputs_truth: &[bool], flags: Option<&[bool]>) -> bool {
    let holds = |operand| is_truth(operand, outputs_truth, flags);
    let operator = match (&value.kind, flags) {
        (Kind::Number(number), Some(_)) => return matches!(number, 0 | 1),
        (Kind::Global(global), Some(flags)) => return flags[global.0],
        (Kind::Call(callee), _) => return outputs_truth[callee.0],
        (Kind::Operation(Operation::Not), _) => return value.operands.iter().all(holds),
        (Kind::Operation(Operation::Binary(operator)), _) => *operator,
        (Kind::Operation(operation), _) => return operation.reports_truth(),
        _ => return false,
    };
    match (operator, &value.operands[..], flags) {
        (Operator::And, [left, right], Some(_)) => holds(right) || holds(left),
        (Operator::Subtract, [left, right], Some(_)) => left.as_number() == Some(1) && holds(right),
        (Operator::Remainder, [left, right], Some(_)) => {
            left.is(Operation::Random) && right.as_number() == Some(2)
        }
        _ => operator.is_comparison() || operator.is_bitwise() && value.operands.iter().all(holds),
    }
}

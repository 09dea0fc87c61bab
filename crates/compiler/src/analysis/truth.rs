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
            let is_number = |value: &Node| !is_truth(value, outputs_truth, flags.as_deref());
            let mut outputs_number =
                |node: &Node| node.is(Operation::Output) && is_number(&node.operands[0]);
            program[id].reports && !program[id].body.any(&mut outputs_number)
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Sample;

    /// Whether `value` is a truth value by the language, and whether it is known to be 0 or 1.
    fn verdicts(value: &str) -> [bool; 2] {
        let text = format!(
            "global [flag count] to main wait {value} end \
             to deep? if switcha [output deep?] output switchb end \
             to level if switcha [output switchb] output sensora end"
        );
        let sample = Sample::new("handycricket", &text);
        let (program, calls) = (&sample.program, CallGraph::of(&sample.program));
        let kinds =
            [Truths::of(program, &calls), Truths::with_flags(program, &calls, vec![true, false])];
        kinds.map(|truths| truths.holds(&program.procedures[0].statements()[0].operands[0]))
    }

    #[test]
    fn the_language_counts_comparisons_switches_and_their_combinations() {
        for value in ["count > 1", "not switcha", "switcha xor newir?", "deep?"] {
            assert_eq!(verdicts(value), [true, true], "{value}");
        }
    }

    #[test]
    fn the_optimiser_knows_of_more() {
        for value in ["1", "flag", "count and flag", "flag and 6", "1 - flag", "random % 2"] {
            assert_eq!(verdicts(value), [false, true], "{value}");
        }
    }

    #[test]
    fn other_numbers_do_not_count() {
        let sums = ["2 - flag", "1 - count", "flag + flag", "flag or 2", "count % 2", "random % 3"];
        for value in ["2", "count", "sensora", "level"].into_iter().chain(sums) {
            assert_eq!(verdicts(value), [false, false], "{value}");
        }
    }
}

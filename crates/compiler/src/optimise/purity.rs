//! Purity analysis: which values do nothing but give a number, also through calls.

use logoc_dialects::{Duration, Effects, Operation, Resource};

use crate::analysis::CallGraph;
use crate::ir::{Kind, Node, Program};

/// How freely a value may be dropped and moved, from the least to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Purity {
    /// It may change something, take time or fault.
    Impure,
    /// It only reads, but what it reads may change by itself, as a sensor does.
    ReadOnly,
    /// It depends on constants, inputs and globals alone.
    Deterministic,
}

/// Knows the purity of a call of each procedure.
#[derive(Debug)]
pub(super) struct Purities {
    procedures: Vec<Purity>,
}

impl Purities {
    /// Only a reporter that is nothing but an `output` can be pure.
    pub fn of(program: &Program, calls: &CallGraph) -> Self {
        let mut purities = Self { procedures: vec![Purity::Impure; program.procedures.len()] };
        // Deep in recursion, a call that was not made before could overflow the stack.
        if calls.has_recursion() {
            return purities;
        }
        for id in calls.callees_first() {
            if let [only] = program[id].statements()
                && only.is(Operation::Output)
            {
                purities.procedures[id.0] = purities.of_value(&only.operands[0]);
            }
        }
        purities
    }

    /// Whether `value` changes nothing, takes no time and cannot fault.
    pub fn is_pure(&self, value: &Node) -> bool {
        self.of_value(value) != Purity::Impure
    }

    fn of_value(&self, value: &Node) -> Purity {
        let operands = value.operands.iter().map(|operand| self.of_value(operand));
        operands.fold(self.of_node(value), Purity::min)
    }

    /// The purity of `node`, apart from its operands.
    pub fn of_node(&self, node: &Node) -> Purity {
        match node.kind {
            Kind::Number(_) | Kind::Input(_) | Kind::Global(_) => Purity::Deterministic,
            Kind::Call(callee) => self.procedures[callee.0],
            Kind::Operation(operation) if operation.reports() && !can_fault(operation, node) => {
                of_effects(operation.effects())
            }
            _ => Purity::Impure,
        }
    }
}

/// Dividing faults if the divisor is 0, and reading memory if the address is bad.
fn can_fault(operation: Operation, node: &Node) -> bool {
    match operation {
        Operation::Binary(operator) if operator.is_division() => {
            node.operands[1].as_number().is_none_or(|divisor| divisor == 0)
        }
        _ => operation.effects().reads.contains(Resource::Memory),
    }
}

fn of_effects(effects: Effects) -> Purity {
    if !effects.writes.is_empty() || effects.duration != Duration::Instant {
        Purity::Impure
    } else if effects.reads.is_empty() {
        Purity::Deterministic
    } else {
        Purity::ReadOnly
    }
}

#[cfg(test)]
mod tests {
    use super::Purity::{Deterministic, Impure, ReadOnly};
    use super::*;
    use crate::optimise::testing::sample;

    fn purity(value: &str, procedures: &str) -> Purity {
        let sample = sample(&format!("wait {value} end {procedures} to last"));
        Purities::of(&sample.program, &CallGraph::of(&sample.program)).of_value(sample.node(value))
    }

    #[test]
    fn a_pure_value_changes_nothing_takes_no_time_and_cannot_fault() {
        for value in ["x + y", "low-byte x / 2"] {
            assert_eq!(purity(value, ""), Deterministic, "{value}");
        }
        for value in ["sensora / 2", "not switcha", "timer"] {
            assert_eq!(purity(value, ""), ReadOnly, "{value}");
        }
        for value in ["ir", "1 + random", "bsr 1", "9 / x", "9 % x", "eb 2000", "recall"] {
            assert_eq!(purity(value, ""), Impure, "{value}");
        }
    }

    #[test]
    fn a_call_is_as_pure_as_its_arguments_and_its_output() {
        let procedures = "to twice :n output :n * 2 end to light output twice sensora end \
                          to code output ir end to slow wait 1 output 1 end \
                          to partial if x [output 1] end";
        for (value, expected) in [
            ("twice x", Deterministic),
            ("light", ReadOnly),
            ("twice ir", Impure),
            ("code", Impure),
            ("slow", Impure),
            ("partial", Impure),
        ] {
            assert_eq!(purity(value, procedures), expected, "{value}");
        }
    }

    #[test]
    fn no_call_is_pure_in_a_program_that_recurses() {
        assert_eq!(purity("one", "to one output 1 end to deep if x [deep] rd end"), Impure);
    }
}

//! The language's definition of a truth value, on which the meaning of `not` depends.

use std::collections::HashSet;

use logoc_dialects::{Dialect, Operation, Operator};
use logoc_syntax::ast::{Expression, Meaning, ProcedureId, Program};

pub(super) fn is_truth_value(value: &Expression, program: &Program, dialect: &Dialect) -> bool {
    Search { program, dialect, visited: HashSet::new() }.is_truth_value(value)
}

struct Search<'a> {
    program: &'a Program,
    dialect: &'a Dialect,
    /// The procedures whose outputs have been looked at, or are being looked at.
    visited: HashSet<ProcedureId>,
}

impl Search<'_> {
    fn is_truth_value(&mut self, value: &Expression) -> bool {
        use Operator::{And, Equal, Greater, Less, Or, Xor};
        let value = value.unparenthesised();
        if let Some(Meaning::Procedure(procedure)) = value.meaning() {
            return !self.visited.insert(procedure) || self.outputs_truth_values(procedure);
        }
        match value.operation(self.dialect) {
            Some(Operation::Binary(Equal | Greater | Less)) => true,
            Some(Operation::Switch(_) | Operation::SwitchAt | Operation::NewInfrared) => true,
            Some(Operation::Binary(And | Or | Xor) | Operation::Not) => {
                value.children().all(|operand| self.is_truth_value(operand))
            }
            _ => false,
        }
    }

    fn outputs_truth_values(&mut self, procedure: ProcedureId) -> bool {
        let mut outputs = Vec::new();
        self.program.procedures[procedure.0].body.walk(&mut |expression| {
            if expression.operation(self.dialect) == Some(Operation::Output) {
                outputs.extend(expression.children());
            }
        });
        outputs.into_iter().all(|value| self.is_truth_value(value))
    }
}

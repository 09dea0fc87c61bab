//! How many data points some code is sure to record in a row.

use logoc_compiler::ir::{Kind, Node};
use logoc_dialects::Operation;

use super::Survey;

/// The count for each procedure. It is missing where the pointer may be moved, or the code left.
pub(crate) struct Records(Vec<Option<u32>>);

impl Records {
    pub fn of(survey: &Survey<'_>) -> Self {
        let mut records = Self(vec![None; survey.program.procedures.len()]);
        for id in survey.calls.callees_first() {
            records.0[id.0] = records.of_node(&survey.program[id].body);
        }
        records
    }

    pub fn of_node(&self, node: &Node) -> Option<u32> {
        use Operation::{Erase, Halt, Record, Repeat, Stop};
        use Operation::{ResetDataPointer, ResetRecordPointer, SetDataPointer};
        let mut operands = node.operands.iter().map(|operand| self.of_node(operand));
        let inside = operands.try_fold(0u32, |all, count| Some(all.saturating_add(count?)))?;
        match node.kind {
            Kind::Block => Some(inside),
            Kind::Call(callee) => self.0[callee.0],
            Kind::Operation(Record) => Some(1),
            Kind::Operation(Repeat) => {
                let times = node.operands[0].as_number().and_then(|it| u32::try_from(it).ok());
                Some(inside.saturating_mul(times.unwrap_or(0)))
            }
            Kind::Operation(
                Erase | ResetDataPointer | ResetRecordPointer | SetDataPointer | Stop | Halt,
            ) => None,
            _ => Some(0),
        }
    }
}

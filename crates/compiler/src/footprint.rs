//! How much of a board a program takes. A program that does not fit has a footprint too.

use logoc_diagnostics::Span;
use logoc_dialects::{Dialect, Operation};

use crate::analysis::{CallGraph, StackEstimate, StackNeed};
use crate::ir::{Lowered, Routine};

/// The bytes of one array, procedure or start line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    /// Its name.
    pub name: String,
    /// Where it is defined.
    pub span: Span,
    /// Its bytes.
    pub bytes: usize,
}

/// The memory and the stack that a program takes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Footprint {
    /// The arrays.
    pub arrays: Vec<Part>,
    /// The procedures, then the start lines.
    pub routines: Vec<Part>,
    start_lines: usize,
    /// The bytes that are allowed for both.
    pub limit: usize,
    /// The first use of the data buffer, which may lower the limit.
    pub data_buffer_use: Option<Span>,
    /// How many globals it has.
    pub globals: usize,
    /// Its worst case of stack.
    pub stack: StackEstimate,
}

impl Footprint {
    /// Measures `program`.
    pub fn of(program: &Lowered, dialect: &Dialect) -> Self {
        let arrays = program.arrays.iter().map(|array| Part {
            name: array.name.clone(),
            span: array.span,
            bytes: array.length * logoc_bytecode::Array::ELEMENT_BYTES,
        });
        let part = |routine: &Routine, bytes| Part {
            name: routine.name.clone(),
            span: routine.span,
            bytes,
        };
        let procedures =
            program.procedures.iter().map(|routine| part(routine, routine.procedure_size()));
        let start_lines = program.start_lines.iter().map(|line| part(line, line.start_line_size()));
        let data_buffer_use =
            program.find(|node| node.as_operation().is_some_and(Operation::uses_data_buffer));
        Self {
            arrays: arrays.collect(),
            routines: procedures.chain(start_lines).collect(),
            start_lines: program.start_lines.len(),
            limit: dialect.program_limit(data_buffer_use.is_some()),
            data_buffer_use: data_buffer_use.map(|node| node.span),
            globals: program.globals.len(),
            stack: StackNeed::of(program, &CallGraph::of(program)).estimate(program, dialect),
        }
    }

    /// The routines without the start lines.
    pub fn procedures(&self) -> &[Part] {
        &self.routines[..self.routines.len() - self.start_lines]
    }

    /// The bytes of arrays and code together.
    pub fn bytes(&self) -> usize {
        self.arrays.iter().chain(&self.routines).map(|part| part.bytes).sum()
    }

    /// Whether the bytes are within the limit.
    pub fn fits(&self) -> bool {
        self.bytes() <= self.limit
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lower;
    use crate::testing::Sample;

    fn footprint(elements: usize, commands: &str) -> Footprint {
        let text = format!("array [row {elements}] menu 1 [{commands}]");
        let Sample { program, dialect, .. } = &Sample::new("bluedot", &text);
        Footprint::of(&lower(program, dialect), dialect)
    }

    #[test]
    fn arrays_and_code_may_fill_the_room_that_the_data_buffer_leaves() {
        let full = footprint(382, "record 1");
        assert_eq!((full.bytes(), full.limit, full.fits()), (768, 768, true));
        assert!(!footprint(382, "record 1 beep").fits());
        assert_eq!(footprint(382, "beep").limit, 1792);
    }
}

//! How much more stack each statement could take, before the program needs too much.

use logoc_bytecode::stack::CALL_CELLS;

use super::Context;
use crate::analysis::{CallGraph, StackNeed};
use crate::ir::{Node, Program};

/// Knows how deep the stack can be where each routine starts.
pub(super) struct Headroom {
    needs: StackNeed,
    limit: usize,
    /// For the procedures, then the start lines.
    depths: Vec<usize>,
    task_depth: usize,
}

impl Headroom {
    /// How deep recursion goes is unknown, so nothing in it or above it has any room.
    pub fn of(program: &Program, calls: &CallGraph, context: &Context<'_>) -> Self {
        let needs = StackNeed::of(program, calls);
        let (estimate, limit) = (needs.estimate(program, context.dialect), context.stack_limit);
        // A rule runs on top of the foreground, so each leaves room for the other.
        let task_depth = match (context.dialect.has_processes(), estimate.has_recursion) {
            (true, _) => 0,
            (false, true) => limit,
            (false, false) => estimate.cells - estimate.rule_cells,
        };
        let mut depths: Vec<_> = program
            .procedure_ids()
            .map(|id| if calls.is_recursive(id) { limit } else { 0 })
            .collect();
        depths.resize(depths.len() + program.start_lines.len(), estimate.rule_cells);
        let mut headroom = Self { needs, limit, depths, task_depth };
        program
            .start_lines
            .iter()
            .for_each(|line| headroom.note_calls(&line.body, estimate.rule_cells));
        for id in calls.callees_first().rev() {
            headroom.note_calls(&program[id].body, headroom.depths[id.0]);
        }
        headroom
    }

    fn note_calls(&mut self, node: &Node, depth: usize) {
        if let Some(callee) = node.callee() {
            self.depths[callee.0] =
                self.depths[callee.0].max(depth + node.operands.len() + CALL_CELLS);
        }
        for (index, operand) in node.operands.iter().enumerate() {
            self.note_calls(operand, self.depth_of_operand(node, index, depth));
        }
    }

    /// The depth at which the routine with this index starts.
    pub fn depth_of_routine(&self, index: usize) -> usize {
        self.depths[index]
    }

    /// The depth at which an operand of `node` starts, if `node` starts at `depth`.
    pub fn depth_of_operand(&self, node: &Node, index: usize, depth: usize) -> usize {
        if node.starts_task() && node.operands[index].is_block() {
            self.task_depth
        } else {
            depth + StackNeed::cells_under(node, index)
        }
    }

    /// The cells that could be put under `statement`, which starts at `depth`.
    pub fn spare(&self, statement: &Node, depth: usize) -> usize {
        self.needs.cells(statement).map_or(0, |cells| self.limit.saturating_sub(depth + cells))
    }
}

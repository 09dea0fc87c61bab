//! How much more stack each statement or value could take, before the program needs too much.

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
    /// The depth at which the blocks of a rule or a process start.
    task_depth: usize,
}

impl Headroom {
    /// How deep recursion goes is unknown, so nothing that runs inside it has any room.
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
        for line in &program.start_lines {
            headroom.record_calls(&line.body, estimate.rule_cells);
        }
        for id in calls.callees_first().rev() {
            headroom.record_calls(&program[id].body, headroom.depths[id.0]);
        }
        headroom
    }

    /// Raises the depth of each procedure that is called in `node`, which starts at `depth`.
    fn record_calls(&mut self, node: &Node, depth: usize) {
        if let Some(callee) = node.callee() {
            self.depths[callee.0] =
                self.depths[callee.0].max(depth + node.operands.len() + CALL_CELLS);
        }
        for (index, operand) in node.operands.iter().enumerate() {
            self.record_calls(operand, self.depth_of_operand(node, index, depth));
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

    /// The cells that could be put under `node`, which starts at `depth`.
    pub fn spare(&self, node: &Node, depth: usize) -> usize {
        self.needs.cells(node).map_or(0, |cells| self.limit.saturating_sub(depth + cells))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::optimise::testing::sample;

    /// The cells that are spare under the first statement of the last procedure.
    fn spare(text: &str) -> usize {
        let sample = sample(text);
        let (program, context) = (&sample.program, Context::of(&sample.program, &sample.dialect));
        let headroom = Headroom::of(program, &CallGraph::of(program), &context);
        let last = program.procedures.len() - 1;
        headroom.spare(&program.procedures[last].statements()[0], headroom.depth_of_routine(last))
    }

    #[test]
    fn the_deepest_call_counts() {
        assert_eq!(spare("beep"), 32 - 3);
        assert_eq!(spare("it 1 repeat 2 [it 2] end to it :n wait :n"), 32 - (3 + 3 + 4 + 1));
    }

    #[test]
    fn a_rule_and_the_foreground_leave_room_for_each_other() {
        assert_eq!(spare("beep when [1] [note 1 2]"), 32 - (3 + 2));
        assert_eq!(spare("when [1] [it] end to it beep"), 32 - (3 + 2 + 3));
        assert_eq!(spare("launch [it] end to it beep"), 256 - 3);
    }

    #[test]
    fn recursion_leaves_none() {
        assert_eq!(spare("it if switcha [main] rd end to it beep"), 0);
    }
}

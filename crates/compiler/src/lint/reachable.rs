//! Visits the code that can run, given the values that its conditions can have.

use logoc_dialects::Operation;

use super::linter::Linter;
use crate::ir::{Node, Routine};

/// Calls `visit` on each routine with those of its nodes that may run.
///
/// `if :power < 0 [setpower 0 - :power]` is right even if every call passes 4. So a branch that the
/// range analysis shows to be dead is not judged by the ranges inside it.
pub(super) fn for_each_routine<'a>(
    linter: &Linter<'a>,
    mut visit: impl FnMut(&'a Routine, &[&'a Node]),
) {
    let program = linter.program;
    let mut is_queued: Vec<_> = program.call_counts().iter().map(|&calls| calls == 0).collect();
    let uncalled = program.procedure_ids().filter(|id| is_queued[id.0]).map(|id| &program[id]);
    let mut unvisited: Vec<_> = uncalled.chain(&program.start_lines).collect();
    let mut nodes = Vec::new();
    while let Some(routine) = unvisited.pop() {
        nodes.clear();
        collect(&routine.body, linter, &mut nodes);
        for callee in nodes.iter().filter_map(|node| node.callee()) {
            if !is_queued[callee.0] {
                is_queued[callee.0] = true;
                unvisited.push(&program[callee]);
            }
        }
        visit(routine, &nodes);
    }
}

/// Adds what may run of `node` to `nodes`, and says whether what follows it may run.
fn collect<'a>(node: &'a Node, linter: &Linter<'_>, nodes: &mut Vec<&'a Node>) -> bool {
    use Operation::{If, IfElse, Repeat};
    nodes.push(node);
    let Some(operation @ (If | IfElse | Repeat)) = node.as_operation() else {
        let continues = node.operands.iter().all(|operand| collect(operand, linter, nodes));
        return node.starts_task()
            || continues && !node.as_operation().is_some_and(Operation::never_continues);
    };
    let first = &node.operands[0];
    collect(first, linter, nodes);
    let values = linter.facts.values(first);
    let (may_enter, may_skip) = if operation == Repeat {
        (values.high > 0, values.low <= 0)
    } else {
        (values.constant() != Some(0), values.contains(0))
    };
    let after_entering = may_enter && collect(&node.operands[1], linter, nodes);
    let after_skipping =
        may_skip && node.operands.get(2).is_none_or(|other| collect(other, linter, nodes));
    after_entering || after_skipping
}

//! Drops what never runs, and what runs to no effect.

use logoc_dialects::Operation;

use super::motion::is_pure;
use super::{Context, rewrite_blocks};
use crate::analysis::{CallGraph, Flows};
use crate::ir::{Node, Program};

pub(super) fn run(program: &mut Program, _: &Context<'_>) {
    let flows = Flows::of(program, &CallGraph::of(program));
    for routine in program.routines_mut() {
        rewrite_blocks(&mut routine.body, |statements| {
            for statement in std::mem::take(statements) {
                let continues = flows.of_node(&statement).continues;
                statements.extend(what_runs(statement));
                if !continues {
                    break;
                }
            }
        });
        if !routine.reports {
            drop_last_stop(&mut routine.body);
        }
    }
    program.remove_unreachable(|_| false);
}

fn what_runs(mut statement: Node) -> Vec<Node> {
    use Operation::{If, IfElse, Repeat, WaitUntil};
    let Some(operation @ (If | IfElse | Repeat | WaitUntil)) = statement.as_operation() else {
        return vec![statement];
    };
    let (first, blocks) = statement.operands.split_first_mut().expect("each of these has operands");
    let is_empty = blocks.iter().all(|block| block.operands.is_empty());
    match (operation, first.as_number()) {
        (WaitUntil, _) if first.operands[0].as_number().is_some_and(|it| it != 0) => Vec::new(),
        (If | Repeat, Some(0)) => Vec::new(),
        (IfElse, Some(0)) => blocks[1].take().operands,
        (If | IfElse, Some(_)) | (Repeat, Some(1)) => blocks[0].take().operands,
        (If | IfElse | Repeat, _) if is_empty && is_pure(first) => Vec::new(),
        _ => vec![statement],
    }
}

/// Drops each `stop` after which the procedure would end anyway.
fn drop_last_stop(block: &mut Node) {
    block.operands.pop_if(|last| last.is(Operation::Stop));
    if let Some(last) =
        block.operands.last_mut().filter(|it| it.is(Operation::If) || it.is(Operation::IfElse))
    {
        last.operands[1..].iter_mut().for_each(drop_last_stop);
    }
}

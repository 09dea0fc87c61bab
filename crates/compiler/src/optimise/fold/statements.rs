//! Drops statements that never run or that run to no effect, and adds up constant waits.

use logoc_dialects::Operation;

use crate::analysis::{CallGraph, Flows};
use crate::ir::{Kind, Node, Program};
use crate::optimise::purity::Purities;
use crate::optimise::{Context, rewrite_blocks};

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    let is_read = globals_read(program, context);
    let calls = CallGraph::of(program);
    let (flows, purities) = (Flows::of(program, &calls), Purities::of(program, &calls));
    let has_tasks = program.any(Node::starts_task);
    let is_dead_store = |statement: &Node| match statement.kind {
        Kind::SetGlobal(global) => !is_read[global.0] && purities.is_pure(&statement.operands[0]),
        _ => false,
    };
    rewrite_blocks(program, |statements| {
        if let Some(last) = statements.iter().position(|node| !flows.of_node(node).continues) {
            statements.truncate(last + 1);
        }
        if context.takes_turns {
            return;
        }
        let live = std::mem::take(statements).into_iter().filter(|node| !is_dead_store(node));
        for statement in live.flat_map(|statement| what_runs(statement, &purities)) {
            statements.push(statement);
            // A rule's action can outlast the first wait, which then delays the second.
            if !has_tasks {
                join_waits(statements);
            }
        }
    });
    program.remove_unreachable(|_| false);
}

/// For each global: whether storing into it matters.
fn globals_read(program: &Program, context: &Context<'_>) -> Vec<bool> {
    let mut is_read = vec![context.has_unknown_readers; program.globals.len()];
    program.walk(|node| {
        if let Kind::Global(global) = node.kind {
            is_read[global.0] = true;
        }
    });
    is_read
}

/// What is left of `statement`, if its first operand is constant or its blocks are empty.
fn what_runs(mut statement: Node, purities: &Purities) -> Vec<Node> {
    use Operation::{If, IfElse, Repeat, WaitUntil};
    let Some(operation @ (If | IfElse | Repeat | WaitUntil)) = statement.as_operation() else {
        return vec![statement];
    };
    let (first, blocks) = statement.operands.split_first_mut().expect("each of these has operands");
    let is_empty = blocks.iter().all(|block| block.operands.is_empty());
    match (operation, first.as_number()) {
        (WaitUntil, _) if first.operands[0].as_number().is_some_and(|truth| truth != 0) => {
            Vec::new()
        }
        (If | Repeat, Some(0)) => Vec::new(),
        (IfElse, Some(0)) => blocks[1].take().operands,
        (If | IfElse, Some(_)) | (Repeat, Some(1)) => blocks[0].take().operands,
        (If | IfElse | Repeat, _) if is_empty && purities.is_pure(first) => Vec::new(),
        _ => vec![statement],
    }
}

/// Turns a final `wait 5 wait 3` into `wait 8`, as long as that fits a byte.
fn join_waits(statements: &mut Vec<Node>) {
    if let [.., first, second] = &mut statements[..]
        && let (Some(earlier), Some(later)) = (short_wait(first), short_wait(second))
        && let Some(sum) = earlier.checked_add(later)
    {
        first.operands[0] = Node::number(sum.into(), first.span);
        statements.pop();
    }
}

/// The tenths of a `wait`, if they are a constant byte.
fn short_wait(statement: &Node) -> Option<u8> {
    if !statement.is(Operation::Wait) {
        return None;
    }
    u8::try_from(statement.operands[0].as_number()?).ok()
}

#[cfg(test)]
mod tests {
    use crate::optimise::Pass;
    use crate::optimise::testing::{assert_becomes, assert_unchanged, assert_unchanged_at_console};

    #[test]
    fn what_cannot_matter_is_dropped() {
        assert_becomes(
            Pass::FOLD,
            &[
                ("if 0 [on] if 2 [off] ifelse 0 [on] [rd] ifelse 1 [beep] [rd]", "off rd beep"),
                ("repeat 0 [on] repeat 1 [off] waituntil [1] if switcha []", "off"),
                ("wait 2 wait 3", "wait 5"),
                ("setx sensora spin beep end to spin loop [rd]", "spin end to spin loop [rd]"),
            ],
        );
    }

    #[test]
    fn a_typed_line_stores_what_the_next_may_read() {
        assert_unchanged_at_console(Pass::FOLD, "setx 5");
    }

    #[test]
    fn what_has_an_effect_stays() {
        assert_unchanged(
            Pass::FOLD,
            &[
                "repeat 2 [on] waituntil [0]",
                "if newir? [] repeat random []",
                "setx ir",
                "wait -2 wait 3 onfor 1",
                "when [switcha] [beep] wait 2 wait 3",
                "setx 1 lamp 1",
                "launch [beep] if 1 [on off] if 0 [rd] setx 1",
            ],
        );
    }
}

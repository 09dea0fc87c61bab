//! The second half of folding: drops what never runs, and what runs to no effect.

use logoc_dialects::Operation;

use super::motion::is_pure;
use super::{Context, rewrite_blocks};
use crate::analysis::{CallGraph, Flows};
use crate::ir::{Kind, Node, Program};

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    let is_read = globals_read(program, context);
    let flows = Flows::of(program, &CallGraph::of(program));
    for routine in program.routines_mut() {
        rewrite_blocks(&mut routine.body, |statements| {
            for statement in std::mem::take(statements) {
                let continues = flows.of_node(&statement).continues;
                let is_dead_store = matches!(statement.kind, Kind::SetGlobal(global)
                    if !is_read[global.0] && is_pure(&statement.operands[0]));
                if context.takes_turns {
                    statements.push(statement);
                } else if !is_dead_store {
                    statements.extend(what_runs(statement));
                }
                if !continues {
                    break;
                }
            }
        });
    }
    program.remove_unreachable(|_| false);
}

/// For each global: whether storing into it matters.
fn globals_read(program: &Program, context: &Context<'_>) -> Vec<bool> {
    let mut is_read = vec![context.has_custom_instructions; program.globals.len()];
    program.walk(|node| {
        if let Kind::Global(global) = node.kind {
            is_read[global.0] = true;
        }
    });
    is_read
}

/// What is left of `statement`, if its first operand is constant or its blocks are empty.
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

#[cfg(test)]
mod tests {
    use crate::optimise::Pass;
    use crate::optimise::testing::{assert_becomes, assert_unchanged};

    #[test]
    fn what_cannot_matter_is_dropped() {
        assert_becomes(
            Pass::FOLD,
            &[
                ("if 0 [on] if 2 [off] ifelse 0 [on] [rd] ifelse 1 [beep] [rd]", "off rd beep"),
                ("repeat 0 [on] repeat 1 [off] waituntil [1] if switcha []", "off"),
                ("setx sensora spin beep end to spin loop [rd]", "spin end to spin loop [rd]"),
            ],
        );
    }

    #[test]
    fn what_has_an_effect_stays() {
        assert_unchanged(
            Pass::FOLD,
            &[
                "repeat 2 [on] waituntil [0]",
                "if newir? [] repeat random []",
                "setx ir",
                "setx 1 lamp 1",
                "launch [beep] if 1 [on off] if 0 [rd] setx 1",
            ],
        );
    }
}

//! Drops globals that are never read, that hold one constant, or that only carry a value to the
//! very next statement.

use super::effects::{Effects, Globals, is_pure, leading};
use super::{Context, rewrite_blocks};
use crate::analysis::CallGraph;
use crate::ir::{GlobalId, Kind, Node, Program};

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    if program.globals.is_empty() || context.takes_turns {
        return;
    }
    let effects = Effects::of(program, &CallGraph::of(program), context);
    let constants: Vec<_> = stored_constants(program)
        .into_iter()
        .enumerate()
        .map(|(index, constant)| {
            constant.filter(|_| is_set_before_read(GlobalId(index), program, &effects))
        })
        .collect();
    let mut reads = vec![0; program.globals.len()];
    program.rewrite(|node| match node.kind {
        Kind::Global(global) if let Some(number) = constants[global.0] => {
            node.kind = Kind::Number(number)
        }
        Kind::Global(global) => reads[global.0] += 1,
        _ => {}
    });
    for routine in program.routines_mut() {
        rewrite_blocks(&mut routine.body, |statements| {
            for mut statement in std::mem::take(statements) {
                if let Some(Node { kind: Kind::SetGlobal(global), operands, .. }) =
                    statements.last_mut()
                    && reads[global.0] == 1
                    && !effects.are_volatile(Globals::only(*global))
                    && let Some(read) =
                        leading(&mut statement, &|node| node.kind == Kind::Global(*global))
                {
                    *read = operands[0].take();
                    statements.pop();
                }
                let is_unread =
                    matches!(statement.kind, Kind::SetGlobal(global) if reads[global.0] == 0);
                if !(is_unread && is_pure(&statement.operands[0])) {
                    statements.push(statement);
                }
            }
        });
    }
}

/// For each global: the constant that is the only thing ever stored in it.
fn stored_constants(program: &Program) -> Vec<Option<i16>> {
    let mut stored: Vec<Option<Option<i16>>> = vec![None; program.globals.len()];
    program.walk(|node| {
        if let Kind::SetGlobal(global) = node.kind {
            let (number, earlier) = (node.operands[0].as_number(), stored[global.0]);
            stored[global.0] =
                Some(number.filter(|_| earlier.is_none_or(|earlier| earlier == number)));
        }
    });
    stored.into_iter().map(Option::flatten).collect()
}

/// Whether every start line is sure to set `global` before anything that it begins can read it.
fn is_set_before_read(global: GlobalId, program: &Program, effects: &Effects) -> bool {
    program.start_lines.iter().all(|line| {
        let mut statements = line.statements();
        // Follows calls to the first statement that touches the global. A circle has none.
        for _ in 0..=program.procedures.len() {
            let touches = |it: &&Node| {
                effects.of_node(it).reads.meets(Globals::only(global))
                    || it.may_leave()
                    || it.kind == Kind::SetGlobal(global)
            };
            match statements.iter().find(touches) {
                Some(Node { kind: Kind::Call(callee), operands, .. }) if operands.is_empty() => {
                    statements = program[*callee].statements();
                }
                found => return found.is_none_or(|it| it.kind == Kind::SetGlobal(global)),
            }
        }
        false
    })
}

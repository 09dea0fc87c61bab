//! Finds the globals that hold just one constant, or just 0 and 1, and replaces the constant ones.
//!
//! A global may hold anything when a start line begins, so it counts only if it is set first.

use logoc_dialects::Operation;

use super::Context;
use super::constancy::Constancy;
use super::effects::{Effects, Globals};
use crate::analysis::{CallGraph, Truths};
use crate::ir::{GlobalId, Kind, Node, Program};

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    let mut stored = vec![Constancy::Unseen; program.globals.len()];
    program.walk(|node| {
        if let Kind::SetGlobal(global) = node.kind {
            stored[global.0].add(&node.operands[0]);
        }
    });
    if stored.iter().all(|it| it.constant().is_none()) {
        return;
    }
    let effects = Effects::of(program, &CallGraph::of(program), context);
    let is_safe = |index| is_set_before_read(GlobalId(index), program, &effects);
    let constants: Vec<_> = stored
        .iter()
        .enumerate()
        .map(|(index, it)| it.constant().filter(|_| is_safe(index)))
        .collect();
    program.rewrite(|node| {
        if let Kind::Global(global) = node.kind
            && let Some(number) = constants[global.0]
        {
            node.kind = Kind::Number(number);
        }
    });
}

/// All that is known to be 0 or 1, globals included.
pub(super) fn truths(program: &Program, calls: &CallGraph, effects: &Effects) -> Truths {
    let mut stores = Vec::new();
    program.walk(|node| {
        if let Kind::SetGlobal(global) = node.kind {
            stores.push((global, &node.operands[0]));
        }
    });
    let mut flags = vec![false; program.globals.len()];
    stores.iter().for_each(|(global, _)| flags[global.0] = true);
    let mut has_checked_order = false;
    loop {
        let (truths, before) = (Truths::with_flags(program, calls, flags.clone()), flags.clone());
        stores.iter().for_each(|(global, value)| flags[global.0] &= truths.holds(value));
        if !std::mem::replace(&mut has_checked_order, true) {
            for (index, flag) in flags.iter_mut().enumerate().filter(|(_, flag)| **flag) {
                *flag = is_set_before_read(GlobalId(index), program, effects);
            }
        }
        if flags == before {
            return truths;
        }
    }
}

/// Whether every start line is sure to set `global` before anything that it begins can read it.
fn is_set_before_read(global: GlobalId, program: &Program, effects: &Effects) -> bool {
    let reads = |node: &Node| effects.of_node(node).reads.meets(Globals::only(global));
    let decides = |it: &&Node| it.kind == Kind::SetGlobal(global) || reads(it) || it.may_leave();
    program.start_lines.iter().all(|line| {
        let mut statements = line.statements();
        // Follows calls and loops to the first statement that decides. A circle of calls has none.
        let mut calls_left = program.procedures.len();
        loop {
            statements = match statements.iter().find(decides) {
                Some(Node { kind: Kind::Call(callee), operands, .. })
                    if operands.is_empty() && calls_left > 0 =>
                {
                    calls_left -= 1;
                    program[*callee].statements()
                }
                Some(endless) if endless.is(Operation::Loop) => &endless.operands[0].operands,
                found => {
                    return found.is_none_or(|it| it.kind == Kind::SetGlobal(global) && !reads(it));
                }
            };
        }
    })
}

//! Finds the globals that hold just one constant, or just 0 and 1, and replaces the constant ones.
//!
//! A global may hold anything when a start line begins, so it counts only if it is set first.

use super::Context;
use super::constancy::Constancy;
use crate::analysis::{CallGraph, Facts, Truths};
use crate::ir::{Kind, Node, Program};

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    let mut stored = vec![Constancy::Unseen; program.globals.len()];
    for (global, value) in stores(program) {
        stored[global].add(value);
    }
    let mut is_constant: Vec<_> = stored.iter().map(|all| all.constant().is_some()).collect();
    keep_those_set_first(&mut is_constant, program, context);
    program.rewrite(|node| {
        if let Kind::Global(global) = node.kind
            && is_constant[global.0]
            && let Some(number) = stored[global.0].constant()
        {
            node.kind = Kind::Number(number);
        }
    });
}

/// All that is known to be 0 or 1, globals included.
pub(super) fn truths(program: &Program, calls: &CallGraph, context: &Context<'_>) -> Truths {
    let stores = stores(program);
    let mut flags = vec![false; program.globals.len()];
    for &(global, _) in &stores {
        flags[global] = true;
    }
    let mut has_checked_order = false;
    loop {
        let (truths, before) = (Truths::with_flags(program, calls, flags.clone()), flags.clone());
        for &(global, value) in &stores {
            flags[global] &= truths.holds(value);
        }
        if !has_checked_order {
            keep_those_set_first(&mut flags, program, context);
            has_checked_order = true;
        }
        if flags == before {
            return truths;
        }
    }
}

/// The number of the global and the value of each assignment.
fn stores(program: &Program) -> Vec<(usize, &Node)> {
    let mut stores = Vec::new();
    program.walk(|node| {
        if let Kind::SetGlobal(global) = node.kind {
            stores.push((global.0, &node.operands[0]));
        }
    });
    stores
}

/// Unmarks each global that may be read while it holds something other than what was assigned.
fn keep_those_set_first(is_marked: &mut [bool], program: &Program, context: &Context<'_>) {
    if context.has_custom_instructions {
        is_marked.fill(false);
    }
    if !is_marked.contains(&true) {
        return;
    }
    let facts = Facts::of(program, context.dialect);
    program.walk(|node| {
        if let Kind::Global(global) = node.kind
            && is_marked[global.0]
        {
            is_marked[global.0] = facts.is_assigned(node);
        }
    });
}

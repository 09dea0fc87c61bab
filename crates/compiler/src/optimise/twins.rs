//! Keeps one of each set of procedures that have the same code.

use rustc_hash::FxHashMap;

use super::Context;
use crate::ir::{Kind, Program};

pub(super) fn run(program: &mut Program, _: &Context<'_>) {
    let mut first_with = FxHashMap::default();
    let keepers: Vec<_> = program
        .procedure_ids()
        .map(|id| {
            let procedure = &program[id];
            *first_with
                .entry((procedure.inputs.len(), procedure.reports, &procedure.body))
                .or_insert(id)
        })
        .collect();
    if first_with.len() < keepers.len() {
        program.rewrite(|node| {
            if let Kind::Call(callee) = &mut node.kind {
                *callee = keepers[callee.0];
            }
        });
        program.remove_unreachable(|_| false);
    }
}

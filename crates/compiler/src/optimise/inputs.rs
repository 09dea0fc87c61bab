//! Drops an input that is never read, or that is the same constant in every call.

use super::Context;
use super::constancy::Constancy;
use super::motion::is_pure;
use crate::ir::{Kind, Node, Program};

/// What is known about one input of one procedure.
#[derive(Clone, Default)]
struct Usage {
    reads: usize,
    passes: usize,
    is_assigned: bool,
    has_effects: bool,
    arguments: Constancy,
}

impl Usage {
    fn pass(&mut self, argument: &Node) {
        self.arguments.add(argument);
        self.has_effects |= !is_pure(argument);
        self.passes += 1;
    }

    fn can_go(&self) -> bool {
        let pays = |number| {
            let (constant, input) = (Kind::Number(number).size(), Kind::Input(0).size());
            self.reads * (constant - input) <= self.passes * constant
        };
        !self.is_assigned
            && !self.has_effects
            && (self.reads == 0 || self.arguments.constant().is_some_and(pays))
    }
}

pub(super) fn run(program: &mut Program, _: &Context<'_>) {
    let usages = usages(program);
    let mut goes: Vec<Vec<bool>> =
        usages.iter().map(|all| all.iter().map(Usage::can_go).collect()).collect();
    for (procedure, goes) in program.procedures.iter().zip(&mut goes) {
        // A call that reuses its frame is only for procedures that `loop` cannot serve.
        if !goes.contains(&false) && procedure.body.any(&mut |node| node.kind == Kind::TailCall) {
            goes.iter_mut().take(1).for_each(|first| *first = false);
        }
    }
    if !goes.iter().flatten().any(|&goes| goes) {
        return;
    }
    for (id, routine) in program.routines_mut().enumerate() {
        let own = goes.get(id).map_or(&[][..], Vec::as_slice);
        let renumbered = |index: usize| own[..index].iter().filter(|&&goes| !goes).count();
        routine.body.rewrite(&mut |node| match node.kind {
            Kind::Input(index)
                if own[index]
                    && let Some(number) = usages[id][index].arguments.constant() =>
            {
                node.kind = Kind::Number(number);
            }
            Kind::Input(index) => node.kind = Kind::Input(renumbered(index)),
            Kind::SetInput(index) => node.kind = Kind::SetInput(renumbered(index)),
            Kind::Call(callee) => remove(&mut node.operands, &goes[callee.0]),
            Kind::TailCall => remove(&mut node.operands, own),
            _ => {}
        });
        remove(&mut routine.inputs, own);
    }
}

fn usages(program: &Program) -> Vec<Vec<Usage>> {
    let mut usages: Vec<_> =
        program.procedures.iter().map(|it| vec![Usage::default(); it.inputs.len()]).collect();
    for (id, routine) in program.routines().enumerate() {
        routine.body.walk(&mut |node| {
            let callee = match node.kind {
                Kind::Input(index) => return usages[id][index].reads += 1,
                Kind::SetInput(index) => return usages[id][index].is_assigned = true,
                Kind::Call(callee) => callee.0,
                Kind::TailCall => id,
                _ => return,
            };
            for (index, argument) in node.operands.iter().enumerate() {
                // Handing an input on to the next round tells nothing about it.
                if callee != id || argument.kind != Kind::Input(index) {
                    usages[callee][index].pass(argument);
                }
            }
        });
    }
    usages
}

fn remove<T>(items: &mut Vec<T>, goes: &[bool]) {
    let mut goes = goes.iter();
    items.retain(|_| goes.next() != Some(&true));
}

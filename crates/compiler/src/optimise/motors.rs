//! Drops selections, directions, powers and switchings that are already in force.
//!
//! Nothing is known when a start line begins, as another may have run before it.

use std::collections::BTreeMap;

use logoc_dialects::{MotorSet, Operation, Resource};
use rustc_hash::FxHashMap;

use super::{Context, rewrite_blocks};
use crate::analysis::{Facts, MotorDomain, MotorStates, Runs, Solution};
use crate::ir::{Kind, Node, NodeAddress, Program};

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    if context.takes_turns {
        return;
    }
    let mut counts = BTreeMap::<MotorSet, usize>::new();
    program.walk(|node| {
        if let Some(motors) = node.as_selection() {
            *counts.entry(motors).or_default() += 1;
        }
    });
    let commonest = counts.into_iter().filter(|&(_, count)| count > 1).max_by_key(|it| it.1);
    let is_always_selected = drop_redundant(program, context);
    // If every command says which motors it means, the commonest can be selected up front.
    if is_always_selected && let Some((motors, _)) = commonest {
        let mut other = program.clone();
        for line in &mut other.start_lines {
            let selector = Node::operation(Operation::Select(motors), Vec::new(), line.span);
            line.body.operands.insert(0, selector);
        }
        drop_redundant(&mut other, context);
        if other.code_size() < program.code_size() {
            *program = other;
        }
    }
}

/// What becomes of a statement.
#[derive(Clone, Copy)]
enum Edit {
    Drop,
    /// It becomes `rd`.
    Reverse,
    /// It is kept, and `rd` follows it.
    AppendReverse,
}

/// Says whether no command depends on the selection with which its start line began.
fn drop_redundant(program: &mut Program, context: &Context<'_>) -> bool {
    let Some((edits, is_always_selected)) = find_edits(program, context) else { return false };
    for routine in program.routines_mut() {
        rewrite_blocks(&mut routine.body, |statements| {
            let planned: Vec<_> = statements.iter().map(|it| edits.get(&it.address())).collect();
            for (statement, edit) in std::mem::take(statements).into_iter().zip(planned) {
                let reverse = Node::operation(Operation::Reverse, Vec::new(), statement.span);
                match edit {
                    None => statements.push(statement),
                    Some(Edit::AppendReverse) => statements.extend([statement, reverse]),
                    Some(Edit::Reverse) => statements.push(reverse),
                    Some(Edit::Drop) => {}
                }
            }
        });
    }
    is_always_selected
}

fn find_edits(
    program: &Program,
    context: &Context<'_>,
) -> Option<(FxHashMap<NodeAddress, Edit>, bool)> {
    program.find(|node| node.as_operation().is_some_and(Operation::drives_motors))?;
    let facts = Facts::of(program, context.dialect);
    // A rule that selects may still be there from an earlier run.
    if facts.summaries().of_tasks().is_some_and(|rule| rule.writes.contains(Resource::Selection)) {
        return None;
    }
    let domain = MotorDomain::new(&facts, Runs::Any);
    let known = Known { motors: facts.solve(&domain), domain: &domain };
    let (mut edits, mut is_always_selected) = (FxHashMap::default(), true);
    program.walk(|node| {
        if node.as_operation().is_some_and(|it| it.effects().reads.contains(Resource::Selection)) {
            is_always_selected &= !facts.selections(node).includes_power_on;
        }
        let mut rest = if node.kind == Kind::Block { &node.operands[..] } else { &[] };
        while let [statement, others @ ..] = rest {
            if context.has(Operation::Reverse) && known.is_reversal(rest) {
                edits.extend(rest[..4].iter().map(|replaced| (replaced.address(), Edit::Drop)));
                let is_selected = domain.selection(statement) == rest[4].as_selection();
                let edit = if is_selected { Edit::Reverse } else { Edit::AppendReverse };
                edits.insert(rest[4].address(), edit);
                rest = &rest[5..];
                continue;
            }
            if known.is_redundant(statement) {
                edits.insert(statement.address(), Edit::Drop);
            }
            rest = others;
        }
    });
    // A rule that drives the motors may do so before the first selector of a later run.
    let rule = facts.summaries().of_tasks().unwrap_or_default();
    Some((edits, is_always_selected && !rule.reads.contains(Resource::Selection)))
}

struct Known<'a, 'd> {
    domain: &'d MotorDomain<'d, 'a>,
    motors: Solution<'a, MotorStates>,
}

impl Known<'_, '_> {
    fn is_redundant(&self, command: &Node) -> bool {
        use Operation::{Brake, Off, On, Select, SetPower, ThatWay, ThisWay};
        match command.as_operation() {
            Some(Select(motors)) => self.domain.selection(command) == Some(motors),
            Some(On | Off | Brake | ThisWay | ThatWay | SetPower)
                if command.operands.iter().all(|operand| operand.as_number().is_some()) =>
            {
                let known = self.domain.selection(command).zip(self.motors.at(command));
                known.is_some_and(|(selected, motors)| {
                    let mut states = selected.iter().map(|motor| motors[usize::from(motor.0)]);
                    states.all(|state| state.after(command) == state)
                })
            }
            _ => false,
        }
    }

    /// Whether `statements` start like `a, thisway b, thatway ab,`, and that turns each motor round.
    fn is_reversal(&self, statements: &[Node]) -> bool {
        let [select_first, point_first, select_second, point_second, select_both, ..] = statements
        else {
            return false;
        };
        let (Some(first), Some(second)) = (
            self.reversed_by(select_first, point_first),
            self.reversed_by(select_second, point_second),
        ) else {
            return false;
        };
        // One command changes its motors in order, so the events keep theirs.
        let is_in_order = first.iter().max() < second.iter().min();
        is_in_order && select_both.as_selection() == Some(first.union(second))
    }

    /// The motors that `selector` selects, if `command` points each of them the other way.
    fn reversed_by(&self, selector: &Node, command: &Node) -> Option<MotorSet> {
        let selected = selector.as_selection()?;
        if !command.is(Operation::ThisWay) && !command.is(Operation::ThatWay) {
            return None;
        }
        let reverse = Node::operation(Operation::Reverse, Vec::new(), command.span);
        let motors = self.motors.at(command)?;
        let mut states = selected.iter().map(|motor| motors[usize::from(motor.0)]);
        states.all(|state| state.after(command) == state.after(&reverse)).then_some(selected)
    }
}

//! Drops selections, directions, powers and switchings that are already in force.
//!
//! Nothing is known when a start line begins, as another may have run before it.

use std::collections::BTreeMap;

use logoc_dialects::{MotorSet, Operation, Resource};
use rustc_hash::FxHashMap;

use super::{Context, rewrite_blocks};
use crate::analysis::{Facts, MotorDomain, MotorStates, Solution};
use crate::ir::{Kind, Node, NodeAddress, Program};

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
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
    let facts = Facts::documented(program, context.dialect);
    // A rule that selects may still be there from an earlier run.
    if facts.summaries().of_tasks().is_some_and(|rule| rule.writes.contains(Resource::Selection)) {
        return None;
    }
    let known = Known { motors: facts.solve(&MotorDomain::new(&facts)), facts: &facts };
    let (mut edits, mut is_always_selected) = (FxHashMap::default(), true);
    program.walk(|node| {
        if node.as_operation().is_some_and(|it| it.effects().reads.contains(Resource::Selection)) {
            is_always_selected &= !facts.selections(node).includes_power_on;
        }
        let mut rest = if node.kind == Kind::Block { &node.operands[..] } else { &[] };
        while let [statement, others @ ..] = rest {
            if context.has(Operation::Reverse) && known.is_reversal(rest) {
                edits.extend(rest[..4].iter().map(|replaced| (replaced.address(), Edit::Drop)));
                let is_selected = facts.selections(statement).only() == rest[4].as_selection();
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

struct Known<'f, 'a> {
    facts: &'f Facts<'a>,
    motors: Solution<'a, MotorStates>,
}

impl Known<'_, '_> {
    fn is_redundant(&self, command: &Node) -> bool {
        use Operation::{Brake, Off, On, Select, SetPower, ThatWay, ThisWay};
        match command.as_operation() {
            Some(Select(motors)) => self.facts.selections(command).only() == Some(motors),
            Some(On | Off | Brake | ThisWay | ThatWay | SetPower)
                if command.operands.iter().all(|operand| operand.as_number().is_some()) =>
            {
                let known = self.facts.selections(command).only().zip(self.motors.at(command));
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

#[cfg(test)]
mod tests {
    use crate::optimise::Pass;
    use crate::optimise::testing::{assert_becomes, assert_unchanged};

    #[test]
    fn what_is_in_force_is_dropped() {
        assert_becomes(
            Pass::MOTORS,
            &[
                ("a, on wait 1 a, on off", "a, on wait 1 off"),
                ("a, setpower 3 thisway rd setpower 3 thatway", "a, setpower 3 thisway rd"),
                ("a, onfor 1 off", "a, onfor 1"),
                ("a, on chirp on end to chirp beep", "a, on chirp end to chirp beep"),
                ("ab, thisway a, thatway b, thatway ab, on", "ab, thisway rd on"),
                ("a, thisway b, thatway a, thatway b, thisway ab,", "a, thisway b, thatway ab, rd"),
            ],
        );
    }

    #[test]
    fn nothing_is_known_at_the_start_or_where_paths_differ() {
        assert_unchanged(
            Pass::MOTORS,
            &[
                "ab, off setpower 4 thisway",
                "on on",
                "a, on if switcha [off] on",
                "a, loop [on wait 1 off b, on]",
                "a, setpower sensora setpower sensora",
                "a, on if switcha [b,] off ab, off",
                "a, on halt on end to halt off",
                "ab, thisway b, thatway a, thatway ab, on",
            ],
        );
    }

    #[test]
    fn nothing_is_known_that_others_may_change() {
        assert_unchanged(
            Pass::MOTORS,
            &[
                "a, on lamp 1 a, on",
                "when [switcha] [b,] a, wait 5 a, on",
                "a, on when [switcha] [off] wait 5 on",
                "a, off when [switcha] [off] onfor 5",
                "launch [beep] a, on a, on",
            ],
        );
    }
}

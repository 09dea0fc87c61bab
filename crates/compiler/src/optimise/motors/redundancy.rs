//! Drops selections, directions, powers and switchings that are already in force.
//!
//! Nothing is known when a start line begins, as another may have run before it.

use std::collections::BTreeMap;

use logoc_dialects::{MotorSet, Operation, Resource};
use rustc_hash::FxHashMap;

use super::peephole::in_order;
use crate::analysis::{Facts, MotorDomain, MotorStates, Solution};
use crate::ir::{Kind, Node, NodeAddress, Program};
use crate::optimise::{Context, rewrite_blocks};

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    let commonest = commonest_selection(program);
    let Some(plan) = Plan::of(program, context) else { return };
    plan.apply(program);
    // One selector up front may make many others redundant.
    if let Some(motors) = commonest
        && !plan.uses_first_selection
    {
        let mut other = program.clone();
        for line in &mut other.start_lines {
            let selector = Node::operation(Operation::Select(motors), Vec::new(), line.span);
            line.body.operands.insert(0, selector);
        }
        if let Some(plan) = Plan::of(&other, context) {
            plan.apply(&mut other);
        }
        if other.code_size() < program.code_size() {
            *program = other;
        }
    }
}

/// What the most selectors select, if there are several of them.
fn commonest_selection(program: &Program) -> Option<MotorSet> {
    let mut counts = BTreeMap::<MotorSet, usize>::new();
    program.walk(|node| {
        if let Some(motors) = node.as_selection() {
            *counts.entry(motors).or_default() += 1;
        }
    });
    let (motors, count) = counts.into_iter().max_by_key(|&(_, count)| count)?;
    (count > 1).then_some(motors)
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

struct Plan {
    edits: FxHashMap<NodeAddress, Edit>,
    /// Whether some command may work on the selection with which a start line began.
    uses_first_selection: bool,
}

impl Plan {
    /// There is none if there is nothing to know.
    fn of(program: &Program, context: &Context<'_>) -> Option<Self> {
        let drives_motors = |node: &Node| node.as_operation().is_some_and(Operation::drives_motors);
        if !program.any(drives_motors) {
            return None;
        }
        let facts = Facts::documented(program, context.dialect);
        // A rule may still be there from an earlier run, before this one has set it.
        let rule = facts.summaries().of_tasks().unwrap_or_default();
        if rule.writes.contains(Resource::Selection) {
            return None;
        }
        let known = Known { motors: facts.solve(&MotorDomain::new(&facts)), facts: &facts };
        let uses_first_selection = program.is_open
            || rule.reads.contains(Resource::Selection)
            || program.any(|node| known.uses_first_selection(node));
        let mut plan = Self { edits: FxHashMap::default(), uses_first_selection };
        program.walk(|node| {
            if node.kind == Kind::Block {
                plan.add_edits(&node.operands, &known, context);
            }
        });
        Some(plan)
    }

    fn add_edits(&mut self, mut rest: &[Node], known: &Known<'_, '_>, context: &Context<'_>) {
        while let [statement, others @ ..] = rest {
            if let Some((reversal, after)) = rest.split_first_chunk()
                && context.has(Operation::Reverse)
                && known.is_reversal(reversal)
            {
                let [replaced @ .., select_both] = reversal;
                self.edits.extend(replaced.iter().map(|node| (node.address(), Edit::Drop)));
                let is_selected = known.selection(statement) == select_both.as_selection();
                let edit = if is_selected { Edit::Reverse } else { Edit::AppendReverse };
                self.edits.insert(select_both.address(), edit);
                rest = after;
            } else {
                if known.is_redundant(statement) {
                    self.edits.insert(statement.address(), Edit::Drop);
                }
                rest = others;
            }
        }
    }

    fn apply(&self, program: &mut Program) {
        rewrite_blocks(program, |statements| {
            // A statement loses its address when it moves.
            let edits: Vec<_> =
                statements.iter().map(|node| self.edits.get(&node.address())).collect();
            for (statement, edit) in std::mem::take(statements).into_iter().zip(edits) {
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
}

/// What is certain about the motors at each place.
struct Known<'f, 'a> {
    facts: &'f Facts<'a>,
    motors: Solution<'a, MotorStates>,
}

impl Known<'_, '_> {
    fn selection(&self, node: &Node) -> Option<MotorSet> {
        self.facts.selections(node).only()
    }

    fn uses_first_selection(&self, node: &Node) -> bool {
        node.as_operation()
            .is_some_and(|operation| operation.effects().reads.contains(Resource::Selection))
            && self.facts.selections(node).includes_power_on
    }

    fn is_redundant(&self, command: &Node) -> bool {
        use Operation::{Brake, Off, On, Select, SetPower, ThatWay, ThisWay};
        match command.as_operation() {
            Some(Select(motors)) => self.selection(command) == Some(motors),
            Some(On | Off | Brake | ThisWay | ThatWay | SetPower)
                if command.has_constant_operands() =>
            {
                let known = self.selection(command).zip(self.motors.at(command));
                known.is_some_and(|(selected, motors)| {
                    let mut states = selected.iter().map(|motor| motors[usize::from(motor.0)]);
                    states.all(|state| state.after(command) == state)
                })
            }
            _ => false,
        }
    }

    /// Whether `statements` are like `a, thisway b, thatway ab,`, and that turns each motor round.
    fn is_reversal(&self, statements: &[Node; 5]) -> bool {
        let [select_first, point_first, select_second, point_second, select_both] = statements;
        let both = in_order(select_first, select_second);
        both.is_some()
            && both == select_both.as_selection()
            && self.reverses(select_first, point_first)
            && self.reverses(select_second, point_second)
    }

    /// Whether `command` points each motor that `selector` selects the other way.
    fn reverses(&self, selector: &Node, command: &Node) -> bool {
        let (Some(selected), Some(motors)) = (selector.as_selection(), self.motors.at(command))
        else {
            return false;
        };
        let reverse = Node::operation(Operation::Reverse, Vec::new(), command.span);
        let mut states = selected.iter().map(|motor| motors[usize::from(motor.0)]);
        (command.is(Operation::ThisWay) || command.is(Operation::ThatWay))
            && states.all(|state| state.after(command) == state.after(&reverse))
    }
}

#[cfg(test)]
mod tests {
    use crate::optimise::Pass;
    use crate::optimise::testing::{assert_becomes, assert_unchanged, assert_unchanged_at_console};

    #[test]
    fn what_is_in_force_is_dropped() {
        assert_becomes(
            Pass::MOTORS,
            &[
                ("a, on beep a, on off", "a, on beep off"),
                ("a, setpower 3 thisway rd setpower 3 thatway", "a, setpower 3 thisway rd"),
                ("a, onfor 1 off", "a, onfor 1"),
                ("if switcha [a, on] if switchb [a, off]", "a, if switcha [on] if switchb [off]"),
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
                "rd if switcha [a, on] if switchb [a, off]",
                "a, on if switcha [off] on",
                "a, loop [on beep off b, on]",
                "a, setpower sensora setpower sensora",
                "a, on if switcha [b,] off ab, off",
                "a, on halt on end to halt off",
                "ab, thisway b, thatway a, thatway ab, on",
                "ab, thisway a, thatway b, on ab, rd",
                "a, thatway b, thisway ab, on",
                "rd repeat 2 [spin] end to spin a, rd beep if switcha [b, rd] a, rd",
            ],
        );
    }

    #[test]
    fn a_typed_line_leaves_the_selection_that_it_would() {
        assert_unchanged_at_console(Pass::MOTORS, "if switcha [a, on] if switchb [a, off]");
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
                "when [switcha] [rd] if switcha [a, on] if switchb [a, off]",
                "launch [beep] a, on a, on",
            ],
        );
    }
}

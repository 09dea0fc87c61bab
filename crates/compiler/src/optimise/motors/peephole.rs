//! Joins neighbouring motor commands into one, and drops a selector that nothing uses.

use logoc_dialects::{MotorSet, Operation, Resource};

use crate::analysis::{CallGraph, Summaries};
use crate::ir::{Node, Program};
use crate::optimise::purity::Purities;
use crate::optimise::{Context, rewrite_blocks};

/// How many statements back an unused selector is looked for.
const REACH: usize = 16;

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    let calls = CallGraph::of(program);
    let effects = Summaries::of(program, &calls, context.dialect);
    // A rule shares the selection, and one that ends the foreground leaves it to the next run.
    let rule = effects.of_tasks().unwrap_or_default();
    if rule.uses(Resource::Selection) || rule.stops_tasks {
        return;
    }
    let purities = Purities::of(program, &calls);
    rewrite_blocks(program, |statements| {
        for statement in std::mem::take(statements) {
            if statement.as_selection().is_some() {
                drop_unused_selector(statements, &effects, context);
                while join_selectors(statements, context) {}
            }
            statements.push(statement);
            make_onfor(statements, &purities, context);
        }
    });
}

/// Drops the last selector of `statements` if nothing after it uses it. Another comes next.
fn drop_unused_selector(
    statements: &mut Vec<Node>,
    effects: &Summaries<'_>,
    context: &Context<'_>,
) {
    let ignores_selection = |statement: &&Node| {
        let effects = effects.of_node(statement);
        let may_skip_next = effects.stops_tasks
            || statement.may_leave()
            || context.can_be_cut_short && effects.takes_time;
        !effects.reads.contains(Resource::Selection) && !may_skip_next
    };
    let mut recent = statements.iter().rev().take(REACH).take_while(ignores_selection);
    if let Some(back) = recent.position(|statement| statement.as_selection().is_some()) {
        statements.remove(statements.len() - 1 - back);
    }
}

/// Turns a final `a, on b, on` into `ab, on`, and says whether it has. A selector comes next.
fn join_selectors(statements: &mut Vec<Node>, context: &Context<'_>) -> bool {
    let [.., first, command, second, again] = &mut statements[..] else { return false };
    let Some(both) = in_order(first, second).map(Operation::Select) else { return false };
    let is_instant = command.as_operation().is_some_and(|operation| {
        operation.drives_motors() && !operation.takes_time(context.dialect)
    });
    let can_join =
        command == again && is_instant && command.has_constant_operands() && context.has(both);
    if can_join {
        *first = Node::operation(both, Vec::new(), first.span);
        statements.truncate(statements.len() - 2);
    }
    can_join
}

/// The motors of two selectors, if all those of the `first` come before those of the `second`.
/// One command changes its motors in that order, so it can stand for two without reordering events.
pub(super) fn in_order(first: &Node, second: &Node) -> Option<MotorSet> {
    let (first, second) = (first.as_selection()?, second.as_selection()?);
    (first.iter().max() < second.iter().min()).then_some(first.union(second))
}

/// Turns a final `on wait 5 off` into `onfor 5`. The two differ only if they are cut short.
fn make_onfor(statements: &mut Vec<Node>, purities: &Purities, context: &Context<'_>) {
    if let [.., on, wait, off] = &mut statements[..]
        && (on.is(Operation::On) && wait.is(Operation::Wait) && off.is(Operation::Off))
        && purities.is_pure(&wait.operands[0])
        && context.has(Operation::OnFor)
        && !context.can_be_cut_short
    {
        *on = Node::operation(Operation::OnFor, wait.take().operands, wait.span);
        statements.truncate(statements.len() - 2);
    }
}

#[cfg(test)]
mod tests {
    use crate::optimise::Pass;
    use crate::optimise::testing::{assert_becomes, assert_unchanged};

    #[test]
    fn neighbours_are_joined() {
        assert_becomes(
            Pass::MOTORS,
            &[
                ("on wait x off", "onfor x"),
                ("a, rd b, rd c, on", "ab, rd c, on"),
                ("a, beep b, on", "beep b, on"),
                ("a, print 1 b, on", "print 1 b, on"),
            ],
        );
    }

    #[test]
    fn commands_stay_apart_if_their_events_would_change() {
        assert_unchanged(
            Pass::MOTORS,
            &[
                "b, rd a, rd c, on",
                "ab, rd b, rd c, on",
                "a, rd b, on c, on",
                "a, rd b, rd on",
                "a, rd c, rd b, on",
                "a, onfor 1 b, onfor 1 c, on",
                "a, setpower random b, setpower random c, on",
                "on wait bsr 1 off",
                "on beep off rd wait 1 brake",
                "on wait 1 brake",
                "when [switcha] [b,] on wait 5 off",
                "print 1 on wait 5 off",
            ],
        );
    }

    #[test]
    fn a_selector_stays_if_anything_may_use_it() {
        assert_unchanged(
            Pass::MOTORS,
            &[
                "a, turn b, on end to turn rd",
                "a, if switcha [stop] b, on",
                "a, quit b, on end to quit if switcha [stop!]",
                "when [switcha] [rd] a, wait 5 b, wait 5",
                "when [switcha] [stop!] a, wait 5 b, on",
                "print 1 a, wait 5 b, on",
            ],
        );
    }
}

//! Joins neighbouring commands into one, and drops a selection that nothing uses.

use logoc_dialects::{Operation, Resource};

use super::motion::{Dependences, is_pure};
use super::{Context, rewrite_blocks};
use crate::analysis::CallGraph;
use crate::ir::{Node, Program};

/// How far back an unused selection is looked for.
const REACH: usize = 16;

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    let dependences = Dependences::of(program, &CallGraph::of(program), context);
    let rule = dependences.concurrent.unwrap_or_default();
    if rule.uses(Resource::Selection) || rule.stops_tasks {
        return;
    }
    for routine in program.routines_mut() {
        rewrite_blocks(&mut routine.body, |statements| {
            for statement in std::mem::take(statements) {
                if statement.as_selection().is_some() {
                    drop_unused_selection(statements, &dependences);
                    while join_selections(statements, context).is_some() {}
                }
                statements.push(statement);
                make_onfor(statements, context);
                // A rule's action can outlast the first wait, which then delays the second.
                if dependences.concurrent.is_none() {
                    join_waits(statements);
                }
            }
        });
    }
}

/// A new selection comes next.
fn drop_unused_selection(statements: &mut Vec<Node>, dependences: &Dependences<'_>) {
    let ignores_selection = |statement: &&Node| {
        // What ends the program leaves its selection to the next one.
        let effects = dependences.effects.of_node(statement);
        !(effects.reads.contains(Resource::Selection)
            || effects.stops_tasks
            || statement.may_leave())
    };
    let mut recent = statements.iter().rev().take(REACH).take_while(ignores_selection);
    if let Some(back) = recent.position(|statement| statement.as_selection().is_some()) {
        statements.remove(statements.len() - 1 - back);
    }
}

/// `a, on b, on` becomes `ab, on`. A new selection comes next.
fn join_selections(statements: &mut Vec<Node>, context: &Context<'_>) -> Option<()> {
    let [.., select_first, command, select_second, again] = &mut statements[..] else {
        return None;
    };
    let (first, second) = (select_first.as_selection()?, select_second.as_selection()?);
    let both = Operation::Select(first.union(second));
    let is_instant =
        command.as_operation().is_some_and(|it| it.drives_motors() && it != Operation::OnFor);
    let is_constant = command.operands.iter().all(|operand| operand.as_number().is_some());
    // One command changes its motors in order, so the events keep theirs.
    let is_in_order = first.iter().max() < second.iter().min();
    (command == again && is_instant && is_constant && is_in_order && context.has(both)).then(
        || {
            *select_first = Node::operation(both, Vec::new(), select_first.span);
        },
    )?;
    statements.truncate(statements.len() - 2);
    Some(())
}

/// `on wait 5 off` becomes `onfor 5`.
fn make_onfor(statements: &mut Vec<Node>, context: &Context<'_>) {
    if let [.., on, wait, off] = &mut statements[..]
        && (on.is(Operation::On) && wait.is(Operation::Wait) && off.is(Operation::Off))
        && is_pure(&wait.operands[0])
        && context.has(Operation::OnFor)
    {
        *on = Node::operation(Operation::OnFor, wait.take().operands, wait.span);
        statements.truncate(statements.len() - 2);
    }
}

/// `wait 5 wait 3` becomes `wait 8`, as long as that fits a byte.
fn join_waits(statements: &mut Vec<Node>) {
    let tenths = |node: &Node| {
        u8::try_from(node.operands.first().filter(|_| node.is(Operation::Wait))?.as_number()?).ok()
    };
    if let [.., first, second] = &mut statements[..]
        && let Some(sum) = tenths(first).zip(tenths(second)).and_then(|(a, b)| a.checked_add(b))
    {
        first.operands[0] = Node::number(sum.into(), first.span);
        statements.pop();
    }
}

//! Follows one piece of state, such as the motor selection, to every place that it can reach.

use std::collections::HashMap;

use logoc_compiler::analysis::CallGraph;
use logoc_compiler::ir::{Kind, Node, ProcedureId, Program};
use logoc_diagnostics::Span;
use logoc_dialects::Operation;

/// A set of states, one bit each.
pub(crate) type States = u128;

/// In a procedure's summary: whatever held when it was called.
const INCOMING: States = 1 << (States::BITS - 1);

/// For each node: the states that may hold as it acts. For a block: as it begins.
///
/// `sets` gives the state that a node brings about, if it does. Where the state `is_shared`, a task
/// may change it for the others at any moment. Otherwise each task starts with a copy.
pub(crate) fn states(
    program: &Program,
    calls: &CallGraph,
    initial: States,
    is_shared: bool,
    sets: &dyn Fn(&Node) -> Option<States>,
) -> HashMap<Span, States> {
    let count = program.procedures.len();
    let mut flow = Flow {
        sets,
        summaries: vec![0; count],
        entries: vec![0; count],
        exits: 0,
        found: HashMap::new(),
    };
    for group in calls.groups() {
        for id in rounds(group, calls) {
            flow.exits = 0;
            flow.summaries[id.0] |= flow.node(&program[id].body, INCOMING, false) | flow.exits;
        }
    }
    program.start_lines.iter().for_each(|line| _ = flow.node(&line.body, initial, true));
    for group in calls.groups().iter().rev() {
        for id in rounds(group, calls) {
            // What nothing calls may still be typed at the console.
            let entry = Some(flow.entries[id.0]).filter(|&entry| entry != 0).unwrap_or(initial);
            flow.node(&program[id].body, entry, true);
        }
    }
    if is_shared && program.find(Node::starts_task).is_some() {
        let all = flow.found.values().fold(0, |all, states| all | states);
        let in_tasks = super::in_tasks(program);
        let set_by_tasks =
            in_tasks.iter().filter_map(|node| sets(node)).fold(0, |all, it| all | it);
        flow.found.values_mut().for_each(|states| *states |= set_by_tasks);
        flow.found.extend(in_tasks.iter().map(|node| (node.span, all)));
    }
    flow.found
}

/// The procedures of `group`. A circle of calls comes round again, to see what was found before.
fn rounds(group: &[ProcedureId], calls: &CallGraph) -> Vec<ProcedureId> {
    group.repeat(if calls.is_recursive(group[0]) { 3 } else { 1 })
}

struct Flow<'a> {
    sets: &'a dyn Fn(&Node) -> Option<States>,
    summaries: Vec<States>,
    entries: Vec<States>,
    exits: States,
    found: HashMap<Span, States>,
}

impl Flow<'_> {
    /// The states after `node`. What it finds on the way is kept only if it `notes`.
    fn node(&mut self, node: &Node, mut states: States, notes: bool) -> States {
        let (values, blocks) =
            if node.is_block() { (&[][..], &node.operands[..]) } else { node.values_and_blocks() };
        states = values.iter().fold(states, |states, value| self.node(value, states, notes));
        if notes
            && (node.kind != Kind::Block
                || node.operands.first().is_none_or(|it| it.span != node.span))
        {
            *self.found.entry(node.span).or_default() |= states;
        }
        let all = |flow: &mut Self, states, notes| {
            blocks.iter().fold(states, |it, block| flow.node(block, it, notes))
        };
        match node.kind {
            Kind::Block | Kind::Condition => all(self, states, notes),
            Kind::Call(callee) => {
                self.entries[callee.0] |= if notes { states } else { 0 };
                let summary = self.summaries[callee.0];
                summary & !INCOMING | if summary & INCOMING != 0 { states } else { 0 }
            }
            Kind::Operation(Operation::Stop | Operation::Output) => {
                self.exits |= states;
                0
            }
            Kind::Operation(Operation::If | Operation::IfElse) => {
                let skipped = if blocks.len() == 1 { states } else { 0 };
                blocks.iter().fold(skipped, |after, block| after | self.node(block, states, notes))
            }
            Kind::Operation(operation) if !blocks.is_empty() => {
                let again = if operation == Operation::Launch {
                    states
                } else {
                    states | all(self, states, false)
                };
                if notes {
                    all(self, again, true);
                }
                if operation.starts_task() { states } else { again }
            }
            _ => (self.sets)(node).unwrap_or(states),
        }
    }
}

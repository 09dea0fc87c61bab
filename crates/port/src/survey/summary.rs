//! What some code does in its own task: whether it takes time, starts tasks, or uses the motors.

use logoc_compiler::analysis::CallGraph;
use logoc_compiler::ir::{Kind, Node, Program};
use logoc_dialects::Operation;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Summary {
    pub takes_time: bool,
    /// Whether it may go on, or wait, without end.
    pub is_open_ended: bool,
    pub starts_task: bool,
    /// Whether it may take time after it has started a task.
    pub outlasts_start: bool,
    pub stops_rules: bool,
    pub selects: bool,
    /// Whether it may drive motors that were selected before it began.
    pub inherits_selection: bool,
    always_selects: bool,
}

impl Summary {
    fn then(self, next: Self) -> Self {
        Self {
            takes_time: self.takes_time || next.takes_time,
            is_open_ended: self.is_open_ended || next.is_open_ended,
            starts_task: self.starts_task || next.starts_task,
            outlasts_start: self.outlasts_start
                || next.outlasts_start
                || self.starts_task && next.takes_time,
            stops_rules: self.stops_rules || next.stops_rules,
            selects: self.selects || next.selects,
            inherits_selection: self.inherits_selection
                || !self.always_selects && next.inherits_selection,
            always_selects: self.always_selects || next.always_selects,
        }
    }

    fn perhaps(self) -> Self {
        Self { always_selects: false, ..self }
    }

    fn endless(self) -> Self {
        Self { takes_time: true, is_open_ended: true, ..self }
            .then(self)
            .then(Self { takes_time: true, ..Self::default() })
    }
}

pub(crate) struct Summaries(Vec<Summary>);

impl Summaries {
    pub fn of(program: &Program, calls: &CallGraph) -> Self {
        let mut summaries = Self(vec![Summary::default(); program.procedures.len()]);
        for group in calls.groups() {
            for &id in group {
                let summary = summaries.of_node(&program[id].body);
                let summary =
                    if program[id].body.may_leave() { summary.perhaps() } else { summary };
                // A pass of tail recursion takes time, as a pass of `loop` does.
                summaries.0[id.0] =
                    if program[id].tail_call(id).is_some() { summary.endless() } else { summary };
            }
            if calls.is_recursive(group[0]) {
                let all = group
                    .iter()
                    .fold(Summary::default(), |all, id| all.then(summaries.0[id.0].perhaps()));
                group.iter().for_each(|id| summaries.0[id.0] = all.then(all));
            }
        }
        summaries
    }

    pub fn of_all(&self, nodes: &[Node]) -> Summary {
        nodes.iter().fold(Summary::default(), |all, node| all.then(self.of_node(node)))
    }

    pub fn of_node(&self, node: &Node) -> Summary {
        use Operation::{Beep, BusSendReceive, Erase, Note, OnFor, SendInfrared, Wait};
        let none = Summary::default();
        let operation = match node.kind {
            Kind::Call(callee) => return self.of_all(&node.operands).then(self.0[callee.0]),
            Kind::Operation(operation) => operation,
            _ => return self.of_all(&node.operands),
        };
        let (values, blocks) = node.values_and_blocks();
        let own = match operation {
            _ if operation.starts_task() => {
                let inside = self.of_all(blocks);
                // A launch that is over at once may be ported in its place.
                let stops_rules =
                    operation == Operation::Launch && inside.stops_rules && !inside.takes_time;
                Summary {
                    starts_task: true,
                    stops_rules,
                    inherits_selection: inside.inherits_selection,
                    ..none
                }
            }
            Operation::Loop | Operation::WaitUntil => self.of_all(blocks).endless(),
            Operation::If | Operation::IfElse | Operation::Repeat => {
                let once =
                    blocks.iter().fold(none, |all, block| all.then(self.of_node(block).perhaps()));
                if operation == Operation::Repeat { once.then(once) } else { once }
            }
            Operation::Select(_) => Summary { selects: true, always_selects: true, ..none },
            _ => Summary {
                takes_time: matches!(
                    operation,
                    Beep | Note | Wait | OnFor | SendInfrared | Erase | BusSendReceive
                ),
                stops_rules: matches!(operation, Operation::StopRules | Operation::WhenOff),
                inherits_selection: operation.drives_motors(),
                ..none
            },
        };
        self.of_all(values).then(own)
    }
}

//! The control-flow graph of a whole program, with a point for each node of the tree.

use logoc_dialects::{Dialect, Operation};
use rustc_hash::FxHashMap;

use crate::ir::{Kind, Node, NodeAddress, ProcedureId, Program};

/// The index of a point.
pub(super) type PointId = usize;

/// What happens at a point, besides going on to its successors.
#[derive(Clone, Copy, Debug)]
pub(super) enum Step<'a> {
    /// Nothing: paths part or meet here.
    Pass,
    /// The node acts. Its values have been computed, and its blocks have not begun.
    Act(&'a Node),
    /// The node acts, and starts the task that begins at the other point.
    Start(&'a Node, PointId),
    /// A procedure is called. The successor is where it returns to.
    Call(ProcedureId),
    /// A procedure returns.
    Return(ProcedureId),
    /// A rule gives way to the foreground that it has interrupted.
    EndOfInterrupt,
}

#[derive(Debug)]
pub(super) struct Point<'a> {
    pub step: Step<'a>,
    pub successors: [Option<PointId>; 2],
    /// The routine that it lies in, as an index into [`Program::routines`].
    pub routine: usize,
}

/// Where a routine is entered and left.
#[derive(Debug)]
pub(super) struct Ends {
    pub entry: PointId,
    pub exit: PointId,
}

#[derive(Debug)]
pub(super) struct FlowGraph<'a> {
    pub points: Vec<Point<'a>>,
    /// For each procedure, and then for each start line.
    pub routines: Vec<Ends>,
    /// For each procedure, the points that call it.
    pub callers: Vec<Vec<PointId>>,
    /// Whether a task is a rule that interrupts the foreground, rather than a process beside it.
    pub tasks_interrupt: bool,
    by_node: FxHashMap<NodeAddress, PointId>,
}

impl<'a> FlowGraph<'a> {
    pub fn of(program: &'a Program, dialect: &Dialect) -> Self {
        let mut graph = Self {
            points: Vec::new(),
            routines: Vec::new(),
            callers: vec![Vec::new(); program.procedures.len()],
            tasks_interrupt: !dialect.has_processes(),
            by_node: FxHashMap::default(),
        };
        for (index, routine) in program.routines().enumerate() {
            let is_procedure = index < program.procedures.len();
            let mut builder = Builder { graph: &mut graph, routine: index, entry: 0, exit: 0 };
            builder.exit = builder.point(if is_procedure {
                Step::Return(ProcedureId(index))
            } else {
                Step::Pass
            });
            builder.entry = builder.point(Step::Pass);
            let (entry, exit) = (builder.entry, builder.exit);
            let end = builder.add(&routine.body, entry);
            builder.link(end, exit);
            graph.routines.push(Ends { entry, exit });
        }
        graph
    }

    /// The point at which `node` acts, or for a block begins, if the node is part of the program.
    pub fn point_of(&self, node: &Node) -> Option<PointId> {
        self.by_node.get(&node.address()).copied()
    }

    pub fn start_lines(&self) -> &[Ends] {
        &self.routines[self.callers.len()..]
    }
}

/// Adds the points of one routine.
struct Builder<'g, 'a> {
    graph: &'g mut FlowGraph<'a>,
    routine: usize,
    entry: PointId,
    exit: PointId,
}

impl<'a> Builder<'_, 'a> {
    fn point(&mut self, step: Step<'a>) -> PointId {
        self.graph.points.push(Point { step, successors: [None; 2], routine: self.routine });
        self.graph.points.len() - 1
    }

    fn link(&mut self, from: PointId, to: PointId) {
        let successors = &mut self.graph.points[from].successors;
        debug_assert!(successors[1].is_none(), "control goes at most two ways");
        successors[usize::from(successors[0].is_some())] = Some(to);
    }

    /// A point at which the paths from `ends` meet. With none, control never gets there.
    fn join(&mut self, ends: &[PointId]) -> PointId {
        let join = self.point(Step::Pass);
        for &end in ends {
            self.link(end, join);
        }
        join
    }

    fn node_point(&mut self, node: &'a Node, from: PointId) -> PointId {
        let point = self.point(node.callee().map_or(Step::Act(node), Step::Call));
        self.graph.by_node.insert(node.address(), point);
        self.link(from, point);
        point
    }

    fn add_all(&mut self, nodes: &'a [Node], from: PointId) -> PointId {
        nodes.iter().fold(from, |last, node| self.add(node, last))
    }

    /// Adds `node` after the point `from`. Returns the point to which what follows it is linked.
    fn add(&mut self, node: &'a Node, from: PointId) -> PointId {
        if node.is_block() {
            let begin = self.node_point(node, from);
            return self.add_all(&node.operands, begin);
        }
        let (values, blocks) = node.values_and_blocks();
        let computed = self.add_all(values, from);
        let point = self.node_point(node, computed);
        match node.kind {
            Kind::Call(callee) => {
                self.graph.callers[callee.0].push(point);
                point
            }
            Kind::TailCall => self.jump(point, self.entry),
            Kind::Operation(Operation::Stop | Operation::Output) => self.jump(point, self.exit),
            Kind::Operation(Operation::Halt) => self.join(&[]),
            Kind::Operation(Operation::If) => {
                let taken = self.add_all(blocks, point);
                self.join(&[point, taken])
            }
            Kind::Operation(Operation::IfElse) => {
                let ends: Vec<_> = blocks.iter().map(|block| self.add(block, point)).collect();
                self.join(&ends)
            }
            Kind::Operation(Operation::Loop) => {
                self.add_loop(blocks, point);
                self.join(&[])
            }
            Kind::Operation(Operation::WaitUntil) => self.add_loop(blocks, point),
            Kind::Operation(Operation::Repeat) => {
                let end = self.add_loop(blocks, point);
                let runs_once = values.first().and_then(Node::as_number) > Some(0);
                if runs_once { end } else { self.join(&[point, end]) }
            }
            _ if node.starts_task() => {
                self.graph.points[point].step = Step::Start(node, self.add_task(node, blocks));
                point
            }
            _ => point,
        }
    }

    fn jump(&mut self, from: PointId, to: PointId) -> PointId {
        self.link(from, to);
        self.join(&[])
    }

    /// Returns the point after a pass, from which the loop may be left.
    fn add_loop(&mut self, body: &'a [Node], from: PointId) -> PointId {
        let head = self.join(&[from]);
        let end = self.add_all(body, head);
        let end = self.join(&[end]);
        self.link(end, head);
        end
    }

    /// Returns the point at which the task begins.
    fn add_task(&mut self, starter: &Node, blocks: &'a [Node]) -> PointId {
        let begin = self.join(&[]);
        let end = match blocks {
            [condition, action] => {
                let tested = self.add(condition, begin);
                let acted = self.add(action, tested);
                self.join(&[tested, acted])
            }
            _ => self.add_all(blocks, begin),
        };
        if self.graph.tasks_interrupt {
            let give_way = self.point(Step::EndOfInterrupt);
            self.link(end, give_way);
        } else if !starter.is(Operation::Launch) {
            self.link(end, begin);
        }
        begin
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::lower;
    use crate::testing::Sample;

    /// The operations without inputs that may be the next to act after `first`, in the lowered `main`.
    fn after(first: Operation, target: &str, body: &str) -> String {
        let Sample { program, dialect, .. } = &Sample::new(target, &format!("to main {body} end"));
        let lowered = lower(program, dialect);
        let graph = FlowGraph::of(&lowered, dialect);
        let successors = |point: PointId| graph.points[point].successors.into_iter().flatten();
        let first = graph.point_of(lowered.find(|node| node.is(first)).unwrap()).unwrap();
        let (mut pending, mut seen) = (Vec::from_iter(successors(first)), BTreeSet::new());
        let mut next = BTreeSet::new();
        while let Some(point) = pending.pop() {
            match graph.points[point].step {
                _ if !seen.insert(point) => {}
                Step::Act(Node { kind: Kind::Operation(operation), operands, .. })
                    if operands.is_empty() =>
                {
                    next.insert(format!("{operation:?}").to_lowercase());
                }
                _ => pending.extend(successors(point)),
            }
        }
        Vec::from_iter(next).join(" ")
    }

    #[test]
    fn a_tail_call_goes_back_to_the_top() {
        assert_eq!(after(Operation::Beep, "bluedot", "on beep main"), "on");
    }

    #[test]
    fn nothing_follows_a_halt() {
        assert_eq!(after(Operation::Halt, "handycricket", "if switcha [stop!] on"), "");
    }

    #[test]
    fn a_repeat_may_be_skipped_unless_its_count_is_surely_positive() {
        let after_beep = |count| {
            after(Operation::Beep, "handycricket", &format!("beep repeat {count} [on] off"))
        };
        assert_eq!(after_beep(1), "on");
        assert_eq!(after_beep(0), "off on");
    }

    #[test]
    fn the_condition_of_waituntil_is_tested_once_or_more() {
        let body = "beep waituntil [timer > 5] off";
        assert_eq!(after(Operation::Beep, "handycricket", body), "timer");
        assert_eq!(after(Operation::Timer, "handycricket", body), "off timer");
    }

    #[test]
    fn a_task_is_apart_from_its_starter_and_need_not_act_after_a_test() {
        let body = "beep when [timer > 5] [on] off";
        assert_eq!(after(Operation::Beep, "handylogo", body), "off");
        assert_eq!(after(Operation::Timer, "handylogo", body), "on timer");
        assert_eq!(after(Operation::Beep, "handylogo", "launch [on beep] off"), "");
    }
}

//! Cuts the graph of a process into steps. Each runs without a pause, and ends by choosing the next.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap, HashSet};

use super::graph::{Action, Graph, NodeId};

/// Code that several paths lead to is copied into each if it has no more terms than this, which is
/// about what a step of its own would cost.
const MOST_COPIED_TERMS: usize = 8;

/// A test inside this many others begins a step of its own. Each takes a cell of the stack.
const MOST_NESTED_BRANCHES: usize = 4;

/// What a step waits for, and the node at which it begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Step {
    /// The deadline. That is then the present as far as the old program is concerned, and the next
    /// deadline is counted from it.
    Timed(NodeId),
    /// The condition of this node.
    Poll(NodeId),
    /// Nothing but its turn.
    Free(NodeId),
}

impl Step {
    pub fn node(self) -> NodeId {
        let (Self::Timed(node) | Self::Poll(node) | Self::Free(node)) = self;
        node
    }

    pub fn is_timed(self) -> bool {
        matches!(self, Self::Timed(_))
    }
}

/// The code of a step: some statements, and how it goes on.
#[derive(Clone, Debug)]
pub(super) struct Path {
    pub statements: Vec<NodeId>,
    pub ending: Ending,
}

#[derive(Clone, Debug)]
pub(super) enum Ending {
    Branch(NodeId, Box<[Path; 2]>),
    /// Sets the deadline of this node.
    Sleep(NodeId, Step),
    Go(Step),
    Finish,
}

impl Path {
    /// Calls `visit` on it and on each path that it branches into.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        if let Ending::Branch(_, paths) = &self.ending {
            paths.iter().for_each(|path| path.walk(visit));
        }
    }

    /// Its nodes, in order.
    pub fn nodes(&self) -> Vec<NodeId> {
        let mut nodes = Vec::new();
        self.walk(&mut |path| {
            nodes.extend(&path.statements);
            if let Ending::Branch(node, _) | Ending::Sleep(node, _) = path.ending {
                nodes.push(node);
            }
        });
        nodes
    }

    /// The steps that it may go to with no sleep between.
    fn jumps(&self) -> Vec<Step> {
        let mut steps = Vec::new();
        self.walk(&mut |path| {
            if let Ending::Go(step) = path.ending {
                steps.push(step);
            }
        });
        steps
    }

    fn successors(&self) -> Vec<Step> {
        let mut steps = Vec::new();
        self.walk(&mut |path| {
            if let Ending::Sleep(_, step) | Ending::Go(step) = path.ending {
                steps.push(step);
            }
        });
        steps
    }
}

#[derive(Debug)]
pub(super) struct Steps {
    /// What starting the process does. It has no statements.
    pub start: Path,
    /// In the order in which they are tried.
    pub steps: Vec<(Step, Path)>,
}

impl Steps {
    /// `is_edge_triggered` says that the process first waits for a condition to be false.
    pub fn of(graph: &Graph, is_edge_triggered: bool) -> Self {
        let cutter = Cutter::new(graph);
        let entry = graph.target(graph.entry);
        let start = if is_plain_sleep(graph, entry) {
            cutter.path(entry, 0)
        } else {
            Path { statements: Vec::new(), ending: cutter.go(entry) }
        };
        let (mut steps, mut unread) = (HashMap::new(), start.successors());
        while let Some(step) = unread.pop() {
            steps.entry(step).or_insert_with(|| {
                let path = cutter.path_of(step);
                unread.extend(path.successors());
                path
            });
        }
        let mut steps = Vec::from_iter(steps);
        // The end of the process comes last, and a deadline before the step that it leads to.
        steps.sort_by_key(|&(step, _)| (Reverse(step.node()), step));
        order_for_latency(&mut steps, is_edge_triggered.then_some(Step::Poll(entry)));
        Self { start, steps }
    }

    /// The number of `step`, from 1.
    pub fn number(&self, step: Step) -> i16 {
        self.steps.iter().position(|&(other, _)| other == step).map_or(0, |index| index as i16 + 1)
    }

    pub fn may_finish(&self) -> bool {
        let mut finishes = false;
        for path in self.steps.iter().map(|(_, path)| path).chain([&self.start]) {
            path.walk(&mut |path| finishes |= matches!(path.ending, Ending::Finish));
        }
        finishes
    }
}

/// A step that stands above the one which goes to it is tried only in the next pass. If that makes
/// a later step take its time from the timer, a little is lost in each round, and a short press may
/// be missed. So it moves to the end.
///
/// What follows the `arming` step of a `when` keeps its place, as its condition has just been false.
fn order_for_latency(steps: &mut [(Step, Path)], arming: Option<Step>) {
    let mut urgent =
        BTreeSet::from_iter(steps.iter().map(|&(step, _)| step).filter(|step| !step.is_timed()));
    let leads_to = |urgent: &BTreeSet<Step>, path: &Path| {
        path.jumps().iter().any(|target| urgent.contains(target))
    };
    while let Some((step, _)) = steps
        .iter()
        .find(|(step, path)| step.is_timed() && !urgent.contains(step) && leads_to(&urgent, path))
    {
        urgent.insert(*step);
    }

    let (mut moved, mut index) = (BTreeSet::new(), 0);
    while let Some((step, path)) = steps.get(index) {
        // Otherwise it waited for something outside, which sets the pace.
        let is_on_time = step.is_timed() || moved.contains(step) && Some(*step) != arming;
        for target in
            path.jumps().into_iter().filter(|target| is_on_time && urgent.contains(target))
        {
            if let Some(earlier) = steps[..index].iter().position(|&(step, _)| step == target)
                && moved.insert(target)
            {
                steps[earlier..].rotate_left(1);
                index -= 1;
            }
        }
        index += 1;
    }
}

struct Cutter<'a> {
    graph: &'a Graph,
    /// The nodes at which a step begins, however control gets there.
    heads: HashSet<NodeId>,
    /// Those of them that may follow themselves with no pause between.
    free: HashSet<NodeId>,
    /// Whether the process has a deadline at all.
    sleeps: bool,
}

impl<'a> Cutter<'a> {
    fn new(graph: &'a Graph) -> Self {
        let entry = graph.target(graph.entry);
        let (mut arrivals, mut unread) = (HashMap::from([(entry, 1)]), vec![entry]);
        let (mut woken, mut sleeps) = (HashSet::new(), false);
        while let Some(node) = unread.pop() {
            let is_sleep = matches!(graph[node].action, Action::Sleep { .. });
            sleeps |= is_sleep;
            for next in graph.successors(node) {
                let count = arrivals.entry(next).or_insert(0);
                unread.extend((*count == 0).then_some(next));
                *count += 1;
                woken.extend(is_sleep.then_some(next));
            }
        }
        let loop_heads = graph.ids().filter(|&id| matches!(graph[id].action, Action::LoopHead(_)));
        let spinning =
            loop_heads.map(|head| graph.target(head)).filter(|&head| may_spin(graph, head));
        let free = HashSet::from_iter(spinning);
        let joins = arrivals.iter().filter(|&(_, &count)| count > 1).map(|(&node, _)| node);
        let mut heads: HashSet<_> = joins.filter(|&join| !is_cheap(graph, join)).collect();
        // Going to a step costs less than a copy of its statements.
        heads.extend(woken.into_iter().filter(|&node| !graph.suspends(node)));
        if !is_plain_sleep(graph, entry) {
            heads.insert(entry);
        }
        heads.extend(&free);
        Self { graph, heads, free, sleeps }
    }

    /// How control gets to `node`, at which a step begins.
    fn go(&self, node: NodeId) -> Ending {
        match self.graph[node].action {
            Action::End => Ending::Finish,
            Action::Poll { .. } => Ending::Go(Step::Poll(node)),
            _ if !self.sleeps || self.free.contains(&node) => Ending::Go(Step::Free(node)),
            _ => Ending::Go(Step::Timed(node)),
        }
    }

    fn path_of(&self, step: Step) -> Path {
        match step {
            Step::Poll(node) => self.path_to(self.graph.successors(node)[0], 0),
            Step::Timed(node) if self.free.contains(&node) => self.path_to(node, 0),
            Step::Timed(node) | Step::Free(node) => self.path(node, 0),
        }
    }

    /// The path from `node` on, unless a step begins there.
    fn path_to(&self, node: NodeId, depth: usize) -> Path {
        if self.heads.contains(&node) {
            Path { statements: Vec::new(), ending: self.go(node) }
        } else {
            self.path(node, depth)
        }
    }

    fn path(&self, mut node: NodeId, depth: usize) -> Path {
        let mut statements = Vec::new();
        let ending = loop {
            let next = self.graph.successors(node);
            match self.graph[node].action {
                Action::Run { .. } | Action::Block { .. } => statements.push(node),
                Action::Branch { .. } if depth < MOST_NESTED_BRANCHES => {
                    break Ending::Branch(
                        node,
                        Box::new([next[0], next[1]].map(|node| self.path_to(node, depth + 1))),
                    );
                }
                Action::Sleep { .. } => break Ending::Sleep(node, Step::Timed(next[0])),
                _ => break self.go(node),
            }
            node = next[0];
            if self.heads.contains(&node) {
                break self.go(node);
            }
        };
        Path { statements, ending }
    }
}

/// Whether `node` only waits for a fixed time, so that whoever starts the process can do its part.
fn is_plain_sleep(graph: &Graph, node: NodeId) -> bool {
    matches!(&graph[node].action, Action::Sleep { tenths, pitch: None, .. } if tenths.number().is_some())
}

/// Whether control may come back to `head` without a pause.
fn may_spin(graph: &Graph, head: NodeId) -> bool {
    let (mut seen, mut unread) = (HashSet::new(), vec![head]);
    while let Some(node) = unread.pop() {
        if !graph.suspends(node) {
            unread.extend(graph.successors(node).into_iter().filter(|&next| seen.insert(next)));
        }
    }
    seen.contains(&head)
}

/// Whether little code lies between `node` and the next pauses.
fn is_cheap(graph: &Graph, node: NodeId) -> bool {
    let (mut terms, mut unread) = (0, vec![node]);
    while let Some(node) = unread.pop().filter(|_| terms <= MOST_COPIED_TERMS) {
        if let Action::Run { statement: code, .. }
        | Action::Block { statement: code, .. }
        | Action::Branch { condition: code, .. } = &graph[node].action
        {
            code.walk(&mut |_| terms += 1);
            unread.extend(graph.successors(node));
        }
    }
    terms <= MOST_COPIED_TERMS
}

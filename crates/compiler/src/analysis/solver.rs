//! A forward dataflow solver: a worklist over the control-flow graph of the whole program.
//!
//! A point is visited again only when its state has grown, so the work is the size of the program
//! times the height of the lattice.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use logoc_dialects::Operation;

use super::graph::{FlowGraph, PointId, Step};
use super::{Effects, Summaries};
use crate::ir::Node;

/// A forward dataflow problem. Its states form a lattice of small height, and its functions are
/// monotone.
///
/// A process starts with a copy of its parent's state, and what it does is not seen by the others.
/// On a board with one rule the state is shared instead: once the rule is set, it counts as a
/// procedure that may be called between any two steps of the foreground.
pub trait Domain {
    /// What is known at one place.
    type State: Clone + PartialEq;

    /// The state in which a start line begins.
    fn start(&self) -> Self::State;

    /// The least state that covers both.
    fn join(&self, left: &Self::State, right: &Self::State) -> Self::State;

    /// The state after `node` has acted, apart from its operands. A block acts as it begins.
    /// This is not asked about calls.
    fn transfer(&self, node: &Node, before: &Self::State) -> Self::State;

    /// The state in which a procedure begins.
    fn enter(&self, caller: &Self::State) -> Self::State {
        caller.clone()
    }

    /// The state in which a process, or a pass of a rule, begins.
    fn begin_task(&self, parent: &Self::State) -> Self::State {
        self.enter(parent)
    }

    /// The state after a call of code with these `effects`.
    ///
    /// `exit` covers every call of that code, so a domain is more precise if it keeps from
    /// `before` what the code leaves alone.
    fn resume(&self, before: &Self::State, exit: &Self::State, effects: &Effects) -> Self::State;
}

/// The state at each place in a program.
#[derive(Debug)]
pub struct Solution<'a, State> {
    graph: Rc<FlowGraph<'a>>,
    states: Vec<Option<State>>,
}

impl<State> Solution<'_, State> {
    /// The state as `node` acts, after its values have been computed; for a block, as it begins.
    /// There is none if no start line leads there.
    pub fn at(&self, node: &Node) -> Option<&State> {
        self.states[self.graph.point_of(node)?].as_ref()
    }
}

/// Where a rule may interrupt the foreground.
#[derive(Debug, Default)]
pub(super) struct Interrupts {
    /// The first point of each rule that may be set.
    rules: Vec<PointId>,
    /// By point. Empty if there is no rule.
    is_exposed: Vec<bool>,
}

impl Interrupts {
    pub fn of(graph: &Rc<FlowGraph<'_>>, summaries: &Summaries<'_>) -> Self {
        if !graph.tasks_interrupt || summaries.of_tasks().is_none() {
            return Self::default();
        }
        let domain = RuleIsSet { by_another_line: graph.start_lines().len() > 1 };
        let states = solve(&domain, graph, summaries, &Self::default()).states;
        let reached = graph.points.iter().zip(&states).filter(|(_, state)| state.is_some());
        let rules = reached.filter_map(|(point, _)| match point.step {
            Step::Start(_, begin) => Some(begin),
            _ => None,
        });
        let is_exposed = states.iter().map(|&state| state == Some(true)).collect();
        Self { rules: rules.collect(), is_exposed }
    }
}

/// Whether a rule may be set while the foreground runs.
struct RuleIsSet {
    /// A rule outlives the start line that has set it.
    by_another_line: bool,
}

impl Domain for RuleIsSet {
    type State = bool;

    fn start(&self) -> bool {
        self.by_another_line
    }

    fn join(&self, left: &bool, right: &bool) -> bool {
        *left || *right
    }

    fn transfer(&self, node: &Node, before: &bool) -> bool {
        *before || node.starts_task()
    }

    /// Nothing interrupts a rule.
    fn begin_task(&self, _: &bool) -> bool {
        false
    }

    fn resume(&self, before: &bool, _: &bool, effects: &Effects) -> bool {
        *before || effects.starts_tasks
    }
}

pub(super) fn solve<'a, D: Domain>(
    domain: &D,
    graph: &Rc<FlowGraph<'a>>,
    summaries: &Summaries<'_>,
    interrupts: &Interrupts,
) -> Solution<'a, D::State> {
    let mut solver = Solver {
        domain,
        graph,
        summaries,
        interrupts,
        states: vec![None; graph.points.len()],
        rule_entry: None,
        rule_exit: None,
        worklist: BinaryHeap::new(),
        is_queued: vec![false; graph.points.len()],
    };
    for line in graph.start_lines() {
        solver.reach(line.entry, &domain.start());
    }
    while let Some(Reverse(point)) = solver.worklist.pop() {
        solver.is_queued[point] = false;
        solver.visit(point);
    }
    Solution { graph: Rc::clone(graph), states: solver.states }
}

struct Solver<'s, D: Domain> {
    domain: &'s D,
    graph: &'s FlowGraph<'s>,
    summaries: &'s Summaries<'s>,
    interrupts: &'s Interrupts,
    /// By point: the state before its step, once control is known to get there.
    states: Vec<Option<D::State>>,
    /// The states in which any rule begins and ends.
    rule_entry: Option<D::State>,
    rule_exit: Option<D::State>,
    /// Points are numbered in the order of the code, and the earliest is visited first.
    worklist: BinaryHeap<Reverse<PointId>>,
    is_queued: Vec<bool>,
}

/// Joins `state` into `known`, and says whether that has grown.
fn grow<D: Domain>(domain: &D, known: &mut Option<D::State>, state: &D::State) -> bool {
    let joined = known.as_ref().map_or_else(|| state.clone(), |known| domain.join(known, state));
    let has_grown = known.as_ref() != Some(&joined);
    *known = Some(joined);
    has_grown
}

impl<D: Domain> Solver<'_, D> {
    fn queue(&mut self, point: PointId) {
        if !std::mem::replace(&mut self.is_queued[point], true) {
            self.worklist.push(Reverse(point));
        }
    }

    fn reach(&mut self, point: PointId, state: &D::State) {
        if grow(self.domain, &mut self.states[point], state) {
            self.queue(point);
        }
    }

    fn visit(&mut self, point: PointId) {
        let Some(before) = self.states[point].clone() else { return };
        if self.interrupts.is_exposed.get(point) == Some(&true) {
            self.interrupt(point, &before);
        }
        if let Some(after) = self.step(self.graph.points[point].step, before) {
            for successor in self.graph.points[point].successors.into_iter().flatten() {
                self.reach(successor, &after);
            }
        }
    }

    /// The state after `step`, unless that is a call which is not yet known to return.
    fn step(&mut self, step: Step<'_>, before: D::State) -> Option<D::State> {
        let (domain, graph) = (self.domain, self.graph);
        match step {
            Step::Pass => Some(before),
            Step::Act(node) => {
                // A rule that halts itself is tested again from where it broke off.
                if node.is(Operation::Halt) {
                    self.begin_rules(&before);
                }
                Some(domain.transfer(node, &before))
            }
            Step::Start(node, begin) => {
                self.reach(begin, &domain.begin_task(&before));
                Some(domain.transfer(node, &before))
            }
            Step::Call(callee) => {
                let ends = &graph.routines[callee.0];
                self.reach(ends.entry, &domain.enter(&before));
                let exit = self.states[ends.exit].as_ref()?;
                Some(domain.resume(&before, exit, &self.summaries.of_procedure(callee)))
            }
            Step::Return(procedure) => {
                for &caller in &graph.callers[procedure.0] {
                    self.queue(caller);
                }
                None
            }
            Step::EndOfInterrupt => {
                if grow(domain, &mut self.rule_exit, &before) {
                    let exposed = self.interrupts.is_exposed.iter().enumerate();
                    for (point, _) in exposed.filter(|&(_, &is_exposed)| is_exposed) {
                        self.queue(point);
                    }
                }
                None
            }
        }
    }

    /// Lets the rules run at `point`, as if they were called there.
    fn interrupt(&mut self, point: PointId, before: &D::State) {
        self.begin_rules(before);
        if let (Some(exit), Some(effects)) = (&self.rule_exit, self.summaries.of_tasks()) {
            self.reach(point, &self.domain.resume(before, exit, &effects));
        }
    }

    fn begin_rules(&mut self, interrupted: &D::State) {
        let entry = self.domain.begin_task(interrupted);
        if grow(self.domain, &mut self.rule_entry, &entry) {
            for &rule in &self.interrupts.rules {
                self.reach(rule, &entry);
            }
        }
    }
}

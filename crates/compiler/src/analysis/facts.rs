//! One place to ask about a program: effects, values and motor selections.

use std::cell::OnceCell;
use std::rc::Rc;

use logoc_dialects::Dialect;

use super::graph::FlowGraph;
use super::ranges::Ranges;
use super::selections::{SelectionDomain, SelectionState};
use super::solver::{Interrupts, solve};
use super::unassigned::UnassignedDomain;
use super::{CallGraph, Domain, Effects, Selections, Solution, Summaries, Values};
use crate::ir::{Node, ProcedureId, Program};

/// What the facts may take for granted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Assumptions {
    /// That the board has been switched on for this program, and computes as the simulator does.
    Model,
    /// Only what is documented. A start line may begin in any state, and nothing is known about
    /// dividing, comparing or splitting a negative number, or about where the timer wraps.
    Documented,
}

/// What is known about a program without errors, checked or lowered.
///
/// A node is known by its address, so ask with references into that very program, not with copies.
/// Each analysis runs when it is first needed.
#[derive(Debug)]
pub struct Facts<'a> {
    program: &'a Program,
    dialect: &'a Dialect,
    assumptions: Assumptions,
    calls: CallGraph,
    summaries: Summaries<'a>,
    graph: OnceCell<(Rc<FlowGraph<'a>>, Interrupts)>,
    ranges: OnceCell<Ranges<'a>>,
    selections: OnceCell<(SelectionDomain, Solution<'a, SelectionState>)>,
}

impl<'a> Facts<'a> {
    /// The facts about `program`, as it runs in `dialect`.
    pub fn of(program: &'a Program, dialect: &'a Dialect) -> Self {
        let calls = CallGraph::of(program);
        let summaries = Summaries::of(program, &calls, dialect);
        Self {
            program,
            dialect,
            assumptions: Assumptions::Model,
            calls,
            summaries,
            graph: OnceCell::new(),
            ranges: OnceCell::new(),
            selections: OnceCell::new(),
        }
    }

    /// Fewer facts, which hold whatever another program has left on the board, and however the
    /// board settles what its manual leaves open. Only these may change the code.
    pub(crate) fn documented(program: &'a Program, dialect: &'a Dialect) -> Self {
        Self { assumptions: Assumptions::Documented, ..Self::of(program, dialect) }
    }

    /// Which procedure calls which.
    pub fn calls(&self) -> &CallGraph {
        &self.calls
    }

    /// The effects of procedures, of tasks and of several nodes together.
    pub fn summaries(&self) -> &Summaries<'a> {
        &self.summaries
    }

    /// All that `node` may do in its own task, with its operands and through calls.
    pub fn effects(&self, node: &Node) -> Effects {
        self.summaries.of_node(node)
    }

    /// All that a call of `procedure` may do in its own task.
    pub fn procedure_effects(&self, procedure: ProcedureId) -> Effects {
        self.summaries.of_procedure(procedure)
    }

    /// A set that holds every number which the reporter `node` can give.
    pub fn values(&self, node: &Node) -> Values {
        let ranges = self.ranges.get_or_init(|| {
            let (graph, unassigned) = (Rc::clone(&self.graph().0), self.solve(&UnassignedDomain));
            Ranges::of(self.program, self.dialect, self.assumptions, &self.calls, graph, unassigned)
        });
        ranges.values(node)
    }

    /// The motor selections that may hold as `node` acts, after its values have been computed; for
    /// a block, as it begins. There is none if no start line leads there.
    pub fn selections(&self, node: &Node) -> Selections {
        let (domain, solution) = self.selections.get_or_init(|| {
            let domain = SelectionDomain::of(self.program, self.dialect, self.assumptions);
            let solution = self.solve(&domain);
            (domain, solution)
        });
        solution.at(node).map(|&state| domain.selections(state)).unwrap_or_default()
    }

    /// Solves a dataflow problem over the whole program, from its start lines.
    pub fn solve<D: Domain>(&self, domain: &D) -> Solution<'a, D::State> {
        let (graph, interrupts) = self.graph();
        solve(domain, graph, &self.summaries, interrupts)
    }

    fn graph(&self) -> &(Rc<FlowGraph<'a>>, Interrupts) {
        self.graph.get_or_init(|| {
            let graph = Rc::new(FlowGraph::of(self.program, self.dialect));
            let interrupts = Interrupts::of(&graph, &self.summaries);
            (graph, interrupts)
        })
    }
}

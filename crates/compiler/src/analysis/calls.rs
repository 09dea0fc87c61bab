//! Which procedure calls which.

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::{Direction, algo};

use crate::ir::{ProcedureId, Program};

/// The calls between procedures, and the groups that call one another in a circle.
#[derive(Debug)]
pub struct CallGraph {
    graph: DiGraph<(), ()>,
    groups: Vec<Vec<ProcedureId>>,
    group_of: Vec<usize>,
}

impl CallGraph {
    /// The graph of `program`.
    pub fn of(program: &Program) -> Self {
        let mut graph = DiGraph::new();
        let nodes: Vec<_> = program.procedures.iter().map(|_| graph.add_node(())).collect();
        for (procedure, &caller) in program.procedures.iter().zip(&nodes) {
            procedure.body.walk(&mut |node| {
                graph.extend_with_edges(node.callee().map(|callee| (caller, nodes[callee.0])));
            });
        }
        let mut group_of = vec![0; nodes.len()];
        let mut groups = Vec::new();
        for group in algo::kosaraju_scc(&graph) {
            let mut group: Vec<_> =
                group.into_iter().map(|node| ProcedureId(node.index())).collect();
            group.sort();
            group.iter().for_each(|member| group_of[member.0] = groups.len());
            groups.push(group);
        }
        Self { graph, groups, group_of }
    }

    /// The groups, each after all those that it calls. Most have one member.
    pub fn groups(&self) -> &[Vec<ProcedureId>] {
        &self.groups
    }

    /// Every procedure, after all those that it calls outside its own group.
    pub fn callees_first(&self) -> impl DoubleEndedIterator<Item = ProcedureId> {
        self.groups.iter().flatten().copied()
    }

    /// Whether a call from `caller` to `callee` can lead back to `caller`.
    pub fn leads_back(&self, caller: ProcedureId, callee: ProcedureId) -> bool {
        self.group_of[caller.0] == self.group_of[callee.0]
    }

    /// Whether `procedure` can call itself, directly or not.
    pub fn is_recursive(&self, procedure: ProcedureId) -> bool {
        self.callees(procedure).any(|callee| self.leads_back(procedure, callee))
    }

    /// Whether any procedure can call itself.
    pub fn has_recursion(&self) -> bool {
        self.callees_first().any(|procedure| self.is_recursive(procedure))
    }

    /// What `procedure` calls, once for each call.
    pub fn callees(&self, procedure: ProcedureId) -> impl Iterator<Item = ProcedureId> {
        self.neighbours(procedure, Direction::Outgoing)
    }

    /// The procedures that call `procedure`, once for each call.
    pub fn callers(&self, procedure: ProcedureId) -> impl Iterator<Item = ProcedureId> {
        self.neighbours(procedure, Direction::Incoming)
    }

    /// Finds the largest set of procedures that all pass `test`, which may ask about the others.
    ///
    /// The test may only turn from true to false as the set shrinks.
    pub fn largest_set(&self, mut test: impl FnMut(ProcedureId, &[bool]) -> bool) -> Vec<bool> {
        let mut is_member = vec![true; self.group_of.len()];
        let mut is_queued = is_member.clone();
        let mut queue: std::collections::VecDeque<_> = self.callees_first().collect();
        while let Some(procedure) = queue.pop_front() {
            is_queued[procedure.0] = false;
            if is_member[procedure.0] && !test(procedure, &is_member) {
                is_member[procedure.0] = false;
                queue.extend(
                    self.callers(procedure)
                        .filter(|it| !std::mem::replace(&mut is_queued[it.0], true)),
                );
            }
        }
        is_member
    }

    fn neighbours(
        &self,
        procedure: ProcedureId,
        direction: Direction,
    ) -> impl Iterator<Item = ProcedureId> {
        let nodes = self.graph.neighbors_directed(NodeIndex::new(procedure.0), direction);
        nodes.map(|node| ProcedureId(node.index()))
    }
}

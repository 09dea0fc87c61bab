//! The call graph, and its strongly connected components.

use std::collections::VecDeque;

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::{Direction, algo};

use crate::ir::{ProcedureId, Program};

/// The calls between procedures, and the groups of them that are mutually recursive.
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
            for member in &group {
                group_of[member.0] = groups.len();
            }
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

    /// Finds the largest set of procedures that all pass `test`, which may ask about the others:
    /// a greatest fixed point.
    ///
    /// The test may only turn from true to false as the set shrinks.
    pub fn largest_set(&self, mut test: impl FnMut(ProcedureId, &[bool]) -> bool) -> Vec<bool> {
        let mut is_member = vec![true; self.group_of.len()];
        let mut is_queued = is_member.clone();
        let mut queue: VecDeque<_> = self.callees_first().collect();
        while let Some(procedure) = queue.pop_front() {
            is_queued[procedure.0] = false;
            if is_member[procedure.0] && !test(procedure, &is_member) {
                is_member[procedure.0] = false;
                for caller in self.callers(procedure) {
                    if !is_queued[caller.0] {
                        is_queued[caller.0] = true;
                        queue.push_back(caller);
                    }
                }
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Sample;

    const TEXT: &str = "to main ping leaf end to ping if switcha [pong] end \
                        to pong leaf if switchb [ping] end to leaf beep end";

    fn graph(text: &str) -> CallGraph {
        CallGraph::of(&Sample::new("handycricket", text).program)
    }

    #[test]
    fn callees_come_first_and_mutual_recursion_is_one_group() {
        let [main, ping, pong, leaf] = [0, 1, 2, 3].map(ProcedureId);
        let calls = graph(TEXT);
        assert_eq!(calls.groups(), [vec![leaf], vec![ping, pong], vec![main]]);
        let recursive = [main, ping, pong, leaf].map(|id| calls.is_recursive(id));
        assert_eq!(recursive, [false, true, true, false]);
        assert!(calls.has_recursion() && !graph("to main beep end").has_recursion());
    }

    #[test]
    fn a_procedure_that_fails_takes_along_those_that_rely_on_it() {
        let calls = graph(TEXT);
        let avoids_pong = calls.largest_set(|id, is_member| {
            id != ProcedureId(2) && calls.callees(id).all(|callee| is_member[callee.0])
        });
        assert_eq!(avoids_pong, [false, false, false, true]);
    }
}

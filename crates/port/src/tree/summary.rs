//! Questions about code that take in the procedures which it calls.
//!
//! The compiler's analysis answers for the old program. These answer for the tree as it now is.

use std::collections::{HashMap, HashSet};

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{Name, Program, Routine, Term};

impl Program {
    /// The procedures by index, in groups that call one another in a circle. Each group comes
    /// after those that it calls, and most have one member.
    pub fn call_groups(&self) -> Vec<Vec<usize>> {
        let mut graph = DiGraph::<(), ()>::new();
        let nodes: Vec<_> = self.procedures().iter().map(|_| graph.add_node(())).collect();
        for (procedure, &caller) in self.procedures().iter().zip(&nodes) {
            procedure.body.walk(&mut |term| {
                let callee = term.callee().and_then(|name| self.index_of(name));
                graph.extend_with_edges(callee.map(|callee| (caller, nodes[callee])));
            });
        }
        let indices = |group: Vec<NodeIndex>| group.into_iter().map(NodeIndex::index).collect();
        kosaraju_scc(&graph).into_iter().map(indices).collect()
    }

    /// The procedures that may call themselves, directly or not.
    pub fn recursive(&self) -> HashSet<Name> {
        let calls_itself =
            |routine: &Routine| routine.body.any(&mut |term| term.callee() == Some(&routine.name));
        let mut recursive = HashSet::new();
        for group in self.call_groups() {
            let members = group.iter().map(|&index| &self.procedures()[index]);
            let in_circle = members.filter(|member| group.len() > 1 || calls_itself(member));
            recursive.extend(in_circle.map(|member| member.name.clone()));
        }
        recursive
    }
}

/// One fact about each procedure.
#[derive(Debug)]
pub(crate) struct Summaries<T> {
    by_name: HashMap<Name, T>,
    initial: T,
}

impl<T: Clone + PartialEq> Summaries<T> {
    /// Finds the fixed point of `summarise`, starting from `initial`, which also stands for library
    /// procedures. The function has to settle, as a monotone one on a finite lattice does.
    pub fn of(program: &Program, initial: T, summarise: impl Fn(&Routine, &Self) -> T) -> Self {
        let mut summaries = Self::uniform(initial);
        for mut group in program.call_groups() {
            let mut has_changed = true;
            while std::mem::take(&mut has_changed) {
                for procedure in group.iter().map(|&index| &program.procedures()[index]) {
                    let summary = summarise(procedure, &summaries);
                    has_changed |= summary != *summaries.get(&procedure.name);
                    summaries.by_name.insert(procedure.name.clone(), summary);
                }
                // A fact crosses a long circle of calls in one sweep or in the opposite one.
                group.reverse();
            }
        }
        summaries
    }

    /// The same fact about every procedure.
    pub fn uniform(fact: T) -> Self {
        Self { by_name: HashMap::new(), initial: fact }
    }

    pub fn get(&self, procedure: &str) -> &T {
        self.by_name.get(procedure).unwrap_or(&self.initial)
    }
}

/// Tells whether some code may get to a kind of term.
pub(crate) struct Search<'a> {
    test: Box<dyn Fn(&Term) -> bool + 'a>,
    enters_tasks: bool,
    procedures: Summaries<bool>,
}

impl<'a> Search<'a> {
    /// A search of the code's own task.
    pub fn new(program: &Program, test: impl Fn(&Term) -> bool + 'a) -> Self {
        Self::of(program, Box::new(test), false)
    }

    /// A search that takes in the tasks which the code starts.
    pub fn with_tasks(program: &Program, test: impl Fn(&Term) -> bool + 'a) -> Self {
        Self::of(program, Box::new(test), true)
    }

    fn of(program: &Program, test: Box<dyn Fn(&Term) -> bool + 'a>, enters_tasks: bool) -> Self {
        let search = Self { test, enters_tasks, procedures: Summaries::uniform(false) };
        let procedures =
            Summaries::of(program, false, |procedure, known| search.visit(&procedure.body, known));
        Self { procedures, ..search }
    }

    pub fn finds(&self, code: &Term) -> bool {
        self.visit(code, &self.procedures)
    }

    pub fn finds_in(&self, procedure: &str) -> bool {
        *self.procedures.get(procedure)
    }

    /// Each term of that kind which `code` may get to, in order.
    pub fn all<'t>(&self, code: &'t Term, program: &'t Program) -> impl Iterator<Item = &'t Term> {
        let (mut unread, mut entered) = (vec![code], HashSet::new());
        let terms = std::iter::from_fn(move || {
            let term = unread.pop()?;
            let callee = term.callee().filter(|name| self.finds_in(name) && entered.insert(*name));
            unread.extend(callee.and_then(|name| Some(&program.procedure(name)?.body)));
            unread.extend(self.operands(term).rev());
            Some(term)
        });
        terms.filter(|term| (self.test)(term))
    }

    pub fn first<'t>(&self, code: &'t Term, program: &'t Program) -> Option<&'t Term> {
        self.all(code, program).next()
    }

    fn operands<'t>(&self, term: &'t Term) -> impl DoubleEndedIterator<Item = &'t Term> + use<'t> {
        let skips_blocks = term.starts_task() && !self.enters_tasks;
        term.operands.iter().filter(move |operand| !(skips_blocks && operand.is_block()))
    }

    fn visit(&self, code: &Term, procedures: &Summaries<bool>) -> bool {
        (self.test)(code)
            || code.callee().is_some_and(|callee| *procedures.get(callee))
            || self.operands(code).any(|operand| self.visit(operand, procedures))
    }
}

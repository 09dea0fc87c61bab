//! Statement coverage of the old program.

use logoc_bytecode::Location;
use logoc_compiler::analysis::CallGraph;
use logoc_compiler::ir::{Kind, Program, Routine};
use logoc_diagnostics::Span;

use super::Pair;
use super::trace::Trace;

/// The statements that no run has reached so far. Those of libraries do not count.
pub(super) struct Coverage {
    pending: Vec<Statement>,
    /// The statements of procedures that no start line leads to, which no run can reach.
    uncalled: Vec<Span>,
}

struct Statement {
    span: Span,
    /// It is reached when the instruction at any of these is.
    addresses: Vec<usize>,
}

impl Statement {
    fn is_reached_in(&self, trace: &Trace) -> bool {
        self.addresses.iter().any(|&address| trace.reached.get(address) == Some(&true))
    }
}

impl Coverage {
    pub fn of(pair: &Pair<'_>) -> Self {
        let program = pair.program;
        let mut locations: Vec<_> = pair.old.code.symbols.locations.iter().collect();
        locations.sort_by_key(|location| location.span);
        let are_called = called_procedures(program).into_iter().chain(std::iter::repeat(true));
        let (mut pending, mut uncalled) = (Vec::new(), Vec::new());
        for (routine, is_called) in program.routines().zip(are_called) {
            for span in statements(routine) {
                if is_called {
                    pending.push(Statement { span, addresses: addresses(span, &locations) });
                } else {
                    uncalled.push(span);
                }
            }
        }
        Self { pending, uncalled }
    }

    /// Whether further runs have nothing left to reach.
    pub fn is_saturated(&self) -> bool {
        self.pending.is_empty()
    }

    pub fn would_grow(&self, trace: &Trace) -> bool {
        self.pending.iter().any(|statement| statement.is_reached_in(trace))
    }

    pub fn add(&mut self, trace: &Trace) {
        self.pending.retain(|statement| !statement.is_reached_in(trace));
    }

    pub fn missed(&self) -> Vec<Span> {
        self.pending.iter().map(|statement| statement.span).collect()
    }

    pub fn uncalled(&self) -> &[Span] {
        &self.uncalled
    }
}

fn statements(routine: &Routine) -> Vec<Span> {
    let mut spans = Vec::new();
    if !routine.is_from_library {
        routine.body.walk(&mut |node| {
            if node.kind == Kind::Block {
                spans.extend(node.operands.iter().map(|statement| statement.span));
            }
        });
    }
    spans
}

/// The statement's own instructions, or else those of its parts. `locations` are in order of span.
fn addresses(statement: Span, locations: &[&Location]) -> Vec<usize> {
    let first = locations.partition_point(|location| location.span < statement.before());
    let near = locations[first..].iter().take_while(|location| location.span < statement.after());
    let own: Vec<_> =
        near.clone().filter(|place| place.span == statement).map(|place| place.address).collect();
    if !own.is_empty() {
        return own;
    }
    near.filter(|part| statement.contains(part.span)).map(|part| part.address).collect()
}

/// By procedure: whether a start line leads to it.
fn called_procedures(program: &Program) -> Vec<bool> {
    let (calls, mut unread) = (CallGraph::of(program), Vec::new());
    for line in &program.start_lines {
        line.body.walk(&mut |node| unread.extend(node.callee()));
    }
    let mut is_called = vec![false; program.procedures.len()];
    while let Some(procedure) = unread.pop() {
        if !std::mem::replace(&mut is_called[procedure.0], true) {
            unread.extend(calls.callees(procedure));
        }
    }
    is_called
}

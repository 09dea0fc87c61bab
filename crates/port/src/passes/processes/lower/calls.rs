//! Inlines the procedures that wait, with their variables in globals. A call that is the last thing
//! which such a procedure does is a jump.

use std::collections::HashMap;

use super::Lowerer;
use crate::passes::processes::graph::{Graph, NodeId};
use crate::tree::build::{global, set_global};
use crate::tree::{Kind, Name, Term};

/// No board has room for a machine with this many nodes, so inlining ends there.
const MOST_NODES: usize = 2000;
/// Inlining goes no deeper than this.
const MOST_CALLS: usize = 64;

/// A call that is being inlined.
pub(super) struct Frame {
    procedure: Name,
    /// Where the procedure begins, and where it returns to.
    head: NodeId,
    pub exit: NodeId,
    /// The global for each input, unless its value has been substituted.
    inputs: Vec<Option<Name>>,
    /// The global that takes its output.
    pub result: Option<Name>,
}

impl Lowerer<'_> {
    /// Lowers `statement`, which is `call` or stores its output in `result`.
    pub(super) fn inline(
        &mut self,
        statement: &Term,
        call: &Term,
        result: Option<&Name>,
        next: NodeId,
    ) -> NodeId {
        let procedure = call.callee().and_then(|name| self.program.procedure(name)).cloned();
        let Some(procedure) = procedure else { return self.block(statement, next) };
        if let Some(frame) = self.frames.iter().find(|frame| frame.procedure == procedure.name) {
            let (head, inputs) = (frame.head, frame.inputs.clone());
            let is_jump =
                frame.exit == next && (result.is_none() || result == frame.result.as_ref());
            return if is_jump {
                self.pass_inputs(call, &inputs, head)
            } else {
                self.block(statement, next)
            };
        }
        if self.frames.len() >= MOST_CALLS || self.result.graph.size() >= MOST_NODES {
            return self.block(statement, next);
        }

        let (mut known, mut inputs) = (HashMap::new(), Vec::new());
        let (assigned, is_recursive) =
            (procedure.body.assigned_variables(), self.context.recursive.contains(&procedure.name));
        for (input, value) in procedure.inputs.iter().zip(&call.operands) {
            let is_substituted =
                !is_recursive && !assigned.contains(input) && self.is_steady(value);
            let place = (!is_substituted).then(|| self.allocate(input));
            known.insert(input.clone(), place.as_ref().map_or(value.clone(), global));
            inputs.push(place);
        }
        let body = self.bind(&procedure.body, known);
        let lower_body = |this: &mut Self, head| {
            let (inputs, result) = (inputs.clone(), result.cloned());
            this.frames.push(Frame {
                procedure: procedure.name.clone(),
                head,
                exit: next,
                inputs,
                result,
            });
            let start = this.sequence(&body.operands, next);
            this.frames.pop();
            start
        };
        let start =
            if is_recursive { self.endless(lower_body) } else { lower_body(self, Graph::END) };
        self.pass_inputs(call, &inputs, start)
    }

    /// Whether `value` stays the same while a procedure that is called from here runs.
    fn is_steady(&self, value: &Term) -> bool {
        let is_own = |(_, name): &(String, Name)| value.kind == Kind::Global(name.clone());
        value.number().is_some() || self.in_use.iter().any(is_own)
    }

    /// Sets the globals for the `inputs` of `call`, all at once as far as its values can tell.
    fn pass_inputs(&mut self, call: &Term, inputs: &[Option<Name>], next: NodeId) -> NodeId {
        let (mut stores, mut copies) = (Vec::new(), Vec::new());
        for (index, (place, value)) in inputs.iter().zip(&call.operands).enumerate() {
            let Some(place) =
                place.as_ref().filter(|&place| value.kind != Kind::Global(place.clone()))
            else {
                continue;
            };
            let reads_place =
                |later: &Term| later.any(&mut |term| term.kind == Kind::Global(place.clone()));
            let mut store = place.clone();
            if call.operands[index + 1..].iter().any(reads_place) {
                store = self.allocate("value");
                copies.push(set_global(place, global(&store)));
            }
            stores.push(set_global(&store, value.clone()).standing_for(value));
        }
        let all = stores.into_iter().chain(copies).rev();
        let first = all.fold(next, |next, store| self.run(store, None, next));
        if first != next {
            self.result.graph.node_mut(first).source = call.span();
        }
        first
    }
}

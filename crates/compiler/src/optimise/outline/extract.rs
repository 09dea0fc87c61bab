//! Makes a procedure of each chosen pattern, and puts calls in the place of its occurrences.

use std::collections::BTreeMap;
use std::slice;

use logoc_dialects::Operation;

use super::SHARED;
use super::candidate::{Candidate, Occurrence, Step};
use super::packing::Packing;
use super::tokens::{Role, TokenId, Tokens};
use crate::ir::{Kind, Node, ProcedureId, Program, Routine};

/// The changes to a program. They no longer borrow it, as its tokens do.
pub(super) struct Extraction {
    procedures: Vec<Routine>,
    /// By the first token that it replaces.
    calls: BTreeMap<TokenId, Call>,
    /// For each token, the one after its last operand.
    ends: Vec<TokenId>,
}

struct Call {
    node: Node,
    /// The token after the last that it replaces.
    end: TokenId,
}

impl Extraction {
    /// The changes for candidates of `program` that do not overlap.
    pub fn of(candidates: &[Candidate], tokens: &Tokens<'_>, program: &Program) -> Self {
        let mut calls = BTreeMap::new();
        for (id, candidate) in (program.procedures.len()..).zip(candidates) {
            for occurrence in &candidate.occurrences {
                let arguments = arguments(candidate, occurrence, tokens);
                let span = tokens[occurrence.start].node.span;
                let node = Node::new(Kind::Call(ProcedureId(id)), arguments, span);
                calls.insert(occurrence.start, Call { node, end: occurrence.end });
            }
        }
        Self {
            procedures: candidates.iter().map(|candidate| procedure(candidate, tokens)).collect(),
            calls,
            ends: tokens.all.iter().map(|token| token.end).collect(),
        }
    }

    pub fn apply(mut self, program: &mut Program) {
        let mut body = 0;
        for routine in program.routines_mut() {
            self.put_calls(&mut routine.body, body);
            body = self.ends[body as usize];
        }
        program.procedures.append(&mut self.procedures);
    }

    /// Puts the calls into `node`, which is `token`.
    fn put_calls(&mut self, node: &mut Node, token: TokenId) {
        if self.calls.range(token..self.ends[token as usize]).next().is_none() {
            return;
        }
        let (mut next, mut replaced_up_to) = (token + 1, 0);
        for mut operand in std::mem::take(&mut node.operands) {
            if let Some(call) = self.calls.remove(&next) {
                replaced_up_to = call.end;
                node.operands.push(call.node);
            } else if next >= replaced_up_to {
                self.put_calls(&mut operand, next);
                node.operands.push(operand);
            }
            next = self.ends[next as usize];
        }
    }
}

/// What the call that takes the place of `occurrence` passes: any packed number, then the rest.
fn arguments(candidate: &Candidate, occurrence: &Occurrence, tokens: &Tokens<'_>) -> Vec<Node> {
    let inputs = candidate.pattern.inputs;
    let argument = |input: usize| tokens[occurrence.arguments[input]].node.clone();
    let Some(packing) = &candidate.packing else { return (0..inputs).map(argument).collect() };
    let number = packing.pack(&occurrence.constants(inputs, tokens)).expect("the arguments fit");
    let packed = Node::number(number, tokens[occurrence.start].node.span);
    let others = (0..inputs).filter(|&input| !packing.holds(input)).map(argument);
    std::iter::once(packed).chain(others).collect()
}

/// The procedure for a pattern. Its code has the source places of the first occurrence.
fn procedure(candidate: &Candidate, tokens: &Tokens<'_>) -> Routine {
    let first = &candidate.occurrences[0];
    let (mut nodes, mut steps, mut root) = (Vec::new(), candidate.steps.iter(), first.start);
    while root < first.end {
        nodes.push(with_holes(tokens[root].node, &mut steps, candidate.packing.as_ref()));
        root = tokens[root].end;
    }
    let (span, end) = (nodes[0].span, nodes[nodes.len() - 1].span.after());
    let reports = tokens[first.start].role == Role::Value;
    if reports {
        nodes = vec![Node::operation(Operation::Output, nodes, span)];
    }
    let numbers = 1..=arguments(candidate, first, tokens).len();
    let inputs = numbers.map(|number| format!("input{number}")).collect();
    Routine { inputs, reports, end, ..Routine::new(SHARED.into(), Node::block(nodes, span)) }
}

/// A copy of `original` that reads an input wherever `steps` have a hole.
fn with_holes(
    original: &Node,
    steps: &mut slice::Iter<'_, Step>,
    packing: Option<&Packing>,
) -> Node {
    match (steps.next(), packing) {
        (Some(&Step::Hole(input)), Some(packing)) => packing.read(input, original.span),
        (Some(&Step::Hole(input)), None) => Node::leaf(Kind::Input(input), original.span),
        (Some(Step::Node) | None, _) => {
            let operands = original.operands.iter().map(|inner| with_holes(inner, steps, packing));
            Node::new(original.kind.clone(), operands.collect(), original.span)
        }
    }
}

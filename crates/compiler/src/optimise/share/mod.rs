//! Makes procedures of values and statements that occur more than once, also where they differ in
//! a few values.

mod patterns;
mod text;

use std::collections::BTreeMap;

use self::patterns::{Candidate, Finder, MOST_INPUTS, Step};
use self::text::{Role, Text};
use super::Context;
use crate::ir::{Kind, Node, ProcedureId, Program, Routine};
use logoc_dialects::Operation;

/// The name of each new procedure, until it gets its number. No program can use it.
pub(super) const SHARED: &str = "shared/";

/// In a program of more tokens than this, patterns get one hole fewer, which is far quicker.
const SMALL_PROGRAM: usize = 600;
/// How many occurrences may be looked at for each token, so that time grows in step with size.
const EFFORT_A_TOKEN: usize = 150;

/// How one round chooses.
#[derive(Clone, Debug, Default)]
pub(super) struct Choice {
    /// Whether savings count that only inlining afterwards will make.
    pub hopes: bool,
    /// Cells of stack to leave unused.
    pub margin: usize,
    /// Unsettles the ranking, as the largest saving first is not always best in the end.
    pub noise: Option<fastrand::Rng>,
}

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    while round(program, context, &mut Choice::default()) {}
}

/// Shares the best patterns that do not overlap, and says whether there were any.
pub(super) fn round(program: &mut Program, context: &Context<'_>, choice: &mut Choice) -> bool {
    let text = Text::of(program, context);
    let is_small = text.tokens.len() <= SMALL_PROGRAM;
    let counts = program.call_counts().into_iter().zip(&program.procedures);
    let finder = Finder {
        text: &text,
        calls: counts
            .map(|(count, it)| (it.reports || !it.body.is_pinned()).then_some(count))
            .collect(),
        most_inputs: if is_small { MOST_INPUTS } else { MOST_INPUTS - 1 },
        hopes: choice.hopes,
        margin: choice.margin,
        effort: EFFORT_A_TOKEN * text.tokens.len(),
        steps: Vec::new(),
        candidates: Vec::new(),
        best: 0,
    };
    let mut candidates = finder.find();
    let mut weight = || choice.noise.as_mut().map_or(100, |noise| noise.i32(55..=100));
    candidates.sort_by_cached_key(|candidate| -candidate.saving * weight());
    let Some(best) = candidates.first().map(|candidate| candidate.saving) else { return false };

    let mut is_taken = vec![false; text.tokens.len()];
    let (mut procedures, mut calls) = (Vec::new(), BTreeMap::new());
    for mut candidate in candidates {
        let tokens = |it: &patterns::Occurrence| it.start as usize..it.end as usize;
        candidate.occurrences.retain(|occurrence| !is_taken[tokens(occurrence)].contains(&true));
        let saving = candidate.pattern.saving(&candidate.occurrences, &text, choice.hopes);
        // The rest waits for the next round, which may find better uses for its code.
        let is_due = if is_small { 3 * saving >= 2 * best } else { 3 * saving >= best };
        if candidate.occurrences.len() < 2 || !is_due {
            continue;
        }
        let callee = Kind::Call(ProcedureId(program.procedures.len() + procedures.len()));
        for occurrence in &candidate.occurrences {
            is_taken[tokens(occurrence)].fill(true);
            let arguments = &occurrence.arguments[..candidate.pattern.inputs];
            let arguments = arguments.iter().map(|&token| text.at(token).node.clone()).collect();
            let call = Node::new(callee.clone(), arguments, text.at(occurrence.start).node.span);
            calls.insert(occurrence.start, (occurrence.end, call));
        }
        procedures.push(procedure(&candidate, &text));
    }
    let ends: Vec<_> = text.tokens.iter().map(|token| token.end).collect();
    let mut body = 0;
    for routine in program.routines_mut() {
        replace(&mut routine.body, body, &ends, &mut calls);
        body = ends[body as usize];
    }
    program.procedures.append(&mut procedures);
    true
}

/// The procedure for a pattern. Its code has the source places of the first occurrence.
fn procedure(candidate: &Candidate, text: &Text<'_>) -> Routine {
    fn build(steps: &mut std::slice::Iter<'_, Step>, original: &Node) -> Node {
        match steps.next() {
            Some(&Step::Hole(input)) => Node::leaf(Kind::Input(input), original.span),
            _ => {
                let operands = original.operands.iter().map(|operand| build(steps, operand));
                Node::new(original.kind.clone(), operands.collect(), original.span)
            }
        }
    }
    let first = candidate.occurrences[0];
    let roots = std::iter::successors(Some(first.start), |&root| {
        Some(text.at(root).end).filter(|&it| it < first.end)
    });
    let mut steps = candidate.steps.iter();
    let mut nodes: Vec<_> = roots.map(|root| build(&mut steps, text.at(root).node)).collect();
    let (span, reports) = (nodes[0].span, text.at(first.start).role == Role::Value);
    let end = nodes[nodes.len() - 1].span.after();
    if reports {
        nodes = vec![Node::operation(Operation::Output, nodes, span)];
    }
    let inputs = (1..=candidate.pattern.inputs).map(|number| format!("input{number}")).collect();
    Routine { inputs, reports, end, ..Routine::new(SHARED.into(), Node::block(nodes, span)) }
}

/// Puts `calls` in the place of their tokens, inside the node that is token `index`.
fn replace(node: &mut Node, index: u32, ends: &[u32], calls: &mut BTreeMap<u32, (u32, Node)>) {
    if calls.range(index..ends[index as usize]).next().is_none() {
        return;
    }
    let (mut next, mut replaced_up_to) = (index + 1, 0);
    node.operands.retain_mut(|operand| {
        let token = next;
        next = ends[token as usize];
        match calls.remove(&token) {
            Some((end, call)) => (replaced_up_to, *operand) = (end, call),
            None if token < replaced_up_to => return false,
            None => replace(operand, token, ends, calls),
        }
        true
    });
}

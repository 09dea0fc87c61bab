//! Outlining, or procedural abstraction: makes procedures of values and statements that occur more
//! than once, also where they differ in a few values.

mod packing;
mod patterns;
mod tokens;

use std::collections::BTreeMap;
use std::slice;

use self::packing::Packing;
use self::patterns::{Candidate, Finder, MOST_INPUTS, Occurrence, Step};
use self::tokens::{Role, Tokens};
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
pub(super) struct Strategy {
    /// Whether to count the savings of inlining a procedure that is left with just one call.
    pub anticipates_inlining: bool,
    /// Whether constant arguments may be packed. That hides them from later rounds.
    pub packs: bool,
    /// Cells of stack to leave unused.
    pub margin: usize,
    /// Unsettles the ranking, as the largest saving first is not always best in the end.
    pub noise: Option<fastrand::Rng>,
}

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    let mut strategy = Strategy { packs: true, ..Strategy::default() };
    while round(program, context, &mut strategy) {}
}

/// Outlines the best patterns that do not overlap, and says whether there were any.
pub(super) fn round(program: &mut Program, context: &Context<'_>, strategy: &mut Strategy) -> bool {
    let tokens = Tokens::of(program, context);
    let is_small = tokens.all.len() <= SMALL_PROGRAM;
    let counts = program.call_counts().into_iter().zip(&program.procedures);
    let finder = Finder {
        tokens: &tokens,
        calls: counts
            .map(|(count, procedure)| {
                (procedure.reports || !procedure.body.is_pinned()).then_some(count)
            })
            .collect(),
        most_inputs: if is_small { MOST_INPUTS } else { MOST_INPUTS - 1 },
        anticipates_inlining: strategy.anticipates_inlining,
        packs_for: strategy.packs.then_some(context.dialect),
        margin: strategy.margin,
        effort: EFFORT_A_TOKEN * tokens.all.len(),
        steps: Vec::new(),
        candidates: Vec::new(),
        best: 0,
    };
    let mut candidates = finder.find();
    let mut weight = || strategy.noise.as_mut().map_or(100, |noise| noise.i32(55..=100));
    candidates.sort_by_cached_key(|candidate| -candidate.saving * weight());
    let Some(best) = candidates.first().map(|candidate| candidate.saving) else { return false };

    let mut is_taken = vec![false; tokens.all.len()];
    let (mut procedures, mut calls) = (Vec::new(), BTreeMap::new());
    for mut candidate in candidates {
        let extent = |occurrence: &Occurrence| occurrence.start as usize..occurrence.end as usize;
        candidate.occurrences.retain(|occurrence| !is_taken[extent(occurrence)].contains(&true));
        candidate.update_saving(&tokens, strategy.anticipates_inlining);
        let saving = candidate.saving;
        // The rest waits for the next round, which may find better uses for its code.
        let is_due = if is_small { 3 * saving >= 2 * best } else { 3 * saving >= best };
        if candidate.occurrences.len() < 2 || !is_due {
            continue;
        }
        let callee = Kind::Call(ProcedureId(program.procedures.len() + procedures.len()));
        for occurrence in &candidate.occurrences {
            is_taken[extent(occurrence)].fill(true);
            let arguments = arguments(&candidate, occurrence, &tokens);
            let call = Node::new(callee.clone(), arguments, tokens.at(occurrence.start).node.span);
            calls.insert(occurrence.start, (occurrence.end, call));
        }
        procedures.push(procedure(&candidate, &tokens));
    }
    let ends: Vec<_> = tokens.all.iter().map(|token| token.end).collect();
    let mut body = 0;
    for routine in program.routines_mut() {
        replace(&mut routine.body, body, &ends, &mut calls);
        body = ends[body as usize];
    }
    program.procedures.append(&mut procedures);
    true
}

/// What the call that takes the place of `occurrence` passes.
fn arguments(candidate: &Candidate, occurrence: &Occurrence, tokens: &Tokens<'_>) -> Vec<Node> {
    let (inputs, packing) = (candidate.pattern.inputs, candidate.packing);
    let packed = packing.and_then(|packing| packing.pack(&occurrence.constants(inputs, tokens)));
    let packed = packed.map(|number| Node::number(number, tokens.at(occurrence.start).node.span));
    let others = (0..inputs).filter(|&input| !packing.is_some_and(|packing| packing.holds(input)));
    let others = others.map(|input| tokens.at(occurrence.arguments[input]).node.clone());
    packed.into_iter().chain(others).collect()
}

/// The procedure for a pattern. Its code has the source places of the first occurrence.
fn procedure(candidate: &Candidate, tokens: &Tokens<'_>) -> Routine {
    fn build(steps: &mut slice::Iter<'_, Step>, original: &Node, packing: Option<Packing>) -> Node {
        match (steps.next(), packing) {
            (Some(&Step::Hole(input)), Some(packing)) => packing.read(input, original.span),
            (Some(&Step::Hole(input)), None) => Node::leaf(Kind::Input(input), original.span),
            _ => {
                let operands =
                    original.operands.iter().map(|operand| build(steps, operand, packing));
                Node::new(original.kind.clone(), operands.collect(), original.span)
            }
        }
    }
    let first = candidate.occurrences[0];
    let roots = std::iter::successors(Some(first.start), |&root| {
        Some(tokens.at(root).end).filter(|&it| it < first.end)
    });
    let mut steps = candidate.steps.iter();
    let mut nodes: Vec<_> =
        roots.map(|root| build(&mut steps, tokens.at(root).node, candidate.packing)).collect();
    let (span, reports) = (nodes[0].span, tokens.at(first.start).role == Role::Value);
    let end = nodes[nodes.len() - 1].span.after();
    if reports {
        nodes = vec![Node::operation(Operation::Output, nodes, span)];
    }
    let inputs = (1..=arguments(candidate, &first, tokens).len())
        .map(|number| format!("input{number}"))
        .collect();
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

#[cfg(test)]
mod tests {
    use crate::ir::Node;
    use crate::optimise::Pass;
    use crate::optimise::testing::{after, assert_becomes, assert_unchanged};

    #[test]
    fn repeated_code_becomes_a_procedure() {
        assert_becomes(
            Pass::OUTLINE,
            &[
                (
                    "note 1 2 wait 3 rd on note 1 2 wait 3 off",
                    "it rd on it off end to it note 1 2 wait 3",
                ),
                (
                    "beep note x 1 wait 7 on beep note y 1 wait 7 off beep note 5 1 wait 7",
                    "it x on it y off it 5 end to it :n beep note :n 1 wait 7",
                ),
            ],
        );
    }

    #[test]
    fn an_argument_is_not_worked_out_too_early() {
        for (setup, first, pitch) in [
            ("when [switcha] [setx 3]", "wait 1", "x"),
            ("", "setx 3", "x"),
            ("", "wait 1", "sensora"),
        ] {
            let phrase = |pitch| format!("{first} note {pitch} 300 wait 400 onfor 500");
            let text = format!(
                "{setup} {} on {} off {} rd {}",
                phrase(pitch),
                phrase("1"),
                phrase("2"),
                phrase("4")
            );
            let passes_it = |node: &Node| {
                node.callee().is_some() && node.operands.iter().any(|it| it.as_number().is_none())
            };
            let outlined = after(Pass::OUTLINE, &text);
            assert!(outlined.procedures.len() > 1 && outlined.find(passes_it).is_none(), "{text}");
        }
    }

    #[test]
    fn what_needs_its_frame_stays() {
        assert_unchanged(
            Pass::OUTLINE,
            &[
                "if switcha [on stop] beep if switcha [on stop] rd if switcha [on stop]",
                "when [switcha] [on] beep when [switcha] [on] rd when [switcha] [on]",
            ],
        );
    }

    #[test]
    fn no_call_is_added_in_recursion() {
        assert_unchanged(Pass::OUTLINE, &["note 1 2 wait 3 if switcha [main] note 1 2 wait 3"]);
    }
}

//! Outlining, or procedural abstraction: makes procedures of values and statements that occur more
//! than once, also where they differ in a few values.
//!
//! A round reads the program as [`tokens`], lets the [`finder`] list the patterns that save bytes,
//! chooses the best that do not overlap, and has [`extract`] rewrite the program.

mod candidate;
mod extract;
mod finder;
mod packing;
mod tokens;

use std::cmp::Reverse;

use fastrand::Rng;

use self::candidate::Candidate;
pub(super) use self::candidate::MOST_INPUTS;
use self::extract::Extraction;
use self::tokens::Tokens;
use super::Context;
use crate::ir::Program;

/// The name of each new procedure, until it gets its number. No program can use it.
pub(super) const SHARED: &str = "shared/";

/// A program of more tokens than this is outlined in fewer and larger rounds.
const MANY_TOKENS: usize = 1500;

/// How a round chooses.
#[derive(Clone, Debug)]
pub(super) struct Strategy {
    /// The most inputs that a new procedure has, up to [`MOST_INPUTS`].
    pub most_inputs: usize,
    /// Whether constant arguments may be packed. That hides them from later rounds.
    pub packs: bool,
    /// The percentage of the code that a pattern takes which other patterns might have saved.
    /// The higher it is, the more a close fit counts against a wide one.
    pub opportunity_cost: i32,
    /// Whether to count what inlining will save afterwards.
    pub anticipates_inlining: bool,
    /// Cells of stack to leave unused.
    pub stack_margin: usize,
    /// Unsettles the ranking, as the largest saving first is not always best in the end.
    pub noise: Option<Rng>,
}

impl Default for Strategy {
    fn default() -> Self {
        Self {
            most_inputs: MOST_INPUTS,
            packs: true,
            opportunity_cost: 0,
            anticipates_inlining: false,
            stack_margin: 0,
            noise: None,
        }
    }
}

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    while round(program, context, &mut Strategy::default()) {}
}

/// Outlines the best patterns that do not overlap, and says whether there were any.
pub(super) fn round(program: &mut Program, context: &Context<'_>, strategy: &mut Strategy) -> bool {
    let tokens = Tokens::of(program, context);
    let mut candidates = finder::find(program, &tokens, strategy, context.dialect);
    candidates.sort_by_cached_key(|candidate| {
        let saving = 100 * candidate.saving(&tokens, strategy.anticipates_inlining);
        let merit = saving - strategy.opportunity_cost * candidate.covered_bytes(&tokens);
        let weight = strategy.noise.as_mut().map_or(100, |noise| noise.i64(70..=100));
        Reverse(i64::from(merit) * weight)
    });
    let chosen = choose(candidates, &tokens, strategy);
    Extraction::of(&chosen, &tokens, program).apply(program);
    !chosen.is_empty()
}

/// Takes the first of `ranked`, and the others that still save nearly as much without the code
/// that is taken. The rest wait for the next round, which may find better uses for their code.
fn choose(ranked: Vec<Candidate>, tokens: &Tokens<'_>, strategy: &Strategy) -> Vec<Candidate> {
    let saving = |candidate: &Candidate| candidate.saving(tokens, strategy.anticipates_inlining);
    let thirds_needed = if tokens.all.len() > MANY_TOKENS { 1 } else { 2 };
    let best_saving = ranked.first().map_or(0, saving);
    let mut is_taken = vec![false; tokens.all.len()];
    let mut chosen = Vec::new();
    for mut candidate in ranked {
        candidate.occurrences.retain(|place| !is_taken[place.extent()].contains(&true));
        if candidate.occurrences.len() > 1 && 3 * saving(&candidate) >= thirds_needed * best_saving
        {
            for occurrence in &candidate.occurrences {
                is_taken[occurrence.extent()].fill(true);
            }
            chosen.push(candidate);
        }
    }
    chosen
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
    fn a_value_that_comes_twice_is_passed_once() {
        assert_becomes(
            Pass::OUTLINE,
            &[(
                "beep note x x wait 7 on beep note y y wait 7 off beep note x y wait 7 rd \
                 beep note (x + 1) (x + 1) wait 7 brake beep note (y + 2) (y + 2) wait 7",
                "it x on it y off beep note x y wait 7 rd it x + 1 brake it y + 2 end \
                 to it :n beep note :n :n wait 7",
            )],
        );
    }

    #[test]
    fn an_argument_is_not_worked_out_too_early() {
        for (setup, first, pitch) in [
            ("when [switcha] [setx 3]", "wait 1", "x"),
            ("", "setx 3", "x"),
            ("", "wait 1", "sensora"),
            ("", "setx 3", "get"),
        ] {
            let phrase = |pitch| format!("{first} note {pitch} 300 wait 400 onfor 500");
            let text = format!(
                "{setup} {} on {} off {} rd {} end to get output x",
                phrase(pitch),
                phrase("1"),
                phrase("2"),
                phrase("4")
            );
            let passes_it = |node: &Node| {
                node.callee().is_some()
                    && node.operands.iter().any(|value| value.as_number().is_none())
            };
            let outlined = after(Pass::OUTLINE, &text);
            assert!(outlined.procedures.len() > 2 && outlined.find(passes_it).is_none(), "{text}");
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
    fn a_condition_has_room_on_the_stack_where_its_block_has_none() {
        let chain = String::from_iter((0..8).map(|n| format!("to p{n} p{} end ", n + 1)));
        let tests = String::from_iter((1..5).map(|n| format!("if x * y = {n} [p0] ")));
        let outlined = after(Pass::OUTLINE, &format!("{tests} end {chain} to p8 beep"));
        let shared = &outlined.procedures[10..];
        assert!(!shared.is_empty() && shared.iter().all(|procedure| procedure.reports));
    }

    #[test]
    fn no_call_is_added_in_recursion() {
        assert_unchanged(Pass::OUTLINE, &["note 1 2 wait 3 if switcha [main] note 1 2 wait 3"]);
    }
}

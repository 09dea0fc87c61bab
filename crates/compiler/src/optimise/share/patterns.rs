//! Finds the patterns that occur more than once: values, and runs of statements.
//!
//! A pattern grows one token at a time, and its occurrences part ways as they differ. Where they
//! do, it may also take a hole, which becomes an input. It stops growing when one is left.

use logoc_bytecode::stack::CALL_CELLS;

use super::text::{FIXED, Role, Text};
use crate::analysis::Variables;

/// The most inputs that a shared procedure has.
pub(super) const MOST_INPUTS: usize = 3;
/// The most tokens in a pattern.
const LONGEST: usize = 1024;
/// The bytes of a call, of reading an input, and of a procedure's count and ending.
const CALL: i32 = 2;
const INPUT: i32 = 2;
const PROCEDURE: i32 = 2;

/// What stands at one place of a pattern.
#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    /// The same node as in every occurrence.
    Node,
    /// A value that is passed as the input with this index.
    Hole(usize),
}

/// One place where a pattern occurs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Occurrence {
    pub start: u32,
    pub end: u32,
    /// The token of each argument.
    pub arguments: [u32; MOST_INPUTS],
    /// The bytes of arguments that it holds more than once.
    repeated_bytes: i32,
    /// The statement or value that the pattern has got to.
    root: u32,
    spare_cells: u8,
}

/// What is the same for all occurrences of a pattern.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Pattern {
    pub inputs: usize,
    /// The bytes of its nodes, without the holes.
    bytes: i32,
    holes: i32,
    /// The operands that are still to come before it is whole.
    missing: usize,
    /// Whether anything has been worked out, or a block entered. Until then, a value can move out
    /// to the call whatever it does.
    has_begun: bool,
    writes: Variables,
    /// Of the procedures that it calls, the one with the fewest calls: how many, and the bytes
    /// that inlining it would free.
    rarest_callee: Option<(usize, i32)>,
}

impl Pattern {
    /// The bytes saved by making a procedure of it, and calling that at `occurrences`.
    pub fn saving(&self, occurrences: &[Occurrence], text: &Text<'_>, hopes: bool) -> i32 {
        let each = |occurrence: &Occurrence| {
            // A procedure that is left with nothing but the call will be inlined.
            let is_whole = text.at(occurrence.start).opens_procedure == Some(self.inputs as u8)
                && !text.at(occurrence.root).has_next;
            let hoped =
                if hopes && is_whole { CALL + PROCEDURE + INPUT * self.inputs as i32 } else { 0 };
            self.bytes + occurrence.repeated_bytes - CALL + hoped
        };
        let absorbed = self.rarest_callee.filter(|&(calls, _)| hopes && calls == occurrences.len());
        let cost = PROCEDURE + self.bytes + INPUT * self.holes;
        occurrences.iter().map(each).sum::<i32>() - cost + absorbed.map_or(0, |(_, bytes)| bytes)
    }
}

/// A pattern that is worth sharing.
#[derive(Debug)]
pub(super) struct Candidate {
    pub pattern: Pattern,
    pub steps: Vec<Step>,
    /// In order, and not overlapping.
    pub occurrences: Vec<Occurrence>,
    pub saving: i32,
}

pub(super) struct Finder<'a> {
    pub text: &'a Text<'a>,
    /// For each procedure that could be inlined: how many calls it has.
    pub calls: Vec<Option<usize>>,
    pub most_inputs: usize,
    /// Whether savings count that only a later pass will make.
    pub hopes: bool,
    /// Cells of stack to leave unused.
    pub margin: usize,
    /// How many more occurrences may be looked at. With none left, patterns take no more holes.
    pub effort: usize,
    pub steps: Vec<Step>,
    pub candidates: Vec<Candidate>,
    pub best: i32,
}

impl Finder<'_> {
    /// Finds the candidates that save at least a quarter of what the best does.
    pub fn find(mut self) -> Vec<Candidate> {
        let roots = (0..).zip(&self.text.tokens).filter(|(_, token)| token.role != Role::Block);
        let occurrences = roots.map(|(start, token)| Occurrence {
            start,
            end: start,
            arguments: [0; MOST_INPUTS],
            repeated_bytes: 0,
            root: start,
            spare_cells: token.spare_cells,
        });
        self.grow_by_node(Pattern { missing: 1, ..Pattern::default() }, occurrences.collect());
        self.candidates.retain(|candidate| 4 * candidate.saving >= self.best);
        self.candidates
    }

    fn grow(&mut self, mut pattern: Pattern, step: Step, mut occurrences: Vec<Occurrence>) {
        let (text, cells) = (self.text, CALL_CELLS + pattern.inputs + self.margin);
        occurrences.retain(|occurrence| usize::from(occurrence.spare_cells) >= cells);
        let [first, rest @ ..] = &occurrences[..] else { return };
        // If the same statement comes before them all, a longer pattern is better.
        let previous = text.at(first.start).previous;
        let is_outdone =
            previous.is_some() && rest.iter().all(|it| text.at(it.start).previous == previous);
        if rest.last().is_none_or(|last| last.start < first.end)
            || is_outdone
            || self.steps.len() == LONGEST
        {
            return;
        }
        self.effort = self.effort.saturating_sub(occurrences.len());
        self.steps.push(step);
        if pattern.missing == 0 {
            self.consider(pattern, &occurrences);
            occurrences.retain(|occurrence| text.at(occurrence.root).has_next);
            for occurrence in &mut occurrences {
                occurrence.root = occurrence.end;
                occurrence.spare_cells =
                    occurrence.spare_cells.min(text.at(occurrence.end).spare_cells);
            }
            pattern.missing = 1;
        }
        if occurrences.len() > 1 {
            if text.at(occurrences[0].end).role == Role::Value {
                self.grow_by_hole(pattern, &occurrences);
            }
            self.grow_by_node(pattern, occurrences);
        }
        self.steps.pop();
    }

    fn grow_by_node(&mut self, pattern: Pattern, mut occurrences: Vec<Occurrence>) {
        let text = self.text;
        let shape = |occurrence: &Occurrence| text.at(occurrence.end).shape;
        occurrences.sort_unstable_by_key(|occurrence| (shape(occurrence), occurrence.start));
        for group in occurrences.chunk_by(|left, right| shape(left) == shape(right)) {
            let token = text.at(group[0].end);
            if group.len() < 2 || token.shape == FIXED {
                continue;
            }
            let operands = token.node.operands.len();
            let calls = token.node.callee().and_then(|callee| self.calls[callee.0]);
            let callee = calls.map(|calls| (calls, CALL + PROCEDURE + INPUT * operands as i32));
            let longer = Pattern {
                bytes: pattern.bytes + token.node.kind.size() as i32,
                missing: pattern.missing - 1 + operands,
                has_begun: pattern.has_begun || operands == 0 || token.role == Role::Block,
                writes: pattern.writes | token.writes,
                rarest_callee: pattern.rarest_callee.into_iter().chain(callee).min(),
                ..pattern
            };
            self.grow(
                longer,
                Step::Node,
                group.iter().map(|it| Occurrence { end: it.end + 1, ..*it }).collect(),
            );
        }
    }

    fn grow_by_hole(&mut self, pattern: Pattern, occurrences: &[Occurrence]) {
        let (text, first) = (self.text, self.text.at(occurrences[0].end));
        let are_alike = || occurrences.iter().all(|it| text.at(it.end).identity == first.identity);
        if self.effort == 0 || first.is_movable && are_alike() {
            return;
        }
        let longer = Pattern {
            holes: pattern.holes + 1,
            missing: pattern.missing - 1,
            has_begun: true,
            ..pattern
        };
        for input in 0..(pattern.inputs + 1).min(self.most_inputs) {
            let is_new = input == pattern.inputs;
            let fill = |occurrence: &Occurrence| {
                let (value, mut filled) = (text.at(occurrence.end), *occurrence);
                filled.end = value.end;
                if is_new {
                    filled.arguments[input] = occurrence.end;
                } else if text.at(occurrence.arguments[input]).identity == value.identity {
                    filled.repeated_bytes += value.bytes as i32;
                } else {
                    return None;
                }
                (value.depends_on.is_some() || !pattern.has_begun).then_some(filled)
            };
            let filled: Vec<_> = occurrences.iter().filter_map(fill).collect();
            let takes_all = filled.len() == occurrences.len();
            self.grow(
                Pattern { inputs: pattern.inputs + usize::from(is_new), ..longer },
                Step::Hole(input),
                filled,
            );
            if takes_all {
                break;
            }
        }
    }

    fn consider(&mut self, pattern: Pattern, occurrences: &[Occurrence]) {
        let text = self.text;
        let is_worthwhile = |saving| saving > 0 && 4 * saving >= self.best;
        if !is_worthwhile(pattern.saving(occurrences, text, self.hopes)) {
            return;
        }
        let mut done = 0;
        let is_usable = |occurrence: &&Occurrence| {
            // An argument is worked out before the procedure changes anything.
            let mut depended_on = occurrence.arguments[..pattern.inputs]
                .iter()
                .filter_map(|&it| text.at(it).depends_on);
            let is_usable =
                occurrence.start >= done && !depended_on.any(|it| it.intersects(pattern.writes));
            done = if is_usable { occurrence.end } else { done };
            is_usable
        };
        let occurrences: Vec<_> = occurrences.iter().filter(is_usable).copied().collect();
        let saving = pattern.saving(&occurrences, text, self.hopes);
        if occurrences.len() > 1 && is_worthwhile(saving) {
            self.best = self.best.max(saving);
            self.candidates.push(Candidate {
                pattern,
                steps: self.steps.clone(),
                occurrences,
                saving,
            });
        }
    }
}

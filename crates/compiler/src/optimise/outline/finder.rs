//! Finds the patterns that occur more than once: values, and runs of statements.
//!
//! A pattern grows one token at a time, as a path down a suffix tree does, and its occurrences are
//! split into groups where they differ. There it may also take a hole, which becomes an input. It
//! stops growing when one occurrence is left.

use logoc_bytecode::stack::CALL_CELLS;
use logoc_dialects::Dialect;

use super::Strategy;
use super::candidate::{Callee, Candidate, MOST_INPUTS, Occurrence, Pattern, Step};
use super::packing::Packing;
use super::tokens::{Role, Tokens};
use crate::ir::{Kind, Program};

/// The most tokens in a pattern.
const LONGEST_PATTERN: usize = 1024;
/// How many occurrences may be looked at for each token, so that time grows in step with size.
const FUEL_PER_TOKEN: usize = 150;
/// A candidate is dropped if the best saves more than this many times as much.
const WIDEST_GAP: i32 = 4;

/// The patterns of `program` that save the most.
pub(super) fn find(
    program: &Program,
    tokens: &Tokens<'_>,
    strategy: &Strategy,
    dialect: &Dialect,
) -> Vec<Candidate> {
    let procedures = program.procedures.iter().zip(program.call_counts());
    let callees = procedures.map(|(procedure, calls)| {
        let can_be_inlined = procedure.reports || !procedure.body.is_pinned();
        can_be_inlined.then_some(Callee { calls, inputs: procedure.inputs.len() })
    });
    let mut finder = Finder {
        tokens,
        strategy,
        dialect,
        callees: callees.collect(),
        fuel: FUEL_PER_TOKEN * tokens.all.len(),
        steps: Vec::new(),
        candidates: Vec::new(),
        best_saving: 0,
    };
    let roots = (0..).zip(&tokens.all).filter(|(_, token)| token.role != Role::Block);
    let occurrences = roots.map(|(start, token)| Occurrence {
        start,
        end: start,
        arguments: [0; MOST_INPUTS],
        repeated_bytes: 0,
        last_root: start,
        spare_cells: token.spare_cells,
    });
    let empty = Pattern { missing_operands: 1, ..Pattern::default() };
    finder.grow_by_node(empty, occurrences.collect());
    let mut candidates = std::mem::take(&mut finder.candidates);
    candidates.retain(|candidate| finder.is_worthwhile(finder.saving(candidate)));
    candidates
}

struct Finder<'a> {
    tokens: &'a Tokens<'a>,
    strategy: &'a Strategy,
    dialect: &'a Dialect,
    /// By procedure, if it could be inlined.
    callees: Vec<Option<Callee>>,
    /// How many more occurrences may be looked at. With none left, patterns take no more holes.
    fuel: usize,
    /// Those of the pattern that is growing.
    steps: Vec<Step>,
    candidates: Vec<Candidate>,
    best_saving: i32,
}

impl Finder<'_> {
    /// Goes on from `pattern`, which has just taken `step`.
    fn grow(&mut self, mut pattern: Pattern, step: Step, mut occurrences: Vec<Occurrence>) {
        let tokens = self.tokens;
        let cells = CALL_CELLS + pattern.inputs + self.strategy.stack_margin;
        occurrences.retain(|occurrence| usize::from(occurrence.spare_cells) >= cells);
        if self.is_dead_end(&occurrences) {
            return;
        }
        self.fuel = self.fuel.saturating_sub(occurrences.len());
        self.steps.push(step);
        if pattern.missing_operands == 0 {
            self.consider(pattern, &occurrences);
            occurrences.retain(|occurrence| tokens[occurrence.last_root].has_next);
            for occurrence in &mut occurrences {
                let next = occurrence.end;
                occurrence.last_root = next;
                occurrence.spare_cells = occurrence.spare_cells.min(tokens[next].spare_cells);
            }
            pattern.missing_operands = 1;
        }
        if occurrences.len() > 1 {
            if tokens[occurrences[0].end].role == Role::Value {
                self.grow_by_hole(pattern, &occurrences);
            }
            self.grow_by_node(pattern, occurrences);
        }
        self.steps.pop();
    }

    /// Whether no pattern that starts like these `occurrences` can be the best.
    fn is_dead_end(&self, occurrences: &[Occurrence]) -> bool {
        let [first, .., last] = occurrences else { return true };
        let all_overlap = last.start < first.end;
        // If the same statement comes before them all, the pattern that starts there is better.
        let previous = |occurrence: &Occurrence| self.tokens[occurrence.start].previous;
        let extends_backwards = previous(first).is_some()
            && occurrences.iter().all(|other| previous(other) == previous(first));
        all_overlap || extends_backwards || self.steps.len() == LONGEST_PATTERN
    }

    fn grow_by_node(&mut self, pattern: Pattern, mut occurrences: Vec<Occurrence>) {
        let tokens = self.tokens;
        let shape = |occurrence: &Occurrence| tokens[occurrence.end].shape;
        occurrences.sort_unstable_by_key(|occurrence| (shape(occurrence), occurrence.start));
        for group in occurrences.chunk_by(|left, right| shape(left) == shape(right)) {
            let token = &tokens[group[0].end];
            if group.len() < 2 || token.shape.is_none() {
                continue;
            }
            let operands = token.node.operands.len();
            let callee = token.node.callee().and_then(|callee| self.callees[callee.0]);
            let longer = Pattern {
                bytes: pattern.bytes + token.node.kind.size() as i32,
                missing_operands: pattern.missing_operands - 1 + operands,
                has_begun: pattern.has_begun || operands == 0 || token.role == Role::Block,
                writes: pattern.writes | token.writes,
                rarest_callee: pattern.rarest_callee.into_iter().chain(callee).min(),
                ..pattern
            };
            let advanced = group.iter().map(|place| Occurrence { end: place.end + 1, ..*place });
            self.grow(longer, Step::Node, advanced.collect());
        }
    }

    /// Tries a hole that repeats each earlier input, and then one that is a new input.
    fn grow_by_hole(&mut self, pattern: Pattern, occurrences: &[Occurrence]) {
        let first = &self.tokens[occurrences[0].end];
        let is_like_first = |other: &Occurrence| self.tokens[other.end].identity == first.identity;
        let needs_no_hole = first.is_movable && occurrences.iter().all(is_like_first);
        if self.fuel == 0 || needs_no_hole {
            return;
        }
        for input in 0..(pattern.inputs + 1).min(self.strategy.most_inputs) {
            let fill = |&occurrence| self.fill_hole(&pattern, input, occurrence);
            let filled: Vec<_> = occurrences.iter().filter_map(fill).collect();
            let takes_all = filled.len() == occurrences.len();
            let mut longer = Pattern {
                inputs: pattern.inputs.max(input + 1),
                missing_operands: pattern.missing_operands - 1,
                has_begun: true,
                ..pattern
            };
            longer.reads[input] += 1;
            self.grow(longer, Step::Hole(input), filled);
            if takes_all {
                break;
            }
        }
    }

    /// `occurrence` with its next value passed as `input`, if that does the same.
    fn fill_hole(
        &self,
        pattern: &Pattern,
        input: usize,
        mut occurrence: Occurrence,
    ) -> Option<Occurrence> {
        let value = &self.tokens[occurrence.end];
        if pattern.has_begun && value.depends_on.is_none() {
            return None;
        }
        if input == pattern.inputs {
            occurrence.arguments[input] = occurrence.end;
        } else if self.tokens[occurrence.arguments[input]].identity == value.identity {
            occurrence.repeated_bytes += value.node.size() as i32;
        } else {
            return None;
        }
        Some(Occurrence { end: value.end, ..occurrence })
    }

    /// Offers a pattern that is whole, as it is and with its arguments packed.
    fn consider(&mut self, pattern: Pattern, occurrences: &[Occurrence]) {
        let packs = self.strategy.packs && pattern.inputs > 1;
        let mut upper_bound =
            pattern.saving(occurrences) + pattern.later_saving(occurrences, self.tokens);
        if packs {
            let dropped_constants = (pattern.inputs - 1) * occurrences.len();
            upper_bound += (dropped_constants * Kind::Number(0).size()) as i32;
        }
        if !self.is_worthwhile(upper_bound) {
            return;
        }
        let mut usable: Vec<Occurrence> = Vec::new();
        for occurrence in occurrences {
            let overlaps = usable.last().is_some_and(|last| occurrence.start < last.end);
            if !overlaps && !self.changes_an_argument(&pattern, occurrence) {
                usable.push(*occurrence);
            }
        }
        if packs && let Some((packing, fitting)) = self.best_packing(&pattern, &usable) {
            self.offer(pattern, fitting, Some(packing));
        }
        self.offer(pattern, usable, None);
    }

    /// Arguments are evaluated before the procedure runs, so it must leave their globals alone.
    fn changes_an_argument(&self, pattern: &Pattern, occurrence: &Occurrence) -> bool {
        let arguments = occurrence.arguments[..pattern.inputs].iter();
        let mut read = arguments.filter_map(|&argument| self.tokens[argument].depends_on);
        read.any(|globals| globals.intersects(pattern.writes))
    }

    /// The packing that saves the most, with the occurrences whose arguments fit it.
    fn best_packing(
        &self,
        pattern: &Pattern,
        occurrences: &[Occurrence],
    ) -> Option<(Packing, Vec<Occurrence>)> {
        let constants = |place: &Occurrence| place.constants(pattern.inputs, self.tokens);
        let calls: Vec<_> = occurrences.iter().map(constants).collect();
        let saving = |packing: &Packing| {
            let numbers = calls.iter().filter_map(|arguments| packing.pack(arguments));
            let saved = numbers.map(|number| pattern.saving_per_call() + packing.saving(number));
            saved.sum::<i32>() - packing.cost(pattern.reads)
        };
        let packing = Packing::layouts(&calls, self.dialect).into_iter().max_by_key(saving)?;
        let fitting = occurrences.iter().filter(|place| packing.pack(&constants(place)).is_some());
        Some((packing, fitting.copied().collect()))
    }

    fn offer(&mut self, pattern: Pattern, occurrences: Vec<Occurrence>, packing: Option<Packing>) {
        let candidate = Candidate { pattern, steps: Vec::new(), occurrences, packing };
        let saving = self.saving(&candidate);
        if candidate.occurrences.len() > 1 && self.is_worthwhile(saving) {
            self.best_saving = self.best_saving.max(saving);
            self.candidates.push(Candidate { steps: self.steps.clone(), ..candidate });
        }
    }

    fn saving(&self, candidate: &Candidate) -> i32 {
        candidate.saving(self.tokens, self.strategy.anticipates_inlining)
    }

    fn is_worthwhile(&self, saving: i32) -> bool {
        saving > 0 && WIDEST_GAP * saving >= self.best_saving
    }
}

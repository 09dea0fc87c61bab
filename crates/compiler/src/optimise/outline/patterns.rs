//! Finds the patterns that occur more than once: values, and runs of statements.
//!
//! A pattern grows one token at a time, and its occurrences part ways as they differ. Where they
//! do, it may also take a hole, which becomes an input. It stops growing when one is left.

use logoc_bytecode::stack::CALL_CELLS;
use logoc_dialects::Dialect;

use super::packing::{Arguments, Packing};
use super::tokens::{FIXED, Role, Tokens};
use crate::analysis::Variables;
use crate::ir::Kind;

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

impl Occurrence {
    /// Those of its first arguments that are constant bytes.
    pub fn constants(&self, inputs: usize, tokens: &Tokens<'_>) -> Arguments {
        std::array::from_fn(|input| {
            let argument = tokens.at(*self.arguments[..inputs].get(input)?);
            u8::try_from(argument.node.as_number()?).ok()
        })
    }
}

/// What is the same for all occurrences of a pattern.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Pattern {
    pub inputs: usize,
    /// The bytes of its nodes, without the holes.
    bytes: i32,
    /// How many holes each input fills.
    reads: [u16; MOST_INPUTS],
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
    pub fn saving(
        &self,
        occurrences: &[Occurrence],
        tokens: &Tokens<'_>,
        anticipates_inlining: bool,
    ) -> i32 {
        let each = |occurrence: &Occurrence| {
            // A procedure that is left with nothing but the call will be inlined.
            let is_whole = tokens.at(occurrence.start).opens_procedure == Some(self.inputs as u8)
                && !tokens.at(occurrence.root).has_next;
            let anticipated = if anticipates_inlining && is_whole {
                CALL + PROCEDURE + INPUT * self.inputs as i32
            } else {
                0
            };
            self.bytes + occurrence.repeated_bytes - CALL + anticipated
        };
        let absorbed = self
            .rarest_callee
            .filter(|&(calls, _)| anticipates_inlining && calls == occurrences.len());
        let cost = PROCEDURE + self.bytes + INPUT * i32::from(self.reads.iter().sum::<u16>());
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
    pub packing: Option<Packing>,
    pub saving: i32,
}

impl Candidate {
    /// Works out the saving anew, after its occurrences or its packing have changed.
    pub fn update_saving(&mut self, tokens: &Tokens<'_>, anticipates_inlining: bool) {
        self.saving = self.pattern.saving(&self.occurrences, tokens, anticipates_inlining);
        if let Some(packing) = self.packing {
            let calls = self.occurrences.iter().map(|it| it.constants(self.pattern.inputs, tokens));
            let numbers = calls.filter_map(|arguments| packing.pack(&arguments));
            self.saving += numbers.map(|number| packing.saving(number)).sum::<i32>();
            self.saving -= packing.cost(self.pattern.reads);
        }
    }
}

pub(super) struct Finder<'a> {
    pub tokens: &'a Tokens<'a>,
    /// For each procedure that could be inlined: how many calls it has.
    pub calls: Vec<Option<usize>>,
    pub most_inputs: usize,
    /// Whether to count the savings of inlining a procedure that is left with just one call.
    pub anticipates_inlining: bool,
    /// The board, if constant arguments may be packed.
    pub packs_for: Option<&'a Dialect>,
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
        let roots = (0..).zip(&self.tokens.all).filter(|(_, token)| token.role != Role::Block);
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
        let (tokens, cells) = (self.tokens, CALL_CELLS + pattern.inputs + self.margin);
        occurrences.retain(|occurrence| usize::from(occurrence.spare_cells) >= cells);
        let [first, rest @ ..] = &occurrences[..] else { return };
        // If the same statement comes before them all, a longer pattern is better.
        let previous = tokens.at(first.start).previous;
        let is_outdone =
            previous.is_some() && rest.iter().all(|it| tokens.at(it.start).previous == previous);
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
            occurrences.retain(|occurrence| tokens.at(occurrence.root).has_next);
            for occurrence in &mut occurrences {
                occurrence.root = occurrence.end;
                occurrence.spare_cells =
                    occurrence.spare_cells.min(tokens.at(occurrence.end).spare_cells);
            }
            pattern.missing = 1;
        }
        if occurrences.len() > 1 {
            if tokens.at(occurrences[0].end).role == Role::Value {
                self.grow_by_hole(pattern, &occurrences);
            }
            self.grow_by_node(pattern, occurrences);
        }
        self.steps.pop();
    }

    fn grow_by_node(&mut self, pattern: Pattern, mut occurrences: Vec<Occurrence>) {
        let tokens = self.tokens;
        let shape = |occurrence: &Occurrence| tokens.at(occurrence.end).shape;
        occurrences.sort_unstable_by_key(|occurrence| (shape(occurrence), occurrence.start));
        for group in occurrences.chunk_by(|left, right| shape(left) == shape(right)) {
            let token = tokens.at(group[0].end);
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
        let (tokens, first) = (self.tokens, self.tokens.at(occurrences[0].end));
        let are_alike =
            || occurrences.iter().all(|it| tokens.at(it.end).identity == first.identity);
        if self.effort == 0 || first.is_movable && are_alike() {
            return;
        }
        let longer = Pattern { missing: pattern.missing - 1, has_begun: true, ..pattern };
        for input in 0..(pattern.inputs + 1).min(self.most_inputs) {
            let is_new = input == pattern.inputs;
            let fill = |occurrence: &Occurrence| {
                let (value, mut filled) = (tokens.at(occurrence.end), *occurrence);
                filled.end = value.end;
                if is_new {
                    filled.arguments[input] = occurrence.end;
                } else if tokens.at(occurrence.arguments[input]).identity == value.identity {
                    filled.repeated_bytes += value.bytes as i32;
                } else {
                    return None;
                }
                (value.depends_on.is_some() || !pattern.has_begun).then_some(filled)
            };
            let filled: Vec<_> = occurrences.iter().filter_map(fill).collect();
            let takes_all = filled.len() == occurrences.len();
            let mut longer = Pattern { inputs: pattern.inputs + usize::from(is_new), ..longer };
            longer.reads[input] += 1;
            self.grow(longer, Step::Hole(input), filled);
            if takes_all {
                break;
            }
        }
    }

    fn consider(&mut self, pattern: Pattern, occurrences: &[Occurrence]) {
        let tokens = self.tokens;
        // Packing saves at most one constant for each input after the first.
        let packed = self.packs_for.map_or(0, |_| pattern.inputs.saturating_sub(1));
        let at_most = pattern.saving(occurrences, tokens, self.anticipates_inlining)
            + (packed * occurrences.len() * Kind::Number(0).size()) as i32;
        if !self.is_worthwhile(at_most) {
            return;
        }
        let mut done = 0;
        let is_usable = |occurrence: &&Occurrence| {
            // An argument is worked out before the procedure changes anything.
            let mut depended_on = occurrence.arguments[..pattern.inputs]
                .iter()
                .filter_map(|&it| tokens.at(it).depends_on);
            let is_usable =
                occurrence.start >= done && !depended_on.any(|it| it.intersects(pattern.writes));
            done = if is_usable { occurrence.end } else { done };
            is_usable
        };
        let occurrences: Vec<_> = occurrences.iter().filter(is_usable).copied().collect();
        let packed = self.best_packing(pattern, &occurrences);
        self.offer(pattern, occurrences, None);
        if let Some((packing, occurrences)) = packed {
            self.offer(pattern, occurrences, Some(packing));
        }
    }

    /// The packing that saves the most, with the occurrences whose arguments fit it.
    fn best_packing(
        &self,
        pattern: Pattern,
        occurrences: &[Occurrence],
    ) -> Option<(Packing, Vec<Occurrence>)> {
        let dialect = self.packs_for.filter(|_| pattern.inputs > 1)?;
        let calls: Vec<_> =
            occurrences.iter().map(|it| it.constants(pattern.inputs, self.tokens)).collect();
        let saving = |packing: &Packing| {
            let numbers = calls.iter().filter_map(|arguments| packing.pack(arguments));
            let saved = numbers.map(|number| pattern.bytes - CALL + packing.saving(number));
            saved.sum::<i32>() - packing.cost(pattern.reads)
        };
        let packings = Packing::candidates(&calls, pattern.inputs, dialect);
        let packing = packings.into_iter().max_by_key(saving)?;
        let fitting = occurrences.iter().zip(&calls).filter(|(_, it)| packing.pack(it).is_some());
        Some((packing, fitting.map(|(&occurrence, _)| occurrence).collect()))
    }

    fn is_worthwhile(&self, saving: i32) -> bool {
        saving > 0 && 4 * saving >= self.best
    }

    fn offer(&mut self, pattern: Pattern, occurrences: Vec<Occurrence>, packing: Option<Packing>) {
        let mut candidate =
            Candidate { pattern, steps: Vec::new(), occurrences, packing, saving: 0 };
        candidate.update_saving(self.tokens, self.anticipates_inlining);
        if candidate.occurrences.len() > 1 && self.is_worthwhile(candidate.saving) {
            self.best = self.best.max(candidate.saving);
            self.candidates.push(Candidate { steps: self.steps.clone(), ..candidate });
        }
    }
}

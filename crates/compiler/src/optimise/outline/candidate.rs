//! A pattern with the places where it occurs, and the bytes that outlining it would save.

use std::ops::Range;

use super::packing::{Arguments, Packing};
use super::tokens::{TokenId, Tokens};
use crate::analysis::Variables;

/// The most inputs that a shared procedure has.
pub(in crate::optimise) const MOST_INPUTS: usize = 3;

const CALL_BYTES: i32 = 2;
const INPUT_BYTES: i32 = 2;
/// A procedure's count of inputs, and its `stop` or `output`.
const FRAME_BYTES: i32 = 2;

/// The bytes that are freed by inlining a procedure with one call, if it reads each input once.
fn inlining_saving(inputs: usize) -> i32 {
    CALL_BYTES + FRAME_BYTES + INPUT_BYTES * inputs as i32
}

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
    pub start: TokenId,
    pub end: TokenId,
    /// The first token of each argument.
    pub arguments: [TokenId; MOST_INPUTS],
    /// The bytes of arguments that it holds more than once.
    pub repeated_bytes: i32,
    /// Its last statement, or the value that it is.
    pub last_root: TokenId,
    /// The cells of stack that could be put under it.
    pub spare_cells: u8,
}

impl Occurrence {
    /// The indices of its tokens.
    pub fn extent(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Those of its first `inputs` arguments that are constant bytes.
    pub fn constants(&self, inputs: usize, tokens: &Tokens<'_>) -> Arguments {
        std::array::from_fn(|input| {
            let argument = &tokens[*self.arguments[..inputs].get(input)?];
            u8::try_from(argument.node.as_number()?).ok()
        })
    }
}

/// A procedure that a pattern calls, and that could be inlined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Callee {
    /// How many calls of it the program has.
    pub calls: usize,
    pub inputs: usize,
}

/// What is the same for all occurrences of a pattern.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Pattern {
    pub inputs: usize,
    /// The bytes of its nodes, without the holes.
    pub bytes: i32,
    /// How many holes each input fills.
    pub reads: [u16; MOST_INPUTS],
    /// How many operands are still to come before it is whole.
    pub missing_operands: usize,
    /// Whether anything has been evaluated, or a block entered. Until then, a value can move out
    /// to the call whatever it does.
    pub has_begun: bool,
    /// The globals that it may change.
    pub writes: Variables,
    /// Of the procedures that it calls, the one with the fewest calls.
    pub rarest_callee: Option<Callee>,
}

impl Pattern {
    /// The bytes that one call saves, if no argument is repeated or packed.
    pub fn saving_per_call(&self) -> i32 {
        self.bytes - CALL_BYTES
    }

    /// The bytes saved by making a procedure of it, and calling that at `occurrences`.
    pub fn saving(&self, occurrences: &[Occurrence]) -> i32 {
        let saved = occurrences.iter().map(|place| self.saving_per_call() + place.repeated_bytes);
        let reads = i32::from(self.reads.iter().sum::<u16>());
        saved.sum::<i32>() - (FRAME_BYTES + self.bytes + INPUT_BYTES * reads)
    }

    /// The bytes that inlining will save afterwards. It takes each procedure that is left with
    /// nothing but the new call, and one that only the new procedure calls.
    pub fn later_saving(&self, occurrences: &[Occurrence], tokens: &Tokens<'_>) -> i32 {
        let is_whole_procedure = |occurrence: &&Occurrence| {
            tokens[occurrence.start].opens_procedure == Some(self.inputs)
                && !tokens[occurrence.last_root].has_next
        };
        let emptied = occurrences.iter().filter(is_whole_procedure).count() as i32;
        let absorbed = self.rarest_callee.filter(|callee| callee.calls == occurrences.len());
        emptied * inlining_saving(self.inputs)
            + absorbed.map_or(0, |callee| inlining_saving(callee.inputs))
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
}

impl Candidate {
    /// The bytes that it saves, with those of later inlining if it `anticipates_inlining`.
    pub fn saving(&self, tokens: &Tokens<'_>, anticipates_inlining: bool) -> i32 {
        let Self { pattern, occurrences, .. } = self;
        let mut saving = pattern.saving(occurrences);
        if anticipates_inlining {
            saving += pattern.later_saving(occurrences, tokens);
        }
        if let Some(packing) = &self.packing {
            let calls = occurrences.iter().map(|place| place.constants(pattern.inputs, tokens));
            let numbers = calls.filter_map(|arguments| packing.pack(&arguments));
            saving += numbers.map(|number| packing.saving(number)).sum::<i32>();
            saving -= packing.cost(pattern.reads);
        }
        saving
    }

    /// The bytes of the code that it would replace.
    pub fn covered_bytes(&self, tokens: &Tokens<'_>) -> i32 {
        let covered = self.occurrences.iter().flat_map(|place| &tokens.all[place.extent()]);
        covered.map(|token| token.node.kind.size() as i32).sum()
    }
}

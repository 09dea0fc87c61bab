//! Chooses the order of the passes, by a large-neighbourhood search.
//!
//! A greedy choice can stand in the way of a better one. So after a few fixed attempts, some
//! procedures are inlined whatever that costs and the code is outlined anew, for as many attempts
//! as the program's size allows. The choices come from a fixed seed, so the result is the same on
//! every run.

use fastrand::Rng;
use logoc_bytecode::stack::CALL_CELLS;

use super::legalise::{final_size, legalise};
use super::outline::{self, MOST_INPUTS, Strategy};
use super::{Context, Pass, Watcher, inline};
use crate::ir::{Lowered, ProcedureId, Program, Routine};

/// The bytes of code that all attempts together may go through.
const EFFORT: usize = 8000;
const MOST_ATTEMPTS: usize = 24;
const MOST_OUTLINING_ROUNDS: usize = 32;
const MOST_CLEANING_ROUNDS: usize = 6;
/// Every so many attempts, the search starts again from the simplified program.
const RESTART_PERIOD: usize = 4;

/// These never stand in the way of outlining.
const SIMPLIFYING: &[Pass] = &[Pass::FOLD, Pass::BRANCHES, Pass::INLINE];
/// These may make alike code differ, which outlining would have shared.
const TIGHTENING: &[Pass] = &[Pass::IF_CONVERSION, Pass::MOTORS];

/// How one attempt differs from the others.
struct Attempt {
    /// Whether it tightens the code before it outlines, as well as after.
    tightens_first: bool,
    /// How it outlines, until that finds nothing more. Then any pattern is taken.
    strategy: Strategy,
    /// The source of its random choices, if it makes any.
    random: Option<Rng>,
}

impl Attempt {
    /// The first few are those that do best on the benchmarks, and the others are drawn by lot.
    fn numbered(number: usize, random: &mut Rng) -> Self {
        let any = Strategy { anticipates_inlining: true, ..Strategy::default() };
        let fixed = |tightens_first, strategy| Self { tightens_first, strategy, random: None };
        match number {
            0 => fixed(true, Strategy { opportunity_cost: 10, ..any }),
            1 => fixed(false, Strategy { packs: false, ..any }),
            2 => fixed(true, Strategy { most_inputs: 2, ..any }),
            _ => Self {
                tightens_first: random.bool(),
                strategy: Strategy {
                    most_inputs: random.usize(2..=MOST_INPUTS),
                    packs: random.usize(..4) > 0,
                    opportunity_cost: random.i32(0..=20),
                    noise: Some(random.fork()),
                    ..any
                },
                random: Some(random.fork()),
            },
        }
    }
}

pub(super) struct Search<'a, 'w> {
    pub context: Context<'a>,
    pub watcher: Option<Watcher<'w>>,
    /// A pass that is not run, to measure what it earns.
    pub left_out: Option<Pass>,
}

impl Search<'_, '_> {
    /// The smallest form of `program` that is found, which must be legal as it is.
    pub fn smallest(mut self, program: Program) -> Lowered {
        let mut best = Lowered(program.clone());
        self.keep_if_smaller(&program, &mut best);
        let mut simple = program;
        self.clean_up(&mut simple, SIMPLIFYING);
        self.keep_if_smaller(&simple, &mut best);

        let (mut random, simple_size) = (Rng::with_seed(0), size(&simple));
        let (mut current, mut current_size) = (simple.clone(), simple_size);
        for number in 0..(EFFORT / simple_size.max(1)).clamp(1, MOST_ATTEMPTS) {
            let mut attempt = Attempt::numbered(number, &mut random);
            let restarts = number % RESTART_PERIOD == 0 || current.procedures.is_empty();
            let mut program =
                if restarts || attempt.random.is_none() { simple.clone() } else { current.clone() };
            if let Some(random) = &mut attempt.random {
                self.perturb(&mut program, 2 * simple_size, random);
            }
            self.shrink(&mut program, attempt);
            self.keep_if_smaller(&program, &mut best);
            if size(&program) <= current_size {
                (current_size, current) = (size(&program), program);
            }
            // With nothing to outline or to inline, every further attempt gives the same.
            if number > 0 && current.procedures.is_empty() {
                break;
            }
        }
        best
    }

    /// Inlines a few procedures, as long as the program stays under `most_bytes`.
    fn perturb(&mut self, program: &mut Program, most_bytes: usize, random: &mut Rng) {
        for _ in 0..random.usize(1..=4) {
            if !program.procedures.is_empty() && size(program) < most_bytes {
                let procedure = ProcedureId(random.usize(..program.procedures.len()));
                self.apply(Pass::INLINE, program, |program, context| {
                    inline::force(program, procedure, context);
                });
            }
        }
    }

    /// Outlines `program` and tightens it, in the way of one `attempt`.
    fn shrink(&mut self, program: &mut Program, attempt: Attempt) {
        if attempt.tightens_first {
            self.clean_up(program, TIGHTENING);
        }
        let strategy = attempt.strategy;
        if !strategy.packs || strategy.most_inputs < MOST_INPUTS {
            self.outline(program, strategy.clone());
        }
        self.outline(program, Strategy { packs: true, most_inputs: MOST_INPUTS, ..strategy });
        self.clean_up(program, &[TIGHTENING, SIMPLIFYING].concat());
    }

    /// Outlines and inlines in rounds, as long as that makes `program` smaller.
    fn outline(&mut self, program: &mut Program, mut strategy: Strategy) {
        for _ in 0..MOST_OUTLINING_ROUNDS {
            let (mut outlined, mut has_changed) = (program.clone(), false);
            self.apply(Pass::OUTLINE, &mut outlined, |program, context| {
                has_changed = outline::round(program, context, &mut strategy);
            });
            if !has_changed {
                break;
            }
            self.apply(Pass::INLINE, &mut outlined, Pass::INLINE.run);
            if !self.context.fits_stack(&outlined) {
                // Each new call had room, but not all of them together.
                strategy.stack_margin += CALL_CELLS;
            } else if size(&outlined) < size(program) {
                *program = outlined;
            } else if strategy.anticipates_inlining {
                // The saving that was expected of inlining has not come.
                strategy.anticipates_inlining = false;
            } else {
                break;
            }
        }
    }

    /// Runs `passes` until they gain nothing more.
    fn clean_up(&mut self, program: &mut Program, passes: &[Pass]) {
        for _ in 0..MOST_CLEANING_ROUNDS {
            let before = size(program);
            if !self.try_passes(program, passes) {
                for &pass in passes {
                    self.try_passes(program, &[pass]);
                }
            }
            if size(program) >= before {
                break;
            }
        }
    }

    /// Runs `passes` once, and undoes them if the result takes too much stack.
    fn try_passes(&mut self, program: &mut Program, passes: &[Pass]) -> bool {
        let before = program.clone();
        for &pass in passes {
            self.apply(pass, program, pass.run);
        }
        let fits = self.context.fits_stack(program);
        if !fits {
            *program = before;
        }
        fits
    }

    /// Does some of the work of `pass`, and shows the result to the watcher.
    fn apply(
        &mut self,
        pass: Pass,
        program: &mut Program,
        work: impl FnOnce(&mut Program, &Context<'_>),
    ) {
        let is_left_out = self.left_out.is_some_and(|left_out| left_out.name == pass.name);
        if is_left_out || !pass.is_allowed(&self.context) {
            return;
        }
        work(program, &self.context);
        if let Some(watcher) = &mut self.watcher
            && let Some(legal) = legalise(program.clone(), self.context.dialect)
        {
            watcher(pass.name, &legal);
        }
    }

    fn keep_if_smaller(&self, program: &Program, best: &mut Lowered) {
        if size(program) < best.code_size()
            && let Some(legal) = legalise(program.clone(), self.context.dialect)
            && legal.code_size() < best.code_size()
            && self.context.fits_stack(&legal)
        {
            *best = legal;
        }
    }
}

/// The bytes that `program` will take, unless a block has to be split.
fn size(program: &Program) -> usize {
    let procedures = program.procedures.iter().map(final_size);
    procedures.chain(program.start_lines.iter().map(Routine::start_line_size)).sum()
}

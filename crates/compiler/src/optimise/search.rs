//! Chooses the order of the passes.
//!
//! A greedy choice can stand in the way of a better one. So after a first attempt, some procedures
//! are dissolved and the code is shared anew, for as many attempts as the program's size allows.
//! The choices come from a fixed seed, so the result is the same on every run.

use super::seal::{seal, sealed_size};
use super::share::{self, Choice};
use super::{Context, Pass, Watcher, inline, stack_cells};
use crate::ir::{Lowered, ProcedureId, Program, Routine};

/// The bytes of code that all attempts together may go through.
const EFFORT: usize = 4000;
const MOST_ATTEMPTS: usize = 24;
const MOST_SHARING_ROUNDS: usize = 32;
const MOST_TIDYING_ROUNDS: usize = 6;

/// These never stand in the way of sharing.
const SIMPLIFYING: [Pass; 8] = [
    Pass::FOLD,
    Pass::DEAD_CODE,
    Pass::BRANCHES,
    Pass::INPUTS,
    Pass::TWINS,
    Pass::INLINE,
    Pass::GLOBALS,
    Pass::SCRATCH,
];
/// These may spoil a likeness that sharing would have made more of.
const TIGHTENING: [Pass; 4] = [Pass::ARITHMETIC, Pass::MOTORS, Pass::MERGE, Pass::REPEATS];
/// These stand in the way of most other passes.
const FINISHING: [Pass; 2] = [Pass::EXITS, Pass::PACK];

pub(super) fn smallest(
    program: Program,
    context: Context<'_>,
    watcher: Option<Watcher<'_>>,
) -> Lowered {
    let mut search = Search { context, watcher, best: Lowered(program.clone()) };
    search.offer(&program);
    let mut simple = program;
    search.tidy(&mut simple, &SIMPLIFYING);
    search.offer(&simple);

    let mut random = fastrand::Rng::with_seed(0);
    let (mut current, mut current_size) = (simple.clone(), size(&simple));
    let attempts = (EFFORT / size(&simple).max(1)).clamp(1, MOST_ATTEMPTS);
    for attempt in 0..attempts {
        let is_fresh = attempt < 2 || attempt % 4 == 0 || current.procedures.is_empty();
        let mut program = if is_fresh { simple.clone() } else { current.clone() };
        for _ in 0..if attempt < 2 { 0 } else { random.usize(1..=4) } {
            if !program.procedures.is_empty() && size(&program) < 2 * size(&simple) {
                let procedure = ProcedureId(random.usize(..program.procedures.len()));
                search.apply("dissolve", &mut program, |it, context| {
                    inline::dissolve(it, procedure, context)
                });
            }
        }
        if attempt == 0 || attempt > 1 && random.bool() {
            for _ in 0..if attempt == 0 { 2 } else { random.usize(0..=3) } {
                search.try_passes(&mut program, &[Pass::SCRATCH_INPUTS, Pass::INLINE]);
            }
            search.tidy(&mut program, &TIGHTENING);
        }
        search.share(&mut program, (attempt > 1).then(|| random.fork()));
        search.tidy(&mut program, &[&TIGHTENING[..], &SIMPLIFYING].concat());
        search.offer(&program);
        let mut finished = program.clone();
        search.tidy(&mut finished, &FINISHING);
        search.offer(&finished);
        if size(&finished) <= current_size {
            (current, current_size) = (program, size(&finished));
        }
        // With nothing to share or to dissolve, every attempt gives the same.
        if attempt == 1 && current.procedures.is_empty() {
            break;
        }
    }
    search.best
}

fn size(program: &Program) -> usize {
    let procedures = program.procedures.iter().map(sealed_size);
    procedures.chain(program.start_lines.iter().map(Routine::start_line_size)).sum()
}

struct Search<'a, 'w> {
    context: Context<'a>,
    watcher: Option<Watcher<'w>>,
    best: Lowered,
}

impl Search<'_, '_> {
    fn fits_stack(&self, program: &Program) -> bool {
        stack_cells(program, self.context.dialect) <= self.context.stack_limit
    }

    /// Keeps `program` if it is the smallest so far, and sound.
    fn offer(&mut self, program: &Program) {
        if size(program) < self.best.code_size()
            && let Some(sealed) = seal(program.clone(), self.context.dialect)
            && sealed.code_size() < self.best.code_size()
            && self.fits_stack(&sealed)
        {
            self.best = sealed;
        }
    }

    fn apply<T>(
        &mut self,
        name: &'static str,
        program: &mut Program,
        pass: impl FnOnce(&mut Program, &Context<'_>) -> T,
    ) -> T {
        let result = pass(program, &self.context);
        if let Some(watcher) = &mut self.watcher
            && let Some(sealed) = seal(program.clone(), self.context.dialect)
        {
            watcher(name, &sealed);
        }
        result
    }

    /// Runs `passes` once, and undoes them if the result takes too much stack.
    fn try_passes(&mut self, program: &mut Program, passes: &[Pass]) -> bool {
        let before = program.clone();
        passes.iter().for_each(|pass| self.apply(pass.name, program, pass.run));
        let fits = self.fits_stack(program);
        if !fits {
            *program = before;
        }
        fits
    }

    /// Runs `passes` until they gain nothing more.
    fn tidy(&mut self, program: &mut Program, passes: &[Pass]) {
        for _ in 0..MOST_TIDYING_ROUNDS {
            let before = size(program);
            if !self.try_passes(program, passes) {
                passes.chunks(1).for_each(|pass| _ = self.try_passes(program, pass));
            }
            if size(program) >= before {
                break;
            }
        }
    }

    fn share(&mut self, program: &mut Program, noise: Option<fastrand::Rng>) {
        let mut choice = Choice { hopes: true, margin: 0, noise };
        for _ in 0..MOST_SHARING_ROUNDS {
            let mut shared = program.clone();
            if !self.apply(Pass::SHARE.name, &mut shared, |it, context| {
                share::round(it, context, &mut choice)
            }) {
                break;
            }
            self.apply(Pass::INLINE.name, &mut shared, Pass::INLINE.run);
            if !self.fits_stack(&shared) {
                // Each new call had room, but not all of them together.
                choice.margin += logoc_bytecode::stack::CALL_CELLS;
            } else if size(&shared) < size(program) {
                *program = shared;
            } else if !std::mem::take(&mut choice.hopes) {
                break;
            }
        }
    }
}

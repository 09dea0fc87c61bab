//! Makes a procedure that can be entered again put back the old values of its globals.

use logoc_bytecode::stack::CALL_CELLS;
use logoc_dialects::Operation;

use super::Local;
use super::reentry::Reentry;
use crate::job::{Job, Report};
use crate::tree::build::{
    call, decrease, global, increase, output, sequence, set_global, variable,
};
use crate::tree::{Array, Helper, Kind, Name, Program, RoutineId, Term};

/// Where the old values are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Saving {
    /// In extra inputs, which take room on the stack.
    AsInputs,
    /// In an array, which wears out with much use.
    InArray,
}

pub(super) fn save(
    program: &mut Program,
    locals: &[(RoutineId, Vec<Local>)],
    saving: Saving,
    job: &Job<'_>,
    report: &mut Report,
) {
    let (reentry, mut stack) = (Reentry::of(program), None);
    let mut savers = Vec::new();
    for (id, locals) in locals {
        let saved = Vec::from_iter(locals.iter().filter(|local| local.is_saved));
        let procedure = &program[*id];
        // Each pass of tail recursion would save again, and a rule may come at any moment.
        let needs_inputs = reentry.is_interrupted(procedure) || procedure.tail_call().is_some();
        if saved.is_empty() {
            continue;
        } else if saving == Saving::AsInputs || needs_inputs {
            savers.push((*id, as_inputs(program, *id, &saved)));
        } else {
            let stack = stack.get_or_insert_with(|| Stack::new(program));
            savers.push((*id, stack.save(program, *id, &saved)));
        }
    }
    for (id, restoring) in savers {
        restore(program, id, &restoring, &reentry);
    }
    if let Some(Stack { array, height, widest }) = stack {
        report.changed("Recursion keeps its variables in an array, as the stack is too small.");
        let length = widest * (job.to.memory.stack / CALL_CELLS);
        program.arrays.push(Array { name: array, length, span: None });
        // The last run may have been stopped in the middle.
        program.begin_with(&[set_global(&height, 0)]);
    }
}

/// What a procedure does as it leaves, and the inputs that this reads.
struct Restoring {
    commands: Vec<Term>,
    inputs: Vec<Name>,
}

/// Makes every caller pass the old values in.
fn as_inputs(program: &mut Program, id: RoutineId, saved: &[&Local]) -> Restoring {
    let name = program[id].name.clone();
    let inputs = Vec::from_iter(
        saved.iter().map(|local| program.fresh_name(&format!("saved-{}", local.name))),
    );
    let is_recursive = program[id].tail_call().is_some();
    program.rewrite(|term, _| {
        if term.callee() == Some(&name) {
            term.operands.extend(saved.iter().map(|local| global(&local.global)));
        }
    });
    let procedure = &mut program[id];
    procedure.inputs.extend_from_slice(&inputs);
    // A jump to the beginning hands on what the first caller passed.
    let last = procedure.body.operands.iter_mut().rfind(|statement| !statement.is_nothing());
    if let Some(jump) = last.filter(|_| is_recursive) {
        jump.operands.truncate(jump.operands.len() - inputs.len());
        jump.operands.extend(inputs.iter().map(|input| variable(input)));
    }
    let put_back = |(local, input): (&&Local, &Name)| set_global(&local.global, variable(input));
    Restoring { commands: saved.iter().zip(&inputs).map(put_back).collect(), inputs }
}

/// An array that is used as a stack.
struct Stack {
    array: Name,
    height: Name,
    /// The most values that one call puts on it.
    widest: usize,
}

impl Stack {
    fn new(program: &mut Program) -> Self {
        Self {
            array: program.fresh_name("saved"),
            height: program.fresh_global("saved-count"),
            widest: 0,
        }
    }

    fn save(&mut self, program: &mut Program, id: RoutineId, saved: &[&Local]) -> Restoring {
        self.widest = self.widest.max(saved.len());
        let (mut pushes, mut pops) = (vec![increase(&self.height, saved.len() as i16)], Vec::new());
        for (local, depth) in saved.iter().zip(1..) {
            let index = || global(&self.height).minus(depth);
            let (read, write) =
                (Kind::Element(self.array.clone()), Kind::SetElement(self.array.clone()));
            pushes.push(Term::new(write, [index(), global(&local.global)]));
            pops.push(set_global(&local.global, Term::new(read, [index()])));
        }
        pops.push(decrease(&self.height, saved.len() as i16));
        program[id].prepend(pushes);
        Restoring { commands: pops, inputs: Vec::new() }
    }
}

/// Puts the old values back at each way out of a procedure, once its result has been worked out.
fn restore(program: &mut Program, id: RoutineId, restoring: &Restoring, reentry: &Reentry) {
    let procedure = program[id].clone();
    let Restoring { commands, inputs } = restoring;
    program.rewrite_routine(id, |term, program| {
        if !term.is(Operation::Output) {
            return;
        }
        term.replace_with(|mut term| {
            let value = term.operands.remove(0);
            let restored = |value: Term| sequence(commands.iter().cloned().chain([output(value)]));
            if value.number().is_some() {
                return restored(value);
            }
            // Setting a global takes a cell of the stack while the value is worked out, and so one
            // for each level if that value recurses. An input of a helper takes none until then.
            if !reentry.is_interrupted(&procedure)
                && !value.any(&mut |term| reentry.leads_back(&procedure, term))
            {
                let result = program.shared_global("result");
                return sequence([set_global(&result, value), restored(global(&result))]);
            }
            let all_inputs = Vec::from_iter(
                std::iter::once("result").chain(inputs.iter().map(|input| &**input)),
            );
            let helper = Helper {
                name: &format!("leave-{}", procedure.name),
                inputs: &all_inputs,
                purpose: &format!(
                    "Puts back the variables that {} has used, and passes its result on.",
                    procedure.name
                ),
            };
            let helper = program.helper(helper, |_| vec![restored(variable("result"))]);
            output(call(
                &helper,
                std::iter::once(value).chain(inputs.iter().map(|input| variable(input))),
            ))
        });
    });
    if !procedure.reports() || procedure.body.any(&mut |term| term.is(Operation::Stop)) {
        program[id].before_stopping(commands);
    }
}

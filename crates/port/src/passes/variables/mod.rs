//! Local variables on a board that has none, and more globals than it has.
//!
//! A local variable becomes a global. If those run out, procedures that are never unfinished at the
//! same time share theirs, and what still does not fit moves into an array.

mod reentry;
mod saving;
mod slots;
mod spilling;

use logoc_dialects::Pass;

pub(crate) use self::saving::Saving;
use crate::job::{Job, Report};
use crate::tree::build::{set_global, variable};
use crate::tree::{Kind, Name, Program, Routine, RoutineId};

/// A variable that its routine changes, and the global that now holds it.
#[derive(Clone, Debug)]
struct Local {
    name: Name,
    global: Name,
    /// Whether the routine has to put the global's old value back as it leaves.
    is_saved: bool,
}

/// The ways of saving variables that are worth trying, the best first.
pub(super) fn savings(program: &Program, job: &Job<'_>) -> Vec<Saving> {
    let assigns = |name: &Name| {
        program
            .procedure(name)
            .is_some_and(|procedure| !procedure.body.assigned_variables().is_empty())
    };
    let may_save = !job.to.uses(Pass::Locals) && program.recursive().iter().any(assigns);
    let in_array = (may_save && job.to.has_arrays()).then_some(Saving::InArray);
    std::iter::once(Saving::AsInputs).chain(in_array).collect()
}

pub(super) fn place(program: &mut Program, job: &Job<'_>, saving: Saving, report: &mut Report) {
    let mut movable = Vec::from_iter(
        program
            .globals
            .iter()
            .filter(|global| global.span.is_some())
            .map(|global| global.name.clone()),
    );
    if !job.to.uses(Pass::Locals) {
        let locals = assign_globals(program, job.to.memory.globals);
        for (id, locals) in &locals {
            report.changed("Local variables are now globals.");
            movable.extend(locals.iter().map(|local| local.global.clone()));
            use_globals(&mut program[*id], locals);
        }
        saving::save(program, &locals, saving, job, report);
    }
    spilling::spill(program, movable, job, report);
}

/// Declares a global for each variable that is changed, or shared ones if there is not `room`.
fn assign_globals(program: &mut Program, room: usize) -> Vec<(RoutineId, Vec<Local>)> {
    let ids = Vec::from_iter(program.routine_ids());
    let names = Vec::from_iter(program.routines().map(|routine| routine.body.assigned_variables()));
    let counts = Vec::from_iter(names.iter().map(Vec::len));
    let is_crowded = program.globals.len() + counts.iter().sum::<usize>() > room;
    let first_slots = is_crowded.then(|| slots::first_slots(program, &counts));
    let ends = first_slots.iter().flatten().zip(&counts).filter(|&(_, &count)| count > 0);
    let slots = 1..=ends.map(|(first, count)| first + count).max().unwrap_or(0);
    let shared = Vec::from_iter(slots.map(|slot| program.fresh_global(&format!("local-{slot}"))));
    let reentry = reentry::Reentry::of(program);

    let mut placed = Vec::new();
    for (index, (id, names)) in ids.into_iter().zip(names).enumerate() {
        let mut locals = Vec::new();
        for (place, name) in names.into_iter().enumerate() {
            let global = match &first_slots {
                Some(firsts) => shared[firsts[index] + place].clone(),
                None => program.fresh_global(&name),
            };
            let is_saved = reentry.may_spoil(&program[id], &name, is_crowded);
            locals.push(Local { name, global, is_saved });
        }
        if !locals.is_empty() {
            placed.push((id, locals));
        }
    }
    placed
}

fn use_globals(routine: &mut Routine, locals: &[Local]) {
    let global_of =
        |name: &Name| Some(locals.iter().find(|local| local.name == *name)?.global.clone());
    routine.body.rewrite(&mut |term| {
        let new = match &term.kind {
            Kind::Variable(name) => global_of(name).map(Kind::Global),
            Kind::Let(name) | Kind::SetVariable(name) => global_of(name).map(Kind::SetGlobal),
            _ => None,
        };
        if let Some(new) = new {
            term.kind = new;
        }
    });
    let inputs = locals.iter().filter(|local| routine.inputs.contains(&local.name));
    let copies = inputs.map(|local| set_global(&local.global, variable(&local.name))).collect();
    routine.prepend(copies);
}

#[cfg(test)]
mod tests {
    use crate::testing::{for_blue_dot, same};

    const BOARDS: [&str; 2] = ["handylogo", "handycricket"];

    #[test]
    fn a_variable_is_saved_only_if_it_is_read_after_a_recursive_call() {
        let sum = |last| {
            format!("to main irsend sum 3 end to sum :n if :n = 0 [output 0] let [x :n] {last} end")
        };
        assert!(same(&sum("output (sum :n - 1) + :x"), BOARDS).contains(":saved-x"));
        assert!(!same(&sum("output :x + sum :n - 1"), BOARDS).contains(":saved-x"));
    }

    #[test]
    fn procedures_share_globals_if_there_are_too_few() {
        let procedure = |n| format!("to p{n} let [x {n} y 1 z 2] inner irsend :x + :y + :z end\n");
        let procedures: String = (1..=6).map(procedure).collect();
        let text =
            format!("to main p1 p2 p3 p4 p5 p6 end to inner let [x 9] irsend :x end\n{procedures}");
        let new = same(&text, BOARDS);
        assert!(new.contains("local-4]") && !new.contains("array"), "{new}");
    }

    #[test]
    fn the_state_of_a_process_never_moves_into_the_array() {
        let names = Vec::from_iter((1..=16).map(|n| format!("g{n}")));
        let text =
            format!("global [{}] to main every 3 [a, rd] every 4 [b, rd] end", names.join(" "));
        let new = for_blue_dot(&text);
        assert!(
            new.report.changes.iter().any(|change| change.contains("holds `g15` and `g16`")),
            "{:?}",
            new.report.changes
        );
    }
}

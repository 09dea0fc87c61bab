//! Moves the globals for which there is no room into an array.
//!
//! An array lies in the EEPROM, which is slow to change and wears out. So the state of processes
//! never moves there, and of the rest those that are set in the fewest places go first.

use std::collections::HashMap;

use logoc_diagnostics::text::{count, list, quote};

use crate::job::{Job, Report};
use crate::tree::build::set_global;
use crate::tree::{Array, Kind, Name, Program, Term};

pub(super) fn spill(
    program: &mut Program,
    mut movable: Vec<Name>,
    job: &Job<'_>,
    report: &mut Report,
) {
    let room = job.to.memory.globals;
    let surplus = program.globals.len().saturating_sub(room);
    let mut seen = std::collections::HashSet::new();
    movable.retain(|name| seen.insert(name.clone()));
    if surplus == 0 || surplus > movable.len() || !job.to.has_arrays() {
        return;
    }
    let mut stores = HashMap::<Name, usize>::new();
    for store in program.terms(|term| matches!(term.kind, Kind::SetGlobal(_))) {
        if let Kind::SetGlobal(name) = &store.kind {
            *stores.entry(name.clone()).or_default() += 1;
        }
    }
    movable.reverse();
    movable.sort_by_key(|name| stores.get(name).copied());
    movable.truncate(surplus);
    let (spilled, kept): (Vec<_>, _) = std::mem::take(&mut program.globals)
        .into_iter()
        .partition(|global| movable.contains(&global.name));
    program.globals = kept;

    // A global starts at 0, and an array as the last program left it.
    let own = spilled.iter().filter(|global| global.span.is_some());
    program.begin_with(&Vec::from_iter(own.map(|global| set_global(&global.name, 0))));
    let array = program.fresh_name("variables");
    let indices: HashMap<_, i16> =
        spilled.iter().map(|global| global.name.clone()).zip(0..).collect();
    program.rewrite(|term, _| {
        let (name, kind) = match &term.kind {
            Kind::Global(name) => (name, Kind::Element(array.clone())),
            Kind::SetGlobal(name) => (name, Kind::SetElement(array.clone())),
            _ => return,
        };
        if let Some(&index) = indices.get(name) {
            term.operands.insert(0, Term::from(index));
            term.kind = kind;
        }
    });

    let names = list(spilled.iter().map(|global| quote(&*global.name)), "and");
    report.changed(format!("The array `{array}` holds {names}, in that order."));
    let message = format!(
        "the {} has {}, so {} kept in an array",
        job.to.title,
        count(room, "global"),
        if surplus == 1 {
            "one variable is".to_owned()
        } else {
            format!("{surplus} variables are")
        }
    );
    let help = "An array is slower to change, and wears out with much use. Use fewer variables if you can.";
    let first_routine = || program.routines().find_map(|routine| Some(routine.span()?.before()));
    report.warn(
        spilled.iter().find_map(|global| global.span).or_else(first_routine),
        message,
        help,
    );
    report.spills_variables = true;
    program.arrays.push(Array { name: array, length: surplus, span: None });
}

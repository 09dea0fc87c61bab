//! Processes that change the same thing, or of which one stops another, so that their order within
//! one moment may matter.
//!
//! The old board alternated their statements, and a port lets each run until it waits. Most such
//! programs do not depend on that, so a race is only reported once a run has shown a difference.

use std::collections::{BTreeMap, BTreeSet};

use logoc_diagnostics::Diagnostic;
use logoc_dialects::{Operation, Resource};

use super::lifetimes::Lifetimes;
use super::process::{Process, Processes};
use crate::codes;
use crate::job::{DeferredWarning, Job, Trigger};
use crate::tree::{Kind, Name, Program, Search, Term};
use crate::wiring::union;

/// Something that two processes both use. What more often makes a difference comes first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Shared {
    /// By its name on the old board.
    Motor(char),
    /// The one series of random numbers.
    Random,
    Global(Name),
    /// Their family, in which one can stop the other.
    Family,
}

/// What one process may change, and what it may look at.
#[derive(Default)]
struct Accesses {
    writes: BTreeSet<Shared>,
    reads: BTreeSet<Shared>,
}

/// One warning for each thing that two processes of a start line share.
pub(super) fn find(
    processes: &Processes,
    lifetimes: &Lifetimes,
    program: &Program,
    job: &Job<'_>,
) -> Vec<DeferredWarning> {
    let search = Search::new(program, |term| {
        drives_motors(term)
            || is_random(term)
            || matches!(term.kind, Kind::Global(_) | Kind::SetGlobal(_))
    });
    let of_process = |id| accesses(search.all(&processes[id].body, program), program, job);
    let accesses = Vec::from_iter(processes.ids().map(of_process));
    let mut pairs = BTreeMap::new();
    for line in &lifetimes.of_line {
        for (&writer, &other) in line.iter().flat_map(|id| std::iter::repeat(id).zip(line)) {
            let Accesses { writes, reads } = &accesses[other.0];
            let mut common = &accesses[writer.0].writes & &(writes | reads);
            if lifetimes.stoppers.contains(&writer)
                && processes[writer].family == processes[other].family
            {
                common.insert(Shared::Family);
            }
            for shared in common.into_iter().filter(|_| writer != other) {
                pairs.entry(shared).or_insert([writer.min(other), writer.max(other)]);
            }
        }
    }
    pairs.iter().map(|(shared, pair)| warning(shared, pair.map(|id| &processes[id]))).collect()
}

fn is_random(term: &Term) -> bool {
    term.operation().is_some_and(|operation| operation.effects().writes.contains(Resource::Random))
}

fn drives_motors(term: &Term) -> bool {
    term.operation().is_some_and(Operation::drives_motors)
}

fn accesses<'t>(
    terms: impl Iterator<Item = &'t Term>,
    program: &Program,
    job: &Job<'_>,
) -> Accesses {
    let is_old =
        |name: &Name| program.globals.iter().any(|own| own.name == *name && own.span.is_some());
    let mut found = Accesses::default();
    for term in terms {
        match &term.kind {
            Kind::Global(name) if is_old(name) => {
                _ = found.reads.insert(Shared::Global(name.clone()))
            }
            Kind::SetGlobal(name) if is_old(name) => {
                found.writes.insert(Shared::Global(name.clone()));
            }
            _ if is_random(term) => _ = found.writes.insert(Shared::Random),
            _ if drives_motors(term) => {
                let motors = union(term.selections().iter().copied());
                let names = motors.iter().map(|motor| job.from.motors.name(motor));
                found.writes.extend(names.map(Shared::Motor));
            }
            _ => {}
        }
    }
    found
}

fn warning(shared: &Shared, [first, second]: [&Process; 2]) -> DeferredWarning {
    let advice = "If they act in the same moment, change a time so that they do not.";
    let (trigger, what, advice) = match shared {
        Shared::Motor(name) => (Trigger::Motor(*name), format!("both drive motor {name}"), advice),
        Shared::Random => (
            Trigger::Any,
            "both draw random numbers".to_owned(),
            "So each may get the other's numbers, which is no worse than any other luck.",
        ),
        Shared::Global(name) => (Trigger::Any, format!("both use `{name}`"), advice),
        Shared::Family => {
            (Trigger::Any, "are in a family that one of them stops".to_owned(), advice)
        }
    };
    let message = format!(
        "{} and {} {what}, and their order within one moment may have changed",
        first.title, second.title
    );
    let mut warning = Diagnostic::new(codes::PORT_CHANGES, message)
        .help("The old board took their statements in turn, and now each runs until it waits.")
        .help(advice);
    if let Some(span) = second.command.head_span() {
        warning = warning.at(span, "here");
    }
    DeferredWarning { trigger, warning }
}

#[cfg(test)]
mod tests {
    use crate::testing::{assert_same, with};
    use crate::{Ported, codes};

    fn port(text: &str) -> Ported {
        with(text, ["handylogo", "bluedot"], &[], |porter| {
            porter.check(porter.candidate(porter.choices().0))
        })
    }

    #[test]
    fn a_difference_is_put_down_to_what_two_processes_share() {
        for (text, words) in [
            ("launch [wait 5 b, a, b, on] launch [wait 5 b, off]", "both drive motor b"),
            (
                "global [x] to main launch [wait 5 b, a, b, setx 1] launch [wait 5 if x [on]] end",
                "both use `x`",
            ),
            ("launch [b, on a, onfor random 50] launch [wait random 50 beep]", "both draw random"),
            ("forever [on beep wait 5] waituntil [switch 7] stoprules", "one of them stops"),
        ] {
            let diagnostics = port(text).diagnostics;
            let found = Vec::from_iter(diagnostics.iter().map(|diagnostic| diagnostic.code));
            assert_eq!(found, [codes::PORT_CHANGES, codes::PORT_DIFFERS], "{text}");
            assert!(diagnostics[0].message.contains(words), "{diagnostics:#?}");
        }
    }

    #[test]
    fn sharing_that_makes_no_difference_is_not_mentioned() {
        let ported = port("launch [wait 5 b, on] launch [wait 9 b, off]");
        assert_same(&ported);
        assert!(ported.diagnostics.is_empty());
    }
}

//! Motors: their new names, the power-on state, `toggle`, and selectors that the new board lacks.
//!
//! A program cannot ask which motors are selected or running. The compiler's analysis usually knows
//! the selection. Where it does not and the port has to, a global keeps track.

mod commands;
mod power_on;
mod tracking;

use logoc_diagnostics::text::{count, list};
use logoc_dialects::{MotorSet, Operation, Resource};

use self::commands::Commands;
use self::tracking::Tracker;
use crate::Wiring;
use crate::job::{ARDUINO_ADVICE, Job, Report};
use crate::tree::build::{call, nothing, select};
use crate::tree::{Kind, Program, Term};
use crate::wiring::{starts_motors, union};

pub(super) fn rewire(program: &mut Program, job: &Job<'_>, wiring: &Wiring, report: &mut Report) {
    let board = Board { job, wiring };
    program.rewrite(|term, _| {
        board.refuse_lost_motors(term, report);
        board.replace_brake(term, report);
    });
    let relies_on_power_on = power_on::is_selection_relied_on(program);
    let commands = Commands::of(program, board);
    let needs_tracking =
        commands.needs_tracking(program) || !program.terms(Term::tracks_selection).is_empty();
    let tracker = needs_tracking.then(|| Tracker::new(program, board, report));

    let selector = |motors: MotorSet, program: &mut Program| match &tracker {
        Some(tracker) => call(&tracker.selector(motors, program), []),
        None => board.selector(motors),
    };
    program.rewrite(|term, program| match (term.selected(), &tracker) {
        (Some(old), _) => {
            let new = wiring.moved(old);
            let needs_helpers = new.iter().count() > 1 && !board.has_selector(new);
            if tracker.is_none() && needs_helpers && term.written().is_some() {
                let word = job.quoted_word(term);
                report.changed(format!(
                    "{word} has no selector here, so helpers drive its motors one by one."
                ));
            }
            term.replace(selector(new, program));
        }
        (None, Some(tracker)) if term.tracks_selection() => {
            tracker.spell_out(term, program);
        }
        (None, _) => commands.spell_out(term, tracker.as_ref(), program, report),
    });

    let (mut prelude, selected) = power_on::set_power(board);
    let wanted = wiring.moved(job.from.motors.power_on_selection());
    if relies_on_power_on && (selected != wanted || tracker.is_some()) {
        prelude.push(selector(wanted, program));
    }
    power_on::begin_with(prelude, program, job, report);
    program.begin_with(&commands.set_up());
    let had_processes = job.from.has_processes() && !job.to.has_processes();
    program.rewrite(|block, _| drop_overridden_selectors(block, had_processes));
}

/// The motors of the new board, and which old one each stands for.
#[derive(Clone, Copy)]
struct Board<'a> {
    job: &'a Job<'a>,
    wiring: &'a Wiring,
}

impl Board<'_> {
    fn has_selector(self, motors: MotorSet) -> bool {
        self.job.has(Operation::Select(motors))
    }

    /// The selector for the new `motors`, or nothing if there is none.
    fn selector(self, motors: MotorSet) -> Term {
        if self.has_selector(motors) { select(motors) } else { nothing() }
    }

    /// The new motors that may be selected as `command` acts, each set once.
    fn selections(self, command: &Term) -> Vec<MotorSet> {
        let mut each =
            Vec::from_iter(command.selections().iter().map(|&motors| self.wiring.moved(motors)));
        each.sort();
        each.dedup();
        each
    }

    /// The new `motors` as a part of a name.
    fn letters(self, motors: MotorSet) -> String {
        let letters: String = motors.iter().map(|motor| self.job.to.motors.name(motor)).collect();
        if letters.is_empty() { "no-motor".to_owned() } else { letters }
    }

    fn refuse_lost_motors(self, command: &mut Term, report: &mut Report) {
        if !command.operation().is_some_and(starts_motors) {
            return;
        }
        let Job { from, to, .. } = self.job;
        let started = union(command.selections().iter().copied());
        let lost = started.iter().filter(|motor| !self.wiring.motors.contains_key(motor));
        let lost: Vec<_> = lost.map(|motor| from.motors.name(motor)).collect();
        if !lost.is_empty() {
            let (lost, motors) = (list(lost, "or"), count(to.motors.names.len(), "motor"));
            let message =
                format!("there is no place for motor {lost}: the {} has {motors}", to.title);
            let help = format!(
                "Do without a motor: `--map OLD=NEW` chooses which are kept. {ARDUINO_ADVICE}"
            );
            report.refuse(command, message, &help);
        }
    }

    fn replace_brake(self, command: &mut Term, report: &mut Report) {
        if command.is(Operation::Brake) && !self.job.has(Operation::Brake) {
            let (title, word) = (&self.job.to.title, self.job.quoted_word(command));
            let message = format!("the {title} has no {word}, so the motors coast to a stop");
            let help = "To stop sooner, reverse the motors for a moment first.";
            report.warn(command.span(), message, help);
            command.replace(Term::new(Kind::Operation(Operation::Off), []));
        }
    }
}

/// Takes each selector that the port has added out of `block`, if another overrides it straight
/// away. One of the program's own may have been there for a process to inherit.
fn drop_overridden_selectors(block: &mut Term, had_processes: bool) {
    let matters = |term: &Term| {
        let effects = term.operation().map(Operation::effects);
        term.is_block()
            || term.leaves()
            || term.callee().is_some()
            || effects.is_some_and(|effects| effects.reads.contains(Resource::Selection))
    };
    let mut is_overridden = false;
    for statement in block.operands.iter_mut().rev() {
        if statement.selected().is_none() {
            is_overridden &= !statement.any(&mut |term| matters(term));
        } else if std::mem::replace(&mut is_overridden, true)
            && (had_processes || statement.origin.is_none())
        {
            statement.replace(nothing());
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::codes;
    use crate::testing::{for_blue_dot, same};

    const BOARDS: [&str; 2] = ["handylogo", "handycricket"];

    #[test]
    fn a_missing_selector_needs_a_global_only_where_it_is_one_of_several() {
        assert!(!same("ac, onfor 3 b, on", BOARDS).contains("selected"));
        assert!(
            same("ifelse switch 7 [ac,] [b,] setpower 2 onfor 3 on", BOARDS)
                .contains("selected-on")
        );
    }

    #[test]
    fn toggle_knows_which_motors_are_running() {
        same("a, on wait 1 ab, toggle wait 1 b, onfor 1 ab, toggle c, on", BOARDS);
        same("loop [ifelse switch 7 [a,] [ab,] toggle wait 3 if switch 8 [off]]", BOARDS);
    }

    #[test]
    fn a_motor_without_a_place_is_not_said_to_be_driven() {
        let port = for_blue_dot("a, on b, on c, on");
        assert!(port.text.contains("; `on` for a motor that has no place"), "{}", port.text);
        assert!(port.report.changes.iter().all(|change| !change.contains("helpers")));
    }

    #[test]
    fn a_third_motor_is_refused_only_if_it_is_started() {
        assert_eq!(for_blue_dot("abcd, on").messages(codes::CANNOT_PORT).len(), 1);
        same("abcd, setpower 3 c, on d, onfor 2 abcd, off", ["handylogo", "bluedot"]);
    }
}

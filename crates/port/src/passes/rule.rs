//! A board's one rule, on a board with processes.
//!
//! The rule replaces the one before it, holds up the foreground, and shares its motor selection.
//! A process does none of these by itself.

use logoc_dialects::Operation::{self, Loop, Repeat, StopRules, When, WhenOff, WhenProcess};
use logoc_dialects::Resource;

use crate::job::{Job, Report};
use crate::tree::build::{block, global, if_then, primitive, sequence, set_global};
use crate::tree::{Kind, Program, Search, Term};

pub(super) fn to_processes(program: &mut Program, job: &Job<'_>, report: &mut Report) {
    if job.has(When) || !job.has(WhenProcess) {
        return;
    }
    let rules = program.uses(When);
    warn_of_differences(&rules, program, job, report);
    let changes_rule = Search::new(program, |term| term.is(When) || term.is(WhenOff));
    let is_set_by_itself =
        rules.iter().flat_map(|term| &term.operands).any(|term| changes_rule.finds(term));
    let replaces = rules.len() > 1 || may_be_set_twice(program);
    if is_set_by_itself {
        return number_rules(program, report);
    }
    let stop = job.word(StopRules);
    program.rewrite(|term, _| {
        if term.is(WhenOff) {
            report.changed(format!("`{}` is written `{stop}`.", job.word(WhenOff)));
            term.kind = Kind::Operation(StopRules);
        } else if term.is(When) {
            term.kind = Kind::Operation(WhenProcess);
            if replaces {
                report.changed(format!(
                    "A `when` replaced the rule before it, and `{stop}` now sees to that."
                ));
                term.replace_with(|rule| sequence([primitive(StopRules), rule]));
            }
        }
    });
}

/// Whether a loop, or a second call, may lead to a `when`.
fn may_be_set_twice(program: &Program) -> bool {
    let sets = Search::new(program, |term| term.is(When));
    let is_in_loop =
        !program.terms(|term| (term.is(Loop) || term.is(Repeat)) && sets.finds(term)).is_empty();
    let mut setters =
        program.procedures().iter().filter(|procedure| sets.finds_in(&procedure.name));
    is_in_loop
        || setters.any(|setter| program.terms(|term| term.callee() == Some(&setter.name)).len() > 1)
}

/// Lets a global say which rule counts, as `stoprules` in a rule would end the wrong processes.
fn number_rules(program: &mut Program, report: &mut Report) {
    let (active, mut number) = (program.fresh_global("active-rule"), 0);
    program.rewrite(|term, _| {
        if term.is(WhenOff) {
            term.replace(set_global(&active, 0));
        } else if term.is(When) {
            let message =
                "a process cannot end itself, so an old rule stays and only skips its action";
            report.warn(term.span(), message, "Each `when` that runs takes up one more process.");
            number += 1;
            term.kind = Kind::Operation(WhenProcess);
            let action = std::mem::take(&mut term.operands[1]).operands;
            term.operands[1] = block([if_then(global(&active).equals(number), action)]);
            term.replace_with(|rule| sequence([set_global(&active, number), rule]));
        }
    });
}

fn warn_of_differences(rules: &[&Term], program: &Program, job: &Job<'_>, report: &mut Report) {
    let waits = Search::new(program, |term| {
        term.operation().is_some_and(|operation| operation.takes_time(job.from))
    });
    let is_busy = program.start_lines.iter().any(|line| waits.finds(&line.body));
    let uses_selection = Search::new(program, |term| {
        let effects = term.operation().map(Operation::effects);
        effects
            .is_some_and(|effects| (effects.reads | effects.writes).contains(Resource::Selection))
    });
    let selects = Search::new(program, |term| term.selected().is_some());
    let drives = |term: &Term| term.operation().is_some_and(Operation::drives_motors);
    let is_in_doubt = |term: &Term| drives(term) && term.selections().len() > 1;
    for rule in rules {
        let action = &rule.operands[1];
        if is_busy && waits.finds(action) {
            let message =
                "this action used to hold up the rest of the program, and now runs beside it";
            let help = "If the rest must wait, let the action set a global, and wait for that.";
            report.warn(rule.span(), message, help);
        }
        // An `onfor` switches off whatever is selected when its time is up.
        let may_interfere = !program.terms(is_in_doubt).is_empty()
            || is_busy && selects.finds(action) && program.has(Operation::OnFor);
        if may_interfere && uses_selection.finds(action) {
            let message = "this rule shared its motor selection with the rest of the program, and now has its own";
            report.warn(
                rule.span(),
                message,
                "Select the motors before each command that drives them.",
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{same, translated};

    const BOARDS: [&str; 2] = ["bluedot", "handylogo"];

    #[test]
    fn a_rule_replaces_the_one_before_it() {
        assert!(!same("when [switcha] [rd on]", BOARDS).contains("stoprules"));
        same("when [switcha] [on] wait 30 when [switcha] [off] wait 30 whenoff", BOARDS);
        same("repeat 20 [when [switcha] [rd on] wait 5]", BOARDS);
    }

    #[test]
    fn what_a_process_does_not_share_gets_a_warning() {
        assert!(
            translated("when [switcha] [beep] loop [onfor 1 wait 1]", BOARDS).warns_of("hold up")
        );
        assert!(
            translated("when [switcha] [b,] a, loop [rd wait 1]", BOARDS).warns_of("selection")
        );
    }
}

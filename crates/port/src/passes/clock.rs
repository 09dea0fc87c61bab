//! Deadlines on the timer, for the code that a port adds.

use logoc_dialects::Operation::{ResetTimer, Timer};

use crate::job::{Job, Report};
use crate::tree::build::{call, global, if_then, output, primitive, set_global, variable};
use crate::tree::{Helper, Program, Term};

/// The timer starts again after 32 seconds, so a deadline can be told from a moment that has passed
/// only if it lies less than half of that ahead.
pub(super) const LONGEST_WAIT_IN_TENTHS: i16 = 160;

pub(super) fn timer() -> Term {
    primitive(Timer)
}

/// Whether the timer has reached `deadline`.
pub(super) fn is_due(program: &mut Program, deadline: Term) -> Term {
    let purpose = "Whether the timer has reached :time. Doubling keeps the sign right when the \
                   timer starts again from 0.";
    let helper = program.helper(Helper { name: "due?", inputs: &["time"], purpose }, |_| {
        vec![output(timer().minus(variable("time")).times(2).above(-1))]
    });
    call(&helper, [deadline])
}

/// Keeps the program's own `resett` from upsetting the deadlines, by giving it a timer of its own.
pub(super) fn protect_from_resets(program: &mut Program, job: &Job<'_>, report: &mut Report) {
    let (own, added): (Vec<_>, Vec<_>) =
        program.uses(Timer).into_iter().partition(|term| term.origin.is_some());
    let step = job.to.timing.timer_step();
    if !own.is_empty() && step > job.from.timing.timer_step() {
        report.changed(format!("`{}` goes up in steps of {step} ms.", job.word(Timer)));
    }
    if added.is_empty() || !program.has(ResetTimer) {
        return;
    }
    let zero = program.fresh_global("timer-zero");
    report.changed(format!(
        "The timer has to keep running, so `{}` now notes its reading in `{zero}`.",
        job.word(ResetTimer)
    ));
    program.rewrite(|term, program| {
        if term.is(ResetTimer) {
            term.replace(set_global(&zero, timer()));
        } else if term.is(Timer) && term.origin.is_some() {
            let purpose = "What the timer would say at :now, had it been reset.";
            let helper = Helper { name: "since-reset", inputs: &["now"], purpose };
            let helper = program.helper(helper, |_| {
                let elapsed = || variable("now").minus(global(&zero));
                let has_wrapped = variable("now").below(global(&zero));
                vec![
                    if_then(has_wrapped, [output(elapsed().plus(i16::MAX).plus(1))]),
                    output(elapsed()),
                ]
            });
            term.replace(call(&helper, [timer()]));
        }
    });
}

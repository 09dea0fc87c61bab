//! Loggers: whether their points still fit the buffer, and keeping their period.

use std::collections::HashSet;

use logoc_diagnostics::Span;
use logoc_dialects::Operation::{self, Every, Forever, If, IfElse, Loop, Record, Repeat, Wait};
use logoc_dialects::Resource;

use super::clock::{is_due, timer};
use crate::job::{Job, Report};
use crate::tree::build::{
    apply, call, decrease, global, if_else, if_then, increase, repeat, set_global, variable,
    wait_until,
};
use crate::tree::{Helper, Kind, Name, Program, Search, Summaries, Term};

/// A logger that falls further behind than this does not try to catch up.
const MOST_LOST_MILLISECONDS: i16 = 1000;

/// Code that runs over and over.
struct Cycle<'a> {
    span: Option<Span>,
    body: &'a Term,
    is_endless: bool,
}

fn cycles(program: &Program) -> Vec<Cycle<'_>> {
    let repeats = |term: &Term| matches!(term.operation(), Some(Repeat | Loop | Forever | Every));
    let loops = program.terms(repeats).into_iter().filter_map(|term| {
        let is_endless = !term.is(Repeat) && !term.may_leave();
        Some(Cycle { span: term.head_span(), body: term.operands.last()?, is_endless })
    });
    let recursions = program.procedures().iter().filter_map(|procedure| {
        let (span, body) = (procedure.tail_call()?.span(), &procedure.body);
        Some(Cycle { span, body, is_endless: !body.may_leave() })
    });
    loops.chain(recursions).collect()
}

/// Warns of a log that had room on the old board, and has not on the new.
pub(super) fn check_capacity(program: &Program, job: &Job<'_>, report: &mut Report) {
    let Job { from, to, .. } = job;
    let room = to.data.points / if super::data::splits_numbers(program, job) { 2 } else { 1 };
    if room >= from.data.points || !program.has(Record) {
        return;
    }
    let had = from.data.points;
    report.changed(format!("The data buffer holds {room} numbers, and no longer {had}."));
    let help = format!(
        "Stop after {room}, as with `repeat {room} [ ]`. The rest would be written over whatever \
         follows the buffer."
    );
    let records = Search::new(program, |term| term.is(Record));
    let rewinds = Search::new(program, |term| term.operation().is_some_and(moves_record_pointer));
    let overflows = |cycle: &Cycle<'_>| records.finds(cycle.body) && !rewinds.finds(cycle.body);
    if let Some(endless) = cycles(program).iter().find(|cycle| cycle.is_endless && overflows(cycle))
    {
        let is_test = |term: &Term| matches!(term.operation(), Some(If | IfElse));
        let is_guarded = Search::new(program, |term| is_test(term) && records.finds(term));
        let verb = if is_guarded.finds(endless.body) { "may record" } else { "records" };
        let may_be_stopped = program.has(Operation::StopRules);
        let how_long = if may_be_stopped { "until it is stopped" } else { "without end" };
        let message =
            format!("this {verb} {how_long}, and the {} has room for {room} numbers", to.title);
        report.warn(endless.span, message, &help);
    }

    let counts = Summaries::of(program, 0, |procedure, known| {
        // A recursive procedure counts for its first round.
        let before = *known.get(&procedure.name);
        if before > 0 { before } else { points_recorded(&procedure.body, known) }
    });
    let too_many = u32::from(room) + 1..=had.into();
    for repeat in program.uses(Repeat).into_iter().filter(|repeat| !rewinds.finds(repeat)) {
        let points = points_recorded(repeat, &counts);
        if too_many.contains(&points) {
            let message =
                format!("this records {points} numbers, and the {} has room for {room}", to.title);
            return report.warn(repeat.head_span(), message, &help);
        }
    }
}

fn moves_record_pointer(operation: Operation) -> bool {
    operation.effects().writes.contains(Resource::DataPointers)
        && !matches!(operation, Record | Operation::Recall | Operation::ResetRecallPointer)
}

/// How many points `code` records, if each of its tests goes the way that records most.
fn points_recorded(code: &Term, procedures: &Summaries<u32>) -> u32 {
    let inner = code.own_operands().map(|operand| points_recorded(operand, procedures));
    match &code.kind {
        Kind::Operation(Repeat) => {
            let passes = code.operands[0].values().each().and_then(|each| each.last().copied());
            let passes = passes.and_then(|passes| u32::try_from(passes).ok()).unwrap_or(1);
            passes.saturating_mul(points_recorded(&code.operands[1], procedures))
        }
        Kind::Operation(If | IfElse) => inner.max().unwrap_or(0),
        Kind::Call(name) => inner.fold(*procedures.get(name), u32::saturating_add),
        _ => inner.fold(code.is(Record).into(), u32::saturating_add),
    }
}

/// Makes each pass of a loop that records take as long as it did.
pub(super) fn keep_period(program: &mut Program, job: &Job<'_>, report: &mut Report) {
    let (old, new) = (job.from.timing.record, job.to.timing.record);
    if old == new || !program.has(Record) {
        return;
    }
    report.changed(format!("`{}` takes {new} ms, and no longer {old}.", job.word(Record)));
    let extra = i16::try_from(new.abs_diff(old)).unwrap_or(i16::MAX);
    if new < old {
        pause_after_recording(program, extra, report)
    } else {
        shorten_waits(program, extra, report)
    }
}

/// Waits until the timer says `moment`.
fn wait_for(program: &mut Program, moment: Term) -> Term {
    let purpose = "Waits until the timer has reached :time.";
    let helper = program
        .helper(Helper { name: "wait-for", inputs: &["time"], purpose }, |program| {
            vec![wait_until(is_due(program, variable("time")))]
        });
    call(&helper, [moment])
}

/// Calls a helper in the place of each `record`, which goes on to do `after`.
fn follow_records(program: &mut Program, purpose: &str, after: impl Fn(&mut Program) -> Term) {
    program.rewrite(|term, program| {
        if term.is(Record) {
            let helper = Helper { name: "record-timed", inputs: &["value"], purpose };
            let body =
                |program: &mut Program| vec![apply(Record, [variable("value")]), after(program)];
            term.kind = Kind::Call(program.helper(helper, body));
        }
    });
}

fn pause_after_recording(program: &mut Program, milliseconds: i16, report: &mut Report) {
    let records = Search::new(program, |term| term.is(Record));
    if cycles(program).iter().any(|cycle| records.finds(cycle.body)) {
        report.changed("A pause after each point keeps the log's period.");
        let purpose = "Records a value, and takes as long as the old board did.";
        follow_records(program, purpose, |program| wait_for(program, timer().plus(milliseconds)));
    }
}

fn shorten_waits(program: &mut Program, milliseconds: i16, report: &mut Report) {
    let records = Search::new(program, |term| term.is(Record));
    let waits = Search::new(program, |term| term.is(Wait));
    // The steps of state machines keep to their deadlines by themselves.
    let loggers = cycles(program)
        .into_iter()
        .filter(|cycle| cycle.span.is_some() && records.finds(cycle.body));
    let (paced, unpaced): (Vec<_>, Vec<_>) = loggers.partition(|cycle| waits.finds(cycle.body));
    if let (None, Some(cycle)) = (paced.first(), unpaced.first()) {
        let message = format!("each point that this records now takes {milliseconds} ms longer");
        report.warn(cycle.span, message, "With a `wait` in the loop, the port makes up for that.");
    }
    if paced.is_empty() {
        return;
    }
    let called: HashSet<Name> = program.reachable_from(paced.iter().map(|cycle| cycle.body));
    let bodies = called.iter().filter_map(|name| Some(&program.procedure(name)?.body));
    let mut shortened = HashSet::new();
    for body in paced.iter().map(|cycle| cycle.body).chain(bodies) {
        body.walk(&mut |term| shortened.extend(term.is(Wait).then(|| term.span())));
    }

    report
        .changed("The waits of a loop that records are shorter by that much, to keep its period.");
    let lost = program.fresh_global("time-lost");
    program.rewrite(|term, program| {
        if term.is(Wait) && shortened.contains(&term.span()) {
            term.kind = Kind::Call(shorter_wait(program, &lost));
        }
    });
    follow_records(program, "Records a value, and notes how long that took.", |_| {
        if_then(global(&lost).below(MOST_LOST_MILLISECONDS), [increase(&lost, milliseconds)])
    });
    program.begin_with(&[set_global(&lost, 0)]);
}

fn shorter_wait(program: &mut Program, lost: &Name) -> Name {
    let purpose = "Waits, less the milliseconds that recording has taken.";
    program.helper(Helper { name: "wait-less", inputs: &["tenths"], purpose }, |program| {
        let rest = wait_for(program, timer().plus(100).minus(global(lost)));
        let tenth =
            if_else(global(lost).above(99), [decrease(lost, 100)], [rest, set_global(lost, 0)]);
        vec![repeat(variable("tenths"), [tenth])]
    })
}

#[cfg(test)]
mod tests {
    use crate::testing::{for_blue_dot, same};

    #[test]
    fn a_logger_keeps_its_period_in_both_directions() {
        same("repeat 200 [record sensor 0 wait 1] beep", ["handylogo", "handycricket"]);
        same("repeat 50 [repeat 2 [record 1] wait 3] beep", ["handylogo", "bluedot"]);
        same("repeat 200 [record sensora wait 1] beep", ["handycricket", "handylogo"]);
        assert!(for_blue_dot("repeat 50 [record 1 onfor 1]").warns_of("20 ms longer"));
    }

    #[test]
    fn a_log_that_outgrows_the_buffer_gets_a_warning() {
        let warns = |text| for_blue_dot(text).warns_of("room for 1024");
        assert!(warns("loop [record 1 wait 10]") && warns("every 10 [record 1]"));
        assert!(warns("to main record 1 wait 10 main end"));
        assert!(warns("repeat 600 [record 1 record 2 wait 1]"));
        assert!(!warns("repeat 512 [record 1 record 2 wait 1]"));
        assert!(for_blue_dot("every 10 [if switch 7 [record 1]]").warns_of("may record without"));
        assert!(
            for_blue_dot("every 1 [record 1] wait 9 stoprules").warns_of("until it is stopped")
        );
        assert!(!warns("loop [erase repeat 9 [record 1 wait 1]]"));
    }
}

//! Infrared: who clears `newir?`, sending without a pause, and codes that are keys of a menu.

use logoc_dialects::NewInfraredClearedBy as ClearedBy;
use logoc_dialects::Operation::{
    FastSend, If, IfElse, Infrared, NewInfrared, RemoteOff, SendInfrared, WaitUntil, When,
};

use crate::job::{Job, Report};
use crate::tree::build::{call, discard, global, if_then, not, output, primitive, set_global};
use crate::tree::{Helper, Kind, Program, Term};

pub(super) fn convert(program: &mut Program, job: &Job<'_>, report: &mut Report) {
    let listens = program.has(Infrared) || program.has(NewInfrared);
    if !job.has(FastSend) && job.has(SendInfrared) {
        slow_down_sending(program, job, report);
    }
    if program.has(NewInfrared) && !job.has(NewInfrared) {
        let arrival = Arrival::by_change(program, job, report);
        arrival.replace_words(program, job);
    } else if program.has(NewInfrared)
        && job.from.infrared.new_cleared_by != job.to.infrared.new_cleared_by
        && !reads_each_arrival(program)
    {
        let arrival = Arrival::by_flag(program, job, report);
        arrival.replace_words(program, job);
    }
    if listens && job.has(RemoteOff) && !job.from.opcodes.has(RemoteOff) {
        report.changed(format!(
            "Some infrared codes are menu keys on the {}, so the program starts with `{}`.",
            job.to.title,
            job.word(RemoteOff)
        ));
        program.begin_with(&[primitive(RemoteOff)]);
    }
}

fn slow_down_sending(program: &mut Program, job: &Job<'_>, report: &mut Report) {
    program.rewrite(|term, _| {
        if term.is(FastSend) {
            let (old, new) = (job.word(FastSend), job.word(SendInfrared));
            let pause = job.to.timing.infrared_send;
            let message = format!("`{old}` becomes `{new}`, which pauses for {pause} ms");
            report.warn(term.span(), message, "If the timing matters, shorten a `wait` nearby.");
            term.kind = Kind::Operation(SendInfrared);
        }
    });
}

/// Whether each yes from `newir?` is followed straight away by `ir`, and `ir` is read nowhere else.
/// Then it is all one which of them clears.
fn reads_each_arrival(program: &Program) -> bool {
    let reads_first = |statement: &Term| {
        let mut values = statement.operands.iter().filter(|operand| !operand.is_block());
        values.any(|value| value.any(&mut |term| term.is(Infrared)))
    };
    let mut pairs = 0;
    for block in program.terms(|term| term.kind == Kind::Block) {
        let statements: Vec<_> = block.statements().collect();
        for (index, statement) in statements.iter().enumerate() {
            let next = match statement.operation() {
                Some(WaitUntil) => statements.get(index + 1).copied(),
                Some(If | IfElse | When) => statement.operands[1].statements().next(),
                _ => continue,
            };
            let asks = statement.operands[0].unbracketed().is(NewInfrared);
            pairs += usize::from(asks && next.is_some_and(reads_first));
        }
    }
    [NewInfrared, Infrared].iter().all(|&operation| program.uses(operation).len() == pairs)
}

/// How the new program keeps track of a byte that has arrived.
struct Arrival {
    /// Brings its global up to date with the board.
    notice: Term,
    is_new: Term,
    /// Makes the byte old.
    clear: Term,
}

impl Arrival {
    /// For a board whose `newir?` is cleared by another word than it was.
    fn by_flag(program: &mut Program, job: &Job<'_>, report: &mut Report) -> Self {
        let clearer = job.word(match job.from.infrared.new_cleared_by {
            ClearedBy::Asking => NewInfrared,
            ClearedBy::Reading => Infrared,
        });
        let asker = job.word(NewInfrared);
        report.changed(format!("`{asker}` was cleared by `{clearer}`, and helpers keep it so."));
        let unread = program.fresh_global("ir-unread");
        let needs_reading = job.to.infrared.new_cleared_by == ClearedBy::Reading;
        let take = needs_reading.then(|| discard(primitive(Infrared)));
        Self {
            notice: if_then(
                primitive(NewInfrared),
                take.into_iter().chain([set_global(&unread, 1)]),
            ),
            is_new: global(&unread).equals(1),
            clear: set_global(&unread, 0),
        }
    }

    /// For a board with no `newir?`.
    fn by_change(program: &mut Program, job: &Job<'_>, report: &mut Report) -> Self {
        let separator = separator(program, job);
        let message = format!(
            "the {} has no `{}`, so a byte counts as new only if it differs from the last",
            job.to.title,
            job.word(NewInfrared)
        );
        let help = format!(
            "Let the sender put {separator} between two bytes that may be the same. The new \
             program ignores that code."
        );
        report.warn(program.uses(NewInfrared)[0].span(), message, &help);
        let seen = program.fresh_global("ir-seen");
        Self {
            notice: if_then(primitive(Infrared).equals(separator), [set_global(&seen, separator)]),
            is_new: not(primitive(Infrared).equals(global(&seen))),
            clear: set_global(&seen, primitive(Infrared)),
        }
    }

    fn replace_words(self, program: &mut Program, job: &Job<'_>) {
        let Self { notice, is_new, clear } = self;
        let truth = |holds: bool| output(Term::from(1).equals(i16::from(holds)));
        let mut read = vec![notice.clone(), output(primitive(Infrared))];
        let (purpose, ask) = match job.from.infrared.new_cleared_by {
            ClearedBy::Reading => {
                read.insert(1, clear);
                ("Whether a byte has come in that has not been read.", vec![notice, output(is_new)])
            }
            ClearedBy::Asking => (
                "Whether a byte has come in since this was last asked.",
                vec![notice, if_then(is_new, [clear, truth(true)]), truth(false)],
            ),
        };
        let asker = Helper { name: "ir-arrived?", inputs: &[], purpose };
        let purpose = "The last byte that came in by infrared.";
        let reader = Helper { name: "read-ir", inputs: &[], purpose };
        program.rewrite(|term, program| {
            let (helper, body) = match term.operation() {
                Some(NewInfrared) => (asker, &ask),
                Some(Infrared) => (reader, &read),
                _ => return,
            };
            term.replace(call(&program.helper(helper, |_| body.clone()), []));
        });
    }
}

/// A code that means nothing to either board, and that the program does not mention.
fn separator(program: &Program, job: &Job<'_>) -> i16 {
    let numbers = program.terms(|term| term.number().is_some());
    let is_free = |&code: &u8| {
        let is_key = [job.from, job.to].iter().map(|board| &board.infrared).any(|infrared| {
            infrared.line_started_by(code).is_some()
                || infrared.stops.contains(&code)
                || infrared.reserved.is_some_and(|[first, last]| (first..=last).contains(&code))
        });
        !is_key && !numbers.iter().any(|number| number.number() == Some(code.into()))
    };
    (1..=u8::MAX).rev().find(is_free).unwrap_or(u8::MAX).into()
}

#[cfg(test)]
mod tests {
    use crate::testing::{same, translated};

    #[test]
    fn a_listener_turns_the_menu_keys_off() {
        let to_handy_board = |text| translated(text, ["handycricket", "handylogo"]).text;
        assert!(to_handy_board("waituntil [ir = 18] beep").contains("remote-off"));
        assert!(!to_handy_board("send 18").contains("remote-off"));
    }

    #[test]
    fn the_separator_is_a_code_that_means_nothing_and_is_ignored() {
        let new =
            translated("loop [waituntil [newir?] if ir = 255 [beep]]", ["bluedot", "handylogo"]);
        assert!(new.text.contains("if ir = 254 [setir-seen 254]"), "{}", new.text);
        assert!(format!("{:?}", new.report.diagnostics).contains("put 254 between"));
    }

    #[test]
    fn a_byte_that_came_before_the_start_is_new() {
        same("if newir? and (ir = 7) [beep]", ["handycricket", "handylogo"]);
    }

    #[test]
    fn the_words_stay_only_if_each_arrival_is_read_at_once() {
        let port = |text| translated(text, ["bluedot", "handycricket"]).text;
        assert!(!port("loop [waituntil [newir?] send ir]").contains("ir-arrived?"));
        assert!(port("loop [waituntil [newir?] beep]").contains("ir-arrived?"));
    }
}

//! Recorded data: the width of a point, and the pointers into the buffer.

use logoc_compiler::analysis::{Domain, Effects, Facts};
use logoc_compiler::ir::{self, Node};
use logoc_dialects::Operation::{
    self, DepositWord, Erase, ExamineWord, Recall, RecallPointer, Record, RecordPointer,
    ResetDataPointer, ResetRecallPointer, ResetRecordPointer, SetDataPointer,
};
use logoc_dialects::{Resource, Template};

use crate::job::{Job, Report};
use crate::tree::build::{
    apply, call, discard, global, if_else, if_then, increase, output, primitive, repeat, sequence,
    set_global, set_variable, variable,
};
use crate::tree::{Helper, Name, Program, Term};

const BYTES: std::ops::RangeInclusive<i16> = 0..=255;

pub(super) fn convert(
    program: &mut Program,
    job: &Job<'_>,
    old: &ir::Program,
    facts: &Facts<'_>,
    report: &mut Report,
) {
    let seeks =
        program.uses(SetDataPointer).iter().any(|seek| seek.operands[0].number() != Some(0));
    let asks = program.has(RecordPointer) || program.has(RecallPointer);
    let differs = job.from.data.two_pointers != job.to.data.two_pointers;
    let data = Data {
        job,
        has_own_pointers: differs
            && (seeks || asks || mixes_reading_and_writing(program, old, facts)),
        splits_numbers: splits_numbers(program, job),
        recalls: program.has(Recall),
    };
    report.reshapes_data = data.splits_numbers;
    if data.has_own_pointers {
        report.changed("Globals stand in for the old board's data pointers.");
    }
    program.rewrite(|term, program| data.convert(term, program, report));
}

/// Whether each number has to take two of the new board's points, as some are known to be large.
pub(super) fn splits_numbers(program: &Program, job: &Job<'_>) -> bool {
    let is_large = |record: &&Term| !record.operands[0].values().are_within(&BYTES);
    job.from.data.width > job.to.data.width && program.uses(Record).iter().any(is_large)
}

/// What the data pointer may last have been used for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct LastUse {
    writing: bool,
    reading: bool,
}

struct LastUses {
    at_start: LastUse,
}

impl Domain for LastUses {
    type State = LastUse;

    fn start(&self) -> LastUse {
        self.at_start
    }

    fn join(&self, left: &LastUse, right: &LastUse) -> LastUse {
        LastUse { writing: left.writing || right.writing, reading: left.reading || right.reading }
    }

    fn transfer(&self, node: &Node, before: &LastUse) -> LastUse {
        match node.as_operation() {
            Some(ResetDataPointer | SetDataPointer | Erase) => LastUse::default(),
            Some(Record | ResetRecordPointer) => LastUse { writing: true, reading: false },
            Some(Recall | ResetRecallPointer) => LastUse { writing: false, reading: true },
            _ => *before,
        }
    }

    fn resume(&self, before: &LastUse, exit: &LastUse, effects: &Effects) -> LastUse {
        if effects.writes.contains(Resource::DataPointers) { *exit } else { *before }
    }
}

/// Whether one pointer would not do what two do. It does if it is rewound at each change of use.
fn mixes_reading_and_writing(program: &Program, old: &ir::Program, facts: &Facts<'_>) -> bool {
    let has_both = |one, other| program.has(one) && program.has(other);
    if !(has_both(Record, Recall)
        || has_both(Record, ResetRecallPointer)
        || has_both(Recall, ResetRecordPointer))
    {
        return false;
    }
    let tasks = facts.summaries().of_tasks();
    if tasks.is_some_and(|effects| effects.uses(Resource::DataPointers)) {
        return true;
    }
    // One start line may run after another.
    let is_unknown = old.start_lines.len() > 1;
    let at_start = LastUse { writing: is_unknown, reading: is_unknown };
    let solution = facts.solve(&LastUses { at_start });
    let mut mixes = false;
    old.walk(|node| {
        let last = solution.at(node).copied().unwrap_or_default();
        mixes |= node.is(Record) && last.reading || node.is(Recall) && last.writing;
    });
    mixes
}

struct Data<'a> {
    job: &'a Job<'a>,
    /// Whether globals stand in for the old board's pointers.
    has_own_pointers: bool,
    splits_numbers: bool,
    recalls: bool,
}

impl Data<'_> {
    fn convert(&self, term: &mut Term, program: &mut Program, report: &mut Report) {
        let Some(operation) = term.operation() else { return };
        let is_rewind = matches!(
            operation,
            ResetDataPointer | ResetRecordPointer | ResetRecallPointer | SetDataPointer
        );
        match operation {
            Record => self.record(term, program, report),
            Recall if self.needs_helpers() => term.replace(call(&self.recaller(program), [])),
            RecordPointer | RecallPointer if self.has_own_pointers => {
                term.replace(global(&self.pointer(program, operation == RecordPointer)));
            }
            Erase => self.erase(term, program, report),
            _ if is_rewind && self.has_own_pointers => {
                let pointer = self.pointer(program, operation != ResetRecallPointer);
                term.replace_with(|mut rewind| {
                    set_global(&pointer, rewind.operands.pop().unwrap_or(0.into()))
                });
            }
            _ if is_rewind && !self.job.has(operation) => {
                let rewind = self.rewind(program);
                let new = rewind.operation().or(rewind.operands.first().and_then(Term::operation));
                let (old, new) =
                    (self.job.quoted_word(term), self.job.word(new.unwrap_or(operation)));
                report.changed(format!("Where {old} rewound the data, `{new}` now does."));
                term.replace(rewind);
            }
            _ => {}
        }
    }

    fn needs_helpers(&self) -> bool {
        self.splits_numbers || self.has_own_pointers
    }

    /// The global that stands for the old pointer for writing, or for reading.
    fn pointer(&self, program: &mut Program, is_for_writing: bool) -> Name {
        program.shared_global(match (self.job.from.data.two_pointers, is_for_writing) {
            (false, _) => "data-pointer",
            (true, true) => "record-pointer",
            (true, false) => "recall-pointer",
        })
    }

    fn rewind(&self, program: &mut Program) -> Term {
        if self.has_own_pointers {
            set_global(&self.pointer(program, true), 0)
        } else if self.job.has(ResetDataPointer) {
            primitive(ResetDataPointer)
        } else if self.job.has(SetDataPointer) {
            apply(SetDataPointer, [0.into()])
        } else if self.recalls {
            sequence([ResetRecordPointer, ResetRecallPointer].map(primitive))
        } else {
            primitive(ResetRecordPointer)
        }
    }

    /// The address of a data point, for a board that cannot move its pointers.
    fn address_of(&self, point: Term) -> Term {
        let buffer = &self.job.to.data;
        Term::from(buffer.address as i16).plus(point.times(i16::from(buffer.width)))
    }

    /// Moves the new board's one pointer to where `pointer` says, and counts on.
    fn seek(&self, pointer: &Name) -> Term {
        let point = if self.splits_numbers { global(pointer).times(2) } else { global(pointer) };
        sequence([apply(SetDataPointer, [point]), increase(pointer, 1)])
    }

    fn record(&self, term: &mut Term, program: &mut Program, report: &mut Report) {
        let Job { from, to, .. } = self.job;
        if from.data.width < to.data.width && !term.operands[0].values().are_within(&BYTES) {
            report.changed("`record` kept only the low byte, and `and` now sees to that.");
            term.operands[0].replace_with(|value| value.and(*BYTES.end()));
        }
        if self.splits_numbers {
            let message = format!(
                "the {} records single bytes, so each `record` now stores two: high, then low",
                to.title
            );
            let help = "`recall` joins them again. In uploaded data, a number is 256 times one \
                        point plus the next.";
            report.warn(term.span(), message, help);
        }
        if self.has_own_pointers && !self.job.has(SetDataPointer) {
            let message = format!(
                "the {} cannot move its record pointer, so some points are put straight into memory",
                to.title
            );
            let help = "`recall` finds them, but the board does not count them as recorded. \
                        Recording in order from the first point avoids this.";
            report.warn(term.span(), message, help);
        }
        if self.needs_helpers() {
            let recorder = self.recorder(program);
            term.replace_with(|term| call(&recorder, term.operands));
        }
    }

    fn recorder(&self, program: &mut Program) -> Name {
        let purpose = "Stores a value as the next data point.";
        program.helper(Helper { name: "record-point", inputs: &["value"], purpose }, |program| {
            let value = || variable("value");
            let high = apply(Record, [value().and(!*BYTES.end()).over(256)]);
            let high = self.splits_numbers.then_some(high);
            let store = sequence(high.into_iter().chain([apply(Record, [value()])]));
            if !self.has_own_pointers {
                return vec![store];
            }
            let pointer = self.pointer(program, true);
            if self.job.has(SetDataPointer) {
                return vec![self.seek(&pointer), store];
            }
            let deposit = apply(DepositWord, [self.address_of(global(&pointer)), value()]);
            vec![
                if_then(global(&pointer).equals(0), [primitive(ResetRecordPointer)]),
                if_else(primitive(RecordPointer).equals(global(&pointer)), [store], [deposit]),
                increase(&pointer, 1),
            ]
        })
    }

    fn recaller(&self, program: &mut Program) -> Name {
        let helper = Helper { name: "recall-point", inputs: &[], purpose: "The next data point." };
        program.helper(helper, |program| {
            let mut value = primitive(Recall);
            if self.splits_numbers {
                value = value.times(256).plus(primitive(Recall));
            }
            if !self.has_own_pointers {
                return vec![output(value)];
            }
            let pointer = self.pointer(program, false);
            if self.job.has(SetDataPointer) {
                return vec![self.seek(&pointer), output(value)];
            }
            let address = self.address_of(global(&pointer).minus(1));
            vec![increase(&pointer, 1), output(apply(ExamineWord, [address]))]
        })
    }

    /// Clears some points and rewinds, on a board that may have no word for just that.
    fn erase(&self, term: &mut Term, program: &mut Program, report: &mut Report) {
        let Job { from, to, .. } = self.job;
        let fixed_count = to.words().find_map(|(_, word)| match &word.code[..] {
            [Template::Operation(Erase, count)] => match count[..] {
                [Template::Number(count)] => Some((word, count)),
                _ => None,
            },
            _ => None,
        });
        match fixed_count {
            _ if self.job.has(Erase) => {}
            Some((_, all)) if term.operands[0].number() == Some(all) => {}
            Some((word, all)) => {
                let seconds = i32::from(all) * i32::from(to.timing.record) / 1000;
                let message = format!(
                    "on the {} `{}` clears every data point, which takes about {seconds} seconds",
                    to.title, word.name
                );
                report.warn(term.span(), message, "If old data may stay, `setdp 0` is enough.");
                term.replace_with(|term| {
                    let counts = term.operands.into_iter().filter(|count| count.number().is_none());
                    sequence(counts.map(discard).chain([apply(Erase, [all.into()])]))
                });
            }
            None => {
                let message = format!(
                    "erasing took {} ms a point, and now takes no time",
                    from.timing.record
                );
                report.warn(
                    term.span(),
                    message,
                    "Add a `wait` if the program relies on the pause.",
                );
                let eraser = self.eraser(program);
                term.replace_with(|term| call(&eraser, term.operands));
            }
        }
    }

    fn eraser(&self, program: &mut Program) -> Name {
        let purpose = "Sets that many data points to 0, and goes back to the first.";
        program.helper(Helper { name: "erase-points", inputs: &["count"], purpose }, |program| {
            let count = || variable("count");
            let clear = apply(Operation::DepositWord, [self.address_of(count()), 0.into()]);
            let pass = [set_variable("count", count().minus(1)), clear];
            vec![repeat(count(), pass), self.rewind(program)]
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::same;

    const BOARDS: [&str; 2] = ["handylogo", "handycricket"];

    #[test]
    fn one_pointer_does_if_it_is_rewound_between_writing_and_reading() {
        let new = same("resetdp record 5 resetdp send recall", ["handycricket", "handylogo"]);
        assert!(!new.contains("pointer"), "{new}");
        let new = same("record 5 irsend recall record 7 irsend recall", BOARDS);
        assert!(new.contains("recall-pointer"), "{new}");
    }

    #[test]
    fn a_large_number_takes_two_points() {
        same("record 700 wait 1 resetr if recall = 700 [beep]", BOARDS);
    }
}

//! Recorded data, with its width and its pointers, and arrays on a board that has none.

use logoc_compiler::ir::Node;
use logoc_diagnostics::Span;
use logoc_dialects::Operation::{self, Erase, Recall, RecallPointer, Record, RecordPointer};
use logoc_dialects::Operation::{
    ResetDataPointer, ResetRecallPointer, ResetRecordPointer, SetDataPointer,
};
use logoc_dialects::Template;

use super::phrase::{Phrase, commands};
use super::words::Port;
use super::{Porter, Setting};
use crate::codes;
use crate::survey::{Records, States, states};

/// Arrays lie this far after the start pointers, on a board that has none of its own.
const ARRAY_GAP: u16 = 0x100;

pub(super) struct Plan {
    /// Whether globals stand in for the old board's pointers.
    has_own_pointers: bool,
    /// Whether each number takes two of the new board's points.
    splits_numbers: bool,
}

impl Plan {
    pub fn of(setting: Setting<'_>) -> Self {
        let Setting { survey, from, to, .. } = setting;
        let is_large = |record: &&Node| {
            survey.values.of_first_input(record.span).is_some_and(|it| !it.are_bytes())
        };
        let splits_numbers =
            from.data.width > to.data.width && survey.uses(Record).iter().any(is_large);
        let seeks =
            survey.uses(SetDataPointer).iter().any(|it| it.operands[0].as_number() != Some(0));
        let asks = survey.has(RecordPointer) || survey.has(RecallPointer);
        let differs = from.data.two_pointers != to.data.two_pointers;
        Self {
            has_own_pointers: differs && (seeks || asks || mixes_reading_and_writing(setting)),
            splits_numbers,
        }
    }

    pub fn reshapes(&self) -> bool {
        self.splits_numbers || self.has_own_pointers
    }
}

/// Whether one pointer would not do what two do: it does if it is rewound at each change.
fn mixes_reading_and_writing(Setting { survey, .. }: Setting<'_>) -> bool {
    const REWOUND: States = 1;
    const WRITING: States = 2;
    const READING: States = 4;
    let sets = |node: &Node| match node.as_operation()? {
        ResetDataPointer | SetDataPointer | Erase => Some(REWOUND),
        Record | ResetRecordPointer => Some(WRITING),
        Recall | ResetRecallPointer => Some(READING),
        _ => None,
    };
    // One start line may run after another.
    let initial = if survey.program.start_lines.len() > 1 { WRITING | READING } else { REWOUND };
    let found = states(survey.program, &survey.calls, initial, true, &sets);
    let meets = |operation, state: States| {
        survey
            .uses(operation)
            .iter()
            .any(|it| found.get(&it.span).is_some_and(|it| it & state != 0))
    };
    let has_both = |one, other| survey.has(one) && survey.has(other);
    let reads = has_both(Record, Recall)
        || has_both(Record, ResetRecallPointer)
        || has_both(Recall, ResetRecordPointer);
    reads && (meets(Record, READING) || meets(Recall, WRITING))
}

impl Porter<'_> {
    pub(super) fn data_word(
        &mut self,
        operation: Operation,
        inputs: &[Phrase],
        span: Span,
    ) -> Option<Port> {
        let (old, new) = (&self.from.data, &self.to.data);
        let is_rewind = matches!(
            operation,
            ResetDataPointer | ResetRecordPointer | ResetRecallPointer | SetDataPointer
        );
        if operation == Record && new.points < old.points {
            let points = self.room_for_numbers();
            self.changed(format!(
                "The data buffer holds {points} numbers, and no longer {}.",
                old.points
            ));
        }
        if operation == Record && self.to.timing.record != self.from.timing.record {
            self.changed(format!(
                "`record` takes {} ms, and no longer {}.",
                self.to.timing.record, self.from.timing.record
            ));
        }
        Some(match operation {
            Record => self.record(&inputs[0], span)?,
            Recall if self.data.reshapes() => Port::Word(self.recall_helper(), Vec::new()),
            RecordPointer | RecallPointer if self.data.has_own_pointers => {
                Port::text(self.pointer(operation == RecordPointer))
            }
            Erase if !self.has(Erase) => self.erase(&inputs[0], span),
            _ if is_rewind && self.data.has_own_pointers => {
                let pointer = self.pointer(operation != ResetRecallPointer);
                Port::Phrase(Phrase::prefix(
                    &format!("set{pointer}"),
                    [inputs.first().cloned().unwrap_or("0".into())],
                ))
            }
            _ if is_rewind && !self.has(operation) => {
                let rewind = self.rewind();
                self.changed(format!("{} is written `{rewind}`.", self.quote(span)));
                Port::text(rewind)
            }
            _ => return None,
        })
    }

    fn room_for_numbers(&self) -> u16 {
        self.to.data.points / if self.data.splits_numbers { 2 } else { 1 }
    }

    /// Warns about a `repeat` whose recordings had room on the old board, and have not on the new.
    pub(super) fn check_room_for_data(&mut self) {
        let (records, room) = (Records::of(self.survey), self.room_for_numbers());
        let too_many = u32::from(room) + 1..=self.from.data.points.into();
        let overrun = self.survey.uses(Operation::Repeat).iter().find_map(|repeat| {
            Some((repeat.span, records.of_node(repeat).filter(|it| too_many.contains(it))?))
        });
        if let Some((span, count)) = overrun {
            let message = format!(
                "this records {count} numbers, and the {} has room for {room}",
                self.to.title
            );
            let help = "Record fewer. The rest would be written over whatever follows the buffer.";
            self.warn(codes::PORT_CHANGES, span, message, help);
        }
    }

    fn rewind(&mut self) -> String {
        match () {
            () if self.data.has_own_pointers => format!("set{} 0", self.pointer(true)),
            () if self.has(ResetDataPointer) => self.word(ResetDataPointer),
            () if self.has(SetDataPointer) => format!("{} 0", self.word(SetDataPointer)),
            () if self.survey.has(Recall) => {
                commands([self.word(ResetRecordPointer), self.word(ResetRecallPointer)])
            }
            () => self.word(ResetRecordPointer),
        }
    }

    /// The global that stands for the old pointer for writing, or for reading.
    fn pointer(&mut self, is_for_writing: bool) -> String {
        self.changed("Globals stand in for the old board's data pointers.");
        match (self.from.data.two_pointers, is_for_writing) {
            (false, _) => self.global("data-pointer"),
            (true, true) => self.global("record-pointer"),
            (true, false) => self.global("recall-pointer"),
        }
    }

    /// The address of a data point on a board that cannot move its pointers.
    fn address_of(&self, point: &str) -> String {
        format!("(${:x} + ({} * {point}))", self.to.data.address, self.to.data.width)
    }

    /// Commands that move the new board's one pointer to where `pointer` says, and count on.
    fn seek(&self, pointer: &str) -> String {
        let scale = if self.data.splits_numbers { " * 2" } else { "" };
        format!("{} {pointer}{scale}  set{pointer} {pointer} + 1", self.word(SetDataPointer))
    }

    fn record(&mut self, value: &Phrase, span: Span) -> Option<Port> {
        let numbers = self.survey.values.of_first_input(span);
        let (old, new, title) = (self.from.data.width, self.to.data.width, &self.to.title);
        if self.data.splits_numbers {
            let message = format!(
                "the {title} records single bytes, so each `record` now stores two: high, then low"
            );
            self.warn(
                codes::PORT_CHANGES,
                span,
                message,
                "`recall` joins them again. In uploaded data, a number is 256 times one point \
                 plus the next.",
            );
        } else if old > new && numbers.is_none() {
            let message = format!("the {title}'s `record` keeps only the low byte");
            self.warn(
                codes::PORT_CHANGES,
                span,
                message,
                "That is all of it as long as the value stays between 0 and 255.",
            );
        }
        let needs_cutting = old < new && !numbers.is_some_and(|numbers| numbers.are_bytes());
        if needs_cutting {
            self.changed("`record` kept only the low byte, and `and` now sees to that.");
        }
        let value = if needs_cutting { self.and(value.clone(), 255) } else { value.clone() };
        let record = self.word(Record);
        if !self.data.reshapes() {
            return needs_cutting.then(|| Port::Word(record, vec![value]));
        }
        if self.data.has_own_pointers && !self.has(SetDataPointer) {
            let message = format!(
                "the {title} cannot move its record pointer, so some points are put straight into \
                 memory"
            );
            let help = "`recall` finds them, but the board does not count them as recorded. \
                        Recording in order from the first point avoids this.";
            self.warn(codes::PORT_CHANGES, span, message, help);
        }
        let helper = self.helper(
            "record-point :value",
            "Stores a value as the next data point.",
            |porter| {
                let pointer = porter.data.has_own_pointers.then(|| porter.pointer(true));
                let store = match porter.data.splits_numbers {
                    true => format!(
                        "{record} {} / 256  {record} :value",
                        porter.and(":value", "$ff00").enclosed()
                    ),
                    false => format!("{record} :value"),
                };
                match pointer {
                    Some(pointer) if !porter.has(SetDataPointer) => vec![
                        format!("if {pointer} = 0 [{}]", porter.word(ResetRecordPointer)),
                        format!(
                            "ifelse {} = {pointer} [{store}] [{} {} :value]",
                            porter.word(RecordPointer),
                            porter.word(Operation::DepositWord),
                            porter.address_of(&pointer)
                        ),
                        format!("set{pointer} {pointer} + 1"),
                    ],
                    _ => vec![
                        pointer.map(|pointer| porter.seek(&pointer)).unwrap_or_default(),
                        store,
                    ],
                }
            },
        );
        Some(Port::Word(helper, vec![value]))
    }

    fn recall_helper(&mut self) -> String {
        self.helper("recall-point", "The next data point.", |porter| {
            let recall = porter.word(Recall);
            let value = if porter.data.splits_numbers {
                format!("({recall} * 256) + {recall}")
            } else {
                recall
            };
            match porter.data.has_own_pointers.then(|| porter.pointer(false)) {
                Some(pointer) if !porter.has(SetDataPointer) => vec![
                    format!("set{pointer} {pointer} + 1"),
                    format!(
                        "output {} {}",
                        porter.word(Operation::ExamineWord),
                        porter.address_of(&format!("({pointer} - 1)"))
                    ),
                ],
                pointer => vec![
                    pointer.map(|pointer| porter.seek(&pointer)).unwrap_or_default(),
                    format!("output {value}"),
                ],
            }
        })
    }

    /// Clears some points and rewinds, on a board that has no word for just that.
    fn erase(&mut self, points: &Phrase, span: Span) -> Port {
        let erases_all = |code: &[Template]| matches!(code, [Template::Operation(Erase, _)]);
        if let Some((_, word)) = self.to.words().find(|(_, word)| erases_all(&word.code)) {
            let seconds = u32::from(self.to.data.points) * u32::from(self.to.timing.record) / 1000;
            let message = format!(
                "on the {} `{}` clears every data point, which takes about {seconds} seconds",
                self.to.title, word.name
            );
            self.warn(
                codes::PORT_CHANGES,
                span,
                message,
                "If old data may stay, `setdp 0` is enough.",
            );
            let count = points.as_number().is_none().then(|| format!("if {points} []"));
            return Port::text(commands(count.into_iter().chain([word.name.clone()])));
        }
        let helper = self.helper(
            "erase-points :count",
            "Sets that many data points to 0, and goes back to the first.",
            |porter| {
                let clear = format!(
                    "{} {} 0",
                    porter.word(Operation::DepositWord),
                    porter.address_of(":count")
                );
                vec![format!("repeat :count [make \"count :count - 1  {clear}]"), porter.rewind()]
            },
        );
        self.changed(format!(
            "`erase` only rewinds here, so `{helper}` clears the points. That takes no time."
        ));
        Port::Phrase(Phrase::prefix(&helper, [points.clone()]))
    }

    /// Whether arrays have to be kept in spare memory, and can be.
    pub(super) fn simulates_arrays(&self) -> bool {
        !self.to.has_arrays()
            && self.has(Operation::ExamineWord)
            && self.has(Operation::DepositWord)
    }

    pub(super) fn element(&mut self, operation: Operation, inputs: &[Phrase]) -> Option<Port> {
        if !self.simulates_arrays() {
            return None;
        }
        let start = self.to.memory.start_pointers.saturating_add(ARRAY_GAP);
        self.changed(format!(
            "Arrays lie in memory from address ${start:x}, which logoc's memory map leaves free."
        ));
        let address = format!("(${start:x} + (2 * (:array + :index)))");
        let (header, purpose, line) = match operation {
            Operation::Element => (
                "aget :array :index",
                "One element of an array.",
                format!("output {} {address}", self.word(Operation::ExamineWord)),
            ),
            _ => (
                "aset :array :index :value",
                "Changes one element of an array.",
                format!("{} {address} :value", self.word(Operation::DepositWord)),
            ),
        };
        Some(Port::Word(self.helper(header, purpose, |_| vec![line]), inputs.to_vec()))
    }
}

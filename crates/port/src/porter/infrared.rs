//! Who clears `newir?`, and sending without a pause.

use logoc_compiler::ir::{Kind, Node};
use logoc_diagnostics::Span;
use logoc_dialects::{NewInfraredClearedBy as ClearedBy, Operation};

use super::phrase::Phrase;
use super::words::Port;
use super::{Porter, Setting};
use crate::codes;

/// Whether `ir` and `newir?` can stay as they are. They can if each yes from `newir?` is followed
/// straight away by `ir`, and `ir` is read nowhere else: then it is all one which of them clears.
pub(super) fn is_unaffected(Setting { survey, from, to, .. }: Setting<'_>) -> bool {
    use Operation::{If, IfElse, Infrared, NewInfrared, WaitUntil, When};
    let (asks, reads) = (survey.uses(NewInfrared).len(), survey.uses(Infrared).len());
    if asks == 0 || !to.opcodes.has(NewInfrared) {
        return asks == 0;
    }
    let reads_first = |statement: &Node| {
        let mut values = statement.operands.iter().filter(|it| !it.is_block());
        values.any(|value| value.any(&mut |node| node.is(Infrared)))
    };
    let mut pairs = 0;
    survey.program.walk(|block| {
        for (index, statement) in
            block.operands.iter().enumerate().filter(|_| block.kind == Kind::Block)
        {
            let Some(first) = statement.operands.first() else { continue };
            let condition = if first.kind == Kind::Condition { &first.operands[0] } else { first };
            let next = match statement.as_operation() {
                Some(WaitUntil) => block.operands.get(index + 1),
                Some(If | IfElse | When) => statement.operands[1].operands.first(),
                _ => None,
            };
            pairs += usize::from(condition.is(NewInfrared) && next.is_some_and(reads_first));
        }
    });
    from.infrared.new_cleared_by == to.infrared.new_cleared_by || (pairs, pairs) == (asks, reads)
}

/// How the new board keeps track of a byte that has arrived, in pieces of source.
struct Arrival {
    /// Copies the board's own note of an arrival into a global, if it makes such a note.
    notice: Option<String>,
    /// Whether a byte is new.
    is_new: String,
    /// Makes it old.
    clear: String,
}

impl Porter<'_> {
    pub(super) fn fast_send(&mut self, inputs: &[Phrase], span: Span) -> Option<Port> {
        let send =
            self.to.word_for(Operation::SendInfrared).filter(|_| !self.has(Operation::FastSend))?;
        let (old, pause) = (self.word(Operation::FastSend), self.to.timing.infrared_send);
        let message = format!("`{old}` becomes `{}`, which pauses for {pause} ms", send.name);
        let help = "If the timing matters, shorten a `wait` nearby.";
        self.warn(codes::PORT_CHANGES, span, message, help);
        Some(Port::Word(send.name.clone(), inputs.to_vec()))
    }

    /// `ir` and `newir?`.
    pub(super) fn infrared(&mut self, operation: Operation, span: Span) -> Option<Port> {
        if self.keeps_infrared_words {
            return None;
        }
        let Arrival { notice, is_new, clear } = match self.has(Operation::NewInfrared) {
            true => self.arrival_by_flag(),
            false => self.arrival_by_change(span),
        };
        let output_byte = format!("output {}", self.word(Operation::Infrared));
        let read = ("read-ir", "The last byte that came in by infrared.");
        let ((name, purpose), lines) = match (operation, self.from.infrared.new_cleared_by) {
            (Operation::Infrared, ClearedBy::Asking) if notice.is_none() => return None,
            (Operation::Infrared, ClearedBy::Asking) => (read, vec![output_byte]),
            (Operation::Infrared, ClearedBy::Reading) => (read, vec![clear, output_byte]),
            (_, ClearedBy::Reading) => (
                ("ir-arrived?", "Whether a byte has come in that has not been read."),
                vec![format!("output {is_new}")],
            ),
            (_, ClearedBy::Asking) => (
                ("ir-arrived?", "Whether a byte has come in since this was last asked."),
                vec![format!("if {is_new} [{clear} output 1 = 1]"), "output 1 = 0".to_owned()],
            ),
        };
        let helper = self.helper(name, purpose, |_| notice.into_iter().chain(lines).collect());
        Some(Port::Word(helper, Vec::new()))
    }

    /// For a board whose `newir?` is cleared by another word than it was.
    fn arrival_by_flag(&mut self) -> Arrival {
        let (read, ask) = (self.word(Operation::Infrared), self.word(Operation::NewInfrared));
        let clearer = match self.from.infrared.new_cleared_by {
            ClearedBy::Asking => &ask,
            ClearedBy::Reading => &read,
        };
        self.changed(format!(
            "`{ask}` was cleared by `{clearer}`, and helper procedures keep it so."
        ));
        let take = match self.to.infrared.new_cleared_by {
            ClearedBy::Asking => String::new(),
            ClearedBy::Reading => format!("if {read} [] "),
        };
        let unread = self.global("ir-unread");
        Arrival {
            notice: Some(format!("if {ask} [{take}set{unread} 1]")),
            is_new: format!("{unread} = 1"),
            clear: format!("set{unread} 0"),
        }
    }

    /// For a board with no `newir?`.
    fn arrival_by_change(&mut self, span: Span) -> Arrival {
        let (read, ask) = (self.word(Operation::Infrared), self.word(Operation::NewInfrared));
        let message = format!(
            "the {} has no `{ask}`, so a byte counts as new only if it differs from the last",
            self.to.title
        );
        let help = "Let the sender put a 0 between two bytes that may be the same.";
        self.warn(codes::PORT_CHANGES, span, message, help);
        let seen = self.global("ir-seen");
        Arrival {
            notice: None,
            is_new: format!("not {read} = {seen}"),
            clear: format!("set{seen} {read}"),
        }
    }
}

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

impl Porter<'_> {
    pub(super) fn infrared(
        &mut self,
        operation: Operation,
        inputs: &[Phrase],
        span: Span,
    ) -> Option<Port> {
        if operation == Operation::FastSend {
            let send =
                self.to.word_for(Operation::SendInfrared).filter(|_| !self.has(operation))?;
            let pause = self.to.timing.infrared_send;
            let message = format!(
                "`{}` becomes `{}`, which pauses for {pause} ms",
                self.word(operation),
                send.name
            );
            self.warn(
                codes::PORT_CHANGES,
                span,
                message,
                "If the timing matters, shorten a `wait` nearby.",
            );
            return Some(Port::Word(send.name.clone(), inputs.to_vec()));
        }
        if self.keeps_infrared_words {
            return None;
        }
        let (read, ask) = (self.word(Operation::Infrared), self.word(Operation::NewInfrared));
        let was_cleared_by = self.from.infrared.new_cleared_by;
        // The first of these notes an arrival in a global, and the second clears that note.
        let (notice, is_new, clear) = if self.has(Operation::NewInfrared) {
            let clearer = if was_cleared_by == ClearedBy::Asking { &ask } else { &read };
            self.changed(format!(
                "`{ask}` was cleared by `{clearer}`, and helper procedures keep it so."
            ));
            let unread = self.global("ir-unread");
            let take = if self.to.infrared.new_cleared_by == ClearedBy::Reading {
                format!("if {read} [] ")
            } else {
                String::new()
            };
            (
                format!("if {ask} [{take}set{unread} 1]"),
                format!("{unread} = 1"),
                format!("set{unread} 0"),
            )
        } else {
            let message = format!(
                "the {} has no `{ask}`, so a byte counts as new only if it differs from the last",
                self.to.title
            );
            self.warn(
                codes::PORT_CHANGES,
                span,
                message,
                "Let the sender put a 0 between two bytes that may be the same.",
            );
            let seen = self.global("ir-seen");
            (String::new(), format!("not {read} = {seen}"), format!("set{seen} {read}"))
        };
        let helper = match (operation, was_cleared_by) {
            (Operation::Infrared, ClearedBy::Asking) if notice.is_empty() => return None,
            (Operation::Infrared, _) => {
                self.helper("read-ir", "The last byte that came in by infrared.", |_| {
                    let clear =
                        if was_cleared_by == ClearedBy::Reading { clear } else { String::new() };
                    vec![notice, clear, format!("output {read}")]
                })
            }
            (_, ClearedBy::Reading) => {
                let purpose = "Whether a byte has come in that has not been read.";
                self.helper("ir-arrived?", purpose, |_| vec![notice, format!("output {is_new}")])
            }
            (_, ClearedBy::Asking) => self.helper(
                "ir-arrived?",
                "Whether a byte has come in since this was last asked.",
                |_| {
                    vec![
                        notice,
                        format!("if {is_new} [{clear} output 1 = 1]"),
                        "output 1 = 0".to_owned(),
                    ]
                },
            ),
        };
        Some(Port::Word(helper, Vec::new()))
    }
}

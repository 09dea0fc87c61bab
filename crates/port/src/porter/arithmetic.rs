//! Operators, `not`, `random` and the byte words.

use logoc_dialects::{Operation, Operator, Pass};
use logoc_syntax::ast::{Call, Expression, ExpressionKind, Meaning};

use super::Porter;
use super::phrase::Phrase;
use super::words::Port;
use crate::omissions::has_effects;

impl Porter<'_> {
    /// `left operator right`, in the new board's form.
    pub(super) fn binary(
        &self,
        operator: Operator,
        left: impl Into<Phrase>,
        right: impl Into<Phrase>,
    ) -> Phrase {
        let (operation, inputs) = (Operation::Binary(operator), vec![left.into(), right.into()]);
        match self.to.word_for(operation).or_else(|| self.from.word_for(operation)) {
            Some(word) => Phrase::of_word(word, inputs),
            None => Phrase::prefix(&self.word(operation), inputs),
        }
    }

    pub(super) fn and(&self, left: impl Into<Phrase>, right: impl ToString) -> Phrase {
        self.binary(Operator::And, left, Phrase::atom(right))
    }

    pub(super) fn or(&self, left: impl Into<Phrase>, right: impl ToString) -> Phrase {
        self.binary(Operator::Or, left, Phrase::atom(right))
    }

    pub(super) fn not(&mut self, call: &Call, whole: &Expression) -> Port {
        let value = self.phrase(&call.inputs[0]);
        let [was_bitwise, is_bitwise] = [self.from, self.to].map(|it| it.uses(Pass::BitwiseNot));
        let is_number = self.nots_of_numbers.contains(&whole.span);
        if is_number && was_bitwise && !is_bitwise {
            self.changed("`not` of a number flipped every bit, and is written `-1 - x`.");
            return Port::Phrase(self.binary(Operator::Subtract, "-1", value));
        }
        let is_logical = !(is_number && was_bitwise);
        if is_bitwise && is_logical && (is_number || self.may_lose_truth(&call.inputs[0])) {
            self.changed("`not` of a number would flip every bit, so it is written `x = 0`.");
            return Port::Phrase(self.binary(Operator::Equal, value, "0"));
        }
        Port::Word(self.word(Operation::Not), vec![value])
    }

    /// Whether the port of a truth value might count as a plain number, because a helper gives it.
    fn may_lose_truth(&self, value: &Expression) -> bool {
        let hides_truth =
            self.variables.saves_any() || self.lacks_used(Operation::Binary(Operator::Xor));
        let mut is_at_risk = false;
        value.walk(&mut |inner| {
            is_at_risk |= match inner.operation(self.from) {
                Some(operation @ Operation::Binary(_)) => !self.has(operation),
                _ => hides_truth && matches!(inner.meaning(), Some(Meaning::Procedure(_))),
            };
        });
        is_at_risk
    }

    fn lacks_used(&self, operation: Operation) -> bool {
        self.survey.has(operation) && !self.has(operation)
    }

    /// Turns `random 6` into `random % 6`, or the other way round.
    pub(super) fn random_form(&mut self, operation: Operation, call: &Call) -> Option<Port> {
        use Operation::{Binary, Random, RandomBelow};
        let is_random = |input: &Expression| input.operation(self.from) == Some(Random);
        match (operation, &call.inputs[..]) {
            (RandomBelow, [limit]) if !self.has(RandomBelow) && self.has(Random) => {
                let below = |porter: &Self, limit: Phrase| {
                    porter.binary(Operator::Remainder, &porter.word(Random), limit)
                };
                self.changed(format!("`random n` is written `{}`.", below(self, "n".into())));
                let phrase = self.phrase(limit);
                if !has_effects(limit, self.from) {
                    return Some(Port::Phrase(below(self, phrase)));
                }
                let purpose = "A random number from 0 to one less than the limit.";
                let helper = self.helper("random-below :limit", purpose, |it| {
                    vec![format!("output {}", below(it, ":limit".into()))]
                });
                Some(Port::Word(helper, vec![phrase]))
            }
            (
                Binary(Operator::Remainder),
                [left, Expression { kind: ExpressionKind::Number(limit @ 1..), .. }],
            ) if is_random(left) && !self.has(Random) && self.has(RandomBelow) => {
                self.changed(format!("`random % n` is written `{} n`.", self.word(RandomBelow)));
                Some(Port::Phrase(Phrase::prefix(&self.word(RandomBelow), [Phrase::atom(limit)])))
            }
            _ => None,
        }
    }

    /// Spells out an operation on numbers that the new board lacks.
    pub(super) fn arithmetic(&mut self, operation: Operation, inputs: &[Phrase]) -> Option<Port> {
        let (header, purpose, value) = match operation {
            _ if self.has(operation) => return None,
            Operation::Random if self.has(Operation::RandomBelow) => {
                let phrase =
                    Phrase::prefix(&self.word(Operation::RandomBelow), [Phrase::atom(i16::MAX)]);
                self.changed(format!(
                    "`random` is written `{phrase}`, which never gives {} itself.",
                    i16::MAX
                ));
                return Some(Port::Phrase(phrase));
            }
            Operation::LowByte => {
                ("low-byte :value", "The lower eight bits of a value.", self.and(":value", 255))
            }
            Operation::HighByte => {
                let shifted = self.binary(Operator::Divide, self.and(":value", "$ff00"), "256");
                ("high-byte :value", "The upper eight bits of a value.", self.and(shifted, 255))
            }
            Operation::Binary(Operator::Xor) => {
                let value =
                    self.binary(Operator::Subtract, self.or(":x", ":y"), self.and(":x", ":y"));
                ("xor :x :y", "The bits that are set in just one of two values.", value)
            }
            _ => return None,
        };
        let helper = self.helper(header, purpose, |_| vec![format!("output {value}")]);
        self.changed(format!("`{helper}` is now a procedure."));
        Some(match inputs {
            [_] => Port::Word(helper, inputs.to_vec()),
            _ => {
                Port::Phrase(Phrase::prefix(&helper, inputs.iter().cloned().map(Phrase::enclosed)))
            }
        })
    }
}

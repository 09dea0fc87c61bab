//! The text of a word with its values, and the parentheses that those need.
//!
//! Infix operators go from left to right, and each input of a prefix word takes all the infix that
//! follows it. Parentheses are added where either rule would mislead the parser or a reader.

use logoc_diagnostics::Span;
use logoc_dialects::{Form, Operation, Operator};
use logoc_syntax::spelling::key;

use super::words::{Input, Phrase, Vocabulary};
use crate::tree::{Kind, Term, Written};

/// Stands for what the new board has no word for. A pass has reported that.
const UNKNOWN: &str = "0";

fn is_block(input: &Input<'_>) -> bool {
    matches!(input, Input::Term(term) if term.kind == Kind::Block)
}

fn written(term: &Term) -> Option<&Written> {
    term.origin.as_ref()?.written.as_ref()
}

fn is_sum(term: &Term) -> bool {
    matches!(term.operation(), Some(Operation::Binary(Operator::Add | Operator::Subtract)))
}

/// Where an input stands.
#[derive(Clone, Copy)]
enum Position {
    /// Nothing can run into it.
    Alone,
    /// Beside other values, or after a reporter.
    Crowded,
    /// On the left of an infix operator, which may be `+` or `-`.
    Left {
        of_sum: bool,
    },
    Right,
}

impl Vocabulary<'_> {
    /// The old text of `term` up to its first block, if that still says the same as `phrase`.
    pub(super) fn unchanged(self, term: &Term, phrase: &Phrase<'_>) -> Option<Span> {
        let (span, written) = (term.span()?, written(term)?);
        if !self.has_same_word(written, phrase) || written.inputs.len() != phrase.inputs.len() {
            return None;
        }
        let mut end = written.word;
        for (input, &old) in phrase.inputs.iter().zip(&written.inputs) {
            let is_same = match input {
                _ if is_block(input) => break,
                Input::Term(value) => self.is_unchanged_at(value, old),
                Input::Literal(text) => key(text) == key(self.sources.text(old)),
            };
            if !is_same {
                return None;
            }
            end = old;
        }
        Some(span.before().to(end))
    }

    fn has_same_word(self, written: &Written, phrase: &Phrase<'_>) -> bool {
        key(self.sources.text(written.word)) == key(&phrase.word)
            && written.is_infix == (phrase.form == Form::Infix)
    }

    /// Whether the old text at `span` still says what `value` does.
    fn is_unchanged_at(self, value: &Term, span: Span) -> bool {
        let Some(origin) = value.origin.as_ref().filter(|origin| origin.outer == span) else {
            return false;
        };
        if value.kind == Kind::Condition {
            let inner = &value.operands[0];
            let outer = inner.origin.as_ref().map(|inner| inner.outer);
            let fills_brackets = |inner: &Span| {
                let around = [origin.span.before().to(inner.before()), inner.after().to(span)];
                around.map(|side| self.sources.text(side).trim()) == ["[", "]"]
            };
            return outer
                .filter(fills_brackets)
                .is_some_and(|outer| self.is_unchanged_at(inner, outer));
        }
        let phrase = self.phrase(std::slice::from_ref(value));
        phrase.is_some_and(|phrase| self.unchanged(value, &phrase).is_some())
    }

    /// The word of `phrase` with its inputs up to the first block, on one line.
    pub(super) fn head(self, term: &Term, phrase: &Phrase<'_>, reports: bool) -> String {
        let old = self.unchanged(term, phrase).map(|span| self.sources.text(span));
        if let Some(old) = old.filter(|old| !old.contains(['\n', '\r'])) {
            return old.to_owned();
        }
        let written = written(term).filter(|written| self.has_same_word(written, phrase));
        let word = written.map_or(phrase.word.as_str(), |written| self.sources.text(written.word));
        let values = Vec::from_iter(phrase.inputs.iter().take_while(|input| !is_block(input)));
        let position = |index: usize| match (phrase.form, index) {
            (Form::Infix, 0) => Position::Left { of_sum: is_sum(term) },
            (Form::Infix, _) => Position::Right,
            (Form::Prefix, _) if reports || values.len() > 1 => Position::Crowded,
            (Form::Prefix | Form::Bindings, _) => Position::Alone,
        };
        let text = |(index, input): (usize, &&Input<'_>)| match input {
            Input::Literal(text) => text.clone(),
            Input::Term(value) => {
                let old = self::written(term)
                    .filter(|written| written.is_infix == (phrase.form == Form::Infix));
                let old = old.and_then(|old| old.inputs.get(index));
                self.input(value, position(index), old.copied())
            }
        };
        let mut parts: Vec<_> = values.iter().enumerate().map(text).collect();
        if phrase.form == Form::Bindings {
            return format!("{word} [{}]", parts.join(" "));
        }
        parts.insert(usize::from(phrase.form == Form::Infix), word.to_owned());
        parts.join(" ")
    }

    /// The text of `value` as an input. `old` is the input that stood in the same position.
    fn input(self, value: &Term, position: Position, old: Option<Span>) -> String {
        if value.kind == Kind::Condition {
            return format!("[{}]", self.input(&value.operands[0], Position::Alone, None));
        }
        let Some(phrase) = self.phrase(std::slice::from_ref(value)) else {
            return UNKNOWN.to_owned();
        };
        let text = self.head(value, &phrase, true);
        let origin = value.origin.as_ref();
        let stood_here = origin.is_some_and(|origin| Some(origin.outer) == old);
        let had_parentheses = origin.is_some_and(|origin| origin.outer != origin.span);
        let was_infix = written(value).is_some_and(|written| written.is_infix);
        let is_infix = phrase.form == Form::Infix;
        let needs_parentheses = match position {
            _ if phrase.inputs.is_empty() => false,
            _ if had_parentheses && stood_here => true,
            Position::Alone => false,
            Position::Crowded => !(stood_here && is_infix && was_infix),
            // Its last operand cannot swallow the operator: that was so in the old text, and new
            // text puts a prefix word on the right of an operator in parentheses.
            Position::Left { of_sum } if is_infix => {
                !(stood_here && was_infix || of_sum && is_sum(value) && origin.is_none())
            }
            Position::Left { .. } | Position::Right => true,
        };
        if needs_parentheses { format!("({text})") } else { text }
    }
}

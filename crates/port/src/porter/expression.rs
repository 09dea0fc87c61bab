//! Walks statements and values, and keeps the text of whatever need not change.

use logoc_diagnostics::Span;
use logoc_dialects::Operator;
use logoc_syntax::ast::{Call, Expression, ExpressionKind, Meaning};

use super::phrase::Phrase;
use super::{Porter, draft};
use crate::omissions::has_effects;

impl Porter<'_> {
    /// The port of each of `statements`, for splicing.
    pub(super) fn statements<'s>(
        &mut self,
        statements: impl IntoIterator<Item = &'s Expression>,
    ) -> Vec<(Span, String)> {
        statements.into_iter().map(|it| (it.span, self.statement(it))).collect()
    }

    fn statement(&mut self, statement: &Expression) -> String {
        let outer = std::mem::take(&mut self.remarks);
        let phrase = self.phrase(statement);
        let remarks = std::mem::replace(&mut self.remarks, outer);
        format!("{remarks}{}{phrase}", draft::origin(statement.span))
    }

    pub(super) fn phrases(&mut self, expressions: &[Expression]) -> Vec<Phrase> {
        expressions.iter().map(|expression| self.phrase(expression)).collect()
    }

    pub(super) fn phrase(&mut self, expression: &Expression) -> Phrase {
        let span = expression.span;
        match &expression.kind {
            ExpressionKind::Variable(name) => self.read_variable(name, span),
            ExpressionKind::Call(call) => self.call(call, expression),
            ExpressionKind::Parentheses(inside) | ExpressionKind::Block(inside) => {
                let parts = match expression.kind {
                    ExpressionKind::Block(_) => self.statements(inside),
                    _ => inside.iter().map(|it| (it.span, self.phrase(it).text)).collect(),
                };
                Phrase::atom(draft::splice(self.source(), span, parts))
            }
            ExpressionKind::Bindings(bindings) => {
                let parts = bindings
                    .iter()
                    .map(|it| (it.value.span, self.phrase(&it.value).text))
                    .collect();
                Phrase::atom(draft::splice(self.source(), span, parts))
            }
            ExpressionKind::Negate(operand) => self.negation(operand, expression),
            ExpressionKind::Number(_)
            | ExpressionKind::Quoted(_)
            | ExpressionKind::Text(_)
            | ExpressionKind::Missing
            | ExpressionKind::Error => Phrase::atom(self.text(span)),
        }
    }

    fn negation(&mut self, operand: &Expression, whole: &Expression) -> Phrase {
        let value = self.phrase(operand);
        if self.to.language.prefix_minus {
            let value = if value.is_chain { value.enclosed() } else { value };
            return Phrase {
                text: draft::splice(self.source(), whole.span, vec![(operand.span, value.text)]),
                ..value
            };
        }
        self.changed("`- x` is written `0 - x`.");
        self.rescue_comments(whole.span, &[operand.span]);
        match operand.kind {
            ExpressionKind::Number(number) => Phrase::atom(number.wrapping_neg()),
            _ => self.binary(Operator::Subtract, "0", value),
        }
    }

    fn call(&mut self, call: &Call, whole: &Expression) -> Phrase {
        match call.meaning {
            Meaning::Primitive(word) => self.primitive(&self.from[word], call, whole),
            Meaning::Procedure(id) => {
                let inputs = self.phrases(&call.inputs);
                let phrase =
                    self.in_place(call, whole, self.variables.new_name(call.meaning), inputs);
                self.with_saved_variables(phrase, id, whole.span)
            }
            Meaning::Global(_) | Meaning::SetGlobal(_) | Meaning::Array(_) => {
                let inputs = self.phrases(&call.inputs);
                self.in_place(call, whole, self.variables.new_name(call.meaning), inputs)
            }
            Meaning::Note(pitch) => {
                let name = logoc_syntax::spelling::key(self.text(call.word));
                if self.to.notes.get(&name) == Some(&pitch) {
                    return Phrase::atom(self.text(call.word));
                }
                self.changed("Note names are written as numbers.");
                Phrase::atom(pitch)
            }
        }
    }

    /// `call` as it stands, with new inputs and perhaps a new word.
    pub(super) fn in_place(
        &self,
        call: &Call,
        whole: &Expression,
        word: Option<String>,
        mut inputs: Vec<Phrase>,
    ) -> Phrase {
        if let (true, [left, right]) = (call.is_infix, &mut inputs[..]) {
            // A new operator at the left is enclosed too, though the order would come out right.
            let was_chain = call.inputs[0].call().is_some_and(|it| it.is_infix);
            if left.is_open || left.is_chain && !was_chain {
                *left = std::mem::take(left).enclosed();
            }
            if right.is_chain {
                *right = std::mem::take(right).enclosed();
            }
        }
        let is_open = match inputs.last() {
            Some(last) => last.is_open || !call.is_infix,
            None => word.as_ref().is_some_and(|word| word.contains(' ')),
        };
        let inputs = call.inputs.iter().zip(inputs).map(|(old, new)| (old.span, new.text));
        let parts = inputs.chain(word.map(|word| (call.word, word))).collect();
        Phrase {
            text: draft::splice(self.source(), whole.span, parts),
            is_chain: call.is_infix,
            is_open,
        }
    }

    /// Keeps the comments inside `span` that lie outside the parts that are `kept`.
    pub(super) fn rescue_comments(&mut self, span: Span, kept: &[Span]) {
        let comments = &self.setting.ast.comments;
        let inside = comments[comments.partition_point(|it| *it < span.before())..].iter();
        for &comment in inside.take_while(|it| span.contains(**it)) {
            if !kept.iter().any(|part| part.contains(comment)) {
                self.remarks += &draft::comment(self.text(comment));
            }
        }
    }

    /// Turns a statement into a comment. Inputs that do something are still worked out.
    pub(super) fn comment_out(&mut self, statement: &Expression) -> Phrase {
        self.remarks += &draft::comment(self.text(statement.span));
        let is_value = |input: &&Expression| !matches!(input.kind, ExpressionKind::Block(_));
        let inputs: Vec<_> =
            statement.children().filter(is_value).filter(|it| has_effects(it, self.from)).collect();
        let commands = inputs.into_iter().map(|input| {
            let purpose = "Lets a value be worked out, and does nothing with it.";
            Phrase::prefix(
                &self.helper("ignore :value", purpose, |_| Vec::new()),
                [self.phrase(input)],
            )
            .text
        });
        Phrase::atom(super::phrase::commands(commands))
    }
}

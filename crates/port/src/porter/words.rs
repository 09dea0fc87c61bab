//! Finds the new board's way of saying each primitive.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Span};
use logoc_dialects::{Operation, Template, Word};
use logoc_syntax::ast::{Call, Expression};

use super::Porter;
use super::phrase::{Phrase, commands};
use crate::codes;
use crate::omissions::is_left_out;
use crate::wiring::{fixed_port, reads_port};

/// What becomes of a primitive.
pub(super) enum Port {
    /// A word of the new board takes the same inputs in the same way.
    Word(String, Vec<Phrase>),
    /// It is written anew.
    Phrase(Phrase),
    /// It is a command that becomes a comment.
    Comment,
}

impl Port {
    pub fn text(text: impl ToString) -> Self {
        Self::Phrase(Phrase::atom(text))
    }
}

impl Porter<'_> {
    pub(super) fn primitive(&mut self, word: &Word, call: &Call, whole: &Expression) -> Phrase {
        let port = match word.operation() {
            Some(operation) if let Some(port) = self.before_inputs(operation, call, whole) => port,
            Some(operation) => {
                let inputs = self.phrases(&call.inputs);
                self.operation(operation, word, inputs, whole.span)
            }
            None => self.expansion(word, call, whole.span),
        };
        match port {
            Port::Word(name, inputs) => {
                self.in_place(call, whole, (name != word.name).then_some(name), inputs)
            }
            Port::Phrase(phrase) => {
                let kept: Vec<_> = call.inputs.iter().map(|input| input.span).collect();
                self.rescue_comments(whole.span, &kept);
                phrase
            }
            Port::Comment => self.comment_out(whole),
        }
    }

    /// The primitives whose port depends on how their inputs are written, or leaves them out.
    fn before_inputs(
        &mut self,
        operation: Operation,
        call: &Call,
        whole: &Expression,
    ) -> Option<Port> {
        match operation {
            _ if is_left_out(operation, self.to) => {
                let (name, title) = (self.quote(call.word), &self.to.title);
                let (message, help) = match operation {
                    Operation::SendSerial => (
                        format!("this {name} goes down the serial line, which the {title} lacks"),
                        "It is now a comment. If infrared will do, send the byte that way.",
                    ),
                    _ => (format!("the {title} has nothing like {name}"), "It is now a comment."),
                };
                self.diagnostics.push(
                    Diagnostic::new(codes::NO_COUNTERPART, message)
                        .at(whole.span, "left out")
                        .help(help),
                );
                Some(Port::Comment)
            }
            _ if operation.addresses_memory() && self.from.memory != self.to.memory => {
                let message = format!(
                    "{} uses a fixed address, which means something else on the {}",
                    self.quote(call.word),
                    self.to.title
                );
                self.refuse(
                    whole.span,
                    message,
                    "Keep the value in a global, or look the address up in the new board's memory \
                     map.",
                );
                Some(self.placeholder(operation, whole.span))
            }
            Operation::SetInput => self.assignment(call),
            Operation::Not => Some(self.not(call, whole)),
            Operation::Binary(_) | Operation::RandomBelow => self.random_form(operation, call),
            Operation::StopRules | Operation::WhenOff => self.stop_rules(operation, whole.span),
            _ if operation.starts_task() => self.start_task(call, whole),
            _ => None,
        }
    }

    /// What stands for something that is not ported: 0 for a value, and a comment for a command.
    pub(super) fn placeholder(&mut self, operation: Operation, span: Span) -> Port {
        if !operation.reports() {
            return Port::Comment;
        }
        self.remarks += &super::draft::comment(&format!("0 stands for: {}", self.text(span)));
        Port::text(0)
    }

    /// A word that stands for more than one operation.
    fn expansion(&mut self, word: &Word, call: &Call, span: Span) -> Port {
        let inputs = self.phrases(&call.inputs);
        let namesake =
            self.to.word(&word.name).filter(|it| (it.form, &it.code) == (word.form, &word.code));
        if namesake.is_some() && fixed_port(&word.code, self.from).is_none() {
            return Port::Word(word.name.clone(), inputs);
        }
        let mut parts: Vec<_> =
            word.code.iter().map(|it| self.template(it, word, &inputs, span)).collect();
        let phrase = if parts.len() == 1 {
            parts.remove(0)
        } else {
            Phrase::atom(commands(parts.iter().map(|it| &it.text)))
        };
        if inputs.is_empty() && fixed_port(&word.code, self.from).is_none() {
            self.changed(format!("`{}` is written `{phrase}`.", word.name));
        }
        Port::Phrase(phrase)
    }

    fn template(
        &mut self,
        template: &Template,
        word: &Word,
        inputs: &[Phrase],
        span: Span,
    ) -> Phrase {
        let (operation, operands) = match template {
            Template::Number(number) => return Phrase::atom(number),
            Template::Input(index) => return inputs[*index].clone(),
            Template::Operation(operation, operands) => (*operation, operands),
        };
        let operands = operands.iter().map(|it| self.template(it, word, inputs, span)).collect();
        match self.operation(operation, word, operands, span) {
            Port::Word(name, inputs) => match self.to.word(&name) {
                Some(word) => Phrase::of_word(word, inputs),
                None => Phrase::prefix(&name, inputs),
            },
            Port::Phrase(phrase) => phrase,
            Port::Comment => Phrase::default(),
        }
    }

    /// `operation`, which is all or part of the old `word`.
    fn operation(
        &mut self,
        operation: Operation,
        word: &Word,
        inputs: Vec<Phrase>,
        span: Span,
    ) -> Port {
        let special = match operation {
            Operation::Select(_) => self.selector(operation, span),
            _ if operation.drives_motors() => self.motor_command(operation, word, &inputs, span),
            _ if reads_port(operation) => Some(self.read_port(operation, word, &inputs, span)),
            Operation::Note => self.note(&inputs, span),
            Operation::FastSend => self.fast_send(&inputs, span),
            Operation::Infrared | Operation::NewInfrared => self.infrared(operation, span),
            Operation::Element | Operation::SetElement => self.element(operation, &inputs),
            Operation::Stop | Operation::Output | Operation::Halt => {
                self.exit(operation, &inputs, span)
            }
            Operation::ResetTimer | Operation::Timer => self.timer(operation),
            _ => self
                .data_word(operation, &inputs, span)
                .or_else(|| self.arithmetic(operation, &inputs)),
        };
        if let Some(port) = special {
            return port;
        }
        let namesake = self.to.word(&word.name).filter(|it| it.operation() == Some(operation));
        let Some(new) = namesake.or_else(|| self.to.word_for(operation)) else {
            let message = format!("the {} has nothing like {}", self.to.title, quote(&word.name));
            self.refuse(
                span,
                message,
                &format!(
                    "Do without it. `logoc targets {}` lists the words that there are.",
                    self.setting.target
                ),
            );
            return self.placeholder(operation, span);
        };
        if word.operation().is_some() && (new.name != word.name || new.form != word.form) {
            self.changed(format!("`{}` is written `{}`.", word.usage(), new.usage()));
        }
        if new.form == word.form {
            Port::Word(new.name.clone(), inputs)
        } else {
            Port::Phrase(Phrase::of_word(new, inputs))
        }
    }

    /// The new board's word for `operation`. If it has none, compiling the port will say so.
    pub(super) fn word(&self, operation: Operation) -> String {
        let word = self.to.word_for(operation).or_else(|| self.from.word_for(operation));
        word.map_or_else(|| "unknown".to_owned(), |word| word.name.clone())
    }

    pub(super) fn has(&self, operation: Operation) -> bool {
        self.to.word_for(operation).is_some()
    }
}

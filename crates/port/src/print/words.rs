//! Finds the word of the new board that says what a term does.

use logoc_diagnostics::Sources;
use logoc_dialects::{Dialect, Form, Operation, Template, Word};
use logoc_syntax::spelling::{key, number};

use crate::tree::{Kind, Term};

/// An input of a word.
#[derive(Clone, Debug)]
pub(crate) enum Input<'t> {
    Term(&'t Term),
    /// The name of an array or a variable, or text to print.
    Literal(String),
}

/// A word and its inputs.
#[derive(Clone, Debug)]
pub(crate) struct Phrase<'t> {
    pub word: String,
    pub form: Form,
    pub inputs: Vec<Input<'t>>,
    /// How many statements it says. A word with code may say several.
    pub length: usize,
}

/// The words of the new board.
#[derive(Clone, Copy)]
pub(crate) struct Vocabulary<'a> {
    pub sources: &'a Sources,
    pub dialect: &'a Dialect,
}

impl<'a> Vocabulary<'a> {
    /// The phrase for the first of `terms`, or for as many as one word says. There is none for a
    /// block, or if the board has no such word.
    pub fn phrase<'t>(self, terms: &'t [Term]) -> Option<Phrase<'t>> {
        let term = terms.first()?;
        let plain = |word: String, literal: Option<String>| {
            let operands = term.operands.iter().map(Input::Term);
            let inputs = literal.map(Input::Literal).into_iter().chain(operands).collect();
            Some(Phrase { word, form: Form::Prefix, inputs, length: 1 })
        };
        let word_for = |operation| Some(self.dialect.word_for(operation)?.name.clone());
        match &term.kind {
            Kind::Number(value) => plain(self.numeral(term, *value), None),
            Kind::Variable(name) => plain(format!(":{name}"), None),
            Kind::Global(name) | Kind::Call(name) => plain(name.to_string(), None),
            Kind::SetGlobal(name) => plain(format!("set{name}"), None),
            Kind::Element(name) => plain(word_for(Operation::Element)?, Some(name.to_string())),
            Kind::SetElement(name) => {
                plain(word_for(Operation::SetElement)?, Some(name.to_string()))
            }
            Kind::SetVariable(name) => {
                plain(word_for(Operation::SetInput)?, Some(format!("\"{name}")))
            }
            Kind::Let(name) => {
                let word = self.words().find(|word| word.form == Form::Bindings)?;
                let phrase = plain(word.name.clone(), Some(name.to_string()))?;
                Some(Phrase { form: Form::Bindings, ..phrase })
            }
            Kind::Complement => plain(word_for(Operation::Not)?, None),
            Kind::Text(operation) => {
                let prints = |word: &&Word| {
                    word.operation().and_then(Operation::for_text) == Some(*operation)
                };
                let word = self.namesake(term).into_iter().chain(self.words()).find(prints)?;
                let text = *term.origin.as_ref()?.written.as_ref()?.inputs.first()?;
                plain(word.name.clone(), Some(self.sources.text(text).to_owned()))
            }
            Kind::Operation(operation) => {
                let preferred = self.namesake(term).into_iter();
                let others = self.words().filter(|word| word.code.len() == 1);
                let mut words = preferred.chain(self.dialect.word_for(*operation)).chain(others);
                words.find_map(|word| matching(word, terms))
            }
            _ => None,
        }
    }

    /// The word with which `term` was written.
    pub fn old_word(self, term: &Term) -> Option<&'a str> {
        Some(self.sources.text(term.origin.as_ref()?.written.as_ref()?.word))
    }

    fn words(self) -> impl Iterator<Item = &'a Word> {
        self.dialect.words().map(|(_, word)| word)
    }

    fn namesake(self, term: &Term) -> Option<&'a Word> {
        self.dialect.word(&key(self.old_word(term)?))
    }

    /// A number stays as it was written, in hexadecimal or as a note, if that still gives it.
    fn numeral(self, term: &Term, value: i16) -> String {
        let gives_it = |text: &&str| {
            let text = key(text);
            number(&text).or_else(|| self.dialect.notes.get(&text).copied()) == Some(value)
        };
        self.old_word(term).filter(gives_it).map_or_else(|| value.to_string(), str::to_owned)
    }
}

/// The use of `word` whose code is the first of `terms`, if there is one.
fn matching<'t>(word: &Word, terms: &'t [Term]) -> Option<Phrase<'t>> {
    let (length, mut inputs) = (word.code.len(), Vec::new());
    let mut pairs = word.code.iter().zip(terms.get(..length)?);
    let is_match = pairs.all(|(template, term)| bind(template, term, &mut inputs));
    is_match.then(|| Phrase { word: word.name.clone(), form: word.form, inputs, length })
}

/// Whether `term` is an instance of `template`. A word's code uses its inputs in order.
fn bind<'t>(template: &Template, term: &'t Term, inputs: &mut Vec<Input<'t>>) -> bool {
    match template {
        Template::Number(number) => term.number() == Some(*number),
        Template::Input(_) => {
            inputs.push(Input::Term(term));
            true
        }
        Template::Operation(operation, operands) => {
            let mut pairs = operands.iter().zip(&term.operands);
            term.is(*operation) && pairs.all(|(template, term)| bind(template, term, inputs))
        }
    }
}

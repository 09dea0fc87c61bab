//! Turns the tokens of a body into the terms that the grammar reads: each word gets its meaning,
//! and a list of text becomes one term.

use logoc_diagnostics::{Sources, Span};
use logoc_dialects::{Dialect, Form, Operation, Operator};

use crate::ast::Meaning;
use crate::context::Context;
use crate::scope::takes_text;
use crate::{Bracket, Signature, Token, TokenKind, spelling};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Term {
    pub kind: TermKind,
    pub span: Span,
    pub starts_line: bool,
    /// The index of its first token in the body.
    pub token: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum TermKind {
    Open(Bracket),
    Close(Bracket),
    Number(i16),
    Variable(String),
    Quoted(String),
    Text(String),
    Word(Meaning, Signature),
    /// A `-` that may stand before an operand as well as between two.
    Minus(Meaning),
    /// A word with no meaning, or a mistake that has been set aside.
    Unknown,
}

impl Term {
    /// The term for `length` of `tokens`, from the one at index `first`.
    pub fn new(kind: TermKind, tokens: &[Token], first: usize, length: usize) -> Self {
        let span = tokens[first].span.to(tokens[first + length - 1].span);
        Self { kind, span, starts_line: tokens[first].starts_line, token: first }
    }
}

pub(crate) fn resolve(tokens: &[Token], context: Context<'_>) -> Vec<Term> {
    let mut terms = Vec::with_capacity(tokens.len());
    let mut index = 0;
    while let rest @ [first, ..] = &tokens[index..] {
        terms.push(Term::new(kind_of(first, context), tokens, index, 1));
        index += 1;
        if let Some(length) = text_length(rest, context.dialect) {
            let text = text_of(&rest[2..length], context.sources);
            terms.push(Term::new(TermKind::Text(text), tokens, index, length));
            index += length;
        }
    }
    terms
}

/// If the first token is a word that prints a list: how many tokens that list takes.
pub(super) fn text_length(tokens: &[Token], dialect: &Dialect) -> Option<usize> {
    let length = tokens.get(1)?.list_length.filter(|&length| length < tokens.len())?;
    if takes_text(tokens[0].word()?, dialect) { Some(length) } else { None }
}

fn kind_of(token: &Token, context: Context<'_>) -> TermKind {
    match &token.kind {
        TokenKind::Open(bracket) => TermKind::Open(*bracket),
        TokenKind::Close(bracket) => TermKind::Close(*bracket),
        TokenKind::Number(number) => TermKind::Number(*number),
        TokenKind::Variable(name) => TermKind::Variable(name.clone()),
        TokenKind::Quoted(word) => TermKind::Quoted(word.clone()),
        TokenKind::Word(key) => match context.scope.get(key) {
            None => TermKind::Unknown,
            Some((meaning @ Meaning::Primitive(word), Signature { form: Form::Infix, .. }))
                if context.dialect.language.prefix_minus
                    && context.dialect[word].operation()
                        == Some(Operation::Binary(Operator::Subtract)) =>
            {
                TermKind::Minus(meaning)
            }
            Some((meaning, signature)) => TermKind::Word(meaning, signature),
        },
    }
}

/// The words as they are printed: one space wherever the source has any.
pub(crate) fn text_of(tokens: &[Token], sources: &Sources) -> String {
    let mut text = String::new();
    let mut previous: Option<Span> = None;
    for token in tokens {
        let gap = previous.map(|previous| sources.text(previous.after().to(token.span.before())));
        if gap.is_some_and(|gap| !spelling::plain(gap).is_empty()) {
            text.push(' ');
        }
        text.push_str(&spelling::plain(sources.text(token.span)));
        previous = Some(token.span);
    }
    text
}

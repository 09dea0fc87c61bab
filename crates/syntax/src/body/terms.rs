//! Turns tokens into the terms that the grammar reads: words get their meanings, lists of text
//! become one term, and slips that span several tokens are reported and set aside.

use logoc_diagnostics::{Diagnostic, Sources, Span};
use logoc_dialects::{Dialect, Form, Operation, Operator};

use super::Reader;
use crate::ast::Meaning;
use crate::mistakes::Slip;
use crate::scope::takes_text;
use crate::token::span_of;
use crate::{Bracket, Signature, Token, TokenKind, mistakes, spelling};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Term {
    pub kind: TermKind,
    pub span: Span,
    pub starts_line: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum TermKind {
    Open(Bracket),
    Close(Bracket),
    Number(i16),
    Variable(String),
    Quoted(String),
    Text(String),
    Word(Meaning, Signature),
    /// A `-` that may stand before an operand as well as between two.
    Minus(Meaning),
    /// A word with no meaning, or a slip.
    Unknown,
}

pub(super) fn resolve(
    tokens: &[Token],
    reader: Reader<'_>,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Term> {
    let mut terms = Vec::with_capacity(tokens.len());
    let (mut index, mut bindings_end) = (0, 0);
    while let rest @ [first, ..] = &tokens[index..] {
        let term = |kind, tokens: &[Token]| Term {
            kind,
            span: span_of(tokens).unwrap_or(first.span),
            starts_line: tokens[0].starts_line,
        };
        // The names in a `let` are unknown words too, but no slips.
        let slip = if index < bindings_end { None } else { mistakes::slip(rest, reader) };
        if let Some(Slip { length, is_dropped, error }) = slip {
            errors.push(error);
            terms.extend((!is_dropped).then(|| term(TermKind::Unknown, &rest[..length])));
            index += length;
            continue;
        }
        let kind = kind_of(first, reader);
        let list = match kind {
            TermKind::Word(_, Signature { form: Form::Bindings, .. }) => {
                bindings_end = bindings_end.max(index + list_length(rest).unwrap_or(0));
                None
            }
            TermKind::Unknown => {
                list_length(rest).filter(|_| mistakes::takes_words_elsewhere(first))
            }
            _ => text_length(rest, reader.dialect),
        };
        terms.push(term(kind, &rest[..1]));
        if let Some(length) = list {
            terms.push(term(
                TermKind::Text(text_of(&rest[2..length], reader.sources)),
                &rest[1..=length],
            ));
        }
        index += 1 + list.unwrap_or(0);
    }
    terms
}

/// How many tokens the list after the first token takes, if there is one.
fn list_length(tokens: &[Token]) -> Option<usize> {
    tokens.get(1)?.list_length.filter(|&length| length < tokens.len())
}

/// If the first token is a word that prints a list: how many tokens that list takes.
pub(crate) fn text_length(tokens: &[Token], dialect: &Dialect) -> Option<usize> {
    list_length(tokens).filter(|_| tokens[0].word().is_some_and(|word| takes_text(word, dialect)))
}

fn kind_of(token: &Token, reader: Reader<'_>) -> TermKind {
    match &token.kind {
        TokenKind::Open(bracket) => TermKind::Open(*bracket),
        TokenKind::Close(bracket) => TermKind::Close(*bracket),
        TokenKind::Number(number) => TermKind::Number(*number),
        TokenKind::Variable(name) => TermKind::Variable(name.clone()),
        TokenKind::Quoted(word) => TermKind::Quoted(word.clone()),
        TokenKind::Word(key) => match reader.scope.get(key) {
            None => TermKind::Unknown,
            Some((meaning @ Meaning::Primitive(word), Signature { form: Form::Infix, .. }))
                if reader.dialect.language.prefix_minus
                    && reader.dialect[word].operation()
                        == Some(Operation::Binary(Operator::Subtract)) =>
            {
                TermKind::Minus(meaning)
            }
            Some((meaning, signature)) => TermKind::Word(meaning, signature),
        },
    }
}

/// The words as they are printed: one space wherever the source has any.
fn text_of(tokens: &[Token], sources: &Sources) -> String {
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

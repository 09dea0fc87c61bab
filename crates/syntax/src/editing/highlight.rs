//! Colouring. What a word is depends on the dialect, so an editor cannot know by itself.

use logoc_diagnostics::{FileId, Sources, Span};
use logoc_dialects::{Dialect, Form, Operand};

use super::{Symbol, occurrences};
use crate::ast::{ExpressionKind, Meaning, Program};
use crate::{Keyword, TokenKind, lex};

/// What a piece of source is, for its colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Highlight {
    /// A word of the file's structure, or a primitive that steers the program.
    Keyword,
    /// The name of a procedure.
    Procedure,
    /// Any other prefix word of the dialect.
    Primitive,
    /// An infix word.
    Operator,
    /// A global or an array.
    Global,
    /// An input or a local variable.
    Variable,
    /// A number, or the name of a note.
    Number,
    /// A quoted word, or a list that is printed.
    Text,
    /// A comment, or prose.
    Comment,
}

/// The coloured pieces of `file`, in order and not overlapping.
pub fn highlights(
    program: &Program,
    dialect: &Dialect,
    sources: &Sources,
    file: FileId,
) -> Vec<(Span, Highlight)> {
    let lexed = lex(sources[file].text(), file);
    let prose = program.prose.iter().map(|prose| prose.span).filter(|span| span.file == file);
    let mut spans: Vec<_> =
        prose.chain(lexed.comments).map(|span| (span, Highlight::Comment)).collect();
    for body in program.bodies() {
        body.walk(&mut |expression| {
            if matches!(expression.kind, ExpressionKind::Text(_)) && expression.span.file == file {
                spans.push((expression.span, Highlight::Text));
            }
        });
    }
    let names = occurrences(program, dialect, file);
    spans.extend(names.iter().map(|name| (name.span, of_symbol(&name.symbol, dialect))));
    spans.extend(lexed.tokens.into_iter().filter_map(|token| {
        let highlight = match &token.kind {
            TokenKind::Number(_) => Highlight::Number,
            TokenKind::Quoted(_) => Highlight::Text,
            TokenKind::Variable(_) => Highlight::Variable,
            TokenKind::Word(word) if Keyword::of(word).is_some() => Highlight::Keyword,
            _ => return None,
        };
        Some((token.span, highlight))
    }));
    // The sort is stable, so what was found first wins.
    spans.sort_by_key(|(span, _)| span.start());
    spans.dedup_by(|later, earlier| later.0.start() < earlier.0.end());
    spans
}

fn of_symbol(symbol: &Symbol, dialect: &Dialect) -> Highlight {
    match *symbol {
        Symbol::Variable(..) => Highlight::Variable,
        Symbol::Word(Meaning::Procedure(_)) => Highlight::Procedure,
        Symbol::Word(Meaning::Global(_) | Meaning::SetGlobal(_) | Meaning::Array(_)) => {
            Highlight::Global
        }
        Symbol::Word(Meaning::Note(_)) => Highlight::Number,
        Symbol::Word(Meaning::Primitive(word)) => {
            let word = &dialect[word];
            let is_control_flow = word.operation().is_some_and(|operation| {
                operation.never_continues()
                    || operation.operands().iter().any(|&operand| operand != Operand::Value)
            });
            match word.form {
                Form::Infix => Highlight::Operator,
                _ if is_control_flow => Highlight::Keyword,
                _ => Highlight::Primitive,
            }
        }
    }
}

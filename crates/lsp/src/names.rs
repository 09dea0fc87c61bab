//! Every name in a document and what it refers to: for definitions, references and renaming.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{FileId, Span};
use logoc_dialects::{Dialect, InputKind};
use logoc_syntax::ast::{ArrayId, Body, ExpressionKind, GlobalId, Meaning, ProcedureId, Program};
use logoc_syntax::spelling::{KEYWORDS, is_name, key};
use lsp_types::{Location, Position, TextEdit};

use crate::document::Document;

/// What a name refers to. A global and its `set` word are one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Symbol {
    Word(Meaning),
    /// An input or a local variable, of the body at this span.
    Variable(Span, String),
}

#[derive(Clone, Debug)]
pub(crate) struct Occurrence {
    pub span: Span,
    pub symbol: Symbol,
    /// What is written before the name itself: `set`, a colon or a quotation mark.
    pub prefix: &'static str,
    pub is_definition: bool,
}

pub(crate) fn occurrences(program: &Program, dialect: &Dialect, file: FileId) -> Vec<Occurrence> {
    let define = |span, meaning| Occurrence {
        span,
        symbol: Symbol::Word(meaning),
        prefix: "",
        is_definition: true,
    };
    let mut found = Vec::new();
    found.extend(
        program
            .globals
            .iter()
            .enumerate()
            .map(|(index, it)| define(it.span, Meaning::Global(GlobalId(index)))),
    );
    found.extend(
        program
            .arrays
            .iter()
            .enumerate()
            .map(|(index, it)| define(it.name.span, Meaning::Array(ArrayId(index)))),
    );
    for (index, procedure) in program.procedures.iter().enumerate() {
        found.push(define(procedure.name.span, Meaning::Procedure(ProcedureId(index))));
        found.extend(
            procedure
                .inputs
                .iter()
                .map(|input| variable(&procedure.body, input.span, &input.key, ":", true)),
        );
    }
    for body in program.bodies() {
        body.walk(&mut |expression| match &expression.kind {
            ExpressionKind::Variable(name) => {
                found.push(variable(body, expression.span, name, ":", false))
            }
            ExpressionKind::Bindings(bindings) => {
                let named = bindings.iter().filter(|binding| is_name(&binding.name.key));
                found.extend(named.map(|it| variable(body, it.name.span, &it.name.key, "", true)));
            }
            ExpressionKind::Call(call) => {
                let (meaning, prefix) = match call.meaning {
                    Meaning::SetGlobal(global) => (Meaning::Global(global), "set"),
                    other => (other, ""),
                };
                found.push(Occurrence {
                    span: call.word,
                    symbol: Symbol::Word(meaning),
                    prefix,
                    is_definition: false,
                });
                if let (Meaning::Primitive(word), Some(first)) = (meaning, call.inputs.first())
                    && let (InputKind::Variable, ExpressionKind::Quoted(name)) =
                        (dialect[word].inputs[0].kind, &first.kind)
                {
                    found.push(variable(body, first.span, &key(name), "\"", false));
                }
            }
            _ => {}
        });
    }
    found.retain(|it| it.span.file == file && !it.span.range().is_empty());
    found.sort_by_key(|it| it.span);
    found
}

fn variable(
    body: &Body,
    span: Span,
    name: &str,
    prefix: &'static str,
    is_definition: bool,
) -> Occurrence {
    Occurrence { span, symbol: Symbol::Variable(body.span, name.to_owned()), prefix, is_definition }
}

impl Document {
    /// Every occurrence of the name at `position`.
    pub fn references(&self, position: Position) -> impl Iterator<Item = &Occurrence> {
        let symbol = self.occurrence_at(position).map(|it| &it.symbol);
        self.occurrences.iter().filter(move |it| Some(&it.symbol) == symbol)
    }

    pub fn location(&self, occurrence: &Occurrence) -> Location {
        Location::new(self.uri.clone(), self.range(occurrence.span))
    }

    /// The edits that rename what is at `position`, or why it cannot be.
    pub fn rename(&self, position: Position, typed: &str) -> Result<Vec<TextEdit>, String> {
        let target = self
            .occurrence_at(position)
            .filter(|_| self.references(position).any(|it| it.is_definition));
        let target = target.ok_or("only a name that this file defines can be renamed")?;
        // An editor offers the word under the cursor to be changed, with its prefix.
        let name = typed
            .trim()
            .strip_prefix(target.prefix)
            .filter(|rest| !rest.is_empty())
            .unwrap_or(typed.trim());
        let new = key(name);
        if !is_name(&new) || KEYWORDS.contains(&new.as_str()) {
            return Err(format!("{} cannot be a name", quote(name)));
        }
        let scope = &self.compilation.ast.scope;
        let means_another = |word: &str| match scope.get(word).map(|(meaning, _)| meaning) {
            None | Some(Meaning::Note(_)) => self.occurrences.iter().any(|it| {
                matches!(it.symbol, Symbol::Word(Meaning::Note(_)))
                    && key(self.sources.text(it.span)) == word
            }),
            Some(Meaning::SetGlobal(global)) => {
                word == new || target.symbol != Symbol::Word(Meaning::Global(global))
            }
            Some(meaning) => word != new || target.symbol != Symbol::Word(meaning),
        };
        let is_taken = match &target.symbol {
            Symbol::Variable(body, old) => {
                *old != new
                    && self
                        .occurrences
                        .iter()
                        .any(|it| it.symbol == Symbol::Variable(*body, new.clone()))
            }
            Symbol::Word(Meaning::Global(_)) => {
                means_another(&new) || means_another(&format!("set{new}"))
            }
            Symbol::Word(_) => means_another(&new),
        };
        if is_taken {
            return Err(format!("{} is taken", quote(name)));
        }
        Ok(self
            .references(position)
            .map(|it| TextEdit::new(self.range(it.span), format!("{}{name}", it.prefix)))
            .collect())
    }
}

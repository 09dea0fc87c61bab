//! Every name in a file, and what it refers to.

use logoc_diagnostics::{FileId, Span};
use logoc_dialects::{Dialect, InputKind};

use crate::ast::{
    ArrayId, Body, Call, Expression, ExpressionKind, GlobalId, Meaning, ProcedureId, Program,
};
use crate::spelling::{is_name, key};

/// What a name refers to. A global and its `set` word are one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// A primitive, a procedure, a global, an array or a note.
    Word(Meaning),
    /// An input or a local variable, of the body at this span.
    Variable(Span, String),
}

/// One place where a name is written.
#[derive(Clone, Debug)]
pub struct Occurrence {
    /// Where it is, with its prefix.
    pub span: Span,
    /// What it refers to.
    pub symbol: Symbol,
    /// What is written before the name itself: `set`, a colon or a quotation mark.
    pub prefix: &'static str,
    /// Whether the name is introduced here.
    pub is_definition: bool,
}

impl Occurrence {
    fn definition(span: Span, prefix: &'static str, symbol: Symbol) -> Self {
        Self { span, symbol, prefix, is_definition: true }
    }

    fn reference(span: Span, prefix: &'static str, symbol: Symbol) -> Self {
        Self { span, symbol, prefix, is_definition: false }
    }
}

/// The names in `file`, in source order.
pub fn occurrences(program: &Program, dialect: &Dialect, file: FileId) -> Vec<Occurrence> {
    let define = |span, meaning| Occurrence::definition(span, "", Symbol::Word(meaning));
    let mut found = Vec::new();
    for (index, global) in program.globals.iter().enumerate() {
        found.push(define(global.span, Meaning::Global(GlobalId(index))));
    }
    for (index, array) in program.arrays.iter().enumerate() {
        found.push(define(array.name.span, Meaning::Array(ArrayId(index))));
    }
    for (index, procedure) in program.procedures.iter().enumerate() {
        found.push(define(procedure.name.span, Meaning::Procedure(ProcedureId(index))));
        for input in &procedure.inputs {
            let symbol = variable(&procedure.body, &input.key);
            found.push(Occurrence::definition(input.span, ":", symbol));
        }
    }
    for body in program.bodies() {
        body.walk(&mut |expression| add_own_names(expression, body, dialect, &mut found));
    }
    found.retain(|occurrence| occurrence.span.file == file && !occurrence.span.range().is_empty());
    found.sort_by_key(|occurrence| occurrence.span);
    found
}

/// Adds the names that `expression` itself has, and not those of its inputs.
fn add_own_names(
    expression: &Expression,
    body: &Body,
    dialect: &Dialect,
    found: &mut Vec<Occurrence>,
) {
    match &expression.kind {
        ExpressionKind::Variable(name) => {
            found.push(Occurrence::reference(expression.span, ":", variable(body, name)));
        }
        ExpressionKind::Bindings(bindings) => {
            let names = bindings.iter().map(|binding| &binding.name);
            for name in names.filter(|name| is_name(&name.key)) {
                found.push(Occurrence::definition(name.span, "", variable(body, &name.key)));
            }
        }
        ExpressionKind::Call(call) => {
            let (prefix, meaning) = match call.meaning {
                Meaning::SetGlobal(global) => ("set", Meaning::Global(global)),
                other => ("", other),
            };
            found.push(Occurrence::reference(call.word, prefix, Symbol::Word(meaning)));
            if let Some((span, name)) = assigned_variable(call, dialect) {
                found.push(Occurrence::reference(span, "\"", variable(body, &key(name))));
            }
        }
        _ => {}
    }
}

/// The `"name` of a `make`.
fn assigned_variable<'a>(call: &'a Call, dialect: &Dialect) -> Option<(Span, &'a str)> {
    let Meaning::Primitive(word) = call.meaning else { return None };
    let first = call.inputs.first()?;
    match (dialect[word].inputs.first()?.kind, &first.kind) {
        (InputKind::Variable, ExpressionKind::Quoted(name)) => Some((first.span, name)),
        _ => None,
    }
}

fn variable(body: &Body, key: &str) -> Symbol {
    Symbol::Variable(body.span, key.to_owned())
}

#[cfg(test)]
mod tests {
    use logoc_diagnostics::Sources;

    use super::*;
    use crate::{Unit, parse};

    #[test]
    fn a_local_is_one_symbol_in_all_its_spellings() {
        let (mut sources, dialect) =
            (Sources::default(), logoc_dialects::built_in("handylogo").unwrap());
        let file = sources.add("test.logo", "to f let [n 1] make \"N :n end");
        let all = occurrences(&parse(&sources, &Unit::from(file), dialect).0, dialect, file);
        let last = &all.last().unwrap().symbol;
        let same = all.iter().filter(|other| other.symbol == *last);
        let found: Vec<_> = same.map(|other| (other.prefix, other.is_definition)).collect();
        assert_eq!(found, [("", true), ("\"", false), (":", false)]);
    }
}

//! Help for a name in a program.

use logoc_diagnostics::{Sources, Span};
use logoc_dialects::Dialect;

use super::Symbol;
use crate::ast::{Meaning, Procedure, Program};

/// How a name is used, and what it does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Description {
    /// How it is written, or how it was defined.
    pub usage: String,
    /// The author's comment on a procedure, which must not be read as Markdown.
    pub comment: Option<String>,
    /// What logoc has to say, with code between backticks.
    pub paragraphs: Vec<String>,
}

impl Description {
    /// Describes a `symbol` of `program`.
    pub fn of(symbol: &Symbol, program: &Program, dialect: &Dialect, sources: &Sources) -> Self {
        match *symbol {
            Symbol::Variable(_, ref name) => {
                Self::new(format!(":{name}"), "An input or a local variable of this procedure.")
            }
            Symbol::Word(Meaning::Primitive(word)) => {
                Self::new(dialect[word].usage(), &dialect[word].help)
            }
            Symbol::Word(Meaning::Procedure(id)) => {
                Self::of_procedure(&program.procedures[id.0], sources)
            }
            Symbol::Word(Meaning::Global(id) | Meaning::SetGlobal(id)) => {
                let name = sources.text(program.globals[id.0].span);
                Self::new(
                    format!("global [{name}]"),
                    format!("`{name}` reads it, and `set{name} value` changes it."),
                )
            }
            Symbol::Word(Meaning::Array(id)) => {
                let array = &program.arrays[id.0];
                Self::new(
                    format!("array [{} {}]", sources.text(array.name.span), array.length),
                    "Its first element has index 0.",
                )
            }
            Symbol::Word(Meaning::Note(pitch)) => {
                Self::new(pitch.to_string(), "The name of a pitch, for `note`.")
            }
        }
    }

    fn new(usage: impl Into<String>, help: impl Into<String>) -> Self {
        Self { usage: usage.into(), comment: None, paragraphs: vec![help.into()] }
    }

    fn of_procedure(procedure: &Procedure, sources: &Sources) -> Self {
        let mut paragraphs = Vec::new();
        if procedure.is_from_library {
            let library = sources[procedure.header.file].name().trim_matches(['<', '>']);
            paragraphs.push(format!("It needs `--lib {library}`."));
        }
        let usage = sources.text(procedure.header).to_owned();
        Self { usage, comment: comment_above(procedure.header, sources), paragraphs }
    }
}

/// The comment lines straight above `span`, as one paragraph. They belong only to the first
/// procedure on its line.
fn comment_above(span: Span, sources: &Sources) -> Option<String> {
    let source = &sources[span.file];
    if !source.text()[source.line_start(span.start())..span.start()].trim_end().is_empty() {
        return None;
    }
    let above = (1..source.line_at(span.start())).rev();
    let comments = above.map_while(|line| source.line(line).trim().strip_prefix(';'));
    let mut lines: Vec<_> =
        comments.map(str::trim).filter(|line| !line.starts_with("target:")).collect();
    lines.reverse();
    if lines.is_empty() { None } else { Some(lines.join(" ")) }
}

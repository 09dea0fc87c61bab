//! The syntax tree as indented text, for `--emit ast`.

use std::fmt::Write;

use logoc_diagnostics::text::mask;
use logoc_diagnostics::{Position, Sources, Span};

use crate::ast::{Body, Expression, ExpressionKind, Meaning, Program};

/// Deeper nodes are not indented further, so that the text grows in step with the program.
const MAX_INDENT: usize = 40;

/// One line for each node, with its line and column, in source order.
pub fn tree(program: &Program, sources: &Sources) -> String {
    let mut items: Vec<(Span, String, Option<&Body>)> = Vec::new();
    let named = |kind: &str, span| format!("{kind} {}", sources.text(span));
    items.extend(
        program.globals.iter().map(|global| (global.span, named("global", global.span), None)),
    );
    for array in &program.arrays {
        let span = array.name.span;
        items.push((span, format!("{} {}", named("array", span), array.length), None));
    }
    for procedure in program.procedures.iter().filter(|procedure| !procedure.is_from_library) {
        let inputs: String =
            procedure.inputs.iter().map(|input| format!(" :{}", input.key)).collect();
        let text = named("procedure", procedure.name.span) + &inputs;
        items.push((procedure.header, text, Some(&procedure.body)));
    }
    items.extend(
        program
            .menus
            .iter()
            .map(|menu| (menu.span, format!("menu {}", menu.number), Some(&menu.body))),
    );
    items.extend(program.commands.iter().map(|body| (body.span, "commands".into(), Some(body))));
    items.extend(program.prose.iter().map(|prose| (prose.span, "prose".into(), None)));
    items.extend(program.comments.iter().map(|&span| (span, named("comment", span), None)));
    items.sort_by_key(|(span, ..)| *span);

    let mut printer = Printer { sources, text: String::new(), last: None };
    for (span, text, body) in items {
        printer.line(0, span, &text);
        body.iter()
            .flat_map(|body| &body.statements)
            .for_each(|statement| printer.expression(1, statement));
    }
    printer.text
}

struct Printer<'a> {
    sources: &'a Sources,
    text: String,
    /// Columns are counted on from here, as counting each from the start of a long line is slow.
    last: Option<(Span, Position)>,
}

impl Printer<'_> {
    fn line(&mut self, depth: usize, span: Span, text: &str) {
        let (span, line) = (span.before(), self.sources.line(span));
        let position = match self.last {
            Some((last, at)) if last.file == span.file && last <= span && at.line == line => {
                Position {
                    line,
                    column: at.column + self.sources.text(last.to(span)).chars().count(),
                }
            }
            _ => self.sources.position(span),
        };
        self.last = Some((span, position));
        let (place, indent) = (format!("{line}:{}", position.column), 2 * depth.min(MAX_INDENT));
        let _ = writeln!(self.text, "{place:<8} {:indent$}{}", "", mask(text));
    }

    fn expression(&mut self, depth: usize, expression: &Expression) {
        let text = match &expression.kind {
            ExpressionKind::Number(number) => format!("number {number}"),
            ExpressionKind::Variable(name) => format!("variable :{name}"),
            ExpressionKind::Quoted(word) => format!("word \"{word}"),
            ExpressionKind::Text(text) => format!("text [{text}]"),
            ExpressionKind::Call(call) => {
                let kind = match call.meaning {
                    Meaning::Primitive(_) if call.is_infix => "operator",
                    Meaning::Primitive(_) => "primitive",
                    Meaning::Procedure(_) => "call",
                    Meaning::Global(_) | Meaning::SetGlobal(_) => "global",
                    Meaning::Array(_) => "array",
                    Meaning::Note(_) => "pitch",
                };
                format!("{kind} {}", self.sources.text(call.word))
            }
            ExpressionKind::Negate(_) => "negate".into(),
            ExpressionKind::Parentheses(_) => "parentheses".into(),
            ExpressionKind::Block(_) => "block".into(),
            ExpressionKind::Bindings(bindings) => bindings
                .iter()
                .fold("bindings".into(), |text: String, binding| text + " " + &binding.name.key),
            ExpressionKind::Missing => "missing".into(),
            ExpressionKind::Error => "error".into(),
        };
        self.line(depth, expression.span, &text);
        expression.children().for_each(|child| self.expression(depth + 1, child));
    }
}

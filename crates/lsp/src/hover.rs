//! What an editor shows about the word under the cursor.

use logoc_diagnostics::Span;
use logoc_diagnostics::text::count;
use logoc_syntax::ast::{Meaning, Procedure};
use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};

use crate::client::Client;
use crate::document::Document;
use crate::occurrences::Symbol;

/// How a word is used, and what it does.
pub(crate) struct Description {
    pub usage: String,
    /// The author's comment, which is never read as Markdown.
    comment: Option<String>,
    paragraphs: Vec<String>,
}

impl Description {
    fn new(usage: impl Into<String>, help: impl Into<String>) -> Self {
        Self { usage: usage.into(), comment: None, paragraphs: vec![help.into()] }
    }

    /// All but the usage.
    pub fn help(&self, format: &MarkupKind) -> String {
        let comment = self.comment.as_deref().map(|comment| match format {
            MarkupKind::Markdown => escape_markdown(comment),
            MarkupKind::PlainText => comment.to_owned(),
        });
        comment.into_iter().chain(self.paragraphs.clone()).collect::<Vec<_>>().join("\n\n")
    }
}

fn escape_markdown(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        if "\\*_[]<>#!&".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

impl Document {
    pub fn hover(&self, position: Position, client: &Client) -> Option<Hover> {
        let occurrence = self.occurrence_at(position)?;
        let description = match &occurrence.symbol {
            Symbol::Word(meaning) => self.describe(*meaning),
            Symbol::Variable(_, name) => Description::new(
                format!(":{name}"),
                "An input or a local variable of this procedure.",
            ),
        };
        let kind = client.hover_format.clone();
        let (usage, help) = (&description.usage, description.help(&kind));
        let value = match kind {
            MarkupKind::Markdown => format!("```logo\n{}\n```\n{help}", usage.replace('`', "'")),
            MarkupKind::PlainText => format!("{usage}\n\n{help}"),
        };
        let contents = HoverContents::Markup(MarkupContent { kind, value });
        Some(Hover { contents, range: Some(self.range(occurrence.span)) })
    }

    pub fn describe(&self, meaning: Meaning) -> Description {
        let ast = &self.compilation.ast;
        match meaning {
            Meaning::Primitive(word) => {
                Description::new(self.dialect[word].usage(), &self.dialect[word].help)
            }
            Meaning::Procedure(id) => self.describe_procedure(&ast.procedures[id.0]),
            Meaning::Global(id) | Meaning::SetGlobal(id) => {
                let name = self.sources.text(ast.globals[id.0].span);
                Description::new(
                    format!("global [{name}]"),
                    format!("`{name}` reads it, and `set{name} value` changes it."),
                )
            }
            Meaning::Array(id) => {
                let array = &ast.arrays[id.0];
                Description::new(
                    format!("array [{} {}]", self.sources.text(array.name.span), array.length),
                    "Its first element has index 0.",
                )
            }
            Meaning::Note(pitch) => {
                Description::new(pitch.to_string(), "The name of a pitch, for `note`.")
            }
        }
    }

    fn describe_procedure(&self, procedure: &Procedure) -> Description {
        let mut paragraphs = Vec::new();
        if procedure.is_from_library {
            let library = self.sources[procedure.header.file].name();
            paragraphs.push(format!("It needs `--lib {library}`."));
        }
        if let Some(bytes) = self.bytes_of(procedure) {
            paragraphs.push(format!("It takes {}.", count(bytes, "byte")));
        }
        let usage = self.sources.text(procedure.header).to_owned();
        Description { usage, comment: self.comment_above(procedure.header), paragraphs }
    }

    /// The comment lines straight above `span`, as one paragraph. They belong only to the first
    /// procedure on its line.
    fn comment_above(&self, span: Span) -> Option<String> {
        let source = &self.sources[span.file];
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
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hover(column: u32, client: &Client) -> MarkupContent {
        let document = Document::of("; target: bluedot\n; Go *fast*.\nto go end to rest end");
        match document.hover(Position::new(2, column), client).unwrap().contents {
            HoverContents::Markup(content) => content,
            other => panic!("{other:?}"),
        }
    }

    #[test]
    fn markdown_goes_only_to_a_client_that_takes_it() {
        let MarkupContent { kind, value } = hover(3, &Client::modern());
        assert_eq!(kind, MarkupKind::Markdown);
        assert_eq!(value, "```logo\nto go\n```\nGo \\*fast\\*.\n\nIt takes 2 bytes.");
        let MarkupContent { kind, value } = hover(3, &Client::minimal());
        assert_eq!(kind, MarkupKind::PlainText);
        assert_eq!(value, "to go\n\nGo *fast*.\n\nIt takes 2 bytes.");
    }

    #[test]
    fn a_comment_describes_only_the_procedure_straight_below_it() {
        assert_eq!(hover(14, &Client::minimal()).value, "to rest\n\nIt takes 2 bytes.");
    }
}

//! What an editor shows about the word under the cursor.

use logoc_diagnostics::text::count;
use logoc_syntax::ast::Meaning;
use logoc_syntax::editing::{Description, Symbol};
use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};

use crate::client::Client;
use crate::document::Document;

/// All of `description` but the usage.
pub(crate) fn help(description: &Description, format: &MarkupKind) -> String {
    let comment = description.comment.as_deref().map(|comment| match format {
        MarkupKind::Markdown => escape_markdown(comment),
        MarkupKind::PlainText => comment.to_owned(),
    });
    comment.into_iter().chain(description.paragraphs.clone()).collect::<Vec<_>>().join("\n\n")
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
        let description = self.describe(&occurrence.symbol);
        let kind = client.hover_format.clone();
        let (usage, help) = (&description.usage, help(&description, &kind));
        let value = match kind {
            MarkupKind::Markdown => format!("```logo\n{}\n```\n{help}", usage.replace('`', "'")),
            MarkupKind::PlainText => format!("{usage}\n\n{help}"),
        };
        let contents = HoverContents::Markup(MarkupContent { kind, value });
        Some(Hover { contents, range: Some(self.range(occurrence.span)) })
    }

    /// What `symbol` is, with the size of a procedure.
    pub fn describe(&self, symbol: &Symbol) -> Description {
        let ast = &self.compilation.ast;
        let mut description = Description::of(symbol, ast, &self.dialect, &self.sources);
        if let Symbol::Word(Meaning::Procedure(id)) = symbol
            && let Some(bytes) = self.bytes_of(&ast.procedures[id.0])
        {
            description.paragraphs.push(format!("It takes {}.", count(bytes, "byte")));
        }
        description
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

//! The words that could be typed at the cursor.

use logoc_diagnostics::Span;
use logoc_syntax::Keyword;
use logoc_syntax::ast::Meaning;
use logoc_syntax::editing::Symbol;
use logoc_syntax::spelling::key;
use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, CompletionResponse, Documentation,
    MarkupContent, MarkupKind, Position, Range, TextEdit,
};

use crate::client::Client;
use crate::document::Document;
use crate::hover::help;

/// Beyond this many, the server filters by what has been typed, and the editor asks again.
const MOST_ITEMS: usize = 1000;

/// What an item is made from, once it is sure to be sent.
enum Candidate {
    Variable,
    Keyword,
    Word(Meaning),
}

impl Document {
    pub fn completions(&self, position: Position, client: &Client) -> CompletionResponse {
        let offset = self.offset(position);
        let is_in_word =
            |character: char| !character.is_whitespace() && !"[]();".contains(character);
        let start = self.source().text()[..offset].trim_end_matches(is_in_word).len();
        let typed = Span::new(self.file, start..offset);

        let mut candidates = self.candidates(offset);
        let is_incomplete = candidates.len() > MOST_ITEMS;
        if is_incomplete {
            let prefix = key(self.sources.text(typed));
            candidates.retain(|(label, _)| key(label).starts_with(&prefix));
            candidates.truncate(MOST_ITEMS);
        }
        let range = self.range(typed);
        let items = candidates.into_iter();
        let items = items.map(|(label, candidate)| self.item(label, &candidate, range, client));
        if is_incomplete {
            CompletionList { is_incomplete, items: items.collect() }.into()
        } else {
            CompletionResponse::Array(items.collect())
        }
    }

    /// The variables of the procedure at `offset`, the keywords, and every word.
    fn candidates(&self, offset: usize) -> Vec<(String, Candidate)> {
        let mut candidates = Vec::new();
        let before = self.own_procedures().take_while(|other| other.header.start() <= offset);
        let body = before.last().map(|procedure| procedure.body.span);
        for occurrence in self.occurrences.iter().filter(|occurrence| occurrence.is_definition) {
            if matches!(occurrence.symbol, Symbol::Variable(owner, _) if Some(owner) == body) {
                let name = self.sources.text(occurrence.span).trim_start_matches(':');
                candidates.push((format!(":{name}"), Candidate::Variable));
            }
        }
        candidates
            .extend(Keyword::ALL.map(|keyword| (keyword.name().to_owned(), Candidate::Keyword)));
        let words = self.compilation.ast.scope.spellings(&self.sources);
        candidates
            .extend(words.into_iter().map(|(word, meaning)| (word, Candidate::Word(meaning))));
        candidates
    }

    fn item(
        &self,
        label: String,
        candidate: &Candidate,
        range: Range,
        client: &Client,
    ) -> CompletionItem {
        let kind = match candidate {
            Candidate::Keyword => CompletionItemKind::KEYWORD,
            Candidate::Variable
            | Candidate::Word(Meaning::Global(_) | Meaning::SetGlobal(_) | Meaning::Array(_)) => {
                CompletionItemKind::VARIABLE
            }
            Candidate::Word(Meaning::Primitive(_) | Meaning::Procedure(_)) => {
                CompletionItemKind::FUNCTION
            }
            Candidate::Word(Meaning::Note(_)) => client.constant_kind(),
        };
        let mut item = CompletionItem {
            // Editors end a word at `-` or `:`, so each item says what it replaces.
            text_edit: Some(TextEdit::new(range, label.clone()).into()),
            label,
            kind: Some(kind),
            ..CompletionItem::default()
        };
        if let Candidate::Word(meaning) = candidate {
            let description = self.describe(&Symbol::Word(*meaning));
            let value = help(&description, &client.completion_format);
            item.documentation = Some(match client.completion_format {
                MarkupKind::Markdown => Documentation::MarkupContent(MarkupContent {
                    kind: MarkupKind::Markdown,
                    value,
                }),
                MarkupKind::PlainText => Documentation::String(value),
            });
            item.detail = Some(description.usage);
        }
        item
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_suit_the_procedure_and_the_client() {
        let document = Document::of("; target: bluedot\nto f :x end\nto g :my-y wait :my- end");
        let item = |label: &str, client: Client| {
            let CompletionResponse::Array(items) =
                document.completions(Position::new(2, 20), &client)
            else {
                panic!("a short list is complete")
            };
            items.into_iter().find(|item| item.label == label)
        };
        let typed = Range::new(Position::new(2, 16), Position::new(2, 20));
        assert_eq!(
            item(":my-y", Client::minimal()).unwrap().text_edit,
            Some(TextEdit::new(typed, ":my-y".into()).into())
        );
        assert_eq!(item(":x", Client::minimal()), None);

        let note = item("c2", Client::minimal()).unwrap();
        assert_eq!(note.kind, Some(CompletionItemKind::VALUE));
        assert!(matches!(note.documentation, Some(Documentation::String(_))));
        let note = item("c2", Client::modern()).unwrap();
        assert_eq!(note.kind, Some(CompletionItemKind::CONSTANT));
        assert!(matches!(note.documentation, Some(Documentation::MarkupContent(_))));
    }

    #[test]
    fn a_long_list_is_filtered_and_cut() {
        let names: Vec<_> = (0..2000).map(|number| format!("g{number}")).collect();
        let document = Document::of(&format!("global [{}]\nto f G199 end", names.join(" ")));
        let lengths = [5, 9].map(|column| {
            match document.completions(Position::new(1, column), &Client::minimal()) {
                CompletionResponse::List(list) if list.is_incomplete => list.items.len(),
                _ => panic!("the editor has to ask again"),
            }
        });
        assert_eq!(lengths, [MOST_ITEMS, 11]);
    }
}

//! The outline of a document, and the sizes of its procedures as inlay hints.

use logoc_diagnostics::Span;
use logoc_diagnostics::text::count;
use logoc_syntax::ast::Procedure;
use lsp_types::{InlayHint, InlayHintLabel, Range, SymbolKind};
use serde::Serialize;

use crate::client::Client;
use crate::document::{Document, Location};

/// An entry of the outline, in one of the protocol's two forms.
#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
pub(crate) enum OutlineEntry<'a> {
    DocumentSymbol {
        name: &'a str,
        kind: SymbolKind,
        #[serde(skip_serializing_if = "Option::is_none")]
        detail: Option<String>,
        range: Range,
        selection_range: Range,
    },
    SymbolInformation {
        name: &'a str,
        kind: SymbolKind,
        location: Location<'a>,
    },
}

struct Item {
    name: Span,
    whole: Span,
    kind: SymbolKind,
    detail: Option<String>,
}

impl Document {
    pub fn symbols(&self, client: &Client) -> Vec<OutlineEntry<'_>> {
        let entry = |item: Item| {
            let (name, kind) = (self.sources.text(item.name), item.kind);
            let whole = item.whole.to(item.name);
            if client.has_symbol_hierarchy {
                OutlineEntry::DocumentSymbol {
                    name,
                    kind,
                    detail: item.detail,
                    range: self.range(whole),
                    selection_range: self.range(item.name),
                }
            } else {
                OutlineEntry::SymbolInformation { name, kind, location: self.location(whole) }
            }
        };
        self.items(client).into_iter().map(entry).collect()
    }

    /// The globals, arrays, procedures and menu items, in source order.
    fn items(&self, client: &Client) -> Vec<Item> {
        let ast = &self.compilation.ast;
        let globals = ast.globals.iter().map(|global| Item {
            name: global.span,
            whole: global.span,
            kind: SymbolKind::VARIABLE,
            detail: None,
        });
        let arrays = ast.arrays.iter().map(|array| Item {
            name: array.name.span,
            whole: array.name.span,
            kind: SymbolKind::ARRAY,
            detail: Some(count(array.length, "element")),
        });
        let procedures = self.own_procedures().map(|procedure| Item {
            name: procedure.name.span,
            whole: procedure.span(),
            kind: SymbolKind::FUNCTION,
            detail: self.size_of(procedure),
        });
        let menus = ast.menus.iter().map(|menu| Item {
            name: menu.span.before().to(menu.number_span),
            whole: menu.span,
            kind: client.menu_kind(),
            detail: None,
        });
        let all = globals.chain(arrays).chain(procedures).chain(menus);
        let mut items: Vec<_> = all.filter(|item| item.name.file == self.file).collect();
        items.sort_by_key(|item| item.whole);
        items
    }

    /// The bytes of each procedure whose header ends within `range`.
    pub fn inlay_hints(&self, range: Range) -> Vec<InlayHint> {
        let hint = |procedure: &Procedure| {
            Some(InlayHint {
                position: self.position(procedure.header.end()),
                label: InlayHintLabel::String(self.size_of(procedure)?),
                kind: None,
                text_edits: None,
                tooltip: None,
                padding_left: Some(true),
                padding_right: None,
                data: None,
            })
        };
        let hints = self.own_procedures().filter_map(hint);
        hints.filter(|hint| (range.start..=range.end).contains(&hint.position)).collect()
    }

    fn size_of(&self, procedure: &Procedure) -> Option<String> {
        self.bytes_of(procedure).map(|bytes| count(bytes, "byte"))
    }
}

#[cfg(test)]
mod tests {
    use lsp_types::Position;
    use serde_json::json;

    use super::*;

    #[test]
    fn the_outline_has_the_form_that_the_client_takes() {
        let document = Document::of("menu 2 [beep]\nglobal [x]");
        let (modern, minimal) = (Client::modern(), Client::minimal());
        let (nested, flat) = (json!(document.symbols(&modern)), json!(document.symbols(&minimal)));
        assert_eq!([&nested[0]["name"], &nested[1]["name"]], ["menu 2", "x"]);
        assert_eq!(nested[0]["selectionRange"]["end"]["character"], 6);
        assert_eq!(nested[0]["kind"], json!(SymbolKind::EVENT));
        assert_eq!(flat[0]["location"]["range"], nested[0]["range"]);
        assert_eq!(flat[0]["kind"], json!(SymbolKind::FUNCTION));
    }

    #[test]
    fn hints_keep_to_the_range() {
        let document = Document::of("to main end\nto second end\nto third end");
        let hints = document.inlay_hints(Range::new(Position::new(1, 0), Position::new(2, 0)));
        let positions: Vec<_> = hints.iter().map(|hint| hint.position).collect();
        assert_eq!(positions, [Position::new(1, 9)]);
    }
}

//! What the client has said that it can handle.

use lsp_types::{CompletionItemKind, MarkupKind, SymbolKind};
use serde_json::Value;

/// The capabilities that change an answer. What a client does not mention, it lacks.
pub(crate) struct Client {
    pub hover_format: MarkupKind,
    pub completion_format: MarkupKind,
    /// Whether it takes kinds of completion beyond those of the protocol's first version.
    has_all_completion_kinds: bool,
    /// The same for kinds of symbol.
    has_all_symbol_kinds: bool,
    pub has_symbol_hierarchy: bool,
    pub has_related_information: bool,
    /// Whether a code action may carry its edit.
    pub has_code_action_literals: bool,
    pub has_preferred_actions: bool,
}

impl Client {
    /// Each field is read by itself, so that one which is malformed costs only its own feature.
    pub fn new(capabilities: &Value) -> Self {
        let text = &capabilities["textDocument"];
        let (completion, symbols) = (&text["completion"], &text["documentSymbol"]);
        Self {
            hover_format: preferred_format(&text["hover"]["contentFormat"]),
            completion_format: preferred_format(
                &completion["completionItem"]["documentationFormat"],
            ),
            // A client that lists its kinds also promises to cope with any other.
            has_all_completion_kinds: completion["completionItemKind"]["valueSet"].is_array(),
            has_all_symbol_kinds: symbols["symbolKind"]["valueSet"].is_array(),
            has_symbol_hierarchy: symbols["hierarchicalDocumentSymbolSupport"] == true,
            has_related_information: text["publishDiagnostics"]["relatedInformation"] == true,
            has_code_action_literals: text["codeAction"]["codeActionLiteralSupport"].is_object(),
            has_preferred_actions: text["codeAction"]["isPreferredSupport"] == true,
        }
    }

    /// How to mark the name of a note.
    pub fn constant_kind(&self) -> CompletionItemKind {
        if self.has_all_completion_kinds {
            CompletionItemKind::CONSTANT
        } else {
            CompletionItemKind::VALUE
        }
    }

    /// How to mark a start line.
    pub fn menu_kind(&self) -> SymbolKind {
        if self.has_all_symbol_kinds { SymbolKind::EVENT } else { SymbolKind::FUNCTION }
    }
}

fn preferred_format(formats: &Value) -> MarkupKind {
    let mut formats = formats.as_array().into_iter().flatten();
    let known = formats.find_map(|format| serde_json::from_value(format.clone()).ok());
    known.unwrap_or(MarkupKind::PlainText)
}

#[cfg(test)]
impl Client {
    /// One that mentions nothing.
    pub fn minimal() -> Self {
        Self::new(&Value::Null)
    }

    /// One that has everything.
    pub fn modern() -> Self {
        Self::new(&serde_json::json!({ "textDocument": {
            "hover": { "contentFormat": ["markdown", "plaintext"] },
            "completion": {
                "completionItem": { "documentationFormat": ["markdown"] },
                "completionItemKind": { "valueSet": [21] },
            },
            "documentSymbol": {
                "hierarchicalDocumentSymbolSupport": true,
                "symbolKind": { "valueSet": [24] },
            },
            "publishDiagnostics": { "relatedInformation": true },
            "codeAction": { "codeActionLiteralSupport": {}, "isPreferredSupport": true },
        }}))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn the_first_format_that_is_known_wins() {
        assert_eq!(preferred_format(&json!(["html", "markdown"])), MarkupKind::Markdown);
        assert_eq!(preferred_format(&json!(["plaintext", "markdown"])), MarkupKind::PlainText);
        assert_eq!(preferred_format(&json!("markdown")), MarkupKind::PlainText);
    }
}

//! Diagnostics, and their quick fixes.

use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::text::mask;
use lsp_types::{CodeActionKind, DiagnosticSeverity, Range, TextEdit};
use serde_json::{Value, json};

use crate::client::Client;
use crate::document::Document;

impl Document {
    pub fn diagnostics(&self, client: &Client) -> Vec<Value> {
        self.compilation
            .diagnostics
            .iter()
            .map(|diagnostic| self.translate(diagnostic, client))
            .collect()
    }

    /// The fixes for the diagnostics on the lines of `range`, unless `only` asks for other kinds.
    pub fn code_actions(
        &self,
        range: Range,
        only: Option<&[CodeActionKind]>,
        client: &Client,
    ) -> Vec<Value> {
        let is_wanted = only.is_none_or(|kinds| {
            kinds.contains(&CodeActionKind::QUICKFIX) || kinds.contains(&CodeActionKind::EMPTY)
        });
        if !is_wanted || !client.has_code_action_literals {
            return Vec::new();
        }
        let is_near = |diagnostic: &&Diagnostic| {
            let Range { start, end } = self.range_of(diagnostic);
            start.line <= range.end.line && range.start.line <= end.line
        };
        let near = self.compilation.diagnostics.iter().filter(is_near);
        near.filter_map(|diagnostic| self.quick_fix(diagnostic, client)).collect()
    }

    /// The first place of `diagnostic` in this file, or else the file's start.
    fn range_of(&self, diagnostic: &Diagnostic) -> Range {
        let first = diagnostic.labels.iter().find(|label| label.span.file == self.file);
        first.map(|label| self.range(label.span)).unwrap_or_default()
    }

    fn translate(&self, diagnostic: &Diagnostic, client: &Client) -> Value {
        let severity = if diagnostic.is_error() {
            DiagnosticSeverity::ERROR
        } else {
            DiagnosticSeverity::WARNING
        };
        let help = diagnostic.help.iter().flat_map(|help| help.lines());
        let lines: Vec<_> =
            [diagnostic.message.as_str()].into_iter().chain(help).map(mask).collect();
        let mut translated = json!({
            "range": self.range_of(diagnostic),
            "severity": severity,
            "code": diagnostic.code.name,
            "source": "logoc",
            "message": lines.join("\n"),
        });
        if client.has_related_information {
            let labels = diagnostic.labels.iter().filter(|label| label.span.file == self.file);
            translated["relatedInformation"] = labels
                .skip(1)
                .map(
                    |label| json!({ "location": self.location(label.span), "message": label.text }),
                )
                .collect();
        }
        translated
    }

    fn quick_fix(&self, diagnostic: &Diagnostic, client: &Client) -> Option<Value> {
        let fix = diagnostic.fix.as_deref()?;
        if fix.edits.iter().any(|edit| edit.span.file != self.file) {
            return None;
        }
        let edits = fix.edits.iter();
        let edits =
            edits.map(|edit| TextEdit::new(self.range(edit.span), edit.replacement.clone()));
        let mut action = json!({
            "title": fix.title(&diagnostic.message, &self.sources),
            "kind": CodeActionKind::QUICKFIX,
            "edit": self.workspace_edit(edits.collect()),
            "diagnostics": [self.translate(diagnostic, client)],
        });
        if client.has_preferred_actions {
            action["isPreferred"] = fix.is_certain().into();
        }
        Some(action)
    }
}

#[cfg(test)]
mod tests {
    use lsp_types::Position;

    use super::*;

    #[test]
    fn related_places_go_only_to_a_client_that_takes_them() {
        let document = Document::of("to main end\nto main end");
        let related = |client| document.diagnostics(&client)[0]["relatedInformation"].take();
        assert_eq!(related(Client::modern())[0]["location"]["range"]["start"]["line"], 0);
        assert_eq!(related(Client::minimal()), Value::Null);
    }

    #[test]
    fn code_actions_keep_to_the_lines_the_kinds_and_the_client() {
        let document = Document::of("beeep\nbeep\nwait 3+4");
        let titles = |line, only: Option<&[CodeActionKind]>, client| -> Value {
            let cursor = Position::new(line, 0);
            let actions = document.code_actions(Range::new(cursor, cursor), only, &client);
            actions.iter().map(|action| action["title"].clone()).collect()
        };
        assert_eq!(titles(0, None, Client::modern()), json!(["Change to `beep`"]));
        assert_eq!(
            titles(2, Some(&[CodeActionKind::QUICKFIX]), Client::modern()),
            json!(["Change to `3 + 4`"])
        );
        assert_eq!(titles(1, None, Client::modern()), json!([]));
        assert_eq!(titles(0, Some(&[CodeActionKind::REFACTOR]), Client::modern()), json!([]));
        assert_eq!(titles(0, None, Client::minimal()), json!([]));
    }

    #[test]
    fn no_more_are_kept_or_sent_than_the_command_shows() {
        let document = Document::of(&"beeep\n".repeat(500));
        assert_eq!(
            document.diagnostics(&Client::minimal()).len(),
            logoc_diagnostics::render::MAX_SHOWN
        );
    }
}

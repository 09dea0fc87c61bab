//! Diagnostics, their quick fixes, and formatting.

use logoc_diagnostics::render::keep_shown;
use logoc_diagnostics::text::{mask, quote};
use logoc_diagnostics::{Diagnostic, Span};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, DiagnosticRelatedInformation,
    DiagnosticSeverity, Location, NumberOrString, Range, TextEdit, WorkspaceEdit,
};

use crate::document::Document;

impl Document {
    fn shown(&self) -> Vec<Diagnostic> {
        let mut diagnostics = self.compilation.diagnostics.clone();
        keep_shown(&mut diagnostics);
        diagnostics
    }

    pub fn diagnostics(&self) -> Vec<lsp_types::Diagnostic> {
        self.shown().iter().map(|diagnostic| self.translate(diagnostic)).collect()
    }

    fn translate(&self, diagnostic: &Diagnostic) -> lsp_types::Diagnostic {
        let mut labels = diagnostic.labels.iter().filter(|label| label.span.file == self.file);
        let range = labels.next().map(|label| self.range(label.span)).unwrap_or_default();
        let related = labels.map(|label| DiagnosticRelatedInformation {
            location: Location::new(self.uri.clone(), self.range(label.span)),
            message: label.text.clone(),
        });
        let lines =
            [&diagnostic.message].into_iter().chain(&diagnostic.help).map(|line| mask(line));
        lsp_types::Diagnostic {
            range,
            severity: Some(if diagnostic.is_error() {
                DiagnosticSeverity::ERROR
            } else {
                DiagnosticSeverity::WARNING
            }),
            code: Some(NumberOrString::String(diagnostic.code.name.to_owned())),
            source: Some("logoc".to_owned()),
            message: lines.collect::<Vec<_>>().join("\n"),
            related_information: Some(related.collect()),
            ..lsp_types::Diagnostic::default()
        }
    }

    /// The fixes for the diagnostics on the lines of `range`.
    pub fn quick_fixes(&self, range: Range) -> Vec<CodeActionOrCommand> {
        let action = |diagnostic: &Diagnostic| {
            let (fix, shown) = (diagnostic.fix.as_ref()?, self.translate(diagnostic));
            let is_near = shown.range.start.line <= range.end.line
                && range.start.line <= shown.range.end.line;
            let first = fix.edits.first().filter(|edit| is_near && edit.span.file == self.file)?;
            let title = match (
                self.sources.text(first.span).trim(),
                first.replacement.trim(),
                fix.edits.len(),
            ) {
                (old, "", 1) => format!("Remove {}", quote(old)),
                ("", new, 1) => format!("Insert {}", quote(new)),
                (_, new, 1) => format!("Change to {}", quote(new)),
                _ => format!("Mend this: {}", mask(&diagnostic.message)),
            };
            let edits = fix
                .edits
                .iter()
                .map(|edit| TextEdit::new(self.range(edit.span), edit.replacement.clone()));
            Some(CodeActionOrCommand::CodeAction(CodeAction {
                title,
                kind: Some(CodeActionKind::QUICKFIX),
                edit: Some(self.workspace_edit(edits.collect())),
                is_preferred: Some(fix.is_certain),
                diagnostics: Some(vec![shown]),
                ..CodeAction::default()
            }))
        };
        self.shown().iter().filter_map(action).collect()
    }

    pub fn workspace_edit(&self, edits: Vec<TextEdit>) -> WorkspaceEdit {
        WorkspaceEdit::new([(self.uri.clone(), edits)].into())
    }

    /// No edits if it is formatted already, and nothing if it has syntax errors.
    pub fn formatting(&self) -> Option<Vec<TextEdit>> {
        let (old, new) = (
            self.source().text(),
            logoc_syntax::format(&self.sources, self.file, &self.dialect).ok()?,
        );
        let whole = self.range(Span::new(self.file, 0..old.len()));
        Some((new != old).then(|| TextEdit::new(whole, new)).into_iter().collect())
    }
}

//! One finished translation, printed and compiled for the new board.

use std::collections::BTreeSet;

use logoc_compiler::codes::DEEP_CALLS;
use logoc_compiler::{Code, Compilation, compile_alone};
use logoc_diagnostics::{Diagnostic, FileId, SourceFile, Sources, Span};
use logoc_syntax::Unit;

use crate::Request;
use crate::job::{ARDUINO_ADVICE, Report, not_ported};
use crate::passes::Draft;
use crate::print::{OldFile, Origins, Vocabulary, comment_lines, print};

/// A reason to look for a better translation. The later, the worse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Flaw {
    SpillsVariables,
    Differs,
    DeepCalls,
    Errors,
}

pub(crate) struct Candidate {
    pub text: String,
    pub origins: Origins,
    pub report: Report,
    pub code: Option<Code>,
    /// The file that `code` has been compiled from.
    file: FileId,
    is_unchanged: bool,
}

impl Candidate {
    /// The old file as it is.
    pub fn unchanged(sources: &Sources, &Request { unit, to, level, .. }: &Request<'_>) -> Self {
        let Compilation { code, mut diagnostics, .. } = compile_alone(sources, unit, to, level);
        diagnostics.retain(Diagnostic::is_error);
        let (file, mut report) = (unit.files[0], Report::default());
        report.diagnostics = diagnostics;
        let text = sources[file].text().to_owned();
        Self { text, origins: Origins::default(), report, code, file, is_unchanged: true }
    }

    pub fn of(draft: Draft, old: &Compilation, sources: &Sources, request: &Request<'_>) -> Self {
        let &Request { unit, from, to, target, level, .. } = request;
        let Draft { program, mut report } = draft;
        let has_unwanted_prose = !old.ast.prose.is_empty()
            && from.language.prose_is_comment
            && !to.language.prose_is_comment;
        if has_unwanted_prose {
            report.changed("Text between procedures is now comments.");
        }
        let old_file = OldFile { id: unit.files[0], ast: &old.ast, has_unwanted_prose };
        let (text, origins) =
            print(&program, old_file, Vocabulary { sources, dialect: to }, target);

        let mut sources = sources.clone();
        let file = sources.add("the ported program", &text);
        let new = compile_alone(&sources, &Unit { files: vec![file], ..unit.on(to) }, to, level);
        let mut candidate =
            Self { text, origins, report, code: new.code, file, is_unchanged: false };
        // The old program's own warnings are not the port's business.
        let is_news = |new: &&Diagnostic| {
            new.is_error() || !old.diagnostics.iter().any(|old| old.code == new.code)
        };
        for diagnostic in new.diagnostics.iter().filter(is_news) {
            let moved = candidate.at_origin(diagnostic.clone());
            candidate.report.diagnostics.push(moved);
        }
        candidate.mark_errors(&new.diagnostics, &sources[file]);
        candidate
    }

    /// Those that show without running it.
    pub fn flaws(&self) -> Vec<Flaw> {
        let has_deep_calls = self.report.diagnostics.iter().any(|found| found.code == DEEP_CALLS);
        let flaws = [
            (self.report.spills_variables, Flaw::SpillsVariables),
            (has_deep_calls, Flaw::DeepCalls),
            (self.report.has_errors(), Flaw::Errors),
        ];
        flaws.into_iter().filter_map(|(has_it, flaw)| has_it.then_some(flaw)).collect()
    }

    /// The place in the old source from which `span` has come.
    pub fn origin(&self, span: Span) -> Option<Span> {
        if self.is_unchanged || span.file != self.file {
            Some(span)
        } else {
            self.origins.origin(span.start())
        }
    }

    /// Moves a diagnostic about the new source to the statement that it has come from.
    fn at_origin(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.labels.retain_mut(|label| {
            let origin = self.origin(label.span);
            label.span = origin.unwrap_or(label.span);
            origin.is_some()
        });
        diagnostic.labels.dedup_by_key(|label| label.span);
        diagnostic.message.insert_str(0, "once ported, ");
        diagnostic.fix = None;
        if diagnostic.is_error() { diagnostic.help(ARDUINO_ADVICE) } else { diagnostic }
    }

    /// Puts a comment above each line of the new `source` that has an error.
    fn mark_errors(&mut self, diagnostics: &[Diagnostic], source: &SourceFile) {
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        let marks = BTreeSet::from_iter(errors.filter_map(|error| {
            let span = error.span().filter(|span| span.file == self.file)?;
            Some((source.line_start(span.start()), &error.message))
        }));
        for (start, message) in marks.into_iter().rev() {
            let line = source.line(source.line_at(start));
            let indent = &line[..line.len() - line.trim_start().len()];
            let lines = comment_lines(&not_ported(message), indent);
            let comment = lines.join(source.line_end()) + source.line_end();
            self.text.insert_str(start, &comment);
            self.origins.insert(start, comment.len());
        }
    }
}

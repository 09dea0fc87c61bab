//! A whole port: compile the old program, rewrite it, compile the new one, and run both.

use logoc_compiler::{Compilation, Level, compile, compile_alone};
use logoc_diagnostics::{Diagnostic, Sources, Span, has_errors};
use logoc_dialects::Dialect;
use logoc_syntax::Unit;

use crate::check::{Executable, Pair, Plan, Relation, Verdict};
use crate::omissions::unneeded_values;
use crate::porter::{self, Finished, Rewritten, Saving, Setting};
use crate::survey::Survey;
use crate::wiring::{Rewiring, Wiring};

/// What to port, and where to.
pub struct Request<'a> {
    /// One file, and any libraries.
    pub unit: &'a Unit,
    /// The old dialect.
    pub from: &'a Dialect,
    /// The new dialect.
    pub to: &'a Dialect,
    /// What the `; target:` line calls it.
    pub target: &'a str,
    /// The user's choice of ports and motors.
    pub rewiring: &'a Rewiring,
    /// The level at which the result has to fit.
    pub level: Level,
}

/// The result of a port.
#[derive(Debug)]
pub struct Ported {
    /// The new source, with the old one's line ends.
    pub text: String,
    /// What has changed, in sentences.
    pub changes: Vec<String>,
    /// Where the ports and the motors have gone.
    pub wiring: Wiring,
    /// What could not be kept, at its place in the old source.
    pub diagnostics: Vec<Diagnostic>,
    /// How the two compared, if both compile and nothing is missing.
    pub verdict: Option<Verdict>,
    /// Leads from an offset in the new source to the statement that it came from.
    pub(crate) origins: Finished,
    /// Whether it records each number as two points.
    pub(crate) reshapes_data: bool,
}

/// Ports a program. One that has mistakes in its own dialect is refused with those.
pub fn port(sources: &Sources, request: &Request<'_>) -> Result<Ported, Vec<Diagnostic>> {
    let old = compile(sources, request.unit, request.from, Level::Literal);
    let Some(checked) = &old.checked else {
        return Err(old.diagnostics.into_iter().filter(Diagnostic::is_error).collect());
    };
    let survey = Survey::of(checked, request.from);
    let ported = attempt(sources, request, &old, &survey, Saving::AsInputs);
    let overflows = ported.verdict.as_ref().is_some_and(Verdict::overflows);
    if overflows && survey.calls.has_recursion() && request.to.has_arrays() {
        let leaner = attempt(sources, request, &old, &survey, Saving::InArray);
        if leaner.verdict.as_ref().is_some_and(Verdict::agrees) {
            return Ok(leaner);
        }
    }
    Ok(ported)
}

/// Ports the `old` program with one way of `saving` its variables.
fn attempt(
    sources: &Sources,
    &Request { unit, from, to, target, rewiring, level }: &Request<'_>,
    Compilation { ast, code, diagnostics: old_diagnostics, .. }: &Compilation,
    survey: &Survey<'_>,
    saving: Saving,
) -> Ported {
    let (file, unneeded) = (unit.files[0], unneeded_values(ast, from, to));
    let wiring = Wiring::plan(survey, &unneeded, sources, [from, to], rewiring);
    let setting = Setting { sources, file, ast, survey, wiring: &wiring, from, to, target, saving };
    let Rewritten { source, changes, mut diagnostics, reshapes_data } = porter::rewrite(setting);

    let mut both = sources.clone();
    let new_file = both.add("the ported program", &source.text);
    let new = compile_alone(&both, &Unit { files: vec![new_file], ..unit.on(to) }, to, level);
    let mut text = mark_errors(
        &both[new_file],
        new.diagnostics.iter().filter(|it| it.span().is_some_and(|it| it.file == new_file)),
    );
    let is_news = |new: &Diagnostic| {
        new.is_error() || !old_diagnostics.iter().any(|old| old.code == new.code)
    };
    diagnostics.extend(
        new.diagnostics.into_iter().filter(is_news).map(|it| at_origin(it, &source, new_file)),
    );
    diagnostics.sort_by_key(Diagnostic::span);

    let verdict =
        code.as_ref().zip(new.code).filter(|_| !has_errors(&diagnostics)).map(|(old, new)| {
            let pair = Pair {
                program: survey.program,
                old: Executable { code: old, dialect: from },
                new: Executable { code: &new, dialect: to },
                wiring: &wiring,
                relation: Relation::Port { reshapes_data },
                origin: &|span: Span| source.origin(span.start()).filter(|_| span.file == new_file),
            };
            pair.check(&Plan::default())
        });
    diagnostics.extend(verdict.as_ref().and_then(Verdict::diagnostic));
    if sources[file].line_end() != "\n" {
        text = text.replace('\n', sources[file].line_end());
    }
    Ported { text, changes, wiring, diagnostics, verdict, origins: source, reshapes_data }
}

/// The text of `source`, with a comment above each line that has an error.
fn mark_errors<'a>(
    source: &logoc_diagnostics::SourceFile,
    diagnostics: impl Iterator<Item = &'a Diagnostic>,
) -> String {
    let edits: Vec<_> = diagnostics
        .filter(|diagnostic| diagnostic.is_error())
        .filter_map(|error| {
            let span = error.span()?;
            let (start, line) =
                (source.line_start(span.start()), source.line(source.line_at(span.start())));
            let indent: String =
                line.chars().take_while(|it| it.is_whitespace()).take(80).collect();
            let span = logoc_diagnostics::Span::new(span.file, start..start);
            Some(logoc_diagnostics::Edit {
                span,
                replacement: format!("{indent}; NOT PORTED: {}\n", error.message),
            })
        })
        .collect();
    logoc_diagnostics::apply_edits(source.text(), &edits)
}

/// Moves a diagnostic about the new source to the statement that it came from.
fn at_origin(
    mut diagnostic: Diagnostic,
    source: &Finished,
    file: logoc_diagnostics::FileId,
) -> Diagnostic {
    diagnostic.labels.retain_mut(|label| {
        let origin = source.origin(label.span.start()).filter(|_| label.span.file == file);
        origin.map(|origin| label.span = origin).is_some()
    });
    diagnostic.labels.dedup_by_key(|label| label.span);
    Diagnostic { message: format!("once ported, {}", diagnostic.message), fix: None, ..diagnostic }
}

//! The public form of errors and warnings.

use std::fmt;

use logoc_diagnostics::Sources;
use logoc_diagnostics::render::{Style, keep_shown, render};

/// Whether a diagnostic stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// Nothing is compiled.
    Error,
    /// The program compiles, but may not do what was meant.
    Warning,
}

/// A place in a source file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The name of the file.
    pub file: String,
    /// The line, from 1.
    pub line: usize,
    /// The column, from 1, in characters.
    pub column: usize,
}

/// An error or a warning. It displays with its line of source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it stops the build.
    pub severity: Severity,
    /// Its kind, such as `unknown-word`. Codes never change, but wording may.
    pub code: &'static str,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    /// Where it is.
    pub place: Option<Place>,
    drawn: String,
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.drawn)
    }
}

/// Why a program or a dialect file was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    pub(crate) fn new(diagnostics: Vec<Diagnostic>) -> Self {
        Self { diagnostics }
    }

    /// At most 50 errors and warnings, in source order. At least one is an error.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.diagnostics.iter().try_for_each(|diagnostic| diagnostic.fmt(formatter))
    }
}

impl std::error::Error for Error {}

pub(crate) fn publish(
    mut diagnostics: Vec<logoc_diagnostics::Diagnostic>,
    sources: &Sources,
) -> Vec<Diagnostic> {
    keep_shown(&mut diagnostics);
    let publish_one = |diagnostic: logoc_diagnostics::Diagnostic| Diagnostic {
        severity: if diagnostic.is_error() { Severity::Error } else { Severity::Warning },
        code: diagnostic.code.name,
        place: diagnostic.span().map(|span| {
            let logoc_diagnostics::Position { line, column } = sources.position(span);
            Place { file: sources[span.file].name().to_owned(), line, column }
        }),
        drawn: render(&diagnostic, sources, Style::Plain),
        message: diagnostic.message,
        help: diagnostic.help,
    };
    diagnostics.into_iter().map(publish_one).collect()
}

//! The public form of errors and warnings.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use logoc_diagnostics::render::{Style, keep_shown, render};
use logoc_diagnostics::{Position, Sources, Span};

use crate::codes;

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

impl Place {
    /// Where `span` starts.
    pub(crate) fn of(span: Span, sources: &Sources) -> Self {
        let Position { line, column } = sources.position(span);
        Self { file: sources[span.file].name().to_owned(), line, column }
    }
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
    pub(crate) original: Box<Original>,
}

/// Edits that would cure a [`Diagnostic`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What an editor calls it, with code between backticks.
    pub title: String,
    /// The bytes that go, and the text that comes in their place. They are all in the file of the
    /// diagnostic's place, in order and not overlapping.
    pub edits: Vec<(Range<usize>, String)>,
}

/// A diagnostic as the compiler has made it, with the files that it points into.
#[derive(Clone)]
pub(crate) struct Original {
    pub diagnostic: logoc_diagnostics::Diagnostic,
    pub sources: Arc<Sources>,
}

impl Original {
    fn drawn(&self) -> String {
        render(&self.diagnostic, &self.sources, Style::Plain)
    }
}

impl PartialEq for Original {
    fn eq(&self, other: &Self) -> bool {
        self.drawn() == other.drawn()
    }
}

impl Eq for Original {}

impl fmt::Debug for Original {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("..")
    }
}

impl Diagnostic {
    /// The bytes that it is about, in the file of its [`place`](Self::place).
    pub fn range(&self) -> Option<Range<usize>> {
        self.original.diagnostic.span().map(Span::range)
    }

    /// An edit for the author to judge, if one is known.
    pub fn fix(&self) -> Option<Fix> {
        let Original { diagnostic, sources } = &*self.original;
        let (fix, file) = (diagnostic.fix.as_deref()?, diagnostic.span()?.file);
        if fix.edits.iter().any(|edit| edit.span.file != file) {
            return None;
        }
        let mut edits: Vec<_> =
            fix.edits.iter().map(|edit| (edit.span.range(), edit.replacement.clone())).collect();
        edits.sort_by_key(|(range, _)| (range.start, range.end));
        Some(Fix { title: fix.title(&diagnostic.message, sources), edits })
    }

    pub(crate) fn new(diagnostic: logoc_diagnostics::Diagnostic, sources: &Arc<Sources>) -> Self {
        Self {
            severity: if diagnostic.is_error() { Severity::Error } else { Severity::Warning },
            code: diagnostic.code.name,
            message: diagnostic.message.clone(),
            help: diagnostic.help.clone(),
            place: diagnostic.span().map(|span| Place::of(span, sources)),
            original: Box::new(Original { diagnostic, sources: Arc::clone(sources) }),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.original.drawn())
    }
}

/// Why a program, a dialect file or a request was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    pub(crate) fn new(
        diagnostics: Vec<logoc_diagnostics::Diagnostic>,
        sources: &Arc<Sources>,
    ) -> Self {
        Self { diagnostics: publish(diagnostics, sources) }
    }

    /// An error that is about no place in the source.
    pub(crate) fn unplaced(diagnostic: logoc_diagnostics::Diagnostic) -> Self {
        Self::new(vec![diagnostic], &Arc::default())
    }

    /// The error with which a [pass](crate::pass) or a [back end](crate::backend) of your own
    /// refuses a program. Its code is `refused`.
    ///
    /// ```
    /// let error = logoc::Error::refusal("this robot has no beeper");
    /// assert_eq!(error.to_string().trim(), "error[refused]: this robot has no beeper");
    /// ```
    pub fn refusal(message: impl Into<String>) -> Self {
        Self::unplaced(logoc_diagnostics::Diagnostic::new(codes::REFUSED, message))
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

/// The first 50 of `diagnostics`, whose spans are in `sources`.
pub(crate) fn publish(
    mut diagnostics: Vec<logoc_diagnostics::Diagnostic>,
    sources: &Arc<Sources>,
) -> Vec<Diagnostic> {
    keep_shown(&mut diagnostics);
    diagnostics.into_iter().map(|diagnostic| Diagnostic::new(diagnostic, sources)).collect()
}

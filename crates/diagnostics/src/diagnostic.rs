//! The one type for errors and warnings. It stays data until a renderer prints it.

use crate::{Code, Fix, Severity, Span};

/// A few words about one place in the source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    /// The place.
    pub span: Span,
    /// What is said about it.
    pub text: String,
}

/// An error or a warning: the cause in `message`, and what to do in `help`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// What kind of error or warning this is.
    pub code: &'static Code,
    /// What is wrong, in one line with no full stop.
    pub message: String,
    /// What to do about it, in whole sentences.
    pub help: Option<String>,
    /// The places concerned, the main one first.
    pub labels: Vec<Label>,
    /// The edits that would fix it.
    pub fix: Option<Box<Fix>>,
}

impl Diagnostic {
    /// A diagnostic with no place yet.
    pub fn new(code: &'static Code, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), help: None, labels: Vec::new(), fix: None }
    }

    /// Adds a place. The first one added is the main one.
    #[must_use]
    pub fn at(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push(Label { span, text: text.into() });
        self
    }

    /// Says what to do, after any help that is there already.
    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        let help = help.into();
        self.help = Some(self.help.map_or_else(|| help.clone(), |first| format!("{first} {help}")));
        self
    }

    /// Offers an edit.
    #[must_use]
    pub fn fix(mut self, fix: Fix) -> Self {
        self.fix = Some(Box::new(fix));
        self
    }

    /// The main place, if there is one.
    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }

    /// Whether this is an error rather than a warning.
    pub fn is_error(&self) -> bool {
        self.code.severity == Severity::Error
    }
}

/// Whether any of `diagnostics` is an error.
pub fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}

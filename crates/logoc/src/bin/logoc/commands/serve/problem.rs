//! Why a request has no answer.

use logoc_diagnostics::Diagnostic;
use oxhttp::model::StatusCode;
use serde::Serialize;

use crate::failure::Failure;

/// What a request gives.
pub type Answer<T = serde_json::Value> = Result<T, Problem>;

/// A refusal, in words that the page shows as they are.
#[derive(Debug, Serialize)]
pub struct Problem {
    #[serde(skip)]
    pub status: StatusCode,
    pub message: String,
    pub help: Option<String>,
}

impl Problem {
    /// The request makes sense, but cannot be met.
    pub fn new(message: impl Into<String>, help: impl Into<String>) -> Self {
        let status = StatusCode::UNPROCESSABLE_ENTITY;
        Self { status, message: message.into(), help: Some(help.into()) }
    }

    /// The request itself is wrong.
    pub fn refusal(status: StatusCode, message: impl Into<String>) -> Self {
        Self { status, message: message.into(), help: None }
    }

    fn of(message: String, help: Option<String>) -> Self {
        Self { status: StatusCode::UNPROCESSABLE_ENTITY, message, help }
    }
}

impl From<logoc::Error> for Problem {
    fn from(error: logoc::Error) -> Self {
        let mut diagnostics = error.diagnostics().iter();
        let first = diagnostics.find(|diagnostic| diagnostic.severity == logoc::Severity::Error);
        let first = first.expect("an error holds an error");
        let line = first.place.as_ref().map(|place| format!("line {}: ", place.line));
        Self::of(line.unwrap_or_default() + &first.message, first.help.clone())
    }
}

impl From<Diagnostic> for Problem {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::of(diagnostic.message, diagnostic.help)
    }
}

impl From<Failure> for Problem {
    fn from(failure: Failure) -> Self {
        let diagnostic = match failure {
            Failure::Usage(diagnostic) => Some(diagnostic),
            Failure::Fault(diagnostics) => diagnostics.into_iter().next(),
            Failure::ClosedPipe => None,
        };
        diagnostic.map_or_else(|| Self::of("that did not work".to_owned(), None), Self::from)
    }
}

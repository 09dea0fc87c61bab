//! The errors that a request can get.

use logoc_diagnostics::Diagnostic;
use oxhttp::model::StatusCode;
use serde::Serialize;

use crate::failure::Failure;

/// What a request gives.
pub type ApiResult<T = serde_json::Value> = Result<T, ApiError>;

/// An error, in words that the page shows as they are.
#[derive(Debug, Serialize)]
pub struct ApiError {
    #[serde(skip)]
    pub status: StatusCode,
    pub message: String,
    pub help: Option<String>,
}

impl ApiError {
    /// The request makes sense, but cannot be met.
    pub fn new(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self::unprocessable(message.into(), Some(help.into()))
    }

    /// The request itself is wrong.
    pub fn with_status(status: StatusCode, message: impl Into<String>) -> Self {
        Self { status, message: message.into(), help: None }
    }

    fn unprocessable(message: String, help: Option<String>) -> Self {
        Self { status: StatusCode::UNPROCESSABLE_ENTITY, message, help }
    }
}

impl From<logoc::Error> for ApiError {
    fn from(error: logoc::Error) -> Self {
        let mut diagnostics = error.diagnostics().iter();
        let first = diagnostics.find(|diagnostic| diagnostic.severity == logoc::Severity::Error);
        let first = first.expect("an error holds an error");
        let line = first.place.as_ref().map(|place| format!("line {}: ", place.line));
        Self::unprocessable(line.unwrap_or_default() + &first.message, first.help.clone())
    }
}

impl From<Diagnostic> for ApiError {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::unprocessable(diagnostic.message, diagnostic.help)
    }
}

impl From<Failure> for ApiError {
    fn from(failure: Failure) -> Self {
        let diagnostic = match failure {
            Failure::Usage(diagnostic) => Some(diagnostic),
            Failure::Fault(diagnostics) => diagnostics.into_iter().next(),
            Failure::ClosedPipe => None,
        };
        match diagnostic {
            Some(diagnostic) => diagnostic.into(),
            None => Self::unprocessable("that did not work".to_owned(), None),
        }
    }
}

//! The ways in which a command ends early, and their exit statuses.

use std::io;

use logoc_diagnostics::{Diagnostic, codes};

/// What a command gives back.
pub type Outcome<T = ()> = Result<T, Failure>;

/// Why a command ends early.
#[derive(Debug)]
pub enum Failure {
    /// Status 1: the program or the device is at fault. The list is empty if the diagnostics have
    /// been printed already.
    Fault(Vec<Diagnostic>),
    /// Status 2: wrong usage, or a file that cannot be opened.
    Usage(Diagnostic),
    /// Status 0: the reader of the output has closed the pipe.
    ClosedPipe,
}

impl Failure {
    /// A fault that has been reported.
    pub const REPORTED: Self = Self::Fault(Vec::new());

    /// Wrong usage, and what to do instead.
    pub fn usage(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self::Usage(Diagnostic::new(codes::WRONG_USAGE, message).help(help))
    }

    /// The same, with more `help` for a fault.
    pub fn with_help(self, help: &str) -> Self {
        match self {
            Self::Fault(errors) => {
                Self::Fault(errors.into_iter().map(|error| error.help(help)).collect())
            }
            Self::Usage(_) | Self::ClosedPipe => self,
        }
    }

    /// The failure for an error in writing to `place`.
    pub fn writing(place: &str, error: &io::Error) -> Self {
        let help = match error.kind() {
            io::ErrorKind::BrokenPipe => return Self::ClosedPipe,
            io::ErrorKind::NotFound => "Make the folder first, or choose another place.",
            _ => "Choose another place, or check that you may write there and that there is room.",
        };
        let message = format!("{place} cannot be written: {}", cause(error));
        Self::Usage(Diagnostic::new(codes::CANNOT_WRITE, message).help(help))
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Fault(vec![diagnostic])
    }
}

/// An I/O error in plain words.
pub fn cause(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file or folder".to_owned(),
        io::ErrorKind::IsADirectory => "it is a folder".to_owned(),
        kind => kind.to_string(),
    }
}

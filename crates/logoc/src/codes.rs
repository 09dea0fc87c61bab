//! The codes that only the library's users can meet, so `logoc explain` does not list them.

use logoc_diagnostics::{Code, Severity};

/// A pass or a back end that is not logoc's own has refused the program.
pub(crate) const REFUSED: &Code = &error("refused");

/// A pass has left code that the compiler cannot use.
pub(crate) const INVALID_PASS: &Code = &error("invalid-pass");

const fn error(name: &'static str) -> Code {
    Code { name, severity: Severity::Error, documentation: &[] }
}

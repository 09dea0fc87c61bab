//! The one record of what has been reported, so that each mistake gets one message.

use logoc_diagnostics::{Diagnostic, Span};
use rustc_hash::FxHashSet;

use crate::Token;

/// A mistake that may show in several places.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cause {
    /// The token at this span is part of a mistake.
    Token(Span),
    /// No definition has this name.
    Undefined(String),
    /// The body at this span has no variable of this name.
    Unbound(Span, String),
    /// The header of the procedure whose body is at this span lacks an input.
    MissingInput(Span),
}

/// The errors so far, and their causes.
#[derive(Default)]
pub(crate) struct Reported {
    pub diagnostics: Vec<Diagnostic>,
    causes: FxHashSet<Cause>,
}

impl Reported {
    pub fn has(&self, cause: &Cause) -> bool {
        self.causes.contains(cause)
    }

    pub fn has_token(&self, token: &Token) -> bool {
        self.has(&Cause::Token(token.span))
    }

    /// Records `causes`, and keeps `diagnostic` unless the first of them has been reported before.
    pub fn add(&mut self, diagnostic: Option<Diagnostic>, causes: Vec<Cause>) {
        if !causes.first().is_some_and(|cause| self.has(cause)) {
            self.diagnostics.extend(diagnostic);
        }
        self.causes.extend(causes);
    }

    /// Records that `tokens` need no message of their own.
    pub fn cover(&mut self, tokens: &[Token]) {
        self.causes.extend(tokens.iter().map(|token| Cause::Token(token.span)));
    }
}

//! What a rule of recovery is given, and what it answers.

use logoc_diagnostics::Diagnostic;

use crate::context::Context;
use crate::cursor::Cursor;
use crate::resolve::TermKind;

/// Recognises one kind of mistake, if it starts at the cursor.
pub(super) type Rule = fn(Cursor<'_>, Context<'_>) -> Option<Recovery>;

/// How to get past a mistake.
pub(super) struct Recovery {
    /// How many tokens it takes.
    pub length: usize,
    /// What the grammar sees in their place.
    pub replacement: Option<TermKind>,
    /// None if the unknown word before them gets the error.
    pub error: Option<Diagnostic>,
}

impl Recovery {
    /// The grammar sees nothing of the tokens.
    pub fn skip(length: usize, error: Diagnostic) -> Self {
        Self { length, replacement: None, error: Some(error) }
    }

    /// The grammar sees one unknown word, and so expects nothing of what follows.
    pub fn as_unknown(length: usize, error: Diagnostic) -> Self {
        Self { length, replacement: Some(TermKind::Unknown), error: Some(error) }
    }
}

//! What a rule is given, and what it answers.

use logoc_diagnostics::render::MAX_SHOWN;
use logoc_diagnostics::spelling::is_one_typo_from;
use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Span};
use logoc_dialects::InputKind;

use super::budget::SearchBudget;
use super::evidence::{BodyEvidence, ProgramEvidence};
use crate::ast::Meaning;
use crate::context::Context;
use crate::cursor::Cursor;
use crate::reported::{Cause, Reported};
use crate::resolve::Role;
use crate::{Signature, Token, codes, idioms};

/// Recognises one kind of mistake.
pub(super) type Rule = fn(&Site<'_>) -> Option<Explanation>;

/// One use of a name that has no meaning.
pub(super) struct Site<'a> {
    pub cursor: Cursor<'a>,
    /// The name's key, without any colon.
    pub key: &'a str,
    pub written: &'a str,
    pub span: Span,
    pub role: Role,
    pub context: Context<'a>,
    pub body: &'a BodyEvidence<'a>,
    pub program: &'a ProgramEvidence,
    pub reported: &'a Reported,
    pub budget: &'a SearchBudget,
}

impl<'a> Site<'a> {
    /// Whether a rule may compare the name with every known word and variable. Searching stops
    /// some way past the errors that are shown, or when the budget is used up.
    pub fn may_search(&self) -> bool {
        let letters = self.context.scope.letters() + self.body.variable_letters;
        self.reported.diagnostics.len() < 4 * MAX_SHOWN && self.budget.try_spend(self.key, letters)
    }

    /// The words of the program and the dialect. Note names are left out, because almost any
    /// short word is one typo away from one.
    pub fn known_words(&self) -> impl Iterator<Item = (&'a str, Signature)> {
        let words = self.context.scope.iter();
        let words = words.filter(|(_, meaning, _)| !matches!(meaning, Meaning::Note(_)));
        words.map(|(word, _, signature)| (word, signature))
    }

    /// Whether the name may be a typo for a known word that passes `fits`.
    pub fn may_be_typo(&self, fits: impl Fn(&str, Signature) -> bool) -> bool {
        let is_meant =
            |(word, signature)| is_one_typo_from(self.key, word) && fits(word, signature);
        !self.may_search() || self.known_words().any(is_meant)
    }

    /// Whether the word before it shows text.
    pub fn is_printed(&self) -> bool {
        let taker = self.cursor.previous();
        taker.and_then(|taker| self.context.first_input(taker)) == Some(InputKind::Printable)
    }

    /// Whether it stands where an operator could.
    pub fn is_between_values(&self) -> bool {
        self.cursor.previous().is_some_and(|previous| self.context.ends_value(previous))
            && self.cursor.next().is_some_and(|next| self.context.starts_value(next))
    }

    /// How many tokens follow on its line before any bracket that holds commands.
    pub fn phrase_length(&self) -> usize {
        self.cursor.ahead_until(|token: &Token| token.opens_list() || token.closes_list()).len()
    }

    /// The start of the error for a word of which no more is known.
    pub fn unknown_word(&self) -> Diagnostic {
        let message = format!("{} is not a word that logoc knows", quote(self.written));
        Diagnostic::new(codes::UNKNOWN_WORD, message).at(self.span, "unknown word")
    }

    /// The start of the error for the text at `span`, which is another language's.
    pub fn foreign(&self, span: Span) -> Diagnostic {
        idioms::foreign(span, self.context.sources)
    }
}

/// Why a name has no meaning.
#[derive(Default)]
pub(super) struct Explanation {
    /// None if the mistake is reported at another place.
    pub error: Option<Diagnostic>,
    /// The root causes of the error. It is dropped if the first of them has been reported before.
    pub causes: Vec<Cause>,
    /// How many of the tokens after the name are part of the same mistake.
    pub covered: usize,
}

impl Explanation {
    /// The name needs no error of its own.
    pub fn silent() -> Self {
        Self::default()
    }

    pub fn because(mut self, cause: Cause) -> Self {
        self.causes.push(cause);
        self
    }

    pub fn covering(self, covered: usize) -> Self {
        Self { covered, ..self }
    }
}

impl From<Diagnostic> for Explanation {
    fn from(error: Diagnostic) -> Self {
        Self { error: Some(error), ..Self::default() }
    }
}

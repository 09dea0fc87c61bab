//! The parser's second step: reads a body, now that every word's inputs are known.

mod brackets;
mod grammar;
mod limits;
mod terms;

use logoc_diagnostics::{Diagnostic, Sources, Span};
use logoc_dialects::{Dialect, Operation};

pub use limits::{MAX_NESTING, MAX_OPERATORS};
pub(crate) use terms::text_length;

use crate::ast::{Body, ExpressionKind};
use crate::header::Frame;
use crate::mistakes::Detective;
use crate::token::span_of;
use crate::{Scope, Token};

/// All that is needed to read a body.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    pub sources: &'a Sources,
    pub dialect: &'a Dialect,
    pub scope: &'a Scope,
}

impl Reader<'_> {
    /// Reads `tokens`. An empty body is put at `place`.
    pub fn read(
        self,
        tokens: &[Token],
        place: Span,
        frame: Option<&Frame<'_>>,
        detective: &mut Detective<'_>,
    ) -> Body {
        let mut errors = Vec::new();
        let mut body = self.parse(tokens, place, &mut errors);
        detective.report_all(errors);
        detective.investigate(&mut body, tokens, frame);
        body
    }

    /// Reads `tokens` if they are all known words, in brackets that match.
    pub fn read_if_clean(self, tokens: &[Token]) -> Option<Body> {
        let place =
            tokens.first().filter(|it| it.word().is_some_and(|it| self.scope.knows(it)))?.span;
        let mut errors = Vec::new();
        let body = self.parse(tokens, place, &mut errors);
        let mut is_clean = errors.is_empty();
        body.walk(&mut |expression| is_clean &= !matches!(expression.kind, ExpressionKind::Error));
        is_clean.then_some(body)
    }

    fn parse(self, tokens: &[Token], place: Span, errors: &mut Vec<Diagnostic>) -> Body {
        let span = span_of(tokens).unwrap_or(place);
        let terms = terms::resolve(tokens, self, errors);
        let (terms, unbalanced) = brackets::balance(terms, span, self.sources);
        let (statements, mistake) = match limits::check(&terms) {
            Ok(()) => (grammar::statements(&terms, self.sources), unbalanced),
            Err(error) => (Vec::new(), Some((error, span))),
        };
        let (error, damage) = mistake.unzip();
        errors.extend(error);
        Body { statements, span, damage }
    }
}

/// Whether `tokens` hold an `output`, which makes their procedure a reporter.
pub(crate) fn holds_output(mut tokens: &[Token], dialect: &Dialect) -> bool {
    let outputs = dialect.words().filter(|(_, word)| word.operation() == Some(Operation::Output));
    let outputs: Vec<_> = outputs.map(|(_, word)| word.name.as_str()).collect();
    while let Some(first) = tokens.first() {
        if first.word().is_some_and(|word| outputs.contains(&word)) {
            return true;
        }
        tokens = &tokens[1 + text_length(tokens, dialect).unwrap_or(0)..];
    }
    false
}

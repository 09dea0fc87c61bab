//! Where diagnostics have been reported, so that the lints can keep away from that code.

use logoc_diagnostics::{Code, Diagnostic, Span, has_errors};
use logoc_syntax::ast::ExpressionKind;

use crate::check::Context;

/// A sorted list of spans.
pub(super) struct Places(Vec<Span>);

impl Places {
    /// The spans of the errors among `diagnostics`, and of the error nodes in the tree.
    pub fn of_errors(diagnostics: &[Diagnostic], context: Context<'_>) -> Self {
        let mut places: Vec<_> = diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.is_error())
            .filter_map(Diagnostic::span)
            .collect();
        // A mistake that is reported once may be in several bodies.
        for body in context.ast.bodies().filter(|_| has_errors(diagnostics)) {
            body.walk(&mut |expression| {
                if matches!(expression.kind, ExpressionKind::Error) {
                    places.push(expression.span);
                }
            });
        }
        Self::new(places)
    }

    /// The spans of those `diagnostics` that have this `code`.
    pub fn of_code(code: &Code, diagnostics: &[Diagnostic]) -> Self {
        let matching = diagnostics.iter().filter(|diagnostic| diagnostic.code == code);
        Self::new(matching.filter_map(Diagnostic::span).collect())
    }

    pub fn new(mut places: Vec<Span>) -> Self {
        places.sort();
        Self(places)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether one of them starts inside `span`.
    pub fn any_within(&self, span: Span) -> bool {
        let first = self.0.get(self.0.partition_point(|place| *place < span.before()));
        first.is_some_and(|place| span.contains(place.before()))
    }
}

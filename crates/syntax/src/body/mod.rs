//! Builds the tree of a body from its terms.

mod balance;
mod grammar;
mod limits;

use logoc_diagnostics::{Diagnostic, Sources, Span};

pub use self::limits::{MAX_NESTING, MAX_OPERATORS};
use crate::ast::Body;
use crate::resolve::Term;

/// The body at `span`, and the error if its brackets do not match or it is too deep.
pub(crate) fn parse(terms: Vec<Term>, span: Span, sources: &Sources) -> (Body, Option<Diagnostic>) {
    let (terms, unbalanced) = balance::balance(terms, span, sources);
    let (statements, mistake) = match limits::check(&terms) {
        Ok(()) => (grammar::statements(&terms, sources), unbalanced),
        Err(error) => (Vec::new(), Some((error, span))),
    };
    let (error, damage) = mistake.unzip();
    (Body { statements, span, damage }, error)
}

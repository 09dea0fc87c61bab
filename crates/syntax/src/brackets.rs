//! The errors for brackets that do not match.

use logoc_diagnostics::{Diagnostic, Fix, Span};

use crate::{Bracket, codes};

pub(crate) fn never_closed(kind: Bracket, opener: Span) -> Diagnostic {
    let (open, close) = kind.characters();
    Diagnostic::new(codes::UNCLOSED_BRACKET, format!("this `{open}` is never closed"))
        .at(opener, "it opens here")
        .help(format!("Add a `{close}` after the last thing that belongs inside it."))
}

pub(crate) fn wrong_closer(kind: Bracket, opener: Span, closer: Span) -> Diagnostic {
    let (open, close) = kind.characters();
    Diagnostic::new(
        codes::WRONG_BRACKET,
        format!("a `{open}` is closed with the wrong kind of bracket"),
    )
    .at(closer, "this does not match")
    .at(opener, "it opens here")
    .help(format!("Close it with `{close}`. Commands go in `[ ]`, and sums in `( )`."))
    .fix(Fix::likely(closer, close))
}

pub(crate) fn never_opened(kind: Bracket, closer: Span) -> Diagnostic {
    let (open, close) = kind.characters();
    Diagnostic::new(codes::UNOPENED_BRACKET, format!("this `{close}` has no `{open}` to close"))
        .at(closer, "one too many")
        .help(format!("Remove it, or add the missing `{open}` before it."))
        .fix(Fix::likely(closer, ""))
}

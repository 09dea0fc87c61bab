//! Makes the brackets of a body match, so that the grammar never fails.

use logoc_diagnostics::{Diagnostic, Fix, Sources, Span};

use super::terms::{Term, TermKind};
use crate::{Bracket, codes, mistakes};

/// Returns the `terms` of `body` with matching brackets, and the first mistake that had to be
/// mended, with the part of the body that it puts in doubt.
///
/// Later mistakes in the same body are too likely to follow from the first to be worth a message.
pub(super) fn balance(
    mut terms: Vec<Term>,
    body: Span,
    sources: &Sources,
) -> (Vec<Term>, Option<(Diagnostic, Span)>) {
    let mut error = replace_braces(&mut terms);
    let mut mends = usize::from(error.is_some());
    let surplus = |kind| {
        let count = |wanted: TermKind| terms.iter().filter(|term| term.kind == wanted).count();
        count(TermKind::Open(kind)).cmp(&count(TermKind::Close(kind)))
    };
    let [square, round] = [Bracket::Square, Bracket::Round].map(surplus);
    let surplus = |kind| if kind == Bracket::Square { square } else { round };

    let mut balanced = Vec::with_capacity(terms.len());
    let mut open: Vec<(Bracket, Span)> = Vec::new();
    let (mut outdented, mut early) = (None, None);
    for mut term in terms {
        match (&term.kind, open.last().copied()) {
            (&TermKind::Open(kind), _) => open.push((kind, term.span)),
            (&TermKind::Close(kind), Some((innermost, opener))) if kind == innermost => {
                if square.is_gt() && term.starts_line && outdented.is_none() {
                    outdented =
                        (indent(term.span, sources) < indent(opener, sources)).then_some(opener);
                }
                if square.is_lt() && kind == Bracket::Square && !term.starts_line {
                    early = early
                        .or((indent(term.span, sources) > indent(opener, sources))
                            .then_some(term.span));
                }
                open.pop();
            }
            (&TermKind::Close(kind), Some((innermost, opener)))
                if !surplus(kind).is_lt() || surplus(innermost).is_gt() =>
            {
                mends += 1;
                error.get_or_insert_with(|| match surplus(kind).is_lt() {
                    true => wrong_closer(innermost, opener, term.span),
                    false => mistakes::never_closed(innermost, opener),
                });
                term.kind = TermKind::Close(innermost);
                open.pop();
            }
            (&TermKind::Close(kind), _) => {
                // A `]` on a line of its own is meant, so one further in has taken its `[`.
                let culprit = early.filter(|_| kind == Bracket::Square && term.starts_line);
                mends += 1;
                error.get_or_insert_with(|| never_opened(kind, culprit.unwrap_or(term.span)));
                continue;
            }
            _ => {}
        }
        balanced.push(term);
    }
    if let Some(&(kind, opener)) = open.last() {
        // A `]` that is indented less than its `[` was meant for an outer one.
        let opener =
            outdented.filter(|&inner| kind == Bracket::Square && inner > opener).unwrap_or(opener);
        error.get_or_insert_with(|| mistakes::never_closed(kind, opener));
        mends += open.len();
        let span = balanced.last().map_or(opener, |term: &Term| term.span).after();
        let closer = |&(kind, _)| Term { kind: TermKind::Close(kind), span, starts_line: false };
        balanced.extend(open.iter().rev().map(closer));
    }
    let with_doubt = |error: Diagnostic| {
        let doubt = in_doubt(&error, body, sources).filter(|_| mends == 1);
        (error, doubt.unwrap_or(body))
    };
    (balanced, error.map(with_doubt))
}

/// The lines that one bracket can have thrown out of step.
fn in_doubt(error: &Diagnostic, body: Span, sources: &Sources) -> Option<Span> {
    let (bracket, file) = (error.span()?, &sources[body.file]);
    let line = Span::new(body.file, file.line_range(file.line_at(bracket.start())));
    match error.code {
        code if code == codes::UNCLOSED_BRACKET => Some(line),
        // Its partner may be missing from any line before it.
        code if code == codes::UNOPENED_BRACKET => Some(body.before().to(line)),
        _ => None,
    }
}

fn indent(span: Span, sources: &Sources) -> usize {
    let file = &sources[span.file];
    let line = &file.text()[file.line_start(span.start())..];
    line.chars().take_while(|it| matches!(it, ' ' | '\t' | '\u{a0}')).take(256).count()
}

fn replace_braces(terms: &mut [Term]) -> Option<Diagnostic> {
    let mut fix: Option<Fix> = None;
    for term in terms {
        let (bracket, replacement) = match &mut term.kind {
            TermKind::Open(bracket @ Bracket::Curly) => (bracket, "["),
            TermKind::Close(bracket @ Bracket::Curly) => (bracket, "]"),
            _ => continue,
        };
        *bracket = Bracket::Square;
        fix = Some(match fix {
            Some(fix) => fix.and(term.span, replacement),
            None => Fix::certain(term.span, replacement),
        });
    }
    let fix = fix?;
    Some(
        Diagnostic::new(codes::WRONG_BRACKET, "Logo has no curly brackets")
            .at(fix.edits[0].span, "this kind is from other languages")
            .help("Put commands that belong together between `[` and `]`.")
            .fix(fix),
    )
}

fn wrong_closer(kind: Bracket, opener: Span, closer: Span) -> Diagnostic {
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

fn never_opened(kind: Bracket, closer: Span) -> Diagnostic {
    let (open, close) = kind.characters();
    Diagnostic::new(codes::UNOPENED_BRACKET, format!("this `{close}` has no `{open}` to close"))
        .at(closer, "one too many")
        .help(format!("Remove it, or add the missing `{open}` before it."))
        .fix(Fix::likely(closer, ""))
}

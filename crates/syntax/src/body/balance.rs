//! Makes the brackets of a body match, so that the grammar never fails.

use logoc_diagnostics::{Diagnostic, Fix, Sources, Span};

use crate::brackets::{never_closed, never_opened, wrong_closer};
use crate::resolve::{Term, TermKind};
use crate::{Bracket, codes};

/// Returns the `terms` of `body` with matching brackets, and the first mistake that had to be
/// repaired, with the part of the body that it puts in doubt.
///
/// Later mistakes in the same body are too likely to follow from the first to be worth a message.
pub(super) fn balance(
    mut terms: Vec<Term>,
    body: Span,
    sources: &Sources,
) -> (Vec<Term>, Option<(Diagnostic, Span)>) {
    let mut error = replace_braces(&mut terms);
    let mut repairs = usize::from(error.is_some());
    let surplus = |kind| {
        let count = |wanted: TermKind| terms.iter().filter(|term| term.kind == wanted).count();
        count(TermKind::Open(kind)).cmp(&count(TermKind::Close(kind)))
    };
    let [square, round] = [Bracket::Square, Bracket::Round].map(surplus);
    let surplus = |kind| if kind == Bracket::Square { square } else { round };

    let mut balanced = Vec::with_capacity(terms.len());
    let mut open: Vec<(Bracket, Span)> = Vec::new();
    // The likeliest culprits by indentation: a `[` that lacks its `]`, and a `]` too many.
    let (mut outdented, mut early) = (None, None);
    for mut term in terms {
        match (&term.kind, open.last().copied()) {
            (&TermKind::Open(kind), _) => open.push((kind, term.span)),
            (&TermKind::Close(kind), Some((innermost, opener))) if kind == innermost => {
                let deeper = || indent(term.span, sources).cmp(&indent(opener, sources));
                if square.is_gt() && term.starts_line && outdented.is_none() && deeper().is_lt() {
                    outdented = Some(opener);
                }
                let may_be_extra = square.is_lt() && kind == Bracket::Square && !term.starts_line;
                if may_be_extra && early.is_none() && deeper().is_gt() {
                    early = Some(term.span);
                }
                open.pop();
            }
            (&TermKind::Close(kind), Some((innermost, opener)))
                if !surplus(kind).is_lt() || surplus(innermost).is_gt() =>
            {
                repairs += 1;
                error.get_or_insert_with(|| {
                    if surplus(kind).is_lt() {
                        wrong_closer(innermost, opener, term.span)
                    } else {
                        never_closed(innermost, opener)
                    }
                });
                term.kind = TermKind::Close(innermost);
                open.pop();
            }
            (&TermKind::Close(kind), _) => {
                // A `]` that starts a line is deliberate, so an earlier one is the extra.
                let culprit = early.filter(|_| kind == Bracket::Square && term.starts_line);
                repairs += 1;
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
        error.get_or_insert_with(|| never_closed(kind, opener));
        repairs += open.len();
        let (span, token) =
            balanced.last().map_or((opener, 0), |last: &Term| (last.span.after(), last.token));
        let closer =
            |&(kind, _)| Term { kind: TermKind::Close(kind), span, starts_line: false, token };
        balanced.extend(open.iter().rev().map(closer));
    }
    let with_doubt = |error: Diagnostic| {
        let doubt = in_doubt(&error, body, sources).filter(|_| repairs == 1);
        (error, doubt.unwrap_or(body))
    };
    (balanced, error.map(with_doubt))
}

/// The lines whose parse cannot be trusted after this one bracket `error`.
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
    line.chars()
        .take_while(|character| matches!(character, ' ' | '\t' | '\u{a0}'))
        .take(256)
        .count()
}

fn replace_braces(terms: &mut [Term]) -> Option<Diagnostic> {
    let count = |kind: TermKind| terms.iter().filter(|term| term.kind == kind).count();
    let are_paired =
        count(TermKind::Open(Bracket::Curly)) == count(TermKind::Close(Bracket::Curly));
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
            None => Fix::likely(term.span, replacement).unambiguous_if(are_paired),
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

#[cfg(test)]
mod tests {
    use crate::testing::{CRICKET, assert_fixes, assert_suggests, parse};

    #[test]
    fn indentation_shows_which_bracket_is_at_fault() {
        let culprit = |text| parse(CRICKET, text).1[0].span().unwrap().start();
        assert_eq!(culprit("loop [\n  if 1 [\n    on\n]"), 14);
        assert_eq!(culprit("loop [\n  if 1 [on]]\n  off\n]"), 18);
    }

    #[test]
    fn brackets_of_the_wrong_kind_are_replaced() {
        assert_fixes(CRICKET, "loop {if 1 {on}}", "loop [if 1 [on]]");
        assert_suggests(CRICKET, "loop [on)", "loop [on]");
        assert_suggests(CRICKET, "loop [on}", "loop [on]");
    }
}

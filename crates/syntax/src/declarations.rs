//! Reads `global [..]`, `array [..]` and the frame of `menu N [..]`.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix, Sources, Span};

use crate::ast::{Array, Name};
use crate::mistakes::unclosed_bracket;
use crate::token::span_of;
use crate::{Token, TokenKind, codes, spelling};

const PROSE_HINT: &str = "If this line is only a note, put `;` before it.";

/// The names of a `global`.
pub(crate) fn globals(
    tokens: &[Token],
    sources: &Sources,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Name> {
    let mut names = entries(tokens, "global [speed count]", sources, errors);
    for name in &mut names {
        if let Some(bare) = name.key.strip_prefix([':', '"']).filter(|bare| spelling::is_name(bare))
        {
            let written: String = sources.text(name.span).chars().skip(1).collect();
            let message = "the name of a global has no mark before it";
            errors.push(
                Diagnostic::new(codes::BAD_DECLARATION, message)
                    .at(name.span, "remove the first character")
                    .help(format!("Write {}, here and wherever you use it.", quote(&written)))
                    .fix(Fix::certain(name.span, written)),
            );
            name.key = bare.to_owned();
        }
    }
    let is_value = |name: &Name| name.key == "=" || spelling::number(&name.key).is_some();
    if let Some(value) = names.iter().find(|name| is_value(name)) {
        errors.push(
            Diagnostic::new(codes::BAD_DECLARATION, "`global` takes only names, not values")
                .at(value.span, "this is not a name")
                .help(
                    "Declare it with `global [speed]`, and give it a value inside a procedure \
                     with `setspeed 5`.",
                ),
        );
        names.retain(|name| !is_value(name));
    }
    names
}

/// The names and lengths of an `array`.
pub(crate) fn arrays(
    tokens: &[Token],
    sources: &Sources,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Array> {
    let is_length = |entry: &Name| {
        !spelling::is_name(&entry.key) && entry.key.starts_with(|it| "-$0123456789".contains(it))
    };
    let errors_before = errors.len();
    let mut entries = entries(tokens, "array [scores 10]", sources, errors).into_iter().peekable();
    let mut arrays = Vec::new();
    while let Some(name) = entries.next() {
        let length = entries.next_if(is_length);
        let value = length.as_ref().and_then(|length| spelling::number(&length.key));
        let value = value.and_then(|value| usize::try_from(value).ok()).filter(|&value| value > 0);
        let problem = match length {
            _ if is_length(&name) => {
                Some((name.span, "an array needs a name before its length".into()))
            }
            None => Some((
                name.span,
                format!("the array {} has no length", quote(sources.text(name.span))),
            )),
            Some(length) => value
                .is_none()
                .then(|| (length.span, "an array holds from 1 to 32767 numbers".into())),
        };
        // After one slip the names and lengths are out of step, so the rest would be follow-ons.
        if let Some((span, message)) = problem.filter(|_| errors.len() == errors_before) {
            errors.push(Diagnostic::new(codes::BAD_DECLARATION, message).at(span, "here").help(
                "Write each name, then how many numbers it holds: `array [scores 10 times 5]`.",
            ));
        }
        arrays.extend((!is_length(&name)).then(|| Array { name, length: value.unwrap_or(1) }));
    }
    arrays
}

/// The words in the list of a declaration. Commas separate them too.
fn entries(
    tokens: &[Token],
    example: &str,
    sources: &Sources,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Name> {
    let (keyword, rest) = (&tokens[0], &tokens[1..]);
    let inside = match rest {
        [open, inside @ .., close] if open.opens_list() && close.closes_list() => inside,
        [open, inside @ ..] if open.opens_list() => {
            errors.push(unclosed_bracket(open));
            inside
        }
        _ => {
            let message =
                format!("{} needs a list in square brackets", quote(sources.text(keyword.span)));
            let error = Diagnostic::new(codes::BAD_DECLARATION, message)
                .at(span_of(rest).unwrap_or(keyword.span), "no `[` here")
                .help(format!("Write it like `{example}`. {PROSE_HINT}"));
            errors.push(error);
            // Keep what looks like names, so that their uses are not reported as well.
            let is_kept = |key: &str| {
                spelling::is_name(key) || keyword.is("array") && spelling::number(key).is_some()
            };
            return split(rest, sources).filter(|entry| is_kept(&entry.key)).collect();
        }
    };
    split(inside, sources).collect()
}

fn split(tokens: &[Token], sources: &Sources) -> impl Iterator<Item = Name> {
    tokens.iter().flat_map(|token| {
        let mut start = token.span.start();
        sources.text(token.span).split(',').filter_map(move |part| {
            let span = Span::new(token.span.file, start..start + part.len());
            start = span.end() + 1;
            Some(Name { key: spelling::key(part), span }).filter(|name| !name.key.is_empty())
        })
    })
}

/// The number of a `menu`, where that is, and the tokens of its commands.
pub(crate) fn menu(tokens: &[Token]) -> Result<(i16, Span, &[Token]), Diagnostic> {
    match tokens {
        [_, Token { kind: TokenKind::Number(number), span, .. }, open, rest @ ..]
            if open.opens_list() =>
        {
            match open.list_length {
                Some(_) => Ok((*number, *span, &rest[..rest.len() - 1])),
                None => Err(unclosed_bracket(open)),
            }
        }
        _ => Err(Diagnostic::new(
            codes::BAD_MENU,
            "`menu` needs a number, then commands in square brackets",
        )
        .at(tokens[0].span, "this starts a menu item")
        .help(format!("Write it like `menu 1 [dance]`. {PROSE_HINT}"))),
    }
}

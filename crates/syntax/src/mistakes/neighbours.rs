//! Unknown words whose cause shows in the word before them, or in their own shape.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix, Span};
use logoc_dialects::{Form, InputKind};

use super::numbers;
use crate::body::Reader;
use crate::{Token, TokenKind, codes, spelling};

/// Explains `key`, which follows `previous` on its line.
pub(super) fn after(
    previous: &Token,
    key: &str,
    span: Span,
    reader: Reader<'_>,
) -> Option<Diagnostic> {
    if matches!(previous.kind, TokenKind::Number(_)) {
        // A single letter is as likely to be a variable.
        return numbers::unit(key, span).filter(|_| key.len() > 1);
    }
    let word = reader.dialect.word(previous.word()?).filter(|_| spelling::is_name(key))?;
    let (name, written) = (&word.name, reader.sources.text(span));
    let error = |message: String, help: String| {
        Diagnostic::new(codes::UNKNOWN_WORD, message)
            .at(span, "Logo looks for a procedure of this name")
            .help(help)
    };
    Some(match word.inputs.first()?.kind {
        InputKind::Variable => error(
            format!("`{name}` needs a quotation mark before the name {}", quote(written)),
            format!(
                "Write {}. Only inputs, and the variables that `let` has made, can be changed so.",
                quote(format!("{name} \"{written}"))
            ),
        )
        .fix(Fix::likely(span.before(), "\"")),
        InputKind::Bindings => error(
            format!("`{name}` needs its variables in square brackets"),
            format!("Write it like {}.", quote(format!("{name} [{written} 5]"))),
        ),
        _ => return None,
    })
}

/// Explains `motor a`.
pub(super) fn motor(first: &Token, second: &Token, reader: Reader<'_>) -> Option<Diagnostic> {
    let names_motor = matches!(first.word()?, "motor" | "motors") && !second.starts_line;
    prefixed(&format!("motor{}", second.word()?), first.span.to(second.span), reader)
        .filter(|_| names_motor)
}

/// Explains `key` if it is a known word with something stuck to its front.
pub(super) fn prefixed(key: &str, span: Span, reader: Reader<'_>) -> Option<Diagnostic> {
    let error = |right: String, help: &str| {
        Diagnostic::new(
            codes::FOREIGN_SYNTAX,
            format!("Logo does not have {}", quote(reader.sources.text(span))),
        )
        .at(span, "not the Logo way")
        .help(format!("Write {}. {help}", quote(&right)))
        .fix(Fix::likely(span, right))
    };
    let is_value = |name: &str| {
        name.starts_with(':')
            || reader.scope.get(name).is_some_and(|(_, it)| it.reports && it.form == Form::Prefix)
    };
    if let Some(value) = key.strip_prefix(['!', '~']).filter(|rest| is_value(rest)) {
        return Some(error(
            format!("(not {value})"),
            "The parentheses keep `not` to that one value.",
        ));
    }
    let selector = format!(
        "{},",
        key.strip_prefix("motor")?.trim_start_matches(['-', '_']).trim_end_matches(',')
    );
    reader
        .dialect
        .word(&selector)
        .map(|_| error(selector, "It selects that motor for the commands after it."))
}

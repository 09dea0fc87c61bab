//! Text that was meant as an item, and items that were meant as text.

use logoc_diagnostics::spelling::closest;
use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix};
use logoc_dialects::Dialect;

use crate::token::rest_of_line;
use crate::{Token, codes};

/// A sentence has at least this many words after its "To" that no board knows.
const FEWEST_WORDS: usize = 3;

/// `globals [x y]`: the error, and the names that were to be declared.
pub(crate) fn misspelt_declaration(text: &[Token]) -> Option<(Diagnostic, Vec<&str>)> {
    let (first, list) = (text.first()?, text.get(1..=text.get(1)?.list_length?)?);
    let ends_line = text.get(1 + list.len()).is_none_or(|next| next.starts_line);
    let keyword = closest(first.word()?, ["global", "array"]).filter(|_| ends_line)?;
    let error = Diagnostic::new(
        codes::BAD_DECLARATION,
        format!("{} declares nothing", quote(first.word()?)),
    )
    .at(first.span, "unknown word")
    .help(format!("Did you mean `{keyword}`?"))
    .fix(Fix::likely(first.span, keyword));
    Some((error, list.iter().filter_map(Token::word).collect()))
}

/// The error for `procedure`, which has no `end`, if it is really a sentence that starts with "To".
pub(crate) fn sentence(procedure: &[Token], dialect: &Dialect) -> Option<Diagnostic> {
    let is_known = |token: &Token| token.word().is_none_or(|word| dialect.word(word).is_some());
    let words = rest_of_line(&procedure[1..]).iter().filter(|token| !is_known(token)).count();
    let has_commands = procedure[1..].iter().any(|token| token.starts_line && is_known(token));
    (words >= FEWEST_WORDS && !has_commands).then(|| {
        Diagnostic::new(codes::BAD_HEADER, "a line that starts with `to` begins a procedure")
            .at(procedure[0].span, "this reads like a sentence")
            .help(
                "If this line is only a note, put `;` before it. If it is a procedure, finish it \
                 with `end`.",
            )
            .fix(Fix::likely(procedure[0].span.before(), "; "))
    })
}

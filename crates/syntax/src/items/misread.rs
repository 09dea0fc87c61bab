//! Text that was meant as an item, and items that were meant as text.

use logoc_diagnostics::spelling::closest;
use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix, Span};
use logoc_dialects::Dialect;

use crate::context::Context;
use crate::keyword::may_mean_to;
use crate::token::rest_of_line;
use crate::{Keyword, Token, codes};

/// A sentence has at least this many words after its "To" that the board does not know.
const FEWEST_WORDS: usize = 3;

/// `globals [x y]`: the error, and the names that were to be declared.
pub(crate) fn misspelt_declaration(text: &[Token]) -> Option<(Diagnostic, Vec<&str>)> {
    let (first, list) = (text.first()?, text.get(1..=text.get(1)?.list_length?)?);
    if text.get(1 + list.len()).is_some_and(|next| !next.starts_line) {
        return None;
    }
    let keyword = closest(first.word()?, [Keyword::Global.name(), Keyword::Array.name()])?;
    let message = format!("{} declares nothing", quote(first.word()?));
    let error = Diagnostic::new(codes::BAD_DECLARATION, message)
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
    if words < FEWEST_WORDS || has_commands {
        return None;
    }
    Some(
        Diagnostic::new(codes::BAD_HEADER, "a line that starts with `to` begins a procedure")
            .at(procedure[0].span, "this reads like a sentence")
            .help(
                "If this line is only a note, put `;` before it. If it is a procedure, finish it \
                 with `end`.",
            )
            .fix(Fix::likely(procedure[0].span.before(), "; ")),
    )
}

/// The error for bare commands that are really a procedure without its `to`.
pub(crate) fn procedure_without_to(tokens: &[Token], context: Context<'_>) -> Option<Diagnostic> {
    let first = tokens.first().filter(|first| context.is_unknown(first))?;
    let mut ends = tokens.iter().filter(|token| token.is_keyword(Keyword::End));
    let second = tokens.get(1).filter(|second| second.word().is_some() && !second.starts_line);
    // Many two-letter words are one typo away from `to`, so those need an `end` as well.
    let stands_for_to =
        may_mean_to(first.word()?) && (first.word()?.len() > 2 || ends.clone().next().is_some());
    let name = match second {
        Some(second) if stands_for_to => second,
        _ if ends.any(|end| end.starts_line) => first,
        _ => return None,
    };
    Some(missing_to(first.span, context.text(name)))
}

/// The error for text that starts at `first_word`, and was meant to define `name`.
pub(crate) fn missing_to(first_word: Span, name: &str) -> Diagnostic {
    let message = "this looks like a procedure, but it does not start with `to`";
    let header = quote(format!("to {name}"));
    Diagnostic::new(codes::BAD_HEADER, message)
        .at(first_word, "`to` belongs here")
        .help(format!("Start it with {header} on a line of its own, and finish it with `end`."))
}

#[cfg(test)]
mod tests {
    use crate::testing::{BOARD, CRICKET, assert_explains};

    #[test]
    fn each_misreading_gets_one_message() {
        assert_explains(CRICKET, "globals [x]\nto main setx x end", "`global`?");
        assert_explains(BOARD, "To run this, press START.\nto main end", "only a note");
        assert_explains(CRICKET, "dance\n  beep\nend", "`to dance`");
        assert_explains(CRICKET, "def dance():\n  beep", "`to dance`");
    }
}

//! Phrases from English, and from Scratch's blocks.

use logoc_diagnostics::Fix;
use logoc_diagnostics::text::quote;

use super::step::Recovery;
use crate::context::Context;
use crate::cursor::Cursor;
use crate::idioms::foreign;
use crate::token::span_of;
use crate::{Keyword, spelling};

/// `set score to 0` and `change score by 1`.
pub(super) fn assignment(cursor: Cursor<'_>, context: Context<'_>) -> Option<Recovery> {
    let verb = cursor.token().word().filter(|_| context.is_unknown(cursor.token()))?;
    let [name, preposition, rest @ ..] = cursor.ahead() else { return None };
    let key = name.word().filter(|key| spelling::is_name(key))?;
    let written = context.text(name);
    let operator = match verb {
        "set" | "change" if preposition.is_keyword(Keyword::To) => None,
        "change" | "increase" if preposition.is("by") => Some("+"),
        "decrease" if preposition.is("by") => Some("-"),
        _ => return None,
    };
    let start = match operator {
        Some(operator) => format!("set{written} {written} {operator}"),
        None => format!("set{written}"),
    };
    let value = rest.iter().take_while(|token| !token.closes_list() && !context.is_command(token));
    let value = span_of(&rest[..value.count()]).map_or("1", |span| context.sources.text(span));
    // Operators go from left to right, so a longer value has to be kept together.
    let needs_parentheses = operator.is_some() && value.contains(char::is_whitespace);
    let meant =
        if needs_parentheses { format!("{start} ({value})") } else { format!("{start} {value}") };

    let span = cursor.token().span.to(preposition.span);
    let mut error = foreign(span, context.sources).help(format!("Write {}.", quote(meant)));
    if !context.scope.knows(&format!("set{key}")) {
        let declaration = quote(format!("global [{written}]"));
        error = error.help(format!("Declare it first, with {declaration} at the top of the file."));
    }
    if !needs_parentheses {
        error = error.fix(Fix::likely(span, start));
    }
    Some(Recovery::as_unknown(3, error))
}

/// `greater than` and `is equal to`.
pub(super) fn comparison(cursor: Cursor<'_>, context: Context<'_>) -> Option<Recovery> {
    let start = usize::from(cursor.token().is("is"));
    let [adjective, last] = cursor.rest().get(start..start + 2)? else { return None };
    if !context.is_unknown(adjective) || !context.is_unknown(last) {
        return None;
    }
    let operator = match (adjective.word()?, last.word()?) {
        ("greater" | "more" | "bigger" | "larger" | "higher", "than") => ">",
        ("less" | "smaller" | "lower" | "fewer", "than") => "<",
        ("equal", "to") => "=",
        _ => return None,
    };
    let span = cursor.token().span.to(last.span);
    let error = foreign(span, context.sources).help(format!("Write `{operator}`."));
    Some(Recovery::as_unknown(start + 2, error.fix(Fix::likely(span, operator))))
}

#[cfg(test)]
mod tests {
    use crate::testing::{CRICKET, assert_explains, assert_suggests};

    #[test]
    fn a_phrase_becomes_the_set_word() {
        assert_suggests(CRICKET, "global [n] set n to 0", "global [n] setn 0");
        assert_suggests(CRICKET, "global [n] change n by -1 beep", "global [n] setn n + -1 beep");
        assert_suggests(CRICKET, "set power to 3", "setpower 3");
        assert_explains(CRICKET, "global [n] loop [decrease n by 2 * n]", "`setn n - (2 * n)`.");
        assert_explains(CRICKET, "set laps to 0", "`global [laps]`");
    }

    #[test]
    fn a_comparison_in_words_becomes_its_operator() {
        assert_suggests(CRICKET, "if ir greater than 3 []", "if ir > 3 []");
        assert_suggests(CRICKET, "if ir is equal to 3 []", "if ir = 3 []");
        assert_explains(CRICKET, "if ir is less than 3 []", "`<`");
    }
}

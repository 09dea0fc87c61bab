//! One word that is typed as several.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix};

use super::step::Recovery;
use crate::context::Context;
use crate::cursor::Cursor;
use crate::idioms::{Idiom, foreign};
use crate::token::span_of;
use crate::{Token, codes, spelling};

/// `a b`, `a and b` and `a,b,`. With each comma put right, only the last motor would be selected.
pub(super) fn selectors(cursor: Cursor<'_>, context: Context<'_>) -> Option<Recovery> {
    let motors = &context.dialect.motors;
    let is_part = |token: &&Token| {
        token.word().is_some_and(|word| {
            word.chars().all(|letter| letter == ',' || motors.named(letter).is_some())
                && context.scope.definition(word).is_none()
        })
    };
    let first = Some(cursor.token()).filter(is_part)?;
    let later = match cursor.ahead() {
        [and, second, command, ..]
            if and.is("and") && is_part(&second) && context.is_command(command) =>
        {
            2
        }
        ahead => ahead.iter().take(motors.names.len()).take_while(is_part).count(),
    };
    let parts = &cursor.rest()[..=later];
    let written =
        parts.iter().filter(is_part).filter_map(Token::word).collect::<Vec<_>>().join(",");
    let groups: Vec<_> = written.split(',').filter(|group| !group.is_empty()).collect();
    let mut letters: Vec<_> = groups.concat().chars().collect();
    letters.sort_unstable();
    let selector = &context.dialect.selector(&String::from_iter(letters))?.name;
    // In `note a b` the letters are meant as inputs.
    let is_input = cursor
        .previous()
        .and_then(|word| context.signature(word))
        .is_some_and(|word| word.inputs > 0);
    let is_wrong = parts.iter().any(|part| context.is_unknown(part));
    if groups.len() < 2 || is_input || !is_wrong {
        return None;
    }
    let span = span_of(parts).unwrap_or(first.span);
    let error =
        Diagnostic::new(codes::SPACING, "motors that run together are selected by one word")
            .at(span, "each name replaces the one before")
            .help(format!("Write {}.", quote(selector)))
            .fix(Fix::likely(span, selector));
    Some(Recovery::skip(parts.len(), error))
}

/// `a ,`, `: n`, `set power` and `on for`.
pub(super) fn word(cursor: Cursor<'_>, context: Context<'_>) -> Option<Recovery> {
    let (first, second) = (cursor.token(), cursor.next()?);
    let (left, right) = (first.word()?, second.word()?);
    if !context.is_unknown(first) && !context.is_unknown(second) {
        return None;
    }
    // In `if (switcha): beep` the colon is Python's.
    let may_be_variable = !context.is_command(second) || context.mentions.of_variable(right) > 0;
    let joiner = ["", "-"].into_iter().find(|joiner| {
        left == ":" && spelling::is_name(right) && may_be_variable
            || context.scope.knows(&[left, joiner, right].concat())
    })?;
    // In `sensor a`, the `a` may be an input without its colon.
    let takes_input = context.signature(first).is_some_and(|signature| signature.inputs > 0);
    let may_be_input = takes_input && context.mentions.of_variable(right) > 0;
    // In `b send`, the `b` may be a motor's name without its comma.
    let may_be_selector = context.dialect.selector(left).is_some() && context.is_command(second);
    let span = first.span.to(second.span);
    let joined = [context.text(first), context.text(second)].join(joiner);
    let error = Diagnostic::new(codes::SPACING, format!("{} is one word", quote(&joined)))
        .at(span, "there is a space in it")
        .help(format!("Write {}.", quote(&joined)))
        .fix(Fix::likely(span, joined).unambiguous_if(!may_be_input && !may_be_selector));
    Some(Recovery::as_unknown(2, error))
}

/// `> =` and `< >`, which would be another language's operators without the space.
pub(super) fn operator(cursor: Cursor<'_>, context: Context<'_>) -> Option<Recovery> {
    let (first, second) = (cursor.token(), cursor.next()?);
    let is_comparison = |token: &Token| matches!(token.word(), Some("<" | ">" | "=" | "!"));
    if !is_comparison(first) || !is_comparison(second) {
        return None;
    }
    let idiom = Idiom::of(&[first.word()?, second.word()?].concat())?;
    let error = foreign(first.span.to(second.span), context.sources).help(idiom.advice);
    Some(Recovery::as_unknown(2, error))
}

/// `b ,on` and `repea t4`: two words with the space one letter out of place.
pub(super) fn misplaced_space(cursor: Cursor<'_>, context: Context<'_>) -> Option<Recovery> {
    let (first, second) = (cursor.token(), cursor.next()?);
    if !context.is_unknown(first) || !context.is_unknown(second) {
        return None;
    }
    let (left, right) = (context.text(first), context.text(second));
    let cuts = [left.len() + right.chars().next()?.len_utf8(), left.char_indices().last()?.0];
    let joined = [left, right].concat();
    let is_known =
        |word: &str| context.scope.knows(&spelling::key(word)) || spelling::number(word).is_some();
    let (left, right) = cuts
        .into_iter()
        .map(|cut| joined.split_at(cut))
        .find(|&(left, right)| is_known(left) && is_known(right))?;
    let (span, meant) = (first.span.to(second.span), format!("{left} {right}"));
    let error = Diagnostic::new(codes::SPACING, "a space is in the wrong place")
        .at(span, "neither of these is a word")
        .help(format!("Write {}.", quote(&meant)))
        .fix(Fix::likely(span, meant));
    Some(Recovery::as_unknown(2, error))
}

#[cfg(test)]
mod tests {
    use crate::testing::{
        BOARD, CRICKET, assert_clean, assert_explains, assert_fixes, assert_suggests,
    };

    #[test]
    fn several_selectors_are_one_suggestion() {
        for text in ["a b on", "a, b on", "b,a, on", "a and b on"] {
            assert_suggests(CRICKET, text, "ab, on");
        }
        assert_clean(CRICKET, "a, b, (on)");
    }

    #[test]
    fn two_halves_of_a_word_are_joined() {
        assert_fixes(CRICKET, "on for 10", "onfor 10");
        assert_fixes(CRICKET, "a , on", "a, on");
        assert_fixes(CRICKET, "to turn-left turn left end", "to turn-left turn-left end");
        assert_fixes(CRICKET, "to f :n wait : n end", "to f :n wait :n end");
        assert_suggests(BOARD, "to f :a send sensor a end", "to f :a send sensora end");
        assert_suggests(CRICKET, "b send 3", "bsend 3");
        assert_fixes(CRICKET, "b rake", "brake");
    }

    #[test]
    fn a_space_is_moved_by_one_letter() {
        assert_suggests(CRICKET, "b ,on", "b, on");
        assert_suggests(CRICKET, "repea t4 [beep]", "repeat 4 [beep]");
        assert_suggests(CRICKET, "onfor 2w ait 2", "onfor 2 wait 2");
    }

    #[test]
    fn a_foreign_operator_is_recognised_with_a_space_in_it() {
        assert_explains(CRICKET, "if ir > = 3 []", "at least");
        assert_explains(CRICKET, "if ir ! = 3 []", "is not");
        assert_clean(BOARD, "if ir > - 3 []");
    }

    #[test]
    fn a_colon_before_a_command_is_no_input() {
        assert_explains(CRICKET, "if (switcha): beep", "go in `[ ]`");
    }
}

//! Words that were meant as text to show, and would be read as code.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix};
use logoc_dialects::InputKind;

use super::step::Recovery;
use crate::brackets::never_closed;
use crate::context::Context;
use crate::cursor::Cursor;
use crate::dialects::resembles_word_taking;
use crate::resolve::{TermKind, text_of};
use crate::spelling::plain;
use crate::token::{rest_of_line, span_of};
use crate::{Bracket, Token, codes};

/// A text between quotation marks, as other languages write it.
pub(super) struct Quotation<'a> {
    pub tokens: &'a [Token],
    /// The same as a Logo list.
    pub list: String,
}

impl<'a> Quotation<'a> {
    /// The one that starts at the cursor, and ends on the same line.
    pub fn at(cursor: Cursor<'a>, context: Context<'_>) -> Option<Self> {
        let first = plain(context.text(cursor.token()));
        let mark = first.chars().next().filter(|mark| ['"', '\''].contains(mark))?;
        let length = if first[1..].contains(mark) {
            1
        } else {
            2 + cursor.ahead().iter().position(|token| plain(context.text(token)).contains(mark))?
        };
        let tokens = &cursor.rest()[..length];
        let last = plain(context.text(&tokens[length - 1]));
        // In `type "a print "b"` the second mark starts a word of its own.
        if length > 1 && last.len() > 1 && last.starts_with(mark) {
            return None;
        }
        let written = plain(context.sources.text(span_of(tokens)?));
        let inside = written[1..].strip_suffix(mark)?;
        Some(Self { tokens, list: format!("[{}]", inside.trim()) })
    }

    /// Whether its words can only be text, and a list would show them as they are.
    pub fn is_plain_text(&self, context: Context<'_>) -> bool {
        let inside = &self.list[1..self.list.len() - 1];
        !inside.contains(['[', ']', '"', '\\'])
            && !self.tokens.iter().any(|token| context.is_command(token))
    }
}

/// `"hello there"` and `'hello'`.
pub(super) fn string(cursor: Cursor<'_>, context: Context<'_>) -> Option<Recovery> {
    let quotation = Quotation::at(cursor, context)?;
    let (length, span) = (quotation.tokens.len(), span_of(quotation.tokens)?);
    let is_single = cursor.token().word().is_some();
    // `"hello"` is a Logo word, whose last letter is the second mark.
    if !is_single && length == 1 || is_single && cursor.token().starts_line {
        return None;
    }
    let taker = cursor.previous();
    if taker.is_some_and(|taker| context.is_unknown(taker)) {
        return Some(Recovery { length, replacement: None, error: None });
    }
    let message = if is_single {
        "text has no single quotation marks in Logo"
    } else {
        "a quotation mark covers only one word in Logo"
    };
    let is_printed =
        taker.and_then(|taker| context.first_input(taker)) == Some(InputKind::Printable);
    let has_one_reading = is_printed && quotation.is_plain_text(context);
    let error = Diagnostic::new(codes::FOREIGN_SYNTAX, message)
        .at(span, "not the Logo way")
        .help(format!("Put the text in square brackets: {}.", quote(&quotation.list)))
        .fix(Fix::likely(span, quotation.list).unambiguous_if(has_one_reading));
    Some(Recovery::as_unknown(length, error))
}

/// `prnit [all done]`, or `print [all done]` on a board without it. Only that word is a mistake.
pub(super) fn list_of_unknown_word(cursor: Cursor<'_>, context: Context<'_>) -> Option<Recovery> {
    let list = cursor.rest().get(..cursor.token().list_length?)?;
    let word = cursor.previous().filter(|word| context.is_unknown(word))?.word()?;
    if !resembles_word_taking(word, [InputKind::Printable, InputKind::Bindings]) {
        return None;
    }
    let text = text_of(&list[1..list.len() - 1], context.sources);
    Some(Recovery { length: list.len(), replacement: Some(TermKind::Text(text)), error: None })
}

/// `print [all done`. The words are text, though no `]` says where it ends.
pub(super) fn unclosed_list(cursor: Cursor<'_>, context: Context<'_>) -> Option<Recovery> {
    let [word, opener, rest @ ..] = cursor.rest() else { return None };
    let is_unclosed = opener.opens_list() && opener.list_length.is_none();
    if !is_unclosed || context.first_input(word) != Some(InputKind::Printable) {
        return None;
    }
    Some(Recovery::skip(2 + rest_of_line(rest).len(), never_closed(Bracket::Square, opener.span)))
}

#[cfg(test)]
mod tests {
    use crate::testing::{
        BOARD, CRICKET, assert_clean, assert_explains, assert_fixes, assert_suggests,
    };

    #[test]
    fn a_string_becomes_a_list_unless_it_may_hold_commands() {
        assert_fixes(BOARD, "print \u{201c}two words\u{201d}", "print [two words]");
        assert_fixes(BOARD, "type \"score: \"", "type [score:]");
        assert_fixes(BOARD, "say 'hi'", "say [hi]");
        assert_suggests(BOARD, "type \"a print b\"", "type [a print b]");
    }

    #[test]
    fn marks_that_each_start_a_word_are_no_pair() {
        assert_clean(BOARD, "type \"a print \"b\"");
    }

    #[test]
    fn the_text_after_a_mistake_is_not_read_as_code() {
        assert_explains(BOARD, "prnit [all done]", "`print`?");
        assert_explains(CRICKET, "print [all done]", "cannot show text");
        assert_explains(CRICKET, "print \"all done\"", "cannot show text");
        assert_explains(BOARD, "print [all done\nbeep", "never closed");
    }
}

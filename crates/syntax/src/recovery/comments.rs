//! What is no part of the commands around it: other languages' comments, and misplaced items.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix, Span};
use logoc_dialects::{Operation, Operator};

use super::step::Recovery;
use crate::context::Context;
use crate::cursor::Cursor;
use crate::items::outline::inner_item_length;
use crate::spelling::{self, is_foreign_comment_mark};
use crate::{Token, codes};

/// `global [x]` among commands.
pub(super) fn misplaced_item(cursor: Cursor<'_>, context: Context<'_>) -> Option<Recovery> {
    let keyword = cursor.token().keyword().filter(|_| context.is_unknown(cursor.token()))?;
    let length = inner_item_length(cursor.rest())?;
    let message = format!("`{}` cannot stand among commands", keyword.name());
    let error = Diagnostic::new(codes::MISPLACED_ITEM, message)
        .at(cursor.token().span, "move this")
        .help("Give it a line of its own at the top of the file, outside every procedure.");
    Some(Recovery::skip(length, error))
}

/// `sensora // 2`
pub(super) fn whole_number_division(cursor: Cursor<'_>, context: Context<'_>) -> Option<Recovery> {
    let token = cursor.token();
    let glued = token.word()?.strip_prefix("//")?;
    let has_divisor = if glued.is_empty() {
        context.starts_value(cursor.next()?)
    } else {
        spelling::number(glued).is_some() || glued.starts_with(':')
    };
    // In `wait 10 // 1 second` the rest is a remark.
    let is_code = !cursor.ahead().iter().any(|token| context.is_unknown(token) && !token.is("//"));
    if !has_divisor || !is_code || !context.ends_value(cursor.previous()?) {
        return None;
    }
    let divide = &context.dialect.word_for(Operation::Binary(Operator::Divide))?.name;
    let error = Diagnostic::new(codes::FOREIGN_SYNTAX, "Logo does not have `//`")
        .at(token.span, "not the Logo way")
        .help(format!("Divide with `{divide}`, which always drops the remainder."))
        .help("A comment starts with `;`.")
        .fix(Fix::likely(token.span, format!("{divide} {glued}").trim_end()));
    Some(Recovery::as_unknown(1, error))
}

/// `// loud`, `# loud`, `/* loud */` and `rem loud`.
pub(super) fn foreign_comment(cursor: Cursor<'_>, context: Context<'_>) -> Option<Recovery> {
    let first = cursor.token();
    let word = first.word().filter(|_| context.is_unknown(first))?;
    let starts_remark = first.starts_line && (word == "rem" || word.starts_with('\''));
    // In `send #10` the mark stands for "number".
    let taker = cursor.previous().and_then(|previous| context.signature(previous));
    let is_input = word.len() > 1 && taker.is_some_and(|taker| taker.inputs > 0);
    let is_hash = word.starts_with('#') && !is_input;
    if !(is_foreign_comment_mark(word) || is_hash || starts_remark) {
        return None;
    }
    let written = context.text(first);
    let text =
        if word == "rem" { "" } else { written.trim_start_matches(['/', '*', '#', '-', '\'']) };
    let mark = Span::new(first.span.file, first.span.start()..first.span.end() - text.len());
    let message = format!("{} does not start a comment in Logo", quote(context.sources.text(mark)));
    let error = Diagnostic::new(codes::FOREIGN_COMMENT, message)
        .at(mark, "this is from another language")
        .help("Write `;` instead. The rest of that line is then a comment.");

    let rest = cursor.rest();
    if word.starts_with("/*") {
        let last = rest.iter().position(|token| context.text(token).ends_with("*/"));
        let error = error.help("Each line of a long comment needs its own `;`.");
        return Some(Recovery::skip(last.map_or(rest.len(), |last| last + 1), error));
    }
    let length = 1 + remark_length(&rest[1..]);
    // `#` and `--` can be mistakes of other kinds, and `;` would hide whatever follows.
    let is_comment_mark = word.starts_with("//") || word == "#" && first.starts_line;
    let ends_line = rest.get(length).is_none_or(|next| next.starts_line);
    let has_one_reading = is_comment_mark && ends_line && !may_divide(cursor, text, context);
    Some(Recovery::skip(length, error.fix(Fix::likely(mark, ";").unambiguous_if(has_one_reading))))
}

/// The rest of the line, up to any `]` that it has not opened.
fn remark_length(tokens: &[Token]) -> usize {
    let mut open = 0;
    let is_inside = |token: &&Token| {
        open += i32::from(token.opens_list()) - i32::from(token.closes_list());
        open >= 0 && !token.starts_line
    };
    tokens.iter().take_while(is_inside).count()
}

/// Whether the `//` at the cursor stands between what may be two values. `glued` touches it.
fn may_divide(cursor: Cursor<'_>, glued: &str, context: Context<'_>) -> bool {
    let may_be_value = |key: &str| {
        context.scope.get(key).is_some_and(|(_, signature)| signature.reports)
            || key.starts_with([':', '('])
            || spelling::number(key).is_some()
            || context.mentions.of_variable(key) > 0
    };
    let after =
        if glued.is_empty() { cursor.next().map(|next| context.text(next)) } else { Some(glued) };
    let follows_value = cursor
        .previous()
        .is_some_and(|previous| !context.is_command(previous) && !previous.closes_list());
    follows_value && after.is_some_and(|after| may_be_value(&spelling::key(after)))
}

#[cfg(test)]
mod tests {
    use crate::testing::{CRICKET, assert_explains, assert_fixes, assert_suggests};

    #[test]
    fn two_slashes_between_values_divide() {
        assert_suggests(CRICKET, "send sensora // 2", "send sensora / 2");
        assert_suggests(CRICKET, "send (1 + 2) //2 beep", "send (1 + 2) / 2 beep");
        assert_explains(CRICKET, "to f :n send :n // :n end", "`/`");
    }

    #[test]
    fn a_comment_is_converted_only_if_nothing_else_can_be_meant() {
        assert_fixes(CRICKET, "beep // be loud", "beep ; be loud");
        assert_fixes(CRICKET, "beep //2 times", "beep ;2 times");
        assert_fixes(CRICKET, "# one\nbeep", "; one\nbeep");
        assert_suggests(CRICKET, "wait 10 // 1 second", "wait 10 ; 1 second");
        assert_suggests(CRICKET, "loop [beep // loud]", "loop [beep ; loud]");
        assert_suggests(CRICKET, "wait 7 # 2", "wait 7 ; 2");
        assert_explains(CRICKET, "send #10", "`#10`");
        assert_suggests(CRICKET, "REM one\nbeep", "; one\nbeep");
    }

    #[test]
    fn a_long_comment_is_one_error() {
        assert_explains(CRICKET, "/* one\ntwo */ beep", "its own `;`");
    }
}

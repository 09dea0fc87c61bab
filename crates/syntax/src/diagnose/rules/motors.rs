//! Words that were meant to select motors.

use logoc_diagnostics::text::{list, quote};
use logoc_diagnostics::{Diagnostic, Fix, Sources, Span};
use logoc_dialects::{Dialect, Operation, Word};

use crate::diagnose::site::{Explanation, Site};
use crate::resolve::Role;
use crate::{Token, TokenKind, codes, spelling};

/// The error for a motor selector that is written without its comma.
pub fn missing_comma(
    selector: &str,
    span: Span,
    has_one_reading: bool,
    sources: &Sources,
    dialect: &Dialect,
) -> Diagnostic {
    let error = Diagnostic::new(codes::MISSING_COMMA, "a motor's name needs a comma after it")
        .at(span, "no comma")
        .help(format!("Write {}. The comma is part of the word.", quote(selector)));
    if sources[span.file].text()[span.end()..].starts_with(';') {
        return error
            .help("A `;` is no comma: it makes the rest of the line a comment.")
            .fix(Fix::likely(Span::new(span.file, span.start()..span.end() + 1), selector));
    }
    let has_one_reading = has_one_reading && !may_follow_its_command(span, sources, dialect);
    error.fix(Fix::likely(span, selector).unambiguous_if(has_one_reading))
}

/// Whether the line has a motor command before any motor's name, as `on a off b` does. Its author
/// may then be writing each name after its command.
fn may_follow_its_command(name: Span, sources: &Sources, dialect: &Dialect) -> bool {
    /// The most bytes that are searched, so that a long line costs no more than short ones.
    const LOOKBACK: usize = 200;

    let file = &sources[name.file];
    let start = file.line_start(name.start()).max(name.start().saturating_sub(LOOKBACK));
    let before = &file.text()[file.text().ceil_char_boundary(start)..name.start()];
    let is_separator = |character: char| character.is_whitespace() || "[](),.:".contains(character);
    let is_motor_name = |word: &String| dialect.selector(word).is_some();
    let words = before.split(is_separator).map(spelling::key);
    words.take_while(|word| !is_motor_name(word)).any(|word| {
        dialect.word(&word).and_then(Word::operation).is_some_and(Operation::drives_motors)
    })
}

/// `a on` and `a. on`, but not `if c > 40`.
pub(super) fn selector_without_comma(site: &Site<'_>) -> Option<Explanation> {
    let (context, next) = (site.context, site.cursor.next());
    let is_value = next.is_some_and(|next| context.is_operator(next))
        || site.role == Role::Operand && !next.is_some_and(|next| context.is_command(next));
    if is_value {
        return None;
    }
    let selector = context.dialect.selector(site.key.trim_end_matches(['.', ':']))?;
    let has_one_reading = drives_motors(next, site) && site.role == Role::Statement;
    let error =
        missing_comma(&selector.name, site.span, has_one_reading, context.sources, context.dialect);
    if drives_motors(site.cursor.previous(), site) && !drives_motors(next, site) {
        let example = quote(format!("{} {}", selector.name, context.text(site.cursor.previous()?)));
        let error = error.help(format!("It comes before the command, as in {example}."));
        return Some(Diagnostic { fix: None, ..error }.into());
    }
    Some(error.into())
}

fn drives_motors(token: Option<&Token>, site: &Site<'_>) -> bool {
    token.and_then(|token| site.context.operation(token)).is_some_and(Operation::drives_motors)
}

/// `motora`, `motor-a`, `motor a` and `motor 1`.
pub(super) fn named_as_motor(site: &Site<'_>) -> Option<Explanation> {
    let dialect = site.context.dialect;
    let attached = site.key.strip_prefix("motor")?;
    let (name, span, covered) = if matches!(attached, "" | "s") {
        let next = site.cursor.next()?;
        let name = match &next.kind {
            TokenKind::Number(number) => number.to_string(),
            _ => next.word()?.to_owned(),
        };
        (name, site.span.to(next.span), 1)
    } else {
        (attached.trim_start_matches(['-', '_']).to_owned(), site.span, 0)
    };
    let name = name.trim_end_matches(',');
    let letters = match name.parse::<usize>() {
        Ok(number) => dialect.motors.names.get(number.checked_sub(1)?)?.to_string(),
        Err(_) => name.to_owned(),
    };
    let selector = &dialect.selector(&letters)?.name;
    let help =
        format!("Write {}. It selects that motor for the commands after it.", quote(selector));
    let error = site.foreign(span).help(help).fix(Fix::likely(span, selector));
    Some(Explanation::from(error).covering(covered))
}

/// `ba,`, `a+b,`, `e, on` and `both, on`.
pub(super) fn missing_selector(site: &Site<'_>) -> Option<Explanation> {
    let dialect = site.context.dialect;
    let name = site.key.strip_suffix(',').filter(|name| !name.is_empty())?;
    let name = name.replace(['+', '&'], "");
    let is_description = ["all", "both", "left", "right", "motors"].contains(&name.as_str());
    let is_other_motor = (is_description || matches!(name.as_bytes(), [b'a'..=b'z']))
        && drives_motors(site.cursor.next(), site);
    let has_own_letters =
        !name.is_empty() && name.chars().all(|letter| dialect.motors.named(letter).is_some());
    if !is_other_motor && !has_own_letters {
        return None;
    }
    let message = format!("the {} has no selector {}", dialect.title, quote(site.written));
    let error = Diagnostic::new(codes::UNKNOWN_WORD, message).at(site.span, "unknown word");
    let mut letters: Vec<_> = name.chars().collect();
    letters.sort_unstable();
    letters.dedup();
    let error = match dialect.selector(&String::from_iter(letters)) {
        Some(selector) => error
            .help(format!("Did you mean {}?", quote(&selector.name)))
            .fix(Fix::likely(site.span, &selector.name)),
        None => error.help(format!("Select motors with {}.", selectors(dialect))),
    };
    Some(error.into())
}

fn selectors(dialect: &Dialect) -> String {
    let words = dialect.words().map(|(_, word)| word);
    let selectors = words.filter(|word| matches!(word.operation(), Some(Operation::Select(_))));
    list(selectors.map(|word| quote(&word.name)), "or")
}

#[cfg(test)]
mod tests {
    use crate::testing::{CRICKET, assert_explains, assert_fixes, assert_suggests};

    #[test]
    fn a_comma_is_supplied_only_before_a_motor_command() {
        assert_fixes(CRICKET, "ab on", "ab, on");
        assert_fixes(CRICKET, "a. setpower 3", "a, setpower 3");
        assert_fixes(CRICKET, "a, on b off", "a, on b, off");
        assert_suggests(CRICKET, "onfor 10 a rd", "onfor 10 a, rd");
        assert_suggests(CRICKET, "a beep", "a, beep");
        assert_suggests(CRICKET, "a; on", "a, on");
        assert_explains(CRICKET, "off b", "as in `b, off`");
    }

    #[test]
    fn a_letter_where_a_value_belongs_is_no_motor() {
        assert_explains(CRICKET, "if c > 40 [beep]", "`global [c]`");
        assert_explains(CRICKET, "wait b", "`global [b]`");
    }

    #[test]
    fn a_motor_that_is_spelt_out_gets_its_selector() {
        for text in ["motorb on", "motor-b, on", "motor b on", "motor 2 on", "motor2 on"] {
            assert_suggests(CRICKET, text, "b, on");
        }
    }

    #[test]
    fn a_selector_that_the_board_lacks_is_no_other_word() {
        assert_suggests(CRICKET, "ba, on", "ab, on");
        assert_suggests(CRICKET, "a+b, on", "ab, on");
        assert_explains(CRICKET, "both, on", "`ab,`");
        assert_explains(CRICKET, "db, off", "`cd,`");
        assert_explains(CRICKET, "e, off", "no selector `e,`");
    }
}

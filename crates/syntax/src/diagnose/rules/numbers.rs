//! Words that were meant as numbers.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix};
use logoc_dialects::Quantity;

use crate::diagnose::site::{Explanation, Site};
use crate::spelling::number;
use crate::{TokenKind, codes};

const UNITS: [&str; 15] = [
    "s", "sec", "secs", "second", "seconds", "ms", "min", "minutes", "tenths", "%", "x", "cm",
    "deg", "degrees", "steps",
];

fn is_decimal(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_hexadecimal(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

fn unsigned(word: &str) -> &str {
    word.strip_prefix('-').unwrap_or(word)
}

/// What follows the digits with which `word` starts, if it starts with any.
fn after_digits(word: &str) -> Option<&str> {
    let rest = unsigned(word).trim_start_matches(|character: char| character.is_ascii_digit());
    if rest.len() < unsigned(word).len() { Some(rest) } else { None }
}

/// The digits on each side of `separator`. There may be none before it.
fn split_digits(word: &str, separator: char) -> Option<(&str, &str)> {
    let (before, after) = unsigned(word).split_once(separator)?;
    let are_digits = is_decimal(after) && (before.is_empty() || is_decimal(before));
    if are_digits { Some((before, after)) } else { None }
}

fn bad_number(message: &str, help: String, site: &Site<'_>) -> Diagnostic {
    Diagnostic::new(codes::BAD_NUMBER, message).at(site.span, "this number").help(help)
}

/// `70000`
pub(super) fn out_of_range(site: &Site<'_>) -> Option<Explanation> {
    let range = if is_decimal(unsigned(site.key)) {
        "-32768 to 32767"
    } else if site.key.strip_prefix('$').is_some_and(is_hexadecimal) {
        "$0 to $ffff, which is -32768 to 32767"
    } else {
        return None;
    };
    let size = if site.key.starts_with('-') { "small" } else { "large" };
    let message = format!("{} is too {size} for the robot", quote(site.key));
    let error = Diagnostic::new(codes::NUMBER_OUT_OF_RANGE, message)
        .at(site.span, "out of range")
        .help(format!("Numbers go from {range}. To count or wait for longer, use `repeat`."));
    Some(error.into())
}

/// `0x1f`
pub(super) fn hexadecimal(site: &Site<'_>) -> Option<Explanation> {
    let digits = site.key.strip_prefix("0x").filter(|digits| is_hexadecimal(digits))?;
    let meant = format!("${digits}");
    let help = format!("Write {}.", quote(&meant));
    let error = bad_number("hexadecimal numbers start with `$` in Logo", help, site);
    Some(error.fix(Fix::unambiguous(site.span, meant)).into())
}

/// `+5`
pub(super) fn plus_sign(site: &Site<'_>) -> Option<Explanation> {
    let digits = site.key.strip_prefix('+').filter(|digits| is_decimal(digits))?;
    let (alone, added) = (quote(digits), quote(format!("+ {digits}")));
    let help = format!("Write {alone} for the number, or {added} to add it.");
    Some(bad_number("a `+` cannot touch a number", help, site).into())
}

/// `1,000` and `60,5`.
pub(super) fn comma(site: &Site<'_>) -> Option<Explanation> {
    let (before, after) = split_digits(site.key, ',')?;
    let joined = site.key.replace(',', "");
    let help = if after.len() == 3 && number(&joined).is_some() {
        format!("Write {}.", quote(joined))
    } else {
        format!("Numbers are whole. For two inputs, write {}.", quote(format!("{before} {after}")))
    };
    Some(bad_number("a number cannot hold a comma", help, site).into())
}

/// `1.5`
pub(super) fn fraction(site: &Site<'_>) -> Option<Explanation> {
    let (whole, fraction) = split_digits(site.key, '.')?;
    let taker = site.cursor.previous().and_then(|previous| site.context.operation(previous));
    let help = if taker.and_then(|taker| taker.input(0)) == Some(Quantity::Tenths) {
        let tenths = number(&format!("{whole}{}", &fraction[..1])).unwrap_or(i16::MAX);
        format!(
            "Times are counted in tenths of a second, so for {} seconds write `{tenths}`.",
            quote(unsigned(site.key))
        )
    } else {
        "Round it up or down. If it is a time, count it in tenths of a second.".into()
    };
    Some(bad_number("the robot knows only whole numbers", help, site).into())
}

/// `1/2`, which is 0 as a division.
pub(super) fn common_fraction(site: &Site<'_>) -> Option<Explanation> {
    let (above, below) = split_digits(site.key, '/')?;
    if number(above)? >= number(below)? {
        return None;
    }
    let help = "A division drops the remainder, so this would be 0. Times are in tenths of a \
                second: `wait 5` is half a second.";
    Some(bad_number("the robot knows only whole numbers", help.into(), site).into())
}

/// `5s`
pub(super) fn with_unit(site: &Site<'_>) -> Option<Explanation> {
    if UNITS.contains(&after_digits(site.key)?) { Some(no_unit(site)) } else { None }
}

/// `5 seconds`. A single letter is as likely to be a variable.
pub(super) fn unit(site: &Site<'_>) -> Option<Explanation> {
    let follows_number = matches!(site.cursor.previous()?.kind, TokenKind::Number(_));
    let is_unit = site.key.len() > 1 && UNITS.contains(&site.key);
    if !follows_number || !is_unit {
        return None;
    }
    // In `move 10 steps`, the error for `move` is enough.
    let taker = site.cursor.back()?.previous();
    Some(if taker.is_some_and(|taker| site.context.is_unknown(taker)) {
        Explanation::silent()
    } else {
        no_unit(site)
    })
}

fn no_unit(site: &Site<'_>) -> Explanation {
    Diagnostic::new(codes::BAD_NUMBER, "a number has no unit after it")
        .at(site.span, "this unit")
        .help("Write the number alone. Times are in tenths of a second: `wait 10` is one second.")
        .into()
}

/// `1O`
pub(super) fn letter_for_digit(site: &Site<'_>) -> Option<Explanation> {
    after_digits(site.key)?;
    let digits = site.key.replace('o', "0").replace(['l', 'i'], "1");
    let help = format!("Did you mean {}?", quote(number(&digits)?.to_string()));
    let error = bad_number("there is a letter among these digits", help, site);
    Some(error.fix(Fix::likely(site.span, digits)).into())
}

#[cfg(test)]
mod tests {
    use crate::testing::{CRICKET, assert_explains, assert_fixes, assert_suggests};

    #[test]
    fn a_number_past_sixteen_bits_gets_the_range() {
        assert_explains(CRICKET, "wait 32768", "too large");
        assert_explains(CRICKET, "wait -32769", "too small");
        assert_explains(CRICKET, "wait $10000", "$ffff");
    }

    #[test]
    fn another_spelling_is_converted() {
        assert_fixes(CRICKET, "send 0x1F", "send $1f");
        assert_suggests(CRICKET, "wait 1O", "wait 10");
        assert_explains(CRICKET, "wait +5", "`+ 5`");
    }

    #[test]
    fn a_comma_groups_digits_or_parts_inputs() {
        assert_explains(CRICKET, "wait 1,000", "`1000`");
        assert_explains(CRICKET, "note 60,5", "`60 5`");
    }

    #[test]
    fn only_a_time_is_turned_into_tenths() {
        assert_explains(CRICKET, "onfor 1.5", "write `15`");
        assert_explains(CRICKET, "setpower 1.5", "Round it");
        assert_explains(CRICKET, "wait 1/2", "half a second");
        assert_fixes(CRICKET, "wait 9/2", "wait 9 / 2");
    }

    #[test]
    fn a_unit_is_recognised_with_or_without_a_space() {
        assert_explains(CRICKET, "wait 5s", "no unit");
        assert_explains(CRICKET, "wait 5 seconds", "no unit");
        assert_explains(CRICKET, "note 5 s", "`global [s]`");
    }
}

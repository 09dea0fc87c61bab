//! Words that were meant as numbers.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix, Span};

use crate::codes;
use crate::spelling::number;

const UNITS: [&str; 13] = [
    "s", "sec", "secs", "second", "seconds", "ms", "min", "minutes", "tenths", "%", "x", "cm",
    "deg",
];

/// Explains `word` if it is a number that Logo cannot read. It may be known to be a time.
pub(super) fn diagnose(word: &str, span: Span, is_time: bool) -> Option<Diagnostic> {
    let all =
        |text: &str, test: fn(&u8) -> bool| !text.is_empty() && text.bytes().all(|it| test(&it));
    let is_digits = |text: &str| all(text, u8::is_ascii_digit);
    let unsigned = word.strip_prefix('-').unwrap_or(word);
    let bad = |message: &str, help: String| {
        Diagnostic::new(codes::BAD_NUMBER, message).at(span, "this number").help(help)
    };
    let respell = |message, right: String| {
        bad(message, format!("Write {}.", quote(&right))).fix(Fix::certain(span, right))
    };

    if is_digits(unsigned)
        || word.strip_prefix('$').is_some_and(|it| all(it, u8::is_ascii_hexdigit))
    {
        let size = if unsigned == word { "large" } else { "small" };
        let range = if word.starts_with('$') {
            "$0 to $ffff, which is -32768 to 32767"
        } else {
            "-32768 to 32767"
        };
        return Some(
            Diagnostic::new(
                codes::NUMBER_OUT_OF_RANGE,
                format!("{} is too {size} for the robot", quote(word)),
            )
            .at(span, "out of range")
            .help(format!("Numbers go from {range}. To count or wait for longer, use `repeat`.")),
        );
    }
    if let Some(digits) = word.strip_prefix("0x").filter(|it| all(it, u8::is_ascii_hexdigit)) {
        return Some(respell("hexadecimal numbers start with `$` in Logo", format!("${digits}")));
    }
    if let Some(digits) = word.strip_prefix('+').filter(|it| is_digits(it)) {
        let help = format!(
            "Write {} for the number, or {} to add it.",
            quote(digits),
            quote(format!("+ {digits}"))
        );
        return Some(bad("a `+` cannot touch a number", help));
    }
    if let Some((whole, fraction)) = unsigned
        .split_once(['.', ','])
        .filter(|(whole, it)| is_digits(it) && (whole.is_empty() || is_digits(whole)))
    {
        if unsigned.contains(',') {
            let joined = word.replace(',', "");
            let help = match number(&joined).filter(|_| fraction.len() == 3) {
                Some(_) => format!("Write {}.", quote(joined)),
                None => format!(
                    "Numbers are whole. For two inputs, write {}.",
                    quote(format!("{whole} {fraction}"))
                ),
            };
            return Some(bad("a number cannot hold a comma", help));
        }
        let tenths = format!("{whole}{}", &fraction[..1]);
        let tenths = number(&tenths).unwrap_or(i16::MAX);
        let help = match is_time {
            true => format!(
                "Times are counted in tenths of a second, so for {} seconds write `{tenths}`.",
                quote(unsigned)
            ),
            false => "Round it up or down. If it is a time, count it in tenths of a second.".into(),
        };
        return Some(bad("the robot knows only whole numbers", help));
    }
    let rest = unsigned.trim_start_matches(|it: char| it.is_ascii_digit());
    if rest.len() == unsigned.len() {
        return None;
    }
    let digits = word.replace('o', "0").replace(['l', 'i'], "1");
    unit(rest, span).or_else(|| {
        let help = format!("Did you mean {}?", quote(number(&digits)?.to_string()));
        Some(bad("there is a letter among these digits", help).fix(Fix::likely(span, digits)))
    })
}

/// Explains `word` if it is a unit, which has been found after a number.
pub(super) fn unit(word: &str, span: Span) -> Option<Diagnostic> {
    UNITS.contains(&word).then(|| {
        Diagnostic::new(codes::BAD_NUMBER, "a number has no unit after it")
            .at(span, "this unit")
            .help(
                "Write the number alone. Times are in tenths of a second: `wait 10` is one second.",
            )
    })
}

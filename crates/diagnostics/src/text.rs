//! Small helpers for the wording of messages, and for showing users' text safely.

use std::borrow::Cow;
use std::fmt::Display;

/// The most characters of a user's text that a message repeats.
const QUOTE_LIMIT: usize = 72;

/// A harmless stand-in for a character that a terminal would obey rather than show.
pub fn mask_char(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\t' => character,
        '\0'..' ' => char::from_u32(CONTROL_PICTURES + character as u32).unwrap_or('\u{fffd}'),
        // Delete, the C1 controls, the Unicode line ends, and marks that reorder text.
        '\u{7f}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => character,
    }
}

/// `text` with control characters, line ends included, made visible and harmless.
pub fn mask(text: &str) -> Cow<'_, str> {
    if text.chars().all(|character| mask_char(character) == character) {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.chars().map(mask_char).collect())
    }
}

/// `text` cut to `limit` characters, with `...` in place of the rest.
pub fn shorten(text: &str, limit: usize) -> Cow<'_, str> {
    match text.chars().nth(limit) {
        None => Cow::Borrowed(text),
        Some(_) => text.chars().take(limit.saturating_sub(3)).chain("...".chars()).collect(),
    }
}

/// `text` masked, but with its line breaks kept.
pub(crate) fn mask_lines(text: &str) -> String {
    text.lines().map(mask).collect::<Vec<_>>().join("\n")
}

/// `text` masked, and cut or padded to take exactly `width` columns of a terminal.
pub fn column(text: &str, width: usize) -> String {
    let columns = textwrap::core::display_width;
    let text = mask(&shorten(text, width)).replace('\t', " ");
    let mut cuts = (0..=width).rev().map(|limit| shorten(&text, limit));
    let fitting = cuts.find(|cut| columns(cut) <= width).unwrap_or_default();
    format!("{fitting}{}", " ".repeat(width - columns(&fitting)))
}

/// One row of a table: cells side by side, each masked and wrapped to its width.
pub fn row(cells: &[(&str, usize)]) -> String {
    let wrap = |&(text, width): &(&str, usize)| -> Vec<String> {
        let options =
            textwrap::Options::new(width).word_splitter(textwrap::WordSplitter::NoHyphenation);
        textwrap::wrap(&mask_lines(text), options).into_iter().map(Cow::into_owned).collect()
    };
    let wrapped: Vec<_> = cells.iter().map(wrap).collect();
    let line = |number: usize| {
        let parts = wrapped.iter().zip(cells).map(|(lines, &(_, width))| {
            column(lines.get(number).map_or("", String::as_str), width)
        });
        parts.collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n"
    };
    (0..wrapped.iter().map(Vec::len).max().unwrap_or(0)).map(line).collect()
}

/// A user's text as a message shows it: on one line, short, masked and in backticks.
pub fn quote(text: impl AsRef<str>) -> String {
    let words: Vec<_> = text.as_ref().split_whitespace().take(QUOTE_LIMIT).collect();
    format!("`{}`", mask(&shorten(&words.join(" "), QUOTE_LIMIT)))
}

/// `1 byte`, `2 bytes`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `a`, `a or b`, `a, b or c`, with any conjunction.
pub fn list(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_last() {
        None => String::new(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quoted_text_is_one_short_harmless_line() {
        assert_eq!(quote("a\r\n  \u{1b}[2J"), "`a ␛[2J`");
        assert_eq!(quote("é".repeat(500)).chars().count(), QUOTE_LIMIT + 2);
    }

    #[test]
    fn lists_read_as_english() {
        assert_eq!(list(["a"], "or"), "a");
        assert_eq!(list(["a", "b", "c"], "and"), "a, b and c");
    }
}

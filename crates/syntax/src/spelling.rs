//! What counts as the same word, a name, or a number, however it was typed.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::Keyword;

/// The keywords that cannot be names.
pub const KEYWORDS: [&str; 4] =
    [Keyword::To.name(), Keyword::End.name(), Keyword::Global.name(), Keyword::Array.name()];

/// Whether `key` is a keyword that cannot be a name.
pub fn is_keyword(key: &str) -> bool {
    Keyword::of(key).is_some_and(Keyword::is_reserved)
}

/// Whether `character` takes no room on screen. Web pages are full of these.
pub(crate) fn is_invisible(character: char) -> bool {
    matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

/// The plain character that a word processor replaced with `character`.
pub(crate) fn plain_char(character: char) -> char {
    match character {
        '\u{2010}'..='\u{2015}' | '\u{2212}' => '-',
        '\u{201c}'..='\u{201f}' | '«' | '»' => '"',
        '\u{2018}'..='\u{201b}' => '\'',
        _ => character,
    }
}

/// `text` as it would have been typed on a plain keyboard.
pub fn plain(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return Cow::Borrowed(text);
    }
    text.chars().filter(|&character| !is_invisible(character)).map(plain_char).nfc().collect()
}

/// The form in which words are compared: plain, and without letter case.
pub fn key(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    // Going through upper case makes `größe` and `GRÖSSE` one word.
    let folded = |letter: char| {
        letter.to_lowercase().flat_map(char::to_uppercase).flat_map(char::to_lowercase)
    };
    plain(text).nfkc().flat_map(folded).nfc().collect()
}

/// Whether a name may hold `character`.
pub fn is_name_char(character: char) -> bool {
    character.is_alphanumeric() || "-?!#_".contains(character) || is_combining_mark(character)
}

/// Whether `key` can name a procedure or a variable.
pub fn is_name(key: &str) -> bool {
    key.chars().all(is_name_char)
        && !key.chars().all(|character| character.is_ascii_digit() || character == '-')
}

/// Whether `word` starts a comment in some other language, and cannot be a name.
pub(crate) fn is_foreign_comment_mark(word: &str) -> bool {
    word.starts_with("//") || word.starts_with("/*") || word == "--" || word == "'"
}

/// The number that `key` spells, if it spells one that fits in 16 bits.
pub fn number(key: &str) -> Option<i16> {
    match key.strip_prefix('$') {
        _ if key.contains('+') => None,
        Some(digits) => u16::from_str_radix(digits, 16).ok().map(u16::cast_signed),
        None => key.parse().ok(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_and_typography_do_not_matter() {
        assert_eq!(key("GRÖSSE"), key("gro\u{308}ße"));
        assert_eq!(key("ΟΔΟΣ"), key("οδος"));
        assert_eq!(key("Turn\u{2013}Le\u{200b}ft"), "turn-left");
    }

    #[test]
    fn numbers_stop_at_sixteen_bits() {
        let numbers = ["-32768", "32767", "$ffff", "32768", "$10000", "+1", "$-1", "-"].map(number);
        assert_eq!(numbers[..3], [Some(i16::MIN), Some(i16::MAX), Some(-1)]);
        assert_eq!(numbers[3..], [None; 5]);
    }
}

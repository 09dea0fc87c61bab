//! Recognises the name of a built-in board, however it is spelt.

use logoc_diagnostics::spelling::closest;
use logoc_dialects::{built_in_names, built_ins};

use crate::spelling::key;

/// The name of a board has at most this many words, as in "Handy Cricket v 1.5".
const LONGEST_NAME: usize = 4;

/// The short name of the built-in dialect with whose name or title `text` starts.
pub(super) fn board_at_start(text: &str) -> Option<&'static str> {
    let starts = squashed_starts(text);
    // The titles come second, because a dialect has to be loaded to learn its title.
    built_in_names().find(|name| starts.contains(&squash(name))).or_else(|| {
        let dialect = built_ins().find(|dialect| starts.contains(&squash(&dialect.title)))?;
        Some(dialect.name.as_str())
    })
}

/// The same, for a name or a title that is misspelt.
pub(super) fn misspelt_board_at_start(text: &str) -> Option<&'static str> {
    let starts = squashed_starts(text);
    let is_near = |name: &str| starts.iter().any(|start| closest(start, [name]).is_some());
    let mut dialects = built_ins();
    let dialect =
        dialects.find(|dialect| is_near(&dialect.name) || is_near(&squash(&dialect.title)));
    Some(dialect?.name.as_str())
}

/// Whether `text` is as short as a board's name, and shares a word such as "Cricket" with a title.
pub(super) fn speaks_of_board(text: &str) -> bool {
    /// Shorter words of the titles, such as "Blue", are too common.
    const SHORTEST_WORD: usize = 5;
    let words: Vec<_> = text.split_whitespace().take(LONGEST_NAME + 1).map(squash).collect();
    let mut known = built_ins().flat_map(|dialect| dialect.title.split(' ')).map(squash);
    words.len() <= LONGEST_NAME
        && words.first().is_none_or(|first| first != "the")
        && known.any(|word| word.len() >= SHORTEST_WORD && words.contains(&word))
}

/// The first word of `text`, its first two words, and so on, each [squashed](squash).
fn squashed_starts(text: &str) -> Vec<String> {
    let words = text.split(|character: char| character.is_whitespace() || "(,".contains(character));
    let words = words.map(squash).skip_while(|word| ["", "the", "a"].contains(&word.as_str()));
    let mut start = String::new();
    let mut starts = Vec::new();
    for word in words.filter(|word| !word.is_empty()).take(LONGEST_NAME) {
        start += &word;
        starts.push(start.clone());
    }
    starts
}

/// Only the letters and digits of `text`, in lower case.
fn squash(text: &str) -> String {
    key(text).chars().filter(|character| character.is_alphanumeric()).collect()
}

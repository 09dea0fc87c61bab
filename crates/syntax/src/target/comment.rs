//! Reads a well-formed target line.

use logoc_diagnostics::{FileId, Sources, Span};

use super::boards::board_at_start;
use crate::Keyword;
use crate::spelling::{key, plain};

/// The dialect that `file` names before any code, and the span of that line.
///
/// A built-in dialect is given by its short name, however the line spells it.
pub fn target_comment(sources: &Sources, file: FileId) -> Option<(String, Span)> {
    let source = &sources[file];
    let first_word = |line: usize| source.line(line).split_whitespace().next().map(key);
    let mut follows_text = false;
    for line in 1..=source.line_count() {
        if let Some(name) = target_in(&plain(source.line(line))) {
            // Text is code in a file without procedures, and prose in any other.
            let mut later = (line..=source.line_count()).filter_map(first_word);
            if follows_text && !later.any(|word| Keyword::of(&word) == Some(Keyword::To)) {
                return None;
            }
            return Some((name, Span::new(file, source.line_range(line))));
        }
        if let Some(word) = first_word(line) {
            if Keyword::of(&word).is_some_and(Keyword::starts_item) {
                return None;
            }
            follows_text |= !word.starts_with(';');
        }
    }
    None
}

/// The target that `line` names, if it is a well-formed target line.
pub(super) fn target_in(line: &str) -> Option<String> {
    let comment = line.trim().strip_prefix(';')?.trim_start_matches(';');
    let (label, value) = comment.split_once(':')?;
    if !label.trim().eq_ignore_ascii_case("target") {
        return None;
    }
    let value = value.split(';').next()?.trim();
    if let Some(path) = path_at_start(value) {
        return Some(path.to_owned());
    }
    if let Some(name) = board_at_start(value) {
        return Some(name.to_owned());
    }
    // One word may be a file, or a mistake. "; target: the far wall" is an ordinary comment.
    if value.split_whitespace().count() == 1 { Some(value.to_owned()) } else { None }
}

/// The path of a dialect file, without any remark after it.
pub(super) fn path_at_start(value: &str) -> Option<&str> {
    let first_word = value.split_whitespace().next()?.trim_end_matches(',');
    let is_one_path = first_word == value && value.contains(['/', '\\']);
    if value.ends_with(".toml") || is_one_path {
        Some(value)
    } else if first_word.ends_with(".toml") {
        Some(first_word)
    } else {
        value.find(".toml (").map(|start| &value[..start + ".toml".len()])
    }
}

#[cfg(test)]
mod tests {
    use logoc_dialects::built_ins;

    use super::*;

    fn target(text: &str) -> Option<String> {
        let mut sources = Sources::default();
        let file = sources.add("", text);
        target_comment(&sources, file).map(|(name, _)| name)
    }

    #[test]
    fn only_a_comment_before_the_code_counts() {
        assert_eq!(target("; a dance\r;TARGET : bluedot\rbeep").unwrap(), "bluedot");
        assert_eq!(target("Some prose.\n; target: bluedot\nto main end").unwrap(), "bluedot");
        assert_eq!(target("to main end\n; target: bluedot"), None);
        assert_eq!(target("beep\n; target: bluedot"), None);
        assert_eq!(target("; target: the far wall\nbeep"), None);
    }

    #[test]
    fn a_board_is_named_by_its_name_or_its_title_however_that_is_spaced() {
        for dialect in built_ins() {
            for name in [&dialect.name, &dialect.title] {
                let spellings =
                    [name.to_uppercase(), name.replace(' ', "-"), format!("the  {name}")];
                for spelling in spellings {
                    for remark in ["", ".", " (mine)", "(mine)", ", room 4", " - old", " ; old"] {
                        let line = format!("; target: {spelling}{remark}");
                        assert_eq!(target(&line).as_ref(), Some(&dialect.name), "{line}");
                    }
                }
            }
        }
        assert_eq!(target("; target: Blue Dot").unwrap(), "bluedot");
    }

    #[test]
    fn a_path_is_kept_as_it_is_written() {
        for path in ["My board.toml", "bluedot.toml", "./bluedot", "Mine"] {
            assert_eq!(target(&format!("; target: {path}")).unwrap(), path);
        }
        assert_eq!(target("; target: mine.toml with two motors").unwrap(), "mine.toml");
        assert_eq!(target("; target: my board.toml (new)").unwrap(), "my board.toml");
    }
}

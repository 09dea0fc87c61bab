//! The `; target: NAME` comment, which is read before there is a dialect to parse with.

use logoc_diagnostics::{FileId, Sources, Span};

use crate::spelling::{key, plain};

/// The dialect that `file` names before any code, and the span of that comment.
pub fn target_comment(sources: &Sources, file: FileId) -> Option<(String, Span)> {
    let source = &sources[file];
    let first_word = |line: usize| source.line(line).split_whitespace().next().map(key);
    let mut follows_text = false;
    for line in 1..=source.line_count() {
        if let Some(name) = target_in(&plain(source.line(line))) {
            // Text is code in a file without procedures, and prose in any other.
            let mut later = (line..=source.line_count()).filter_map(first_word);
            let is_before_code = !follows_text || later.any(|word| word == "to");
            return is_before_code.then(|| (name, Span::new(file, source.line_range(line))));
        }
        match first_word(line).as_deref() {
            Some("to" | "global" | "array" | "menu") => return None,
            Some(word) => follows_text |= !word.starts_with(';'),
            None => {}
        }
    }
    None
}

fn target_in(line: &str) -> Option<String> {
    let comment = line.trim().strip_prefix(';')?.trim_start_matches(';');
    let (label, name) = comment.split_once(':')?;
    let name = name.split(';').next()?.trim();
    // "; target: the far wall" is an ordinary comment.
    let is_name = name.split_whitespace().count() == 1 || name.ends_with(".toml");
    (label.trim().eq_ignore_ascii_case("target") && is_name).then(|| name.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_comment_before_the_code_counts() {
        for (text, expected) in [
            ("; a dance\r;TARGET : bluedot\rbeep", Some("bluedot")),
            ("Some prose.\n; target: my board.toml\nto main end", Some("my board.toml")),
            ("to main end\n; target: bluedot", None),
            ("beep\n; target: bluedot", None),
            ("; target: the far wall\nbeep", None),
        ] {
            let mut sources = Sources::default();
            let file = sources.add("", text);
            assert_eq!(
                target_comment(&sources, file).map(|it| it.0).as_deref(),
                expected,
                "{text}"
            );
        }
    }
}

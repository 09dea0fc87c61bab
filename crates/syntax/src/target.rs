//! The `; target: NAME` comment, which is read before there is a dialect to parse with.

use logoc_diagnostics::spelling::closest;
use logoc_diagnostics::text::{list, quote};
use logoc_diagnostics::{Diagnostic, FileId, Fix, Sources, Span};
use logoc_dialects::{Dialect, built_in_names, built_ins};

use crate::spelling::{key, plain};
use crate::{Keyword, codes};

/// The name of a board has at most this many words, as in "Handy Cricket v 1.5".
const LONGEST_NAME: usize = 4;

/// Other words for `target`. A comment that starts with one may well be meant only for people.
const SYNONYMS: [&str; 5] = ["board", "dialect", "device", "platform", "robot"];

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
fn target_in(line: &str) -> Option<String> {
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
    (value.split_whitespace().count() == 1).then(|| value.to_owned())
}

/// The path of a dialect file, without any remark after it.
fn path_at_start(value: &str) -> Option<&str> {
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

/// The short name of the built-in dialect with whose name or title `text` starts.
fn board_at_start(text: &str) -> Option<&'static str> {
    let starts = squashed_starts(text);
    // The titles come second, because a dialect has to be loaded to learn its title.
    built_in_names().find(|name| starts.contains(&squash(name))).or_else(|| {
        let dialect = built_ins().find(|dialect| starts.contains(&squash(&dialect.title)))?;
        Some(dialect.name.as_str())
    })
}

/// The same, for a name or a title that is misspelt.
fn misspelt_board_at_start(text: &str) -> Option<&'static str> {
    let starts = squashed_starts(text);
    let is_near = |name: &str| starts.iter().any(|start| closest(start, [name]).is_some());
    let mut dialects = built_ins();
    let dialect =
        dialects.find(|dialect| is_near(&dialect.name) || is_near(&squash(&dialect.title)));
    Some(dialect?.name.as_str())
}

/// Whether `text` is as short as a board's name, and shares a word such as "Cricket" with a title.
fn speaks_of_board(text: &str) -> bool {
    /// Shorter words of the titles, such as "Blue", are too common.
    const SHORTEST_WORD: usize = 5;
    let words: Vec<_> = text.split_whitespace().take(LONGEST_NAME + 1).map(squash).collect();
    let mut known = built_ins().flat_map(|dialect| dialect.title.split(' ')).map(squash);
    words.len() <= LONGEST_NAME
        && !words.first().is_some_and(|first| first == "the")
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

/// Warns of each line of `files` that is meant to name the board, and does not.
pub(crate) fn ignored_target_lines(
    sources: &Sources,
    files: &[FileId],
    dialect: &Dialect,
) -> Vec<Diagnostic> {
    let comments: Vec<_> = files.iter().map(|&file| target_comment(sources, file)).collect();
    let chosen = comments.iter().flatten().next();
    let mut warnings = Vec::new();
    for (&file, own_comment) in files.iter().zip(&comments) {
        let source = &sources[file];
        let lines = (1..=source.line_count()).map(|line| Span::new(file, source.line_range(line)));
        let is_overruled = |attempt: &Attempt| match chosen {
            Some((name, _)) => attempt.target.as_ref().is_some_and(|target| target != name),
            None => attempt.flaw != Flaw::Synonym || attempt.target.as_ref() != Some(&dialect.name),
        };
        let attempt = lines
            .filter(|line| chosen.is_none_or(|(_, span)| span != line))
            .filter_map(|line| Attempt::on_line(line, sources))
            .find(is_overruled);
        // A note on where the program came from does not compete with a target line.
        let attempt =
            attempt.filter(|attempt| attempt.flaw != Flaw::Synonym || own_comment.is_none());
        warnings.extend(attempt.map(|attempt| attempt.warning(chosen, dialect)));
    }
    warnings
}

/// A line, or the comment at the end of one, that is meant to name a board.
struct Attempt {
    span: Span,
    /// None for a board that logoc does not know.
    target: Option<String>,
    flaw: Flaw,
}

/// Why an [`Attempt`] does not count.
#[derive(Clone, Copy, PartialEq)]
enum Flaw {
    /// It is well formed, but comes too late.
    Place,
    /// It has a mistake in its spelling or its punctuation.
    Form,
    /// It says "board" or the like.
    Synonym,
}

impl Attempt {
    fn on_line(line: Span, sources: &Sources) -> Option<Self> {
        let text = sources.text(line);
        let start = text.find(';').unwrap_or(0);
        let span = Span::new(line.file, line.start() + start..line.end());
        let follows_code = !text[..start].trim().is_empty();
        let text = plain(&text[start..]);

        let words = text.trim_start_matches(|character: char| !character.is_alphanumeric());
        let label_length = words.find(|character: char| !character.is_alphabetic());
        let (label, value) = words.split_at(label_length.unwrap_or(words.len()));
        let label = key(label);
        let is_synonym = SYNONYMS.contains(&label.as_str());
        if !is_synonym && closest(&label, ["target"]).is_none() {
            return None;
        }
        let value = value.trim_start_matches([' ', '\t', ':', ';', '=', '-']);
        let value = ["is ", "board"]
            .into_iter()
            .find_map(|filler| value.strip_prefix(filler))
            .unwrap_or(value);
        let path = path_at_start(value.trim()).filter(|path| path.ends_with(".toml"));
        let mut target = path.or_else(|| board_at_start(value));
        if label == "target" {
            target = target.or_else(|| misspelt_board_at_start(value));
        }
        if target.is_none() && (label != "target" || follows_code || !speaks_of_board(value)) {
            return None;
        }
        let flaw = if is_synonym {
            Flaw::Synonym
        } else if follows_code || target_in(&text).is_some() {
            Flaw::Place
        } else {
            Flaw::Form
        };
        Some(Self { span, target: target.map(str::to_owned), flaw })
    }

    fn warning(self, chosen: Option<&(String, Span)>, dialect: &Dialect) -> Diagnostic {
        let message = format!("this line does not set the target, which is the {}", dialect.title);
        let warning = Diagnostic::new(codes::IGNORED_TARGET, message);
        let Some(line) = self.target.map(|target| format!("; target: {target}")) else {
            let names = list(built_in_names().map(quote), "or");
            return warning
                .at(self.span, "logoc does not know this board")
                .help(format!("After `; target:`, write {names}, or the path of a dialect file."));
        };
        match (chosen, self.flaw) {
            (Some((_, first)), _) => warning
                .at(self.span, "this is ignored")
                .at(*first, "only the first target line counts")
                .help("A program is for one board. Remove one of the two lines."),
            (None, Flaw::Place) => warning
                .at(self.span, "this comes after code")
                .help(format!("Put {} on the first line of the file.", quote(line))),
            (None, Flaw::Form | Flaw::Synonym) => warning
                .at(self.span, "this is not quite a target line")
                .help(format!("Write {}, before any code.", quote(&line)))
                .fix(Fix::likely(self.span, line)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn target(text: &str) -> Option<String> {
        let mut sources = Sources::default();
        let file = sources.add("", text);
        target_comment(&sources, file).map(|(name, _)| name)
    }

    /// The help of each warning, for a program of these files on the default board.
    fn warnings(texts: &[&str]) -> Vec<String> {
        let mut sources = Sources::default();
        let files: Vec<_> = texts.iter().map(|text| sources.add("", *text)).collect();
        let warnings = ignored_target_lines(&sources, &files, logoc_dialects::default_dialect());
        warnings.into_iter().filter_map(|warning| warning.help).collect()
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

    #[test]
    fn a_line_that_nearly_names_the_board_gets_a_warning() {
        for line in [
            "; target bluedot",
            "; target = Blue Dot",
            "; target; bluedot",
            "; traget: bluedot",
            "; --target bluedot",
            "; target board: bluedot",
            "; target: blu dot",
            "; Board: Blue Dot",
            "target: bluedot",
            "// target: bluedot",
        ] {
            assert_eq!(
                warnings(&[line]),
                ["Write `; target: bluedot`, before any code."],
                "{line}"
            );
        }
        for text in ["global [x]\n; target: bluedot", "beep ; target: bluedot"] {
            assert_eq!(
                warnings(&[text]),
                ["Put `; target: bluedot` on the first line of the file."]
            );
        }
    }

    #[test]
    fn a_board_that_is_not_known_gets_a_warning() {
        for line in ["; target: Cricket v2", "; target: GoGo Board"] {
            assert!(warnings(&[line])[0].contains("the path of a dialect file"), "{line}");
        }
        assert!(warnings(&["; target: the dart board"]).is_empty());
    }

    #[test]
    fn target_lines_must_agree() {
        assert_eq!(warnings(&["; target: bluedot", "; target: handylogo"]).len(), 1);
        assert_eq!(warnings(&["; target: bluedot\n; target: handylogo"]).len(), 1);
        assert!(warnings(&["; target: bluedot", "; target: Blue Dot"]).is_empty());
    }

    #[test]
    fn ordinary_comments_and_code_get_none() {
        for text in [
            "; target: the far wall",
            "beep\n; target: 100",
            "; target speed is 5",
            "global [target]\nto main\n  settarget 5 wait\n  target\nend",
            "; Board: Handy Cricket",
            "; target: handycricket\n; Board: Blue Dot, until last year",
        ] {
            assert!(warnings(&[text]).is_empty(), "{text}");
        }
    }
}

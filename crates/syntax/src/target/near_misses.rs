//! Warns of lines that are meant to name the board, and do not.

use logoc_diagnostics::spelling::closest;
use logoc_diagnostics::text::{list, quote};
use logoc_diagnostics::{Diagnostic, FileId, Fix, Sources, Span};
use logoc_dialects::{Dialect, built_in_names};

use super::boards::{board_at_start, misspelt_board_at_start, speaks_of_board};
use super::comment::{path_at_start, target_comment, target_in};
use crate::codes;
use crate::spelling::{key, plain};

/// Other words for `target`. A comment that starts with one may well be meant only for people.
const SYNONYMS: [&str; 5] = ["board", "dialect", "device", "platform", "robot"];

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
            None => {
                attempt.flaw != Flaw::Informal || attempt.target.as_ref() != Some(&dialect.name)
            }
        };
        let attempt = lines
            .filter(|line| chosen.is_none_or(|(_, span)| span != line))
            .filter_map(|line| Attempt::on_line(line, sources))
            .find(is_overruled);
        // A note on where the program came from does not compete with a target line.
        let attempt =
            attempt.filter(|attempt| attempt.flaw != Flaw::Informal || own_comment.is_none());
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
    /// It says "board" or the like, or is part of a longer remark. It may be meant only for people.
    Informal,
}

impl Attempt {
    fn on_line(line: Span, sources: &Sources) -> Option<Self> {
        let text = sources.text(line);
        let start = text.find(';').unwrap_or(0);
        let span = Span::new(line.file, line.start() + start..line.end());
        let follows_code = !text[..start].trim().is_empty();
        let text = plain(&text[start..]);

        let words = text.trim_start_matches(|character: char| !character.is_alphanumeric());
        // In `; Ana's robot, target: bluedot` other words come first.
        let label_start =
            if text.starts_with(';') { words.to_ascii_lowercase().find(" target:") } else { None };
        let words = label_start.map_or(words, |start| &words[start + 1..]);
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
        if target.is_none()
            && (label != "target"
                || label_start.is_some()
                || follows_code
                || !speaks_of_board(value))
        {
            return None;
        }
        let flaw = if is_synonym || label_start.is_some() {
            Flaw::Informal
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
            (None, Flaw::Form | Flaw::Informal) => warning
                .at(self.span, "this is not quite a target line")
                .help(format!("Write {}, before any code.", quote(&line)))
                .fix(Fix::likely(self.span, line)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The help of each warning, for a program of these files on the default board.
    fn warnings(texts: &[&str]) -> Vec<String> {
        let mut sources = Sources::default();
        let files: Vec<_> = texts.iter().map(|text| sources.add("", *text)).collect();
        let warnings = ignored_target_lines(&sources, &files, logoc_dialects::default_dialect());
        warnings.into_iter().filter_map(|warning| warning.help).collect()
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
            "; Ana's robot, Target: bluedot",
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

//! New source while it is being put together.
//!
//! A draft carries marks: where each statement came from, and comments that must not stay in the
//! middle of a line. The marks are control characters, which no source file can hold.

use logoc_diagnostics::{FileId, SourceFile, Span};

const ORIGIN: char = '\u{1}';
const COMMENT: char = '\u{2}';
const END: char = '\u{3}';

/// Marks what follows as the port of `span`.
pub(super) fn origin(span: Span) -> String {
    format!("{ORIGIN}{} {}{END}", span.start(), span.end())
}

/// Comment lines to stand above the line that this is put in, or in its place if that is empty.
pub(super) fn comment(text: &str) -> String {
    let lines = text.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty());
    lines
        .map(|line| {
            format!("{COMMENT}{}{line}{END}", if line.starts_with(';') { "" } else { "; " })
        })
        .collect()
}

/// The text of `span`, with each of `parts` in the place of its own span.
pub(super) fn splice(source: &SourceFile, span: Span, mut parts: Vec<(Span, String)>) -> String {
    let is_in_word = |it: char| !it.is_whitespace() && !"[]();".contains(it);
    let mut text = String::new();
    let mut push = |piece: &str| {
        // A bracket that is gone may have been all that parted two words.
        if text.ends_with(is_in_word) && piece.starts_with(is_in_word) {
            text.push(' ');
        }
        text.push_str(piece);
    };
    parts.sort_by_key(|(span, _)| *span);
    let mut done = span.start();
    for (place, part) in &parts {
        push(&source.text()[done..place.start()]);
        push(part);
        done = place.end();
    }
    push(&source.text()[done..span.end()]);
    text
}

/// Finished source, and for some of its offsets the old statement that starts there.
#[derive(Debug)]
pub(crate) struct Finished {
    pub text: String,
    origins: Vec<(usize, Option<Span>)>,
}

impl Finished {
    /// Takes the marks out of `draft`, whose lines end in LF.
    pub(super) fn of(draft: &str, file: FileId) -> Self {
        let mut finished = Self { text: String::new(), origins: Vec::new() };
        for line in draft.lines() {
            let (mut code, mut comments, mut origins) = (String::new(), Vec::new(), Vec::new());
            for piece in line.split_inclusive(END) {
                let (before, mark) =
                    piece.split_at(piece.find([ORIGIN, COMMENT]).unwrap_or(piece.len()));
                // What has become a comment leaves no gap behind.
                let follows_gap =
                    !comments.is_empty() && (code.is_empty() || code.ends_with([' ', '\t', '[']));
                code += if follows_gap { before.trim_start() } else { before };
                let mark = mark.trim_end_matches(END);
                comments.extend(mark.strip_prefix(COMMENT));
                if let Some((start, end)) =
                    mark.strip_prefix(ORIGIN).and_then(|it| it.split_once(' '))
                {
                    let range = start.parse().unwrap_or(0)..end.parse().unwrap_or(0);
                    origins
                        .push((code.len(), Some(Span::new(file, range)).filter(|it| it.end() > 0)));
                }
            }
            let indent = &code[..code.len() - code.trim_start().len()];
            finished.text.extend(comments.iter().map(|comment| format!("{indent}{comment}\n")));
            if comments.is_empty() || !code.trim().is_empty() {
                let code = if comments.is_empty() { &code } else { code.trim_end() };
                let start = finished.text.len();
                finished
                    .origins
                    .extend(origins.into_iter().map(|(offset, span)| (start + offset, span)));
                finished.text.extend([code, "\n"]);
            }
        }
        finished
    }

    /// The old statement or header that the text at `offset` belongs to. A helper has none.
    pub fn origin(&self, offset: usize) -> Option<Span> {
        self.origins[..self.origins.partition_point(|&(start, _)| start <= offset)].last()?.1
    }
}

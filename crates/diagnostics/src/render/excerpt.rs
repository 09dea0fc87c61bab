//! Cuts out the pieces of source that a diagnostic shows.
//!
//! The drawing libraries print whole lines, pass control characters through, and disagree about
//! line ends. So they never see a file, only excerpts: one short, masked line each.

use std::ops::Range;

use crate::text::{mask, mask_char};
use crate::{Diagnostic, FileId, Position, Sources};

/// The most characters of a line that are shown.
const WIDTH: usize = 100;
/// How many of those come before the place of interest, in a line that is cut.
const LEAD: usize = 30;
const CUT: &str = "...";

/// Part of one line, with the labels that lie in it.
pub(super) struct Excerpt {
    pub file_name: String,
    /// Where the first label is in the real file.
    pub position: Position,
    pub text: String,
    pub marks: Vec<Mark>,
    file: FileId,
    shown: Range<usize>,
}

/// A label, placed in the text of its excerpt.
pub(super) struct Mark {
    pub range: Range<usize>,
    pub text: String,
    pub is_main: bool,
}

/// The excerpts for `diagnostic`, the main one first.
pub(super) fn excerpts(diagnostic: &Diagnostic, sources: &Sources) -> Vec<Excerpt> {
    let mut excerpts: Vec<Excerpt> = Vec::new();
    for (index, label) in diagnostic.labels.iter().enumerate() {
        let (span, file) = (label.span, &sources[label.span.file]);
        let shared = excerpts
            .iter()
            .position(|excerpt| excerpt.file == span.file && excerpt.shown.contains(&span.start()));
        let line = file.line_range(file.line_at(span.start()));
        let chosen = shared.unwrap_or_else(|| {
            let text = &file.text()[line.clone()];
            let focus = span.start() - line.start;
            let shown = visible_part(text, focus);
            excerpts.push(Excerpt {
                file_name: mask(file.name()).into_owned(),
                position: sources.position(span),
                text: window(text, focus),
                marks: Vec::new(),
                file: span.file,
                shown: line.start + shown.start..line.start + shown.end,
            });
            excerpts.len() - 1
        });
        let excerpt = &mut excerpts[chosen];
        let shown = excerpt.shown.clone();
        let margin = if shown.start > line.start { CUT.len() } else { 0 };
        let place = |offset: usize| {
            let offset = file.text().floor_char_boundary(offset.clamp(shown.start, shown.end));
            let before = file.text()[shown.start..offset].chars();
            margin + before.map(|character| mask_char(character).len_utf8()).sum::<usize>()
        };
        let range = place(span.start())..place(span.end());
        if range.start == excerpt.text.len() {
            excerpt.text.push(' ');
        }
        // An empty range would be drawn as nothing at all.
        let end = range.end.max(excerpt.text.ceil_char_boundary(range.start + 1));
        let text = mask(&label.text).into_owned();
        excerpt.marks.push(Mark { range: range.start..end, text, is_main: index == 0 });
    }
    excerpts
}

/// `line`, masked, and cut to the part around the byte at `focus` if it is long.
pub fn window(line: &str, focus: usize) -> String {
    let shown = visible_part(line, focus);
    let before = if shown.start > 0 { CUT } else { "" };
    let after = if shown.end < line.len() { CUT } else { "" };
    format!("{before}{}{after}", mask(&line[shown]))
}

fn visible_part(line: &str, focus: usize) -> Range<usize> {
    if line.chars().nth(WIDTH).is_none() {
        return 0..line.len();
    }
    let before = &line[..line.floor_char_boundary(focus)];
    let start = before.char_indices().nth_back(LEAD).map_or(0, |(offset, _)| offset);
    let end = line[start..].char_indices().nth(WIDTH - LEAD).map(|(offset, _)| start + offset);
    start..end.unwrap_or(line.len())
}

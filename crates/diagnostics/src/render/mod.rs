//! Prints diagnostics in each of the four message formats.

mod excerpt;
mod human;
mod json;
mod plain;

pub use excerpt::window;
pub use json::json_line;

use crate::text::{mask, mask_lines};
use crate::{Diagnostic, Sources};

/// The most diagnostics that one run shows. The rest are counted.
pub const MAX_SHOWN: usize = 50;

/// Cuts `diagnostics` down to [`MAX_SHOWN`]. Warnings never crowd out errors.
pub fn keep_shown(diagnostics: &mut Vec<Diagnostic>) {
    let errors =
        diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count().min(MAX_SHOWN);
    let (mut errors_left, mut warnings_left) = (errors, MAX_SHOWN - errors);
    diagnostics.retain(|diagnostic| {
        let left = if diagnostic.is_error() { &mut errors_left } else { &mut warnings_left };
        let is_shown = *left > 0;
        *left = left.saturating_sub(1);
        is_shown
    });
}

/// How diagnostics are printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Drawn with the source, for people.
    Human {
        /// Whether to use terminal colours.
        colour: bool,
    },
    /// Drawn with the source in ASCII, for logs.
    Plain,
    /// One line each, for editors.
    Short,
    /// One JSON object a line, for scripts.
    Json,
}

/// The text of `diagnostic`, ending in a line end.
pub fn render(diagnostic: &Diagnostic, sources: &Sources, style: Style) -> String {
    match style {
        Style::Human { colour } => human::render(diagnostic, sources, colour),
        Style::Plain => plain::render_rich(diagnostic, sources),
        Style::Short => plain::render_short(diagnostic, sources),
        Style::Json => json::render(diagnostic, sources),
    }
}

/// The text of a remark that is neither an error nor a warning, ending in a line end.
pub fn render_note(note: &str, style: Style) -> String {
    let masked = mask_lines(note);
    if style == Style::Json { json::render_note(&masked) } else { masked + "\n" }
}

/// Masks `help`, and wraps it to fit 80 columns beside a renderer's margin.
fn wrap_help(help: &str) -> String {
    wrap(help, 68)
}

/// Masks `text`, and wraps each of its lines at `width` columns.
pub fn wrap(text: &str, width: usize) -> String {
    let options = textwrap::Options::new(width)
        .break_words(false)
        .word_splitter(textwrap::WordSplitter::NoHyphenation)
        .word_separator(textwrap::WordSeparator::Custom(words_outside_code));
    text.lines().map(|line| textwrap::fill(&mask(line), &options)).collect::<Vec<_>>().join("\n")
}

/// Splits at spaces, but keeps what is in backticks whole so that it can be copied.
fn words_outside_code(line: &str) -> Box<dyn Iterator<Item = textwrap::core::Word<'_>> + '_> {
    let mut in_code = false;
    let words = line.split_inclusive(move |character| {
        in_code ^= character == '`';
        character == ' ' && !in_code
    });
    Box::new(words.map(textwrap::core::Word::from))
}

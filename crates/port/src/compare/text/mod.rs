//! A comparison as text: the answer, the sizes, the differences, and then the code.

mod answer;
mod code;
mod findings;

use anstyle::{AnsiColor, Style};
use logoc_diagnostics::render::wrap;
use logoc_diagnostics::text::column;

use super::Comparison;
use crate::check::Outcome;

const PLAIN: Style = Style::new();
const HEADING: Style = Style::new().bold();
const FAINT: Style = Style::new().dimmed();
const GOOD: Style = AnsiColor::Green.on_default();
const DOUBTFUL: Style = AnsiColor::Yellow.on_default();
const BAD: Style = AnsiColor::Red.on_default();

/// The room to the left of a table's columns.
const MARGIN: usize = 8;
/// The room that a column gets. Those that do not fit go into another table.
const COLUMN_WIDTHS: std::ops::RangeInclusive<usize> = 17..=34;
/// The width of prose.
const PROSE_WIDTHS: std::ops::RangeInclusive<usize> = 36..=100;

/// How a comparison is printed.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// The most characters in a line.
    pub width: usize,
    /// Whether to use terminal colours.
    pub has_colour: bool,
    /// Whether to list the code of lines that are the same on every board.
    pub shows_all: bool,
}

impl Default for Layout {
    fn default() -> Self {
        Self { width: 79, has_colour: false, shows_all: false }
    }
}

impl Comparison {
    /// The text for a terminal.
    pub fn text(&self, layout: Layout) -> String {
        let mut sections = vec![answer::sentences(self, layout)];
        sections.extend(answer::tables(self, layout));
        sections.extend(findings::errors(self, layout));
        sections.extend(findings::verdicts(self, layout));
        sections.extend(code::tables(self, layout));
        sections.join("\n")
    }
}

fn style_of(outcome: Outcome) -> Style {
    match outcome {
        Outcome::Same => GOOD,
        Outcome::Differs => BAD,
        Outcome::Unchecked => DOUBTFUL,
    }
}

impl Layout {
    fn paint(self, text: &str, style: Style) -> String {
        if self.has_colour && !text.is_empty() {
            format!("{style}{text}{style:#}")
        } else {
            text.to_owned()
        }
    }

    fn prose_width(self) -> usize {
        self.width.clamp(*PROSE_WIDTHS.start(), *PROSE_WIDTHS.end())
    }

    /// `text`, masked and wrapped.
    fn paragraph(self, text: &str, style: Style) -> String {
        wrap(text, self.prose_width()).lines().map(|line| self.paint(line, style) + "\n").collect()
    }

    /// `text` as one line, masked and cut to fit.
    fn line(self, text: &str, style: Style) -> String {
        self.paint(column(text, self.prose_width()).trim_end(), style) + "\n"
    }

    /// `columns`, split into as many tables as the width calls for.
    fn tables<T>(self, columns: &[T]) -> impl Iterator<Item = &[T]> {
        columns.chunks((self.width.saturating_sub(MARGIN) / COLUMN_WIDTHS.start()).max(1))
    }

    /// The room for each cell of a table of `columns`, without the space before it.
    fn cell_width(self, columns: usize) -> usize {
        let share = self.width.saturating_sub(MARGIN) / columns;
        share.clamp(*COLUMN_WIDTHS.start(), *COLUMN_WIDTHS.end()) - 1
    }

    /// One row of a table.
    fn row(self, (label, label_style): (&str, Style), cells: &[(String, Style)]) -> String {
        let mut line = String::new();
        let mut add = |text: &str, width: usize, style: Style| {
            let padded = column(text, width);
            let (content, padding) = padded.split_at(padded.trim_end().len());
            line += &format!("{}{padding} ", self.paint(content, style));
        };
        add(label, MARGIN, label_style);
        for (text, style) in cells {
            add(text, self.cell_width(cells.len()), *style);
        }
        line.trim_end().to_owned() + "\n"
    }
}

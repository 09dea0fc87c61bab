//! Splits a table into rows and cells, each with its place in the file.

use logoc_diagnostics::encoding::DOS_END_MARK;
use logoc_diagnostics::{FileId, Span};

/// What spreadsheets put between cells. Of two that fit a file equally well, the first is taken.
pub(super) const SEPARATORS: [u8; 5] = *b",;\t| ";

#[derive(Debug)]
pub(super) struct Cell {
    /// Without quotation marks and the spaces around it.
    pub text: String,
    pub span: Span,
}

/// A row that is not empty.
#[derive(Debug)]
pub(super) struct Row {
    pub cells: Vec<Cell>,
    pub span: Span,
}

impl Row {
    /// The cell in `column`, unless it is empty.
    pub fn cell(&self, column: usize) -> Option<&Cell> {
        self.cells.get(column).filter(|cell| !cell.text.is_empty())
    }

    /// The cells that are not empty, with their columns.
    pub fn filled(&self) -> impl Iterator<Item = (usize, &Cell)> {
        self.cells.iter().enumerate().filter(|(_, cell)| !cell.text.is_empty())
    }

    /// Whether it starts with `#`, other than as a spreadsheet's `#N/A`, `#DIV/0!` or `####`.
    pub fn is_comment(&self) -> bool {
        let Some(rest) = self.cells[0].text.strip_prefix('#') else { return false };
        let is_error_name = rest.contains(char::is_uppercase)
            && !rest.contains(|letter: char| letter.is_lowercase() || letter.is_whitespace());
        let is_too_wide = !rest.is_empty()
            && rest.chars().all(|character| character == '#')
            && self.filled().count() > 1;
        !is_error_name && !is_too_wide
    }

    pub fn has_same_text(&self, other: &Self) -> bool {
        let text = |(column, cell): (usize, &Cell)| (column, cell.text.clone());
        self.filled().map(text).eq(other.filled().map(text))
    }
}

/// The rows of `text`, apart from empty ones.
pub(super) fn split(text: &str, file: FileId, separator: u8) -> impl Iterator<Item = Row> {
    let text = text.split(DOS_END_MARK).next().unwrap_or_default();
    let mut builder = csv::ReaderBuilder::new();
    let reader =
        builder.delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    // A flexible reader of valid text has nothing to fail on.
    let rows = reader.into_records().flatten().map(move |record| {
        let after_last = record.position().map_or(0, |position| position.byte() as usize);
        let start = text.len() - text[after_last..].trim_start_matches(['\r', '\n']).len();
        let mut end = start;
        let mut cells = Vec::new();
        // The reader does not say where a cell lies, so each is looked for after the last.
        for field in record.iter().filter(|field| separator != b' ' || !field.is_empty()) {
            let content = unwrap(field);
            let line = text[end..].split(['\r', '\n']).next().unwrap_or_default();
            let found = line.find(content).map(|offset| end + offset..end + offset + content.len());
            let place = found.unwrap_or(end..end);
            end = place.end;
            cells.push(Cell { text: content.to_owned(), span: Span::new(file, place) });
        }
        Row { cells, span: Span::new(file, start..end) }
    });
    rows.filter(|row| row.filled().next().is_some())
}

/// `field` without what keeps a spreadsheet from taking it for a number, as in `'12` and `="12"`.
fn unwrap(field: &str) -> &str {
    let is_wrapping = |character: char| {
        character.is_whitespace()
            || matches!(character, '"' | '\'' | '\0' | '\u{200b}' | '\u{feff}')
    };
    field.strip_prefix("=\"").unwrap_or(field).trim_matches(is_wrapping)
}

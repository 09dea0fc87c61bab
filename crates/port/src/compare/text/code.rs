//! The foot of a comparison: the code of each source line, side by side.

use super::{DOUBTFUL, FAINT, HEADING, Layout, PLAIN};
use crate::compare::{Comparison, Instruction, Line};

/// The room for an instruction's bytes. A narrower cell than the second shows only its text.
const BYTES_WIDTH: usize = 6;
const NARROWEST_WITH_BYTES: usize = 21;

/// The listing, in one table or several. Only columns that have code are in it.
pub(super) fn tables(comparison: &Comparison, layout: Layout) -> Vec<String> {
    let all = 0..comparison.columns.len();
    let with_code: Vec<_> = all.filter(|&index| comparison.columns[index].runs()).collect();
    let folds = !layout.shows_all && with_code.len() > 1;
    let differs = comparison.lines.iter().any(Line::differs);
    if folds && !differs {
        return vec![layout.paragraph("The code is the same. `--all` lists it.", PLAIN)];
    }
    let title = match (differs, folds && !comparison.lines.iter().all(Line::differs)) {
        (true, true) => "Code (* marks a difference; `--all` lists the rest)",
        (true, false) => "Code (* marks a difference)",
        (false, _) => "Code",
    };
    let table = |shown: &[usize]| {
        let heading = |&index: &usize| {
            let column = &comparison.columns[index];
            let mark = if column.port.is_some() { " (ported)" } else { "" };
            (format!("{}{mark}", column.name), HEADING)
        };
        layout.paragraph(title, HEADING)
            + &layout.row(("", PLAIN), &shown.iter().map(heading).collect::<Vec<_>>())
            + &body(comparison, shown, folds, layout)
    };
    layout.tables(&with_code).map(table).collect()
}

fn body(comparison: &Comparison, shown: &[usize], folds: bool, layout: Layout) -> String {
    let is_folded = |line: &Line| folds && !line.differs();
    let mut text = String::new();
    for file in comparison.lines.chunk_by(|line, next| line.file == next.file) {
        if !comparison.has_one_file && file[0].number > 0 {
            text += &layout.line(&file[0].file, HEADING);
        }
        for run in file.chunk_by(|line, next| is_folded(line) && is_folded(next)) {
            text += &if is_folded(&run[0]) {
                layout.line(&fold(run), FAINT)
            } else {
                code_of(&run[0], shown, layout)
            };
        }
    }
    text
}

/// What stands for a `run` of lines whose code is the same on every board.
fn fold(run: &[Line]) -> String {
    let lines = match run {
        [first, .., last] => format!("lines {} to {}", first.number, last.number),
        [line] if line.number > 0 => format!("line {}", line.number),
        _ => "what the ports add".to_owned(),
    };
    format!("   : | the same code for {lines}")
}

fn source_of(line: &Line) -> String {
    match line.number {
        0 => "   + | added by the port".to_owned(),
        number => format!("{number:>4} | {}", line.source),
    }
}

fn code_of(line: &Line, shown: &[usize], layout: Layout) -> String {
    let has_bytes = layout.cell_width(shown.len()) >= NARROWEST_WITH_BYTES;
    let cell = |instruction: &Instruction| {
        if !has_bytes {
            return instruction.text.clone();
        }
        let bytes: Vec<_> = instruction.code.iter().take(3).map(u8::to_string).collect();
        format!("{:<BYTES_WIDTH$} {}", bytes.join(" "), instruction.text)
    };
    let mut text = layout.line(&source_of(line), HEADING);
    for row in &line.rows {
        let (mark, style) = if row.differs { ("     *", DOUBTFUL) } else { ("", PLAIN) };
        let cells =
            shown.iter().map(|&index| row.cells[index].as_ref().map(cell).unwrap_or_default());
        text += &layout.row((mark, style), &cells.map(|cell| (cell, style)).collect::<Vec<_>>());
    }
    text
}

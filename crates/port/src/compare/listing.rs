//! The code of several boards, lined up by source line and then by a diff of the instructions.

use std::collections::BTreeMap;

use logoc_bytecode::listing;
use logoc_compiler::Code;
use logoc_diagnostics::text::shorten;
use logoc_diagnostics::{FileId, Sources, Span};
use logoc_dialects::Dialect;
use serde::Serialize;
use similar::{Algorithm, capture_diff_slices};

/// How many characters of a source line are kept.
const LONGEST_SOURCE: usize = 200;

/// A line of source, and its code on each board.
#[derive(Debug)]
pub struct Line {
    /// The name of its file.
    pub file: String,
    /// Its number, from 1. What ports have added is in a last line, whose number is 0.
    pub number: usize,
    /// Its text, trimmed.
    pub source: String,
    /// Its instructions, with like ones side by side.
    pub rows: Vec<Row>,
}

/// Instructions that stand side by side.
#[derive(Debug)]
pub struct Row {
    /// Whether the columns that have code differ here.
    pub differs: bool,
    /// One for each column.
    pub cells: Vec<Option<Instruction>>,
}

/// One instruction of one board.
#[derive(Clone, Debug, Serialize)]
pub struct Instruction {
    /// Its bytes.
    pub code: Vec<u8>,
    /// How a listing shows it.
    pub text: String,
    #[serde(skip)]
    key: Key,
}

/// What is compared of an instruction. Calls and blocks move as other code grows, which is no
/// difference of their own.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Key {
    /// A call, by its name.
    Call(String),
    Block,
    Bytes(Vec<u8>),
}

impl Line {
    /// Whether any of its rows differs.
    pub fn differs(&self) -> bool {
        self.rows.iter().any(|row| row.differs)
    }

    /// The instructions of one column.
    pub(super) fn instructions(&self, column: usize) -> Vec<&Instruction> {
        self.rows.iter().filter_map(|row| row.cells[column].as_ref()).collect()
    }
}

impl Instruction {
    fn new(listing::Row { bytes, text, instruction, .. }: listing::Row<'_>) -> Self {
        use logoc_bytecode::Instruction::{Call, TailCall};
        let key = match instruction {
            Some(Call(_) | TailCall(_)) => Key::Call(text.clone()),
            Some(other) if other.block_length().is_some() => Key::Block,
            _ => Key::Bytes(bytes.to_vec()),
        };
        Self { code: bytes.to_vec(), text, key }
    }

    pub(super) fn is_like(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

/// Collects the code of the columns, one after another.
pub(super) struct Listing {
    /// By file and line, the instructions of each column.
    lines: BTreeMap<(FileId, usize), Vec<Vec<Instruction>>>,
    /// The instructions of each column that stand for no line.
    added: Vec<Vec<Instruction>>,
    has_code: Vec<bool>,
}

impl Listing {
    pub fn new(columns: usize) -> Self {
        let (added, has_code) = (vec![Vec::new(); columns], vec![false; columns]);
        Self { lines: BTreeMap::new(), added, has_code }
    }

    /// Adds the `code` of `column`. `place` says where the instruction for a span is listed.
    pub fn add(
        &mut self,
        column: usize,
        code: &Code,
        dialect: &Dialect,
        place: impl Fn(Span) -> Option<Span>,
        sources: &Sources,
    ) {
        self.has_code[column] = true;
        let width = self.has_code.len();
        for routine in &code.symbols.routines {
            for row in code.listing(dialect).rows(routine) {
                let Some(span) = row.span else { continue };
                let columns = match place(span) {
                    Some(place) => (self.lines.entry((place.file, sources.line(place))))
                        .or_insert_with(|| vec![Vec::new(); width]),
                    None => &mut self.added,
                };
                columns[column].push(Instruction::new(row));
            }
        }
    }

    pub fn finish(self, sources: &Sources) -> Vec<Line> {
        let mut lines = Vec::new();
        for ((file, number), columns) in self.lines {
            lines.push(Line {
                file: sources[file].name().to_owned(),
                number,
                source: shorten(sources[file].line(number).trim(), LONGEST_SOURCE).into_owned(),
                rows: align(columns, &self.has_code),
            });
        }
        let rows = align(self.added, &self.has_code);
        if !rows.is_empty() {
            lines.push(Line { file: String::new(), number: 0, source: String::new(), rows });
        }
        lines
    }
}

/// Progressive alignment: each column in turn is diffed against the rows so far.
fn align(columns: Vec<Vec<Instruction>>, has_code: &[bool]) -> Vec<Row> {
    let mut rows: Vec<Vec<Option<Instruction>>> = Vec::new();
    for (index, column) in columns.into_iter().enumerate() {
        // The rightmost cell stands for a row, so that a column lines up with its neighbour.
        let key_of =
            |row: &Vec<Option<Instruction>>| Some(row.iter().flatten().last()?.key.clone());
        let known: Vec<_> = rows.iter().map(key_of).collect();
        let keys: Vec<_> = column.iter().map(|instruction| Some(instruction.key.clone())).collect();
        let (mut old_rows, mut cells) = (std::mem::take(&mut rows).into_iter(), column.into_iter());
        for change in capture_diff_slices(Algorithm::Myers, &known, &keys) {
            let (old_count, new_count) = (change.old_range().len(), change.new_range().len());
            for step in 0..old_count.max(new_count) {
                let row = if step < old_count { old_rows.next() } else { None };
                let mut row = row.unwrap_or_else(|| vec![None; index]);
                row.push(if step < new_count { cells.next() } else { None });
                rows.push(row);
            }
        }
    }
    let row = |cells: Vec<Option<Instruction>>| {
        let compared = cells.iter().zip(has_code).filter(|&(_, &has_code)| has_code);
        let keys: Vec<_> = compared.map(|(cell, _)| cell.as_ref().map(|cell| &cell.key)).collect();
        Row { differs: keys.windows(2).any(|two| two[0] != two[1]), cells }
    };
    rows.into_iter().map(row).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each letter is an instruction. A row is its cells, with a star if it differs.
    fn aligned(columns: &[&str], has_code: &[bool]) -> Vec<String> {
        let instruction = |letter: u8| Instruction {
            code: vec![letter],
            text: char::from(letter).into(),
            key: Key::Bytes(vec![letter]),
        };
        let columns = columns.iter().map(|column| column.bytes().map(instruction).collect());
        let text = |row: Row| {
            let cells = row.cells.iter().map(|cell| cell.as_ref().map_or("-", |cell| &cell.text));
            cells.collect::<String>() + if row.differs { "*" } else { "" }
        };
        align(columns.collect(), has_code).into_iter().map(text).collect()
    }

    #[test]
    fn one_extra_instruction_marks_one_row() {
        let rows = aligned(&["abcd", "axbcd", "abcyd"], &[true; 3]);
        assert_eq!(rows, ["aaa", "-x-*", "bbb", "ccc", "--y*", "ddd"]);
    }

    #[test]
    fn a_replaced_instruction_stands_beside_the_old_one() {
        assert_eq!(aligned(&["abc", "axyc"], &[true; 2]), ["aa", "bx*", "-y*", "cc"]);
    }

    #[test]
    fn a_column_without_code_is_no_difference() {
        assert_eq!(aligned(&["", "ab", "ab"], &[false, true, true]), ["-aa", "-bb"]);
    }
}

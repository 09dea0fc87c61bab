//! Scripted inputs from a table, as spreadsheets and `logoc upload` save one.
//!
//! A header names a column of times and a column for each input. An empty cell changes nothing.

mod error;
mod header;
mod heading;
mod number;
mod reader;
mod rows;

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, FileId, Sources};
use logoc_dialects::Dialect;

use self::error::{ambiguous, bad_cell, bad_table};
use self::header::Clock;
use self::number::{Notation, NumberError};
pub use self::reader::{DeviceInput, Reader};
use self::rows::{Cell, Row};
use crate::{BadSetting, Input, Milliseconds, Setting, time};

/// What a table holds.
#[derive(Debug, Default)]
pub struct Table {
    /// Each setting with the index of its device, in order of time.
    pub settings: Vec<(usize, Setting)>,
    /// Sentences about what was left out or changed.
    pub notes: Vec<String>,
}

impl Reader<'_> {
    /// Reads the table in `file`.
    pub fn read(&self, sources: &Sources, file: FileId) -> Result<Table, Diagnostic> {
        let (header, rows, separator) = header::find(self, sources, file)?;
        let numbers = rows.iter().flat_map(|row| header.used_cells(row));
        let notation = Notation::detect(numbers.map(|cell| cell.text.as_str()), separator);
        let (mut table, mut first_rounded) = (Table::default(), None);
        for (position, row) in rows.iter().enumerate() {
            header.check_width(row)?;
            let cells =
                header.inputs.iter().filter_map(|column| Some((column, row.cell(column.index)?)));
            for (column, cell) in cells {
                let DeviceInput { device, input } = column.input;
                let ms = moment(header.clock, row, position, notation)?;
                let (value, is_exact) = value(cell, input, self.devices[device].1, notation)?;
                if !is_exact {
                    first_rounded.get_or_insert(cell);
                }
                table.settings.push((device, Setting { ms, input, value }));
            }
        }
        if table.settings.is_empty() {
            let message = format!("{} has no values", quote(sources[file].name()));
            return Err(bad_table(message, "Add a row for each change, below the header."));
        }
        table.settings.sort_by_key(|(_, setting)| setting.ms);
        table.notes.extend(header.unused_note());
        table.notes.extend(first_rounded.map(|cell| {
            let (text, line) = (quote(&cell.text), sources.line(cell.span));
            format!(
                "Inputs are whole numbers, so fractions such as {text} on line {line} are rounded."
            )
        }));
        Ok(table)
    }
}

/// The time of `row`, which is at `position` among the rows of values.
fn moment(
    clock: Clock,
    row: &Row,
    position: usize,
    notation: Notation,
) -> Result<Milliseconds, Diagnostic> {
    let (column, unit) = match clock {
        Clock::Column { index, unit } => (index, unit),
        Clock::Index { index, period } => (index, Some(period)),
        Clock::Position { period } => return Ok(period * position as Milliseconds),
    };
    let Some(cell) = row.cell(column) else {
        return Err(
            bad_table("this row has no time", "Give it one, or remove it.").at(row.span, "here")
        );
    };
    let ms = match (notation.read(&cell.text, unit == Some(1)), unit) {
        (Ok(number), Some(unit)) => time::scale(number, unit),
        (Ok(0.0), None) => Some(0),
        (Ok(_), None) => {
            let message = format!("nothing says in which unit {} is", quote(&cell.text));
            return Err(bad_cell(cell, message, "Call its column `ms`, `seconds` or `minutes`."));
        }
        (Err(NumberError::Ambiguous), _) => return Err(ambiguous(cell)),
        (Err(NumberError::NotANumber), _) => {
            let text = notation.with_decimal_point(&cell.text);
            if text.contains(':') { time::parse_clock(&text) } else { time::parse(&text, 1) }
        }
    };
    ms.ok_or_else(|| {
        let help = "A time counts from the start of the run, for up to a year: a number, `1.5 s` \
                    or `0:01:30`. Remove any row that is not a moment, such as a total.";
        bad_cell(cell, format!("{} is not a time", quote(&cell.text)), help)
    })
}

/// The value of `cell` for `input`, and whether it needed no rounding.
fn value(
    cell: &Cell,
    input: Input,
    dialect: &Dialect,
    notation: Notation,
) -> Result<(i16, bool), Diagnostic> {
    let is_switch = matches!(input, Input::Switch(_));
    let number = match notation.read(&cell.text, false) {
        Ok(number) => Some(number),
        Err(NumberError::Ambiguous) => return Err(ambiguous(cell)),
        Err(NumberError::NotANumber) if is_switch => number::truth(&cell.text).map(f64::from),
        Err(NumberError::NotANumber) => None,
    };
    // Only a reading can be nearly right.
    let may_round = matches!(input, Input::Sensor(_) | Input::Custom(_));
    let range = f64::from(*input.range().start())..=f64::from(*input.range().end());
    let fits =
        |number: &f64| range.contains(&number.round()) && (may_round || number.fract() == 0.0);
    match number.filter(fits) {
        Some(number) => Ok((number.round() as i16, number.fract() == 0.0)),
        None => {
            let BadSetting { message, help } = BadSetting::value(input, &cell.text, dialect);
            Err(bad_cell(cell, message, help).help("An empty cell changes nothing."))
        }
    }
}

#[cfg(test)]
mod tests;

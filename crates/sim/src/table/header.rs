//! Finds a table's separator and its header, and says what each column is.

use logoc_diagnostics::text::{list, quote};
use logoc_diagnostics::{Diagnostic, FileId, Sources};

use super::error::{bad_cell, bad_table};
use super::heading::{Heading, heading, refuse_misspelt_input};
use super::reader::{DeviceInput, Reader};
use super::rows::{self, Cell, Row, SEPARATORS};
use crate::{Input, Milliseconds, time};

/// The header must be among this many rows. Those above it are a title.
const MOST_TITLE_ROWS: usize = 50;

const EXAMPLE: &str = "The first row names the columns, as in `seconds,sensora,switchb`.";

/// Where the time of a row comes from.
#[derive(Clone, Copy, Debug)]
pub(super) enum Clock {
    /// A column of times. Without a unit, each cell must have its own.
    Column { index: usize, unit: Option<Milliseconds> },
    /// A column that counts periods.
    Index { index: usize, period: Milliseconds },
    /// The rows follow one another at this interval.
    Position { period: Milliseconds },
}

impl Clock {
    /// The clock with its unit, if `row` is the row of units that data loggers put below a header.
    fn with_unit_from(self, row: &Row) -> Option<Self> {
        let Self::Column { index, unit } = self else { return None };
        let stated = time::unit(row.cell(index)?.text.trim_matches(['(', ')', '[', ']']))?;
        if unit.is_some_and(|unit| unit != stated) {
            return None;
        }
        Some(Self::Column { index, unit: Some(stated) })
    }
}

#[derive(Debug)]
pub(super) struct InputColumn {
    pub index: usize,
    pub input: DeviceInput,
}

#[derive(Debug)]
pub(super) struct Header {
    pub clock: Clock,
    pub inputs: Vec<InputColumn>,
    /// The headings of the other columns.
    unused: Vec<String>,
    width: usize,
}

/// The header of the table in `file`, the rows of values below it, and its separator.
pub(super) fn find(
    reader: &Reader<'_>,
    sources: &Sources,
    file: FileId,
) -> Result<(Header, Vec<Row>, u8), Diagnostic> {
    let split = |separator| rows::split(sources[file].text(), file, separator);
    // The header is the first row with the most known headings. Prose in a title may hold some by
    // chance, so spaces separate cells only if nothing else does.
    let (mut best, mut most) = (None, 0);
    for separator in SEPARATORS {
        if separator == b' ' && most > 1 {
            break;
        }
        for (position, row) in split(separator).take(MOST_TITLE_ROWS).enumerate() {
            let headings = row.filled().map(|(_, cell)| heading(&cell.text, reader));
            let known = headings.filter(|&heading| heading != Heading::Unknown).count();
            if known > most && (separator != b' ' || known == row.filled().count()) {
                (best, most) = (Some((separator, position)), known);
            }
        }
    }
    let Some((separator, position)) = best else {
        return bare_series(reader, split(b'\t').collect()).ok_or_else(|| {
            bad_table(format!("{} has no header", quote(sources[file].name())), EXAMPLE)
        });
    };
    let mut rows = split(separator).skip(position);
    let top = rows.next().expect("the header was found there");
    // Tables that have been joined repeat their header.
    let is_values = |row: &Row| !row.has_same_text(&top) && !row.is_comment();
    let mut header = Header::of(&top, reader)?;
    let mut rows: Vec<_> = rows.filter(is_values).collect();
    if let Some(clock) = rows.first().and_then(|row| header.clock.with_unit_from(row)) {
        header.clock = clock;
        rows.remove(0);
    }
    Ok((header, rows, separator))
}

/// A table that is only a list of numbers, perhaps below a title, if the reader knows what for.
fn bare_series(reader: &Reader<'_>, mut rows: Vec<Row>) -> Option<(Header, Vec<Row>, u8)> {
    let (input, period) = (reader.series?, reader.period?);
    // `3,120` is more likely two cells than one number.
    let is_number =
        |row: &Row| matches!(&row.cells[..], [cell] if cell.text.parse::<f64>().is_ok());
    rows.drain(..rows.iter().position(is_number)?);
    let inputs = vec![InputColumn { index: 0, input }];
    Some((
        Header { clock: Clock::Position { period }, inputs, unused: Vec::new(), width: 1 },
        rows,
        b'\t',
    ))
}

impl Header {
    fn of(row: &Row, reader: &Reader<'_>) -> Result<Self, Diagnostic> {
        let columns: Vec<_> = row
            .filled()
            .map(|(index, cell)| Column { index, cell, heading: heading(&cell.text, reader) })
            .collect();
        let inputs = match reader.series {
            Some(input) => vec![InputColumn { index: series_column(row, &columns)?, input }],
            None => input_columns(row, &columns, reader)?,
        };
        let clock = clock(row, &columns, reader.period)?;
        let mut header = Self { clock, inputs, unused: Vec::new(), width: row.cells.len() };
        let unused = columns
            .iter()
            .filter(|column| !header.used_columns().any(|index| index == column.index));
        header.unused = unused.map(|column| quote(&column.cell.text)).collect();
        Ok(header)
    }

    fn used_columns(&self) -> impl Iterator<Item = usize> {
        let clock = match self.clock {
            Clock::Column { index, .. } | Clock::Index { index, .. } => Some(index),
            Clock::Position { .. } => None,
        };
        clock.into_iter().chain(self.inputs.iter().map(|column| column.index))
    }

    /// The cells of `row` that hold a time or a value.
    pub fn used_cells<'a>(&self, row: &'a Row) -> impl Iterator<Item = &'a Cell> {
        self.used_columns().filter_map(|index| row.cell(index))
    }

    /// Refuses a row with more cells than the header, as its others may be in the wrong columns.
    pub fn check_width(&self, row: &Row) -> Result<(), Diagnostic> {
        match row.filled().find(|&(index, _)| index >= self.width) {
            Some((_, cell)) => Err(bad_cell(
                cell,
                "this row has more cells than the header",
                "Name the column. Or if a number holds a comma, put it in quotation marks.",
            )),
            None => Ok(()),
        }
    }

    pub fn unused_note(&self) -> Option<String> {
        const MOST_NAMED: usize = 5;
        match &self.unused[..] {
            [] => None,
            [only] => Some(format!("The table's column {only} is not used.")),
            many if many.len() > MOST_NAMED => {
                Some(format!("{} of the table's columns are not used.", many.len()))
            }
            few => Some(format!("The table's columns {} are not used.", list(few, "and"))),
        }
    }
}

/// A column that has a heading.
struct Column<'a> {
    index: usize,
    cell: &'a Cell,
    heading: Heading,
}

fn clock(
    row: &Row,
    columns: &[Column<'_>],
    period: Option<Milliseconds>,
) -> Result<Clock, Diagnostic> {
    if let Some(period) = period {
        let counter = columns.iter().find(|column| column.heading == Heading::Index);
        return Ok(counter.map_or(Clock::Position { period }, |column| Clock::Index {
            index: column.index,
            period,
        }));
    }
    let mut times: Vec<_> =
        columns.iter().filter(|column| matches!(column.heading, Heading::Time(Some(_)))).collect();
    if times.is_empty() {
        times.extend(columns.iter().filter(|column| column.heading == Heading::Time(None)));
    }
    match times[..] {
        [&Column { index, heading: Heading::Time(unit), .. }] => Ok(Clock::Column { index, unit }),
        [_, second, ..] => Err(bad_cell(
            second.cell,
            "the table has two columns of times",
            "Remove or rename one.",
        )),
        _ => {
            let help = "Add a column called `ms` or `seconds`, or give the time between rows, as in `--period 1s`.";
            Err(bad_table("the table has no column of times", help)
                .at(row.span, "this is its header"))
        }
    }
}

/// The column that holds the table's one series of values.
fn series_column(row: &Row, columns: &[Column<'_>]) -> Result<usize, Diagnostic> {
    let is_series =
        |column: &&Column<'_>| !matches!(column.heading, Heading::Time(_) | Heading::Index);
    let named = columns.iter().find(|column| column.heading == Heading::Value);
    match (named, &columns.iter().filter(is_series).collect::<Vec<_>>()[..]) {
        (Some(column), _) | (None, &[column]) => Ok(column.index),
        _ => {
            let help = "Call the one that is meant `value`. Or name each after its input, and leave out `--as`.";
            Err(bad_table("`--as` needs a table with one column of values", help)
                .at(row.span, "this is its header"))
        }
    }
}

fn input_columns(
    row: &Row,
    columns: &[Column<'_>],
    reader: &Reader<'_>,
) -> Result<Vec<InputColumn>, Diagnostic> {
    let mut inputs: Vec<InputColumn> = Vec::new();
    for &Column { index, cell, heading } in columns {
        match heading {
            Heading::Input(input) if inputs.iter().any(|column| column.input == input) => {
                let message = format!("{} has a column already", quote(&cell.text));
                return Err(bad_cell(cell, message, "Remove or rename one of the two."));
            }
            Heading::Input(input) => inputs.push(InputColumn { index, input }),
            Heading::Unknown => refuse_misspelt_input(cell, reader)?,
            Heading::Time(_) | Heading::Index | Heading::Value => {}
        }
    }
    if inputs.is_empty() {
        let dialect = reader.devices[0].1;
        let first = Input::all(dialect).next().unwrap_or(Input::Infrared).name(dialect);
        let has_times = columns.iter().any(|column| matches!(column.heading, Heading::Time(_)));
        let help = if has_times {
            format!(
                "Name a column after its input, or say which input it is, as in `--as {first}`."
            )
        } else {
            format!(
                "Say which input it holds, and the time between its rows, as in `--as {first} --period 1s`."
            )
        };
        return Err(
            bad_table("no column is named after an input", help).at(row.span, "this is the header")
        );
    }
    Ok(inputs)
}

//! What several boards make of one program: whether it fits, whether it behaves alike, and its code.
//!
//! ```
//! use logoc::verdict::Outcome;
//! use logoc::{Dialect, Source, comparison};
//!
//! let boards = ["bluedot", "handylogo"].map(|name| Dialect::built_in(name).unwrap());
//! let files = [Source::new("tone.logo", "to main\n  note 60 2\nend\n")];
//! let comparison = logoc::compare(&files, &boards, &comparison::Options::default())?;
//! assert_eq!(comparison.targets[0].size.unwrap().bytes, 10);
//!
//! // The code is the same, but 60 is another pitch.
//! let line = comparison.lines.iter().find(|line| line.number == 2).unwrap();
//! assert_eq!(line.rows[0].cells[1].as_ref().unwrap().text, "byte 60");
//! assert!(!line.differs());
//! assert_eq!(comparison.targets[1].verdict.as_ref().unwrap().outcome, Outcome::Differs);
//! # Ok::<(), logoc::Error>(())
//! ```

use std::sync::Arc;

use logoc_compiler::with_deep_stack;
use logoc_port::compare as inner;

use crate::porting::Wiring;
use crate::verdict::Verdict;
use crate::{Diagnostic, Dialect, Error, Optimisation, Source, diagnostic, source};

/// Choices for [`compare`]. Start from the default, and set what differs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// How hard the compiler tries.
    pub optimisation: Optimisation,
    /// Commands that take the place of start line 1, as with `--run`.
    pub run: Option<String>,
    /// The drivers that the program uses, by the names of `--lib`.
    pub libraries: Vec<String>,
    /// The board that the program was written for. Ports start from it, if it compiles there.
    pub written_for: Option<Dialect>,
}

/// What several boards make of one program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// One for each board, in the order given.
    pub targets: Vec<Target>,
    /// The lines of source that have code, in order.
    pub lines: Vec<Line>,
}

/// What one board makes of the program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Target {
    /// The board.
    pub dialect: Dialect,
    /// Whether the source compiles there as it is.
    pub compiles: bool,
    /// The port that stands in for the source, if that does not compile there.
    pub ported: Option<StandIn>,
    /// What the source takes of the board, or else what its port takes. It may be too much.
    pub size: Option<Size>,
    /// The first 50 errors that keep the board from running the source, or else its port.
    pub errors: Vec<Diagnostic>,
    /// The board whose runs this one's were compared with.
    pub reference: Option<Dialect>,
    /// How they compared. The reference itself has none, nor has a board without code.
    pub verdict: Option<Verdict>,
}

/// A port that stands in for a source which does not compile.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StandIn {
    /// The board that it was ported from.
    pub from: Dialect,
    /// Its source.
    pub text: String,
    /// Where the ports and the motors have gone.
    pub wiring: Wiring,
}

/// How much of a board a program takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Size {
    /// The bytes of its arrays and its code.
    pub bytes: usize,
    /// How many it may take.
    pub byte_limit: usize,
    /// Its globals.
    pub globals: usize,
    /// How many it may have.
    pub global_limit: usize,
    /// The cells of stack that it needs at worst, without recursion.
    pub stack: usize,
    /// How many the board is thought to have.
    pub stack_limit: usize,
}

/// A line of source, and its code on each board. A port's code stands under the old line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line {
    /// The name of its file.
    pub file: String,
    /// Its number, from 1. The last line may be number 0, and hold what ports have added.
    pub number: usize,
    /// Its text, trimmed and cut to 200 characters.
    pub source: String,
    /// Its instructions, with like ones side by side.
    pub rows: Vec<Row>,
}

impl Line {
    /// Whether any of its rows differs.
    pub fn differs(&self) -> bool {
        self.rows.iter().any(|row| row.differs)
    }
}

/// Instructions that stand side by side.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// Whether the boards that have code differ here, in more than addresses and lengths.
    pub differs: bool,
    /// One for each of [`Comparison::targets`].
    pub cells: Vec<Option<Cell>>,
}

/// One instruction of one board.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    /// Its opcode, and what follows that.
    pub bytes: Vec<u8>,
    /// How a listing shows it, such as `byte 5`.
    pub text: String,
}

/// Compiles `files` as one program for each of `dialects`, and runs the results against each other.
/// [`comparison`](crate::comparison) has an example.
///
/// # Errors
///
/// If an option names what does not exist. A program's own errors are part of the result.
pub fn compare(
    files: &[Source<'_>],
    dialects: &[Dialect],
    options: &Options,
) -> Result<Comparison, Error> {
    let (sources, unit) = source::gather_unit(files, options.run.as_deref(), &options.libraries)?;
    let facts: Vec<_> = dialects.iter().map(Dialect::facts).collect();
    let (level, runs) =
        (options.optimisation.level(), inner::Runs { scripts: None, length: 60_000 });
    let compared = with_deep_stack(|| inner::compare(&sources, &unit, &facts, level, &runs));
    let sources = Arc::new(sources);
    let reference = compared.targets.iter().position(|column| column.compiles).unwrap_or(0);
    let mut behaviour = compared.behaviour.iter();
    let target = |(index, column): (usize, &inner::Column)| {
        let behaviour = if column.compiles && index != reference { behaviour.next() } else { None };
        let pair = [facts[reference], facts[index]];
        Target {
            dialect: dialects[index].clone(),
            compiles: column.compiles,
            ported: None,
            size: column.bytes.zip(column.stack).map(|(bytes, stack)| Size {
                bytes,
                byte_limit: column.byte_limit,
                globals: column.globals,
                global_limit: column.global_limit,
                stack,
                stack_limit: column.stack_limit,
            }),
            errors: diagnostic::publish(column.diagnostics.clone(), &sources),
            reference: behaviour.map(|_| dialects[reference].clone()),
            verdict: behaviour.map(|behaviour| Verdict::new(Some(&behaviour.verdict), pair)),
        }
    };
    let line = |line: &inner::Line| {
        let row = |index: usize| {
            let cell = |column: &Option<Vec<inner::Instruction>>| {
                let instruction = column.as_ref()?.get(index)?;
                Some(Cell { bytes: instruction.code.clone(), text: instruction.text.clone() })
            };
            Row { differs: line.differs, cells: line.instructions.iter().map(cell).collect() }
        };
        let height = line.instructions.iter().flatten().map(Vec::len).max().unwrap_or(0);
        let (file, source) = (line.file.clone(), line.source.clone());
        Line { file, number: line.line, source, rows: (0..height).map(row).collect() }
    };
    Ok(Comparison {
        targets: compared.targets.iter().enumerate().map(target).collect(),
        lines: compared.lines.iter().map(line).collect(),
    })
}

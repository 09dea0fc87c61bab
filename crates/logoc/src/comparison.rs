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

use std::fmt;
use std::sync::Arc;

use logoc_compiler::with_deep_stack;
use logoc_diagnostics::Sources;
use logoc_diagnostics::codes::WRONG_USAGE;
use logoc_port::compare as inner;
use logoc_syntax::Unit;

use crate::porting::{Wiring, rewiring};
use crate::verdict::{Outcome, Verdict};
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
    /// The only inputs to try, as with `--set`: `1500:switcha=1`. They have the names that they
    /// have on the reference board. With none, inputs are made up.
    pub inputs: Vec<String>,
    /// How long each run lasts, if the program's own waits are not to decide.
    pub length_ms: Option<u64>,
    /// For [`compare_programs`]: where ports and motors have gone, as with `--map`.
    pub map: Vec<String>,
}

/// How [`Comparison::text`] lays its text out. Start from the default, and set what differs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Layout {
    /// The most characters in a line: 79 by default, and 36 at least.
    pub width: usize,
    /// Whether to use terminal colours.
    pub has_colour: bool,
    /// Whether to list the code of lines that are the same on every board.
    pub shows_all: bool,
}

impl Default for Layout {
    fn default() -> Self {
        let inner::Layout { width, has_colour, shows_all } = inner::Layout::default();
        Self { width, has_colour, shows_all }
    }
}

/// What several boards make of one program.
#[derive(Clone)]
#[non_exhaustive]
pub struct Comparison {
    /// The worst verdict. It is [`Outcome::Unchecked`] too if a board has nothing to run.
    pub outcome: Outcome,
    /// One for each board, in the order given.
    pub targets: Vec<Target>,
    /// The lines of source that have code, in order.
    pub lines: Vec<Line>,
    inner: Arc<inner::Comparison>,
}

impl Comparison {
    /// The report that `logoc compare` prints.
    pub fn text(&self, Layout { width, has_colour, shows_all }: Layout) -> String {
        self.inner.text(inner::Layout { width, has_colour, shows_all })
    }

    /// The line that `logoc compare --format json` prints.
    pub fn json(&self) -> String {
        self.inner.json()
    }

    /// The boards' runs above one another in SVG, with the first difference marked.
    pub fn plot(&self) -> String {
        self.inner.plot()
    }
}

impl fmt::Debug for Comparison {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Comparison");
        fields.field("outcome", &self.outcome).field("targets", &self.targets);
        fields.field("lines", &self.lines).finish_non_exhaustive()
    }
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
    let boards: Vec<_> = dialects.iter().map(Dialect::facts).collect();
    let written_for = options.written_for.as_ref().map(Dialect::facts);
    let runs = options.inner()?;
    let compared = with_deep_stack(|| inner::compare(sources, &unit, &boards, written_for, &runs));
    Ok(Comparison::new(compared.map_err(Error::unplaced)?))
}

/// Runs a `new` program against an `old` one, each on its own board, as a port is checked.
///
/// [`Options::run`] is in the old board's words, so it counts for the new program only if that has
/// the same board. [`Options::written_for`] is not used.
///
/// ```
/// use logoc::comparison::{Options, compare_programs};
/// use logoc::verdict::Outcome;
/// use logoc::{Dialect, Source};
///
/// let [from, to] = ["handylogo", "bluedot"].map(|name| Dialect::built_in(name).unwrap());
/// let old = [Source::new("old.logo", "waituntil [switch 7] irsend 1")];
/// let new = [Source::new("new.logo", "waituntil [switchb] send 1")];
/// let mut options = Options::default();
/// options.map.push("7=b".into());
/// assert_eq!(compare_programs((&old, &from), (&new, &to), &options)?.outcome, Outcome::Same);
/// # Ok::<(), logoc::Error>(())
/// ```
///
/// # Errors
///
/// If an option names what does not exist. The programs' own errors are part of the result.
pub fn compare_programs(
    (old_files, from): (&[Source<'_>], &Dialect),
    (new_files, to): (&[Source<'_>], &Dialect),
    options: &Options,
) -> Result<Comparison, Error> {
    let (from, to, files) = (from.facts(), to.facts(), [old_files, new_files].concat());
    let (sources, mut old) =
        source::gather_unit(&files, options.run.as_deref(), &options.libraries)?;
    let files = old.files.split_off(old_files.len());
    let new = Unit { files, run: old.run.filter(|_| from == to), ..old.clone() };
    let (rewiring, runs) = (rewiring(&options.map, [from, to])?, options.inner()?);
    let programs = [(&old, from), (&new, to)];
    let compared = with_deep_stack(|| inner::compare_programs(sources, programs, &rewiring, &runs));
    Ok(Comparison::new(compared.map_err(Error::unplaced)?))
}

impl Options {
    fn inner(&self) -> Result<inner::Options<'_>, Error> {
        if self.length_ms.is_some_and(|length| length > logoc_sim::time::LONGEST) {
            let error =
                logoc_diagnostics::Diagnostic::new(WRONG_USAGE, "a run lasts a year at most");
            return Err(Error::unplaced(error));
        }
        let level = self.optimisation.level();
        Ok(inner::Options { level, settings: &self.inputs, length: self.length_ms })
    }
}

impl Comparison {
    fn new(compared: inner::Comparison) -> Self {
        let sources = Arc::new(compared.sources.clone());
        Self {
            outcome: Outcome::new(compared.outcome()),
            targets: compared.columns.iter().map(|column| Target::new(column, &sources)).collect(),
            lines: compared.lines.iter().map(Line::new).collect(),
            inner: Arc::new(compared),
        }
    }
}

impl Target {
    fn new(column: &inner::Column, sources: &Arc<Sources>) -> Self {
        let (build, board, behaviour) =
            (column.build(), &column.dialect, column.behaviour.as_ref());
        Self {
            dialect: Dialect::copy_of(board),
            compiles: column.compiles(),
            ported: column.complete_port().map(|port| StandIn {
                from: Dialect::copy_of(&port.from),
                text: port.text.clone(),
                wiring: Wiring::new(&column.wiring, [&port.from, board]),
            }),
            size: build.footprint.as_ref().map(|footprint| Size {
                bytes: footprint.bytes(),
                byte_limit: footprint.limit,
                globals: build.globals,
                global_limit: board.memory.globals,
                stack: footprint.stack.cells,
                stack_limit: board.memory.stack,
            }),
            errors: diagnostic::publish(build.errors.clone(), sources),
            reference: behaviour.map(|behaviour| Dialect::copy_of(&behaviour.reference)),
            verdict: behaviour.map(|behaviour| {
                Verdict::new(Some(&behaviour.verdict), [&behaviour.reference, board], sources)
            }),
        }
    }
}

impl Line {
    fn new(line: &inner::Line) -> Self {
        let cell = |instruction: &Option<inner::Instruction>| {
            let inner::Instruction { code, text, .. } = instruction.as_ref()?;
            Some(Cell { bytes: code.clone(), text: text.clone() })
        };
        let row = |row: &inner::Row| Row {
            differs: row.differs,
            cells: row.cells.iter().map(cell).collect(),
        };
        Self {
            file: line.file.clone(),
            number: line.number,
            source: line.source.clone(),
            rows: line.rows.iter().map(row).collect(),
        }
    }
}

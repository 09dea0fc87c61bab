//! One source on several boards, or two programs against each other.
//!
//! | module | job |
//! |---|---|
//! | `boards`, `programs` | The two kinds of comparison |
//! | `standalone` | Makes one file of a program, which is what the porter takes |
//! | `causes`, `respect` | Find out by experiment why two boards differ |
//! | `listing` | Lines up the code |
//! | `text`, `json`, `plot` | The three forms of the result |

mod boards;
mod causes;
mod json;
mod listing;
mod plot;
mod programs;
mod respect;
mod standalone;
mod text;

use logoc_compiler::ir::Checked;
use logoc_compiler::{Code, Compilation, Footprint, Level, compile_alone};
use logoc_diagnostics::codes::WRONG_USAGE;
use logoc_diagnostics::{Diagnostic, Sources};
use logoc_dialects::Dialect;
use logoc_sim::{BadSetting, Milliseconds, Setting};
use logoc_syntax::Unit;

pub use self::boards::compare;
pub use self::json::WiringNames;
pub use self::listing::{Instruction, Line, Row};
pub use self::programs::compare_programs;
pub use self::standalone::Standalone;
pub use self::text::Layout;
use crate::Wiring;
use crate::check::{Executable, Outcome, Plan, Verdict};

/// How the programs are compiled and run.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options<'a> {
    /// How hard the compiler tries.
    pub level: Level,
    /// The only inputs to try, as `--set` takes them on the reference board. With none, they are
    /// made up.
    pub settings: &'a [String],
    /// How long each run lasts, if the program's own waits are not to decide.
    pub length: Option<Milliseconds>,
}

/// What several boards make of a program.
#[derive(Debug)]
pub struct Comparison {
    /// One for each board, or for each of two programs.
    pub columns: Vec<Column>,
    /// The lines of source that have code.
    pub lines: Vec<Line>,
    /// What the user may have meant instead.
    pub hint: Option<String>,
    /// The files that the spans lie in.
    pub sources: Sources,
    /// The program on the board that the ports start from, if that is not among the columns.
    unlisted_reference: Option<Column>,
    is_of_two_programs: bool,
    /// Whether a line's number is enough to find it.
    has_one_file: bool,
}

/// What one board makes of a program.
#[derive(Debug)]
pub struct Column {
    /// Its heading.
    pub name: String,
    /// The board.
    pub dialect: Dialect,
    /// The source as it is.
    pub source: Build,
    /// The port that was tried because the source does not compile.
    pub port: Option<StandIn>,
    /// Where the reference's ports and motors are on this board.
    pub wiring: Wiring,
    /// How its runs compare with the reference's. The reference itself has none.
    pub behaviour: Option<Behaviour>,
}

/// What the compiler has made of one source for one board.
#[derive(Debug)]
pub struct Build {
    /// Why there is no code.
    pub errors: Vec<Diagnostic>,
    /// Its size, if its only errors are about limits.
    pub footprint: Option<Footprint>,
    /// How many globals it declares.
    pub globals: usize,
    /// Its code, if it has no errors.
    pub code: Option<Code>,
}

/// A port that stands in for a source which does not compile.
#[derive(Debug)]
pub struct StandIn {
    /// The board that it was ported from.
    pub from: Dialect,
    /// Its source.
    pub text: String,
    /// Its code and size. Its errors are at their places in the old source.
    pub build: Build,
}

/// The result of running a column against its reference.
#[derive(Debug)]
pub struct Behaviour {
    /// The heading of the reference.
    pub reference_name: String,
    /// The board of the reference.
    pub reference: Dialect,
    /// What the runs have shown, with one difference for each cause.
    pub verdict: Verdict,
}

impl Comparison {
    /// The worst verdict. It is `unchecked` too if a board has nothing to run, or only one has.
    pub fn outcome(&self) -> Outcome {
        let verdicts = self.behaviours().map(|(_, behaviour)| &behaviour.verdict);
        let outcomes: Vec<_> = verdicts.map(Verdict::outcome).collect();
        let all_ran = !outcomes.is_empty() && self.columns.iter().all(Column::runs);
        if outcomes.contains(&Outcome::Differs) {
            Outcome::Differs
        } else if all_ran && !outcomes.contains(&Outcome::Unchecked) {
            Outcome::Same
        } else {
            Outcome::Unchecked
        }
    }

    fn behaviours(&self) -> impl Iterator<Item = (&Column, &Behaviour)> {
        self.columns.iter().filter_map(|column| Some((column, column.behaviour.as_ref()?)))
    }
}

impl Column {
    fn new(dialect: &Dialect, source: Build) -> Self {
        let (name, dialect) = (dialect.name.clone(), dialect.clone());
        Self { name, dialect, source, port: None, wiring: Wiring::default(), behaviour: None }
    }

    /// Whether the source compiles as it is.
    pub fn compiles(&self) -> bool {
        self.source.code.is_some()
    }

    /// What counts for this board: the port if there is one, and else the source.
    pub fn build(&self) -> &Build {
        self.port.as_ref().map_or(&self.source, |port| &port.build)
    }

    /// The port, if nothing is missing from it. It may still be too large.
    pub fn complete_port(&self) -> Option<&StandIn> {
        self.port.as_ref().filter(|port| port.build.footprint.is_some())
    }

    /// Whether the board has code to run, from the source or from a port.
    pub fn runs(&self) -> bool {
        self.build().code.is_some()
    }
}

impl Build {
    fn new(sources: &Sources, unit: &Unit, dialect: &Dialect, level: Level) -> Self {
        let Compilation { ast, footprint, code, mut diagnostics, .. } =
            compile_alone(sources, &unit.on(dialect), dialect, level);
        diagnostics.retain(Diagnostic::is_error);
        Self { errors: diagnostics, footprint, globals: ast.globals.len(), code }
    }
}

/// A program that others are run against.
struct Reference<'a> {
    dialect: &'a Dialect,
    program: Checked,
    code: Code,
}

impl<'a> Reference<'a> {
    /// It is compiled literally if that fits, so that coverage can tell its statements apart.
    fn new(sources: &Sources, unit: &Unit, dialect: &'a Dialect, level: Level) -> Option<Self> {
        [Level::Literal, level].into_iter().find_map(|level| {
            let compilation = compile_alone(sources, &unit.on(dialect), dialect, level);
            Some(Self { dialect, program: compilation.checked?, code: compilation.code? })
        })
    }

    fn executable(&self) -> Executable<'_> {
        Executable { code: &self.code, dialect: self.dialect }
    }

    /// What `options` fix about the runs on this board.
    fn plan(&self, options: &Options<'_>) -> Result<Plan, Diagnostic> {
        let parse = |text: &String| {
            Setting::parse(text, self.dialect).map_err(|BadSetting { message, help }| {
                Diagnostic::new(WRONG_USAGE, message).help(help)
            })
        };
        let settings = match options.settings {
            [] => None,
            given => Some(given.iter().map(parse).collect::<Result<_, _>>()?),
        };
        Ok(Plan { settings, length: options.length })
    }
}

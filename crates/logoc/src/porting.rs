//! Rewriting a program for another board.
//!
//! ```
//! use logoc::verdict::Outcome;
//! use logoc::{Dialect, Source, porting};
//!
//! let [from, to] = ["handylogo", "bluedot"].map(|name| Dialect::built_in(name).unwrap());
//! let old = Source::new("old.logo", "to main\n  waituntil [switch 7]\n  irsend 1\nend\n");
//! let ported = logoc::port(old, &from, &to, &porting::Options::default())?;
//! assert!(ported.text.contains("waituntil [switcha]"));
//! assert_eq!(ported.wiring.instructions, ["Plug what was on port 7 into port a."]);
//! assert_eq!(ported.verdict.outcome, Outcome::Same);
//! # Ok::<(), logoc::Error>(())
//! ```

use std::collections::BTreeMap;
use std::sync::Arc;

use logoc_compiler::with_deep_stack;
use logoc_port::compare::{Standalone, WiringNames};
use logoc_port::{Request, Rewiring};

use crate::verdict::Verdict;
use crate::{Diagnostic, Dialect, Error, Optimisation, Severity, Source, source};

/// Choices for [`port`]. Start from the default, and set what differs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The level at which the new program has to fit.
    pub optimisation: Optimisation,
    /// Commands that become start line 1, as with `--run`.
    pub run: Option<String>,
    /// The drivers that the program uses, by the names of `--lib`.
    pub libraries: Vec<String>,
    /// Where ports and motors go, as with `--map`: `7=a`, or `c=b`.
    pub map: Vec<String>,
    /// What the new `; target:` line says, if not the dialect's name. A dialect that is not built
    /// in needs the path of its file here.
    pub target_line: Option<String>,
}

/// A program for the new board, and what there is to know about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ported {
    /// The new source. A comment with `NOT PORTED` marks what could not be carried over.
    pub text: String,
    /// What has changed, in sentences.
    pub changes: Vec<String>,
    /// All the errors and warnings, at their places in the old source.
    pub diagnostics: Vec<Diagnostic>,
    /// Where the ports and the motors have gone.
    pub wiring: Wiring,
    /// Whether it does the same as the old program.
    pub verdict: Verdict,
}

impl Ported {
    /// Whether it is not fit to use as it is: a part is missing, it is too large, or it faults.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }
}

/// Which port and which motor of the new board stands for each of the old.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wiring {
    /// The new name of each old port that has a place, such as `a` for `7`.
    pub ports: BTreeMap<String, String>,
    /// The same for the motors.
    pub motors: BTreeMap<char, char>,
    /// What to plug in where, in sentences, for each that moves.
    pub instructions: Vec<String>,
}

impl Wiring {
    pub(crate) fn new(
        wiring: &logoc_port::Wiring,
        [from, to]: [&logoc_dialects::Dialect; 2],
    ) -> Self {
        let WiringNames { ports, motors } = WiringNames::new(wiring, [from, to]);
        Self { ports, motors, instructions: wiring.instructions(from, to) }
    }
}

/// Rewrites `file` for another board, and tests in the simulator that it does the same there.
/// [`porting`](crate::porting) has an example.
///
/// # Errors
///
/// If the program has a mistake on its own board, or an option names what does not exist. What
/// cannot be ported is no `Err`: see [`Ported::has_errors`].
pub fn port(
    file: Source<'_>,
    from: &Dialect,
    to: &Dialect,
    options: &Options,
) -> Result<Ported, Error> {
    let (mut sources, unit) =
        source::gather_unit(&[file], options.run.as_deref(), &options.libraries)?;
    let (from, to) = (from.facts(), to.facts());
    let standalone = with_deep_stack(|| Standalone::of(&mut sources, &unit, from));
    let request = Request {
        unit: &standalone.unit,
        from,
        to,
        target: options.target_line.as_deref().unwrap_or(&to.name),
        rewiring: &rewiring(&options.map, [from, to])?,
        level: options.optimisation.level(),
    };
    let ported = with_deep_stack(|| logoc_port::port(&sources, &request));
    let sources = Arc::new(sources);
    let ported = ported.map_err(|errors| Error::new(errors, &sources))?;
    let publish = |diagnostic| Diagnostic::new(diagnostic, &sources);
    Ok(Ported {
        text: ported.text,
        changes: ported.changes,
        diagnostics: ported.diagnostics.into_iter().map(publish).collect(),
        wiring: Wiring::new(&ported.wiring, [from, to]),
        verdict: Verdict::new(ported.verdict.as_ref(), [from, to], &sources),
    })
}

/// Reads the entries of `--map`.
pub(crate) fn rewiring(
    map: &[String],
    [from, to]: [&logoc_dialects::Dialect; 2],
) -> Result<Rewiring, Error> {
    let mut rewiring = Rewiring::default();
    for entry in map {
        rewiring.add(entry, from, to).map_err(Error::unplaced)?;
    }
    Ok(rewiring)
}

//! Tests whether two programs do the same, by differential testing in the simulator.
//!
//! | module | job |
//! |---|---|
//! | `profile`, `duration` | What the old program reads, and how long it takes |
//! | `script`, `generator` | The inputs of a run, and ways to make them up |
//! | `connections` | Which port and motor of the new board stands for each of the old |
//! | `trace` | Runs one program, and sorts its events into channels |
//! | `agreement` | Compares two traces |
//! | `coverage` | Which statements have been reached |
//! | `search` | Chooses the runs, within a budget |
//! | `shrink` | Makes the example of a difference short |
//! | `verdict`, `caveat`, `difference` | The result, and its wording |
//!
//! Nothing here knows how a port is made, so a fault of the porter cannot hide itself.

mod agreement;
mod caveat;
mod connections;
mod coverage;
mod difference;
mod duration;
mod generator;
mod profile;
mod script;
mod search;
mod shrink;
#[cfg(test)]
mod tests;
mod trace;
mod verdict;

use logoc_compiler::ir::Program;
use logoc_compiler::{Code, with_deep_stack};
use logoc_diagnostics::Span;
use logoc_dialects::Dialect;
use logoc_sim::{Milliseconds, Setting};

pub(crate) use self::connections::Connections;
pub use self::difference::Difference;
pub use self::script::Script;
pub(crate) use self::trace::Channel;
pub use self::verdict::{Outcome, Verdict};
use crate::Wiring;

/// Compiled code, and the board that it runs on.
#[derive(Clone, Copy)]
pub struct Executable<'a> {
    /// The code.
    pub code: &'a Code,
    /// The board.
    pub dialect: &'a Dialect,
}

/// An old program, and a new one that is meant to do the same.
#[derive(Clone, Copy)]
pub struct Pair<'a> {
    /// The old program, checked.
    pub program: &'a Program,
    /// Its code, best without `-Os`: a statement with no instructions of its own is never reached.
    pub old: Executable<'a>,
    /// The new program.
    pub new: Executable<'a>,
    /// Where the ports and the motors have gone.
    pub wiring: &'a Wiring,
    /// How the new program has come from the old.
    pub relation: Relation,
    /// Leads from a place in the new source to the place in the old that it has come from.
    pub origin: &'a dyn Fn(Span) -> Option<Span>,
}

/// How the new program has come from the old, which decides what is expected of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// It is the same source, so it has to give every kind of output.
    SameSource,
    /// It is a port, which leaves out the output that the new board has no way to give.
    Port {
        /// Whether it records each number as two points, the high byte first.
        reshapes_data: bool,
    },
}

/// What the user has fixed about the runs. The check chooses the rest.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    /// The only inputs to try, on the old board.
    pub settings: Option<Vec<Setting>>,
    /// The length of every run.
    pub length: Option<Milliseconds>,
}

impl Pair<'_> {
    /// Runs both programs until every statement has been reached, or the budget is spent.
    pub fn check(&self, plan: &Plan) -> Verdict {
        with_deep_stack(|| search::thoroughly(self, plan))
    }

    /// Whether a few runs show a difference. It stops at the first, and takes at most about a sixth
    /// of the work of [`Pair::check`], which may find a difference that this misses.
    pub fn differs(&self) -> bool {
        with_deep_stack(|| search::briefly(self))
    }

    /// What the run of `difference`, which another pair has shown, gives on the same channel here.
    pub(crate) fn replay(&self, difference: &Difference) -> Option<Difference> {
        with_deep_stack(|| search::replay(self, difference))
    }

    pub(crate) fn connections(&self) -> Connections<'_> {
        Connections::new(self.wiring, [self.old.dialect, self.new.dialect])
    }
}

//! The Arduino back end: writes a compiled program and an interpreter for it as one sketch.
//!
//! Call [`generate`] with verified code, the sources that it came from, and a choice of [`Pins`].
//! Report the diagnostics, whose codes are in [`codes::ALL`]. If none is an error there is a
//! [`Sketch`]: write its `text` to `NAME/NAME.ino`, and show its [`summary`](Sketch::summary), which
//! says what to plug where and how much flash and RAM it takes.
//!
//! The work has four stages. `wiring` reads and checks a pins file. `analysis` finds what the code
//! needs: motors, ports, processes and stack. `plan` fits those needs to the wiring and its board.
//! `sketch` prints the plan, followed by the parts of the C++ under `runtime/` that it uses.
//!
//! Internal to logoc: this crate's API may change in any release. Use the `logoc` crate.

mod analysis;
mod board;
pub mod codes;
mod plan;
mod runtime;
mod sketch;
#[cfg(test)]
mod testing;
mod wiring;

use logoc_bytecode::listing::Listing;
use logoc_diagnostics::{Diagnostic, FileId, Sources, has_errors};

use self::analysis::Needs;
use self::plan::Plan;
pub use self::plan::Usage;
pub use self::sketch::{Connection, Sketch};
use self::wiring::Wiring;
pub use self::wiring::{BuiltIn, FORMAT_VERSION};

/// Which pins a sketch uses.
#[derive(Clone, Copy, Debug, Default)]
pub enum Pins {
    /// The first built-in wiring that suits the program best.
    #[default]
    Automatic,
    /// This built-in wiring.
    BuiltIn(&'static BuiltIn),
    /// A pins file, which has been added to the sources so that errors can point into it.
    File(FileId),
}

/// What [`generate`] made.
#[derive(Debug)]
pub struct Generated {
    /// The sketch, if there are no errors.
    pub sketch: Option<Sketch>,
    /// Errors and warnings, about the pins file and about the program.
    pub diagnostics: Vec<Diagnostic>,
}

/// Writes the sketch for `code`, which must have passed the verifier.
pub fn generate(code: Listing<'_>, sources: &Sources, pins: Pins) -> Generated {
    let needs = Needs::of(code);
    let plan = match pins {
        Pins::File(file) => match Wiring::read(sources, file) {
            Ok(wiring) => Plan::new(code, sources, &needs, wiring),
            Err(diagnostics) => return Generated { sketch: None, diagnostics },
        },
        Pins::BuiltIn(built_in) => Plan::new(code, sources, &needs, built_in.wiring()),
        Pins::Automatic => Plan::best_built_in(code, sources, &needs),
    };
    let sketch = if has_errors(&plan.diagnostics) { None } else { Some(Sketch::new(&plan)) };
    Generated { sketch, diagnostics: plan.diagnostics }
}

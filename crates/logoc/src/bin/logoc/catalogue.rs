//! The diagnostic codes of all the crates.

use logoc_diagnostics::Code;
use logoc_diagnostics::spelling::closest;
use logoc_diagnostics::text::quote;

use crate::failure::{Failure, Outcome};

/// Every code.
pub fn all() -> impl Iterator<Item = &'static Code> {
    listed().chain(logoc_arduino::codes::ALL.iter().copied())
}

/// Those that `logoc explain` lists: all but a sketch's own.
pub fn listed() -> impl Iterator<Item = &'static Code> {
    [
        logoc_diagnostics::codes::ALL,
        logoc_dialects::codes::ALL,
        logoc_syntax::codes::ALL,
        logoc_bytecode::codes::ALL,
        logoc_compiler::codes::ALL,
        logoc_sim::codes::ALL,
        logoc_port::codes::ALL,
        logoc_device::codes::ALL,
    ]
    .into_iter()
    .flatten()
    .copied()
}

/// The code called `name`.
pub fn find(name: &str) -> Outcome<&'static Code> {
    all().find(|code| code.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
        let guess = closest(name, all().map(|code| code.name));
        let guess = guess.map(|guess| format!("Did you mean `{guess}`? ")).unwrap_or_default();
        Failure::usage(
            format!("there is no message with the code {}", quote(name)),
            format!("{guess}`logoc explain` lists them all."),
        )
    })
}

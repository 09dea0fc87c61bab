//! The tests of logoc as a whole. They make one binary, which builds faster than many.

#![allow(
    clippy::disallowed_methods,
    clippy::unwrap_used,
    reason = "tests read files, and may panic"
)]

mod arduino;
mod bad_input;
mod benchmarks;
mod command;
mod comparisons;
#[cfg(unix)]
mod console;
mod device;
mod editor;
mod explanations;
mod files;
mod fixes;
mod library;
mod limits;
mod manual;
mod passes;
mod ports;
mod random_ports;
mod random_programs;
mod run_command;
mod runs;
mod serve;
mod snapshots;
mod support;
#[cfg(unix)]
mod terminal;
mod warnings;

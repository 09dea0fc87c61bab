//! The tests of logoc as a whole. They make one binary, which builds faster than many.

#![allow(
    clippy::disallowed_methods,
    clippy::unwrap_used,
    reason = "tests read files, and may panic"
)]

mod bad_input;
mod command;
#[cfg(unix)]
mod device;
mod editor;
mod explanations;
mod files;
mod library;
mod limits;
mod manual;
mod random_ports;
mod random_programs;
mod snapshots;
mod support;

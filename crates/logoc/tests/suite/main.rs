//! The tests of logoc as a whole. They make one binary, which builds faster than many.

#![allow(
    clippy::disallowed_methods,
    clippy::unwrap_used,
    reason = "tests read files, and may panic"
)]

mod random_ports;
mod random_programs;
mod support;

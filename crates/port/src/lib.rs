//! Porting a program to another dialect, and comparing what dialects make of one program.
//!
//! A port imports the checked program into a `tree`, rewrites that in `passes`, one for each
//! subject, and lets `print` write it in the new board's words. [`check`] then runs both programs.
//! Every rule follows from what the two dialect files say. None names a dialect.
//!
//! Internal to logoc: this crate's API may change in any release. Use the `logoc` crate.

mod candidate;
pub mod check;
pub mod codes;
pub mod compare;
mod job;
mod passes;
mod port;
mod print;
#[cfg(test)]
mod testing;
mod tree;
mod wiring;

pub use check::{Difference, Verdict};
pub use port::{Ported, Request, port};
pub use wiring::{Rewiring, Wiring};

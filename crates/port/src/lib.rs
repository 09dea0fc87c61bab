//! Porting a program to another dialect, and comparing what dialects make of one program.
//!
//! Every rule here follows from what the two dialect files say. None names a dialect.
//!
//! Internal to logoc: this crate's API may change in any release. Use the `logoc` crate.

pub mod check;
pub mod codes;
pub mod compare;
mod omissions;
mod port;
mod porter;
mod survey;
mod wiring;

pub use check::{Difference, Verdict};
pub use port::{Ported, Request, port};
pub use wiring::{Rewiring, Wiring};

//! The language server. It compiles each open file as a program of its own, whenever it changes.
//!
//! Internal to logoc: this crate's API may change in any release. Use the `logoc` crate.

mod colouring;
mod document;
mod help;
mod mending;
mod names;
mod server;
mod target;

pub use server::serve;

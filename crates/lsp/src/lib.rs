//! The language server, for version 3.17 of the protocol. It compiles each open file as a program
//! of its own, whenever it changes.
//!
//! `transport` reads and writes messages, `server` routes them, and each feature is a module that
//! asks a `Document`.
//!
//! Internal to logoc: this crate's API may change in any release. Use the `logoc` crate.

mod client;
mod completion;
mod diagnostics;
mod document;
mod hover;
mod references;
mod semantic_tokens;
mod server;
mod symbols;
mod target;
mod transport;
mod uri;

pub use server::{Ending, serve};

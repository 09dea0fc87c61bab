//! A compiler framework for Cricket Logo and Handy Logo.
//!
//! ```
//! let dialect = logoc::Dialect::built_in("bluedot").expect("it is built in");
//! let image = logoc::compile("to main beep end", &dialect)?;
//! assert_eq!(image.code(), [0, 12, 7, 128, 0, 0]);
//!
//! let error = logoc::compile("to main beeep end", &dialect).unwrap_err();
//! assert_eq!(error.diagnostics()[0].code, "unknown-word");
//! # Ok::<(), logoc::Error>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | compile | [`compile`], [`compile_with`] |
//! | read the syntax tree | [`parse`], [`ast`] |
//! | format | [`format()`] |
//! | colour, explain and fix as one types | [`analyse`], [`editing`] |
//! | run in the simulator | [`run`], [`simulation`] |
//! | port to another board | [`port`], [`porting`], [`verdict`] |
//! | compare boards | [`compare`], [`comparison`] |
//! | write an output, or add a kind of your own | [`backend`] |
//! | add a pass to the compiler | [`pass`] |
//!
//! This is the whole public API, and later releases only add to it. It does no I/O. The other
//! `logoc-*` crates are internal. The default feature, `cli`, builds the command: turn it off with
//! `default-features = false`.

pub mod ast;
pub mod backend;
mod codes;
pub mod comparison;
mod compile;
mod diagnostic;
mod dialect;
pub mod editing;
mod hardware;
mod image;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod internal;
pub mod pass;
pub mod porting;
pub mod simulation;
mod source;
mod syntax;
pub mod verdict;

pub use comparison::compare;
pub use compile::{Optimisation, Options, compile, compile_with, compile_with_passes};
pub use diagnostic::{Diagnostic, Error, Fix, Place, Severity};
pub use dialect::Dialect;
pub use editing::analyse;
pub use hardware::{Hardware, Input, InputKind};
pub use image::{Image, Instruction, Routine};
pub use porting::port;
pub use simulation::run;
pub use source::Source;
pub use syntax::{format, parse};

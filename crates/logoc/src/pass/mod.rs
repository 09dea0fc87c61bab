//! Lowering passes of your own.
//!
//! A [`Pass`] rewrites each routine of a program that has no errors. It comes before the dialect's
//! own lowering, so local variables, tail calls and long blocks are still to be dealt with, and
//! `-Os`, the board's limits and the verifier all apply to what it leaves.
//!
//! That is checked first. A pass that leaves a wrong tree gets the error `invalid-pass`, and can
//! cause neither a panic nor bytes that the verifier would refuse.
//!
//! ```
//! use logoc::pass::{Kind, Node, Pass, Routine};
//! use logoc::{Dialect, Error, Options, Source};
//!
//! /// Pauses where the program would beep.
//! struct Silence;
//!
//! impl Pass for Silence {
//!     fn name(&self) -> &str {
//!         "silence"
//!     }
//!
//!     fn run(&mut self, routine: &mut Routine) -> Result<(), Error> {
//!         routine.rewrite(|node| {
//!             if node.is_operation("beep") {
//!                 *node = Node::operation("wait", [Node::new(Kind::Number(1), [])]);
//!             }
//!         });
//!         Ok(())
//!     }
//! }
//!
//! let (files, dialect) = ([Source::new("loud.logo", "repeat 2 [beep]")], Dialect::default());
//! let image = logoc::compile_with_passes(&files, &dialect, &Options::default(), &mut [&mut Silence])?;
//! assert_eq!(image.code(), logoc::compile("repeat 2 [wait 1]", &dialect)?.code());
//! # Ok::<(), Error>(())
//! ```
//!
//! A pass adds no names. To give it a procedure or a global to use, compile one more file.

mod export;
mod import;
mod pipeline;
mod tree;

pub(crate) use pipeline::run_all;
pub use tree::{Kind, Node, Pass, Routine};

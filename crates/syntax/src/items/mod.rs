//! Reads the items of a file, all but the commands inside them.

mod combinators;
pub(crate) mod declarations;
pub(crate) mod header;
pub(crate) mod misread;
pub(crate) mod names;
pub(crate) mod outline;

pub use names::suggest_separate_programs;

//! The tree that a port rewrites.
//!
//! It has the shape of the compiler's IR, with names in place of numbers. A term that comes from
//! the old program keeps its [`Origin`]: where and how it was written, and what the compiler's
//! analysis knows about it. The printer copies the source of whatever still means the same.

pub(crate) mod build;
mod import;
mod names;
mod program;
mod routine;
mod summary;
mod term;

pub(crate) use import::import;
pub(crate) use names::Name;
pub(crate) use program::{Array, Global, Helper, Program, Removal, RoutineId};
pub(crate) use routine::{Routine, Source};
pub(crate) use summary::{Search, Summaries};
pub(crate) use term::{FamilyId, Gap, Kind, Origin, ProcessId, Term, Written};

//! Name resolution: which names a program defines, and what each use of a name means.
//!
//! A use that means nothing is only listed here. `diagnose` works out why.

mod definitions;
mod terms;
mod unresolved;

pub(crate) use definitions::{Definitions, Text};
pub(crate) use terms::{Term, TermKind, resolve, text_of};
pub(crate) use unresolved::{Role, Unresolved, Use};

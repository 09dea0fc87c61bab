//! What an editor needs to know about a file. The language server and the library share it.

mod description;
mod highlight;
mod occurrences;

pub use description::Description;
pub use highlight::{Highlight, highlights};
pub use occurrences::{Occurrence, Symbol, occurrences};

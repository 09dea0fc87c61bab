//! Source files, spans, the one [`Diagnostic`] type and its renderers.
//!
//! Internal to logoc: this crate's API may change in any release. Use the `logoc` crate.

mod code;
pub mod codes;
mod diagnostic;
pub mod encoding;
mod fix;
pub mod render;
mod source;
pub mod spelling;
pub mod text;

pub use code::{Code, Example, Severity};
pub use diagnostic::{Diagnostic, Label, has_errors};
pub use fix::{Applicability, Edit, Fix, Patch, apply_edits};
pub use source::{FileId, MAX_SOURCE_BYTES, Position, SourceFile, Sources, Span};

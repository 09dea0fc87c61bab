//! The errors about a table.

use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::text::quote;

use super::rows::Cell;
use crate::codes;

pub(super) fn bad_table(message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
    Diagnostic::new(codes::BAD_TABLE, message).help(help)
}

pub(super) fn bad_cell(
    cell: &Cell,
    message: impl Into<String>,
    help: impl Into<String>,
) -> Diagnostic {
    bad_table(message, help).at(cell.span, "here")
}

pub(super) fn ambiguous(cell: &Cell) -> Diagnostic {
    let message = format!("{} may be a fraction, or a number of thousands", quote(&cell.text));
    bad_cell(cell, message, "Save the table without separators for thousands, or with 2 decimals.")
}

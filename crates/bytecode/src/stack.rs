//! The model of a board's stack, shared by the simulator and the compiler's estimate.
//!
//! It is assumed, not documented. A value takes one cell, and so does a block that waits to run.

use logoc_dialects::Operation;

/// The cells that a call takes, besides its inputs.
pub const CALL_CELLS: usize = 3;

/// The cells that `operation` takes while one of its blocks runs.
pub const fn block_cells(operation: Operation) -> usize {
    match operation {
        Operation::If | Operation::IfElse => 1,
        Operation::Loop | Operation::WaitUntil => 2,
        Operation::Repeat => 3,
        _ => 0,
    }
}

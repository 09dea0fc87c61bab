//! The tree that the compiler works on, from the checker to the layout.
//!
//! Code is postfix, so a node's bytes are those of its operands and then its own. One shape of
//! tree serves every stage. [`Checked`] and [`Lowered`] say which promises it keeps.

mod node;
mod program;

pub use logoc_syntax::ast::{ArrayId, GlobalId, ProcedureId};
pub use node::{Kind, Node, NodeAddress};
pub use program::{Array, Checked, Lowered, Program, Routine};

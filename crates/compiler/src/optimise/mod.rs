//! `-Os`.

use logoc_dialects::Dialect;

use crate::ir::Lowered;

/// Removes the procedures that nothing calls.
pub fn optimise(literal: &Lowered, _: &Dialect) -> Lowered {
    let mut program = literal.0.clone();
    program.remove_unreachable(|_| false);
    Lowered(program)
}

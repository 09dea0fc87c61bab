//! Shortens motor commands: drops those that change nothing, and joins neighbours.

mod peephole;
mod redundancy;

use super::Context;
use crate::ir::Program;

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    redundancy::run(program, context);
    peephole::run(program, context);
}

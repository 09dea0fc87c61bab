//! Constant folding, algebraic simplification and dead-code elimination.

mod statements;
mod values;

pub(super) use self::values::{Folder, as_binary, constant};
use super::Context;
use crate::ir::Program;

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    let folder = Folder::of(program, context);
    program.rewrite(|node| folder.fold(node));
    statements::run(program, context);
}

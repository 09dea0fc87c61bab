//! Lowers a checked program to nodes that its dialect can encode, by the passes that it names.

mod arrays;
mod locals;
mod not;
pub(crate) mod split_blocks;
mod start_lines;
mod tail_calls;

use logoc_dialects::{Dialect, Pass};

use crate::ir::{Checked, Lowered, Program};

type Run = fn(&mut Program, &Dialect);

/// The passes that a dialect can name, in the order in which they must run: a procedure with
/// locals has inputs by the time its tail call is lowered, and a tail call can make a long block.
const PASSES: [(Pass, Run); 5] = [
    (Pass::LogicalNot, not::logical),
    (Pass::BitwiseNot, not::bitwise),
    (Pass::Locals, locals::run),
    (Pass::TailCalls, tail_calls::run),
    (Pass::SplitBlocks, split_blocks::run),
];

/// Translates `checked` literally.
pub fn lower(checked: &Checked, dialect: &Dialect) -> Lowered {
    let mut program = checked.0.clone();
    program.remove_unreachable(|procedure| !procedure.is_from_library);
    arrays::run(&mut program);
    start_lines::run(&mut program);
    for (_, run) in PASSES.iter().filter(|(pass, _)| dialect.uses(*pass)) {
        run(&mut program, dialect);
    }
    Lowered(program)
}

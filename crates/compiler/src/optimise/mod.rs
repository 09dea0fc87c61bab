//! `-Os`: the same events at the same times, from fewer bytes.
//!
//! Each pass is small and keeps the program's behaviour by itself. Which passes help depends on
//! their order, so [`search`] tries several orders, and keeps the smallest result that is sound.

mod arithmetic;
mod branches;
mod constancy;
mod dead_code;
mod exits;
mod fold;
mod globals;
mod headroom;
mod inline;
mod inputs;
mod merge;
mod motion;
mod motors;
mod pack;
mod repeats;
mod scratch;
mod seal;
mod search;
mod share;
mod twins;

use logoc_dialects::{Dialect, Operation};

use crate::analysis::{CallGraph, StackNeed};
use crate::ir::{Kind, Lowered, Node, Program};

/// Of a larger program only the unreachable procedures are dropped. No board has half the room.
const LARGEST: usize = 1 << 16;

/// What every pass may need to know.
#[derive(Clone, Copy, Debug)]
struct Context<'a> {
    dialect: &'a Dialect,
    /// The most stack that the result may need.
    stack_limit: usize,
    /// Whether processes may take turns. Then each statement is a turn, and none may be dropped.
    takes_turns: bool,
    /// Whether the program has instructions that may read or change any global behind its back.
    has_custom_instructions: bool,
}

impl<'a> Context<'a> {
    fn of(literal: &Program, dialect: &'a Dialect) -> Self {
        // A remote control can start a second menu item beside the first.
        let has_several =
            literal.start_lines.len() > 1 || literal.find(Node::starts_task).is_some();
        let is_custom = |node: &Node| matches!(node.kind, Kind::Operation(Operation::Custom(_)));
        Self {
            dialect,
            stack_limit: stack_cells(literal, dialect).max(dialect.memory.stack),
            takes_turns: dialect.has_processes() && has_several,
            has_custom_instructions: literal.find(is_custom).is_some(),
        }
    }

    fn has(&self, operation: Operation) -> bool {
        self.dialect.opcodes.has(operation)
    }
}

/// One way of making a program smaller.
#[derive(Clone, Copy, Debug)]
pub struct Pass {
    /// Its name in snapshots.
    pub name: &'static str,
    run: fn(&mut Program, &Context<'_>),
}

impl Pass {
    const FOLD: Self = Self { name: "fold", run: fold::run };
    const DEAD_CODE: Self = Self { name: "dead-code", run: dead_code::run };
    const BRANCHES: Self = Self { name: "branches", run: branches::run };
    const INPUTS: Self = Self { name: "inputs", run: inputs::run };
    const TWINS: Self = Self { name: "twins", run: twins::run };
    const INLINE: Self = Self { name: "inline", run: inline::run };
    const GLOBALS: Self = Self { name: "globals", run: globals::run };
    const SCRATCH: Self = Self { name: "scratch", run: scratch::forward };
    const SCRATCH_INPUTS: Self = Self { name: "scratch-inputs", run: scratch::make_inputs };
    const ARITHMETIC: Self = Self { name: "arithmetic", run: arithmetic::run };
    const EXITS: Self = Self { name: "exits", run: exits::run };
    const PACK: Self = Self { name: "pack", run: pack::run };
    const MOTORS: Self = Self { name: "motors", run: motors::run };
    const MERGE: Self = Self { name: "merge", run: merge::run };
    const REPEATS: Self = Self { name: "repeats", run: repeats::run };
    const SHARE: Self = Self { name: "share", run: share::run };

    /// Every pass.
    pub const ALL: [Self; 16] = [
        Self::FOLD,
        Self::DEAD_CODE,
        Self::BRANCHES,
        Self::INPUTS,
        Self::TWINS,
        Self::INLINE,
        Self::GLOBALS,
        Self::SCRATCH,
        Self::SCRATCH_INPUTS,
        Self::ARITHMETIC,
        Self::EXITS,
        Self::PACK,
        Self::MOTORS,
        Self::MERGE,
        Self::REPEATS,
        Self::SHARE,
    ];

    /// What this pass alone makes of `literal`, if that can be encoded.
    pub fn alone(self, literal: &Lowered, dialect: &Dialect) -> Option<Lowered> {
        let mut program = literal.0.clone();
        (self.run)(&mut program, &Context::of(literal, dialect));
        seal::seal(program, dialect)
    }
}

/// The smallest form that is found. It is never larger than `literal`, and the same on every run.
pub fn optimise(literal: &Lowered, dialect: &Dialect) -> Lowered {
    optimise_watched(literal, dialect, None)
}

/// Is shown the program after each pass, with the pass's name.
pub type Watcher<'a> = &'a mut dyn FnMut(&'static str, &Lowered);

/// [`optimise`], for tests that verify the code after each pass.
pub fn optimise_watched(
    literal: &Lowered,
    dialect: &Dialect,
    watcher: Option<Watcher<'_>>,
) -> Lowered {
    let mut program = literal.0.clone();
    program.remove_unreachable(|_| false);
    if sees_own_code(&program, literal, dialect) {
        literal.clone()
    } else if program.code_size() > LARGEST {
        Lowered(program)
    } else {
        search::smallest(program, Context::of(literal, dialect), watcher)
    }
}

fn stack_cells(program: &Program, dialect: &Dialect) -> usize {
    StackNeed::of(program, &CallGraph::of(program)).estimate(program, dialect).cells
}

/// Whether `program` may read or write the memory in which `literal` and its start pointers lie.
///
/// An index that is computed is trusted to stay inside the arrays, as the program's author does.
fn sees_own_code(program: &Program, literal: &Program, dialect: &Dialect) -> bool {
    let code = literal.array_size()..literal.array_size() + literal.code_size();
    let pointers = usize::from(dialect.memory.start_pointers);
    let pointers = pointers..pointers + 2 * dialect.memory.start_lines;
    let is_code = |address: usize| code.contains(&address) || pointers.contains(&address);
    let first_number =
        |node: &Node| fold::constant(&node.operands[0]).map(|it| usize::from(it.cast_unsigned()));
    let found = program.find(|node| match node.kind {
        Kind::Element(_) | Kind::SetElement(_) => {
            first_number(node).is_some_and(|it| is_code(2 * it))
        }
        // The code lies before the data buffer.
        Kind::Operation(Operation::SetDataPointer) => {
            fold::constant(&node.operands[0]).is_some_and(|point| point < 0)
        }
        Kind::Operation(operation) if operation.addresses_memory() => {
            let is_word = matches!(operation, Operation::ExamineWord | Operation::DepositWord);
            first_number(node).is_none_or(|it| is_code(it) || is_code(it + usize::from(is_word)))
        }
        _ => false,
    });
    found.is_some()
}

/// Lets `change` rewrite the statements of every block, inner blocks first.
fn rewrite_blocks(body: &mut Node, mut change: impl FnMut(&mut Vec<Node>)) {
    body.rewrite(&mut |node| {
        if node.kind == Kind::Block {
            change(&mut node.operands);
        }
    });
}

fn size_of(nodes: &[Node]) -> usize {
    nodes.iter().map(Node::size).sum()
}

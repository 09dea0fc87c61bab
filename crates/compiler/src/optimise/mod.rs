//! `-Os`: the same events at the same times, from fewer bytes.
//!
//! Each pass is small and keeps the program's behaviour by itself. Which passes help depends on
//! their order, so [`search`] tries several orders, and keeps the smallest result.

mod branches;
mod context;
mod dependence;
mod fold;
mod headroom;
mod if_conversion;
mod inline;
mod legalise;
mod motors;
mod outline;
mod reroll;
mod search;
#[cfg(test)]
mod testing;

use logoc_dialects::{Dialect, Operation};

use self::context::Context;
use self::search::Search;
use crate::ir::{Kind, Lowered, Node, Program};

/// Of a larger program only the unreachable procedures are dropped. No board has half the room.
const LARGEST: usize = 1 << 16;

/// One way of making a program smaller.
#[derive(Clone, Copy, Debug)]
pub struct Pass {
    /// Its name in snapshots.
    pub name: &'static str,
    run: Run,
    /// Whether it may run where processes take turns. There each simple command is a turn, and so
    /// is each `if` with all that it holds.
    keeps_turns: bool,
}

type Run = fn(&mut Program, &Context<'_>);

impl Pass {
    const FOLD: Self = Self::keeping_turns("fold", fold::run);
    const INLINE: Self = Self::keeping_turns("inline", inline::run);
    const OUTLINE: Self = Self::keeping_turns("outline", outline::run);
    const IF_CONVERSION: Self = Self::changing_turns("if-conversion", if_conversion::run);
    const MOTORS: Self = Self::changing_turns("motors", motors::run);
    const REROLL: Self = Self::keeping_turns("reroll", reroll::run);
    const BRANCHES: Self = Self::changing_turns("branches", branches::run);

    /// Every pass.
    pub const ALL: [Self; 7] = [
        Self::FOLD,
        Self::INLINE,
        Self::OUTLINE,
        Self::IF_CONVERSION,
        Self::MOTORS,
        Self::REROLL,
        Self::BRANCHES,
    ];

    const fn keeping_turns(name: &'static str, run: Run) -> Self {
        Self { name, run, keeps_turns: true }
    }

    const fn changing_turns(name: &'static str, run: Run) -> Self {
        Self { name, run, keeps_turns: false }
    }

    fn is_allowed(self, context: &Context<'_>) -> bool {
        self.keeps_turns || !context.takes_turns
    }

    /// What this pass alone makes of `literal`, if that can be encoded.
    pub fn alone(self, literal: &Lowered, dialect: &Dialect) -> Option<Lowered> {
        let (mut program, context) = (literal.0.clone(), Context::of(literal, dialect));
        if self.is_allowed(&context) {
            (self.run)(&mut program, &context);
        }
        legalise::legalise(program, dialect)
    }
}

/// The smallest form that is found. It is never larger than `literal`, and the same on every run.
pub fn optimise(literal: &Lowered, dialect: &Dialect) -> Lowered {
    run(literal, dialect, None, None)
}

/// [`optimise`], for the benchmark that measures what `pass` earns.
pub fn optimise_without(pass: Pass, literal: &Lowered, dialect: &Dialect) -> Lowered {
    run(literal, dialect, Some(pass), None)
}

/// Is shown the program after each pass, with the pass's name.
pub type Watcher<'a> = &'a mut dyn FnMut(&'static str, &Lowered);

/// [`optimise`], for tests that verify the code after each pass.
pub fn optimise_watched(
    literal: &Lowered,
    dialect: &Dialect,
    watcher: Option<Watcher<'_>>,
) -> Lowered {
    run(literal, dialect, None, watcher)
}

fn run(
    literal: &Lowered,
    dialect: &Dialect,
    left_out: Option<Pass>,
    watcher: Option<Watcher<'_>>,
) -> Lowered {
    let mut program = literal.0.clone();
    program.remove_unreachable(|_| false);
    if sees_own_code(&program, literal, dialect) {
        literal.clone()
    } else if program.code_size() > LARGEST {
        Lowered(program)
    } else {
        Search { context: Context::of(&program, dialect), watcher, left_out }.smallest(program)
    }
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
fn rewrite_blocks(program: &mut Program, mut change: impl FnMut(&mut Vec<Node>)) {
    program.rewrite(|node| {
        if node.kind == Kind::Block {
            change(&mut node.operands);
        }
    });
}

fn size_of(nodes: &[Node]) -> usize {
    nodes.iter().map(Node::size).sum()
}

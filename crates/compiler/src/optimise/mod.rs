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
mod purity;
mod search;
mod self_access;
#[cfg(test)]
mod testing;

use logoc_dialects::Dialect;

use self::context::Context;
use self::search::Search;
use crate::ir::{Kind, Lowered, Node, Program};

/// A larger program only loses its unreachable procedures, as it is far too large for any board.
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
    const BRANCHES: Self = Self::changing_turns("branches", branches::run);

    /// Every pass.
    pub const ALL: [Self; 6] = [
        Self::FOLD,
        Self::INLINE,
        Self::OUTLINE,
        Self::IF_CONVERSION,
        Self::MOTORS,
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

/// A callback that gets the name of each pass that has run, and the program after it.
pub type Watcher<'a> = &'a mut dyn FnMut(&'static str, &Lowered);

/// [`optimise`], for tests that verify the code after each pass.
pub fn optimise_watched(literal: &Lowered, dialect: &Dialect, watcher: Watcher<'_>) -> Lowered {
    run(literal, dialect, None, Some(watcher))
}

fn run(
    literal: &Lowered,
    dialect: &Dialect,
    left_out: Option<Pass>,
    watcher: Option<Watcher<'_>>,
) -> Lowered {
    let mut program = literal.0.clone();
    program.remove_unreachable(|_| false);
    if self_access::may_reach_code(&program, literal, dialect) {
        literal.clone()
    } else if program.code_size() > LARGEST {
        Lowered(program)
    } else {
        Search { context: Context::of(&program, dialect), watcher, left_out }.smallest(program)
    }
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

#[cfg(test)]
mod tests {
    use logoc_diagnostics::Sources;

    use super::*;
    use crate::lower;
    use crate::testing::Sample;

    /// A Handy Cricket that lacks the word `name` and its instruction.
    fn dialect_without(name: &str) -> Dialect {
        let text = format!(
            "format = 1\nextends = 'handycricket'\nname = 'spare'\ntitle = 'Spare'\n\
             [opcodes]\n'{name}' = false\n[words]\n'{name}' = false"
        );
        let mut sources = Sources::default();
        let file = sources.add("spare.toml", text);
        logoc_dialects::load(&sources, file).expect("the dialect is right")
    }

    #[test]
    fn no_instruction_is_used_that_the_board_lacks() {
        let tune = String::from_iter((0..40).map(|n| format!("note {} {} ", n % 9, n % 7)));
        for (name, text) in [
            ("low-byte", "send timer and 255"),
            ("or", "if (not switcha) and (not switchb) [on]"),
            ("and", "if switcha [if switchb [on]]"),
            ("*", "ifelse switcha [note 119 4] [note 79 4]"),
            ("%", &tune),
            ("onfor", "on wait 5 off"),
            ("rd", "ab, thisway a, thatway b, thatway ab, on"),
            ("cd,", "c, on d, on a, on"),
        ] {
            let Sample { program, dialect, .. } = &Sample::new("handycricket", text);
            let word = dialect.words().find(|(_, word)| word.name == name).expect("it is a word").1;
            let is_used = |dialect: &Dialect| {
                let small = optimise(&lower(program, dialect), dialect);
                small.any(|node| node.as_operation() == word.operation())
            };
            assert!(is_used(dialect) && !is_used(&dialect_without(name)), "{name}");
        }
    }
}

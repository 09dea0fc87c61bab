//! One process of the old program, and what becomes of it.

use std::collections::BTreeSet;

use logoc_compiler::ir::Node;
use logoc_diagnostics::Span;
use logoc_dialects::{MotorSet, Operation};

use crate::survey::{Summary, Survey, blocks};

/// One bit of a global for each.
pub(crate) const MOST_TASKS: usize = 16;

/// The bit of the task with this index, which is also the number that the new source calls it by.
pub(crate) fn bit(index: usize) -> i16 {
    (1u16 << index).cast_signed()
}

/// Where a process runs on the new board.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Home {
    /// Where it stands: a `launch` that is over at once.
    InPlace,
    /// In the foreground, after the start line.
    Foreground,
    /// As the board's own rule.
    Rule,
    /// In the procedure that tests them all.
    Watched,
    /// Nowhere: it would never let the others run.
    Nowhere,
}

/// How a selection is brought back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Selection {
    Unneeded,
    Fixed(MotorSet),
    /// From a global.
    Saved,
}

impl Selection {
    pub(super) fn among(possible: impl IntoIterator<Item = MotorSet>) -> Self {
        let possible: Vec<_> = possible.into_iter().collect::<BTreeSet<_>>().into_iter().collect();
        match possible[..] {
            [] => Self::Unneeded,
            [only] => Self::Fixed(only),
            _ => Self::Saved,
        }
    }
}

/// A statement with which each pass of a `forever` waits, and which can become a test instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pause {
    /// The pass begins with a `waituntil`.
    Until,
    /// It begins by waiting this many tenths.
    Before(i16),
    /// It ends so.
    After(i16),
}

impl Pause {
    /// The pause of `pass`, and its statement.
    pub(super) fn of(pass: &Node) -> Option<(Self, &Node)> {
        let (first, last) = (pass.operands.first()?, pass.operands.last()?);
        let tenths = |it: &Node| it.is(Operation::Wait).then(|| it.operands[0].as_number())?;
        let until = first.is(Operation::WaitUntil).then_some((Self::Until, first));
        until
            .or_else(|| Some((Self::Before(tenths(first)?), first)))
            .or_else(|| Some((Self::After(tenths(last)?), last)))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Task<'a> {
    pub site: &'a Node,
    pub summary: Summary,
    pub home: Home,
    /// What it needs selected as it begins.
    pub selection: Selection,
    /// Where it lets the others run, and the statement that this replaces.
    pub pause: Option<(Pause, Span)>,
    /// The text that tests and runs it, once its site has been rewritten.
    pub code: String,
}

impl Task<'_> {
    /// Whether it goes by the timer.
    pub fn is_timed(&self) -> bool {
        self.site.is(Operation::Every) || self.pause.is_some_and(|it| it.0 != Pause::Until)
    }

    /// Whether it takes time in one turn.
    pub fn holds_on(&self, survey: &Survey<'_>) -> bool {
        let is_kept = |it: &&Node| self.pause.is_none_or(|(_, span)| span != it.span);
        self.turn().iter().filter(is_kept).any(|it| survey.summaries.of_node(it).takes_time)
    }

    /// What it runs in one turn.
    pub fn turn(&self) -> &[Node] {
        pass(self.site).map_or(blocks(self.site), |pass| &pass.operands)
    }
}

/// The block that `site` runs over and over, if it is a `forever` or launches just a `loop`.
pub(super) fn pass(site: &Node) -> Option<&Node> {
    match (site.as_operation()?, &site.operands[0].operands[..]) {
        (Operation::Forever, _) => Some(&site.operands[0]),
        (Operation::Launch, [only]) if only.is(Operation::Loop) => Some(&only.operands[0]),
        _ => None,
    }
}

pub(crate) fn repeats(site: &Node) -> bool {
    pass(site).is_some()
}

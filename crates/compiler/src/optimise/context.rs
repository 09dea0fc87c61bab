//! What every pass may need to know, and no pass changes.

use logoc_dialects::{Dialect, Operation};

use crate::analysis::{CallGraph, Facts, StackNeed, Values};
use crate::ir::{Kind, Node, Program};

#[derive(Debug)]
pub(super) struct Context<'a> {
    pub dialect: &'a Dialect,
    /// The most stack that the result may need.
    pub stack_limit: usize,
    /// Whether processes may take turns. Then no turn may be added, dropped or joined.
    pub takes_turns: bool,
    /// Whether a remote control may end the program wherever it waits, and leave the motors on.
    pub can_be_cut_short: bool,
    /// Whether code that the passes do not see may read any global.
    pub has_unknown_readers: bool,
    /// For each global: the numbers that reading it can give, unless nothing reads it.
    pub globals: Vec<Option<Values>>,
}

impl<'a> Context<'a> {
    pub fn of(program: &Program, dialect: &'a Dialect) -> Self {
        // A remote control can start a second menu item beside the first.
        let has_several_tasks = program.start_lines.len() > 1 || program.any(Node::starts_task);
        let is_custom = |node: &Node| matches!(node.kind, Kind::Operation(Operation::Custom(_)));
        Self {
            dialect,
            stack_limit: stack_cells(program, dialect).max(dialect.memory.stack),
            takes_turns: dialect.has_processes() && has_several_tasks,
            can_be_cut_short: dialect.has_processes(),
            has_unknown_readers: program.is_open || program.any(is_custom),
            globals: values_of_globals(program, dialect),
        }
    }

    /// Whether the board can do `operation`. A dialect file may leave out nearly any.
    pub fn has(&self, operation: Operation) -> bool {
        self.dialect.opcodes.has(operation)
    }

    pub fn fits_stack(&self, program: &Program) -> bool {
        stack_cells(program, self.dialect) <= self.stack_limit
    }
}

fn stack_cells(program: &Program, dialect: &Dialect) -> usize {
    StackNeed::of(program, &CallGraph::of(program)).estimate(program, dialect).cells
}

fn values_of_globals(program: &Program, dialect: &Dialect) -> Vec<Option<Values>> {
    let facts = Facts::documented(program, dialect);
    let mut globals = vec![None::<Values>; program.globals.len()];
    program.walk(|node| {
        if let Kind::Global(global) = node.kind {
            let read = facts.values(node);
            globals[global.0] = Some(match &globals[global.0] {
                Some(others) => others.union(&read),
                None => read,
            });
        }
    });
    globals
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Sample;

    #[test]
    fn turns_matter_once_two_processes_can_run() {
        let takes_turns = |target, text| {
            let Sample { program, dialect, .. } = &Sample::new(target, text);
            Context::of(program, dialect).takes_turns
        };
        assert!(takes_turns("handylogo", "forever [beep]"));
        assert!(takes_turns("handylogo", "menu 1 [on] menu 2 [off]"));
        assert!(!takes_turns("handylogo", "on off"));
        assert!(!takes_turns("handycricket", "menu 1 [when [switcha] [on]] menu 2 [off]"));
    }

    #[test]
    fn the_stack_may_grow_to_the_boards_or_stay_as_deep_as_it_was() {
        let chain = |length: usize| {
            let links = (0..length).map(|n| format!("to p{n} p{} end\n", n + 1));
            let text = format!("{}to p{length} beep end", String::from_iter(links));
            Sample::new("handycricket", &text)
        };
        let fits = |before: usize, after: usize| {
            let before = chain(before);
            Context::of(&before.program, &before.dialect).fits_stack(&chain(after).program)
        };
        assert!(fits(1, 9) && !fits(1, 10));
        assert!(fits(12, 12) && !fits(12, 13));
    }
}

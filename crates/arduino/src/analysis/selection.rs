//! Which motors a command can work on. This is liveness analysis of the motor selection, so that
//! `abcd, off` does not ask for the pins of four motors.

use std::collections::BTreeMap;

use logoc_dialects::{Dialect, Motor, Operation};

use super::graph::{Action, BlockId, Graph, Step};

/// The dataflow fact: what the selection at some point can reach before another replaces it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Reach {
    /// One of the commands that are asked about.
    command: bool,
    /// The end of its block.
    end: bool,
    /// A return from its procedure.
    exit: bool,
}

impl Reach {
    const NOTHING: Self = Self { command: false, end: false, exit: false };

    fn or(self, other: Self) -> Self {
        Self {
            command: self.command || other.command,
            end: self.end || other.end,
            exit: self.exit || other.exit,
        }
    }

    /// The reach into a block, where `next` is the reach from its end.
    fn then(self, next: Self) -> Self {
        Self { end: false, ..self }.or(if self.end { next } else { Self::NOTHING })
    }
}

struct Liveness<'a> {
    graph: &'a Graph,
    is_command: fn(Operation) -> bool,
    /// For each block, the reach from its start.
    entries: Vec<Reach>,
    /// For each block, whether a command can follow its end. For a procedure, its return.
    is_live_after: Vec<bool>,
}

/// The motors that an operation picked by `is_command` may work on. Each comes with the address of
/// the selector, or else of the command if it is selected from power-on.
pub(super) fn motors_for(
    graph: &Graph,
    dialect: &Dialect,
    is_command: fn(Operation) -> bool,
) -> BTreeMap<Motor, usize> {
    let commands = graph.steps().filter(|step| step.operation().is_some_and(is_command));
    let Some(first_command) = commands.map(|step| step.address).min() else {
        return BTreeMap::new();
    };
    // A rule interrupts the foreground anywhere, and the two share one selection.
    let rules = graph.steps().filter(|step| step.starts_task() && !dialect.has_processes());
    let rules: Vec<_> = rules.flat_map(Step::blocks).collect();
    let liveness = Liveness::new(graph, is_command, &rules);
    let is_always_live = rules.iter().any(|rule| liveness.entries[rule.0].command);

    let mut uses = Vec::new();
    for block in (0..graph.blocks.len()).map(BlockId) {
        liveness.scan(block, |step, after| {
            if let Some(Operation::Select(motors)) = step.operation()
                && (is_always_live || liveness.is_live(block, after))
            {
                uses.push((step.address, motors));
            }
        });
    }
    uses.sort_unstable();
    if graph.start_lines.iter().any(|line| liveness.entries[line.0].command) {
        uses.push((first_command, dialect.motors.power_on_selection()));
    }
    let mut first_uses = BTreeMap::new();
    for (address, motors) in uses {
        for motor in motors.iter() {
            first_uses.entry(motor).or_insert(address);
        }
    }
    first_uses
}

impl<'a> Liveness<'a> {
    /// Iterates to a fixed point, which exists because both facts only change from false to true.
    fn new(graph: &'a Graph, is_command: fn(Operation) -> bool, rules: &[BlockId]) -> Self {
        let order = graph.components(|_| true).into_iter().flat_map(|component| component.blocks);
        let inner_first: Vec<_> = order.collect();
        let mut liveness = Self {
            graph,
            is_command,
            entries: vec![Reach::NOTHING; graph.blocks.len()],
            is_live_after: vec![false; graph.blocks.len()],
        };
        for rule in rules {
            liveness.is_live_after[rule.0] = true;
        }
        loop {
            let before = (liveness.entries.clone(), liveness.is_live_after.clone());
            for &block in &inner_first {
                liveness.entries[block.0] = liveness.scan(block, |_, _| {});
            }
            for &block in inner_first.iter().rev() {
                liveness.mark_successors(block);
            }
            if before.0 == liveness.entries && before.1 == liveness.is_live_after {
                return liveness;
            }
        }
    }

    fn is_live(&self, block: BlockId, reach: Reach) -> bool {
        reach.command
            || reach.end && self.is_live_after[block.0]
            || reach.exit && self.is_live_after[self.graph[block].routine.0]
    }

    /// Walks `block` backwards, calling `visit` with each step and the reach after it. Returns the
    /// reach at the start of the block.
    fn scan(&self, block: BlockId, mut visit: impl FnMut(&Step, Reach)) -> Reach {
        let mut reach = Reach { end: true, ..Reach::NOTHING };
        for step in self.graph[block].steps.iter().rev() {
            visit(step, reach);
            reach = self.reach_before(step, reach);
        }
        reach
    }

    /// The transfer function of one step.
    fn reach_before(&self, step: &Step, after: Reach) -> Reach {
        let entries = step.successors().map(|successor| self.entries[successor.0]);
        let inner = entries.fold(Reach::NOTHING, Reach::or);
        let operation = match step.action {
            Action::Perform(operation) => operation,
            Action::TailCall(_) => return inner,
            Action::Call(_) => return Reach { end: inner.exit, exit: false, ..inner }.then(after),
        };
        match operation {
            Operation::Select(_) | Operation::Halt | Operation::CodeEnd => Reach::NOTHING,
            Operation::Stop | Operation::Output => Reach { exit: true, ..Reach::NOTHING },
            Operation::Loop => inner.then(Reach::NOTHING),
            Operation::IfElse | Operation::WaitUntil => inner.then(after),
            _ if (self.is_command)(operation) => Reach { command: true, ..after },
            _ => inner.then(Reach::NOTHING).or(after),
        }
    }

    /// Sets `is_live_after` for the blocks that `block` runs or calls.
    fn mark_successors(&mut self, block: BlockId) {
        let mut live = Vec::new();
        self.scan(block, |step, after| {
            let next = match step.action {
                Action::TailCall(_) => return,
                Action::Call(_) | Action::Perform(Operation::If | Operation::IfElse) => after,
                Action::Perform(Operation::Launch) => Reach::NOTHING,
                // The others may go round again.
                Action::Perform(operation) if operation.starts_task() => {
                    self.reach_before(step, Reach::NOTHING)
                }
                Action::Perform(_) => self.reach_before(step, after).or(after),
            };
            if self.is_live(block, next) {
                live.extend(step.successors());
            }
        });
        for successor in live {
            self.is_live_after[successor.0] = true;
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::needs;

    fn driven(dialect: &str, text: &str) -> String {
        needs(dialect, text).motors.keys().map(|motor| char::from(b'a' + motor.0)).collect()
    }

    #[test]
    fn a_selection_counts_if_it_reaches_a_command_that_starts_motors() {
        for (text, motors) in [
            ("on", "a"),
            ("c, toggle", "c"),
            ("abcd, off setpower 3 b, onfor 5", "b"),
            ("if switch 7 [c,] on", "ac"),
            ("ifelse switch 7 [c,] [d,] on", "cd"),
            ("b, loop [on d,]", "bd"),
            ("b, repeat 2 [on d,] c, off", "bd"),
            ("c, forever [on d,] b,", "cd"),
            ("launch [d, off] on", "a"),
            ("to main choose on end\nto choose if switch 7 [c, stop] d, end", "cd"),
            ("to main abcd, nap b, nap on end\nto nap wait 1 end", "b"),
            ("menu 1 [b, go 1]\nto go :n on c, go :n end", "bc"),
            ("to main beep end\nto unused d, on end", ""),
        ] {
            assert_eq!(driven("handylogo", text), motors, "{text}");
        }
    }

    #[test]
    fn a_rule_shares_its_selection_and_a_process_does_not() {
        for text in ["a, when [switcha] [c,] loop [onfor 1]", "a, when [switcha] [on] c, wait 9"] {
            assert_eq!(driven("handycricket", text), "ac", "{text}");
            assert_eq!(driven("handylogo", text), "a", "{text}");
        }
    }
}

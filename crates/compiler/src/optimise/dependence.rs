//! Dependence analysis: what may be dropped, and what may be evaluated at another moment.

use logoc_dialects::{Duration, Effects as Declared, Operation, Resource};

use super::Context;
use crate::analysis::{CallGraph, Effects, Summaries, Variables};
use crate::ir::{Kind, Node, Program};

/// The effects of a program's code, and of all that may run at the same time.
#[derive(Debug)]
pub(super) struct Dependences<'a> {
    pub effects: Summaries<'a>,
    /// What may be done at any moment, if there is a rule or a second process.
    pub concurrent: Option<Effects>,
    /// The globals that may change between two steps of the code that reads them.
    volatile: Variables,
}

impl<'a> Dependences<'a> {
    pub fn of(program: &Program, calls: &CallGraph, context: &Context<'a>) -> Self {
        let effects = Summaries::of(program, calls, context.dialect);
        let foreground = effects.of_all(program.start_lines.iter().map(|line| &line.body));
        let tasks = effects.of_tasks().unwrap_or_default();
        let (concurrent, volatile) = if context.takes_turns {
            (Some(tasks | foreground), (tasks | foreground).writes_globals)
        } else {
            // Nothing interrupts a rule, so only the foreground can be caught out.
            (effects.of_tasks(), tasks.writes_globals & foreground.reads_globals)
        };
        Self { effects, concurrent, volatile }
    }

    /// The globals that `node` may change.
    pub fn writes(&self, node: &Node) -> Variables {
        self.effects.of_node(node).writes_globals
    }

    /// Whether another task may change one of `globals` at any moment.
    pub fn are_volatile(&self, globals: Variables) -> bool {
        self.volatile.intersects(globals)
    }

    /// Whether `value` gives the same, and does nothing else, whenever it is evaluated, as long as
    /// the code in between changes no input and only the globals in `written`.
    pub fn is_invariant(&self, value: &Node, written: Variables) -> bool {
        value.all(&mut |node| match node.kind {
            Kind::Global(global) => !(written | self.volatile).contains(global.0),
            _ => is_arithmetic(node),
        })
    }

    /// The first node in `code` that `is_wanted`, if it could as well be evaluated before `code`:
    /// it lies in no block, and all that comes before it is invariant while `written` change.
    pub fn leading<'n>(
        &self,
        code: &'n mut Node,
        written: Variables,
        is_wanted: &impl Fn(&Node) -> bool,
    ) -> Option<&'n mut Node> {
        if is_wanted(code) {
            return Some(code);
        }
        if code.is_block() {
            return None;
        }
        let matters = |operand: &&mut Node| {
            operand.any(&mut |node| is_wanted(node)) || !self.is_invariant(operand, written)
        };
        self.leading(code.operands.iter_mut().find(matters)?, written, is_wanted)
    }
}

/// Whether `node`, apart from its operands, is a constant, an input, or a sum that cannot fault.
pub(super) fn is_arithmetic(node: &Node) -> bool {
    match node.kind {
        Kind::Number(_) | Kind::Input(_) => true,
        Kind::Operation(Operation::Binary(operator)) if operator.is_division() => {
            node.operands[1].as_number().is_some_and(|divisor| divisor != 0)
        }
        Kind::Operation(operation) => operation.reports() && operation.effects() == Declared::NONE,
        _ => false,
    }
}

/// Whether nothing is lost if `value` is never evaluated.
pub(super) fn is_pure(value: &Node) -> bool {
    value.all(&mut |node| match node.kind {
        Kind::Global(_) => true,
        Kind::Operation(operation) if only_reads(operation.effects()) => true,
        _ => is_arithmetic(node),
    })
}

fn only_reads(effects: Declared) -> bool {
    // Reading memory faults if the address is bad.
    let can_fault = effects.reads.contains(Resource::Memory);
    let is_silent = effects.writes.is_empty() && effects.duration == Duration::Instant;
    !effects.reads.is_empty() && is_silent && !can_fault
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::optimise::testing::sample;

    fn is_x_volatile(text: &str) -> bool {
        let sample = sample(text);
        let (program, context) = (&sample.program, Context::of(&sample.program, &sample.dialect));
        Dependences::of(program, &CallGraph::of(program), &context).are_volatile(Variables::only(0))
    }

    #[test]
    fn a_global_is_volatile_if_a_rule_changes_it_under_the_foreground() {
        assert!(is_x_volatile("when [switcha] [setx 1] wait x"));
        assert!(is_x_volatile("when [switcha] [bump] wait x end to bump setx 1"));
        assert!(is_x_volatile("when [switcha] [lamp 1] wait x"));
        assert!(is_x_volatile("when [switcha] [setx 1] lamp 1"));
        assert!(!is_x_volatile("when [switcha] [sety x] setx 1 wait x"));
        assert!(!is_x_volatile("when [switcha] [setx x + 1] setx 1 wait y"));
    }

    #[test]
    fn a_global_is_volatile_if_any_process_changes_it() {
        assert!(is_x_volatile("launch [setx 1] wait x"));
        assert!(is_x_volatile("launch [wait x] setx 1"));
        assert!(!is_x_volatile("launch [wait x] sety 1"));
    }

    #[test]
    fn a_pure_value_changes_nothing_takes_no_time_and_cannot_fault() {
        let is_pure = |value: &str| is_pure(sample(&format!("wait {value}")).node(value));
        for value in ["x + 1", "sensora / 2", "not switcha", "timer"] {
            assert!(is_pure(value), "{value}");
        }
        for value in ["ir", "1 + random", "bsr 1", "9 / x", "9 % x", "eb 2000", "recall"] {
            assert!(!is_pure(value), "{value}");
        }
    }
}

//! Dependence analysis: what may be dropped, and what may be evaluated at another moment.

use super::Context;
use super::purity::{Purities, Purity};
use crate::analysis::{CallGraph, Effects, Summaries, Variables};
use crate::ir::{Node, Program};

/// The effects of a program's code, and of all that may run at the same time.
#[derive(Debug)]
pub(super) struct Dependences<'a> {
    pub effects: Summaries<'a>,
    /// What may be done at any moment, if there is a rule or a second process.
    pub concurrent: Option<Effects>,
    /// The globals that may change between two steps of the code that reads them.
    volatile: Variables,
    purities: Purities,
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
        Self { effects, concurrent, volatile, purities: Purities::of(program, calls) }
    }

    /// The globals that `node` may change.
    pub fn writes(&self, node: &Node) -> Variables {
        self.effects.of_node(node).writes_globals
    }

    /// Whether `value` changes nothing, takes no time and cannot fault.
    pub fn is_pure(&self, value: &Node) -> bool {
        self.purities.is_pure(value)
    }

    /// The globals that `node` reads, apart from its operands, if it does nothing else and only its
    /// own task can change what it gives.
    pub fn depends_on(&self, node: &Node) -> Option<Variables> {
        if self.purities.of_node(node) != Purity::Deterministic {
            return None;
        }
        let globals = self.effects.of_kind(&node.kind).reads_globals;
        (!self.volatile.intersects(globals)).then_some(globals)
    }

    /// Whether `value` gives the same, and does nothing else, whenever it is evaluated, as long as
    /// the code in between changes no input and only the globals in `written`.
    pub fn is_invariant(&self, value: &Node, written: Variables) -> bool {
        value.all(&mut |node| self.depends_on(node).is_some_and(|read| !read.intersects(written)))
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::optimise::testing::sample;

    fn is_x_volatile(text: &str) -> bool {
        let sample = sample(text);
        let (program, context) = (&sample.program, Context::of(&sample.program, &sample.dialect));
        Dependences::of(program, &CallGraph::of(program), &context).volatile.contains(0)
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
    fn a_value_is_invariant_while_all_that_it_reads_stays() {
        let is_invariant_while_y_changes = |value: &str, rest: &str| {
            let sample = sample(&format!("wait {value} {rest}"));
            let program = &sample.program;
            let context = Context::of(program, &sample.dialect);
            Dependences::of(program, &CallGraph::of(program), &context)
                .is_invariant(sample.node(value), Variables::only(1))
        };
        assert!(is_invariant_while_y_changes("x + 1", ""));
        assert!(is_invariant_while_y_changes("get", "end to get output x"));
        for (value, rest) in [
            ("x + y", ""),
            ("x + sensora", ""),
            ("x", "when [switcha] [setx 1]"),
            ("get", "end to get output y"),
            ("get", "end to get output timer"),
            ("get", "when [switcha] [setx 1] end to get output x"),
        ] {
            assert!(!is_invariant_while_y_changes(value, rest), "{value} {rest}");
        }
    }
}

//! The most stack that a program can need, by the model in [`logoc_bytecode::stack`].

use logoc_bytecode::stack::{CALL_CELLS, block_cells};
use logoc_diagnostics::Span;
use logoc_dialects::Dialect;

use super::CallGraph;
use crate::ir::{Kind, Node, ProcedureId, Program};

/// The worst case of a whole program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StackEstimate {
    /// The cells of the fullest stack. Recursion is counted for one round.
    pub cells: usize,
    /// The calls that lead there, the outermost first, with the place of each.
    pub chain: Vec<(String, Span)>,
    /// How many of the cells belong to a rule that interrupts the chain.
    pub rule_cells: usize,
    /// Whether recursion can make it need more.
    pub has_recursion: bool,
}

/// The most cells that some code needs, and the call at which it needs them.
#[derive(Clone, Copy, Debug, Default)]
struct Peak {
    cells: usize,
    call: Option<(ProcedureId, Span)>,
}

impl Peak {
    fn above(self, cells: usize) -> Self {
        Self { cells: self.cells + cells, ..self }
    }

    fn max(self, other: Self) -> Self {
        if other.cells > self.cells { other } else { self }
    }
}

/// What some code needs while it runs, and what the tasks that it starts need.
#[derive(Clone, Copy, Debug, Default)]
struct Need {
    own: Peak,
    task: Peak,
    has_recursion: bool,
}

impl Need {
    fn include(&mut self, other: Self, below: usize) {
        self.own = self.own.max(other.own.above(below));
        self.task = self.task.max(other.task);
        self.has_recursion |= other.has_recursion;
    }
}

/// Knows what each procedure needs.
#[derive(Debug)]
pub struct StackNeed {
    /// `None` for a procedure that has not been worked out, which only recursion can ask about.
    procedures: Vec<Option<Need>>,
}

impl StackNeed {
    /// The needs of the procedures of `program`, which must be lowered.
    pub fn of(program: &Program, calls: &CallGraph) -> Self {
        let mut needs = Self { procedures: vec![None; program.procedures.len()] };
        for group in calls.groups() {
            for &id in group {
                needs.procedures[id.0] = Some(needs.of_node(&program[id].body));
            }
            // Mutually recursive procedures reach the same tasks, and all of them recurse.
            let mut shared = Need::default();
            for need in group.iter().filter_map(|id| needs.procedures[id.0]) {
                shared.include(need, 0);
            }
            for id in group {
                if let Some(need) = &mut needs.procedures[id.0] {
                    *need = Need { own: need.own, ..shared };
                }
            }
        }
        needs
    }

    /// The cells that `node` needs on top of those in use when it starts, unless it may recurse.
    pub fn cells(&self, node: &Node) -> Option<usize> {
        let need = self.of_node(node);
        (!need.has_recursion).then_some(need.own.cells)
    }

    /// The cells in use under operand `index` of `node` while it runs, above those under `node`.
    pub fn cells_under(node: &Node, index: usize) -> usize {
        match node.kind {
            Kind::Block | Kind::Condition => 0,
            Kind::Operation(operation) if node.operands[index].is_block() => block_cells(operation),
            // The number of the global or the array is pushed first.
            Kind::SetGlobal(_) | Kind::Element(_) | Kind::SetElement(_) => 1 + index,
            _ => index,
        }
    }

    /// The worst case over all start lines and tasks.
    pub fn estimate(&self, program: &Program, dialect: &Dialect) -> StackEstimate {
        let mut need = Need::default();
        for line in &program.start_lines {
            need.include(self.of_node(&line.body), 0);
        }
        // A process has a stack of its own, but a rule runs on top of the foreground's.
        let (peak, rule_cells) = if dialect.has_processes() {
            (need.own.max(need.task), 0)
        } else {
            (need.own, need.task.cells)
        };
        let mut chain = Vec::new();
        let mut call = peak.call;
        while let Some((callee, span)) = call.filter(|_| chain.len() < program.procedures.len()) {
            chain.push((program[callee].name.clone(), span));
            call = self.procedures[callee.0].and_then(|need| need.own.call);
        }
        StackEstimate {
            cells: peak.cells + rule_cells,
            chain,
            rule_cells,
            has_recursion: need.has_recursion,
        }
    }

    fn of_node(&self, node: &Node) -> Need {
        let mut need = Need::default();
        for (index, operand) in node.operands.iter().enumerate() {
            let mut inner = self.of_node(operand);
            if node.starts_task() && operand.is_block() {
                inner.task = inner.task.max(std::mem::take(&mut inner.own));
            }
            need.include(inner, Self::cells_under(node, index));
        }
        let pushed = node.operands.len();
        let cells = match node.kind {
            Kind::Block | Kind::Condition => 0,
            Kind::Number(_) | Kind::Input(_) | Kind::Global(_) => 1,
            Kind::SetGlobal(_) | Kind::Element(_) | Kind::SetElement(_) => pushed + 1,
            Kind::Operation(operation) => pushed.max(operation.reports().into()),
            Kind::SetInput(_) | Kind::TailCall | Kind::NotNumber | Kind::Text(..) => pushed,
            Kind::Call(callee) => {
                let known = self.procedures[callee.0];
                let mut inner = known.unwrap_or(Need { has_recursion: true, ..Need::default() });
                inner.own.call = known.map(|_| (callee, node.span));
                need.include(inner, pushed + CALL_CELLS);
                0
            }
        };
        need.own = need.own.max(Peak { cells, call: None });
        need
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Sample;

    fn estimate(target: &str, text: &str) -> StackEstimate {
        let Sample { program, dialect, .. } = &Sample::new(target, text);
        StackNeed::of(program, &CallGraph::of(program)).estimate(program, dialect)
    }

    #[test]
    fn values_blocks_and_calls_take_their_cells() {
        for (line, cells) in [
            ("beep", 0),
            ("note 1 2 + 3", 3),
            ("setx 1 + 2", 3),
            ("aset row 1 2", 3),
            ("aset row 1 2 + 3", 4),
            ("wait aget row 1", 2),
            ("repeat 2 [if switcha [note 1 2]]", 3 + 1 + 2),
            ("pair 1 2", 2 + 3 + 1),
        ] {
            let text =
                format!("global [x] array [row 2] menu 1 [{line}] to pair :a :b wait :a end");
            assert_eq!(estimate("handycricket", &text).cells, cells, "{line}");
        }
    }

    #[test]
    fn a_rule_adds_to_the_foreground_and_a_process_does_not() {
        let text = "to main when [switcha] [note 1 2 + 3] end";
        let (rule, process) = (estimate("handycricket", text), estimate("handylogo", text));
        assert_eq!((rule.cells, rule.rule_cells), (3 + 2 + 3, 3));
        assert_eq!((process.cells, process.rule_cells), (3 + 2, 0));
    }

    #[test]
    fn the_deepest_chain_is_named_and_recursion_is_noticed() {
        let text = "to main flat deep end to flat rd end to deep flat end";
        let found = estimate("handycricket", text);
        let names: Vec<_> = found.chain.iter().map(|(name, _)| name.as_str()).collect();
        assert_eq!((names, found.has_recursion), (vec!["main", "deep", "flat"], false));
        assert!(estimate("handycricket", "to main if switcha [main] rd end").has_recursion);
    }
}

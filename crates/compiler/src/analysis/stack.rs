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
            // Each member of a circle can reach whatever another can.
            let mut shared = Need::default();
            group
                .iter()
                .filter_map(|id| needs.procedures[id.0])
                .for_each(|need| shared.include(need, 0));
            for id in group {
                needs.procedures[id.0] =
                    needs.procedures[id.0].map(|need| Need { own: need.own, ..shared });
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
        match node.as_operation() {
            _ if node.is_block() => 0,
            Some(operation) if node.operands[index].is_block() => block_cells(operation),
            // The number of the global or the array is pushed first.
            _ => {
                index
                    + usize::from(matches!(
                        node.kind,
                        Kind::SetGlobal(_) | Kind::Element(_) | Kind::SetElement(_)
                    ))
            }
        }
    }

    /// The worst case over all start lines and tasks.
    pub fn estimate(&self, program: &Program, dialect: &Dialect) -> StackEstimate {
        let mut need = Need::default();
        program.start_lines.iter().for_each(|line| need.include(self.of_node(&line.body), 0));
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

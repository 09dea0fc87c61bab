//! Facts about the old program that decide how it is ported.

mod flow;
mod records;
mod summary;
mod values;

use std::collections::{HashMap, HashSet};

use logoc_compiler::analysis::{CallGraph, Flows};
use logoc_compiler::ir::{Node, Program};
use logoc_diagnostics::Span;
use logoc_dialects::{Dialect, MotorSet, Operation};

pub(crate) use self::flow::{States, states};
pub(crate) use self::records::Records;
pub(crate) use self::summary::{Summaries, Summary};
pub(crate) use self::values::Values;

pub(crate) struct Survey<'a> {
    pub program: &'a Program,
    pub calls: CallGraph,
    pub flows: Flows,
    pub summaries: Summaries,
    pub values: Values<'a>,
    by_operation: HashMap<Operation, Vec<&'a Node>>,
    /// The selection at power-on, and then each that the program makes.
    selectors: Vec<MotorSet>,
    selections: HashMap<Span, States>,
}

impl<'a> Survey<'a> {
    pub fn of(program: &'a Program, dialect: &Dialect) -> Self {
        let calls = CallGraph::of(program);
        let (mut by_operation, mut made) = (HashMap::<_, Vec<_>>::new(), Vec::new());
        program.walk(|node| {
            node.as_operation()
                .into_iter()
                .for_each(|it| by_operation.entry(it).or_default().push(node));
            made.extend(node.as_selection().filter(|motors| !made.contains(motors)));
        });
        let sets =
            |node: &Node| Some(2 << made.iter().position(|&it| Some(it) == node.as_selection())?);
        Self {
            program,
            flows: Flows::of(program, &calls),
            summaries: Summaries::of(program, &calls),
            values: Values::of(program),
            by_operation,
            selections: states(program, &calls, 1, !dialect.has_processes(), &sets),
            selectors: [vec![dialect.motors.power_on_selection()], made].concat(),
            calls,
        }
    }

    /// Each use of `operation`, in the order of the procedures.
    pub fn uses(&self, operation: Operation) -> &[&'a Node] {
        self.by_operation.get(&operation).map_or(&[], Vec::as_slice)
    }

    pub fn has(&self, operation: Operation) -> bool {
        !self.uses(operation).is_empty()
    }

    /// Each use of an operation that passes `test`, in source order.
    pub fn uses_where(&self, test: impl Fn(Operation) -> bool) -> Vec<&'a Node> {
        let fitting = self.by_operation.iter().filter(|&(&operation, _)| test(operation));
        let mut nodes: Vec<_> = fitting.flat_map(|(_, nodes)| nodes).copied().collect();
        nodes.sort_by_key(|node| (node.span, node.as_operation()));
        nodes
    }

    /// The selections that may hold at `span`, in order.
    pub fn selections_at(&self, span: Span) -> Vec<MotorSet> {
        let states = self.selections.get(&span).copied().unwrap_or(0);
        let held = self.selectors.iter().enumerate().filter(|(index, _)| states >> index & 1 != 0);
        held.map(|(_, &motors)| motors)
            .collect::<std::collections::BTreeSet<_>>()
            .into_iter()
            .collect()
    }

    /// Whether some command may drive the motors that are selected at power-on.
    pub fn relies_on_power_on_selection(&self) -> bool {
        let commands = self.uses_where(Operation::drives_motors);
        commands
            .iter()
            .any(|it| self.selections.get(&it.span).is_some_and(|states| states & 1 != 0))
    }
}

/// Every node that may run in the same task as `roots`, through calls too.
pub(crate) fn thread<'a>(
    program: &'a Program,
    roots: impl IntoIterator<Item = &'a Node>,
) -> Vec<&'a Node> {
    let (mut nodes, mut called): (Vec<_>, _) = (roots.into_iter().collect(), HashSet::new());
    let mut next = 0;
    while let Some(&node) = nodes.get(next) {
        nodes.extend(
            node.operands.iter().filter(|operand| !(node.starts_task() && operand.is_block())),
        );
        nodes.extend(
            node.callee().filter(|&callee| called.insert(callee)).map(|it| &program[it].body),
        );
        next += 1;
    }
    nodes
}

/// The blocks of a word that starts a task.
pub(crate) fn blocks(site: &Node) -> &[Node] {
    site.values_and_blocks().1
}

/// Every node that may run in a rule or a process.
pub(crate) fn in_tasks(program: &Program) -> Vec<&Node> {
    let mut roots = Vec::new();
    program.walk(|node| roots.extend(if node.starts_task() { blocks(node) } else { &[] }));
    thread(program, roots)
}

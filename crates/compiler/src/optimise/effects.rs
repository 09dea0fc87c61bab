//! What code reads and changes, which decides what may be dropped or moved.

use logoc_dialects::Operation;

use super::Context;
use crate::analysis::CallGraph;
use crate::ir::{GlobalId, Kind, Node, Program};

/// Some globals. Those whose numbers are 128 apart count as one, which errs on the safe side.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Globals(u128);

impl Globals {
    pub fn only(global: GlobalId) -> Self {
        Self(1 << (global.0 % u128::BITS as usize))
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

/// What some code may touch, with all that it calls.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Access {
    pub reads: Globals,
    pub writes: Globals,
    /// Whether it changes the motor selection.
    pub selects: bool,
    /// Whether it uses the selection, or may end the program and leave it to the next one.
    pub drives: bool,
}

impl Access {
    fn union(self, other: Self) -> Self {
        Self {
            reads: self.reads.union(other.reads),
            writes: self.writes.union(other.writes),
            selects: self.selects || other.selects,
            drives: self.drives || other.drives,
        }
    }
}

/// Knows what each procedure touches.
#[derive(Debug)]
pub(super) struct Effects {
    procedures: Vec<Access>,
    /// What may be touched at any moment, if there is a rule or a second process.
    pub tasks: Option<Access>,
}

impl Effects {
    pub fn of(program: &Program, calls: &CallGraph, context: &Context<'_>) -> Self {
        let mut effects =
            Self { procedures: vec![Access::default(); program.procedures.len()], tasks: None };
        for group in calls.groups() {
            let access = effects.of_all(group.iter().map(|&id| &program[id].body));
            group.iter().for_each(|id| effects.procedures[id.0] = access);
        }
        let mut tasks = Vec::new();
        program.walk(|node| tasks.extend(node.starts_task().then_some(node)));
        if context.takes_turns {
            tasks.extend(program.start_lines.iter().map(|line| &line.body));
        }
        effects.tasks = (!tasks.is_empty()).then(|| effects.of_all(tasks));
        effects
    }

    /// What a node touches by itself, apart from its operands.
    pub fn of_kind(&self, kind: &Kind) -> Access {
        let none = Access::default();
        match *kind {
            Kind::Global(global) => Access { reads: Globals::only(global), ..none },
            Kind::SetGlobal(global) => Access { writes: Globals::only(global), ..none },
            Kind::Call(callee) => self.procedures[callee.0],
            Kind::Operation(Operation::Select(_)) => Access { selects: true, ..none },
            // Nothing is known about an instruction that a dialect file adds.
            Kind::Operation(Operation::Halt | Operation::Custom(_)) => {
                Access { drives: true, ..none }
            }
            Kind::Operation(operation) => Access { drives: operation.drives_motors(), ..none },
            _ => none,
        }
    }

    pub fn of_node(&self, node: &Node) -> Access {
        self.of_all(&node.operands).union(self.of_kind(&node.kind))
    }

    pub fn of_all<'a>(&self, nodes: impl IntoIterator<Item = &'a Node>) -> Access {
        nodes.into_iter().fold(Access::default(), |all, node| all.union(self.of_node(node)))
    }

    /// Whether a task may change `globals` at any moment.
    pub fn are_volatile(&self, globals: Globals) -> bool {
        self.tasks.is_some_and(|tasks| tasks.writes.meets(globals))
    }

    /// Whether `value` gives the same, and does nothing else, whenever it is worked out, as long as
    /// the code in between changes no input and only the globals in `written`.
    pub fn is_stable(&self, value: &Node, written: Globals) -> bool {
        !value.any(&mut |node| match node.kind {
            Kind::Global(global) => {
                let global = Globals::only(global);
                written.meets(global) || self.are_volatile(global)
            }
            _ => !is_arithmetic(node),
        })
    }
}

/// Whether `node`, apart from its operands, is a constant, an input, or a sum that cannot fault.
pub(super) fn is_arithmetic(node: &Node) -> bool {
    match node.kind {
        Kind::Operation(Operation::Binary(operator)) => {
            !operator.is_division() || node.operands[1].as_number().is_some_and(|it| it != 0)
        }
        Kind::Operation(Operation::Not | Operation::LowByte | Operation::HighByte) => true,
        _ => matches!(node.kind, Kind::Number(_) | Kind::Input(_)),
    }
}

/// Whether nothing is lost if `value` is never worked out.
pub(super) fn is_pure(value: &Node) -> bool {
    use Operation::{Sensor, SensorAt, Switch, SwitchAt, Timer};
    !value.any(&mut |node| match node.kind {
        Kind::Global(_) | Kind::Operation(Sensor(_) | Switch(_) | SensorAt | SwitchAt | Timer) => {
            false
        }
        _ => !is_arithmetic(node),
    })
}

/// The node that passes `test`, if it is worked out exactly once and before `node` does anything.
pub(super) fn leading<'a>(
    node: &'a mut Node,
    test: &impl Fn(&Node) -> bool,
) -> Option<&'a mut Node> {
    if test(node) {
        return Some(node);
    }
    if node.is_block() {
        return None;
    }
    let matters = |operand: &&mut Node| operand.any(&mut |node| test(node) || !is_arithmetic(node));
    leading(node.operands.iter_mut().find(matters)?, test)
}

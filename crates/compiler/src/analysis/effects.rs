//! Side-effect analysis: what some code may do in its own task, with all that it calls.

use std::ops::BitOr;

use logoc_dialects::{Dialect, Duration, Operation, Resource, Resources};

use super::{CallGraph, Variables};
use crate::ir::{Kind, Node, ProcedureId, Program};

/// All that some code may do. The blocks of a task that it starts do not count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Effects {
    /// The resources that it may read.
    pub reads: Resources,
    /// The resources that it may change.
    pub writes: Resources,
    /// The globals that it may read.
    pub reads_globals: Variables,
    /// The globals that it may change.
    pub writes_globals: Variables,
    /// Whether time may pass. It does in a pass of `loop`, `waituntil` or tail recursion.
    pub takes_time: bool,
    /// Whether it may go on, or wait, without end.
    pub is_unbounded: bool,
    /// Whether it may start a rule or a process.
    pub starts_tasks: bool,
    /// Whether it may end a rule, a process or the foreground.
    pub stops_tasks: bool,
}

impl Effects {
    fn of_operation(operation: Operation, dialect: &Dialect) -> Self {
        let declared = operation.effects();
        let globals = |resources: Resources| {
            if resources.contains(Resource::Globals) { Variables::ALL } else { Variables::NONE }
        };
        let is_custom = matches!(operation, Operation::Custom(_));
        Self {
            reads: declared.reads,
            writes: declared.writes,
            reads_globals: globals(declared.reads),
            writes_globals: globals(declared.writes),
            takes_time: declared.takes_time(dialect),
            is_unbounded: declared.duration == Duration::Unbounded,
            starts_tasks: operation.starts_task() || is_custom,
            stops_tasks: declared.writes.contains(Resource::Tasks) && !operation.starts_task(),
        }
    }

    /// Whether it may read or change `resource`.
    pub fn uses(&self, resource: Resource) -> bool {
        (self.reads | self.writes).contains(resource)
    }
}

impl BitOr for Effects {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            reads: self.reads | other.reads,
            writes: self.writes | other.writes,
            reads_globals: self.reads_globals | other.reads_globals,
            writes_globals: self.writes_globals | other.writes_globals,
            takes_time: self.takes_time || other.takes_time,
            is_unbounded: self.is_unbounded || other.is_unbounded,
            starts_tasks: self.starts_tasks || other.starts_tasks,
            stops_tasks: self.stops_tasks || other.stops_tasks,
        }
    }
}

/// The effects of each procedure, from which those of any node follow.
///
/// It does not borrow the program, so a pass can ask it while it rewrites the code.
#[derive(Debug)]
pub struct Summaries<'a> {
    dialect: &'a Dialect,
    procedures: Vec<Effects>,
    tasks: Option<Effects>,
}

impl<'a> Summaries<'a> {
    /// Summarises the procedures of `program`.
    pub fn of(program: &Program, calls: &CallGraph, dialect: &'a Dialect) -> Self {
        let procedures = vec![Effects::default(); program.procedures.len()];
        let mut summaries = Self { dialect, procedures, tasks: None };
        for group in calls.groups() {
            let mut effects = summaries.of_all(group.iter().map(|&id| &program[id].body));
            if group.iter().any(|&id| program[id].tail_call(id).is_some()) {
                effects = effects | summaries.of_kind(&Kind::TailCall);
            }
            // A procedure's variables are its own.
            effects.reads = effects.reads.without(Resource::Inputs);
            effects.writes = effects.writes.without(Resource::Inputs);
            for id in group {
                summaries.procedures[id.0] = effects;
            }
        }
        program.walk(|node| {
            if node.starts_task() {
                let task = summaries.of_all(node.values_and_blocks().1);
                summaries.tasks = Some(summaries.tasks.unwrap_or_default() | task);
            }
        });
        summaries
    }

    /// What a call of `procedure` may do.
    pub fn of_procedure(&self, procedure: ProcedureId) -> Effects {
        self.procedures[procedure.0]
    }

    /// What the program's rules and processes may do, if it has any.
    pub fn of_tasks(&self) -> Option<Effects> {
        self.tasks
    }

    /// What `node` may do, with its operands.
    pub fn of_node(&self, node: &Node) -> Effects {
        let operands = if node.starts_task() { node.values_and_blocks().0 } else { &node.operands };
        self.of_all(operands) | self.of_kind(&node.kind)
    }

    /// What `nodes` may do between them.
    pub fn of_all<'n>(&self, nodes: impl IntoIterator<Item = &'n Node>) -> Effects {
        nodes.into_iter().fold(Effects::default(), |all, node| all | self.of_node(node))
    }

    /// What a node of this `kind` may do by itself, apart from its operands.
    pub fn of_kind(&self, kind: &Kind) -> Effects {
        let of = |operation| Effects::of_operation(operation, self.dialect);
        match *kind {
            Kind::Number(_) | Kind::NotNumber | Kind::Block | Kind::Condition => Effects::default(),
            Kind::Input(_) => of(Operation::Input),
            Kind::SetInput(_) => of(Operation::SetInput),
            Kind::Global(global) => {
                Effects { reads_globals: Variables::only(global.0), ..of(Operation::Global) }
            }
            Kind::SetGlobal(global) => {
                Effects { writes_globals: Variables::only(global.0), ..of(Operation::SetGlobal) }
            }
            Kind::Element(_) => of(Operation::Element),
            Kind::SetElement(_) => of(Operation::SetElement),
            Kind::Call(callee) => self.procedures[callee.0],
            Kind::TailCall => of(Operation::Loop) | of(Operation::SetInput),
            Kind::Operation(operation) | Kind::Text(operation, _) => of(operation),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::Facts;
    use crate::testing::Sample;

    fn effects(target: &str, text: &str, node: &str) -> Effects {
        let sample = Sample::new(target, text);
        Facts::of(&sample.program, &sample.dialect).effects(sample.node(node))
    }

    #[test]
    fn effects_pass_through_calls_and_recursion() {
        let text = "global [x y z] to main ping end to ping if x [pong] end \
                    to pong sety 1 if switcha [ping] end";
        let found = effects("handycricket", text, "ping");
        assert_eq!(found.reads_globals, Variables::only(0));
        assert_eq!(found.writes_globals, Variables::only(1));
        assert_eq!(found.reads, Resources::of(&[Resource::Globals, Resource::Ports]));
        assert!(!found.takes_time);
    }

    #[test]
    fn what_takes_time_depends_on_the_board() {
        assert!(effects("bluedot", "record 1", "record 1").takes_time);
        assert!(!effects("handylogo", "record 1", "record 1").takes_time);
        assert!(!effects("handycricket", "fastsend 1", "fastsend 1").takes_time);
        let wait = effects("bluedot", "wait 1", "wait 1");
        assert!(wait.takes_time && !wait.is_unbounded);
    }

    #[test]
    fn a_pass_of_a_loop_takes_time() {
        let text = "to main spin loop [rd] end to spin rd if switcha [stop] spin end";
        for node in ["spin", "loop [rd]"] {
            let found = effects("bluedot", text, node);
            assert!(found.takes_time && found.is_unbounded, "{node}");
        }
        assert!(!effects("bluedot", "repeat 3 [rd]", "repeat 3 [rd]").takes_time);
    }

    #[test]
    fn the_blocks_of_a_task_are_not_its_starter() {
        let every = "every x [sety 1 beep stoprules]";
        let sample = Sample::new("handylogo", &format!("global [x y] to main {every} end"));
        let facts = Facts::of(&sample.program, &sample.dialect);
        let starter = facts.effects(sample.node(every));
        assert!(starter.starts_tasks && !starter.stops_tasks && !starter.takes_time);
        assert_eq!(starter.reads_globals, Variables::only(0));
        assert_eq!(starter.writes_globals, Variables::NONE);
        let tasks = facts.summaries().of_tasks().expect("there is a process");
        assert!(tasks.stops_tasks && !tasks.starts_tasks && tasks.takes_time);
        assert_eq!(tasks.writes_globals, Variables::only(1));
    }

    #[test]
    fn a_procedure_keeps_its_variables_to_itself() {
        let text = "to main count 1 end to count :n make \"n :n + 1 end";
        assert!(effects("handylogo", text, "make \"n :n + 1").writes.contains(Resource::Inputs));
        assert_eq!(effects("handylogo", text, "count 1"), Effects::default());
    }

    #[test]
    fn a_custom_instruction_may_do_anything() {
        let found = effects("extended", "lamp 1", "lamp 1");
        assert_eq!((found.reads, found.writes), (Resources::ALL, Resources::ALL));
        assert_eq!((found.reads_globals, found.writes_globals), (Variables::ALL, Variables::ALL));
        assert!(found.takes_time && found.starts_tasks && found.stops_tasks);
    }
}

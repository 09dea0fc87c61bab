//! What a program needs of a board. It is read from the bytes, whatever passes have made them.

mod burst;
mod frequency;
mod graph;
mod selection;
mod stack;

use std::collections::BTreeMap;

use logoc_bytecode::listing::Listing;
use logoc_dialects::{Dialect, Motor, Operation, Port};

use self::burst::Burst;
use self::frequency::Frequencies;
pub(crate) use self::frequency::UNBOUNDED;
use self::graph::{Graph, Step, Value};
use self::stack::Depth;

/// How a port is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reading {
    Sensor,
    Switch,
}

impl Reading {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Sensor => "sensor",
            Self::Switch => "switch",
        }
    }

    /// The dialect's ports that can be read in this way.
    pub fn ports(self, dialect: &Dialect) -> impl Iterator<Item = Port> {
        let ports = &dialect.ports;
        ports.all().filter(move |&port| self == Self::Switch || ports.is_analog(port))
    }
}

/// The needs of the code that can run. Each map gives the address of the first use.
#[derive(Debug)]
pub(crate) struct Needs {
    pub operations: BTreeMap<Operation, usize>,
    /// The motors that may be started.
    pub motors: BTreeMap<Motor, usize>,
    /// The motors that may be braked.
    pub brakes: BTreeMap<Motor, usize>,
    pub ports: BTreeMap<(Port, Reading), usize>,
    /// Readings of a port whose number is only known as the program runs.
    pub computed_ports: BTreeMap<Reading, usize>,
    pub stack: Depth,
    /// The most tasks that can be alive at once, or [`UNBOUNDED`].
    pub processes: usize,
    /// The number of tasks if each instruction that starts one runs only once.
    pub fewest_processes: usize,
    /// How many data points `record` can reach, or [`UNBOUNDED`].
    pub points: usize,
    /// The most data points that may be recorded without a pause.
    pub burst: Burst,
    /// The addresses of the procedures that have an `output`, in order.
    pub reporters: Vec<usize>,
}

impl Needs {
    pub fn of(code: Listing<'_>) -> Self {
        let (graph, dialect) = (Graph::of(code), code.dialect);
        let frequencies = Frequencies::of(&graph);
        let lines = graph.start_lines.len();
        let starts_motors =
            |operation| matches!(operation, Operation::On | Operation::OnFor | Operation::Toggle);
        let brakes_motors = |operation| operation == Operation::Brake;
        let mut needs = Self {
            operations: BTreeMap::new(),
            motors: selection::motors_for(&graph, dialect, starts_motors),
            brakes: selection::motors_for(&graph, dialect, brakes_motors),
            ports: BTreeMap::new(),
            computed_ports: BTreeMap::new(),
            stack: stack::deepest(&graph, dialect.has_processes()),
            processes: frequencies.total(Step::starts_task).saturating_add(lines),
            fewest_processes: graph.steps().filter(|step| step.starts_task()).count() + lines,
            points: data_points(&graph, &frequencies, dialect),
            burst: burst::longest(&graph, dialect),
            reporters: graph.reporters.clone(),
        };
        let mut steps: Vec<_> = graph.steps().collect();
        steps.sort_by_key(|step| step.address);
        for step in steps {
            if let Some(operation) = step.operation() {
                needs.operations.entry(operation).or_insert(step.address);
                needs.add_ports(step, &graph, dialect);
            }
        }
        needs
    }

    /// The address of the first operation that `is_wanted` picks.
    pub fn first_use(&self, is_wanted: impl Fn(Operation) -> bool) -> Option<usize> {
        let wanted = self.operations.iter().filter(|&(&operation, _)| is_wanted(operation));
        wanted.map(|(_, &address)| address).min()
    }

    fn add_ports(&mut self, step: &Step, graph: &Graph, dialect: &Dialect) {
        let (reading, port) = match step.operation() {
            Some(Operation::Sensor(port)) => (Reading::Sensor, Value::Constant(port.0.into())),
            Some(Operation::Switch(port)) => (Reading::Switch, Value::Constant(port.0.into())),
            Some(Operation::SensorAt) => (Reading::Sensor, step.operands[0]),
            Some(Operation::SwitchAt) => (Reading::Switch, step.operands[0]),
            _ => return,
        };
        let Some(numbers) = graph.constants(port) else {
            self.computed_ports.entry(reading).or_insert(step.address);
            return;
        };
        // Any other number reads 0, as it does in the simulator.
        for port in reading.ports(dialect).filter(|port| numbers.contains(&port.0.into())) {
            self.ports.entry((port, reading)).or_insert(step.address);
        }
    }
}

/// An upper bound on the data points that are recorded: the furthest place to which `setdp` moves
/// the pointer, plus one for each `record`, and for each `recall` if that moves the same pointer.
fn data_points(graph: &Graph, frequencies: &Frequencies<'_>, dialect: &Dialect) -> usize {
    let count = |operation| frequencies.total(|step| step.operation() == Some(operation));
    let jumps = graph.steps().filter(|step| step.operation() == Some(Operation::SetDataPointer));
    let furthest_jump = jumps.map(|jump| match graph.constants(jump.operands[0]) {
        Some(points) => points.iter().map(|point| point.cast_unsigned().into()).max().unwrap_or(0),
        None => UNBOUNDED,
    });
    let recalls = if dialect.data.two_pointers { 0 } else { count(Operation::Recall) };
    let moves = count(Operation::Record).saturating_add(recalls);
    moves.saturating_add(furthest_jump.max().unwrap_or(0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::needs;

    #[test]
    fn port_numbers_are_followed_through_inputs() {
        let text = "to main print level 2 print level 5 print switch 9 print sensor 12 end
                    to level :port output raw :port end
                    to raw :port output sensor :port end";
        let needs = needs("handylogo", text);
        let expected =
            [(Port(2), Reading::Sensor), (Port(5), Reading::Sensor), (Port(9), Reading::Switch)];
        assert!(needs.ports.keys().eq(&expected), "{needs:?}");
        assert!(needs.computed_ports.is_empty());
    }

    #[test]
    fn any_other_port_number_is_computed() {
        let needs = needs("handylogo", "print switch (7 + random 2)");
        assert!(needs.ports.is_empty() && needs.computed_ports.keys().eq([&Reading::Switch]));
    }

    #[test]
    fn points_are_counted_from_the_furthest_jump() {
        let points = |text| needs("handycricket", text).points;
        assert_eq!(points("repeat 20 [record 1 record 2]"), 40);
        assert_eq!(points("setdp 1000 repeat 30 [record 1]"), 1030);
        assert_eq!(points("setdp sensora record 1"), UNBOUNDED);
    }
}

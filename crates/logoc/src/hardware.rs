//! The parts of a board that can be seen and touched, and which of them a program uses.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use logoc_compiler::analysis::Facts;
use logoc_compiler::ir::{Kind, Node, Program};
use logoc_dialects::{Dialect, MotorSet, Operation, Resource};
use logoc_sim as sim;

/// Motors, inputs and outputs: all of a board's, or those that a program uses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hardware {
    /// The letter of each motor.
    pub motors: Vec<char>,
    /// The highest power of a motor.
    pub full_power: u8,
    /// The sensors, the switches and the other inputs.
    pub inputs: Vec<Input>,
    /// Whether there is a display of two lines.
    pub has_display: bool,
    /// Whether bytes are sent by infrared.
    pub sends_infrared: bool,
}

/// Something outside a program that it can read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Input {
    /// Its name in a [`Script`](crate::simulation::Script), such as `sensora`.
    pub name: String,
    /// What it is.
    pub kind: InputKind,
    /// The name of its port, such as `a`, if it is on one.
    pub port: Option<String>,
    /// The values that it can have.
    pub range: RangeInclusive<i16>,
}

/// What an [`Input`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputKind {
    /// The reading of a port, or of a reporter that a dialect file has added.
    Sensor,
    /// 1 while it is pressed, and else 0.
    Switch,
    /// A byte that arrives by infrared.
    Infrared,
}

impl Hardware {
    /// All that the board has.
    pub(crate) fn of(dialect: &Dialect) -> Self {
        let operations: Vec<_> = dialect.opcodes.iter().map(|entry| entry.operation).collect();
        Self::new(dialect, dialect.motors.all().collect(), sim::Input::all(dialect), &operations)
    }

    /// What `program` may use.
    pub(crate) fn used_by(program: &Program, dialect: &Dialect) -> Self {
        let facts = Facts::of(program, dialect);
        let (mut motors, mut inputs) = (MotorSet::default(), BTreeSet::new());
        let mut operations = Vec::new();
        let own_routines = program.routines().filter(|routine| !routine.is_from_library);
        for routine in own_routines {
            routine.body.walk(&mut |node| {
                let (Kind::Operation(operation) | Kind::Text(operation, _)) = node.kind else {
                    return;
                };
                if operation.drives_motors() {
                    motors = facts.selections(node).each.into_iter().fold(motors, MotorSet::union);
                }
                inputs.extend(inputs_read(operation, node, &facts, dialect));
                operations.push(operation);
            });
        }
        let inputs = sim::Input::all(dialect).filter(|input| inputs.contains(input));
        Self::new(dialect, motors, inputs, &operations)
    }

    fn new(
        dialect: &Dialect,
        motors: MotorSet,
        inputs: impl Iterator<Item = sim::Input>,
        operations: &[Operation],
    ) -> Self {
        // The table of effects says that a custom instruction may write anything, so it is left out.
        let built_in =
            operations.iter().filter(|operation| !matches!(operation, Operation::Custom(_)));
        let writes = |resource| {
            built_in.clone().any(|operation| operation.effects().writes.contains(resource))
        };
        Self {
            motors: motors.iter().map(|motor| dialect.motors.name(motor)).collect(),
            full_power: dialect.motors.full_power,
            inputs: inputs.map(|input| Input::new(input, dialect)).collect(),
            has_display: writes(Resource::Display),
            sends_infrared: writes(Resource::InfraredOut),
        }
    }
}

/// The inputs that `node` may read. A port that is computed may be any that its values allow.
fn inputs_read(
    operation: Operation,
    node: &Node,
    facts: &Facts<'_>,
    dialect: &Dialect,
) -> Vec<sim::Input> {
    if !matches!(operation, Operation::SensorAt | Operation::SwitchAt) {
        return sim::Input::read_by(operation, &[], dialect).into_iter().collect();
    }
    let values = facts.values(&node.operands[0]);
    let numbers = dialect.ports.all().map(|port| i16::from(port.0));
    let possible = numbers.filter(|&number| values.contains(number));
    possible.filter_map(|number| sim::Input::read_by(operation, &[number], dialect)).collect()
}

impl Input {
    fn new(input: sim::Input, dialect: &Dialect) -> Self {
        let (kind, port) = match input {
            sim::Input::Sensor(port) => (InputKind::Sensor, Some(port)),
            sim::Input::Switch(port) => (InputKind::Switch, Some(port)),
            sim::Input::Infrared => (InputKind::Infrared, None),
            sim::Input::Custom(_) => (InputKind::Sensor, None),
        };
        let port = port.map(|port| dialect.ports.name(port).to_owned());
        Self { name: input.name(dialect), kind, port, range: input.range() }
    }
}

#[cfg(test)]
mod tests {
    use crate::{Dialect, Options, Source};

    /// The motors and the inputs that `text` uses on the Handy Board.
    fn used(text: &str) -> String {
        let dialect = Dialect::built_in("handylogo").unwrap();
        let analysis = crate::analyse(Source::new("test", text), &dialect, &Options::default());
        let hardware = analysis.unwrap().hardware().unwrap();
        let inputs = hardware.inputs.into_iter().map(|input| input.name);
        hardware.motors.iter().map(char::to_string).chain(inputs).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn a_motor_counts_where_it_is_driven() {
        assert_eq!(used("on"), "a");
        assert_eq!(used("b, beep c, onfor 1"), "c");
        assert_eq!(used("to main bc, go d, go end to go on end"), "b c d");
    }

    #[test]
    fn a_port_is_followed_through_a_procedure() {
        assert_eq!(used("say sensorc say switch 12 say ir"), "sensor2 switch12 ir");
        let through = "to main show 3 show 5 end to show :port say sensor :port end";
        assert_eq!(used(through), "sensor3 sensor5");
    }

    #[test]
    fn only_a_board_that_can_print_has_a_display() {
        let has_display = |name| Dialect::built_in(name).unwrap().hardware().has_display;
        assert_eq!(["bluedot", "handylogo"].map(has_display), [false, true]);
    }
}

//! What to plug where.

use std::collections::BTreeSet;

use logoc_diagnostics::text::mask;

use crate::analysis::Reading;
use crate::plan::Plan;
use crate::runtime::Feature;
use crate::wiring::Button;

/// One thing to plug in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Connection {
    /// What it is, such as `motor a`.
    pub part: String,
    /// Where it goes.
    pub place: String,
}

/// What the program uses, and the buttons that can start it.
pub(super) fn all(plan: &Plan<'_>) -> Vec<Connection> {
    let (wiring, dialect) = (&plan.wiring, plan.code.dialect);
    let mut connections = Vec::new();
    let mut connect = |part: String, place: String| {
        connections.push(Connection { part: mask(&part).into_owned(), place });
    };
    let motors: BTreeSet<_> = plan.needs.motors.keys().chain(plan.needs.brakes.keys()).collect();
    for letter in motors.into_iter().map(|&motor| dialect.motors.name(motor)) {
        let Some(motor) = wiring.motor(letter) else { continue };
        let wires = motor.by_key().into_iter();
        let wires = wires.filter_map(|(key, wire)| Some(format!("{key} on pin {}", wire?.pin)));
        let wires = wires.collect::<Vec<_>>().join(", ");
        connect(format!("motor {letter}"), format!("its driver's {wires}"));
    }
    if let Some(standby) = wiring.standby {
        connect("standby".to_owned(), format!("the driver's standby on pin {}", standby.pin));
    }
    for (&(port, reading), pin) in &plan.ports {
        let place = match reading {
            Reading::Sensor => format!("between pin {pin} and GND, with 10k from {pin} to 5V"),
            Reading::Switch => format!("between pin {pin} and GND"),
        };
        connect(format!("{} {}", reading.noun(), dialect.ports.name(port)), place);
    }
    if let Some(beeper) = wiring.beeper.filter(|_| plan.has(Feature::Sound)) {
        connect("beeper".to_owned(), format!("a piezo between pin {} and GND", beeper.pin));
    }
    for &(button, pin) in &plan.buttons {
        let (part, effect) = match button {
            Button::Line(line) => (format!("button {line}"), format!("run or stop menu {line}")),
            Button::Stop => ("stop button".to_owned(), "stop everything".to_owned()),
        };
        connect(part, format!("if you like, between pin {pin} and GND, to {effect}"));
    }
    connections
}

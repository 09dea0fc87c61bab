//! Checks that each motor, port and sound of a program has a pin that can serve it.

use std::collections::BTreeMap;

use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::text::{list, quote};
use logoc_dialects::{Dialect, Port};

use super::{Plan, makes_sound};
use crate::analysis::{Needs, Reading};
use crate::board::{Board, Pin};
use crate::codes;
use crate::wiring::{BuiltIn, Wire, Wiring};

fn can_read(board: &Board, pin: Pin, reading: Reading) -> bool {
    match reading {
        Reading::Sensor => matches!(pin, Pin::Analog(_)),
        Reading::Switch => board.is_digital(pin),
    }
}

fn port_pin(wiring: &Wiring, port: Port, reading: Reading, dialect: &Dialect) -> Option<Pin> {
    let pin = wiring.port(port, dialect)?.pin;
    if can_read(wiring.board, pin, reading) { Some(pin) } else { None }
}

/// The pin of each port that the program may read, if the wiring has a suitable one.
pub(super) fn port_pins(
    needs: &Needs,
    wiring: &Wiring,
    dialect: &Dialect,
) -> BTreeMap<(Port, Reading), Pin> {
    let mut uses: Vec<_> = needs.ports.keys().copied().collect();
    for &reading in needs.computed_ports.keys() {
        uses.extend(reading.ports(dialect).map(|port| (port, reading)));
    }
    let mut pins = BTreeMap::new();
    for (port, reading) in uses {
        if let Some(pin) = port_pin(wiring, port, reading, dialect) {
            pins.insert((port, reading), pin);
        }
    }
    pins
}

pub(super) fn check(plan: &Plan<'_>) -> Vec<Diagnostic> {
    let (needs, dialect) = (plan.needs, plan.code.dialect);
    let mut diagnostics = Vec::new();
    for (&motor, &address) in &needs.motors {
        let letter = dialect.motors.name(motor);
        let entry = format!("`{letter} = {{ pwm = 5, in1 = 7, in2 = 8 }}` under `[motors]`");
        let has_motor = |wiring: &Wiring| wiring.motor(letter).is_some();
        diagnostics.extend(missing(plan, &format!("motor {letter}"), address, &entry, has_motor));
    }
    if let Some(address) = needs.first_use(makes_sound) {
        let has_beeper = |wiring: &Wiring| wiring.beeper.is_some();
        let entry = "`beeper = 13` after `board`";
        diagnostics.extend(missing(plan, "the beeper", address, entry, has_beeper));
    }
    for (&(port, reading), &address) in &needs.ports {
        diagnostics.extend(check_port(plan, port, reading, address));
    }
    for (&reading, &address) in &needs.computed_ports {
        diagnostics.extend(check_computed_port(plan, reading, address));
    }
    diagnostics
}

/// The error for a `part` that the wiring lacks. `entry` is a line of a pins file that would add it.
fn missing(
    plan: &Plan<'_>,
    part: &str,
    address: usize,
    entry: &str,
    has_part: impl Fn(&Wiring) -> bool,
) -> Option<Diagnostic> {
    let wiring = &plan.wiring;
    if has_part(wiring) {
        return None;
    }
    let help = if wiring.is_built_in {
        let others = BuiltIn::ALL.iter().filter(|other| has_part(&other.wiring()));
        let others = others.map(|other| format!("`--pins {}`", other.name));
        format!("Use {}.", list(others.chain(["a pins file of your own".to_owned()]), "or"))
    } else {
        format!("Add a line like {entry}.")
    };
    let message = format!("{part} has no pin in {}", quote(&wiring.name));
    Some(plan.at(Diagnostic::new(codes::MISSING_PIN, message), address, "needed here").help(help))
}

fn check_port(plan: &Plan<'_>, port: Port, reading: Reading, address: usize) -> Option<Diagnostic> {
    let (wiring, dialect) = (&plan.wiring, plan.code.dialect);
    let name = dialect.ports.name(port);
    let part = format!("{} {name}", reading.noun());
    if let Some(wire) = wiring.port(port, dialect)
        && !can_read(wiring.board, wire.pin, reading)
    {
        return Some(unsuitable(plan, wire, &part, reading, address));
    }
    let pin = if reading == Reading::Sensor { "\"A0\"" } else { "2" };
    let entry = format!("`{name} = {pin}` under `[ports]`");
    let has_port = |wiring: &Wiring| port_pin(wiring, port, reading, dialect).is_some();
    missing(plan, &part, address, &entry, has_port)
}

fn unsuitable(
    plan: &Plan<'_>,
    wire: Wire,
    part: &str,
    reading: Reading,
    address: usize,
) -> Diagnostic {
    let (reason, help) = match reading {
        Reading::Sensor => ("is not analog", "A sensor needs one of the pins from `\"A0\"` on."),
        Reading::Switch => ("is only an analog input", "Move the switch to another pin."),
    };
    let message = format!("pin {} {reason}, so it cannot read {part}", wire.pin);
    let mut error = Diagnostic::new(codes::UNSUITABLE_PIN, message).help(help);
    if let Some(span) = plan.wiring.span(wire) {
        error = error.at(span, format!("the pin of {part}"));
    }
    plan.at(error, address, "read here")
}

fn check_computed_port(plan: &Plan<'_>, reading: Reading, address: usize) -> Option<Diagnostic> {
    let dialect = plan.code.dialect;
    let unwired = reading.ports(dialect).filter(|&port| !plan.ports.contains_key(&(port, reading)));
    let unwired: Vec<_> = unwired.map(|port| dialect.ports.name(port)).collect();
    if unwired.is_empty() {
        return None;
    }
    let (noun, wiring) = (reading.noun(), quote(&plan.wiring.name));
    let warning = Diagnostic::new(
        codes::DIFFERS_ON_ARDUINO,
        format!("this may read a {noun} that has no pin in {wiring}"),
    )
    .help(format!("It would give 0 for {noun} {}.", list(unwired, "or")));
    Some(plan.at(warning, address, "the port is worked out as the program runs"))
}

#[cfg(test)]
mod tests {
    use crate::testing::{diagnose, generate};

    #[test]
    fn what_has_no_pin_is_an_error_at_its_first_use() {
        let text = "a, on beep d, on if switch 7 [wait sensor 2] d, onfor 1";
        let missing = ["a,", "beep", "d,", "switch 7", "sensor 2"];
        let missing = missing.map(|place| format!("missing-pin: {place}"));
        assert_eq!(diagnose("handylogo", text, "board = 'uno'"), missing);
        assert_eq!(diagnose("handylogo", text, "uno-l298n"), ["missing-pin: d,"]);
        assert_eq!(diagnose("handylogo", text, "mega"), [""; 0]);
    }

    #[test]
    fn a_port_is_judged_by_how_it_is_read() {
        let pins = "board = 'nano'\nports = { a = 2, b = 'A6' }";
        assert_eq!(diagnose("bluedot", "send switcha send sensorb", pins), [""; 0]);
        let wrong_way_round = diagnose("bluedot", "send sensora send switchb", pins);
        assert_eq!(wrong_way_round, ["unsuitable-pin: 2", "unsuitable-pin: 'A6'"]);
    }

    #[test]
    fn a_computed_port_is_a_warning_unless_every_port_has_a_pin() {
        let text = "print sensor random 4";
        let warning = "differs-on-arduino: sensor random 4";
        assert_eq!(diagnose("handylogo", text, "uno-l298n"), [warning]);
        assert_eq!(diagnose("handylogo", text, "mega"), [""; 0]);
    }

    #[test]
    fn the_choice_of_a_larger_board_is_explained() {
        let summary = |text, pins| {
            generate("handylogo", text, pins).0.sketch.unwrap().summary().replace('\n', " ")
        };
        // The warning about `db` comes first, but every board gets that.
        let text = "db 30000 1 repeat 600 [record 1 wait 1]";
        assert!(summary(text, "").contains("because the Arduino Uno has room for 512 data points"));
        assert!(summary("c, on", "").contains("chose this board because motor c has no pin"));
        assert!(summary("wait sensor 5", "").contains("chose this wiring."));
        assert!(!summary("c, on", "mega").contains("chose"));
    }

    #[test]
    fn the_smallest_wiring_that_fits_is_chosen() {
        let chosen = |text| generate("handylogo", text, "").0.sketch.unwrap().wiring;
        assert_eq!(chosen("abcd, off ab, on wait sensor 3"), "uno-motor-shield");
        assert_eq!(chosen("wait sensor 5"), "uno-l298n");
        assert_eq!(chosen("c, on"), "mega");
        assert_eq!(chosen("wait sensor random 7"), "mega");
    }
}

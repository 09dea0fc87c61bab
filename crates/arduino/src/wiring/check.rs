//! Checks that a board's pins can do what a wiring asks of them.

use std::collections::BTreeMap;

use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::text::{list, mask};

use super::{BeeperTimer, Button, Wire, Wiring};
use crate::board::Board;
use crate::codes;

/// What a pin must be able to do.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Capability {
    Pwm,
    Digital,
    /// A port, whose pin is checked once it is known how the program reads it.
    DependsOnProgram,
}

struct Assignment {
    wire: Wire,
    purpose: String,
    capability: Capability,
}

/// The errors of `wiring`, in the order of its file.
pub(super) fn check(wiring: &Wiring) -> Vec<Diagnostic> {
    let assignments = assignments(wiring);
    let mut errors = Vec::new();
    let mut first_uses = BTreeMap::new();
    for assignment in &assignments {
        let first: &Assignment = first_uses.entry(assignment.wire.pin).or_insert(assignment);
        if first.wire.span == assignment.wire.span {
            errors.extend(unsuitable(assignment, wiring.board));
        } else {
            errors.push(used_twice(first, assignment));
        }
    }
    errors.extend(no_timer_for_beeper(wiring));
    errors.sort_by_key(Diagnostic::span);
    errors
}

fn assignments(wiring: &Wiring) -> Vec<Assignment> {
    let mut assignments = Vec::new();
    let mut assign = |wire: Option<Wire>, purpose: String, capability| {
        assignments.extend(wire.map(|wire| Assignment { wire, purpose, capability }));
    };
    assign(wiring.beeper, "the beeper".to_owned(), Capability::Digital);
    assign(wiring.standby, "`standby`".to_owned(), Capability::Digital);
    for (name, motor) in &wiring.motors {
        for (key, wire) in motor.by_key() {
            let capability = if key == "pwm" { Capability::Pwm } else { Capability::Digital };
            assign(wire, format!("`{key}` of motor {}", mask(name)), capability);
        }
    }
    for (name, &wire) in &wiring.ports {
        assign(Some(wire), format!("port {}", mask(name)), Capability::DependsOnProgram);
    }
    for (button, &wire) in &wiring.buttons {
        let purpose = match button {
            Button::Line(line) => format!("button {line}"),
            Button::Stop => "the stop button".to_owned(),
        };
        assign(Some(wire), purpose, Capability::Digital);
    }
    assignments.sort_by_key(|assignment| assignment.wire.span);
    assignments
}

fn used_twice(first: &Assignment, second: &Assignment) -> Diagnostic {
    Diagnostic::new(codes::PIN_CONFLICT, format!("pin {} is used twice", second.wire.pin))
        .at(second.wire.span, format!("for {}", second.purpose))
        .at(first.wire.span, format!("and for {}", first.purpose))
        .help("Move one of the two to a free pin.")
}

fn unsuitable(assignment: &Assignment, board: &Board) -> Option<Diagnostic> {
    let Wire { pin, span } = assignment.wire;
    let error = if Board::SERIAL_PINS.contains(&pin) {
        Diagnostic::new(codes::PIN_CONFLICT, format!("pin {pin} carries the serial monitor"))
            .help("Leave pins 0 and 1 free: sketches are uploaded through them too.")
    } else if assignment.capability == Capability::Pwm && board.timer_of(pin).is_none() {
        let message = format!("pin {pin} of the {} has no PWM", board.title);
        Diagnostic::new(codes::UNSUITABLE_PIN, message).help(format!(
            "A motor's power needs one of the pins {}.",
            list(board.pwm_pins(), "or")
        ))
    } else if assignment.capability == Capability::Digital && !board.is_digital(pin) {
        let message = format!("pin {pin} of the {} is only an analog input", board.title);
        Diagnostic::new(codes::UNSUITABLE_PIN, message).help("Keep it for a sensor.")
    } else {
        return None;
    };
    Some(error.at(span, format!("used for {}", assignment.purpose)))
}

fn no_timer_for_beeper(wiring: &Wiring) -> Option<Diagnostic> {
    let beeper = wiring.beeper?;
    let mut pwm_wires = [wiring.pwm_on(BeeperTimer::One)?, wiring.pwm_on(BeeperTimer::Two)?];
    pwm_wires.sort_by_key(|wire| wire.span);
    let ([kept, moved], board) = (pwm_wires, wiring.board);
    let timer = board.timer_of(moved.pin);
    let others = board.pwm_pins().filter(|&pin| board.timer_of(pin) != timer);
    let message = format!("the PWM of pin {} shares a timer with the beeper", moved.pin);
    let error = Diagnostic::new(codes::PIN_CONFLICT, message)
        .at(moved.span, "this takes one of the two timers that can make tones")
        .at(kept.span, "this takes the other")
        .at(beeper.span, "so none is left for the beeper")
        .help(format!("Keep every `pwm` to the pins {}, or remove `beeper`.", list(others, "and")));
    Some(error)
}

#[cfg(test)]
mod tests {
    use crate::testing::diagnose_pins;

    #[test]
    fn a_pin_that_is_used_twice_is_reported_at_its_second_use() {
        let text = "[ports]\n0 = 'A0'\n[motors]\na = { pwm = 5, direction = 14 }";
        assert_eq!(diagnose_pins("uno", text), ["pin-conflict: 14"]);
        assert_eq!(diagnose_pins("mega", text), [""; 0]);
    }

    #[test]
    fn pins_must_be_able_to_do_their_jobs() {
        let motor = "motors.a = { pwm = 4, direction = 5 }";
        assert_eq!(diagnose_pins("uno", motor), ["unsuitable-pin: 4"]);
        assert_eq!(diagnose_pins("mega", motor), [""; 0]);
        assert_eq!(diagnose_pins("nano", "beeper = 'A6'"), ["unsuitable-pin: 'A6'"]);
        assert_eq!(diagnose_pins("nano", "ports.0 = 'A6'"), [""; 0]);
        assert_eq!(diagnose_pins("uno", "buttons.stop = 1"), ["pin-conflict: 1"]);
    }

    #[test]
    fn the_beeper_needs_one_of_two_timers() {
        let motors = "[motors]\na = { pwm = 9, direction = 4 }\nb = { pwm = 11, direction = 7 }";
        assert_eq!(diagnose_pins("uno", motors), [""; 0]);
        for board in ["uno", "mega"] {
            let errors = diagnose_pins(board, &format!("beeper = 2\n{motors}"));
            assert_eq!(errors, ["pin-conflict: 11"]);
        }
    }
}

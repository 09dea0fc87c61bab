//! Checks that a board's pins can do what a wiring asks of them.

use std::collections::BTreeMap;

use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::text::{list, mask};

use super::{BeeperTimer, Button, Wire, Wiring};
use crate::board::Board;
use crate::codes;

/// What a pin must be able to do.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ability {
    Pwm,
    Digital,
    /// That depends on how the program reads the port.
    Unknown,
}

struct Assignment {
    wire: Wire,
    purpose: String,
    ability: Ability,
}

/// The mistakes of `wiring`, in the order of its file.
pub(super) fn check(wiring: &Wiring) -> Vec<Diagnostic> {
    let assignments = assignments(wiring);
    let mut mistakes = Vec::new();
    let mut first_uses = BTreeMap::new();
    for assignment in &assignments {
        let first: &Assignment = first_uses.entry(assignment.wire.pin).or_insert(assignment);
        if first.wire.span == assignment.wire.span {
            mistakes.extend(unsuitable(assignment, wiring.board));
        } else {
            mistakes.push(used_twice(first, assignment));
        }
    }
    mistakes.extend(no_timer_for_beeper(wiring));
    mistakes.sort_by_key(Diagnostic::span);
    mistakes
}

fn assignments(wiring: &Wiring) -> Vec<Assignment> {
    let mut assignments = Vec::new();
    let mut assign = |wire: Option<Wire>, purpose: String, ability| {
        assignments.extend(wire.map(|wire| Assignment { wire, purpose, ability }));
    };
    assign(wiring.beeper, "the beeper".to_owned(), Ability::Digital);
    assign(wiring.standby, "`standby`".to_owned(), Ability::Digital);
    for (name, motor) in &wiring.motors {
        for (key, wire) in motor.by_key() {
            let ability = if key == "pwm" { Ability::Pwm } else { Ability::Digital };
            assign(wire, format!("`{key}` of motor {}", mask(name)), ability);
        }
    }
    for (name, &wire) in &wiring.ports {
        assign(Some(wire), format!("port {}", mask(name)), Ability::Unknown);
    }
    for (button, &wire) in &wiring.buttons {
        let purpose = match button {
            Button::Line(line) => format!("button {line}"),
            Button::Stop => "the stop button".to_owned(),
        };
        assign(Some(wire), purpose, Ability::Digital);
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
    let mistake = if Board::SERIAL_PINS.contains(&pin) {
        Diagnostic::new(codes::PIN_CONFLICT, format!("pin {pin} carries the serial monitor"))
            .help("Leave pins 0 and 1 free: sketches are uploaded through them too.")
    } else if assignment.ability == Ability::Pwm && board.timer_of(pin).is_none() {
        let message = format!("pin {pin} of the {} has no PWM", board.title);
        Diagnostic::new(codes::UNSUITABLE_PIN, message).help(format!(
            "A motor's power needs one of the pins {}.",
            list(board.pwm_pins(), "or")
        ))
    } else if assignment.ability == Ability::Digital && !board.is_digital(pin) {
        let message = format!("pin {pin} of the {} is only an analog input", board.title);
        Diagnostic::new(codes::UNSUITABLE_PIN, message).help("Keep it for a sensor.")
    } else {
        return None;
    };
    Some(mistake.at(span, format!("used for {}", assignment.purpose)))
}

fn no_timer_for_beeper(wiring: &Wiring) -> Option<Diagnostic> {
    let beeper = wiring.beeper?;
    let mut rivals = [wiring.pwm_on(BeeperTimer::One)?, wiring.pwm_on(BeeperTimer::Two)?];
    rivals.sort_by_key(|wire| wire.span);
    let ([kept, moved], board) = (rivals, wiring.board);
    let timer = board.timer_of(moved.pin);
    let others = board.pwm_pins().filter(|&pin| board.timer_of(pin) != timer);
    let message = format!("the PWM of pin {} shares a timer with the beeper", moved.pin);
    let mistake = Diagnostic::new(codes::PIN_CONFLICT, message)
        .at(moved.span, "this takes one of the two timers that can make tones")
        .at(kept.span, "this takes the other")
        .at(beeper.span, "so none is left for the beeper")
        .help(format!("Keep every `pwm` to the pins {}, or remove `beeper`.", list(others, "and")));
    Some(mistake)
}

#[cfg(test)]
mod tests {
    use crate::testing::mistakes_in_pins;

    #[test]
    fn a_pin_that_is_used_twice_is_reported_at_its_second_use() {
        let text = "[ports]\n0 = 'A0'\n[motors]\na = { pwm = 5, direction = 14 }";
        assert_eq!(mistakes_in_pins("uno", text), ["pin-conflict: 14"]);
        assert_eq!(mistakes_in_pins("mega", text), [""; 0]);
    }

    #[test]
    fn pins_must_be_able_to_do_their_jobs() {
        let motor = "motors.a = { pwm = 4, direction = 5 }";
        assert_eq!(mistakes_in_pins("uno", motor), ["unsuitable-pin: 4"]);
        assert_eq!(mistakes_in_pins("mega", motor), [""; 0]);
        assert_eq!(mistakes_in_pins("nano", "beeper = 'A6'"), ["unsuitable-pin: 'A6'"]);
        assert_eq!(mistakes_in_pins("nano", "ports.0 = 'A6'"), [""; 0]);
        assert_eq!(mistakes_in_pins("uno", "buttons.stop = 1"), ["pin-conflict: 1"]);
    }

    #[test]
    fn the_beeper_needs_one_of_two_timers() {
        let motors = "[motors]\na = { pwm = 9, direction = 4 }\nb = { pwm = 11, direction = 7 }";
        assert_eq!(mistakes_in_pins("uno", motors), [""; 0]);
        for board in ["uno", "mega"] {
            let mistakes = mistakes_in_pins(board, &format!("beeper = 2\n{motors}"));
            assert_eq!(mistakes, ["pin-conflict: 11"]);
        }
    }
}

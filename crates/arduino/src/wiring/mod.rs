//! A wiring: which pin does what. It is read from a pins file, and checked against its board.

mod check;
mod read;

use std::collections::BTreeMap;

use logoc_diagnostics::{Diagnostic, FileId, Sources, Span};
use logoc_dialects::{Dialect, Port};

use crate::board::{Board, Pin};

/// The newest format of pins file. Every earlier one can still be read.
pub const FORMAT_VERSION: i64 = 1;

/// A wiring that logoc knows by name.
#[derive(Debug)]
pub struct BuiltIn {
    /// The name that `--pins` takes.
    pub name: &'static str,
    /// Its pins file, which is a good start for one's own.
    pub text: &'static str,
}

impl BuiltIn {
    /// Every one, in the order in which they are tried.
    pub const ALL: &[Self] = &[
        Self {
            name: "uno-motor-shield",
            text: include_str!("../../wirings/uno-motor-shield.toml"),
        },
        Self { name: "uno-l298n", text: include_str!("../../wirings/uno-l298n.toml") },
        Self { name: "mega", text: include_str!("../../wirings/mega.toml") },
    ];

    /// The one with this name.
    pub fn named(name: &str) -> Option<&'static Self> {
        Self::ALL.iter().find(|built_in| built_in.name == name)
    }

    pub(crate) fn wiring(&self) -> Wiring {
        let mut sources = Sources::default();
        let file = sources.add(self.name, self.text);
        let wiring = Wiring::read(&sources, file).expect("the built-in wirings are sound");
        Wiring { is_built_in: true, ..wiring }
    }
}

/// A pin, and where the pins file names it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wire {
    pub pin: Pin,
    span: Span,
}

/// The pins that tell a driver which way a motor turns.
#[derive(Clone, Copy, Debug)]
pub(crate) enum DirectionPins {
    /// One pin that is low for `thisway`, and perhaps one that brakes.
    Direction { direction: Wire, brake: Option<Wire> },
    /// One pin for each way. Both together brake.
    Bridge { in1: Wire, in2: Wire },
}

/// The pins of one motor.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MotorWires {
    pub pwm: Wire,
    pub direction_pins: DirectionPins,
}

impl MotorWires {
    /// Each pin that a motor may have, by its key in a pins file.
    pub fn by_key(self) -> [(&'static str, Option<Wire>); 5] {
        let [direction, brake, in1, in2] = match self.direction_pins {
            DirectionPins::Direction { direction, brake } => [Some(direction), brake, None, None],
            DirectionPins::Bridge { in1, in2 } => [None, None, Some(in1), Some(in2)],
        };
        let pwm = Some(self.pwm);
        [("pwm", pwm), ("direction", direction), ("brake", brake), ("in1", in1), ("in2", in2)]
    }

    pub fn can_brake(self) -> bool {
        !matches!(self.direction_pins, DirectionPins::Direction { brake: None, .. })
    }
}

/// What a push button does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Button {
    /// Starts or stops this start line, counted from 1.
    Line(usize),
    /// Stops everything.
    Stop,
}

/// The timer that makes the beeper's tones, and so gives no PWM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BeeperTimer {
    One = 1,
    Two = 2,
}

/// A pins file that has no errors.
#[derive(Clone, Debug)]
pub(crate) struct Wiring {
    /// The name of the file, or of the built-in wiring.
    pub name: String,
    pub is_built_in: bool,
    /// What its author says about putting it together.
    pub description: Option<String>,
    pub board: &'static Board,
    pub baud: u32,
    /// Whether start line 1 begins at reset.
    pub autostart: bool,
    pub beeper: Option<Wire>,
    /// A pin that is held high, to wake a driver.
    pub standby: Option<Wire>,
    pub motors: BTreeMap<String, MotorWires>,
    pub ports: BTreeMap<String, Wire>,
    pub buttons: BTreeMap<Button, Wire>,
}

impl Wiring {
    /// Reads a pins file, or gives its errors.
    pub fn read(sources: &Sources, file: FileId) -> Result<Self, Vec<Diagnostic>> {
        let wiring = read::read(sources, file)?;
        let errors = check::check(&wiring);
        if errors.is_empty() { Ok(wiring) } else { Err(errors) }
    }

    /// Where the user's file names `wire`. A built-in wiring is in no file of theirs.
    pub fn span(&self, wire: Wire) -> Option<Span> {
        if self.is_built_in { None } else { Some(wire.span) }
    }

    pub fn motor(&self, letter: char) -> Option<MotorWires> {
        self.motors.get(&letter.to_string()).copied()
    }

    /// A port answers to its name in the dialect, to its number, and to its letter from `a` on.
    pub fn port(&self, port: Port, dialect: &Dialect) -> Option<Wire> {
        let letter = ('a'..='z').nth(port.0.into()).map(String::from);
        let aliases = [Some(port.0.to_string()), letter].into_iter().flatten();
        let aliases = aliases.filter(|alias| dialect.ports.named(alias).is_none());
        let mut names = [dialect.ports.name(port).to_owned()].into_iter().chain(aliases);
        names.find_map(|name| self.ports.get(&name).copied())
    }

    /// Whether something other than a port has `pin`.
    pub fn is_output_or_button(&self, pin: Pin) -> bool {
        let motors = self.motors.values().flat_map(|motor| motor.by_key().map(|(_, wire)| wire));
        let outputs = motors.chain([self.beeper, self.standby]).flatten();
        outputs.chain(self.buttons.values().copied()).any(|wire| wire.pin == pin)
    }

    /// A timer that no motor needs.
    pub fn beeper_timer(&self) -> Option<BeeperTimer> {
        [BeeperTimer::One, BeeperTimer::Two].into_iter().find(|&timer| self.pwm_on(timer).is_none())
    }

    /// A motor's pin that takes its PWM from `timer`.
    fn pwm_on(&self, timer: BeeperTimer) -> Option<Wire> {
        let mut wires = self.motors.values().map(|motor| motor.pwm);
        wires.find(|wire| self.board.timer_of(wire.pin) == Some(timer as usize))
    }
}

#[cfg(test)]
mod tests {
    use logoc_dialects::built_in;

    use super::*;
    use crate::testing::wiring;

    /// The fixture stands for every user's file of format 1. It must never be edited.
    #[test]
    fn format_1_still_means_what_it_did() {
        let wiring = wiring(include_str!("../../tests/pins-format-1.toml")).unwrap();
        let pins = |letter| {
            let wires = wiring.motor(letter).unwrap().by_key();
            wires.map(|(_, wire)| wire.map_or(String::new(), |wire| wire.pin.to_string()))
        };
        assert_eq!(pins('a'), ["5", "4", "9", "", ""]);
        assert_eq!(pins('b'), ["6", "", "", "7", "8"]);
        assert_eq!(pins('c'), ["3", "12", "", "", ""]);
        let ports: Vec<_> = wiring.ports.iter().map(|(name, wire)| (&**name, wire.pin)).collect();
        assert_eq!(ports, [("0", Pin::Analog(0)), ("7", Pin::Digital(2)), ("b", Pin::Analog(7))]);
        let buttons: Vec<_> = wiring.buttons.iter().map(|(&key, wire)| (key, wire.pin)).collect();
        assert_eq!(buttons, [(Button::Line(2), Pin::Analog(1)), (Button::Stop, Pin::Digital(11))]);
        assert_eq!((wiring.board.name, wiring.baud, wiring.autostart), ("nano", 9600, false));
        assert_eq!(wiring.beeper.unwrap().pin, Pin::Digital(13));
        assert_eq!(wiring.standby.unwrap().pin, Pin::Digital(10));
        assert_eq!(wiring.description.unwrap(), "Every key of format 1.");
    }

    #[test]
    fn a_port_answers_to_its_own_name_first() {
        let text = "format = 1\nboard = 'uno'\n[ports]\n0 = 'A0'\na = 'A1'\n1 = 'A2'\nc = 'A3'";
        let wiring = wiring(text).unwrap();
        let pin = |port, dialect| wiring.port(Port(port), built_in(dialect).unwrap()).unwrap().pin;
        assert_eq!([pin(0, "bluedot"), pin(1, "bluedot")], [Pin::Analog(1), Pin::Analog(2)]);
        assert_eq!([pin(0, "handylogo"), pin(2, "handylogo")], [Pin::Analog(0), Pin::Analog(3)]);
    }

    #[test]
    fn the_beeper_takes_a_timer_that_no_motor_needs() {
        let timer = |pwm: u8| {
            let motors = format!("motors.a = {{ pwm = {pwm}, direction = 4 }}");
            wiring(&format!("format = 1\nboard = 'uno'\n{motors}")).unwrap().beeper_timer()
        };
        assert_eq!([timer(3), timer(9)], [Some(BeeperTimer::One), Some(BeeperTimer::Two)]);
    }
}

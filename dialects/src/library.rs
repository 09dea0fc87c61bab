//! Drivers, written in Logo, for the devices that plug into a Cricket's bus.

use crate::Dialect;

/// Procedures that `--lib` adds to a program.
#[derive(Debug, PartialEq, Eq)]
pub struct Library {
    /// The name that `--lib` takes.
    pub name: &'static str,
    /// Its source.
    pub text: &'static str,
}

/// Every library.
pub const LIBRARIES: &[Library] = &[
    Library { name: "display", text: include_str!("../libraries/display.logo") },
    Library { name: "servo", text: include_str!("../libraries/servo.logo") },
];

impl Library {
    /// The library called `name`.
    pub fn named(name: &str) -> Option<&'static Self> {
        LIBRARIES.iter().find(|library| library.name == name)
    }

    /// The names of its procedures.
    pub fn procedures(&self) -> impl Iterator<Item = &'static str> {
        self.text.lines().filter_map(|line| line.strip_prefix("to ")?.split(' ').next())
    }

    /// Whether the board has the bus that the drivers talk through.
    pub fn works_on(&self, dialect: &Dialect) -> bool {
        dialect.has_bus()
    }
}

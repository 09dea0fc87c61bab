//! One motor.

use logoc_dialects::Operation;

use crate::{Direction, MotorState};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Drive {
    Off,
    On,
    Brake,
}

/// A motor keeps its direction and its power while it is off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Motor {
    drive: Drive,
    direction: Direction,
    power: u8,
}

impl Motor {
    pub fn new(power: u8) -> Self {
        Self { drive: Drive::Off, direction: Direction::ThisWay, power }
    }

    pub fn state(self) -> MotorState {
        match self.drive {
            Drive::Off => MotorState::Off,
            Drive::Brake => MotorState::Brake,
            Drive::On => MotorState::Turning(self.direction, self.power),
        }
    }

    pub fn with_power(self, power: u8) -> Self {
        Self { power, ..self }
    }

    /// The motor after `command`.
    pub fn after(self, command: Operation) -> Self {
        let drive = |drive| Self { drive, ..self };
        let point = |direction| Self { direction, ..self };
        match command {
            Operation::Toggle if self.drive == Drive::On => drive(Drive::Off),
            Operation::On | Operation::OnFor | Operation::Toggle => drive(Drive::On),
            Operation::Off => drive(Drive::Off),
            Operation::Brake => drive(Drive::Brake),
            Operation::Reverse if self.direction == Direction::ThisWay => point(Direction::ThatWay),
            Operation::ThisWay | Operation::Reverse => point(Direction::ThisWay),
            Operation::ThatWay => point(Direction::ThatWay),
            _ => self,
        }
    }
}

//! What the caller knows about a table, beyond its text.

use logoc_dialects::Dialect;

use crate::{Input, Milliseconds};

/// An input of one of a run's devices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DeviceInput {
    /// The index of the device.
    pub device: usize,
    /// Which of its inputs.
    pub input: Input,
}

/// What is needed to read a table, beyond its text.
pub struct Reader<'a> {
    /// The name and the dialect of each device. A column that names none is for the first.
    pub devices: &'a [(&'a str, &'a Dialect)],
    /// The input that a table of one series of values is for, whatever its header says.
    pub series: Option<DeviceInput>,
    /// The time between rows, for a table that has no times.
    pub period: Option<Milliseconds>,
}

//! What a run reports. The JSON form is a promise: add fields, but never change one.

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::{Fault, FaultKind, Input, Milliseconds};

/// Something that happens, and when.
#[derive(Clone, Debug, serde::Serialize)]
pub struct Event {
    /// When it happens.
    pub ms: Milliseconds,
    /// What happens.
    #[serde(flatten)]
    pub kind: EventKind,
    /// The address of the instruction that caused it. An `onfor` causes its switching off too.
    #[serde(skip)]
    pub address: Option<usize>,
}

impl Event {
    /// An event that no instruction has caused.
    pub fn new(ms: Milliseconds, kind: EventKind) -> Self {
        Self { ms, kind, address: None }
    }
}

/// Two compilations of a program behave alike wherever their code lies.
impl PartialEq for Event {
    fn eq(&self, other: &Self) -> bool {
        self.ms == other.ms && self.kind == other.kind
    }
}

impl Eq for Event {}

/// What happens.
#[allow(missing_docs, reason = "the fields are those of the JSON form")]
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(tag = "event", rename_all = "lowercase")]
pub enum EventKind {
    /// What a motor does changes.
    Motor {
        motor: char,
        #[serde(flatten)]
        state: MotorState,
    },
    /// A beep starts.
    Beep,
    /// A note starts.
    Note { pitch: i16, tenths: i16 },
    /// A byte is sent by infrared.
    #[serde(rename = "ir")]
    Infrared { value: u8 },
    /// A byte is sent down the serial line.
    Serial { value: u8 },
    /// Text is sent down the serial line.
    Say { text: String },
    /// The display changes.
    Lcd { top: String, bottom: String },
    /// Nine bits are sent on the bus.
    Bus { value: u16 },
    /// A data point is stored.
    Record { index: i16, value: i16 },
    /// An instruction runs that a dialect file has added.
    Custom { name: String, inputs: Vec<i16> },
    /// A sensor or a switch changes, or a byte arrives. This is not the program's doing.
    Input {
        #[serde(skip)]
        input: Input,
        value: i16,
    },
    /// A global changes that is being watched.
    Global { name: String, value: i16 },
    /// In a trace: an instruction is about to run.
    Step { address: usize, code: Vec<u8>, stack: Vec<i16> },
    /// Nothing runs any more.
    End(Ending),
}

impl EventKind {
    /// The fault, if it is the end of a run that has one.
    pub fn fault(&self) -> Option<&Fault> {
        if let Self::End(Ending::Fault { fault }) = self { Some(fault) } else { None }
    }

    /// Whether it is the end of a run whose stack has overflowed.
    pub fn is_overflow(&self) -> bool {
        self.fault().is_some_and(|fault| fault.kind == FaultKind::StackOverflow)
    }

    /// Whether it is part of what the program does, rather than an input or a look inside it.
    pub fn is_behaviour(&self) -> bool {
        !matches!(self, Self::Input { .. } | Self::Global { .. } | Self::Step { .. })
    }
}

/// The way that a motor points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// As at power-on.
    ThisWay,
    /// The other way.
    ThatWay,
}

/// What a motor does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MotorState {
    /// It coasts.
    Off,
    /// It is held still.
    Brake,
    /// It turns, at a power.
    Turning(Direction, u8),
}

impl Serialize for MotorState {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let state = match self {
            Self::Off => "off",
            Self::Brake => "brake",
            Self::Turning(Direction::ThisWay, _) => "thisway",
            Self::Turning(Direction::ThatWay, _) => "thatway",
        };
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry("state", state)?;
        if let Self::Turning(_, power) = self {
            fields.serialize_entry("power", power)?;
        }
        fields.end()
    }
}

/// Why nothing runs any more.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(tag = "reason", rename_all = "kebab-case")]
pub enum Ending {
    /// No start line, rule or process is left.
    Finished,
    /// The time is up.
    TimeLimit,
    /// The run was abandoned at [`Options::instruction_limit`](crate::Options::instruction_limit).
    InstructionLimit,
    /// The program did something that the board cannot.
    Fault {
        /// What it was.
        #[serde(flatten)]
        fault: Fault,
    },
}

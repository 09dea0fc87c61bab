//! The sections of a dialect file that describe the board: motors, ports, memory and so on.

use serde::Deserialize;

/// One motor, by its place in [`Motors::names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Motor(pub u8);

/// Some of a board's motors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MotorSet(u8);

impl MotorSet {
    /// The most motors that a board can have.
    pub const CAPACITY: usize = u8::BITS as usize;

    /// Whether `motor` is one of them.
    pub fn contains(self, motor: Motor) -> bool {
        self.0 & (1 << motor.0) != 0
    }

    /// The motors, in order.
    pub fn iter(self) -> impl Iterator<Item = Motor> {
        let end = u8::BITS - self.0.leading_zeros();
        (0..end as u8).map(Motor).filter(move |&motor| self.contains(motor))
    }

    /// The motors that are in either set.
    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl FromIterator<Motor> for MotorSet {
    fn from_iter<I: IntoIterator<Item = Motor>>(motors: I) -> Self {
        Self(motors.into_iter().fold(0, |bits, motor| bits | (1 << motor.0)))
    }
}

/// One sensor port, by its place in [`Ports::names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Port(pub u8);

/// Which procedures may call themselves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Recursion {
    /// Any, from anywhere.
    #[default]
    Any,
    /// Only as their own last statement.
    LastStatement,
}

/// Rules of the language that are not about one word.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Language {
    /// Which procedures may call themselves.
    pub recursion: Recursion,
    /// Whether `-` may stand before an operand.
    pub prefix_minus: bool,
    /// Whether text between procedures is a documented form of comment.
    pub prose_is_comment: bool,
    /// How many processes can run at once. 0 means a foreground and one rule.
    pub processes: u8,
}

/// The motors, and their state at power-on.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Motors {
    /// The letter of each motor.
    pub names: Vec<char>,
    /// The letters of those selected at power-on.
    pub selected: Vec<char>,
    /// The power of every motor at power-on.
    pub power: u8,
    /// The highest power.
    pub full_power: u8,
}

impl Motors {
    /// Every motor.
    pub fn all(&self) -> impl Iterator<Item = Motor> + use<> {
        (0..self.names.len() as u8).map(Motor)
    }

    /// The letter of `motor`.
    pub fn name(&self, motor: Motor) -> char {
        self.names[usize::from(motor.0)]
    }

    /// The motor with this letter.
    pub fn named(&self, letter: char) -> Option<Motor> {
        self.all().find(|&motor| self.name(motor) == letter)
    }

    /// The motors selected at power-on.
    pub fn power_on_selection(&self) -> MotorSet {
        self.selected.iter().filter_map(|&letter| self.named(letter)).collect()
    }
}

/// The sensor ports. Each can be read as a switch, and the first few as sensors too.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Ports {
    /// The name of each port.
    pub names: Vec<String>,
    /// How many of them, from the first, can be read as sensors.
    pub analog: u8,
}

impl Ports {
    /// Every port.
    pub fn all(&self) -> impl Iterator<Item = Port> + use<> {
        (0..self.names.len() as u8).map(Port)
    }

    /// The name of `port`.
    pub fn name(&self, port: Port) -> &str {
        &self.names[usize::from(port.0)]
    }

    /// The port with this name.
    pub fn named(&self, name: &str) -> Option<Port> {
        self.all().find(|&port| self.name(port) == name)
    }

    /// The port that a program means by `number`.
    pub fn numbered(&self, number: i16) -> Option<Port> {
        u8::try_from(number).ok().filter(|&index| usize::from(index) < self.names.len()).map(Port)
    }

    /// Whether `port` can be read as a sensor.
    pub fn is_analog(&self, port: Port) -> bool {
        port.0 < self.analog
    }
}

/// The memory map, and the limits on a program.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Memory {
    /// All of memory, in bytes.
    pub size: usize,
    /// The bytes for arrays and code, when the data buffer is not used.
    pub program: usize,
    /// The bytes for arrays and code, when it is.
    pub program_with_data: usize,
    /// How many globals there can be.
    pub globals: usize,
    /// The cells of one stack. This is an estimate.
    pub stack: usize,
    /// How many start lines there can be.
    pub start_lines: usize,
    /// The address of the pointers to the start lines, two bytes each.
    pub start_pointers: u16,
}

/// The data buffer.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Data {
    /// The address of the first point.
    pub address: u16,
    /// How many points it holds.
    pub points: u16,
    /// The bytes of one point: 1 or 2.
    pub width: u8,
    /// Whether `record` and `recall` each have a pointer of their own.
    #[serde(default)]
    pub two_pointers: bool,
}

impl Data {
    /// Whether the point at `index` lies inside the buffer.
    pub fn has_point(&self, index: i16) -> bool {
        index.cast_unsigned() < self.points
    }
}

/// How long things take, in milliseconds.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Timing {
    /// A beep.
    pub beep: u16,
    /// Sending a byte by infrared.
    pub infrared_send: u16,
    /// Recording or erasing one data point.
    pub record: u16,
    /// Waiting in vain for a reply on the bus.
    pub bus_reply: u16,
    timer_step: Option<std::num::NonZeroU16>,
}

impl Timing {
    /// The step by which `timer` goes up.
    pub fn timer_step(&self) -> u16 {
        self.timer_step.map_or(1, Into::into)
    }
}

/// What the first input of `note` means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Pitch {
    /// A delay count: the larger, the lower.
    Delay,
    /// A MIDI step: the larger, the higher.
    Midi,
}

/// The beeper.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Sound {
    /// What the first input of `note` means.
    pub pitch: Pitch,
    /// For delay counts: those of the thirteen semitones from middle C up.
    #[serde(default)]
    pub octave: Vec<u8>,
    /// The pitch of `beep`.
    pub beep_pitch: i16,
    /// How often the board beeps when its stack overflows.
    #[serde(default)]
    pub overflow_beeps: u8,
}

impl Sound {
    /// The MIDI step of middle C, which is the first entry of [`Sound::octave`].
    pub const MIDDLE_C: i16 = 60;

    /// The frequency of `pitch` in hertz, if it is a tone at all.
    pub fn frequency(&self, pitch: i16) -> Option<f64> {
        let of_step = |step: i16| 440.0 * ((f64::from(step) - 69.0) / 12.0).exp2();
        match self.pitch {
            Pitch::Midi => (0..=127).contains(&pitch).then(|| of_step(pitch)),
            Pitch::Delay => (pitch > 0)
                .then(|| of_step(Self::MIDDLE_C) * f64::from(self.octave[0]) / f64::from(pitch)),
        }
    }

    /// The pitch that plays the MIDI `step`. Outside the table's octave, delay counts double with
    /// each octave down and halve with each octave up, to the nearest whole number.
    pub fn pitch_of_step(&self, step: i16) -> i16 {
        let above_middle_c = step.clamp(0, 127) - Self::MIDDLE_C;
        let (octaves, semitones) = match above_middle_c {
            _ if self.pitch == Pitch::Midi => return step,
            0..=12 => (0, above_middle_c),
            ..0 => (above_middle_c.div_euclid(12), above_middle_c.rem_euclid(12)),
            _ => ((above_middle_c - 1) / 12, (above_middle_c - 1) % 12 + 1),
        };
        let count = i16::from(self.octave[semitones as usize]);
        if octaves < 0 { count << -octaves } else { ((((2 * count) >> octaves) + 1) / 2).max(1) }
    }

    /// The MIDI step nearest to `pitch`. Of two that are equally near, it is the lower.
    pub fn step_of_pitch(&self, pitch: i16) -> i16 {
        let distance = |&step: &i16| self.pitch_of_step(step).abs_diff(pitch);
        match self.pitch {
            Pitch::Midi => pitch,
            Pitch::Delay => (0..=127).min_by_key(distance).unwrap_or(Self::MIDDLE_C),
        }
    }
}

/// Which word makes `newir?` false again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum NewInfraredClearedBy {
    /// Reading the byte.
    #[default]
    #[serde(rename = "ir")]
    Reading,
    /// Asking whether there is one.
    #[serde(rename = "newir?")]
    Asking,
}

/// Infrared codes that mean something to the board itself.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Infrared {
    /// The first and last of the codes that a program should not send.
    pub reserved: Option<[u8; 2]>,
    /// Which word makes `newir?` false again.
    pub new_cleared_by: NewInfraredClearedBy,
    /// For each start line, the codes that start it.
    pub starts: Vec<Vec<u8>>,
    /// The codes that stop everything.
    pub stops: Vec<u8>,
}

impl Infrared {
    /// The start line, from 0, that `code` starts.
    pub fn line_started_by(&self, code: u8) -> Option<usize> {
        self.starts.iter().position(|codes| codes.contains(&code))
    }
}

/// How sure it is that a board speaks the Cricket's serial protocol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Protocol {
    /// It does not.
    #[default]
    None,
    /// It is thought to.
    Assumed,
    /// Its makers say so.
    Documented,
}

/// How programs reach the board.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Download {
    /// How sure it is that the board speaks the Cricket's serial protocol.
    pub protocol: Protocol,
}

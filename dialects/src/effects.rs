//! The terms in which an operation declares what it reads, what it writes and how long it takes.

use std::ops::BitOr;

use crate::Dialect;

/// A part of the board's state, or a channel to the world.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Resource {
    /// Which motors the next motor command works on.
    Selection,
    /// Whether each motor runs, which way, and how hard.
    Motors,
    /// The sensors and switches.
    Ports,
    /// The timer.
    Timer,
    /// The beeper.
    Sound,
    /// The last byte received by infrared, and whether it is new.
    InfraredIn,
    /// The infrared transmitter.
    InfraredOut,
    /// Whether infrared codes start and stop programs.
    RemoteControl,
    /// Where `record` and `recall` go next.
    DataPointers,
    /// The recorded points.
    DataBuffer,
    /// The arrays, and the rest of memory outside the data buffer.
    Memory,
    /// The global variables.
    Globals,
    /// The inputs and local variables of the running procedure.
    Inputs,
    /// The state of the random number generator.
    Random,
    /// The display.
    Display,
    /// The serial line.
    Serial,
    /// The bus.
    Bus,
    /// Which start lines, rules and processes are running.
    Tasks,
}

/// A set of resources.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Resources(u32);

impl Resources {
    /// No resource.
    pub const NONE: Self = Self(0);
    /// Every resource.
    pub const ALL: Self = Self(u32::MAX);

    /// The set of these resources.
    pub const fn of(resources: &[Resource]) -> Self {
        match resources {
            [] => Self::NONE,
            [first, rest @ ..] => Self(1 << *first as u32 | Self::of(rest).0),
        }
    }

    /// Whether `resource` is in the set.
    pub fn contains(self, resource: Resource) -> bool {
        self.intersects(resource.into())
    }

    /// Whether some resource is in both sets.
    pub fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// The set without `resource`.
    #[must_use]
    pub fn without(self, resource: Resource) -> Self {
        Self(self.0 & !Self::from(resource).0)
    }

    /// Whether there is no resource in the set.
    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }
}

impl From<Resource> for Resources {
    fn from(resource: Resource) -> Self {
        Self(1 << resource as u32)
    }
}

impl BitOr for Resources {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// How long an operation takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Duration {
    /// No time.
    Instant,
    /// As many tenths of a second as its last operand says.
    Tenths,
    /// The dialect's time for a beep.
    Beep,
    /// The dialect's time for sending a byte by infrared.
    InfraredSend,
    /// The dialect's time for a data point, for each point that is written.
    Record,
    /// Up to the time for which the dialect waits for a reply on the bus.
    BusReply,
    /// Any time at all.
    Unbounded,
}

/// What one operation may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effects {
    /// What its outcome depends on.
    pub reads: Resources,
    /// What it may change.
    pub writes: Resources,
    /// How long it takes.
    pub duration: Duration,
}

impl Effects {
    /// Those of plain arithmetic.
    pub const NONE: Self =
        Self { reads: Resources::NONE, writes: Resources::NONE, duration: Duration::Instant };
    /// Those of an instruction about which nothing is known.
    pub const ANY: Self =
        Self { reads: Resources::ALL, writes: Resources::ALL, duration: Duration::Unbounded };

    /// Whether time may pass in `dialect`.
    pub fn takes_time(self, dialect: &Dialect) -> bool {
        let timing = &dialect.timing;
        match self.duration {
            Duration::Instant => false,
            Duration::Tenths | Duration::Unbounded => true,
            Duration::Beep => timing.beep > 0,
            Duration::InfraredSend => timing.infrared_send > 0,
            Duration::Record => timing.record > 0,
            Duration::BusReply => timing.bus_reply > 0,
        }
    }
}

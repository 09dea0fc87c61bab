//! What the operands and results of operations stand for, and the range of each.

use std::ops::RangeInclusive;

use crate::{Dialect, Pitch};

/// What a number stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    /// Any number.
    Number,
    /// 0 or 1.
    Truth,
    /// Eight bits.
    Byte,
    /// A number that is not negative.
    Count,
    /// The number below which `random` stays.
    Limit,
    /// A time in tenths of a second.
    Tenths,
    /// A motor's power.
    Power,
    /// The pitch of a note.
    Pitch,
    /// A port that can be read as a sensor.
    SensorPort,
    /// A port that can be read as a switch.
    SwitchPort,
    /// What one data point holds.
    DataValue,
    /// The place of a data point in the buffer.
    DataPoint,
    /// A number of data points.
    PointCount,
    /// The nine bits that are sent on the bus.
    BusWord,
    /// Nine bits from the bus, or -1 for no reply.
    BusReply,
}

impl Quantity {
    /// As a result, the numbers that it can be. As an operand, those that mean what they say.
    pub fn range(self, dialect: &Dialect) -> RangeInclusive<i16> {
        const NINE_BITS: i16 = 0x1ff;
        let points = i16::try_from(dialect.data.points).unwrap_or(i16::MAX);
        match self {
            Self::Number => i16::MIN..=i16::MAX,
            Self::Truth => 0..=1,
            Self::Byte => 0..=u8::MAX.into(),
            Self::Count | Self::Tenths => 0..=i16::MAX,
            Self::Limit => 1..=i16::MAX,
            Self::Power => 0..=dialect.motors.full_power.into(),
            Self::Pitch => match dialect.sound.pitch {
                Pitch::Delay => 0..=i16::MAX,
                Pitch::Midi => 0..=127,
            },
            Self::SensorPort => 0..=i16::from(dialect.ports.analog) - 1,
            Self::SwitchPort => 0..=dialect.ports.names.len() as i16 - 1,
            Self::DataValue if dialect.data.width == 1 => Self::Byte.range(dialect),
            Self::DataValue => Self::Number.range(dialect),
            Self::DataPoint => 0..=points - 1,
            Self::PointCount => 0..=points,
            Self::BusWord => 0..=NINE_BITS,
            Self::BusReply => -1..=NINE_BITS,
        }
    }
}

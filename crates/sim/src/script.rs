//! Scripted inputs, as in `--set 1500:switchb=1`.

use std::ops::RangeInclusive;

use logoc_diagnostics::text::{list, quote};
use logoc_dialects::{Custom, Dialect, Operation, Port, Template};

use crate::{Milliseconds, time};

/// Something outside the program that it can read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Input {
    /// The reading of a port.
    Sensor(Port),
    /// Whether the switch on a port is pressed.
    Switch(Port),
    /// A byte that arrives by infrared.
    Infrared,
    /// What a reporter gives that a dialect file has added.
    Custom(Custom),
}

impl Input {
    /// Every input of a board.
    pub fn all(dialect: &Dialect) -> impl Iterator<Item = Self> {
        let ports = &dialect.ports;
        let custom = dialect.opcodes.iter().filter_map(|entry| match entry.operation {
            Operation::Custom(custom) if custom.reports => Some(Self::Custom(custom)),
            _ => None,
        });
        let sensors = ports.all().filter(|&port| ports.is_analog(port)).map(Self::Sensor);
        sensors.chain(ports.all().map(Self::Switch)).chain([Self::Infrared]).chain(custom)
    }

    /// Its name in `--set`.
    pub fn name(self, dialect: &Dialect) -> String {
        match self {
            Self::Sensor(port) => format!("sensor{}", dialect.ports.name(port)),
            Self::Switch(port) => format!("switch{}", dialect.ports.name(port)),
            Self::Infrared => "ir".to_owned(),
            Self::Custom(custom) => {
                let entry = dialect.opcodes.find(Operation::Custom(custom));
                entry.map(|entry| entry.mnemonic.clone()).unwrap_or_default()
            }
        }
    }

    /// The values that it can have.
    pub fn range(self) -> RangeInclusive<i16> {
        match self {
            Self::Switch(_) => 0..=1,
            Self::Sensor(_) | Self::Infrared => 0..=255,
            Self::Custom(_) => i16::MIN..=i16::MAX,
        }
    }

    /// The input that `operation` reads when it is given `operands`, if it reads one.
    pub fn read_by(operation: Operation, operands: &[i16], dialect: &Dialect) -> Option<Self> {
        match (operation, operands) {
            (Operation::Sensor(port), _) => Some(Self::Sensor(port)),
            (Operation::Switch(port), _) => Some(Self::Switch(port)),
            (Operation::SensorAt, &[number]) => dialect.ports.numbered(number).map(Self::Sensor),
            (Operation::SwitchAt, &[number]) => dialect.ports.numbered(number).map(Self::Switch),
            (Operation::Infrared | Operation::NewInfrared, _) => Some(Self::Infrared),
            (Operation::Custom(custom), _) if custom.reports => Some(Self::Custom(custom)),
            _ => None,
        }
    }

    /// The input called `name`, or read by the word `name`.
    pub fn named(name: &str, dialect: &Dialect) -> Option<Self> {
        Self::all(dialect).find(|input| input.name(dialect) == name).or_else(|| {
            let [Template::Operation(operation, port)] = &dialect.word(name)?.code[..] else {
                return None;
            };
            let [Template::Number(number)] = port[..] else { return None };
            Self::read_by(*operation, &[number], dialect)
        })
    }
}

/// An input taking a value at some time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Setting {
    /// When.
    pub ms: Milliseconds,
    /// Which input.
    pub input: Input,
    /// Its value from then on.
    pub value: i16,
}

/// Why some text is not a setting, and what to write instead.
#[derive(Debug, PartialEq, Eq)]
pub struct BadSetting {
    /// What is wrong.
    pub message: String,
    /// What to write.
    pub help: String,
}

impl BadSetting {
    /// The board has no input called `name`.
    pub fn name(name: &str, dialect: &Dialect) -> Self {
        let names = Input::all(dialect).map(|input| input.name(dialect));
        Self {
            message: format!("the {} has no input called {}", dialect.title, quote(name)),
            help: format!("It has {}.", list(names, "and")),
        }
    }

    /// `text` is not a value of `input`.
    pub(crate) fn value(input: Input, text: &str, dialect: &Dialect) -> Self {
        let range = input.range();
        let mut help = format!("Use a whole number from {} to {}.", range.start(), range.end());
        if matches!(input, Input::Switch(_)) {
            help += " A switch that is pressed reads 1.";
        }
        Self { message: format!("{} cannot be {}", input.name(dialect), quote(text)), help }
    }

    /// `text` stands where the time of a setting belongs.
    fn time(text: &str) -> Self {
        Self {
            message: format!("{} is not a time that a setting can have", quote(text)),
            help:
                "Give it a unit, as in `1.5s`, `250ms`, `2min` or `1h30min`. Only a whole number \
                   of milliseconds needs none."
                    .to_owned(),
        }
    }
}

impl Setting {
    /// Reads `[TIME:]NAME=VALUE`. A time without a unit is in milliseconds.
    pub fn parse(text: &str, dialect: &Dialect) -> Result<Self, BadSetting> {
        let malformed = || BadSetting {
            message: format!("{} is not a setting", quote(text)),
            help: "Write NAME=VALUE, or TIME:NAME=VALUE to change it later, as in \
                   `--set 1.5s:ir=7`. A time is in ms, s, min or h, and in ms if it has no unit."
                .to_owned(),
        };
        let (target, value) = text.rsplit_once('=').ok_or_else(malformed)?;
        let (when, name) = target.rsplit_once(':').unwrap_or(("0", target));
        // A fraction with no unit is more likely meant as seconds than as part of a millisecond.
        let has_unit = when.trim_end().ends_with(char::is_alphabetic);
        let ms = if has_unit { time::parse(when, 1) } else { when.trim().parse().ok() };
        let ms = ms.ok_or_else(|| BadSetting::time(when))?;
        let name = name.trim().to_lowercase();
        let input = Input::named(&name, dialect).ok_or_else(|| BadSetting::name(&name, dialect))?;
        match value.trim().parse().ok().filter(|value| input.range().contains(value)) {
            Some(value) => Ok(Self { ms, input, value }),
            None => Err(BadSetting::value(input, value, dialect)),
        }
    }

    /// The text that [`Setting::parse`] reads it from.
    pub fn text(self, dialect: &Dialect) -> String {
        let time = if self.ms == 0 { String::new() } else { format!("{}:", self.ms) };
        format!("{time}{}={}", self.input.name(dialect), self.value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_input_reads_back_from_its_text() {
        for dialect in logoc_dialects::built_ins() {
            for input in Input::all(dialect) {
                let setting = Setting { ms: 1500, input, value: 1 };
                assert_eq!(Setting::parse(&setting.text(dialect), dialect), Ok(setting));
            }
        }
    }

    #[test]
    fn a_time_is_in_milliseconds_unless_it_has_a_unit() {
        let time = |text| {
            Setting::parse(text, logoc_dialects::default_dialect()).ok().map(|setting| setting.ms)
        };
        let times = ["20:ir=1", "1.5s:ir=1", "20ms:ir=1", "2min:ir=1", "1.5:ir=1"].map(time);
        assert_eq!(times, [Some(20), Some(1500), Some(20), Some(120_000), None]);
    }

    #[test]
    fn a_wrong_time_is_blamed_on_the_time() {
        for time in ["1.5", "1,5s", "1:30"] {
            let error = Setting::parse(&format!("{time}:ir=1"), logoc_dialects::default_dialect());
            assert_eq!(error, Err(BadSetting::time(time)));
        }
    }

    #[test]
    fn a_name_that_the_board_lacks_lists_the_right_ones() {
        let error = Setting::parse("sensor3=1", logoc_dialects::default_dialect()).unwrap_err();
        assert_eq!(error.help, "It has sensora, sensorb, switcha, switchb and ir.");
    }
}

//! The Arduino boards: their memory, and what each pin can do.

use std::fmt;

/// A pin, by the name that is printed beside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Pin {
    /// `0`, `1` and so on.
    Digital(u8),
    /// `A0`, `A1` and so on. Most of these are digital pins too.
    Analog(u8),
}

impl fmt::Display for Pin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Digital(number) => write!(formatter, "{number}"),
            Self::Analog(number) => write!(formatter, "A{number}"),
        }
    }
}

/// One kind of Arduino.
#[derive(Debug)]
pub(crate) struct Board {
    /// Its name in a pins file.
    pub name: &'static str,
    /// Its name in the Arduino IDE.
    pub title: &'static str,
    /// The macro by which the C++ compiler names its processor.
    pub processor_macro: &'static str,
    /// The flash that the bootloader leaves.
    pub flash: usize,
    /// What the Arduino core takes of that beyond what it takes on an Uno.
    pub extra_core_flash: usize,
    pub ram: usize,
    pub eeprom: usize,
    digital_pins: u8,
    analog_pins: u8,
    /// How many of the analog pins, from the first, are digital pins too.
    dual_pins: u8,
    /// The pins that have PWM, for each timer from 0 on.
    timers: &'static [&'static [u8]],
}

const UNO: Board = Board {
    name: "uno",
    title: "Arduino Uno",
    processor_macro: "__AVR_ATmega328P__",
    flash: 32_256,
    extra_core_flash: 0,
    ram: 2048,
    eeprom: 1024,
    digital_pins: 14,
    analog_pins: 6,
    dual_pins: 6,
    timers: &[&[5, 6], &[9, 10], &[3, 11]],
};

const NANO: Board =
    Board { name: "nano", title: "Arduino Nano", flash: 30_720, analog_pins: 8, ..UNO };

const MEGA: Board = Board {
    name: "mega",
    title: "Arduino Mega 2560",
    processor_macro: "__AVR_ATmega2560__",
    flash: 253_952,
    extra_core_flash: 1200,
    ram: 8192,
    eeprom: 4096,
    digital_pins: 54,
    analog_pins: 16,
    dual_pins: 16,
    timers: &[&[4, 13], &[11, 12], &[9, 10], &[2, 3, 5], &[6, 7, 8], &[44, 45, 46]],
};

impl Board {
    pub const ALL: [&Self; 3] = [&UNO, &NANO, &MEGA];

    /// The pins that carry the serial monitor.
    pub const SERIAL_PINS: [Pin; 2] = [Pin::Digital(0), Pin::Digital(1)];

    /// The pin that `name` means: `5`, `D5` or `A0`. The core also numbers the analog pins on from
    /// the last digital one.
    pub fn pin(&self, name: &str) -> Option<Pin> {
        let analog = |number| self.analog_pins().find(|&pin| pin == Pin::Analog(number));
        if let Some(number) = name.strip_prefix(['A', 'a']) {
            return analog(number.parse().ok()?);
        }
        let number: u8 = name.strip_prefix(['D', 'd']).unwrap_or(name).parse().ok()?;
        match number.checked_sub(self.digital_pins) {
            None => Some(Pin::Digital(number)),
            Some(beyond) => analog(beyond),
        }
    }

    /// Its pins, in words.
    pub fn pin_names(&self) -> String {
        format!("2 to {}, and \"A0\" to \"A{}\"", self.digital_pins - 1, self.analog_pins - 1)
    }

    pub fn analog_pins(&self) -> impl DoubleEndedIterator<Item = Pin> + use<> {
        (0..self.analog_pins).map(Pin::Analog)
    }

    /// Whether `pin` can be an output or read a switch.
    pub fn is_digital(&self, pin: Pin) -> bool {
        match pin {
            Pin::Digital(_) => true,
            Pin::Analog(number) => number < self.dual_pins,
        }
    }

    /// The timer that gives `pin` its PWM, if it has any.
    pub fn timer_of(&self, pin: Pin) -> Option<usize> {
        let Pin::Digital(number) = pin else { return None };
        self.timers.iter().position(|pins| pins.contains(&number))
    }

    /// The pins that have PWM, in order.
    pub fn pwm_pins(&self) -> impl Iterator<Item = Pin> {
        (0..self.digital_pins).map(Pin::Digital).filter(|&pin| self.timer_of(pin).is_some())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pin_has_one_identity_whatever_it_is_called() {
        assert_eq!(UNO.pin("14"), UNO.pin("a0"));
        assert_eq!(MEGA.pin("14"), Some(Pin::Digital(14)));
        assert_eq!(MEGA.pin("54"), Some(Pin::Analog(0)));
        assert_eq!(UNO.pin("D13"), Some(Pin::Digital(13)));
        assert_eq!(NANO.pin("A7"), Some(Pin::Analog(7)));
        for name in ["A6", "20", "-1", "", "A", "five", "300"] {
            assert_eq!(UNO.pin(name), None, "{name}");
        }
    }
}

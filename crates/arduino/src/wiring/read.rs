//! Reads the TOML of a pins file.

use std::collections::BTreeMap;
use std::ops::Range;

use logoc_diagnostics::text::{list, quote};
use logoc_diagnostics::{Diagnostic, FileId, Sources, Span};
use serde::Deserialize;
use toml::{Spanned, Value};

use super::{Button, DirectionPins, FORMAT_VERSION, MotorWires, Wire, Wiring};
use crate::board::Board;
use crate::codes;

/// The speeds that both the serial monitor and a 16 MHz processor have.
const BAUDS: [u32; 8] = [1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200];
const DEFAULT_BAUD: u32 = 115_200;

/// A pin as it is written: a number or a name.
type PinName = Spanned<Value>;
type Table<T> = BTreeMap<Spanned<String>, T>;

/// What is read first, as it says how to read the rest.
#[derive(Deserialize)]
struct Header {
    format: Option<Spanned<Value>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "format")]
    _format: Value,
    board: Option<Spanned<String>>,
    description: Option<String>,
    baud: Option<Spanned<i64>>,
    autostart: Option<bool>,
    beeper: Option<PinName>,
    standby: Option<PinName>,
    #[serde(default)]
    motors: Table<MotorEntry>,
    #[serde(default)]
    ports: Table<PinName>,
    #[serde(default)]
    buttons: Table<PinName>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a motor's pins, such as { pwm = 5, direction = 4 }")]
struct MotorEntry {
    pwm: Option<PinName>,
    direction: Option<PinName>,
    brake: Option<PinName>,
    in1: Option<PinName>,
    in2: Option<PinName>,
}

pub(super) fn read(sources: &Sources, file: FileId) -> Result<Wiring, Vec<Diagnostic>> {
    let mut reader = Reader { sources, file, errors: Vec::new() };
    match reader.wiring() {
        Some(wiring) if reader.errors.is_empty() => Ok(wiring),
        _ => {
            reader.errors.sort_by_key(Diagnostic::span);
            Err(reader.errors)
        }
    }
}

/// A method that returns `None` has recorded an error.
struct Reader<'a> {
    sources: &'a Sources,
    file: FileId,
    errors: Vec<Diagnostic>,
}

impl Reader<'_> {
    fn wiring(&mut self) -> Option<Wiring> {
        let Header { format } = self.parse()?;
        self.check_format(format)?;
        let file: File = self.parse()?;
        let board = self.board(file.board)?;
        Some(Wiring {
            name: self.sources[self.file].name().to_owned(),
            is_built_in: false,
            description: file.description,
            board,
            baud: file.baud.and_then(|baud| self.baud(&baud)).unwrap_or(DEFAULT_BAUD),
            autostart: file.autostart.unwrap_or(true),
            beeper: file.beeper.and_then(|name| self.wire(&name, board)),
            standby: file.standby.and_then(|name| self.wire(&name, board)),
            motors: self.table(file.motors, Self::name, |reader, key, entry| {
                reader.motor(key, &entry, board)
            }),
            ports: self.table(file.ports, Self::name, |reader, _, name| reader.wire(&name, board)),
            buttons: self
                .table(file.buttons, Self::button, |reader, _, name| reader.wire(&name, board)),
        })
    }

    fn reject<T>(&mut self, place: Range<usize>, message: &str, help: &str) -> Option<T> {
        let text = self.sources[self.file].text();
        let place = text.floor_char_boundary(place.start)..text.ceil_char_boundary(place.end);
        let error = Diagnostic::new(codes::BAD_PINS_FILE, message).help(help);
        self.errors.push(error.at(Span::new(self.file, place), "here"));
        None
    }

    fn parse<T: for<'de> Deserialize<'de>>(&mut self) -> Option<T> {
        match toml::from_str(self.sources[self.file].text()) {
            Ok(parsed) => Some(parsed),
            Err(error) => self.reject(
                error.span().unwrap_or_default(),
                error.message().lines().next().unwrap_or("this is not TOML"),
                "A pins file is TOML, in which a name needs quotes, as in `0 = \"A0\"`. \
                 `logoc explain bad-pins-file` shows a whole one.",
            ),
        }
    }

    fn check_format(&mut self, format: Option<Spanned<Value>>) -> Option<()> {
        let help = format!("A pins file starts with `format = {FORMAT_VERSION}`.");
        let Some(format) = format else {
            return self.reject(0..0, "this file does not say which format it has", &help);
        };
        match format.get_ref().as_integer() {
            Some(1..=FORMAT_VERSION) => Some(()),
            Some(newer) if newer > FORMAT_VERSION => self.reject(
                format.span(),
                &format!("this pins file has format {newer}, which is newer than this logoc"),
                &format!("Update logoc. This one reads format {FORMAT_VERSION}."),
            ),
            _ => self.reject(format.span(), "this is not a format of pins file", &help),
        }
    }

    fn board(&mut self, name: Option<Spanned<String>>) -> Option<&'static Board> {
        let settings = Board::ALL.map(|board| format!("`board = \"{}\"`", board.name));
        let help = format!("Write {}.", list(settings, "or"));
        let Some(name) = name else {
            return self.reject(0..0, "this file does not say which board it is for", &help);
        };
        let is_named = |board: &&Board| board.name.eq_ignore_ascii_case(name.get_ref());
        if let Some(board) = Board::ALL.into_iter().find(is_named) {
            return Some(board);
        }
        let message = format!("logoc does not know the board {}", quote(name.get_ref()));
        self.reject(name.span(), &message, &help)
    }

    fn baud(&mut self, baud: &Spanned<i64>) -> Option<u32> {
        BAUDS.into_iter().find(|&known| i64::from(known) == *baud.get_ref()).or_else(|| {
            let message = format!("{} is not a speed of the serial monitor", baud.get_ref());
            self.reject(baud.span(), &message, &format!("Choose {}.", list(BAUDS, "or")))
        })
    }

    /// Reads a table, whose keys must still differ once they are read.
    fn table<Entry, Key: Ord, Item>(
        &mut self,
        table: Table<Entry>,
        read_key: fn(&mut Self, &Spanned<String>) -> Option<Key>,
        read_entry: impl Fn(&mut Self, &Spanned<String>, Entry) -> Option<Item>,
    ) -> BTreeMap<Key, Item> {
        let mut items = BTreeMap::new();
        for (name, entry) in table {
            let (key, item) = (read_key(self, &name), read_entry(self, &name, entry));
            if let Some((key, item)) = key.zip(item)
                && items.insert(key, item).is_some()
            {
                let message = format!("{} is here twice", quote(name.get_ref()));
                self.reject::<()>(name.span(), &message, "Remove one of the two.");
            }
        }
        items
    }

    /// As in Logo, letter case does not matter.
    fn name(&mut self, key: &Spanned<String>) -> Option<String> {
        Some(key.get_ref().to_lowercase())
    }

    fn button(&mut self, key: &Spanned<String>) -> Option<Button> {
        match key.get_ref().parse() {
            Ok(line @ 1..) => Some(Button::Line(line)),
            _ if key.get_ref().eq_ignore_ascii_case("stop") => Some(Button::Stop),
            _ => self.reject(
                key.span(),
                &format!("there is no button called {}", quote(key.get_ref())),
                "A button is `stop`, or the number of the start line or menu item that it runs.",
            ),
        }
    }

    fn motor(
        &mut self,
        key: &Spanned<String>,
        entry: &MotorEntry,
        board: &Board,
    ) -> Option<MotorWires> {
        let mut wire = |name| self.wire(name, board);
        match entry {
            MotorEntry {
                pwm: Some(pwm),
                direction: Some(direction),
                brake,
                in1: None,
                in2: None,
            } => {
                let (pwm, direction) = (wire(pwm), wire(direction));
                let brake = brake.as_ref().and_then(wire);
                let direction_pins = DirectionPins::Direction { direction: direction?, brake };
                Some(MotorWires { pwm: pwm?, direction_pins })
            }
            MotorEntry {
                pwm: Some(pwm),
                direction: None,
                brake: None,
                in1: Some(in1),
                in2: Some(in2),
            } => {
                let [pwm, in1, in2] = [pwm, in1, in2].map(wire);
                Some(MotorWires {
                    pwm: pwm?,
                    direction_pins: DirectionPins::Bridge { in1: in1?, in2: in2? },
                })
            }
            _ => self.reject(
                key.span(),
                &format!("the pins of motor {} fit no driver", quote(key.get_ref())),
                "Give `pwm`, `in1` and `in2`, as for an L298N. Or give `pwm`, `direction` and \
                 perhaps `brake`, as for the Motor Shield.",
            ),
        }
    }

    fn wire(&mut self, name: &PinName, board: &Board) -> Option<Wire> {
        let pin = match name.get_ref() {
            Value::Integer(number) => board.pin(&number.to_string()),
            Value::String(text) => board.pin(text),
            _ => None,
        };
        let span = Span::new(self.file, name.span());
        if let Some(pin) = pin {
            return Some(Wire { pin, span });
        }
        let written = quote(self.sources.text(span).trim_matches(['"', '\'']));
        let message = format!("the {} has no pin {written}", board.title);
        self.reject(name.span(), &message, &format!("Choose from {}.", board.pin_names()))
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{diagnose_pins, wiring};

    #[test]
    fn the_format_is_judged_before_anything_else() {
        for (text, message) in [
            ("board = 'uno'", "does not say which format"),
            ("format = 2\nwings = 2", "newer than this logoc"),
            ("format = 'one'", "not a format"),
            ("format = 1", "does not say which board"),
            ("format = 1\nboard = 'due'", "does not know the board `due`"),
        ] {
            let errors = wiring(text).unwrap_err();
            assert!(errors.len() == 1 && errors[0].message.contains(message), "{errors:?}");
        }
    }

    #[test]
    fn each_mistake_is_found_where_it_stands() {
        for (text, place) in [
            ("beper = 5", "beper"),
            ("beeper = 40", "40"),
            ("beeper = [5]", "[5]"),
            ("baud = 9601", "9601"),
            ("[ports]\n0 = A0", "A0"),
            ("[ports]\n0 = 'A6'", "'A6'"),
            ("[ports]\nA = 2\na = 3", "a"),
            ("[motors]\nb = 5", "5"),
            ("[motors]\nb = { pwm = 5 }", "b"),
            ("[motors]\nb = { pwm = 5, direction = 4, in1 = 7, in2 = 8 }", "b"),
            ("[motors]\nb = { pwm = 5, direction = 4, brake = 99 }", "99"),
            ("[motors]\nb = { pwm = 5, dir = 4 }", "dir"),
            ("[buttons]\n0 = 5", "0"),
        ] {
            assert_eq!(diagnose_pins("uno", text), [format!("bad-pins-file: {place}")]);
        }
    }
}

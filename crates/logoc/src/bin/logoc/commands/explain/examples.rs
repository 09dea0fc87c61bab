//! An example for each word. What it does is not written down: it is run when it is shown.

use logoc::simulation::{Event, Script};
use logoc_diagnostics::render::wrap;
use logoc_diagnostics::text::mask;
use logoc_dialects::{Dialect, Operation, Template};
use logoc_sim::time;

/// An input, the millisecond at which it changes, and its value from then on.
type Change = (&'static str, u64, i16);

const PRESS: &[Change] = &[("switcha", 1500, 1)];
const TWO_PRESSES: &[Change] = &[("switcha", 500, 1), ("switcha", 900, 0), ("switcha", 1500, 1)];
const LIGHT: &[Change] = &[("sensora", 0, 120)];
const BYTE: &[Change] = &[("ir", 800, 7)];

/// The words that a program shows, the program, and its inputs. `WORD` stands for the word. The
/// first program that compiles for a board is the one for that board.
#[rustfmt::skip]
const EXAMPLES: &[(&str, &str, &[Change])] = &[
    ("to end", "to main\n  chirp 2\nend\n\nto chirp :times\n  repeat :times [beep]\nend", &[]),
    ("global", "global [score]\nto main\n  setscore score + 5\n  send score\nend", &[]),
    ("array aget aset", "array [marks 3]\nto main\n  aset marks 0 25\n  send aget marks 0\nend", &[]),
    ("menu", "menu 1 [beep]\nmenu 2 [a, onfor 10]", &[]),

    ("on off", "a, on wait 10 off", &[]),
    ("onfor", "a, onfor 15 beep", &[]),
    ("brake", "a, on wait 10 brake", &[]),
    ("toggle", "a, on wait 10 ab, toggle wait 10 off", &[]),
    ("thisway thatway", "a, thatway onfor 10 thisway onfor 10", &[]),
    ("rd", "a, on wait 10 rd wait 10 off", &[]),
    ("setpower", "a, setpower 2 on wait 10 setpower 8 wait 10 off", &[]),

    ("beep wait", "beep wait 5 beep", &[]),
    ("note", "note 60 5 note 72 10", &[]),
    ("timer resett", "wait 10 resett waituntil [timer > 499] beep", &[]),

    ("if >", "if sensora > 100 [beep]", LIGHT),
    ("ifelse <", "ifelse sensora < 100 [a, onfor 5] [b, onfor 5]", LIGHT),
    ("=", "if sensora = 120 [beep]", LIGHT),
    ("not", "waituntil [switcha] beep\nwaituntil [not switcha] beep", TWO_PRESSES),
    ("and or xor", "send 6 WORD 3", &[]),
    ("and or", "send WORD 6 3", &[]),
    ("+ - * / % \\", "send 17 WORD 5", &[]),
    ("low-byte high-byte", "send WORD $0105", &[]),
    ("random", "repeat 3 [send 1 + (random % 6)]", &[]),
    ("random", "repeat 3 [send 1 + (random 6)]", &[]),

    ("repeat", "repeat 3 [beep wait 4]", &[]),
    ("loop stop", "to main\n  loop [\n    if switcha [stop]\n    beep wait 5\n  ]\nend", PRESS),
    ("stop!", "to main\n  give-up\n  if switcha [a, on]\nend\n\nto give-up\n  beep\n  if switcha [stop!]\nend", &[("switcha", 0, 1)]),
    ("output", "to main\n  send double 21\nend\n\nto double :n\n  output :n * 2\nend", &[]),
    ("waituntil", "a, on waituntil [switcha] off", PRESS),
    ("let make", "to main\n  let [n 1]\n  repeat 3 [make \"n :n * 2]\n  say :n\nend", &[]),

    ("when whenoff", "when [switcha] [beep]\nwait 20 whenoff", TWO_PRESSES),
    ("when", "when [switcha] [beep]\nwait 20 stoprules", TWO_PRESSES),
    ("launch", "launch [a, onfor 10]\nrepeat 2 [beep wait 3]", &[]),
    ("forever stoprules", "forever [beep wait 4]\nwait 12 stoprules", &[]),
    ("every", "every 5 [beep]\nwait 18 stoprules", &[]),

    ("sensor", "say sensor 0", LIGHT),
    ("switch digital", "waituntil [WORD 0] beep", PRESS),
    ("send fastsend irsend bsend", "WORD 42", &[]),
    ("bsr", "if (bsr 42) = -1 [beep]", &[]),
    ("ir newir?", "waituntil [newir?] send ir + 1", BYTE),
    ("ir", "waituntil [ir = 7] beep", BYTE),
    ("remote-off", "remote-off waituntil [ir = 129] beep", &[("ir", 800, 129)]),

    ("record recall setdp", "record sensora\nsetdp 0 send recall", LIGHT),
    ("record recall resetr", "record sensora\nsay recall\nresetr say recall", LIGHT),
    ("resetdp", "record sensora\nresetdp send recall", LIGHT),
    ("erase", "record 5\nerase\nrecord 6", &[]),
    ("erase", "record 5\nerase 10\nrecord 6", &[]),
    ("record#", "record 5 record 6\nsay record#", &[]),
    ("recall#", "record 5\nsay recall say recall#", &[]),
    ("eb db", "db 1000 42 send eb 1000", &[]),
    ("ew dw", "dw 1000 500 say ew 1000", &[]),

    ("print type", "type [light:] print sensora", LIGHT),
    ("top bottom", "top print [light] bottom print sensora", LIGHT),
    ("say", "say [hello there] say 6 * 7", &[]),
];

/// An example, and what it has done in the simulator.
pub struct Demonstration {
    pub program: String,
    changes: Vec<(String, u64, i16)>,
    pub events: Vec<Event>,
}

/// Runs the example for `name`, if there is one that works on `dialect`.
pub fn demonstrate(name: &str, dialect: &'static Dialect) -> Option<Demonstration> {
    let listed = EXAMPLES.iter().filter(|(words, ..)| words.split(' ').any(|word| word == name));
    let listed = listed.map(|&(_, program, changes)| (program, changes));
    listed.chain(by_kind(name, dialect)).find_map(|(program, changes)| {
        let program = program.replace("WORD", name);
        let changes: Vec<_> = changes
            .iter()
            .map(|&(input, ms, value)| (input.replace("WORD", name), ms, value))
            .collect();
        let mut script = Script::default();
        for (input, ms, value) in &changes {
            script.set(*ms, input, *value);
        }
        let image = logoc::compile(&program, &logoc::internal::dialect(dialect)).ok()?;
        // A dialect file may have given the word a meaning that never ends.
        let events = logoc::run(&image, &script).ok()?.take(20).collect();
        Some(Demonstration { program, changes, events })
    })
}

/// The example for a word whose name comes from the board's motors, ports or notes.
fn by_kind(name: &str, dialect: &Dialect) -> Option<(&'static str, &'static [Change])> {
    if dialect.notes.contains_key(name) {
        return Some(("note WORD 5", &[]));
    }
    let [Template::Operation(operation, _)] = &dialect.word(name)?.code[..] else { return None };
    match operation {
        Operation::Select(_) => Some(("WORD onfor 10", &[])),
        Operation::Sensor(_) | Operation::SensorAt => Some(("send WORD", &[("WORD", 0, 120)])),
        Operation::Switch(_) | Operation::SwitchAt => {
            Some(("waituntil [WORD] beep", &[("WORD", 1500, 1)]))
        }
        _ => None,
    }
}

impl Demonstration {
    /// The program, and then its run.
    pub fn text(&self, dialect: &Dialect) -> String {
        let flag = |(input, ms, value): &(String, u64, i16)| match ms {
            0 => format!("--set {input}={value}"),
            _ => format!("--set {}:{input}={value}", time::typed(*ms)),
        };
        let flags: Vec<_> = self.changes.iter().map(flag).collect();
        let lead = match flags[..] {
            [] => "In the simulator:".to_owned(),
            _ => format!("In the simulator, with `{}`:", flags.join(" ")),
        };
        let program: Vec<_> = self.program.lines().map(mask).collect();
        let events: String = self.events.iter().map(|event| format!(" {event}\n")).collect();
        format!(
            "For example, on the {}:\n\n{}\n\n{}\n\n{events}",
            mask(&dialect.title),
            textwrap::indent(&program.join("\n"), "    "),
            wrap(&lead, 78),
        )
    }
}

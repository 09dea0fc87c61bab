//! Files of every released format still open whole. Add to `released/`, but never change a file.

use logoc_diagnostics::Sources;
use logoc_dialects::{Dialect, Opcode};

fn open(text: &str) -> Dialect {
    let mut sources = Sources::default();
    let file = sources.add("released", text);
    logoc_dialects::load(&sources, file).expect("a released file loads")
}

#[test]
fn a_whole_file_of_format_1() {
    let dialect = open(include_str!("released/format-1-whole.toml"));
    assert_eq!((dialect.words().count(), dialect.opcodes.iter().count()), (82, 81));
    assert_eq!((dialect.language.processes, dialect.data.address), (16, 0x8000));
    assert_eq!(dialect.infrared.line_started_by(20), Some(1));
}

#[test]
fn a_file_of_format_1_that_extends_another() {
    let dialect = open(include_str!("released/format-1-extending.toml"));
    assert_eq!(dialect.opcodes.named("beep").map(|entry| entry.opcode), Some(Opcode(13)));
    assert_eq!(dialect.word("lamp").map(|word| word.usage()).as_deref(), Some("lamp brightness"));
    assert_eq!(dialect.memory.program, 1792);
}

//! Loading the built-in dialects, and users' own.

use logoc_diagnostics::Sources;
use logoc_dialects::{Dialect, Opcode, Operation, built_in, built_in_names, built_ins, load};

/// The dialect in `text`, or the line and message of each error.
fn read(text: &str) -> Result<Dialect, Vec<(usize, String)>> {
    let mut sources = Sources::default();
    let file = sources.add("mine.toml", text);
    load(&sources, file).map_err(|errors| {
        errors
            .into_iter()
            .filter_map(|error| Some((sources.line(error.span()?), error.message)))
            .collect()
    })
}

fn relative(changes: &str) -> Result<Dialect, Vec<(usize, String)>> {
    read(&format!("format = 1\nextends = 'handycricket'\nname = 'mine'\n{changes}"))
}

#[test]
fn each_built_in_has_the_name_that_it_is_listed_under() {
    assert!(built_ins().map(|dialect| dialect.name.as_str()).eq(built_in_names()));
}

#[test]
fn each_built_in_is_what_its_file_says() {
    for dialect in built_ins() {
        let path = format!("{}/{}.toml", env!("CARGO_MANIFEST_DIR"), dialect.name);
        #[allow(clippy::disallowed_methods, reason = "the file is what is tested")]
        let text = std::fs::read_to_string(path).unwrap();
        assert_eq!(read(&text).as_ref(), Ok(dialect));
    }
}

#[test]
fn the_handy_cricket_has_all_73_opcodes() {
    let opcodes = built_in("handycricket").unwrap().opcodes.iter().map(|entry| entry.opcode.0);
    assert!(opcodes.eq(0..=72));
}

#[test]
fn an_opcode_means_the_same_in_every_built_in() {
    for (one, other) in built_ins().flat_map(|one| built_ins().map(move |other| (one, other))) {
        for entry in one.opcodes.iter() {
            assert!(other.opcodes.numbered(entry.opcode).is_none_or(|same| same == entry));
        }
    }
}

#[test]
fn a_dump_stands_alone_and_means_the_same() {
    for dialect in built_ins() {
        let dump = dialect.dump();
        let again = read(&dump).unwrap();
        assert!(!dump.contains("extends"));
        assert!(again.words().eq(dialect.words()));
        assert_eq!((&again.opcodes, &again.memory), (&dialect.opcodes, &dialect.memory));
        assert_eq!(again.dump(), dump);
    }
}

#[test]
fn a_relative_changes_adds_and_removes() {
    let mine = relative(
        "[opcodes]\nbeep = 100\n[words]\nbrake = false\nflash = { inputs = ['t'], code = 'on :t \
         wait off' }",
    )
    .unwrap();
    assert_eq!(mine.opcodes.find(Operation::Beep).unwrap().opcode, Opcode(100));
    assert_eq!(mine.word("brake"), None);
    assert_eq!(mine.word("flash").unwrap().code.len(), 3);
    assert_eq!(mine.memory.program, 4080);
}

#[test]
fn each_mistake_is_one_error_at_its_own_line() {
    for (changes, line, mentions) in [
        ("[opcodes]\nbeep = 13", 5, "both have opcode 13"),
        ("[opcodes]\nbeep = 200", 5, "cannot have opcode"),
        ("[opcodes]\nbeep = 'loud'", 5, "invalid type"),
        ("[opcodes]\nbeep = false", 5, "no opcode `beep`"),
        ("[opcodes]\nlist = false", 5, "no opcode for `list`"),
        ("[opcodes]\nblink = 90", 5, "does not know"),
        ("[motors]\nnames = ['a', 'b']", 5, "`abcd,`"),
        ("[memory]\n\nprogam = 5", 6, "unknown setting `progam`"),
        ("[memory]\nprogram = 9000", 5, "memory.program"),
        ("[words]\nx = { code = '1 2 wait' }", 5, "unused"),
        ("[words]\nx = { inputs = ['a', 'b'], code = ':b :a -' }", 5, "in order"),
        ("[words]\nx = { opcode = 'wait' }", 5, "1 name"),
        ("passes = ['tail-calls']", 4, "passes"),
        ("[words", 4, "table"),
    ] {
        let errors = relative(changes).unwrap_err();
        assert!(errors.len() == 1 && errors[0].0 == line, "{changes}: {errors:?}");
        assert!(errors[0].1.contains(mentions), "{changes}: {errors:?}");
    }
}

#[test]
fn the_format_version_is_checked() {
    assert!(read("name = 'mine'").unwrap_err()[0].1.contains("format"));
    assert!(read("format = 2").unwrap_err()[0].1.contains("format"));
}

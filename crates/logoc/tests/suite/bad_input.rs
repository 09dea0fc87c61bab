//! No text, dialect file or binary makes any part of logoc panic or hang.

use std::sync::LazyLock;

use logoc_bytecode::{chirp, discover};
use logoc_compiler::{Code, Level, with_deep_stack};
use logoc_diagnostics::render::{Style, render};
use logoc_diagnostics::{Diagnostic, Patch, Sources};
use logoc_dialects::Dialect;
use logoc_port::compare::{Layout, compare};
use logoc_port::{Request, Rewiring};
use logoc_sim::{EventKind, Options};
use logoc_testing::{Choices, choices, config};
use proptest::test_runner::TestRunner;

use crate::support::{Desk, compile, examples, files_in, root, simulate};

const ODD_WORDS: [&str; 40] = [
    "[",
    "]",
    "(",
    ")",
    "{",
    "}",
    "\n",
    "\r",
    "\nto ",
    "\nend\n",
    "\nglobal [",
    "\narray [",
    "\nmenu 2",
    ";",
    ":",
    "\"",
    "-",
    ":n",
    "\"n",
    "0",
    "-32768",
    "$ffff",
    "99999",
    "é",
    "𝒜",
    "\u{200b}",
    "\u{201c}",
    "\u{1a}",
    "\u{1b}",
    "\t",
    "//",
    "/*",
    "=",
    ",",
    "output",
    "stop",
    "let [n",
    "print [",
    "[]",
    "main",
];

static SAMPLES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let snapshots = ["listings", "ports", "runs"]
        .into_iter()
        .flat_map(|folder| files_in(&root().join("snapshots").join(folder), "logo"));
    examples()
        .into_iter()
        .chain(snapshots)
        .map(|path| std::fs::read_to_string(path).unwrap())
        .collect()
});

fn any_dialect(choices: &mut Choices) -> &'static Dialect {
    choices.pick(&logoc_dialects::built_ins().collect::<Vec<_>>()).unwrap()
}

/// `text` with a few of its words dropped, doubled, glued together, or replaced by `odd_words`.
fn mutate(text: &str, odd_words: &[&str], choices: &mut Choices) -> String {
    let mut words: Vec<_> = text.split_inclusive([' ', '\n']).map(str::to_owned).collect();
    for _ in 0..=choices.below(5) {
        let mut place = || (choices.below(256) * 256 + choices.below(256)) % words.len();
        let (place, other) = (place(), words[place()].clone());
        let odd = choices.pick(odd_words).unwrap();
        words[place] = match choices.below(6) {
            0 => String::new(),
            1 => other,
            2 => format!("{} {other}", words[place]),
            3 => format!("{}{odd}", words[place].trim_end()),
            4 => format!("{odd} {}", words[place]),
            _ => format!("{odd}{}", &words[place][words[place].trim_end().len()..]),
        };
    }
    words.concat()
}

fn mutated_program(choices: &mut Choices) -> (String, &'static Dialect) {
    let text = choices.pick(&SAMPLES).unwrap();
    let named =
        text.lines().find_map(|line| logoc_dialects::built_in(line.strip_prefix("; target: ")?));
    let dialect = named.filter(|_| !choices.one_in(5)).unwrap_or_else(|| any_dialect(choices));
    let words: Vec<_> =
        dialect.words().map(|(_, word)| word.name.as_str()).chain(ODD_WORDS).collect();
    (mutate(&text, &words, choices), dialect)
}

fn assert_harmless(diagnostics: &[Diagnostic], sources: &Sources) {
    for style in [Style::Human { colour: false }, Style::Plain, Style::Short, Style::Json] {
        for text in diagnostics.iter().take(5).map(|diagnostic| render(diagnostic, sources, style))
        {
            assert!(!text.contains(|it: char| it.is_control() && !"\n\t".contains(it)), "{text:?}");
        }
    }
}

fn assert_runs_to_an_end(code: &Code, dialect: &Dialect) {
    let events =
        simulate(code, dialect, &[], 1500, Options { steps: 100_000, ..Options::default() });
    assert!(matches!(events.last().unwrap().kind, EventKind::End(_)));
}

/// Puts `text` through every stage that can take it.
fn exercise(text: &str, dialect: &Dialect, to: &Dialect) {
    let mut sources = Sources::default();
    let file = sources.add("test.logo", text);
    let compilation = logoc_compiler::compile(&sources, &file.into(), dialect, Level::Literal);
    assert_eq!(
        compilation.code.is_none(),
        compilation.diagnostics.iter().any(Diagnostic::is_error),
        "{text}"
    );
    assert!(
        compilation
            .diagnostics
            .iter()
            .all(|found| found.code != logoc_compiler::codes::INTERNAL_ERROR),
        "{text}"
    );
    assert_harmless(&compilation.diagnostics, &sources);
    let mut patch = Patch::default();
    for fix in compilation.diagnostics.iter().filter_map(|diagnostic| diagnostic.fix.as_deref()) {
        patch.add(fix);
    }
    patch.apply(file, text);

    let image = |text: &str| compile(text, dialect, Level::Literal).0.code.map(|code| code.image);
    if let Ok(tidy) = logoc_syntax::format(&sources, file, dialect) {
        assert_eq!(image(&tidy), image(text), "{text}");
    }
    let Some(code) = compilation.code else { return };
    assert_runs_to_an_end(&code, dialect);
    assert_runs_to_an_end(&compile(text, dialect, Level::Small).0.code.unwrap(), dialect);
    let request = Request {
        unit: &file.into(),
        from: dialect,
        to,
        target: "new",
        rewiring: &Rewiring::default(),
        level: Level::Literal,
    };
    assert_harmless(&logoc_port::port(&sources, &request).unwrap().diagnostics, &sources);
    let options = logoc_port::compare::Options { length: Some(200), ..Default::default() };
    let comparison = compare(sources, &file.into(), &[dialect, to], None, &options).unwrap();
    assert!(!comparison.text(Layout::default()).is_empty());
}

/// A compiled example with some bytes changed, or else any bytes at all.
fn damaged_code(choices: &mut Choices, dialect: &Dialect) -> Vec<u8> {
    let compiled = compile(&choices.pick(&SAMPLES).unwrap(), dialect, Level::Literal).0.code;
    let mut bytes =
        compiled.map_or_else(|| vec![0; 1 + choices.below(100)], |code| chirp::write(&code.image));
    for _ in 0..if chirp::is_chirp(&bytes) { choices.below(4) } else { 200 } {
        let (place, limit) = (choices.below(bytes.len()), [16, 104, 256][choices.below(3)]);
        bytes[place] = choices.below(limit) as u8;
    }
    bytes
}

fn for_choices(cases: u32, test: impl Fn(Choices)) {
    let outcome = TestRunner::new(config(cases)).run(&choices(), |choices| {
        test(choices);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

#[test]
fn any_text() {
    for_choices(700, |mut choices| {
        let ((text, dialect), to) = (mutated_program(&mut choices), any_dialect(&mut choices));
        with_deep_stack(|| exercise(&text, dialect, to));
    });
}

#[test]
fn any_bytes() {
    for_choices(700, |mut choices| {
        let dialect = any_dialect(&mut choices);
        let bytes = damaged_code(&mut choices, dialect);
        let _ = logoc_diagnostics::encoding::decode("test", &bytes, None);
        let (image, symbols) = match chirp::read("test", &bytes) {
            Ok(mut image) if image.check_fits(dialect).is_ok() => {
                let symbols = discover::in_program(&mut image, dialect);
                (image, symbols)
            }
            _ if choices.one_in(2) => discover::in_raw_code(&bytes, dialect),
            _ => discover::in_memory(
                &bytes.iter().copied().cycle().take(dialect.memory.size).collect::<Vec<_>>(),
                dialect,
            ),
        };
        let code = Code { image, symbols };
        let _ = logoc_bytecode::verify(&code.image, &code.symbols.routines, dialect);
        code.listing(dialect).render(&Sources::default());
        assert_runs_to_an_end(&code, dialect);
    });
}

#[test]
fn any_dialect_file() {
    for_choices(200, |mut choices| {
        let base = any_dialect(&mut choices);
        let mut lines: Vec<_> = base.dump().lines().map(str::to_owned).collect();
        for _ in 0..=choices.below(3) {
            let place = (choices.below(256) * 256 + choices.below(256)) % lines.len();
            let value = choices
                .pick(&[
                    "0",
                    "1",
                    "2",
                    "127",
                    "255",
                    "65535",
                    "-1",
                    "false",
                    "[]",
                    "\"é\"",
                    "\"infix\"",
                    "[",
                ])
                .unwrap();
            lines[place] = lines[place]
                .split_once(" = ")
                .filter(|_| !choices.one_in(4))
                .map_or(String::new(), |(key, _)| format!("{key} = {value}"));
        }
        let mut sources = Sources::default();
        let file = sources.add("test.toml", lines.join("\n"));
        match logoc_dialects::load(&sources, file) {
            Err(errors) => assert_harmless(&errors, &sources),
            Ok(dialect) => with_deep_stack(|| {
                assert_eq!(dialect.facts().len(), base.facts().len());
                let text = choices.pick(&SAMPLES).unwrap();
                exercise(&text, &dialect, any_dialect(&mut choices));
                exercise(&text, any_dialect(&mut choices), &dialect);
            }),
        }
    });
}

/// Running a command fails the test if it crashes or hangs.
#[test]
fn any_command() {
    for_choices(12, |mut choices| {
        let (text, dialect) = mutated_program(&mut choices);
        let (desk, name) = (Desk::with(&text), &dialect.name);
        desk.write("code.chrp", damaged_code(&mut choices, dialect));
        for file in ["main.logo", "code.chrp"] {
            for command in [
                "build -o out",
                "check --fix",
                "size",
                "run --for 1 --steps 100000 --trace --plot out",
                "disasm",
                "fmt",
                "compare --for 1",
            ] {
                let ran = desk.run(&format!("{command} {file} -t {name}"));
                assert!(ran.status == 0 || !ran.stderr.is_empty(), "{command} failed silently");
            }
            desk.run(&format!("port {file} --from {name} --to bluedot"));
        }
        desk.pipe(&text, &format!("console -t {name} --for 1"));
    });
}

//! What the unit tests share.

use logoc_compiler::{Code, Level};
use logoc_diagnostics::{Diagnostic, Sources};
use logoc_dialects::built_in;
use logoc_syntax::Unit;

use crate::analysis::Needs;
use crate::wiring::Wiring;
use crate::{BuiltIn, Generated, Pins};

fn compile(dialect: &str, text: &str) -> (Code, Sources) {
    let mut sources = Sources::default();
    let unit = Unit::from(sources.add("test.logo", text));
    let dialect = built_in(dialect).unwrap();
    let compilation = logoc_compiler::compile_alone(&sources, &unit, dialect, Level::Literal);
    (compilation.code.unwrap_or_else(|| panic!("{:#?}", compilation.diagnostics)), sources)
}

pub fn needs(dialect: &str, text: &str) -> Needs {
    Needs::of(compile(dialect, text).0.listing(built_in(dialect).unwrap()))
}

/// `pins` is empty, the name of a built-in wiring, or the text of a pins file after its format.
pub fn generate(dialect: &str, text: &str, pins: &str) -> (Generated, Sources) {
    let (code, mut sources) = compile(dialect, text);
    let pins = match BuiltIn::named(pins) {
        Some(built_in) => Pins::BuiltIn(built_in),
        None if pins.is_empty() => Pins::Automatic,
        None => Pins::File(sources.add("pins.toml", format!("format = 1\n{pins}"))),
    };
    (crate::generate(code.listing(built_in(dialect).unwrap()), &sources, pins), sources)
}

/// The code of each diagnostic, and the text that it points at.
pub fn diagnose(dialect: &str, text: &str, pins: &str) -> Vec<String> {
    let (generated, sources) = generate(dialect, text, pins);
    let describe = |diagnostic: &Diagnostic| {
        let place = diagnostic.span().map_or("", |span| sources.text(span));
        format!("{}: {place}", diagnostic.code.name)
    };
    generated.diagnostics.iter().map(describe).collect()
}

pub fn diagnose_pins(board: &str, text: &str) -> Vec<String> {
    diagnose("handylogo", "wait 1", &format!("board = '{board}'\n{text}"))
}

pub fn wiring(text: &str) -> Result<Wiring, Vec<Diagnostic>> {
    let mut sources = Sources::default();
    let file = sources.add("pins.toml", text);
    Wiring::read(&sources, file)
}

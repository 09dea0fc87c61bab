//! What the tests share.

use logoc_compiler::{Code, Compilation, Level};
use logoc_diagnostics::Sources;
use logoc_dialects::Dialect;
use logoc_sim::{Event, Machine, Milliseconds, Options, Setting, Simulation};
use logoc_syntax::Unit;

pub const LEVELS: [Level; 2] = [Level::Literal, Level::Small];

pub fn compile(text: &str, dialect: &Dialect, level: Level) -> (Compilation, Sources) {
    let mut sources = Sources::default();
    let unit = Unit::from(sources.add("test.logo", text));
    (logoc_compiler::compile_alone(&sources, &unit, dialect, level), sources)
}

pub fn simulate(
    code: &Code,
    dialect: &Dialect,
    script: &[Setting],
    limit: Milliseconds,
    options: Options,
) -> Vec<Event> {
    Simulation::behaviour(Machine::running(&code.image, 0, dialect, options), script, limit)
        .collect()
}

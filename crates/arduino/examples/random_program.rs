//! Prints a random program with its inputs, for `tests/emulator/random.test.js`.
//!
//! `random_program DIALECT SEED`

#![allow(clippy::disallowed_methods, reason = "an example prints")]

use std::error::Error;
use std::io::{Write, stdout};

use logoc_testing::{Features, choices, program, script};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestRunner};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [name, seed] = &arguments[..] else { return Err("give a dialect and a seed".into()) };
    let dialect = logoc_dialects::built_in(name).ok_or("there is no such dialect")?;
    let config = Config { rng_seed: RngSeed::Fixed(seed.parse()?), ..Config::default() };
    let mut runner = TestRunner::new(config);
    let mut draw = || choices().new_tree(&mut runner).expect("nothing is filtered").current();

    let mut output = stdout().lock();
    writeln!(output, "; target: {name}")?;
    // Programs act on whole tenths of a second, so the inputs change well away from those.
    for (setting, ms) in script(&mut draw(), dialect).iter().zip((50..).step_by(200)) {
        writeln!(output, "; flags: --set {ms}:{}={}", setting.input.name(dialect), setting.value)?;
    }
    let features = Features { processes: true, rule: true, is_portable: false };
    Ok(write!(output, "{}", program(&mut draw(), dialect, features))?)
}

//! Runs programs with scripted inputs: does each robot stop within a second of hitting a wall?

#![allow(clippy::disallowed_methods, reason = "an example prints")]

use std::io::{Write, stdout};

use logoc::simulation::{EventKind, MotorState, Script};
use logoc::{Dialect, Error};

const BUMP_MS: u64 = 2000;
const HOMEWORK: [&str; 3] = ["a, on waituntil [switcha] off", "a, onfor 100", "a, onn"];

fn stops_in_time(program: &str) -> Result<bool, Error> {
    let image = logoc::compile(program, &Dialect::default())?;
    let mut script = Script::default();
    script.length_ms = BUMP_MS + 1000;
    script.set(BUMP_MS, "switcha", 1);
    let mut after_bump = logoc::run(&image, &script)?.filter(|event| event.ms >= BUMP_MS);
    Ok(after_bump
        .any(|event| matches!(event.kind, EventKind::Motor { state: MotorState::Off, .. })))
}

fn main() -> std::io::Result<()> {
    for program in HOMEWORK {
        let mark = match stops_in_time(program) {
            Ok(true) => "it stops".to_owned(),
            Ok(false) => "it does not stop".to_owned(),
            Err(error) => error.diagnostics()[0].message.clone(),
        };
        writeln!(stdout(), "{program}: {mark}")?;
    }
    Ok(())
}

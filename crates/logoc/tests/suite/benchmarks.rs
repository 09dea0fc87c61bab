//! The large programs that `-Os` is measured on.

use std::path::PathBuf;

use logoc_compiler::{Code, Level};
use logoc_dialects::Dialect;
use logoc_sim::{Event, Machine, Milliseconds, Options, Setting, Simulation};
use logoc_testing::{choices, config};
use proptest::test_runner::TestRunner;

use crate::support::{compile, files_in, root, snapshot};

const LIMIT: Milliseconds = 30_000;

struct Benchmark {
    name: String,
    dialect: &'static Dialect,
    literal: Code,
    small: Code,
}

impl Benchmark {
    fn read(path: PathBuf) -> Self {
        let text = std::fs::read_to_string(&path).unwrap();
        let target = text.lines().find_map(|line| line.strip_prefix("; target: "));
        let dialect = logoc_dialects::built_in(target.unwrap()).unwrap();
        let [literal, small] = [Level::Literal, Level::Small]
            .map(|level| compile(&text, dialect, level).0.code.unwrap());
        Self { name: path.file_stem().unwrap().to_string_lossy().into(), dialect, literal, small }
    }

    fn run(&self, code: &Code, line: usize, script: &[Setting]) -> Vec<Event> {
        let machine = Machine::running(&code.image, line, self.dialect, Options::default());
        Simulation::behaviour(machine, script, LIMIT).collect()
    }

    fn assert_both_levels_agree(&self) {
        let outcome = TestRunner::new(config(4)).run(&choices(), |mut choices| {
            let script = logoc_testing::script(&mut choices, self.dialect);
            for line in 0..self.literal.image.start_lines.len() {
                let expected = self.run(&self.literal, line, &script);
                assert_eq!(self.run(&self.small, line, &script), expected, "{script:?}");
            }
            Ok(())
        });
        outcome.unwrap_or_else(|failure| panic!("{}: {failure}", self.name));
    }
}

/// The snapshot shows what a change to the optimiser gains or loses.
#[test]
fn large_programs_get_smaller_and_do_the_same() {
    let mut table = String::from("program            -O0   -Os\n");
    let paths = files_in(&root().join("crates/compiler/benches/programs"), "logo");
    for benchmark in paths.into_iter().map(Benchmark::read) {
        benchmark.assert_both_levels_agree();
        let [before, after] =
            [&benchmark.literal, &benchmark.small].map(|code| code.image.code.len());
        assert!(before >= 700, "{} is too short to measure on", benchmark.name);
        table += &format!("{:16} {before:5} {after:5}\n", benchmark.name);
    }
    snapshot("optimise", "benchmarks", &table);
}

//! Random valid programs, on which the evaluator, both levels and the formatter must all agree.

mod shared_state;

use std::cell::Cell;

use logoc_compiler::ir::Lowered;
use logoc_compiler::optimise::optimise_watched;
use logoc_compiler::{Code, Compilation, Footprint, Level, codes, lay_out, lower, with_deep_stack};
use logoc_dialects::Dialect;
use logoc_sim::{Event, EventKind, Milliseconds, Options, Setting};
use logoc_testing::{Choices, Features, choices, config, evaluate};
use proptest::test_runner::TestRunner;

use crate::support::{compile, simulate};

const LIMIT: Milliseconds = 8000;
const ALL: Features = Features { processes: true, rule: true, is_portable: false };

/// A program that has compiled with `-O0`.
pub struct Case<'a> {
    pub dialect: &'a Dialect,
    pub text: String,
    pub script: Vec<Setting>,
    pub compilation: Compilation,
}

impl Case<'_> {
    pub fn code(&self) -> &Code {
        self.compilation.code.as_ref().unwrap()
    }

    fn run(&self, code: &Code, options: Options) -> Vec<Event> {
        simulate(code, self.dialect, &self.script, LIMIT, options)
    }

    #[track_caller]
    pub fn assert_same(&self, expected: &[Event], found: &[Event], context: &str) {
        let same = expected.iter().zip(found).take_while(|(left, right)| left == right).count();
        let script: Vec<_> = self
            .script
            .iter()
            .map(|setting| format!("--set {}", setting.text(self.dialect)))
            .collect();
        let (target, text) = (&self.dialect.name, &self.text);
        assert_eq!(
            expected.get(same),
            found.get(same),
            "{context}\n{}\n; target: {target}\n{text}",
            script.join(" ")
        );
    }

    /// Compares the runs of two layouts, up to the first data point outside the buffer. Such a log
    /// goes on to overwrite the code, where it meets other bytes in each.
    #[track_caller]
    fn assert_same_until_overrun(&self, expected: &[Event], found: &[Event], context: &str) {
        let is_overrun = |event: &Event| match event.kind {
            EventKind::Record { index, .. } => !self.dialect.data.has_point(index),
            _ => false,
        };
        match expected.iter().position(is_overrun) {
            Some(last) => {
                self.assert_same(&expected[..=last], found.get(..=last).unwrap_or(found), context);
            }
            None => self.assert_same(expected, found, context),
        }
    }
}

/// A stack on which nothing overflows, so that runs can be compared to their end.
pub fn roomy() -> Options {
    Options { stack: Some(4000), ..Options::default() }
}

/// Tests `cases` programs for each dialect.
pub fn for_programs(cases: u32, features: Features, test: impl Fn(&Case<'_>)) {
    let generate = |choices: &mut Choices, dialect: &Dialect| {
        logoc_testing::program(choices, dialect, features)
    };
    for_generated(cases, &[], generate, test);
}

/// Tests what `generate` writes, with random inputs and these `settings`. Most programs must fit
/// their board, or the test says nothing.
fn for_generated(
    cases: u32,
    settings: &[Setting],
    generate: impl Fn(&mut Choices, &Dialect) -> String,
    test: impl Fn(&Case<'_>),
) {
    for dialect in logoc_dialects::built_ins() {
        let (mut runner, useful) = (TestRunner::new(config(cases)), Cell::new(0));
        let outcome = with_deep_stack(|| {
            runner.run(&choices(), |mut choices| {
                let mut script = logoc_testing::script(&mut choices, dialect);
                script.extend(settings);
                let text = generate(&mut choices, dialect);
                let (compilation, _) = compile(&text, dialect, Level::Literal);
                let limits = [codes::PROGRAM_TOO_LARGE, codes::BLOCK_TOO_LONG];
                match compilation.diagnostics.iter().find(|found| found.is_error()) {
                    Some(error) => {
                        assert!(limits.contains(&error.code), "{}\n{text}", error.message)
                    }
                    None => {
                        test(&Case { dialect, text, script, compilation });
                        useful.set(useful.get() + 1);
                    }
                }
                Ok(())
            })
        });
        outcome.unwrap_or_else(|failure| panic!("{failure}"));
        assert!(useful.get() * 10 >= cases * 7, "only {} programs fitted", useful.get());
    }
}

#[test]
fn both_levels_agree_with_the_evaluator() {
    for_programs(100, ALL, assert_both_levels_agree_with_the_evaluator);
}

#[test]
fn tunes_keep_their_notes() {
    let generate = |choices: &mut Choices, _: &Dialect| logoc_testing::tune(choices);
    for_generated(6, &[], generate, assert_both_levels_agree_with_the_evaluator);
}

fn assert_both_levels_agree_with_the_evaluator(case: &Case<'_>) {
    let Some(expected) = evaluate(&case.compilation.ast, case.dialect, &case.script, LIMIT) else {
        return;
    };
    case.assert_same(&expected, &case.run(case.code(), roomy()), "-O0");
    let small = compile(&case.text, case.dialect, Level::Small).0.code.unwrap();
    case.assert_same(&expected, &case.run(&small, roomy()), "-Os");
}

#[test]
fn small_code_does_the_same_and_every_pass_leaves_sound_code() {
    for_programs(60, ALL, assert_every_pass_keeps_behaviour);
}

fn assert_every_pass_keeps_behaviour(case: &Case<'_>) {
    let dialect = case.dialect;
    let literal = lower(case.compilation.checked.as_ref().unwrap(), dialect);
    let expected = case.run(case.code(), roomy());
    let mut last = case.code().image.clone();
    let mut check = |pass: &str, program: &Lowered| {
        if Footprint::of(program, dialect).fits() {
            let code = lay_out(program, dialect);
            if code.image != last {
                let verdict = logoc_bytecode::verify(&code.image, &code.symbols.routines, dialect);
                assert_eq!(verdict, Ok(()), "after {pass}:\n{}", case.text);
                case.assert_same_until_overrun(&expected, &case.run(&code, roomy()), pass);
                last = code.image;
            }
        }
    };
    let small = optimise_watched(&literal, dialect, &mut check);
    check("the last pass", &small);

    let [before, after] = [&literal, &small].map(|code| Footprint::of(code, dialect));
    assert!(after.bytes() <= before.bytes(), "{}", case.text);
    assert!(after.stack.cells <= before.stack.cells.max(dialect.memory.stack), "{}", case.text);
}

#[test]
fn small_code_is_the_same_on_every_run_and_overflows_no_sooner() {
    for_programs(40, ALL, |case| {
        let small = || compile(&case.text, case.dialect, Level::Small).0.code.unwrap();
        let code = small();
        assert_eq!(code, small());
        let estimate = case.compilation.footprint.as_ref().unwrap().stack.cells;
        let options =
            Options { stack: Some(estimate.max(case.dialect.memory.stack)), ..Options::default() };
        let expected = case.run(case.code(), options);
        if !overflows(&expected) {
            case.assert_same_until_overrun(&expected, &case.run(&code, options), "-Os");
        }
    });
}

fn overflows(events: &[Event]) -> bool {
    events.last().unwrap().kind.is_overflow()
}

#[test]
fn without_recursion_the_estimated_stack_is_enough() {
    for_programs(150, ALL, |case| {
        let stack = &case.compilation.footprint.as_ref().unwrap().stack;
        let events =
            case.run(case.code(), Options { stack: Some(stack.cells), ..Options::default() });
        assert!(stack.has_recursion || !overflows(&events), "{}", case.text);
    });
}

#[test]
fn skipping_idle_time_changes_nothing() {
    for_programs(150, ALL, |case| {
        let stepped =
            case.run(case.code(), Options { skips_idle_time: false, ..Options::default() });
        case.assert_same(&stepped, &case.run(case.code(), Options::default()), "skipping");
    });
}

#[test]
fn compiled_files_disassemble_into_their_own_routines() {
    for_programs(100, ALL, |case| {
        let Code { image, .. } = case.code();
        let mut read =
            logoc_bytecode::chirp::read("test", &logoc_bytecode::chirp::write(image)).unwrap();
        let symbols = logoc_bytecode::discover::in_program(&mut read, case.dialect);
        assert_eq!(&read, image);
        assert_eq!(
            logoc_bytecode::verify(&read, &symbols.routines, case.dialect),
            Ok(()),
            "{}",
            case.text
        );
    });
}

#[test]
fn formatting_keeps_the_bytes_and_the_comments_and_is_stable() {
    for_programs(100, ALL, |case| {
        let gaps = [" ", "  ", "\t", " ; a note [\n", " ", "\n\n\n   ", " ", "\u{a0}", " ", " "];
        let mut random = fastrand::Rng::with_seed(case.text.len() as u64);
        let untidy = |line: &str| match line.strip_prefix("  ") {
            Some(body) => {
                body.split(' ').flat_map(|word| [word, gaps[random.usize(..gaps.len())]]).collect()
            }
            None if line == "end" => "  end\n  Some   prose ( here\n".to_owned(),
            None => format!("{line}\n"),
        };
        let untidy: String = case.text.lines().map(untidy).collect();
        let format = |text: &str| {
            let mut sources = logoc_diagnostics::Sources::default();
            let file = sources.add("test.logo", text);
            logoc_syntax::format(&sources, file, case.dialect).unwrap()
        };
        let tidy = format(&untidy);
        assert_eq!(format(&tidy), tidy);
        assert_eq!(
            compile(&tidy, case.dialect, Level::Literal).0.code.unwrap().image,
            case.code().image
        );
        for kept in ["; a note [", "  Some   prose ( here"] {
            assert_eq!(tidy.matches(kept).count(), untidy.matches(kept).count(), "{tidy}");
        }
    });
}

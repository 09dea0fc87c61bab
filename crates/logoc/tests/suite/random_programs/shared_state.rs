//! Small dense programs whose tasks share globals and motors, and which are started twice.
//!
//! A program shows a value as the pitch of a note. A negative length takes no time, so the length
//! is free to say which note it is.

use std::collections::HashMap;

use logoc_compiler::analysis::Facts;
use logoc_compiler::ir::{Node, Program};
use logoc_compiler::{Level, with_deep_stack};
use logoc_dialects::{Dialect, MotorSet, Operation};
use logoc_sim::{EventKind, Input, Setting};
use logoc_testing::{Choices, choices, config};
use proptest::test_runner::TestRunner;

use super::{
    Case, assert_both_levels_agree_with_the_evaluator, assert_every_pass_keeps_behaviour, roomy,
};
use crate::support::compile;

/// Stands for the length of each note.
const MARK: &str = "#";
const GLOBALS: [&str; 3] = ["x", "y", "flag"];
/// When the remote control starts the first line again.
const RESTART: u64 = 4000;

struct Generator<'a> {
    choices: &'a mut Choices,
    dialect: &'a Dialect,
    /// Whether the motors are only turned round, so that their events show what is selected.
    shows_selection: bool,
    /// How many procedures have been written.
    procedures: usize,
    has_input: bool,
    earlier: Vec<String>,
}

impl Generator<'_> {
    fn pick(&mut self, options: &[&str]) -> String {
        self.choices.pick(options).unwrap().to_owned()
    }

    fn program(&mut self) -> String {
        let mut text = format!("global [{}]\n", GLOBALS.join(" "));
        self.has_input = true;
        for number in 0..self.choices.below(4) {
            let (head, exit, tail) = (self.statements(1), self.condition(), self.statements(1));
            let exit =
                if self.choices.one_in(3) { format!("if {exit} [stop]") } else { String::new() };
            text += &format!("to job{number} :n\n  {head} {exit} {tail}\nend\n");
            self.procedures += 1;
        }
        self.has_input = false;
        let mut lines = vec![self.pick(&["setx 1 sety 2 setflag 0", "setflag 1", "", "a, setx 3"])];
        lines.push(self.statements(1));
        for _ in 0..self.choices.below(3) {
            lines.extend([self.task(), self.statements(2)]);
        }
        lines.push(self.statements(2));
        if self.shows_selection {
            lines.insert(0, "ab, on".into());
        }
        // With nothing left running, the board listens to the remote control.
        lines.push(if self.dialect.has_processes() { "stoprules" } else { "whenoff" }.into());
        text + &format!("to main\n  {}\nend\n", lines.join("\n  "))
    }

    /// A task that acts every few tenths of a second.
    fn task(&mut self) -> String {
        let action = if self.choices.one_in(2) { self.statement(0) } else { self.statements(1) };
        let remainder = if self.dialect.has_processes() { '\\' } else { '%' };
        match if self.dialect.has_processes() { self.choices.below(3) } else { 0 } {
            0 => format!("when [(timer {remainder} 70) > 30] [{action}]"),
            1 => format!("every 1 [{action}]"),
            _ => format!("launch [repeat 3 [{action} wait 1]]"),
        }
    }

    fn statements(&mut self, depth: usize) -> String {
        let statements = (0..2 + self.choices.below(4)).map(|_| self.statement(depth));
        statements.collect::<Vec<_>>().join(" ")
    }

    fn statement(&mut self, depth: usize) -> String {
        let statement = match self.choices.below(if depth == 0 { 12 } else { 17 }) {
            0 | 1 => format!("set{} {}", self.pick(&["x", "y"]), self.value()),
            2 => format!("setflag {}", self.pick(&["0", "1", "switcha", "(flag = 0)"])),
            3 => format!("note {} {MARK}", self.value()),
            4 => format!("wait 1 note {} {MARK} wait 1", self.value()),
            5 => self.pick(&["wait 1", "wait 2"]),
            6 => self.pick(&["a,", "b,", "ab,"]),
            // An `if` is one turn, so no other process comes between these two.
            7 | 8 if self.shows_selection => format!("if 1 [rd note 0 {MARK}]"),
            7 => self.pick(&["on", "off", "thisway", "thatway", "rd", "setpower 3", "onfor 1"]),
            8 => self.pick(&["on wait 1 off", "a, thisway b, thatway ab,", "a, on b, on ab,"]),
            9 if self.procedures > 0 => {
                format!("job{} {}", self.choices.below(self.procedures), self.value())
            }
            9..=11 => {
                let earlier = self.choices.pick(&self.earlier).unwrap_or_default();
                return if self.choices.one_in(2) {
                    earlier
                } else {
                    earlier.replacen(" x", " y", 1)
                };
            }
            12 => format!("if {} [{}]", self.condition(), self.statements(depth - 1)),
            13 => {
                let (condition, head) = (self.condition(), self.statement(0));
                let [yes, no] = ["1", "5"].map(|pitch| format!("[{head} note {pitch} {MARK}]"));
                format!("ifelse {condition} {yes} {no}")
            }
            14 => {
                let (condition, yes, no) =
                    (self.condition(), self.statements(0), self.statement(0));
                format!("if {condition} [{yes}] if {condition} = 0 [{no}]")
            }
            15 => format!("if {} [setx x + 1]", self.condition()),
            _ => format!("repeat {} [{}]", self.pick(&["2", "flag"]), self.statements(depth - 1)),
        };
        if !statement.contains(':') && statement.len() < 80 {
            self.earlier.push(statement.clone());
        }
        statement
    }

    fn value(&mut self) -> String {
        let input = if self.has_input { ":n" } else { "4" };
        self.pick(&["1", "x", "y", "flag", input, "(x + 1)", "(2 - y)", "(y * 3)", "sensora", "7"])
    }

    fn condition(&mut self) -> String {
        let conditions = ["flag", "(flag = 1)", "(x > 0)", "(x = 1)", "(y < 2)", "switcha", "x"];
        self.pick(&conditions)
    }
}

/// Tests `cases` programs for each dialect. `mark` gives the length of each note in turn.
fn for_programs(
    cases: u32,
    shows_selection: bool,
    mark: fn(usize) -> usize,
    test: impl Fn(&Case<'_>),
) {
    for dialect in logoc_dialects::built_ins() {
        let outcome = with_deep_stack(|| {
            TestRunner::new(config(cases)).run(&choices(), |mut choices| {
                let mut script = logoc_testing::script(&mut choices, dialect);
                script.push(Setting { ms: RESTART, input: Input::Infrared, value: 128 });
                let mut generator = Generator {
                    choices: &mut choices,
                    dialect,
                    shows_selection,
                    procedures: 0,
                    has_input: false,
                    earlier: Vec::new(),
                };
                let mut text = generator.program();
                for number in 1..=text.matches(MARK).count() {
                    text = text.replacen(MARK, &format!("-{}", mark(number)), 1);
                }
                let (compilation, _) = compile(&text, dialect, Level::Literal);
                let error = compilation.diagnostics.iter().find(|it| it.is_error());
                match error {
                    Some(error) => assert_eq!(error.code.name, "program-too-large", "{text}"),
                    None => test(&Case { dialect, text, script, compilation }),
                }
                Ok(())
            })
        });
        outcome.unwrap_or_else(|failure| panic!("{failure}"));
    }
}

#[test]
fn every_pass_keeps_what_tasks_share() {
    for_programs(25, false, |_| 1, assert_every_pass_keeps_behaviour);
}

#[test]
fn tasks_that_share_state_do_what_the_evaluator_says() {
    for_programs(60, false, |_| 1, assert_both_levels_agree_with_the_evaluator);
}

/// Each note of `program`, by its length.
fn notes(program: &Program) -> HashMap<i16, &Node> {
    let mut notes = HashMap::new();
    program.walk(|node| {
        if node.is(Operation::Note) {
            notes.insert(node.operands[1].as_number().unwrap(), node);
        }
    });
    notes
}

#[test]
fn every_value_and_selection_in_a_run_is_one_that_the_analysis_allows() {
    for_programs(
        100,
        true,
        |number| number,
        |case| {
            let program = case.compilation.checked.as_ref().unwrap();
            let (facts, notes) = (Facts::of(program, case.dialect), notes(program));
            let mut turned = Vec::new();
            // The first two events start the motors.
            for event in case.run(case.code(), roomy()).into_iter().skip(2) {
                match event.kind {
                    EventKind::Motor { motor, .. } => {
                        turned.extend(case.dialect.motors.named(motor))
                    }
                    EventKind::Note { pitch, tenths } => {
                        let (note, text) = (notes[&tenths], &case.text);
                        let values = facts.values(&note.operands[0]);
                        assert!(values.contains(pitch), "{pitch} at {tenths}: {values:?}\n{text}");
                        let selections = facts.selections(note).each;
                        assert!(!selections.is_empty(), "{tenths} is reached\n{text}");
                        if note.operands[0].as_number() == Some(0) {
                            let selected: MotorSet = turned.drain(..).collect();
                            assert!(selections.contains(&selected), "{tenths}\n{text}");
                        }
                    }
                    _ => {}
                }
            }
        },
    );
}

//! Programs whose tasks share globals and motors, and which are stopped and started again.

use std::collections::HashMap;

use logoc_compiler::analysis::Facts;
use logoc_compiler::ir::{Node, Program};
use logoc_dialects::{MotorSet, Operation};
use logoc_sim::{EventKind, Input, Milliseconds, Setting};
use logoc_testing::{Purpose, shared_state_program};

use super::{
    Case, assert_both_levels_agree_with_the_evaluator, assert_every_pass_keeps_behaviour,
    for_generated, roomy,
};

/// The remote control starts the first line again, or stops it on a board with processes.
const fn remote_code(ms: Milliseconds) -> Setting {
    Setting { ms, input: Input::Infrared, value: 128 }
}

/// The first code comes while most programs wait, and the last when they have finished.
const REMOTE_CODES: [Setting; 3] = [remote_code(250), remote_code(300), remote_code(4000)];

/// Tests `cases` programs for each dialect.
fn for_programs(cases: u32, purpose: Purpose, test: impl Fn(&Case<'_>)) {
    for_generated(
        cases,
        &REMOTE_CODES,
        |choices, dialect| shared_state_program(choices, dialect, purpose),
        test,
    );
}

#[test]
fn every_pass_keeps_what_tasks_share() {
    for_programs(20, Purpose::Behaviour, assert_every_pass_keeps_behaviour);
}

#[test]
fn tasks_that_share_state_do_what_the_evaluator_says() {
    for_programs(50, Purpose::Behaviour, assert_both_levels_agree_with_the_evaluator);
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
    for_programs(100, Purpose::Facts, |case| {
        let program = case.compilation.checked.as_ref().unwrap();
        let (facts, notes) = (Facts::of(program, case.dialect), notes(program));
        let mut turned = Vec::new();
        // The first two events start the motors.
        for event in case.run(case.code(), roomy()).into_iter().skip(2) {
            match event.kind {
                EventKind::Motor { motor, .. } => turned.extend(case.dialect.motors.named(motor)),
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
    });
}

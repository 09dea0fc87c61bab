//! Tests a pass on samples.
//!
//! A sample is the body of `main`, and may go on with `end to ...`. `x` and `y` are globals. It is
//! for a Handy Cricket with a custom instruction `lamp`, or for Handy Logo if it has a `launch`.

use super::Pass;
use crate::ir::{Kind, Lowered, Node};
use crate::lower;
use crate::testing::Sample;

fn sample(text: &str) -> Sample {
    let target = if text.contains("launch") { "handylogo" } else { "extended" };
    Sample::new(target, &format!("global [x y]\nto main {text} end"))
}

/// What `pass` makes of `text`.
pub(super) fn after(pass: Pass, text: &str) -> Lowered {
    let Sample { program, dialect, .. } = &sample(text);
    pass.alone(&lower(program, dialect), dialect).expect("it can be encoded")
}

/// The code of each routine, with `main` in the place of a start line that only calls it.
fn code(program: &Lowered) -> Vec<Node> {
    let mut bodies: Vec<_> = program.routines().map(|routine| routine.body.clone()).collect();
    let line = bodies.pop().expect("there is a start line");
    let has_main = program.procedures.first().is_some_and(|first| first.name == "main");
    if !has_main {
        bodies.insert(0, line);
        for body in &mut bodies {
            body.rewrite(&mut |node| {
                if let Kind::Call(callee) = &mut node.kind {
                    callee.0 += 1;
                }
            });
        }
    }
    bodies
}

/// `pass` must turn the first of each pair into the second.
#[track_caller]
pub(super) fn assert_becomes(pass: Pass, pairs: &[(&str, &str)]) {
    for (before, expected) in pairs {
        let Sample { program, dialect, .. } = &sample(expected);
        let is_same = code(&after(pass, before)) == code(&lower(program, dialect));
        assert!(is_same, "`{before}` has not become `{expected}`");
    }
}

/// `pass` must leave each of `texts` alone.
#[track_caller]
pub(super) fn assert_unchanged(pass: Pass, texts: &[&str]) {
    assert_becomes(pass, &texts.iter().map(|&text| (text, text)).collect::<Vec<_>>());
}

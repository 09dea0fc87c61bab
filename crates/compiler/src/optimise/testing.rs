//! Tests a pass on samples.
//!
//! A sample is the body of `main`, and may go on with `end to ...`. `x` and `y` are globals. It is
//! for a Handy Cricket with a custom instruction `lamp`, or for Handy Logo if it needs that.

use super::Pass;
use crate::ir::{Kind, Lowered, Node};
use crate::lower;
use crate::testing::Sample;

/// `text` as a whole program.
pub(super) fn sample(text: &str) -> Sample {
    let needs_handy_logo = ["launch", "make", "print"].iter().any(|word| text.contains(word));
    let target = if needs_handy_logo { "handylogo" } else { "extended" };
    Sample::new(target, &format!("global [x y]\nto main {text} end"))
}

/// What `pass` makes of `text`.
pub(super) fn after(pass: Pass, text: &str) -> Lowered {
    let Sample { program, dialect, .. } = &sample(text);
    pass.alone(&lower(program, dialect), dialect).expect("it can be encoded")
}

/// The code of each routine, with `main` and the start line that calls it as one.
fn code(program: &Lowered) -> Vec<Node> {
    let mut bodies: Vec<_> = program.routines().map(|routine| routine.body.clone()).collect();
    let mut line = bodies.pop().expect("there is a start line");
    let has_main = program.procedures.first().is_some_and(|first| first.name == "main");
    if has_main {
        line.operands.pop();
        bodies[0].operands.splice(..0, line.operands);
    } else {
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

/// `pass` must leave `text` alone if more lines may follow it, and only then.
#[track_caller]
pub(super) fn assert_unchanged_at_console(pass: Pass, text: &str) {
    let Sample { program, dialect, .. } = &sample(text);
    let mut literal = lower(program, dialect);
    assert_ne!(code(&after(pass, text)), code(&literal));
    literal.0.is_open = true;
    assert_eq!(code(&pass.alone(&literal, dialect).expect("it can be encoded")), code(&literal));
}

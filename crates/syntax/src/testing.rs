//! What this crate's unit tests share.

use logoc_diagnostics::{Applicability, Diagnostic, Patch, Sources};

use crate::ast::Program;

pub(crate) const BLUE_DOT: &str = "bluedot";
pub(crate) const CRICKET: &str = "handycricket";
pub(crate) const BOARD: &str = "handylogo";

pub(crate) fn parse(target: &str, text: &str) -> (Program, Vec<Diagnostic>) {
    let mut sources = Sources::default();
    let file = sources.add("sample.logo", text);
    let dialect = logoc_dialects::built_in(target).expect("the target is built in");
    crate::parse(&sources, &file.into(), dialect)
}

/// The message and the help of each diagnostic.
pub(crate) fn messages(target: &str, text: &str) -> Vec<String> {
    let said = |error: Diagnostic| format!("{}. {}", error.message, error.help.unwrap_or_default());
    parse(target, text).1.into_iter().map(said).collect()
}

#[track_caller]
pub(crate) fn assert_clean(target: &str, text: &str) {
    assert_eq!(messages(target, text), [""; 0], "{text}");
}

/// `text` must get just one message, which holds `words`.
#[track_caller]
pub(crate) fn assert_explains(target: &str, text: &str, words: &str) {
    let messages = messages(target, text);
    assert!(messages.len() == 1 && messages[0].contains(words), "{text}: {messages:#?}");
}

/// The first error of `text` must have an unambiguous fix, which gives `expected`.
#[track_caller]
pub(crate) fn assert_fixes(target: &str, text: &str, expected: &str) {
    assert_eq!(first_fix(target, text), (expected.to_owned(), Applicability::Unambiguous));
}

/// The same, for a fix that is only likely.
#[track_caller]
pub(crate) fn assert_suggests(target: &str, text: &str, expected: &str) {
    assert_eq!(first_fix(target, text), (expected.to_owned(), Applicability::Likely));
}

#[track_caller]
fn first_fix(target: &str, text: &str) -> (String, Applicability) {
    let errors = parse(target, text).1;
    let Some(fix) = errors.first().and_then(|error| error.fix.as_deref()) else {
        panic!("{text} has no fix: {errors:#?}")
    };
    let mut patch = Patch::default();
    patch.add(fix);
    (patch.apply(fix.file(), text), fix.applicability)
}

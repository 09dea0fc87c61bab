//! What the lints' unit tests share.

use logoc_diagnostics::{Diagnostic, Sources};

use crate::{Level, compile_alone};

pub(super) const CRICKET: &str = "handycricket";
pub(super) const BOARD: &str = "handylogo";

/// `text` is the body of `main`, and may go on with `end to ...`. `x` and `y` are globals.
fn warnings(target: &str, text: &str) -> Vec<Diagnostic> {
    let dialect = logoc_dialects::built_in(target).unwrap();
    let mut sources = Sources::default();
    let file = sources.add("sample.logo", format!("global [x y]\nto main {text} end"));
    compile_alone(&sources, &file.into(), dialect, Level::Literal).diagnostics
}

/// Each program must get just one message, with this `code`, that says the words beside it.
#[track_caller]
pub(super) fn assert_warns(code: &str, cases: &[(&str, &str, &str)]) {
    for (target, text, words) in cases {
        let found = warnings(target, text);
        let codes: Vec<_> = found.iter().map(|warning| warning.code.name).collect();
        assert_eq!(codes, [code], "{text}");
        let Diagnostic { message, labels, help, .. } = &found[0];
        let said = format!("{message} {labels:?} {help:?}");
        assert!(said.contains(words), "{text}: {said}");
    }
}

#[track_caller]
pub(super) fn assert_quiet(target: &str, texts: &[&str]) {
    for text in texts {
        let messages: Vec<_> =
            warnings(target, text).into_iter().map(|warning| warning.message).collect();
        assert!(messages.is_empty(), "{text}: {messages:?}");
    }
}

//! What this crate's unit tests share.

use logoc_diagnostics::{Diagnostic, Sources};
use logoc_dialects::{Dialect, built_in};

use crate::ir::{Checked, Node};
use crate::{Level, apply_certain_fixes, compile_alone};

/// Custom instructions, and a word whose code has several parts.
const EXTENDED: &str = r#"
format = 1
extends = "handycricket"
name = "extended"
title = "Extended Cricket"
[custom]
lamp = { opcode = 90, inputs = 1 }
[words]
lamp = { inputs = ["level"], help = "Lights the lamp." }
both = { code = "a, on b, off", help = "Starts A and stops B." }
"#;

/// A program without errors.
pub(crate) struct Sample {
    pub dialect: Dialect,
    pub program: Checked,
    sources: Sources,
}

impl Sample {
    /// Checks `text` for a built-in `target`, or for `extended`.
    pub fn new(target: &str, text: &str) -> Self {
        let mut sources = Sources::default();
        let dialect = built_in(target).cloned().unwrap_or_else(|| {
            assert_eq!(target, "extended");
            let file = sources.add("extended.toml", EXTENDED);
            logoc_dialects::load(&sources, file).expect("the dialect is right")
        });
        let file = sources.add("sample.logo", text);
        let compilation = compile_alone(&sources, &file.into(), &dialect, Level::Literal);
        let program =
            compilation.checked.unwrap_or_else(|| panic!("{text}: {:?}", compilation.diagnostics));
        Self { dialect, program, sources }
    }

    /// The first node whose source is `text`. A routine's whole body does not count.
    pub fn node(&self, text: &str) -> &Node {
        let mut statements = self.program.routines().flat_map(|routine| routine.statements());
        let mut is_it = |node: &Node| self.sources.text(node.span) == text;
        let found = statements.find_map(|statement| statement.find(&mut is_it));
        found.unwrap_or_else(|| panic!("there is no `{text}`"))
    }
}

fn errors(target: &str, text: &str) -> Vec<Diagnostic> {
    let mut sources = Sources::default();
    let file = sources.add("sample.logo", text);
    let dialect = built_in(target).expect("the target is built in");
    let mut errors = compile_alone(&sources, &file.into(), dialect, Level::Literal).diagnostics;
    errors.retain(Diagnostic::is_error);
    errors
}

/// The code of each error of `text`.
pub(crate) fn error_codes(target: &str, text: &str) -> Vec<&'static str> {
    errors(target, text).iter().map(|error| error.code.name).collect()
}

/// `text` must have just one error, whose message or help holds `words`.
#[track_caller]
pub(crate) fn assert_explains(target: &str, text: &str, words: &str) {
    let said = |error: &Diagnostic| format!("{} {:?}", error.message, error.help);
    let said: Vec<_> = errors(target, text).iter().map(said).collect();
    assert!(said.len() == 1 && said[0].contains(words), "{text}: {said:#?}");
}

/// `text` with its certain fixes applied, round after round, if it has any. It must have an error.
#[track_caller]
pub(crate) fn certain_fix(target: &str, text: &str) -> Option<String> {
    assert!(!error_codes(target, text).is_empty(), "{text} has no error");
    let mut sources = Sources::default();
    let file = sources.add("sample.logo", text);
    let counts = apply_certain_fixes(&mut sources, &file.into(), built_in(target)?);
    (counts != [0]).then(|| sources[file].text().to_owned())
}

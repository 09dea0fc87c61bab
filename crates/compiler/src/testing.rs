//! What this crate's unit tests share.

use logoc_diagnostics::Sources;
use logoc_dialects::{Dialect, built_in};

use crate::ir::{Checked, Node};
use crate::{Level, compile_alone};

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

//! Correct programs get no warning. Each lint has its own tests beside it.

use logoc_compiler::Level;

use crate::support::compile;

#[test]
fn the_examples_get_no_warning() {
    for path in crate::support::examples() {
        let text = std::fs::read_to_string(&path).unwrap();
        let folder = path.parent().unwrap().file_name().unwrap().to_str().unwrap();
        // The others need a library or a dialect file, and are built by the tests of the manual.
        if let Some(dialect) = logoc_dialects::built_in(folder).filter(|_| !text.contains("--lib"))
        {
            let diagnostics = compile(&text, dialect, Level::Literal).0.diagnostics;
            assert!(diagnostics.is_empty(), "{}: {diagnostics:?}", path.display());
        }
    }
}

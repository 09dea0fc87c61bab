//! Parsing and formatting.

use std::sync::Arc;

use logoc_compiler::with_deep_stack;
use logoc_diagnostics::Diagnostic;
use logoc_syntax::Unit;

use crate::ast::Tree;
use crate::{Dialect, Error, Source, diagnostic, source};

/// Parses several files as one program. [`ast`](crate::ast) has an example.
///
/// A program with mistakes has a tree too. The dialect is needed because it says how many inputs
/// each word takes.
///
/// # Errors
///
/// Only if the files hold more than 1 MiB.
pub fn parse(files: &[Source<'_>], dialect: &Dialect) -> Result<Tree, Error> {
    let (sources, files) = source::gather(files)?;
    let (sources, unit) = (Arc::new(sources), Unit { files, ..Unit::default() });
    let (program, mut diagnostics) =
        with_deep_stack(|| logoc_syntax::parse(&sources, &unit, dialect.facts()));
    diagnostics.sort_by_key(Diagnostic::span);
    let diagnostics = diagnostic::publish(diagnostics, &sources);
    Ok(Tree::new(program, sources, diagnostics))
}

/// Indents and spaces a file as `logoc fmt` does. That never changes what it compiles to.
///
/// ```
/// use logoc::{Dialect, Source};
///
/// let file = Source::new("untidy.logo", "to main\nrepeat 3[ beep ]\nend");
/// assert_eq!(logoc::format(file, &Dialect::default())?, "to main\n  repeat 3 [beep]\nend\n");
/// # Ok::<(), logoc::Error>(())
/// ```
///
/// # Errors
///
/// If the file has a syntax error. A word that it does not define is none.
pub fn format(file: Source<'_>, dialect: &Dialect) -> Result<String, Error> {
    let (sources, files) = source::gather(&[file])?;
    with_deep_stack(|| logoc_syntax::format(&sources, files[0], dialect.facts()))
        .map_err(|errors| Error::new(errors, &Arc::new(sources)))
}

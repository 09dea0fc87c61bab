//! Source files, as the library's users give them.

use logoc_diagnostics::codes::WRONG_USAGE;
use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, FileId, MAX_SOURCE_BYTES, Sources, encoding};
use logoc_dialects::Library;
use logoc_syntax::Unit;

use crate::Error;

/// The text of one source file.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Source<'a> {
    /// What diagnostics call it.
    pub name: &'a str,
    /// Its text, with any kind of line end.
    pub text: &'a str,
}

impl<'a> Source<'a> {
    /// A file called `name` that holds `text`.
    pub fn new(name: &'a str, text: &'a str) -> Self {
        Self { name, text }
    }
}

/// Makes `files` the sources of one program, unless they hold too much text to be read.
pub(crate) fn gather(files: &[Source<'_>]) -> Result<(Sources, Vec<FileId>), Error> {
    let (mut sources, mut ids, mut bytes) = (Sources::default(), Vec::new(), 0);
    for file in files {
        bytes += file.text.len();
        if bytes > MAX_SOURCE_BYTES {
            return Err(Error::unplaced(encoding::too_large(file.name)));
        }
        ids.push(sources.add(file.name, file.text));
    }
    Ok((sources, ids))
}

/// The same, with the commands of `--run` and the libraries of `--lib`.
pub(crate) fn gather_unit(
    files: &[Source<'_>],
    run: Option<&str>,
    libraries: &[String],
) -> Result<(Sources, Unit), Error> {
    let (mut sources, files) = gather(files)?;
    let mut unit = Unit { files, ..Unit::default() };
    for name in libraries {
        let Some(library) = Library::named(name) else {
            let message = format!("there is no library called {}", quote(name));
            return Err(Error::unplaced(Diagnostic::new(WRONG_USAGE, message)));
        };
        unit.libraries.push(sources.add(format!("<{name}>"), library.text));
    }
    unit.run = run.map(|commands| sources.add("--run", commands));
    Ok((sources, unit))
}

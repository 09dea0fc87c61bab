//! Compiles Cricket Logo and Handy Logo: source and a dialect in, an image or diagnostics out.
//!
//! ```
//! let dialect = logoc::Dialect::built_in("bluedot").expect("it is built in");
//! let image = logoc::compile("to main beep end", &dialect)?;
//! assert_eq!(image.code(), [0, 12, 7, 128, 0, 0]);
//!
//! let error = logoc::compile("to main beeep end", &dialect).unwrap_err();
//! assert_eq!(error.diagnostics()[0].code, "unknown-word");
//! # Ok::<(), logoc::Error>(())
//! ```
//!
//! This is the whole public API, and later releases only add to it. It does no I/O. The other
//! `logoc-*` crates are internal.

mod diagnostic;
mod dialect;
mod image;

pub use diagnostic::{Diagnostic, Error, Place, Severity};
pub use dialect::Dialect;
pub use image::Image;
use logoc_compiler::{Compilation, Level};
use logoc_diagnostics::Sources;
use logoc_syntax::Unit;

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

/// How hard the compiler tries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Optimisation {
    /// The bytes follow the source, as with `-O0`.
    #[default]
    Literal,
    /// As few bytes as can be found, as with `-Os`.
    Size,
}

/// Choices for [`compile_with`]. Start from the default, and set what differs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// How hard the compiler tries.
    pub optimisation: Optimisation,
    /// Commands that take the place of start line 1, as with `--run`.
    pub run: Option<String>,
}

/// Compiles a program of one file, with the default options.
///
/// A `; target:` comment in it has no effect: `dialect` decides.
///
/// # Errors
///
/// If the program has a mistake, or does not fit the board.
pub fn compile(source: &str, dialect: &Dialect) -> Result<Image, Error> {
    compile_with(&[Source::new("program", source)], dialect, &Options::default())
}

/// Compiles several files as one program.
///
/// ```
/// use logoc::{Dialect, Optimisation, Options, Source};
///
/// let mut options = Options::default();
/// options.optimisation = Optimisation::Size;
/// options.run = Some("chirp".into());
/// let files = [Source::new("sounds.logo", "to chirp beep end")];
/// let image = logoc::compile_with(&files, &Dialect::default(), &options)?;
/// assert_eq!(image.code(), [12, 0]);
/// # Ok::<(), logoc::Error>(())
/// ```
///
/// # Errors
///
/// If the program has a mistake, or does not fit the board.
pub fn compile_with(
    files: &[Source<'_>],
    dialect: &Dialect,
    options: &Options,
) -> Result<Image, Error> {
    let mut sources = Sources::default();
    let unit = Unit {
        files: files.iter().map(|file| sources.add(file.name, file.text)).collect(),
        run: options.run.as_ref().map(|commands| sources.add("run", commands)),
        ..Unit::default()
    };
    let level = match options.optimisation {
        Optimisation::Literal => Level::Literal,
        Optimisation::Size => Level::Small,
    };
    logoc_compiler::with_deep_stack(|| {
        let Compilation { code, diagnostics, .. } =
            logoc_compiler::compile(&sources, &unit, dialect.facts(), level);
        let diagnostics = diagnostic::publish(diagnostics, &sources);
        match code {
            Some(code) => Ok(Image::new(code, dialect.clone(), sources, diagnostics)),
            None => Err(Error::new(diagnostics)),
        }
    })
}

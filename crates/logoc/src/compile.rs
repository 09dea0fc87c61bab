//! From source to an image.

use logoc_compiler::{Level, compile_transformed, with_deep_stack};

use crate::pass::{self, Pass};
use crate::{Dialect, Error, Image, Source, source};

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

impl Optimisation {
    pub(crate) fn level(self) -> Level {
        match self {
            Self::Literal => Level::Literal,
            Self::Size => Level::Small,
        }
    }
}

/// Choices for [`compile_with`]. Start from the default, and set what differs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// How hard the compiler tries.
    pub optimisation: Optimisation,
    /// Commands that take the place of start line 1, as with `--run`.
    pub run: Option<String>,
    /// The drivers that the program may call, by the names of `--lib`.
    pub libraries: Vec<String>,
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
    compile_with_passes(files, dialect, options, &mut [])
}

/// Compiles several files as one program, with `passes` of your own. [`pass`](crate::pass) has an
/// example.
///
/// # Errors
///
/// If the program has a mistake, if a pass refuses it or leaves code that is not valid, or if it
/// does not fit the board afterwards.
pub fn compile_with_passes(
    files: &[Source<'_>],
    dialect: &Dialect,
    options: &Options,
    passes: &mut [&mut dyn Pass],
) -> Result<Image, Error> {
    let (mut sources, mut unit) = source::gather_unit(files, None, &options.libraries)?;
    unit.run = options.run.as_ref().map(|commands| sources.add("run", commands));
    let (facts, level) = (dialect.facts(), options.optimisation.level());
    with_deep_stack(|| {
        let compilation = if passes.is_empty() {
            logoc_compiler::compile(&sources, &unit, facts, level)
        } else {
            let mut transform = |program: &mut _| pass::run_all(passes, program, facts);
            compile_transformed(&sources, &unit, facts, level, Some(&mut transform))
        };
        Image::new(compilation, dialect.clone(), sources)
    })
}

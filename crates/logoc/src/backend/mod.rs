//! Outputs. Each kind of `logoc --emit` is a [`Backend`], and you can write your own.
//!
//! ```
//! use logoc::backend::{Artifact, Backend, Bytes};
//! use logoc::{Dialect, Error, Image};
//!
//! /// The size of each routine.
//! struct Sizes;
//!
//! impl Backend for Sizes {
//!     fn emit(&self, image: &Image) -> Result<Artifact, Error> {
//!         let mut text = String::new();
//!         for routine in image.routines() {
//!             let bytes: usize = routine.instructions.iter().map(|each| each.bytes.len()).sum();
//!             text += &format!("{}: {bytes}\n", routine.name);
//!         }
//!         Ok(Artifact::new(text))
//!     }
//! }
//!
//! let image = logoc::compile("to main beep end", &Dialect::default())?;
//! assert_eq!(Bytes.emit(&image)?.contents, b"0 12 7 128 0 0\n");
//! assert_eq!(Sizes.emit(&image)?.contents, b"main: 3\nstart line 1: 3\n");
//! # Ok::<(), Error>(())
//! ```

mod arduino;
mod json;

pub use arduino::Arduino;
pub use json::Json;

use crate::{Diagnostic, Error, Image};

/// Turns a compiled program into the contents of a file.
pub trait Backend {
    /// The output for `image`.
    ///
    /// # Errors
    ///
    /// If this kind of output cannot hold the program. Make one with [`Error::refusal`].
    fn emit(&self, image: &Image) -> Result<Artifact, Error>;
}

/// What a [`Backend`] has made.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Artifact {
    /// The bytes of the file.
    pub contents: Vec<u8>,
    /// The back end's own warnings, beyond [`Image::warnings`].
    pub warnings: Vec<Diagnostic>,
    /// Paragraphs for the person who is to use the file.
    pub notes: Vec<String>,
}

impl Artifact {
    /// One with no warnings and no notes.
    pub fn new(contents: impl Into<Vec<u8>>) -> Self {
        Self { contents: contents.into(), warnings: Vec::new(), notes: Vec::new() }
    }
}

/// `--emit chirp`: a Chirp file, which `logoc download` and `logoc run` take.
#[derive(Clone, Copy, Debug, Default)]
pub struct Chirp;

impl Backend for Chirp {
    fn emit(&self, image: &Image) -> Result<Artifact, Error> {
        Ok(Artifact::new(image.to_chirp()))
    }
}

/// `--emit raw`: the code alone.
#[derive(Clone, Copy, Debug, Default)]
pub struct Raw;

impl Backend for Raw {
    fn emit(&self, image: &Image) -> Result<Artifact, Error> {
        Ok(Artifact::new(image.code()))
    }
}

/// `--emit hex`: Intel HEX, with the start pointers.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hex;

impl Backend for Hex {
    fn emit(&self, image: &Image) -> Result<Artifact, Error> {
        Ok(Artifact::new(logoc_bytecode::hex::write(&image.code.image, image.dialect().facts())))
    }
}

/// `--emit bytes`: the code as decimal numbers on one line.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bytes;

impl Backend for Bytes {
    fn emit(&self, image: &Image) -> Result<Artifact, Error> {
        let numbers: Vec<_> = image.code().iter().map(u8::to_string).collect();
        Ok(Artifact::new(numbers.join(" ") + "\n"))
    }
}

/// `--emit listing`: the instructions under their source lines. Its layout may change.
#[derive(Clone, Copy, Debug, Default)]
pub struct Listing;

impl Backend for Listing {
    fn emit(&self, image: &Image) -> Result<Artifact, Error> {
        Ok(Artifact::new(image.listing()))
    }
}

/// `--emit ast`: the syntax tree as indented text. Its layout may change.
#[derive(Clone, Copy, Debug, Default)]
pub struct Ast;

impl Backend for Ast {
    fn emit(&self, image: &Image) -> Result<Artifact, Error> {
        let draw = || logoc_syntax::tree(&image.tree().program, image.sources());
        Ok(Artifact::new(logoc_compiler::with_deep_stack(draw)))
    }
}

//! The public form of a compiled program.

use logoc_compiler::Code;
use logoc_diagnostics::Sources;

use crate::{Diagnostic, Dialect};

/// A compiled program that fits its board, and has passed the verifier.
#[derive(Clone, Debug)]
pub struct Image {
    code: Code,
    dialect: Dialect,
    sources: Sources,
    warnings: Vec<Diagnostic>,
}

impl Image {
    pub(crate) fn new(
        code: Code,
        dialect: Dialect,
        sources: Sources,
        warnings: Vec<Diagnostic>,
    ) -> Self {
        Self { code, dialect, sources, warnings }
    }

    /// The bytes of its procedures and start lines.
    pub fn code(&self) -> &[u8] {
        &self.code.image.code
    }

    /// Where the code goes in the board's memory. Arrays lie below it.
    pub fn load_address(&self) -> u16 {
        self.code.image.load_address.0
    }

    /// The address of each start line, from line 1.
    pub fn start_lines(&self) -> impl Iterator<Item = u16> {
        self.code.image.start_lines.iter().map(|address| address.0)
    }

    /// The first 50 warnings about it.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The contents of its Chirp file.
    pub fn to_chirp(&self) -> Vec<u8> {
        logoc_bytecode::chirp::write(&self.code.image)
    }

    /// Its instructions under their source lines. This is for people, and its layout may change.
    pub fn listing(&self) -> String {
        self.code.listing(self.dialect.facts()).render(&self.sources)
    }
}

//! The public form of a compiled program.

use std::fmt;
use std::sync::Arc;

use logoc_bytecode::listing::Row;
use logoc_compiler::{Code, Compilation};
use logoc_diagnostics::Sources;

use crate::ast::Tree;
use crate::{Diagnostic, Dialect, Error, diagnostic};

/// A compiled program that fits its board, and has passed the verifier.
#[derive(Clone)]
pub struct Image {
    pub(crate) code: Code,
    pub(crate) dialect: Dialect,
    pub(crate) tree: Tree,
    pub(crate) byte_limit: usize,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// A procedure or a start line of an [`Image`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Routine {
    /// Its name, for people. The compiler names those that it has made itself.
    pub name: String,
    /// Whether it is called, rather than started by a button or a menu item.
    pub is_procedure: bool,
    /// The names of its inputs and then of its local variables, without colons.
    pub inputs: Vec<String>,
    /// The address of its first byte.
    pub address: u16,
    /// All its bytes, in order. A procedure's first entry is its count of inputs.
    pub instructions: Vec<Instruction>,
}

/// One instruction of a [`Routine`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instruction {
    /// The address of its first byte.
    pub address: u16,
    /// Its opcode, and what follows that.
    pub bytes: Vec<u8>,
    /// How a listing shows it, such as `byte 5` or `call main`.
    pub text: String,
    /// The name of the file and the line, from 1, that a listing shows it under.
    pub line: Option<(String, usize)>,
}

impl Image {
    pub(crate) fn new(
        compilation: Compilation,
        dialect: Dialect,
        sources: Sources,
    ) -> Result<Self, Error> {
        let Compilation { ast, code, footprint, diagnostics, .. } = compilation;
        let sources = Arc::new(sources);
        let (Some(code), Some(footprint)) = (code, footprint) else {
            return Err(Error::new(diagnostics, &sources));
        };
        let warnings = diagnostic::publish(diagnostics, &sources);
        let tree = Tree::new(ast, sources, Vec::new());
        Ok(Self { code, dialect, tree, byte_limit: footprint.limit, warnings })
    }

    pub(crate) fn sources(&self) -> &Arc<Sources> {
        &self.tree.sources
    }

    /// The dialect that it was compiled for.
    pub fn dialect(&self) -> &Dialect {
        &self.dialect
    }

    /// The syntax tree of its source.
    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    /// How many bytes of the board it takes: its arrays and its code.
    pub fn bytes_used(&self) -> usize {
        self.code.image.range().end
    }

    /// How many it may take. That can be less for a program that records data.
    pub fn byte_limit(&self) -> usize {
        self.byte_limit
    }

    /// Its procedures and start lines, in order of address.
    pub fn routines(&self) -> impl Iterator<Item = Routine> {
        let listing = self.code.listing(self.dialect.facts());
        self.code.symbols.routines.iter().map(move |routine| Routine {
            name: routine.name.clone(),
            is_procedure: routine.is_procedure(),
            inputs: routine.inputs().to_vec(),
            address: logoc_bytecode::Address::at(routine.range.start).0,
            instructions: listing
                .rows(routine)
                .into_iter()
                .map(|row| self.instruction(row))
                .collect(),
        })
    }

    fn instruction(&self, row: Row<'_>) -> Instruction {
        let sources = self.sources();
        Instruction {
            address: logoc_bytecode::Address::at(row.address).0,
            bytes: row.bytes.to_vec(),
            line: row.line(sources).map(|(file, line)| (sources[file].name().to_owned(), line)),
            text: row.text,
        }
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
        self.code.listing(self.dialect.facts()).render(self.sources())
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Image")
            .field("dialect", &self.dialect)
            .field("code", &self.code())
            .field("warnings", &self.warnings)
            .finish_non_exhaustive()
    }
}

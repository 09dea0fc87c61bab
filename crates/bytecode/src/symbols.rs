//! Names and source places for the parts of an image.

use std::ops::Range;

use logoc_diagnostics::Span;

/// What kind of code a routine is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RoutineKind {
    /// It starts with a count of inputs, and is called.
    Procedure {
        /// The names of its inputs, without colons.
        inputs: Vec<String>,
    },
    /// It is started by a button or a menu item.
    StartLine,
}

/// A procedure or a start line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Routine {
    /// Its name, for people.
    pub name: String,
    /// What kind it is.
    pub kind: RoutineKind,
    /// The addresses of its bytes.
    pub range: Range<usize>,
}

impl Routine {
    /// Start line `number`, counted from 1.
    pub fn start_line(number: usize, range: Range<usize>) -> Self {
        Self { name: format!("start line {number}"), kind: RoutineKind::StartLine, range }
    }

    /// The names of its inputs.
    pub fn inputs(&self) -> &[String] {
        match &self.kind {
            RoutineKind::Procedure { inputs } => inputs,
            RoutineKind::StartLine => &[],
        }
    }

    /// Whether it is called rather than started.
    pub fn is_procedure(&self) -> bool {
        self.kind != RoutineKind::StartLine
    }

    /// The address of its first instruction.
    pub fn body(&self) -> usize {
        self.range.start + usize::from(self.is_procedure())
    }
}

/// An array, and where it lies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Array {
    /// Its name.
    pub name: String,
    /// The addresses of its bytes.
    pub range: Range<usize>,
}

impl Array {
    /// The bytes of one element.
    pub const ELEMENT_BYTES: usize = 2;
}

/// The variable that an instruction is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// The global with this index.
    Global(usize),
    /// The array with this index.
    Array(usize),
}

/// Where an instruction, or a count of inputs, came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    /// The address of its first byte.
    pub address: usize,
    /// The source that it stands for, with all its inputs.
    pub span: Span,
    /// The variable that it is about.
    pub subject: Option<Subject>,
}

/// What is known about an image beyond its bytes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Symbols {
    /// In order of address.
    pub routines: Vec<Routine>,
    /// The names of the globals, by number.
    pub globals: Vec<String>,
    /// In order of address.
    pub arrays: Vec<Array>,
    /// In order of address. Code read from a file has none.
    pub locations: Vec<Location>,
}

impl Symbols {
    /// The routine that holds the byte at `address`.
    pub fn routine_at(&self, address: usize) -> Option<&Routine> {
        let index = self.routines.partition_point(|routine| routine.range.end <= address);
        self.routines.get(index).filter(|routine| routine.range.contains(&address))
    }

    /// Where the instruction at `address` came from.
    pub fn location(&self, address: usize) -> Option<&Location> {
        let index =
            self.locations.binary_search_by_key(&address, |location| location.address).ok()?;
        Some(&self.locations[index])
    }
}

//! The code that a word expands to.

use crate::Operation;

/// A piece of the code that a word compiles to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Template {
    /// A constant.
    Number(i16),
    /// The word's input with this index.
    Input(usize),
    /// An operation on its operands.
    Operation(Operation, Vec<Template>),
}

impl Template {
    /// Whether it gives a value.
    pub fn reports(&self) -> bool {
        match self {
            Self::Number(_) | Self::Input(_) => true,
            Self::Operation(operation, _) => operation.reports(),
        }
    }
}

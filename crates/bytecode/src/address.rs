//! Addresses, which have 16 bits on every board.

use std::fmt;

/// A place in a board's memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(pub u16);

impl Address {
    /// The address of the byte at `index`, wrapping at 16 bits as the boards do.
    pub fn at(index: usize) -> Self {
        Self(index as u16)
    }

    /// The index of its byte in memory.
    pub fn index(self) -> usize {
        self.0.into()
    }
}

impl fmt::Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

//! The source of a generator's decisions.

use proptest::prelude::*;

/// A row of bytes, read as decisions. proptest shrinks the bytes, and with them what is generated:
/// 0 always picks the first and simplest option, and a row that has run out reads as zeros.
#[derive(Clone)]
pub struct Choices(std::vec::IntoIter<u8>);

/// Rows long enough for a program of some hundred bytes.
pub fn choices() -> impl Strategy<Value = Choices> {
    prop::collection::vec(any::<u8>(), 0..1500).prop_map(|bytes| Choices(bytes.into_iter()))
}

impl std::fmt::Debug for Choices {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{} choices", self.0.len())
    }
}

impl Choices {
    /// A number below `limit`, which is at most 256.
    pub fn below(&mut self, limit: usize) -> usize {
        usize::from(self.0.next().unwrap_or(0)) % limit.max(1)
    }

    /// True about once in `times`.
    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == times - 1
    }

    /// One of `options`, if there are any.
    pub fn pick<T: Clone>(&mut self, options: &[T]) -> Option<T> {
        options.get(self.below(options.len())).cloned()
    }
}

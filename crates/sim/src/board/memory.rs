//! The board's memory, which holds arrays, code and recorded data alike.

use std::ops::Range;

use crate::FaultKind;

#[derive(Clone, Debug)]
pub(crate) struct Memory {
    bytes: Vec<u8>,
    /// Covers the bytes that have been decoded as code.
    code: Option<Range<usize>>,
    /// Whether one of those has changed since.
    has_stale_code: bool,
}

impl Memory {
    pub fn new(size: usize) -> Self {
        Self { bytes: vec![0; size], code: None, has_stale_code: false }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    #[inline]
    pub fn byte(&self, address: usize) -> Result<u8, FaultKind> {
        self.bytes.get(address).copied().ok_or(FaultKind::BadAddress(address))
    }

    #[inline]
    pub fn word(&self, address: usize) -> Result<u16, FaultKind> {
        Ok(u16::from_be_bytes([self.byte(address)?, self.byte(address + 1)?]))
    }

    /// Writes `bytes`, and says whether that changed anything.
    #[inline]
    pub fn write(&mut self, address: usize, bytes: &[u8]) -> Result<bool, FaultKind> {
        let (end, outside) = (address + bytes.len(), address.max(self.bytes.len()));
        let place = self.bytes.get_mut(address..end).ok_or(FaultKind::BadAddress(outside))?;
        if place == bytes {
            return Ok(false);
        }
        place.copy_from_slice(bytes);
        if self.code.as_ref().is_some_and(|code| address < code.end && code.start < end) {
            self.has_stale_code = true;
        }
        Ok(true)
    }

    /// Notes that the bytes in `range` have been decoded.
    pub fn note_code(&mut self, range: Range<usize>) {
        let known = self.code.get_or_insert(range.clone());
        *known = known.start.min(range.start)..known.end.max(range.end);
    }

    /// Whether bytes that were decoded may have changed.
    #[inline]
    pub fn has_stale_code(&self) -> bool {
        self.has_stale_code
    }

    /// Notes that no bytes are decoded any more.
    pub fn forget_code(&mut self) {
        (self.code, self.has_stale_code) = (None, false);
    }
}

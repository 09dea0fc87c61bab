//! A compiled program, placed in a board's memory.

use std::ops::Range;

use logoc_dialects::Dialect;

use crate::{Address, Damage, DamageKind, Decoded, Instruction};

/// Code, where it goes, and where it starts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Image {
    /// Where the code goes. Arrays lie below it.
    pub load_address: Address,
    /// Procedures, then start lines.
    pub code: Vec<u8>,
    /// Where each start line begins, from line 1.
    pub start_lines: Vec<Address>,
}

impl Image {
    /// The part of memory that the code takes.
    pub fn range(&self) -> Range<usize> {
        self.load_address.index()..self.load_address.index() + self.code.len()
    }

    /// The code from `address` on. It is empty outside the image.
    pub fn from(&self, address: usize) -> &[u8] {
        let offset = address.checked_sub(self.load_address.index());
        offset.and_then(|offset| self.code.get(offset..)).unwrap_or_default()
    }

    /// The instructions from `address` to the end of the code, or to the first that is damaged.
    pub fn instructions<'a>(
        &'a self,
        address: usize,
        dialect: &'a Dialect,
    ) -> impl Iterator<Item = Result<Decoded<'a>, Damage>> {
        let mut next = Some(address);
        std::iter::from_fn(move || {
            let address = next.take().filter(|address| self.range().contains(address))?;
            let decoded = Instruction::decode(self.from(address), &dialect.opcodes)
                .map(|(instruction, length)| Decoded { address, length, instruction })
                .map_err(|kind| Damage { address, kind });
            next = decoded.as_ref().ok().map(Decoded::end);
            Some(decoded)
        })
    }

    /// The bytes that belong at the board's start pointers.
    ///
    /// A start line that the program lacks gets the last byte of the code, which ends a line, so
    /// that its button does nothing rather than jump into the middle of this program.
    pub fn start_pointers(&self, dialect: &Dialect) -> Vec<u8> {
        let idle = Address::at(self.range().end.saturating_sub(1));
        let pointer = |line| self.start_lines.get(line).unwrap_or(&idle).0.to_be_bytes();
        (0..dialect.memory.start_lines).flat_map(pointer).collect()
    }

    /// Checks that the image lies within the room that the board has for programs.
    pub fn check_fits(&self, dialect: &Dialect) -> Result<(), Damage> {
        let limit = dialect.memory.program;
        if self.range().end <= limit {
            return Ok(());
        }
        let address = limit.max(self.load_address.index());
        Err(Damage { address, kind: DamageKind::PastProgramMemory(limit) })
    }
}

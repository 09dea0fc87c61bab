//! The board's memory, which holds arrays, code and recorded data alike.

use std::ops::Range;

use logoc_bytecode::Instruction;
use logoc_dialects::{Opcodes, Operation};

use crate::FaultKind;

#[derive(Debug)]
pub(crate) struct Memory {
    bytes: Vec<u8>,
    /// By address: whether the procedure there has an `output`, once that has been asked.
    reports: Vec<Option<bool>>,
    /// The bytes that those answers were read from.
    code: Option<Range<usize>>,
}

impl Memory {
    pub fn new(size: usize) -> Self {
        Self { bytes: vec![0; size], reports: vec![None; size], code: None }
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

    pub fn slice(&self, address: usize, length: usize) -> Result<&[u8], FaultKind> {
        self.bytes.get(address..address + length).ok_or(FaultKind::BadAddress(self.bytes.len()))
    }

    /// Writes `bytes`, and says whether that changed anything.
    pub fn write(&mut self, address: usize, bytes: &[u8]) -> Result<bool, FaultKind> {
        let (end, outside) = (address + bytes.len(), address.max(self.bytes.len()));
        let place = self.bytes.get_mut(address..end).ok_or(FaultKind::BadAddress(outside))?;
        if place == bytes {
            return Ok(false);
        }
        place.copy_from_slice(bytes);
        if let Some(code) = self.code.take_if(|code| address < code.end && code.start < end) {
            self.reports[code].fill(None);
        }
        Ok(true)
    }

    /// Whether the procedure at `procedure` is a reporter. Only its instructions tell.
    #[inline]
    pub fn is_reporter(&mut self, procedure: usize, opcodes: &Opcodes) -> bool {
        self.reports[procedure].unwrap_or_else(|| self.find_output(procedure, opcodes))
    }

    #[cold]
    fn find_output(&mut self, procedure: usize, opcodes: &Opcodes) -> bool {
        let (mut address, mut blocks_end, mut reports) = (procedure + 1, 0, false);
        while let Ok((instruction, length)) = Instruction::decode(&self.bytes[address..], opcodes) {
            let is_last = address >= blocks_end && instruction.is_ending();
            address += length;
            blocks_end = blocks_end.max(address + instruction.block_length().unwrap_or(0));
            reports = instruction.operation() == Some(Operation::Output);
            if reports || is_last {
                break;
            }
        }
        let known = self.code.take().unwrap_or(procedure..address);
        self.code = Some(known.start.min(procedure)..known.end.max(address));
        self.reports[procedure] = Some(reports);
        reports
    }
}

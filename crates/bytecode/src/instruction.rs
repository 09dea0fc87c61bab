//! One instruction, and its bytes.

use logoc_dialects::{Immediate, Opcode, Opcodes, Operation};

use crate::{Address, DamageKind};

/// The most bytes between a block's length byte and its closing byte.
pub const MAX_BLOCK_BODY: usize = u8::MAX as usize - 1;

const CALL: u16 = 0x8000;
const REUSE_FRAME: u16 = 0x4000;

/// What follows an opcode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument<'a> {
    /// Nothing.
    None,
    /// One byte or two, as the operation has it.
    Number(u16),
    /// Text, which damaged code may not keep to UTF-8.
    Text(&'a [u8]),
}

/// One instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction<'a> {
    /// An opcode and what follows it.
    Plain(Operation, Argument<'a>),
    /// A call of the procedure whose input count is at this address.
    Call(Address),
    /// A call that reuses the caller's frame.
    TailCall(Address),
}

/// An instruction at its place in memory.
#[derive(Clone, Copy, Debug)]
pub struct Decoded<'a> {
    /// The address of its first byte.
    pub address: usize,
    /// How many bytes it takes.
    pub length: usize,
    /// What it is.
    pub instruction: Instruction<'a>,
}

impl Decoded<'_> {
    /// The address of the next instruction.
    pub fn end(&self) -> usize {
        self.address + self.length
    }
}

impl<'a> Instruction<'a> {
    /// The instruction that pushes `number`, in as few bytes as it can.
    pub fn push(number: i16) -> Self {
        let operation =
            if u8::try_from(number).is_ok() { Operation::Byte } else { Operation::Number };
        Self::Plain(operation, Argument::Number(number.cast_unsigned()))
    }

    /// The call whose two bytes are `bits`.
    #[inline]
    pub fn call(bits: u16) -> Self {
        let target = Address(bits & !(CALL | REUSE_FRAME));
        if bits & REUSE_FRAME == 0 { Self::Call(target) } else { Self::TailCall(target) }
    }

    /// Reads the instruction at the start of `code`, and says how long it is.
    pub fn decode(code: &'a [u8], opcodes: &Opcodes) -> Result<(Self, usize), DamageKind> {
        let byte = |at: usize| code.get(at).copied().ok_or(DamageKind::Truncated);
        let word = |at: usize| Ok(u16::from_be_bytes([byte(at)?, byte(at + 1)?]));
        let first = byte(0)?;
        if usize::from(first) >= Opcode::COUNT {
            return Ok((Self::call(word(0)?), 2));
        }
        let entry = opcodes.numbered(Opcode(first)).ok_or(DamageKind::UnknownOpcode(first))?;
        let argument = match entry.operation.immediate() {
            Immediate::None => Argument::None,
            Immediate::Byte => Argument::Number(byte(1)?.into()),
            Immediate::Word => Argument::Number(word(1)?),
            Immediate::Text => {
                let text = code.get(3..3 + usize::from(word(1)?));
                Argument::Text(text.ok_or(DamageKind::Truncated)?)
            }
        };
        let instruction = Self::Plain(entry.operation, argument);
        Ok((instruction, instruction.length()))
    }

    /// How many bytes it takes.
    pub fn length(self) -> usize {
        match self {
            Self::Call(_) | Self::TailCall(_) => 2,
            Self::Plain(_, Argument::None) => 1,
            Self::Plain(_, Argument::Text(text)) => 3 + text.len(),
            Self::Plain(operation, Argument::Number(_)) => {
                if operation.immediate() == Immediate::Byte { 2 } else { 3 }
            }
        }
    }

    /// Appends its bytes to `code`.
    ///
    /// # Panics
    ///
    /// If the dialect lacks the operation, or an argument does not fit. Wrong bytes are worse.
    pub fn encode(self, opcodes: &Opcodes, code: &mut Vec<u8>) {
        let call = |flags: u16, Address(target)| {
            assert!(target < REUSE_FRAME, "programs are checked to fit before they are encoded");
            (flags | target).to_be_bytes()
        };
        match self {
            Self::Call(target) => code.extend(call(CALL, target)),
            Self::TailCall(target) => code.extend(call(CALL | REUSE_FRAME, target)),
            Self::Plain(operation, argument) => {
                code.push(opcodes.find(operation).expect("the dialect has this opcode").opcode.0);
                match argument {
                    Argument::None => {}
                    Argument::Number(number) if operation.immediate() == Immediate::Byte => {
                        code.push(u8::try_from(number).expect("the argument fits a byte"));
                    }
                    Argument::Number(number) => code.extend(number.to_be_bytes()),
                    Argument::Text(text) => {
                        code.extend(
                            u16::try_from(text.len()).expect("the text fits").to_be_bytes(),
                        );
                        code.extend(text);
                    }
                }
            }
        }
    }

    /// Its operation, unless it is a call.
    pub fn operation(self) -> Option<Operation> {
        match self {
            Self::Plain(operation, _) => Some(operation),
            Self::Call(_) | Self::TailCall(_) => None,
        }
    }

    /// The length of the block that it opens, closing byte included.
    pub fn block_length(self) -> Option<usize> {
        match self {
            Self::Plain(Operation::List | Operation::LongList, Argument::Number(length)) => {
                Some(length.into())
            }
            _ => None,
        }
    }

    /// Whether it closes a block.
    pub fn closes_block(self) -> bool {
        matches!(self.operation(), Some(Operation::EndOfBlock | Operation::EndOfCondition))
    }

    /// Whether the byte after it is never run from here.
    pub fn is_ending(self) -> bool {
        match self {
            Self::Plain(operation, _) => {
                operation == Operation::CodeEnd || operation.never_continues()
            }
            Self::Call(_) => false,
            Self::TailCall(_) => true,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whatever_decodes_encodes_to_the_same_bytes() {
        for dialect in logoc_dialects::built_ins() {
            let mut decoded = 0;
            for first in 0..=u8::MAX {
                let code = [first, 0, 2, b'h', b'i'];
                if let Ok((instruction, length)) = Instruction::decode(&code, &dialect.opcodes) {
                    let mut again = Vec::new();
                    instruction.encode(&dialect.opcodes, &mut again);
                    assert_eq!(again, code[..length]);
                    decoded += 1;
                }
            }
            assert_eq!(decoded, 128 + dialect.opcodes.iter().count());
        }
    }
}

//! The ways in which code can be wrong.

use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::text::quote;

use crate::{Address, codes};

/// What is wrong with some code, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("at address {address}, {kind}")]
pub struct Damage {
    /// The first byte that makes no sense.
    pub address: usize,
    /// What is wrong there.
    pub kind: DamageKind,
}

/// What is wrong with some code.
#[allow(missing_docs, reason = "each variant has its message")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DamageKind {
    #[error("{0} is not an opcode of this board")]
    UnknownOpcode(u8),
    #[error("the code stops in the middle of an instruction")]
    Truncated,
    #[error("the code runs on past its end")]
    NoEnding,
    #[error("a block does not end where its length says")]
    BlockLength,
    #[error("an instruction does not find what it needs on the stack")]
    MissingOperand,
    #[error("a value is left on the stack")]
    UnusedValue,
    #[error("a call goes to address {0}, where no procedure starts")]
    CallTarget(Address),
    #[error("a tail call goes to another procedure")]
    TailCallTarget,
    #[error("there is no input number {0}")]
    NoSuchInput(u16),
    #[error("an instruction stands where it cannot run")]
    Misplaced,
    #[error("the start line lies outside the code")]
    StartOutside,
    #[error("the code goes past the {0} bytes that this board has for programs")]
    PastProgramMemory(usize),
}

impl Damage {
    /// The diagnostic for a file in which `header` bytes come before the code at `load_address`.
    pub fn in_file(&self, name: &str, load_address: Address, header: usize) -> Diagnostic {
        let offset = header + self.address.saturating_sub(load_address.index());
        damaged_file(name, offset, &self.kind.to_string()).help(
            "A compiled file does not say which board it is for, so check `--target`. If you have \
             the source, compile it again.",
        )
    }
}

pub(crate) fn damaged_file(name: &str, offset: usize, cause: &str) -> Diagnostic {
    let message = format!("{} is damaged at offset {offset}: {cause}", quote(name));
    Diagnostic::new(codes::DAMAGED_CODE, message)
}

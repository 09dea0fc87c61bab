//! A dialect's opcode table: which number stands for which operation.

use rustc_hash::FxHashMap;

use crate::{MotorSet, Motors, Operation, Ports};

/// The first byte of an instruction that is not a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Opcode(pub u8);

impl Opcode {
    /// How many opcodes there can be. A byte with its top bit set starts a call.
    pub const COUNT: usize = 128;
}

/// One row of the table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OpcodeEntry {
    /// The number.
    pub opcode: Opcode,
    /// The name in listings and dialect files.
    pub mnemonic: String,
    /// What it does.
    pub operation: Operation,
}

/// The table, searchable both ways.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Opcodes {
    /// By number.
    entries: Vec<Option<OpcodeEntry>>,
    by_operation: FxHashMap<Operation, Opcode>,
}

impl Opcodes {
    pub(crate) fn insert(&mut self, entry: OpcodeEntry) {
        self.by_operation.insert(entry.operation, entry.opcode);
        let index = usize::from(entry.opcode.0);
        self.entries.resize(self.entries.len().max(index + 1), None);
        self.entries[index] = Some(entry);
    }

    /// The rows, by number.
    pub fn iter(&self) -> impl Iterator<Item = &OpcodeEntry> {
        self.entries.iter().flatten()
    }

    /// The row for a number.
    pub fn numbered(&self, opcode: Opcode) -> Option<&OpcodeEntry> {
        self.entries.get(usize::from(opcode.0))?.as_ref()
    }

    /// The row for an operation.
    pub fn find(&self, operation: Operation) -> Option<&OpcodeEntry> {
        self.numbered(*self.by_operation.get(&operation)?)
    }

    /// The row for a mnemonic.
    pub fn named(&self, mnemonic: &str) -> Option<&OpcodeEntry> {
        match Operation::from_mnemonic(mnemonic) {
            Some(operation) => self.find(operation),
            None => self.iter().find(|entry| entry.mnemonic == mnemonic),
        }
    }

    /// Whether the board can do `operation`.
    pub fn has(&self, operation: Operation) -> bool {
        self.by_operation.contains_key(&operation)
    }
}

/// What `mnemonic` means on a board. Selectors and port readers are spelt from the board's names.
pub(crate) fn meaning(mnemonic: &str, motors: &Motors, ports: &Ports) -> Option<Operation> {
    let selector = || {
        let letters = mnemonic.strip_suffix(',').filter(|letters| !letters.is_empty())?;
        letters.chars().map(|letter| motors.named(letter)).collect::<Option<MotorSet>>()
    };
    let port = |prefix| ports.named(mnemonic.strip_prefix(prefix)?);
    Operation::from_mnemonic(mnemonic)
        .or_else(|| selector().map(Operation::Select))
        .or_else(|| port("sensor").filter(|&port| ports.is_analog(port)).map(Operation::Sensor))
        .or_else(|| port("switch").map(Operation::Switch))
}

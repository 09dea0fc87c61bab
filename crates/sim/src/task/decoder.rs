//! Turns the bytes in memory into the interpreter's [`Op`]s, each the first time that it runs.
//!
//! Common sequences become one superinstruction. All that has been decoded is forgotten when the
//! program writes over any of it, so code may change itself.

use std::collections::BTreeMap;

use logoc_bytecode::{Address, Argument, DamageKind, Instruction};
use logoc_dialects::{MotorSet, Operation, Operator, Port};

use crate::{Board, FaultKind, Input};

/// The most instructions that one superinstruction stands for.
const LONGEST_SEQUENCE: usize = 6;

/// What a call needs to know about its procedure.
#[derive(Clone, Copy, Debug)]
pub(super) struct Procedure {
    /// The address of its first instruction.
    pub start: u16,
    pub inputs: u8,
    /// Whether it has an `output`.
    pub reports: bool,
}

/// What the interpreter does in one go.
#[derive(Clone, Copy, Debug)]
#[repr(u8)] // A plain tag is quicker to test than one that is hidden in a field.
pub(super) enum Op {
    Undecoded,
    /// Pushes a number, or the address of a block.
    Push(i16),
    Input(u8),
    SetInput(u8),
    Global,
    SetGlobal,
    Element,
    SetElement,
    Binary(Operator),
    Not,
    If,
    IfElse,
    Repeat,
    Loop,
    WaitUntil,
    EndOfBlock,
    EndOfCondition,
    Call(Procedure),
    TailCall(Procedure),
    Stop,
    Output,
    Sensor(Port),
    Switch(Port),
    Timer,
    Select(MotorSet),
    /// A command for the selected motors that takes no input.
    Drive(Operation),
    /// An operation that the interpreter leaves to its task.
    Other(Operation),

    // The superinstructions, which hold the operands that the board would push first.
    GlobalAt(u8),
    WithConstant(Operator, i16),
    WithGlobal(Operator, u8),
    GlobalWithConstant(u8, Operator, i16),
    InputWithConstant(u8, Operator, i16),
    /// `setx 5`
    SetGlobalTo(u8, i16),
    /// `setx x + 5`
    UpdateGlobal(u8, Operator, i16),
    IfBlock(i16),
    IfElseBlocks(i16, i16),
}

/// An [`Op`] at its place in memory.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub op: Op,
    /// How many instructions it stands for.
    pub steps: i32,
    /// The address after it, and after any block that it opens.
    pub next: u32,
}

impl Entry {
    const UNDECODED: Self = Self { op: Op::Undecoded, steps: 1, next: 0 };
}

/// The decoded form of as much of a board's memory as has run.
#[derive(Clone, Debug, Default)]
pub(crate) struct Decoder {
    /// By address: the one instruction there.
    single: Vec<Entry>,
    /// By address: the same, or a superinstruction that begins with it.
    fused: Vec<Entry>,
    /// The addresses that have entries.
    decoded: Vec<usize>,
    /// By the address of a procedure: whether it has an `output`.
    reporters: BTreeMap<usize, bool>,
    /// By address: whether an instruction there has ever been about to run, if that is recorded.
    reached: Vec<bool>,
}

impl Decoder {
    /// One that records which of the first `size` addresses are reached.
    pub fn with_coverage(size: usize) -> Self {
        Self { reached: vec![false; size], ..Self::default() }
    }

    pub fn was_reached(&self, address: usize) -> bool {
        self.reached.get(address) == Some(&true)
    }

    /// The entries, by address, for a run of at most `steps` instructions.
    pub(super) fn entries(&self, steps: i32) -> &[Entry] {
        if steps >= LONGEST_SEQUENCE as i32 { &self.fused } else { &self.single }
    }

    /// The instruction at `address`, which is about to run.
    pub(super) fn op(&mut self, address: usize, board: &mut Board<'_>) -> Result<Op, FaultKind> {
        match self.single.get(address) {
            Some(Entry { op: Op::Undecoded, .. }) | None => self.add(address, board),
            Some(entry) => Ok(entry.op),
        }
    }

    /// Forgets everything, if the board has written over any of it.
    #[inline]
    pub(super) fn refresh(&mut self, board: &mut Board<'_>) {
        if board.memory.has_stale_code() {
            for address in self.decoded.drain(..) {
                (self.single[address], self.fused[address]) = (Entry::UNDECODED, Entry::UNDECODED);
            }
            self.reporters.clear();
            board.memory.forget_code();
        }
    }

    #[cold]
    fn add(&mut self, address: usize, board: &mut Board<'_>) -> Result<Op, FaultKind> {
        let sequence = self.decode_sequence(address, board)?;
        let ops: Vec<_> = sequence.iter().map(|entry| entry.op).collect();
        let (op, length) = fuse(&ops, board).unwrap_or((ops[0], 1));
        if self.single.len() <= address {
            self.single.resize(address + 1, Entry::UNDECODED);
            self.fused.resize(address + 1, Entry::UNDECODED);
        }
        self.single[address] = sequence[0];
        self.fused[address] = Entry { op, steps: length as i32, next: sequence[length - 1].next };
        self.decoded.push(address);
        if !self.reached.is_empty() {
            self.reached[address] = true;
            for entry in &sequence[..length - 1] {
                self.reached[entry.next as usize] = true;
            }
        }
        Ok(ops[0])
    }

    /// The instruction at `address`, and those after it that could be fused with it.
    fn decode_sequence(
        &mut self,
        address: usize,
        board: &mut Board<'_>,
    ) -> Result<Vec<Entry>, FaultKind> {
        let mut sequence = vec![self.decode(address, board)?];
        while sequence.len() < LONGEST_SEQUENCE
            && let [.., Entry { op, next, .. }] = sequence[..]
            && matches!(op, Op::Push(_) | Op::Global | Op::Input(_) | Op::Binary(_))
            && let Ok(entry) = self.decode(next as usize, board)
        {
            sequence.push(entry);
        }
        Ok(sequence)
    }

    fn decode(&mut self, address: usize, board: &mut Board<'_>) -> Result<Entry, FaultKind> {
        let bytes = board.memory.bytes();
        let code = bytes.get(address..).unwrap_or_default();
        let (instruction, length) = match Instruction::decode(code, &board.dialect.opcodes) {
            Ok(decoded) => decoded,
            Err(DamageKind::UnknownOpcode(opcode)) => return Err(FaultKind::BadOpcode(opcode)),
            Err(_) => return Err(FaultKind::BadAddress(address.max(bytes.len()))),
        };
        let end = address + length;
        let next = end + instruction.block_length().unwrap_or(0);
        let op = match instruction {
            Instruction::Plain(operation, Argument::Number(number)) => {
                plain_op(operation, number, end)
            }
            Instruction::Plain(operation, _) => plain_op(operation, 0, end),
            Instruction::Call(target) => Op::Call(self.procedure(target, board)?),
            Instruction::TailCall(target) => Op::TailCall(self.procedure(target, board)?),
        };
        board.memory.note_code(address..end);
        Ok(Entry { op, steps: 1, next: next as u32 })
    }

    fn procedure(&mut self, at: Address, board: &mut Board<'_>) -> Result<Procedure, FaultKind> {
        let inputs = board.memory.byte(at.index())?;
        let reports = *self.reporters.entry(at.index()).or_insert_with(|| has_output(at, board));
        Ok(Procedure { start: at.0 + 1, inputs, reports })
    }
}

/// The superinstruction that `ops` begin with, and how many of them it stands for.
fn fuse(ops: &[Op], board: &Board<'_>) -> Option<(Op, usize)> {
    use Op::{Binary, Global, If, IfElse, Other, Push, SetGlobal};
    let global = |number: i16| u8::try_from(number).ok().filter(|_| board.global(number).is_ok());
    Some(match *ops {
        [Push(number), Push(read), Global, Push(right), Binary(operator), SetGlobal]
            if number == read =>
        {
            (Op::UpdateGlobal(global(number)?, operator, right), 6)
        }
        [Push(number), Push(value), SetGlobal, ..] => (Op::SetGlobalTo(global(number)?, value), 3),
        [Push(number), Global, Push(right), Binary(operator), ..] => {
            (Op::GlobalWithConstant(global(number)?, operator, right), 4)
        }
        [Push(number), Global, Binary(operator), ..] => {
            (Op::WithGlobal(operator, global(number)?), 3)
        }
        [Push(number), Global, ..] => (Op::GlobalAt(global(number)?), 2),
        [Op::Input(back), Push(right), Binary(operator), ..] => {
            (Op::InputWithConstant(back, operator, right), 3)
        }
        [Push(right), Binary(operator), ..] => (Op::WithConstant(operator, right), 2),
        [Push(block), If] => (Op::IfBlock(block), 2),
        [Push(then), Push(otherwise), IfElse] => (Op::IfElseBlocks(then, otherwise), 3),
        [Push(port), Other(operation @ (Operation::SensorAt | Operation::SwitchAt))] => {
            match Input::read_by(operation, &[port], board.dialect)? {
                Input::Sensor(port) => (Op::Sensor(port), 2),
                Input::Switch(port) => (Op::Switch(port), 2),
                Input::Infrared | Input::Custom(_) => return None,
            }
        }
        _ => return None,
    })
}

/// The op for `operation`, whose bytes hold `number` and come just before `end`.
fn plain_op(operation: Operation, number: u16, end: usize) -> Op {
    match operation {
        Operation::Byte | Operation::Number => Op::Push(number.cast_signed()),
        Operation::List | Operation::LongList => Op::Push(Address::at(end).0.cast_signed()),
        Operation::Input => Op::Input(number as u8),
        Operation::SetInput => Op::SetInput(number as u8),
        Operation::Global => Op::Global,
        Operation::SetGlobal => Op::SetGlobal,
        Operation::Element => Op::Element,
        Operation::SetElement => Op::SetElement,
        Operation::Binary(operator) => Op::Binary(operator),
        Operation::Not => Op::Not,
        Operation::If => Op::If,
        Operation::IfElse => Op::IfElse,
        Operation::Repeat => Op::Repeat,
        Operation::Loop => Op::Loop,
        Operation::WaitUntil => Op::WaitUntil,
        Operation::EndOfBlock => Op::EndOfBlock,
        Operation::EndOfCondition => Op::EndOfCondition,
        Operation::Stop => Op::Stop,
        Operation::Output => Op::Output,
        Operation::Sensor(port) => Op::Sensor(port),
        Operation::Switch(port) => Op::Switch(port),
        Operation::Timer => Op::Timer,
        Operation::Select(motors) => Op::Select(motors),
        _ if operation.drives_motors() && operation.operands().is_empty() => Op::Drive(operation),
        _ => Op::Other(operation),
    }
}

/// Whether the procedure at `procedure` is a reporter. Only its instructions tell.
fn has_output(procedure: Address, board: &mut Board<'_>) -> bool {
    let (bytes, opcodes) = (board.memory.bytes(), &board.dialect.opcodes);
    let (mut address, mut blocks_end, mut reports) = (procedure.index() + 1, 0, false);
    while let Ok((instruction, length)) = Instruction::decode(&bytes[address..], opcodes) {
        let is_last = address >= blocks_end && instruction.is_ending();
        address += length;
        blocks_end = blocks_end.max(address + instruction.block_length().unwrap_or(0));
        reports = instruction.operation() == Some(Operation::Output);
        if reports || is_last {
            break;
        }
    }
    board.memory.note_code(procedure.index()..address);
    reports
}

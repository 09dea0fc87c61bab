//! The instruction loop: operands, variables, arithmetic, blocks and calls. Whatever concerns time,
//! other tasks or the world outside is a [`Trap`], which the task handles.
//!
//! Any code at all is safe here: what makes no sense is a fault.
//!
//! Every method is inlined into one loop, where calls would cost more than the work itself.

use std::hint::cold_path;

use logoc_bytecode::stack::{CALL_CELLS, block_cells};
use logoc_dialects::{Operation, Operator};

use super::decoder::{Entry, Op, Procedure};
use super::stack::{Activity, Frame, Inputs, Stack, innermost, is_inside_statement};
use crate::{Board, FaultKind};

/// Why the interpreter hands over to its task.
#[derive(Clone, Copy, Debug)]
pub(super) enum Trap {
    /// Too few steps are left for the next entry.
    OutOfSteps,
    /// The next instruction has not been decoded.
    Undecoded,
    /// A statement is done, and either the task takes turns or its code has changed.
    EndOfStatement,
    /// The innermost frame, which is no `repeat`, `if` or call, has reached the end of its code.
    EndOfBlock,
    /// The innermost frame is to begin again.
    EndOfPass,
    /// A condition that is not a `waituntil`'s has its result on the stack.
    EndOfCondition,
    /// `stop` has found no procedure to leave.
    StopOutsideCall,
    /// The instruction is one for the task or the board.
    Operation(Operation),
    Fault(FaultKind),
}

impl From<FaultKind> for Trap {
    #[inline(always)]
    fn from(kind: FaultKind) -> Self {
        cold_path();
        Self::Fault(kind)
    }
}

/// `Ok` goes on to the next instruction.
type Step = Result<(), Trap>;

/// What a task lends to the instruction loop.
pub(super) struct Interpreter<'a, 'dialect> {
    /// The address of the next instruction.
    pub address: usize,
    pub stack: &'a mut Stack,
    pub frames: &'a mut Vec<Frame>,
    pub board: &'a mut Board<'dialect>,
    /// How many more instructions may run.
    pub steps: i32,
    pub takes_turns: bool,
    /// The slots below this one outlive the polling pass, so that writing to one is a change.
    pub pass_base: usize,
}

impl Interpreter<'_, '_> {
    /// Runs until there is a trap, and returns that with the address of its instruction.
    #[inline(always)]
    pub fn run(&mut self, entries: &[Entry]) -> (Trap, usize) {
        loop {
            let address = self.address;
            let Some(entry) = entries.get(address) else {
                return (if self.steps == 0 { Trap::OutOfSteps } else { Trap::Undecoded }, address);
            };
            self.steps -= entry.steps;
            if self.steps < 0 {
                self.steps += entry.steps;
                return (Trap::OutOfSteps, address);
            }
            self.address = entry.next as usize;
            match self.step(&entry.op, address) {
                Ok(()) => {}
                Err(Trap::Undecoded) => {
                    (self.steps, self.address) = (self.steps + entry.steps, address);
                    return (Trap::Undecoded, address);
                }
                Err(trap) => return (trap, address),
            }
        }
    }

    #[inline(always)]
    fn step(&mut self, op: &Op, address: usize) -> Step {
        match *op {
            Op::Undecoded => Err(Trap::Undecoded),
            Op::Push(value) => self.push(value),
            Op::Input(back) => {
                let slot = self.input_slot(back)?;
                let value = *self.stack.slot(slot);
                self.push(value)
            }
            Op::SetInput(back) => {
                self.need(1)?;
                let (value, slot) = (self.stack.pop(), self.input_slot(back)?);
                let before = std::mem::replace(self.stack.slot(slot), value);
                self.board.changes += u64::from(before != value && slot < self.pass_base);
                self.end_statement()
            }
            Op::Global => {
                self.need(1)?;
                let number = self.stack.pop();
                self.report(self.board.global(number)?)
            }
            Op::GlobalWith(number) => self.push(self.board.global(number)?),
            Op::SetGlobal => {
                self.need(2)?;
                let (value, number) = (self.stack.pop(), self.stack.pop());
                self.board.set_global(number, value)?;
                self.end_statement()
            }
            Op::Element => {
                self.need(2)?;
                let (index, array) = (self.stack.pop(), self.stack.pop());
                self.report(self.board.element(array, index)?)
            }
            Op::SetElement => {
                self.need(3)?;
                let (value, index, array) = (self.stack.pop(), self.stack.pop(), self.stack.pop());
                self.board.caused_by(address, |board| board.set_element(array, index, value))?;
                if self.board.memory.has_stale_code() {
                    return Err(Trap::EndOfStatement);
                }
                self.end_statement()
            }
            Op::Binary(operator) => {
                self.need(2)?;
                let right = self.stack.pop();
                self.binary(operator, right)
            }
            Op::BinaryWith(operator, right) => {
                self.need_beside_constant(1)?;
                self.binary(operator, right)
            }
            Op::Not => {
                self.need(1)?;
                let value = self.stack.pop();
                self.report((value == 0).into())
            }
            Op::If => {
                self.need(2)?;
                let block = self.stack.pop();
                self.branch(block)
            }
            Op::IfWith(block) => {
                self.need_beside_constant(1)?;
                self.branch(block)
            }
            Op::IfElse => {
                self.need(3)?;
                let otherwise = self.stack.pop();
                self.branch_either_way(otherwise)
            }
            Op::IfElseWith(otherwise) => {
                self.need_beside_constant(2)?;
                self.branch_either_way(otherwise)
            }
            Op::Repeat => {
                self.need(2)?;
                let (block, times) = (self.stack.pop(), self.stack.pop());
                if times <= 0 {
                    return Ok(());
                }
                self.enter_block(Operation::Repeat, Activity::Repeat(times - 1), block)
            }
            Op::Loop => {
                self.need(1)?;
                let block = self.stack.pop();
                self.enter_block(Operation::Loop, Activity::Loop, block)
            }
            Op::WaitUntil => {
                self.need(1)?;
                let block = self.stack.pop();
                self.enter_block(Operation::WaitUntil, Activity::WaitUntil, block)
            }
            Op::EndOfBlock => self.end_block(),
            Op::EndOfCondition => self.end_condition(),
            Op::Call(procedure) => self.call(procedure),
            Op::TailCall(procedure) => self.tail_call(procedure),
            Op::Stop => self.stop(),
            Op::Output => {
                self.need(1)?;
                let value = self.stack.pop();
                if !self.unwind_to_call() {
                    return Err(FaultKind::BadStack.into());
                }
                self.leave_call();
                self.report(value)
            }
            Op::Other(operation) => Err(Trap::Operation(operation)),
        }
    }

    /// Makes sure that `count` operands can be popped.
    #[inline(always)]
    fn need(&self, count: usize) -> Step {
        if self.stack.has_operands(count) { Ok(()) } else { Err(FaultKind::BadStack.into()) }
    }

    #[inline(always)]
    fn need_room(&self, cells: usize) -> Step {
        if self.stack.has_room(cells) { Ok(()) } else { Err(FaultKind::StackOverflow.into()) }
    }

    /// What a superinstruction needs. The board would push its constant, so there must be room.
    #[inline(always)]
    fn need_beside_constant(&self, count: usize) -> Step {
        self.need_room(1)?;
        self.need(count)
    }

    #[inline(always)]
    fn input_slot(&self, back: u8) -> Result<usize, FaultKind> {
        self.stack.input_slot(back).ok_or(FaultKind::BadStack)
    }

    #[inline(always)]
    fn push(&mut self, value: i16) -> Step {
        self.need_room(1)?;
        self.report(value)
    }

    /// Leaves the result of an instruction that has made room for it by popping.
    #[inline(always)]
    fn report(&mut self, value: i16) -> Step {
        self.stack.push(value);
        Ok(())
    }

    #[inline(always)]
    fn binary(&mut self, operator: Operator, right: i16) -> Step {
        let left = self.stack.pop();
        self.report(operator.apply(left, right).ok_or(FaultKind::DivisionByZero)?)
    }

    #[inline(always)]
    fn branch(&mut self, block: i16) -> Step {
        if self.stack.pop() == 0 {
            return self.end_statement();
        }
        self.enter_block(Operation::If, Activity::Branch, block)
    }

    #[inline(always)]
    fn branch_either_way(&mut self, otherwise: i16) -> Step {
        let (then, condition) = (self.stack.pop(), self.stack.pop());
        let block = if condition != 0 { then } else { otherwise };
        self.enter_block(Operation::IfElse, Activity::Branch, block)
    }

    #[inline(always)]
    fn end_statement(&self) -> Step {
        if self.takes_turns { Err(Trap::EndOfStatement) } else { Ok(()) }
    }

    #[inline(always)]
    fn enter_block(&mut self, operation: Operation, activity: Activity, block: i16) -> Step {
        self.enter(activity, block_address(block), block_cells(operation))
    }

    #[inline(always)]
    fn enter(&mut self, activity: Activity, start: usize, cells: usize) -> Step {
        self.need_room(cells)?;
        self.stack.reserve(cells);
        let (return_to, began) = (self.address, self.board.now);
        self.frames.push(Frame { activity, start, return_to, cells, began, is_polling: false });
        self.address = start;
        Ok(())
    }

    /// Drops the innermost frame, and goes on after the instruction that entered it.
    #[inline(always)]
    fn leave(&mut self) {
        if let Some(frame) = self.frames.pop() {
            self.stack.release(frame.cells);
            self.address = frame.return_to;
        }
    }

    /// The innermost frame must be a call.
    #[inline(always)]
    fn leave_call(&mut self) {
        if let Activity::Call { callers_inputs, .. } = innermost(self.frames).activity {
            self.stack.truncate(self.stack.inputs.start);
            self.stack.inputs = callers_inputs;
        }
        self.leave();
    }

    /// Leaves the blocks inside the innermost call, or inside the task if there is no call.
    /// Says whether there is one.
    #[inline(always)]
    fn unwind_to_call(&mut self) -> bool {
        while let [_, .., innermost] = &self.frames[..] {
            if matches!(innermost.activity, Activity::Call { .. }) {
                return true;
            }
            self.leave();
        }
        false
    }

    #[inline(always)]
    fn end_block(&mut self) -> Step {
        let frame = innermost(self.frames);
        match &mut frame.activity {
            Activity::Branch => {
                let has_waited = frame.began != self.board.now;
                self.leave();
                return if has_waited { Ok(()) } else { self.end_statement() };
            }
            Activity::Repeat(0) => self.leave(),
            Activity::Repeat(left) => (*left, self.address) = (*left - 1, frame.start),
            _ => return Err(Trap::EndOfBlock),
        }
        Ok(())
    }

    #[inline(always)]
    fn end_condition(&mut self) -> Step {
        if !matches!(innermost(self.frames).activity, Activity::WaitUntil) {
            return Err(Trap::EndOfCondition);
        }
        self.need(1)?;
        if self.stack.pop() == 0 {
            return Err(Trap::EndOfPass);
        }
        self.leave();
        Ok(())
    }

    #[inline(always)]
    fn call(&mut self, Procedure { start, inputs, reports }: Procedure) -> Step {
        self.need(inputs.into())?;
        let activity =
            Activity::Call { reports, has_looped: false, callers_inputs: self.stack.inputs };
        self.enter(activity, start.into(), CALL_CELLS)?;
        let end = self.stack.height();
        self.stack.inputs = Inputs { start: end - usize::from(inputs), end };
        Ok(())
    }

    #[inline(always)]
    fn tail_call(&mut self, procedure: Procedure) -> Step {
        self.need(procedure.inputs.into())?;
        let next = self.address;
        if !self.unwind_to_call() {
            self.address = next;
            return self.call(procedure);
        }
        let (frame, start) = (innermost(self.frames), procedure.start.into());
        let has_other_inputs = self.stack.replace_inputs(procedure.inputs.into());
        self.board.changes += u64::from(has_other_inputs || frame.start != start);
        frame.start = start;
        if let Activity::Call { reports, has_looped, .. } = &mut frame.activity {
            (*reports, *has_looped) = (procedure.reports, true);
        }
        Err(Trap::EndOfPass)
    }

    #[inline(always)]
    fn stop(&mut self) -> Step {
        let ends_statement = self.takes_turns && is_inside_statement(self.frames, self.board.now);
        if !self.unwind_to_call() {
            return Err(Trap::StopOutsideCall);
        }
        if matches!(innermost(self.frames).activity, Activity::Call { reports: true, .. }) {
            return Err(FaultKind::NoOutput.into());
        }
        self.leave_call();
        if ends_statement { Err(Trap::EndOfStatement) } else { Ok(()) }
    }
}

/// The address that a block on the stack stands for.
#[inline(always)]
pub(super) fn block_address(value: i16) -> usize {
    value.cast_unsigned().into()
}

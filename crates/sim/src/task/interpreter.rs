//! The instruction loop: operands, variables, arithmetic, blocks, calls, and the board's most used
//! instructions. The rest, and whatever concerns time or other tasks, is a [`Trap`] for the task.
//!
//! Any code at all is safe here: what makes no sense is a fault.
//!
//! Every method is inlined into one loop, where calls would cost more than the work itself.

use std::hint::cold_path;

use logoc_bytecode::stack::{CALL_CELLS, block_cells};
use logoc_dialects::{Operation, Operator};

use super::decoder::{Entry, Op, Procedure};
use super::idle::PassState;
use super::stack::{Activity, Frame, Inputs, Stack, innermost, is_inside_statement};
use crate::{Board, FaultKind, Input};

/// Why the interpreter hands over to its task. It has no fields, as each would tie up a register
/// throughout the loop.
#[derive(Clone, Copy, Debug)]
pub(super) enum Trap {
    /// Too few steps are left for the next entry.
    OutOfSteps,
    /// The next instruction has not been decoded.
    Undecoded,
    /// A superinstruction has not run, because one of its parts would fault. Running those one by
    /// one shows which.
    Deoptimised,
    /// A statement is done, and either the task takes turns or its code has changed.
    EndOfStatement,
    /// The innermost frame, which is no `repeat`, `if` or `loop`, has reached the end of its code.
    EndOfBlock,
    /// The innermost frame is to begin again.
    EndOfPass,
    /// A condition that is not a `waituntil`'s has its result on the stack.
    EndOfCondition,
    /// `stop` has found no procedure to leave.
    StopOutsideCall,
    /// The timer is to be read in a pass that may yet be skipped.
    Timer,
    /// The instruction is an [`Op::Other`].
    Operation,
    /// The interpreter's `fault` says which.
    Fault,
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
    pub before_pass: &'a PassState,
    pub inputs_read: &'a mut Vec<Input>,
    /// Where the cause of a [`Trap::Fault`] is left.
    pub fault: &'a mut Option<FaultKind>,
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
                Err(trap @ (Trap::Undecoded | Trap::Deoptimised)) => {
                    (self.steps, self.address) = (self.steps + entry.steps, address);
                    return (trap, address);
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
                let value = self.stack.input(back).ok_or_else(|| self.fail(FaultKind::BadStack))?;
                self.push(value)
            }
            Op::SetInput(back) => {
                let [value] = self.pop()?;
                let slot =
                    self.stack.input_slot(back).ok_or_else(|| self.fail(FaultKind::BadStack))?;
                let before = std::mem::replace(self.stack.slot(slot), value);
                // Only the slots that were there before a polling pass outlive it.
                self.board.changes += u64::from(before != value && slot < self.before_pass.height);
                self.end_statement()
            }
            Op::Global => {
                let [number] = self.pop()?;
                self.report_result(self.board.global(number))
            }
            Op::SetGlobal => {
                let [number, value] = self.pop()?;
                self.set_global(number, value)
            }
            Op::Element => {
                let [array, index] = self.pop()?;
                self.report_result(self.board.element(array, index))
            }
            Op::SetElement => {
                let [array, index, value] = self.pop()?;
                let written =
                    self.board.caused_by(address, |board| board.set_element(array, index, value));
                written.map_err(|kind| self.fail(kind))?;
                if self.board.memory.has_stale_code() {
                    return Err(Trap::EndOfStatement);
                }
                self.end_statement()
            }
            Op::Binary(operator) => {
                let [left, right] = self.pop()?;
                self.report_result(operator.apply(left, right).ok_or(FaultKind::DivisionByZero))
            }
            Op::Not => {
                let [value] = self.pop()?;
                self.report((value == 0).into())
            }
            Op::If => {
                let [condition, block] = self.pop()?;
                self.branch(condition, block)
            }
            Op::IfElse => {
                let [condition, then, otherwise] = self.pop()?;
                self.branch_either_way(condition, then, otherwise)
            }
            Op::Repeat => {
                let [times, block] = self.pop()?;
                if times <= 0 {
                    return Ok(());
                }
                self.enter_block(Operation::Repeat, Activity::Repeat(times - 1), block)
            }
            Op::Loop => {
                let [block] = self.pop()?;
                self.enter_block(Operation::Loop, Activity::Loop, block)
            }
            Op::WaitUntil => {
                let [block] = self.pop()?;
                self.enter_block(Operation::WaitUntil, Activity::WaitUntil, block)
            }
            Op::EndOfBlock => self.end_block(),
            Op::EndOfCondition => self.end_condition(),
            Op::Call(procedure) => self.call(procedure),
            Op::TailCall(procedure) => self.tail_call(procedure),
            Op::Stop => self.stop(),
            Op::Output => {
                let [value] = self.pop()?;
                if !self.unwind_to_call() {
                    return Err(self.fail(FaultKind::BadStack));
                }
                self.leave_call();
                self.report(value)
            }

            Op::Sensor(port) => self.read(Input::Sensor(port)),
            Op::Switch(port) => self.read(Input::Switch(port)),
            Op::Timer if self.before_pass.could_be_idle(self.board) => Err(Trap::Timer),
            Op::Timer => self.push(self.board.timer()),
            Op::Select(motors) => {
                self.board.selection = motors;
                self.end_statement()
            }
            Op::Drive(command) => {
                self.board.caused_by(address, |board| board.command_motors(command));
                self.end_statement()
            }
            Op::Other(_) => Err(Trap::Operation),

            Op::GlobalAt(number) => self.push(self.global(number)),
            Op::WithConstant(operator, right) => self.combine_with(operator, right),
            Op::WithGlobal(operator, number) => self.combine_with(operator, self.global(number)),
            Op::GlobalWithConstant(number, operator, right) => {
                self.push_combined(self.global(number), operator, right)
            }
            Op::InputWithConstant(back, operator, right) => {
                self.push_combined(or_deoptimise(self.stack.input(back))?, operator, right)
            }
            Op::SetGlobalTo(number, value) => {
                self.need_room_for_parts(2)?;
                self.set_global(number.into(), value)
            }
            Op::UpdateGlobal(number, operator, right) => {
                self.need_room_for_parts(3)?;
                let value = or_deoptimise(operator.apply(self.global(number), right))?;
                self.set_global(number.into(), value)
            }
            Op::IfBlock(block) => {
                self.need_room_for_parts(1)?;
                let [condition] = or_deoptimise(self.stack.pop())?;
                self.branch(condition, block)
            }
            Op::IfElseBlocks(then, otherwise) => {
                self.need_room_for_parts(2)?;
                let [condition] = or_deoptimise(self.stack.pop())?;
                self.branch_either_way(condition, then, otherwise)
            }
        }
    }

    #[inline(always)]
    fn fail(&mut self, kind: FaultKind) -> Trap {
        cold_path();
        *self.fault = Some(kind);
        Trap::Fault
    }

    /// Takes operands off, in the order in which they were pushed.
    #[inline(always)]
    fn pop<const COUNT: usize>(&mut self) -> Result<[i16; COUNT], Trap> {
        self.stack.pop().ok_or_else(|| self.fail(FaultKind::BadStack))
    }

    #[inline(always)]
    fn need_operands(&mut self, count: usize) -> Step {
        if self.stack.has_operands(count) { Ok(()) } else { Err(self.fail(FaultKind::BadStack)) }
    }

    #[inline(always)]
    fn need_room(&mut self, cells: usize) -> Step {
        if self.stack.has_room(cells) { Ok(()) } else { Err(self.fail(FaultKind::StackOverflow)) }
    }

    /// The board would push the operands that a superinstruction holds, so there must be room.
    #[inline(always)]
    fn need_room_for_parts(&self, cells: usize) -> Step {
        if self.stack.has_room(cells) { Ok(()) } else { or_deoptimise(None) }
    }

    #[inline(always)]
    fn push(&mut self, value: i16) -> Step {
        self.need_room(1)?;
        self.report(value)
    }

    /// Leaves the result of an instruction that is known to have room for it.
    #[inline(always)]
    fn report(&mut self, value: i16) -> Step {
        self.stack.push(value);
        Ok(())
    }

    #[inline(always)]
    fn report_result(&mut self, result: Result<i16, FaultKind>) -> Step {
        let value = result.map_err(|kind| self.fail(kind))?;
        self.report(value)
    }

    /// The decoder has checked that the global exists.
    #[inline(always)]
    fn global(&self, number: u8) -> i16 {
        self.board.globals[usize::from(number)]
    }

    #[inline(always)]
    fn set_global(&mut self, number: i16, value: i16) -> Step {
        self.board.set_global(number, value).map_err(|kind| self.fail(kind))?;
        self.end_statement()
    }

    #[inline(always)]
    fn read(&mut self, input: Input) -> Step {
        if !self.inputs_read.contains(&input) {
            self.inputs_read.push(input);
        }
        self.push(self.board.input(input))
    }

    /// Applies `operator` to the top of the stack and `right`, in place.
    #[inline(always)]
    fn combine_with(&mut self, operator: Operator, right: i16) -> Step {
        self.need_room_for_parts(1)?;
        let top = or_deoptimise(self.stack.top_mut())?;
        *top = or_deoptimise(operator.apply(*top, right))?;
        Ok(())
    }

    #[inline(always)]
    fn push_combined(&mut self, left: i16, operator: Operator, right: i16) -> Step {
        self.need_room_for_parts(2)?;
        self.report(or_deoptimise(operator.apply(left, right))?)
    }

    #[inline(always)]
    fn branch(&mut self, condition: i16, block: i16) -> Step {
        if condition == 0 {
            return self.end_statement();
        }
        self.enter_block(Operation::If, Activity::Branch, block)
    }

    #[inline(always)]
    fn branch_either_way(&mut self, condition: i16, then: i16, otherwise: i16) -> Step {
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
            Activity::Loop => return Err(Trap::EndOfPass),
            _ => return Err(Trap::EndOfBlock),
        }
        Ok(())
    }

    #[inline(always)]
    fn end_condition(&mut self) -> Step {
        if !matches!(innermost(self.frames).activity, Activity::WaitUntil) {
            return Err(Trap::EndOfCondition);
        }
        if self.pop()? == [0] {
            return Err(Trap::EndOfPass);
        }
        self.leave();
        Ok(())
    }

    #[inline(always)]
    fn call(&mut self, Procedure { start, inputs, reports }: Procedure) -> Step {
        self.need_operands(inputs.into())?;
        let activity =
            Activity::Call { reports, has_looped: false, callers_inputs: self.stack.inputs };
        self.enter(activity, start.into(), CALL_CELLS)?;
        let end = self.stack.height();
        self.stack.inputs = Inputs { start: end - usize::from(inputs), end };
        Ok(())
    }

    #[inline(always)]
    fn tail_call(&mut self, procedure: Procedure) -> Step {
        self.need_operands(procedure.inputs.into())?;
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
            return Err(self.fail(FaultKind::NoOutput));
        }
        self.leave_call();
        if ends_statement { Err(Trap::EndOfStatement) } else { Ok(()) }
    }
}

/// What a superinstruction needs in order to run whole.
#[inline(always)]
fn or_deoptimise<T>(needed: Option<T>) -> Result<T, Trap> {
    needed.ok_or_else(|| {
        cold_path();
        Trap::Deoptimised
    })
}

/// The address that a block on the stack stands for.
#[inline(always)]
pub(super) fn block_address(value: i16) -> usize {
    value.cast_unsigned().into()
}

//! Runs a task: starts the interpreter, and handles what that hands back.

use logoc_dialects::{Immediate, Operation};

use super::decoder::{Decoder, Op};
use super::interpreter::{Interpreter, Trap, block_address};
use super::stack::{Activity, innermost};
use super::{Exit, Job, Request, Task, Waking};
use crate::{Board, FaultKind, Input, Outcome};

/// Text follows an opcode and two bytes of length.
const TEXT_OFFSET: usize = 3;

/// What a trap leads to. `None` is the next instruction.
type Step = Result<Option<Exit>, FaultKind>;

impl Task {
    /// Runs until the task has a reason to stop, and counts `steps` down.
    ///
    /// If it `takes_turns`, each statement is a reason: a simple command, or an `if` with all that
    /// it holds. Calls and the other control words are not statements themselves.
    pub fn run(
        &mut self,
        board: &mut Board<'_>,
        decoder: &mut Decoder,
        takes_turns: bool,
        steps: &mut i32,
    ) -> Exit {
        while *steps > 0 {
            decoder.refresh(board);
            let trap = if self.drift.is_following() {
                self.step_with_drift(board, decoder, takes_turns, steps)
            } else {
                self.interpret(board, decoder, takes_turns, steps)
            };
            let exit = match trap {
                Trap::EndOfStatement => Some(Exit::TurnOver),
                Trap::EndOfPass => self.end_pass(board),
                _ => self.handle(trap, board, decoder, takes_turns, steps),
            };
            match exit {
                Some(Exit::TurnOver) if !takes_turns || self.is_inside_statement(board.now) => {}
                Some(exit) => return exit,
                None => {}
            }
        }
        Exit::OutOfSteps
    }

    /// Handles any trap. It is kept out of line, so that the common ones stay cheap.
    #[inline(never)]
    fn handle(
        &mut self,
        trap: Trap,
        board: &mut Board<'_>,
        decoder: &mut Decoder,
        takes_turns: bool,
        steps: &mut i32,
    ) -> Option<Exit> {
        let step = match trap {
            Trap::OutOfSteps => Ok(None),
            Trap::Deoptimised => {
                let trap = self.step(board, decoder, takes_turns, steps);
                return self.handle(trap, board, decoder, takes_turns, steps);
            }
            Trap::Undecoded => self.decode_next(board, decoder).map(|_| None),
            Trap::EndOfStatement => Ok(Some(Exit::TurnOver)),
            Trap::EndOfBlock => self.end_block(board),
            Trap::EndOfPass => Ok(self.end_pass(board)),
            Trap::EndOfCondition => self.end_condition(board),
            Trap::StopOutsideCall => Ok(Some(self.abandon(board))),
            Trap::Timer => self.read_timer(board),
            Trap::Operation => self.execute_trapped(board, decoder),
            Trap::Fault => Ok(Some(Exit::Fault)),
        };
        step.unwrap_or_else(|kind| Some(self.fail(kind)))
    }

    /// Runs one instruction, and follows what it does with values that come from the timer.
    #[inline(never)]
    fn step_with_drift(
        &mut self,
        board: &mut Board<'_>,
        decoder: &mut Decoder,
        takes_turns: bool,
        steps: &mut i32,
    ) -> Trap {
        match self.decode_next(board, decoder) {
            Ok(op) => {
                self.follow(op);
                self.step(board, decoder, takes_turns, steps)
            }
            Err(kind) => {
                self.fail(kind);
                Trap::Fault
            }
        }
    }

    /// Runs at most one instruction, and so never a superinstruction.
    fn step(
        &mut self,
        board: &mut Board<'_>,
        decoder: &Decoder,
        takes_turns: bool,
        steps: &mut i32,
    ) -> Trap {
        let mut left = 1;
        let trap = self.interpret(board, decoder, takes_turns, &mut left);
        *steps -= 1 - left;
        trap
    }

    /// Runs up to `steps` instructions, and counts those down.
    #[inline(never)]
    fn interpret(
        &mut self,
        board: &mut Board<'_>,
        decoder: &Decoder,
        takes_turns: bool,
        steps: &mut i32,
    ) -> Trap {
        let mut interpreter = Interpreter {
            address: self.address,
            stack: &mut self.stack,
            frames: &mut self.frames,
            board,
            steps: *steps,
            takes_turns,
            before_pass: &self.before_pass,
            inputs_read: &mut self.inputs_read,
            fault: &mut self.fault,
        };
        let (trap, last_address) = interpreter.run(decoder.entries(*steps));
        *steps = interpreter.steps;
        (self.address, self.last_address) = (interpreter.address, last_address);
        trap
    }

    fn decode_next(
        &mut self,
        board: &mut Board<'_>,
        decoder: &mut Decoder,
    ) -> Result<Op, FaultKind> {
        self.last_address = self.address;
        decoder.op(self.address, board)
    }

    fn read_timer(&mut self, board: &Board<'_>) -> Step {
        self.stack.try_push(board.timer())?;
        self.drift.read_timer(self.stack.values());
        Ok(None)
    }

    /// Executes the operation that the interpreter has left to the task.
    fn execute_trapped(&mut self, board: &mut Board<'_>, decoder: &mut Decoder) -> Step {
        let Op::Other(operation) = decoder.op(self.last_address, board)? else {
            unreachable!("only `Op::Other` gives this trap")
        };
        board.caused_by(self.last_address, |board| self.execute(operation, board))
    }

    fn execute(&mut self, operation: Operation, board: &mut Board<'_>) -> Step {
        let request = match operation {
            Operation::CodeEnd => return Ok(Some(Exit::Finished)),
            Operation::Halt => Request::Halt,
            Operation::WhenOff | Operation::StopRules => Request::StopRules,
            Operation::When | Operation::WhenProcess => {
                let (action, condition) = (self.pop_block()?, self.pop_block()?);
                Request::Start(Job::When { condition, action })
            }
            Operation::Launch => Request::Start(Job::Once(self.pop_block()?)),
            Operation::Forever => Request::Start(Job::Forever(self.pop_block()?)),
            Operation::Every => {
                let (action, tenths) = (self.pop_block()?, self.pop()?);
                Request::Start(Job::Every { period: Outcome::tenths(tenths).takes.max(1), action })
            }
            _ if operation.immediate() == Immediate::Text => {
                let bytes = &board.memory.bytes()[self.last_address + TEXT_OFFSET..self.address];
                let text = String::from_utf8_lossy(bytes).into_owned();
                board.show(operation, &text);
                return Ok(Some(Exit::TurnOver));
            }
            _ => return self.perform(operation, board),
        };
        Ok(Some(self.ask(request)))
    }

    fn pop(&mut self) -> Result<i16, FaultKind> {
        Ok(self.stack.try_pop(1)?[0])
    }

    fn pop_block(&mut self) -> Result<usize, FaultKind> {
        self.pop().map(block_address)
    }

    fn perform(&mut self, operation: Operation, board: &mut Board<'_>) -> Step {
        let inputs = self.stack.try_pop(operation.operands().len())?;
        if let Some(input) = Input::read_by(operation, inputs, board.dialect)
            && !self.inputs_read.contains(&input)
        {
            self.inputs_read.push(input);
        }
        let Outcome { value, takes } = board.perform(operation, inputs)?;
        if let Some(value) = value {
            self.stack.try_push(value)?;
        }
        let is_onfor = operation == Operation::OnFor;
        if takes > 0 {
            let then = is_onfor.then_some(Waking::SwitchOff);
            return Ok(Some(self.sleep(board.now + takes, then, board)));
        }
        if is_onfor {
            board.switch_off(board.selection);
        }
        Ok(value.is_none().then_some(Exit::TurnOver))
    }

    fn end_block(&mut self, board: &mut Board<'_>) -> Step {
        let frame = innermost(&mut self.frames);
        match frame.activity {
            Activity::Every { period } if frame.began + period > board.now => {
                let due = frame.began + period;
                Ok(Some(self.sleep(due, Some(Waking::BeginPass), board)))
            }
            Activity::Every { .. } | Activity::Rule { is_testing: false, .. } => {
                Ok(self.end_pass(board))
            }
            Activity::Once => Ok(Some(Exit::Finished)),
            _ => Err(FaultKind::BadStack),
        }
    }

    fn end_condition(&mut self, board: &mut Board<'_>) -> Step {
        let is_true = self.pop()? != 0;
        match &mut innermost(&mut self.frames).activity {
            Activity::Rule { action, was_true, is_testing: is_testing @ true } => {
                let before = was_true.replace(is_true);
                board.changes += u64::from(before != Some(is_true));
                if !(is_true && before == Some(false)) {
                    return Ok(Some(self.pause(board)));
                }
                (*is_testing, self.address) = (false, *action);
                self.waits_since = board.now;
                Ok(None)
            }
            // The condition has replaced or ended its own rule.
            Activity::Rule { .. } | Activity::Once => Ok(Some(self.abandon(board))),
            _ => Err(FaultKind::BadStack),
        }
    }

    /// Tells the drift what `op` is about to do with the values on the stack.
    fn follow(&mut self, op: Op) {
        let (stack, drift) = (&self.stack, &mut self.drift);
        let (height, top) = (stack.height(), stack.height().saturating_sub(1));
        drift.forget_from(height);
        let operands = match op {
            Op::Binary(operator) => return drift.combine(operator, stack.values()),
            Op::Output => return drift.copy(top, stack.inputs.start),
            Op::Input(back) if let Some(slot) = stack.input_slot(back) => {
                return drift.copy(slot, height);
            }
            Op::SetInput(back)
                if let Some(slot) = stack.input_slot(back)
                    && slot >= self.before_pass.height =>
            {
                return drift.copy(top, slot);
            }
            // A call leaves its inputs where they are.
            Op::Push(_) | Op::Call(_) | Op::EndOfBlock | Op::Stop => 0,
            Op::Sensor(_) | Op::Switch(_) | Op::Timer | Op::Select(_) | Op::Drive(_) => 0,
            Op::SetInput(_)
            | Op::Global
            | Op::Not
            | Op::Loop
            | Op::WaitUntil
            | Op::EndOfCondition => 1,
            Op::SetGlobal | Op::Element | Op::If | Op::Repeat => 2,
            Op::SetElement | Op::IfElse => 3,
            Op::Other(operation) => operation.operands().len(),
            // Pinning the whole stack is always safe.
            _ => height,
        };
        drift.pin_from(height.saturating_sub(operands));
    }
}

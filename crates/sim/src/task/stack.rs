//! A task's stack of values and frames, counted in cells as [`logoc_bytecode::stack`] models it.

use crate::{FaultKind, Milliseconds};

/// What a frame is running.
#[derive(Clone, Copy, Debug)]
pub(super) enum Activity {
    /// The block of an `if` or an `ifelse`.
    Branch,
    /// The block of a `repeat`, with the passes that are left after this one.
    Repeat(i16),
    /// The block of a `loop` or a `forever`.
    Loop,
    /// The condition of a `waituntil`.
    WaitUntil,
    /// A procedure, with the inputs of its caller.
    Call(Inputs),
    /// The condition or the action of a `when`. What it was is unknown before the first test.
    Rule { action: usize, was_true: Option<bool>, is_testing: bool },
    /// The action of an `every`.
    Every { period: Milliseconds },
    /// Code that ends its task when it ends.
    Once,
}

/// Where the inputs of the running procedure lie among the values.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Inputs {
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub activity: Activity,
    /// The first instruction of each pass.
    pub start: usize,
    pub return_to: usize,
    pub cells: usize,
    /// When the present pass began.
    pub began: Milliseconds,
    /// Whether the present pass follows one in which no time went by.
    pub is_polling: bool,
}

#[derive(Debug, Default)]
pub(super) struct Stack {
    pub values: Vec<i16>,
    pub frames: Vec<Frame>,
    pub inputs: Inputs,
    /// The cells that frames take.
    frame_cells: usize,
    /// The cells that this stack may take.
    pub limit: usize,
}

impl Stack {
    pub fn cells(&self) -> usize {
        self.values.len() + self.frame_cells
    }

    #[inline]
    pub fn push(&mut self, value: i16) -> Result<(), FaultKind> {
        if self.cells() >= self.limit {
            return Err(FaultKind::StackOverflow);
        }
        self.values.push(value);
        Ok(())
    }

    /// Where the top `count` values start. They must lie above the inputs.
    #[inline]
    pub fn top(&self, count: usize) -> Result<usize, FaultKind> {
        let start = self.values.len().checked_sub(count);
        start.filter(|&start| start >= self.inputs.end).ok_or(FaultKind::BadStack)
    }

    /// Takes `N` values off, in the order in which they were pushed.
    #[inline]
    pub fn pop<const N: usize>(&mut self) -> Result<[i16; N], FaultKind> {
        let start = self.top(N)?;
        let values = std::array::from_fn(|index| self.values[start + index]);
        self.values.truncate(start);
        Ok(values)
    }

    /// The input that is `back` places before the last.
    #[inline]
    pub fn input(&mut self, back: u8) -> Result<&mut i16, FaultKind> {
        let inputs = &mut self.values[self.inputs.start..self.inputs.end];
        inputs.iter_mut().nth_back(back.into()).ok_or(FaultKind::BadStack)
    }

    #[inline]
    pub fn enter(&mut self, frame: Frame) -> Result<(), FaultKind> {
        if self.cells() + frame.cells > self.limit {
            return Err(FaultKind::StackOverflow);
        }
        self.frame_cells += frame.cells;
        self.frames.push(frame);
        Ok(())
    }

    #[inline]
    pub fn innermost(&mut self) -> Result<&mut Frame, FaultKind> {
        self.frames.last_mut().ok_or(FaultKind::BadStack)
    }

    /// Drops the innermost frame, and says where to go on.
    #[inline]
    pub fn leave(&mut self) -> Result<usize, FaultKind> {
        let frame = self.frames.pop().ok_or(FaultKind::BadStack)?;
        self.frame_cells -= frame.cells;
        if let Activity::Call(callers_inputs) = frame.activity {
            self.values.truncate(self.inputs.start);
            self.inputs = callers_inputs;
        }
        Ok(frame.return_to)
    }

    /// Drops the blocks inside the innermost call, or inside the task if there is no call.
    /// Says whether there is one.
    #[inline]
    pub fn unwind_to_call(&mut self) -> Result<bool, FaultKind> {
        while !matches!(self.innermost()?.activity, Activity::Call(_)) {
            if self.frames.len() == 1 {
                return Ok(false);
            }
            self.leave()?;
        }
        Ok(true)
    }

    /// Drops all but the task's own frame.
    pub fn clear(&mut self) {
        self.frames.truncate(1);
        self.values.clear();
        (self.inputs, self.frame_cells) = (Inputs::default(), 0);
    }
}

//! A task's operands and frames, counted in cells as [`logoc_bytecode::stack`] models them.

use crate::{FaultKind, Milliseconds};

/// What a frame is running.
#[derive(Clone, Copy, Debug)]
#[repr(u8)] // A plain tag is quicker to test than one that is hidden in a field.
pub(super) enum Activity {
    /// The block of an `if` or an `ifelse`.
    Branch,
    /// The block of a `repeat`, with the passes that are left after this one.
    Repeat(i16),
    /// The block of a `loop` or a `forever`.
    Loop,
    /// The condition of a `waituntil`.
    WaitUntil,
    /// A procedure, which `reports` if it has an `output`, and `has_looped` after a tail call.
    Call { reports: bool, has_looped: bool, callers_inputs: Inputs },
    /// The condition or the action of a `when`. What it was is unknown before the first test.
    Rule { action: usize, was_true: Option<bool>, is_testing: bool },
    /// The action of an `every`.
    Every { period: Milliseconds },
    /// Code that ends its task when it ends.
    Once,
}

/// The slots of the running procedure's inputs.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Inputs {
    pub start: usize,
    pub end: usize,
}

/// A block or a procedure that is running.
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

/// The last of a task's frames.
#[inline(always)]
pub(super) fn innermost(frames: &mut [Frame]) -> &mut Frame {
    frames.last_mut().expect("a task never leaves its own frame")
}

/// Whether `frames` are inside a statement that no other process may divide: an `if`, or one that
/// has called a reporter. That holds up to the statement's first wait, and every wait moves time.
pub(super) fn is_inside_statement(frames: &[Frame], now: Milliseconds) -> bool {
    let mut since_last_wait = frames.iter().rev().take_while(|frame| frame.began == now);
    since_last_wait.any(|frame| {
        matches!(frame.activity, Activity::Branch | Activity::Call { reports: true, .. })
    })
}

/// The operand stack.
#[derive(Clone, Debug)]
pub(super) struct Stack {
    slots: Box<[i16]>,
    height: usize,
    /// The cells that are left for operands, beside frames and any task underneath.
    room: isize,
    /// The cells of the task underneath.
    cells_below: usize,
    pub inputs: Inputs,
}

impl Stack {
    pub fn new(cells: usize) -> Self {
        let (slots, room) = (vec![0; cells].into(), cells.cast_signed());
        Self { slots, height: 0, room, cells_below: 0, inputs: Inputs::default() }
    }

    /// The cells that its operands and its frames take.
    pub fn cells(&self) -> usize {
        (self.height + self.slots.len() - self.cells_below).wrapping_sub_signed(self.room)
    }

    /// Puts it on top of a task that takes `cells`.
    pub fn set_cells_below(&mut self, cells: usize) {
        self.room += self.cells_below.cast_signed() - cells.cast_signed();
        self.cells_below = cells;
    }

    #[inline(always)]
    pub fn height(&self) -> usize {
        self.height
    }

    #[inline(always)]
    pub fn values(&self) -> &[i16] {
        &self.slots[..self.height]
    }

    /// Whether `cells` more would fit.
    #[inline(always)]
    pub fn has_room(&self, cells: usize) -> bool {
        (self.height + cells).cast_signed() <= self.room
    }

    /// Whether `count` values lie above the inputs.
    #[inline(always)]
    pub fn has_operands(&self, count: usize) -> bool {
        self.inputs.end + count <= self.height
    }

    /// There must be room.
    #[inline(always)]
    pub fn push(&mut self, value: i16) {
        self.slots[self.height] = value;
        self.height += 1;
    }

    /// Takes operands off, in the order in which they were pushed, if there are enough.
    #[inline(always)]
    pub fn pop<const COUNT: usize>(&mut self) -> Option<[i16; COUNT]> {
        if !self.has_operands(COUNT) {
            return None;
        }
        let operands = *self.slots.get(..self.height)?.last_chunk()?;
        self.height -= COUNT;
        Some(operands)
    }

    /// The last operand.
    #[inline(always)]
    pub fn top_mut(&mut self) -> Option<&mut i16> {
        if self.height > self.inputs.end { self.slots.get_mut(self.height - 1) } else { None }
    }

    pub fn try_push(&mut self, value: i16) -> Result<(), FaultKind> {
        if !self.has_room(1) {
            return Err(FaultKind::StackOverflow);
        }
        self.push(value);
        Ok(())
    }

    /// Takes `count` values off, in the order in which they were pushed.
    pub fn try_pop(&mut self, count: usize) -> Result<&[i16], FaultKind> {
        if !self.has_operands(count) {
            return Err(FaultKind::BadStack);
        }
        self.height -= count;
        Ok(&self.slots[self.height..][..count])
    }

    #[inline(always)]
    pub fn truncate(&mut self, height: usize) {
        self.height = height;
    }

    /// The slot of the input that is `back` places before the last.
    #[inline(always)]
    pub fn input_slot(&self, back: u8) -> Option<usize> {
        let depth = usize::from(back) + 1;
        (self.inputs.start + depth <= self.inputs.end).then(|| self.inputs.end - depth)
    }

    /// The value of that input.
    #[inline(always)]
    pub fn input(&self, back: u8) -> Option<i16> {
        self.slots.get(self.input_slot(back)?).copied()
    }

    #[inline(always)]
    pub fn slot(&mut self, slot: usize) -> &mut i16 {
        &mut self.slots[slot]
    }

    /// Makes the top `count` values the inputs, in place of the present ones.
    /// Says whether they differ.
    #[inline(always)]
    pub fn replace_inputs(&mut self, count: usize) -> bool {
        let (Inputs { start, end }, first) = (self.inputs, self.height - count);
        let differs = self.slots[start..end] != self.slots[first..self.height];
        self.slots.copy_within(first..self.height, start);
        self.height -= first - start;
        self.inputs.end = self.height;
        differs
    }

    /// Takes the cells of a frame that is entered. There must be room.
    #[inline(always)]
    pub fn reserve(&mut self, cells: usize) {
        self.room -= cells.cast_signed();
    }

    /// Gives back the cells of a frame that is left.
    #[inline(always)]
    pub fn release(&mut self, cells: usize) {
        self.room += cells.cast_signed();
    }

    /// Drops every operand, and gives back the cells of every frame.
    pub fn clear(&mut self) {
        (self.height, self.inputs, self.cells_below) = (0, Inputs::default(), 0);
        self.room = self.slots.len().cast_signed();
    }
}

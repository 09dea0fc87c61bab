//! Checks code without running it: opcodes, block lengths, stack balance and call targets.

use std::collections::BTreeMap;

use logoc_dialects::{Dialect, Operand, Operation};

use crate::{Address, Argument, Damage, DamageKind, Decoded, Image, Instruction, Routine};

/// What a call needs to know about its target.
#[derive(Clone, Copy)]
pub(crate) struct Signature {
    inputs: usize,
    reports: bool,
}

impl Signature {
    /// Reads it from the procedure's bytes, so that the compiler's word is not taken for it.
    pub fn of(routine: &Routine, image: &Image, dialect: &Dialect) -> Self {
        let mut body = instructions(routine, image, dialect).flatten();
        Self {
            inputs: image.from(routine.range.start).first().map_or(0, |&count| count.into()),
            reports: body.any(|decoded| decoded.instruction.operation() == Some(Operation::Output)),
        }
    }
}

/// Checks that `routines` are sound code for `dialect`, and that each start line is one of them.
pub fn verify(image: &Image, routines: &[Routine], dialect: &Dialect) -> Result<(), Damage> {
    let procedures = routines.iter().filter(|routine| routine.is_procedure());
    let signatures: BTreeMap<_, _> = procedures
        .map(|procedure| (procedure.range.start, Signature::of(procedure, image, dialect)))
        .collect();
    for routine in routines {
        verify_routine(routine, image, dialect, |target| signatures.get(&target.index()).copied())?;
    }
    let is_start_line = |start: &&Address| {
        routines
            .iter()
            .any(|routine| !routine.is_procedure() && routine.range.start == start.index())
    };
    match image.start_lines.iter().find(|start| !is_start_line(start)) {
        Some(start) => Err(Damage { address: start.index(), kind: DamageKind::StartOutside }),
        None => Ok(()),
    }
}

pub(crate) fn instructions<'a>(
    routine: &Routine,
    image: &'a Image,
    dialect: &'a Dialect,
) -> impl Iterator<Item = Result<Decoded<'a>, Damage>> + use<'a> {
    let end = routine.range.end;
    image.instructions(routine.body(), dialect).take_while(move |decoded| {
        decoded.as_ref().map_or_else(|damage| damage.address, |decoded| decoded.address) < end
    })
}

pub(crate) fn verify_routine(
    routine: &Routine,
    image: &Image,
    dialect: &Dialect,
    mut signature: impl FnMut(Address) -> Option<Signature>,
) -> Result<(), Damage> {
    let inputs = if routine.is_procedure() { image.from(routine.range.start)[0].into() } else { 0 };
    let mut walk = Walk { routine, inputs, outer: Vec::new(), block: Block::default() };
    let mut has_ended = false;
    for decoded in instructions(routine, image, dialect) {
        let decoded = decoded?;
        let at = |kind| Damage { address: decoded.address, kind };
        if decoded.end() > routine.range.end {
            return Err(at(DamageKind::Truncated));
        }
        walk.step(decoded, &mut signature).map_err(at)?;
        has_ended = if routine.is_procedure() {
            decoded.instruction.is_ending()
        } else {
            decoded.instruction.operation() == Some(Operation::CodeEnd)
        };
    }
    if has_ended && walk.outer.is_empty() {
        Ok(())
    } else {
        Err(Damage { address: routine.range.end, kind: DamageKind::NoEnding })
    }
}

/// Something on the stack.
#[derive(Clone, Copy)]
struct Entry {
    kind: Operand,
    /// For a block: whether it can only run inside its procedure.
    needs_frame: bool,
}

const VALUE: Entry = Entry { kind: Operand::Value, needs_frame: false };

/// The block being walked. Each has a stack of its own, as it must leave the outer ones alone.
#[derive(Default)]
struct Block {
    end: usize,
    stack: Vec<Entry>,
    needs_frame: bool,
}

/// The abstract interpretation of one routine, which tracks kinds in place of values.
struct Walk<'a> {
    routine: &'a Routine,
    inputs: u16,
    outer: Vec<Block>,
    block: Block,
}

impl Walk<'_> {
    fn step(
        &mut self,
        decoded: Decoded<'_>,
        mut signature: impl FnMut(Address) -> Option<Signature>,
    ) -> Result<(), DamageKind> {
        let instruction = decoded.instruction;
        let is_at_end = !self.outer.is_empty() && decoded.end() >= self.block.end;
        let overshoots = is_at_end && decoded.end() > self.block.end;
        if instruction.closes_block() != is_at_end || overshoots {
            return Err(DamageKind::BlockLength);
        }
        if let Some(length) = instruction.block_length() {
            let inner = Block { end: decoded.end() + length, ..Block::default() };
            self.outer.push(std::mem::replace(&mut self.block, inner));
            return Ok(());
        }
        match instruction {
            Instruction::Plain(operation, argument) => self.operate(operation, argument),
            Instruction::Call(target) => {
                let callee = signature(target).ok_or(DamageKind::CallTarget(target))?;
                self.apply(&vec![Operand::Value; callee.inputs], callee.reports).map(drop)
            }
            Instruction::TailCall(target) if target.index() == self.routine.range.start => {
                self.use_frame()?;
                self.apply(&vec![Operand::Value; self.inputs.into()], false).map(drop)
            }
            Instruction::TailCall(_) => Err(DamageKind::TailCallTarget),
        }
    }

    fn operate(&mut self, operation: Operation, argument: Argument<'_>) -> Result<(), DamageKind> {
        let operands_need_frame = self.apply(operation.operands(), operation.reports())?;
        match (operation, argument) {
            (Operation::Input | Operation::SetInput, Argument::Number(index)) => {
                if index >= self.inputs {
                    return Err(DamageKind::NoSuchInput(index));
                }
                self.use_frame()
            }
            (Operation::Stop | Operation::Output, _) => self.use_frame(),
            (Operation::CodeEnd, _) if self.routine.is_procedure() || !self.outer.is_empty() => {
                Err(DamageKind::Misplaced)
            }
            (Operation::EndOfBlock, _) => self.close(Operand::Block),
            (Operation::EndOfCondition, _) => self.close(Operand::Condition),
            _ if operands_need_frame && operation.starts_task() => Err(DamageKind::Misplaced),
            _ => {
                self.block.needs_frame |= operands_need_frame;
                Ok(())
            }
        }
    }

    /// Pops `operands` and pushes any result. Says whether one of them needs the frame.
    fn apply(&mut self, operands: &[Operand], reports: bool) -> Result<bool, DamageKind> {
        let stack = &mut self.block.stack;
        let first = stack.len().checked_sub(operands.len()).ok_or(DamageKind::MissingOperand)?;
        if !stack[first..].iter().map(|entry| &entry.kind).eq(operands) {
            return Err(DamageKind::MissingOperand);
        }
        let needs_frame = stack.drain(first..).any(|entry| entry.needs_frame);
        if reports {
            stack.push(VALUE);
        } else if !stack.is_empty() {
            return Err(DamageKind::UnusedValue);
        }
        Ok(needs_frame)
    }

    /// Notes an instruction that needs its procedure's frame, which a start line lacks.
    fn use_frame(&mut self) -> Result<(), DamageKind> {
        self.block.needs_frame = true;
        if self.routine.is_procedure() { Ok(()) } else { Err(DamageKind::Misplaced) }
    }

    fn close(&mut self, kind: Operand) -> Result<(), DamageKind> {
        let needs_frame = self.block.needs_frame;
        self.block = self.outer.pop().ok_or(DamageKind::BlockLength)?;
        self.block.stack.push(Entry { kind, needs_frame });
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::RoutineKind;

    /// Verifies `code` as one Blue Dot procedure.
    fn damage(code: &[u8]) -> Option<(usize, DamageKind)> {
        let image = Image { code: code.to_vec(), ..Image::default() };
        let kind = RoutineKind::Procedure { inputs: Vec::new() };
        let routine = Routine { name: "test".into(), kind, range: image.range() };
        let found = verify(&image, &[routine], logoc_dialects::built_in("bluedot").unwrap());
        found.err().map(|damage| (damage.address, damage.kind))
    }

    #[test]
    fn sound_code_passes() {
        assert_eq!(damage(&[1, 6, 0, 3, 2, 12, 4, 9, 6, 0, 192, 0]), None);
    }

    #[test]
    fn each_kind_of_damage_is_found_at_its_address() {
        use DamageKind::*;
        assert_eq!(damage(&[0, 63, 7]), Some((1, UnknownOpcode(63))));
        assert_eq!(damage(&[0, 2, 1]), Some((1, Truncated)));
        assert_eq!(damage(&[0, 12]), Some((2, NoEnding)));
        assert_eq!(damage(&[0, 3, 3, 12, 4, 15, 7]), Some((4, BlockLength)));
        assert_eq!(damage(&[0, 3, 1, 12, 4, 15, 7]), Some((3, BlockLength)));
        assert_eq!(damage(&[0, 16, 7]), Some((1, MissingOperand)));
        assert_eq!(damage(&[0, 3, 2, 12, 4, 14, 7]), Some((5, MissingOperand)));
        assert_eq!(damage(&[0, 55, 12, 7]), Some((2, UnusedValue)));
        assert_eq!(damage(&[0, 128, 1, 7]), Some((1, CallTarget(Address(1)))));
        assert_eq!(damage(&[1, 6, 1, 16, 7]), Some((1, NoSuchInput(1))));
        assert_eq!(damage(&[0, 3, 2, 57, 5, 3, 2, 7, 4, 44, 7]), Some((9, Misplaced)));
    }
}

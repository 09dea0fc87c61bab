//! Finds the procedures and start lines in code that comes without symbols.
//!
//! Nothing in the bytes marks where a procedure starts: its first byte is just a count. So calls
//! and start pointers are believed first, and the verifier judges the remaining guesses.

use std::collections::{BTreeMap, BTreeSet};

use logoc_dialects::{Dialect, Operation};

use crate::verify::{Signature, instructions, verify_routine};
use crate::{Address, Image, Instruction, Routine, RoutineKind, Symbols, verify};

/// A procedure that nothing calls is not believed to have more inputs than this, unless it reads
/// one. Larger counts are more likely opcodes of dead code.
const PLAUSIBLE_INPUTS: usize = 6;

/// How many load addresses are tried for a raw file.
const LOAD_ADDRESS_GUESSES: usize = 65;

/// Divides all of `image` into routines, and fills in the start lines that it does not list.
pub fn in_program(image: &mut Image, dialect: &Dialect) -> Symbols {
    symbols(divide(image, dialect))
}

fn divide(image: &mut Image, dialect: &Dialect) -> Vec<Routine> {
    let mut finder = Finder::new(image, dialect);
    // Calls that go backwards are only known after one sweep.
    finder.sweep();
    let routines = finder.sweep();
    let start_lines = routines.iter().filter(|routine| !routine.is_procedure());
    image.start_lines = start_lines.map(|routine| Address::at(routine.range.start)).collect();
    routines
}

/// Places bare code at the address at which its calls make sense, which depends on its arrays.
pub fn in_raw_code(code: &[u8], dialect: &Dialect) -> (Image, Symbols) {
    let place = |address| {
        let load_address = Address::at(address);
        let mut image = Image { load_address, code: code.to_vec(), start_lines: Vec::new() };
        let routines = divide(&mut image, dialect);
        (image, routines)
    };
    let decode =
        |offset: usize| Some(Instruction::decode(&code[offset..], &dialect.opcodes).ok()?.0);
    let last_calls = (0..code.len()).rev().filter_map(|offset| match decode(offset) {
        Some(Instruction::Call(target)) => Some(target.index()),
        _ => None,
    });
    let may_start =
        |&offset: &usize| offset == 0 || decode(offset - 1).is_some_and(Instruction::is_ending);
    let guesses = last_calls.take(4).flat_map(|target| {
        (0..code.len().min(target + 1)).filter(may_start).map(move |offset| target - offset)
    });
    let tries = if may_be_code(code, dialect) { LOAD_ADDRESS_GUESSES } else { 0 };
    let (image, routines) = std::iter::once(0)
        .chain(guesses.filter(|address| address % 2 == 0))
        .take(tries)
        .map(place)
        .find(|(image, routines)| verify(image, routines, dialect).is_ok())
        .unwrap_or_else(|| place(0));
    (image, symbols(routines))
}

/// Whether `code` can be read to its end as instructions, with a count of inputs wherever a
/// procedure could start. If not, it is damaged at whatever address it lies.
fn may_be_code(code: &[u8], dialect: &Dialect) -> bool {
    let mut is_boundary = vec![false; code.len() + 2];
    is_boundary[..2].fill(true);
    for offset in 0..code.len() {
        if is_boundary[offset]
            && let Ok((instruction, length)) =
                Instruction::decode(&code[offset..], &dialect.opcodes)
        {
            is_boundary[offset + length] = true;
            is_boundary[offset + length + 1] |= instruction.is_ending();
        }
    }
    is_boundary[code.len()]
}

/// Finds what the start pointers in a copy of a board's whole memory lead to.
pub fn in_memory(memory: &[u8], dialect: &Dialect) -> (Image, Symbols) {
    let pointers = memory.get(dialect.memory.start_pointers.into()..).unwrap_or_default();
    let code = memory[..dialect.memory.program.min(memory.len())].to_vec();
    let mut image = Image { code, ..Image::default() };
    let mut finder = Finder::new(&image, dialect);
    let mut found = BTreeMap::new();
    for (index, pointer) in pointers.chunks_exact(2).take(dialect.memory.start_lines).enumerate() {
        let start = usize::from(u16::from_be_bytes([pointer[0], pointer[1]]));
        // An unused pointer is blank, or leads to the end of another line.
        let is_known = found.values().any(|line: &Routine| line.range.contains(&start));
        if image.range().contains(&start) && !is_known {
            found.insert(start, finder.start_line(index + 1, start));
        }
    }
    let start_lines = found.keys().map(|&start| Address::at(start)).collect();
    let mut unread: Vec<_> = found.values().cloned().collect();
    while let Some(routine) = unread.pop() {
        for target in finder.note_calls(&routine) {
            if image.range().contains(&target) && !found.contains_key(&target) {
                let mut procedure = finder.shortest_procedure(target);
                // The compiler's closing `stop` cannot be reached after an `output`, but belongs.
                let ends_with_stop = finder.has_at(Operation::Stop, procedure.range.end - 1);
                let has_spare =
                    !ends_with_stop && finder.has_at(Operation::Stop, procedure.range.end);
                procedure.range.end += usize::from(has_spare);
                unread.push(procedure.clone());
                found.insert(target, procedure);
            }
        }
    }
    image.start_lines = start_lines;
    (image, symbols(found.into_values().collect()))
}

/// Names the procedures and their inputs. Most guesses are thrown away, so that is done last.
fn symbols(mut routines: Vec<Routine>) -> Symbols {
    for routine in &mut routines {
        if let RoutineKind::Procedure { inputs } = &mut routine.kind {
            routine.name = format!("procedure-{}", routine.range.start);
            *inputs = (1..=inputs.len()).map(|number| format!("input{number}")).collect();
        }
    }
    Symbols { routines, ..Symbols::default() }
}

/// A linear sweep over the code, which learns from the calls that it passes.
struct Finder<'a> {
    image: &'a Image,
    dialect: &'a Dialect,
    /// The targets of the calls that have been seen.
    called: BTreeSet<usize>,
    signatures: BTreeMap<Address, Signature>,
}

impl<'a> Finder<'a> {
    fn new(image: &'a Image, dialect: &'a Dialect) -> Self {
        Self { image, dialect, called: BTreeSet::new(), signatures: BTreeMap::new() }
    }

    /// Goes through the code from first byte to last: procedures, then start lines.
    fn sweep(&mut self) -> Vec<Routine> {
        let entry = self.image.start_lines.first().map(|entry| entry.index());
        let procedures_end = entry.unwrap_or(self.image.range().end);
        let mut routines: Vec<Routine> = Vec::new();
        let mut address = self.image.range().start;
        while address < procedures_end && (entry.is_some() || !self.are_start_lines(address)) {
            let procedure = self.shortest_procedure(address);
            match routines.last_mut() {
                Some(last)
                    if !self.is_plausible(&procedure) && self.is_dead_code(last, address) =>
                {
                    last.range.end = self.end_of(address, Instruction::is_ending);
                }
                _ => routines.push(procedure),
            }
            let last = routines.last_mut().expect("one was just added or extended");
            last.range.end = last.range.end.min(procedures_end);
            self.note_calls(&Routine { range: address..last.range.end, ..last.clone() });
            address = last.range.end;
        }
        for line in self.start_lines(address).collect::<Vec<_>>() {
            self.note_calls(&line);
            routines.push(line);
        }
        routines
    }

    fn start_lines(&self, mut address: usize) -> impl Iterator<Item = Routine> {
        (1..).map_while(move |number| {
            let line =
                self.image.range().contains(&address).then(|| self.start_line(number, address))?;
            address = line.range.end;
            Some(line)
        })
    }

    /// Whether everything from `address` on reads as start lines that call only earlier code.
    fn are_start_lines(&mut self, address: usize) -> bool {
        // Giving up at the first sign saves reading to the end of the code from every procedure.
        let (most, mut ends) = (self.dialect.memory.start_lines, 0);
        for decoded in self.image.instructions(address, self.dialect).flatten() {
            match decoded.instruction.operation() {
                Some(Operation::Stop | Operation::Output) => return false,
                Some(Operation::CodeEnd) if ends == most => return false,
                Some(Operation::CodeEnd) => ends += 1,
                _ => {}
            }
        }
        let lines: Vec<_> = self.start_lines(address).take(most + 1).collect();
        lines.len() <= most && lines.iter().all(|line| self.is_sound(line, address))
    }

    /// Whether `procedure`, which is a guess, is likely to be one.
    fn is_plausible(&mut self, procedure: &Routine) -> bool {
        if self.called.contains(&procedure.range.start) {
            return true;
        }
        let reads_input = instructions(procedure, self.image, self.dialect)
            .flatten()
            .any(|decoded| decoded.instruction.operation() == Some(Operation::Input));
        let swallows_another = self
            .called
            .range(procedure.body()..)
            .next()
            .is_some_and(|&target| target < procedure.range.end);
        let has_likely_inputs = reads_input || procedure.inputs().len() <= PLAUSIBLE_INPUTS;
        !swallows_another && has_likely_inputs && self.is_sound(procedure, self.image.range().end)
    }

    /// Whether the bytes at `address` may be more of `previous`. A count of 0 never is.
    fn is_dead_code(&self, previous: &Routine, address: usize) -> bool {
        previous.range.end == address && self.image.from(address)[0] != 0
    }

    /// Whether the verifier accepts `routine`, if procedures lie only before `procedures_end`.
    fn is_sound(&mut self, routine: &Routine, procedures_end: usize) -> bool {
        let procedures = self.image.range().start..procedures_end;
        let (image, dialect) = (self.image, self.dialect);
        let signature = |target: Address| {
            if procedures.contains(&target.index()) && !self.signatures.contains_key(&target) {
                let signature =
                    Signature::of(&self.shortest_procedure(target.index()), image, dialect);
                self.signatures.insert(target, signature);
            }
            self.signatures.get(&target).copied().filter(|_| procedures.contains(&target.index()))
        };
        verify_routine(routine, image, dialect, signature).is_ok()
    }

    /// Remembers where `routine` calls, and returns those addresses.
    fn note_calls(&mut self, routine: &Routine) -> Vec<usize> {
        let calls =
            instructions(routine, self.image, self.dialect).flatten().filter_map(|decoded| {
                let Instruction::Call(target) = decoded.instruction else { return None };
                Some(target.index())
            });
        let targets: Vec<_> = calls.collect();
        self.called.extend(&targets);
        targets
    }

    /// The procedure at `start`, taken to end at its first `stop`, `output` or the like.
    fn shortest_procedure(&self, start: usize) -> Routine {
        let inputs = vec![String::new(); self.image.from(start)[0].into()];
        Routine {
            name: String::new(),
            kind: RoutineKind::Procedure { inputs },
            range: start..self.end_of(start + 1, Instruction::is_ending),
        }
    }

    fn start_line(&self, number: usize, start: usize) -> Routine {
        let is_end =
            |instruction: Instruction<'_>| instruction.operation() == Some(Operation::CodeEnd);
        Routine::start_line(number, start..self.end_of(start, is_end))
    }

    /// The address after the first instruction outside any block that `is_end`, or after damage.
    fn end_of(&self, start: usize, is_end: impl Fn(Instruction<'a>) -> bool) -> usize {
        let mut blocks_end = 0;
        for decoded in self.image.instructions(start, self.dialect) {
            let decoded = match decoded {
                Ok(decoded) => decoded,
                Err(damage) => return damage.address + 1,
            };
            if decoded.address >= blocks_end && is_end(decoded.instruction) {
                return decoded.end();
            }
            let block_length = decoded.instruction.block_length().unwrap_or(0);
            blocks_end = blocks_end.max(decoded.end() + block_length);
        }
        self.image.range().end
    }

    fn has_at(&self, operation: Operation, address: usize) -> bool {
        let first = self.image.instructions(address, self.dialect).flatten().next();
        first.is_some_and(|decoded| decoded.instruction.operation() == Some(operation))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_that_are_no_instructions_are_ruled_out_at_once() {
        let dialect = logoc_dialects::default_dialect();
        // 100 is no opcode, but it can be a count of inputs or the operand of `byte`.
        assert!(may_be_code(&[100, 12, 7, 100, 1, 100, 8, 0], dialect));
        assert!(!may_be_code(&[0, 12, 100, 7], dialect));
        assert!(!may_be_code(&[0, 12, 2, 1], dialect));
    }

    #[test]
    fn raw_code_is_placed_behind_its_arrays() {
        let code = [1, 6, 0, 16, 7, 1, 5, 128, 20, 0];
        let (image, symbols) = in_raw_code(&code, logoc_dialects::default_dialect());
        assert_eq!(image.load_address, Address(20));
        assert_eq!(symbols.routines[0].name, "procedure-20");
        assert_eq!(symbols.routines[0].inputs(), ["input1"]);
    }
}

//! The listing: address, bytes and mnemonic of each instruction, under its line of source.

use std::fmt::Write;

use logoc_diagnostics::render::window;
use logoc_diagnostics::text::{count, mask};
use logoc_diagnostics::{FileId, Sources, Span};
use logoc_dialects::{Dialect, Operation};

use crate::verify::instructions;
use crate::{Argument, Array, Image, Instruction, Routine, Subject, Symbols};

/// Blocks nested deeper than this are not indented further.
const MAX_INDENT: usize = 12;
/// Longer instructions, which hold text, go on over more lines.
const BYTES_A_LINE: usize = 3;

/// Code with all that is known about it.
#[derive(Clone, Copy)]
pub struct Listing<'a> {
    /// The code.
    pub image: &'a Image,
    /// Its names and source places.
    pub symbols: &'a Symbols,
    /// The board that it is for.
    pub dialect: &'a Dialect,
}

/// One instruction, or a procedure's count of inputs.
#[derive(Clone, Debug)]
pub struct Row<'a> {
    /// The address of its first byte.
    pub address: usize,
    /// Its bytes.
    pub bytes: &'a [u8],
    /// What they mean, unless they are a count of inputs or are damaged.
    pub instruction: Option<Instruction<'a>>,
    /// How many blocks it is inside.
    pub depth: usize,
    /// Its mnemonic, with any argument or name.
    pub text: String,
    /// The source that it stands for.
    pub span: Option<Span>,
}

impl Row<'_> {
    /// The file and line that it is listed under: where its source ends, as code is postfix.
    pub fn line(&self, sources: &Sources) -> Option<(FileId, usize)> {
        self.span.map(|span| (span.file, sources.line(span.after())))
    }
}

impl<'a> Listing<'a> {
    /// The rows of `routine`. A byte that is not an instruction ends them.
    pub fn rows(self, routine: &Routine) -> Vec<Row<'a>> {
        let row = |address, length, depth, text| Row {
            address,
            bytes: &self.image.from(address)[..length],
            instruction: None,
            depth,
            text,
            span: self.symbols.location(address).map(|location| location.span),
        };
        let mut rows = Vec::new();
        if routine.is_procedure() {
            rows.push(row(routine.range.start, 1, 0, count(routine.inputs().len(), "input")));
        }
        let mut depth = 0usize;
        for decoded in instructions(routine, self.image, self.dialect) {
            rows.push(match decoded {
                Err(damage) => row(damage.address, 1, depth, "???".to_owned()),
                Ok(decoded) => {
                    let instruction = decoded.instruction;
                    let outside = depth.saturating_sub(instruction.closes_block().into());
                    depth = outside + usize::from(instruction.block_length().is_some());
                    let text = self.describe(decoded.address, instruction);
                    Row {
                        instruction: Some(instruction),
                        ..row(decoded.address, decoded.length, outside, text)
                    }
                }
            });
        }
        rows
    }

    /// The mnemonic of the instruction at `address`, with its argument and any name.
    pub fn describe(self, address: usize, instruction: Instruction<'_>) -> String {
        let callee = |target: crate::Address| match self.symbols.routine_at(target.index()) {
            Some(routine) if routine.range.start == target.index() => routine.name.clone(),
            _ => target.to_string(),
        };
        let text = match instruction {
            Instruction::Call(target) => format!("call {}", callee(target)),
            Instruction::TailCall(target) => format!("tail-call {}", callee(target)),
            Instruction::Plain(operation, argument) => {
                let mnemonic =
                    self.dialect.opcodes.find(operation).map_or("???", |entry| &entry.mnemonic);
                let mut text = match argument {
                    Argument::None => mnemonic.to_owned(),
                    Argument::Number(number) => format!("{mnemonic} {}", number.cast_signed()),
                    Argument::Text(text) => {
                        format!("{mnemonic} [{}]", String::from_utf8_lossy(text))
                    }
                };
                text.extend(
                    self.name(address, operation, argument).map(|name| format!(" ({name})")),
                );
                text
            }
        };
        mask(&text).into_owned()
    }

    fn name(self, address: usize, operation: Operation, argument: Argument<'_>) -> Option<String> {
        if let (Operation::Input | Operation::SetInput, Argument::Number(index)) =
            (operation, argument)
        {
            let inputs = self.symbols.routine_at(address)?.inputs();
            return inputs.iter().nth_back(index.into()).map(|name| format!(":{name}"));
        }
        Some(match self.symbols.location(address)?.subject? {
            Subject::Global(index) => self.symbols.globals[index].clone(),
            Subject::Array(index) => self.symbols.arrays[index].name.clone(),
        })
    }

    /// The whole listing. Source lines come from `sources`, where the symbols have places.
    pub fn render(self, sources: &Sources) -> String {
        let mut sections = Vec::new();
        let globals = self.symbols.globals.iter().enumerate();
        let mut variables: String =
            globals.map(|(index, name)| format!("global {index}: {}\n", mask(name))).collect();
        for Array { name, range } in &self.symbols.arrays {
            let elements = count(range.len() / Array::ELEMENT_BYTES, "element");
            let _ = writeln!(
                variables,
                "array {}: {elements} from address {}",
                mask(name),
                range.start
            );
        }
        if !variables.is_empty() {
            sections.push(variables);
        }
        sections.extend(
            self.symbols.routines.iter().map(|routine| self.render_routine(routine, sources)),
        );
        sections.join("\n")
    }

    fn render_routine(self, routine: &Routine, sources: &Sources) -> String {
        let mut text = format!("{}: {}\n", mask(&routine.name), count(routine.range.len(), "byte"));
        let mut shown = None;
        for row in self.rows(routine) {
            if let Some((file, line)) = row.line(sources).filter(|&line| shown != Some(line)) {
                shown = Some((file, line));
                let source = format!("{line:>4} | {}", window(sources[file].line(line), 0));
                let _ = writeln!(text, "{}", source.trim_end());
            }
            let mut lines = row
                .bytes
                .chunks(BYTES_A_LINE)
                .map(|bytes| bytes.iter().map(|byte| format!("{byte:>4}")).collect::<String>());
            let (first, indent) = (lines.next().unwrap_or_default(), 2 * row.depth.min(MAX_INDENT));
            let _ = writeln!(text, "{:>12} {first:<12}   {:indent$}{}", row.address, "", row.text);
            text.extend(lines.map(|bytes| format!("{:>12} {bytes}\n", "")));
        }
        text
    }
}

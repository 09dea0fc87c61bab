//! The bytecode as a C++ array, with the Logo that it came from as comments.

use std::collections::BTreeSet;

use logoc_bytecode::listing::Row;
use logoc_bytecode::{Argument, Instruction, Routine};
use logoc_diagnostics::FileId;
use logoc_diagnostics::render::window;
use logoc_dialects::{Dialect, Immediate};

use super::cpp::{self, Item};
use super::opcodes;
use crate::plan::Plan;

type Line = (FileId, usize);

pub(super) fn items(plan: &Plan<'_>) -> Vec<Item> {
    let (code, sources) = (plan.code, plan.sources);
    let routines = code.symbols.routines.iter();
    let routines: Vec<_> = routines.map(|routine| (routine, code.rows(routine))).collect();
    let rows = routines.iter().flat_map(|(_, rows)| rows);
    let mut writer = Writer {
        plan,
        claimed_lines: rows.filter_map(|row| row.line(sources)).collect(),
        items: Vec::new(),
    };
    for (routine, rows) in &routines {
        writer.routine(routine, rows);
    }
    writer.items.pop();
    vec![
        Item::comment(
            "Inputs come before the word that takes them. A procedure starts with its count of \
             inputs, and a block with its length.",
        ),
        Item::code("#define WORD(number) highByte(uint16_t(number)), lowByte(uint16_t(number))"),
        Item::code("#define CALL(address) WORD(0x8000 + (address))"),
        Item::code("#define TAIL_CALL(address) WORD(0xc000 + (address))"),
        Item::Blank,
        Item::table("const uint8_t PROGRAM[] PROGMEM =", writer.items),
        Item::Blank,
    ]
}

struct Writer<'a> {
    plan: &'a Plan<'a>,
    /// The lines that have code of their own, and the others once they have been printed.
    claimed_lines: BTreeSet<Line>,
    items: Vec<Item>,
}

impl Writer<'_> {
    fn routine(&mut self, routine: &Routine, rows: &[Row<'_>]) {
        let (sources, dialect) = (self.plan.sources, self.plan.code.dialect);
        let heading = format!("{}, at address {}", routine.name, routine.range.start);
        self.items.push(Item::CommentLine(heading));
        for rows in rows.chunk_by(|row, next| row.line(sources) == next.line(sources)) {
            if let Some(line) = rows[0].line(sources) {
                self.source(line);
            }
            self.items
                .push(Item::Values(rows.iter().flat_map(|row| values(row, dialect)).collect()));
        }
        self.items.push(Item::Blank);
    }

    /// Shows a line, after the comments and declarations that lead up to it.
    fn source(&mut self, (file, number): Line) {
        let mut first = number;
        while first > 1 && self.claimed_lines.insert((file, first - 1)) {
            first -= 1;
        }
        for number in first..=number {
            let text = window(self.plan.sources[file].line(number), 0);
            if !text.trim().is_empty() {
                self.items.push(Item::CommentLine(format!("{number:>4} | {text}")));
            }
        }
    }
}

/// The bytes of one instruction, which stay on one line unless they are text.
fn values(row: &Row<'_>, dialect: &Dialect) -> Vec<String> {
    let (operation, argument) = match row.instruction {
        None => return row.bytes.iter().map(u8::to_string).collect(),
        Some(Instruction::Call(target)) => return vec![format!("CALL({target})")],
        Some(Instruction::TailCall(target)) => return vec![format!("TAIL_CALL({target})")],
        Some(Instruction::Plain(operation, argument)) => (operation, argument),
    };
    let name = opcodes::name(operation, dialect);
    match argument {
        Argument::None => vec![name],
        Argument::Number(byte) if operation.immediate() == Immediate::Byte => {
            vec![format!("{name}, {byte}")]
        }
        Argument::Number(word) => vec![format!("{name}, WORD({})", word.cast_signed())],
        Argument::Text(text) => {
            let opening = format!("{name}, WORD({})", text.len());
            [opening].into_iter().chain(text.iter().copied().map(cpp::character)).collect()
        }
    }
}

/// The tables that lead into the program: its start lines, its reporters and its source lines.
pub(super) fn indexes(plan: &Plan<'_>) -> Vec<Item> {
    let starts = plan.code.image.start_lines.iter().map(ToString::to_string).collect();
    let reporters = plan.needs.reporters.iter().map(ToString::to_string);
    let reporters = reporters.chain(["UINT16_MAX".to_owned()]).collect();
    let mut items = vec![
        Item::comment("The addresses of the start lines, and of the procedures that output."),
        Item::table("const uint16_t START_LINES[] =", vec![Item::Values(starts)]),
        Item::table("const uint16_t REPORTERS[] PROGMEM =", vec![Item::Values(reporters)]),
        Item::Blank,
        Item::comment("Which line the code from each address on came from, for naming in a fault."),
    ];
    let files: BTreeSet<_> = plan.lines.iter().map(|line| line.file).collect();
    let label = |file| format!("FILE_{}", files.range(..=file).count());
    for &file in &files {
        let name = cpp::string(super::file_name(plan.sources[file].name()));
        items.push(Item::code(format!("const char {}[] PROGMEM = {name};", label(file))));
    }
    let lines = plan.lines.iter().map(|line| {
        cpp::structure([line.address.to_string(), label(line.file), line.number.to_string()])
    });
    let mut lines: Vec<_> = lines.collect();
    if lines.is_empty() {
        // Code that was read from a file has no source.
        items.push(Item::code("const char NO_FILE[] PROGMEM = \"?\";"));
        lines.push("{0, NO_FILE, 0}".to_owned());
    }
    items.extend([
        Item::code("struct SourceLine { uint16_t address; const char *file; uint16_t number; };"),
        Item::table("const SourceLine SOURCE_LINES[] PROGMEM =", vec![Item::Values(lines)]),
        Item::Blank,
    ]);
    items
}

//! Allocates a board's memory, and estimates how much of it a sketch takes.
//!
//! The estimates must never be too low. `.ci/arduino` compares them with what avr-gcc makes, and
//! with how deep the C++ stack gets in the emulator.

use std::collections::BTreeSet;

use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::text::count;
use logoc_dialects::Operation;

use super::{Plan, indexes_array, remote_code_count};
use crate::analysis::UNBOUNDED;
use crate::codes;
use crate::runtime::Feature;

/// How many bytes a program may write at addresses that the Arduino has no other place for.
pub(crate) const MAX_LOOSE_BYTES: usize = 32;

/// The Arduino core, and the part of the runtime that every sketch has.
const BASE_FLASH: usize = 8200;
const BASE_RAM: usize = 420;
/// The C++ stack, with an interrupt on top of its deepest call.
const NATIVE_STACK: usize = 160;

// The bytes of the runtime's types.
const CELL: usize = 2;
const PROCESS: usize = 34;
const RULE_AND_FOREGROUND: usize = 54;
const MOTOR: usize = 8;
const PORT: usize = 2;
const BUTTON: usize = 3;
const REMOTE_CODE: usize = 2;
const ADDRESS: usize = 2;
const SOURCE_LINE: usize = 6;
const LOOSE_BYTE: usize = 3;
/// The flash for each case of `performNamed`: a selector or a fixed port, and a custom word.
const NAMED_OPCODE: usize = 24;
const CUSTOM_WORD: usize = 160;

/// The largest array that avr-gcc allows. Two of them stay within reach of 16-bit pointers.
const LARGEST_TABLE: usize = i16::MAX as usize;
/// The runtime prints line numbers as signed 16-bit numbers.
const LAST_LINE: usize = i16::MAX as usize;

/// How much of one kind of memory a sketch takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Usage {
    /// The bytes that it takes at most. This is an estimate, which errs on the high side.
    pub estimate: usize,
    /// The bytes that the board has.
    pub available: usize,
}

impl Usage {
    fn fits(self) -> bool {
        self.estimate <= self.available
    }
}

/// The sizes that a sketch is given.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Allocation {
    /// How many stacks there are. A rule has none of its own.
    pub processes: usize,
    /// The cells of each.
    pub cells: usize,
    /// The data points that the EEPROM holds.
    pub points: usize,
    pub flash: Usage,
    pub ram: Usage,
}

impl Allocation {
    /// Gives the program as many processes and stack cells as it can use, up to the dialect's
    /// limits. If RAM is short, the cells for recursion are cut first, and then the processes.
    pub(super) fn allocate(plan: &Plan<'_>) -> Self {
        let (board, data) = (plan.wiring.board, &plan.code.dialect.data);
        let fixed = fixed_ram(plan);
        let spare = board.ram.saturating_sub(fixed);
        let overhead = if plan.has(Feature::Processes) { PROCESS } else { RULE_AND_FOREGROUND };
        let cell_bounds = cell_bounds(plan);
        let processes = process_bounds(plan).clamp(spare / (overhead + cell_bounds.min * CELL));
        let cells = cell_bounds.clamp((spare / processes).saturating_sub(overhead) / CELL);
        Self {
            processes,
            cells,
            points: usize::from(data.points).min(board.eeprom / usize::from(data.width)),
            flash: Usage { estimate: flash(plan), available: board.flash },
            ram: Usage {
                estimate: fixed + processes * (overhead + cells * CELL),
                available: board.ram,
            },
        }
    }
}

/// The least of something that a program needs, and the most that it can use.
#[derive(Clone, Copy)]
struct Bounds {
    min: usize,
    max: usize,
}

impl Bounds {
    fn clamp(self, available: usize) -> usize {
        available.clamp(self.min, self.max)
    }
}

fn process_bounds(plan: &Plan<'_>) -> Bounds {
    let needs = plan.needs;
    let max = needs.processes.min(plan.code.dialect.language.processes.into()).max(1);
    let min = if needs.processes == UNBOUNDED { needs.fewest_processes.clamp(1, max) } else { max };
    Bounds { min, max }
}

/// The bounds on the cells of one stack.
fn cell_bounds(plan: &Plan<'_>) -> Bounds {
    let (stack, limit) = (plan.needs.stack, plan.code.dialect.memory.stack.max(1));
    let min = stack.cells.clamp(1, limit);
    let max = if stack.recursion.is_some() { limit } else { min };
    Bounds { min, max }
}

/// The bytes of the tables in RAM. They take as much flash, from which they are copied at reset.
fn small_tables(plan: &Plan<'_>) -> usize {
    let dialect = plan.code.dialect;
    let ports = plan.ports.keys().next_back().map_or(1, |(port, _)| usize::from(port.0) + 1);
    REMOTE_CODE * remote_code_count(dialect)
        + PORT * ports
        + ADDRESS * plan.code.image.start_lines.len()
        + BUTTON * plan.buttons.len()
        + MOTOR * dialect.motors.names.len().max(1)
}

/// The RAM that does not depend on the stacks.
fn fixed_ram(plan: &Plan<'_>) -> usize {
    let features: usize = plan.features.iter().map(|feature| feature.cost().ram).sum();
    let globals = CELL * plan.code.symbols.globals.len().max(1);
    let arrays = plan.code.image.load_address.index();
    let loose = if plan.has(Feature::LooseBytes) { MAX_LOOSE_BYTES * LOOSE_BYTE } else { 0 };
    BASE_RAM + NATIVE_STACK + features + small_tables(plan) + globals + arrays + loose
}

fn flash(plan: &Plan<'_>) -> usize {
    let features: usize = plan.features.iter().map(|feature| feature.cost().flash).sum();
    let is_named = |operation: &&Operation| {
        matches!(operation, Operation::Select(_) | Operation::Sensor(_) | Operation::Switch(_))
    };
    let named = NAMED_OPCODE * plan.needs.operations.keys().filter(is_named).count();
    let customs: usize = plan.custom_words.iter().map(|word| CUSTOM_WORD + word.name.len()).sum();
    let runtime = BASE_FLASH + plan.wiring.board.extra_core_flash + features + named + customs;

    let files: BTreeSet<_> = plan.lines.iter().map(|line| line.file).collect();
    let names: usize = files.iter().map(|&file| plan.sources[file].name().len() + 1).sum();
    let addresses = ADDRESS * (plan.needs.reporters.len() + plan.code.dialect.memory.start_lines);
    let tables = small_tables(plan) + SOURCE_LINE * plan.lines.len() + names + addresses;
    runtime + tables + plan.code.image.code.len()
}

pub(super) fn check(plan: &Plan<'_>) -> Vec<Diagnostic> {
    let errors: Vec<_> = [flash_error(plan), ram_error(plan)].into_iter().flatten().collect();
    if !errors.is_empty() {
        return errors;
    }
    [fewer_points(plan), fewer_processes(plan), smaller_stack(plan)].into_iter().flatten().collect()
}

fn too_large(plan: &Plan<'_>, usage: Usage, memory: &str) -> Diagnostic {
    let (Usage { estimate, available }, board) = (usage, plan.wiring.board.title);
    let message = format!(
        "the sketch may need {estimate} bytes of {memory}, and the {board} has {available}"
    );
    Diagnostic::new(codes::SKETCH_TOO_LARGE, message)
}

/// A sentence to add to some help, unless the board is already the largest.
fn larger_board(plan: &Plan<'_>) -> &'static str {
    if plan.wiring.board.name == "mega" { "" } else { " A Mega has more room: try `--pins mega`." }
}

fn flash_error(plan: &Plan<'_>) -> Option<Diagnostic> {
    if SOURCE_LINE * plan.lines.len() > LARGEST_TABLE {
        let (lines, most) = (plan.lines.len(), LARGEST_TABLE / SOURCE_LINE);
        let message =
            format!("the code spans {lines} lines, and a sketch can keep track of {most}");
        let error = Diagnostic::new(codes::SKETCH_TOO_LARGE, message);
        return Some(error.help("Put several commands on each line, or try `-Os`."));
    }
    if let Some(line) = plan.lines.iter().find(|line| line.number > LAST_LINE) {
        let message = format!("a sketch can only name lines up to {LAST_LINE}");
        let error =
            Diagnostic::new(codes::SKETCH_TOO_LARGE, message).help("Split the file in two.");
        return Some(plan.at(error, line.address, "this comes later"));
    }
    if plan.memory.flash.fits() {
        return None;
    }
    let help = format!("`-Os` makes the code smaller.{}", larger_board(plan));
    Some(too_large(plan, plan.memory.flash, "flash").help(help))
}

fn ram_error(plan: &Plan<'_>) -> Option<Diagnostic> {
    let Allocation { processes, cells, ram, .. } = plan.memory;
    if ram.fits() {
        return None;
    }
    let (arrays, stacks) = (plan.code.image.load_address.index(), processes * cells * CELL);
    let (cause, address, label) = if arrays > stacks {
        let cause = format!("Arrays take {arrays} of them, two for each element.");
        (cause, plan.needs.first_use(indexes_array), "arrays are kept in RAM")
    } else {
        let cause = format!(
            "Most go to {} of {cells} cells. Start fewer processes, or nest calls less deeply.",
            count(processes, "stack")
        );
        (cause, plan.needs.first_use(Operation::starts_task), "each process has a stack")
    };
    let error = too_large(plan, ram, "RAM").help(cause + larger_board(plan));
    Some(match address {
        Some(address) => plan.at(error, address, label),
        None => error,
    })
}

/// The warning that the board has room for only `given` of the `usual` number of `things`.
fn less_room(plan: &Plan<'_>, given: usize, usual: usize, things: &str) -> Diagnostic {
    let (board, dialect) = (plan.wiring.board.title, &plan.code.dialect.title);
    let message =
        format!("the {board} has room for {given} {things}, where the {dialect} had {usual}");
    let help = "If the program needs more, it stops and says so on the serial monitor.";
    Diagnostic::new(codes::LESS_ROOM, message).help(format!("{help}{}", larger_board(plan)))
}

fn fewer_points(plan: &Plan<'_>) -> Option<Diagnostic> {
    let (given, usual) = (plan.memory.points, usize::from(plan.code.dialect.data.points));
    let address = plan.needs.first_use(|operation| operation == Operation::Record)?;
    if given >= plan.needs.points.min(usual) {
        return None;
    }
    Some(plan.at(less_room(plan, given, usual, "data points"), address, "this may record more"))
}

fn fewer_processes(plan: &Plan<'_>) -> Option<Diagnostic> {
    let (given, usual) = (plan.memory.processes, process_bounds(plan).max);
    let address = plan.needs.first_use(Operation::starts_task)?;
    if given >= usual {
        return None;
    }
    let warning = less_room(plan, given, usual, "of this program's processes");
    Some(plan.at(warning, address, "processes are started over and over"))
}

fn smaller_stack(plan: &Plan<'_>) -> Option<Diagnostic> {
    let (given, usual) = (plan.memory.cells, cell_bounds(plan).max);
    let address = plan.needs.stack.recursion?;
    if given >= usual {
        return None;
    }
    let warning = less_room(plan, given, usual, "cells in each stack");
    Some(plan.at(warning, address, "each round of this recursion takes more"))
}

#[cfg(test)]
mod tests {
    use crate::testing::{diagnose, generate};

    const UNO: &str = "uno-l298n";

    #[test]
    fn arrays_must_fit_the_ram() {
        let text = "array [log 1000]\nto main aset log 0 1 end";
        assert_eq!(diagnose("handycricket", text, UNO), ["sketch-too-large: aset log 0 1"]);
        assert_eq!(generate("handycricket", text, "").0.sketch.unwrap().wiring, "mega");
    }

    #[test]
    fn code_and_its_line_numbers_must_fit_the_flash() {
        let program = |lines| format!("to main\n{}end", "beep\n".repeat(lines));
        assert_eq!(diagnose("handylogo", &program(1500), UNO), [""; 0]);
        assert_eq!(diagnose("handylogo", &program(3500), UNO), ["sketch-too-large: "]);
        assert_eq!(diagnose("handylogo", &program(3500), "mega"), [""; 0]);
        assert_eq!(diagnose("handylogo", &program(5500), "mega"), ["sketch-too-large: "]);
        assert_eq!(
            diagnose("handylogo", &("\n".repeat(40_000) + "on"), UNO),
            ["sketch-too-large: on"]
        );
    }

    #[test]
    fn recording_is_warned_of_only_if_it_may_pass_the_eeprom() {
        let program = |points| format!("repeat {points} [record 1 wait 1]");
        assert_eq!(diagnose("handylogo", &program(512), UNO), [""; 0]);
        assert_eq!(diagnose("handylogo", &program(513), UNO), ["less-room: record 1"]);
        assert_eq!(diagnose("bluedot", "loop [record 1]", UNO), [""; 0]);
    }

    #[test]
    fn recursion_gets_the_ram_that_is_left() {
        let program = |processes| {
            format!("to main repeat {processes} [launch [deep]] end\nto deep deep beep end")
        };
        assert_eq!(diagnose("handylogo", &program(1), UNO), [""; 0]);
        assert_eq!(diagnose("handylogo", &program(5), UNO), ["less-room: deep"]);
        let ram = generate("handylogo", &program(5), UNO).0.sketch.unwrap().ram;
        assert!((2030..=2048).contains(&ram.estimate), "{ram:?}");
    }

    #[test]
    fn a_known_number_of_processes_must_fit_and_an_open_one_is_cut() {
        let deep = format!("launch [{}beep{}]", "repeat 2 [".repeat(20), "]".repeat(20));
        let found = |text: String| diagnose("handylogo", &text, UNO);
        assert_eq!(found(format!("repeat 15 [{deep}]")), [format!("sketch-too-large: {deep}")]);
        assert_eq!(found(format!("loop [{deep} wait 9]")), [format!("less-room: {deep}")]);
    }
}

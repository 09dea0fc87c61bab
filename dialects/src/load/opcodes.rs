//! Builds the opcode table, and checks that it has what the compiler needs.

use logoc_diagnostics::spelling;
use logoc_diagnostics::text::quote;
use serde::Deserialize;

use super::{File, Problems, is_word};
use crate::opcodes::meaning;
use crate::problem::did_you_mean;
use crate::{Custom, Opcode, OpcodeEntry, Opcodes, Operation, Operator};

/// What the compiler emits without any word asking for it.
const REQUIRED: &[Operation] = &[
    Operation::CodeEnd,
    Operation::Byte,
    Operation::Number,
    Operation::List,
    Operation::EndOfBlock,
    Operation::EndOfCondition,
    Operation::Input,
    Operation::Stop,
    Operation::Output,
    Operation::Global,
    Operation::SetGlobal,
    Operation::If,
    Operation::IfElse,
    Operation::Loop,
    Operation::Repeat,
    Operation::Binary(Operator::Add),
    Operation::Binary(Operator::Subtract),
    Operation::Binary(Operator::Equal),
];

/// A row of `[custom]`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct CustomEntry {
    opcode: u8,
    #[serde(default)]
    inputs: u8,
    #[serde(default)]
    reports: bool,
}

pub(super) fn build(file: &File, problems: &mut Problems) -> Opcodes {
    let mut opcodes = Opcodes::default();
    for (mnemonic, &number) in &file.opcodes {
        match meaning(mnemonic, &file.motors, &file.ports) {
            Some(operation) => add(&mut opcodes, mnemonic, number, operation, problems),
            None => report_unknown(mnemonic, problems),
        }
    }
    for (mnemonic, &CustomEntry { opcode, inputs, reports }) in &file.custom {
        let is_new = is_word(mnemonic) && meaning(mnemonic, &file.motors, &file.ports).is_none();
        if is_new && usize::from(inputs) <= Custom::MAX_INPUTS {
            let operation = Operation::Custom(Custom { opcode, inputs, reports });
            add(&mut opcodes, mnemonic, opcode, operation, problems);
        } else {
            let message = format!("{} cannot be a custom instruction", quote(mnemonic));
            let help = "Its name is a new word in lower case, and it has at most 8 inputs.";
            problems.report(&[("custom", mnemonic)], message, help);
        }
    }
    if problems.found.is_empty() {
        check_complete(file, &opcodes, problems);
    }
    opcodes
}

fn add(
    opcodes: &mut Opcodes,
    name: &str,
    number: u8,
    operation: Operation,
    problems: &mut Problems,
) {
    let opcode = Opcode(number);
    if usize::from(number) >= Opcode::COUNT {
        let message = format!("{} cannot have opcode {number}", quote(name));
        let help = "Opcodes go from 0 to 127. A byte from 128 up starts a call.";
        problems.report(&[("opcodes", name), ("custom", name)], message, help);
    } else if let Some(OpcodeEntry { mnemonic: other, .. }) = opcodes.numbered(opcode) {
        let message = format!("{} and {} both have opcode {number}", quote(other), quote(name));
        let suspects = [("custom", name), ("opcodes", name), ("opcodes", other)];
        let help = "Give one of them another number, or remove one by setting it to `false`.";
        problems.report(&suspects, message, help);
    } else {
        opcodes.insert(OpcodeEntry { opcode, mnemonic: name.into(), operation });
    }
}

fn report_unknown(mnemonic: &str, problems: &mut Problems) {
    let (cause, help) = if mnemonic.ends_with(',') {
        ("motors", "Each letter of a selector must be in `names` under `[motors]`.".into())
    } else if mnemonic.starts_with("sensor") || mnemonic.starts_with("switch") {
        ("ports", "What follows `sensor` or `switch` must be a port under `[ports]`.".into())
    } else {
        let guess = spelling::closest(mnemonic, Operation::named().map(|(name, _)| name));
        let custom = "An instruction of your own goes under `[custom]`, as in `blink = { opcode = \
                      90, inputs = 1 }`.";
        (
            "opcodes",
            guess.map_or(custom.into(), |guess| format!("{} {custom}", did_you_mean(guess))),
        )
    };
    let message = format!("logoc does not know what the opcode {} does", quote(mnemonic));
    problems.report(&[("opcodes", mnemonic), (cause, "")], message, help);
}

fn check_complete(file: &File, opcodes: &Opcodes, problems: &mut Problems) {
    let for_text = opcodes.iter().filter_map(|entry| entry.operation.for_text());
    let for_locals = file.passes.contains(&crate::Pass::Locals).then_some(Operation::SetInput);
    let needed: Vec<_> = REQUIRED.iter().copied().chain(for_text).chain(for_locals).collect();
    for (mnemonic, operation) in Operation::named() {
        if needed.contains(&operation) && !opcodes.has(operation) {
            let message = format!("there is no opcode for {}", quote(mnemonic));
            let help = "The compiler needs it. Give it a number under `[opcodes]`.";
            problems.report(
                &[("opcodes", mnemonic), ("", "passes"), ("", "opcodes")],
                message,
                help,
            );
        }
    }
    let has_processes = file.language.processes > 0;
    for OpcodeEntry { mnemonic, operation, .. } in opcodes.iter() {
        if operation.starts_task() && (*operation == Operation::When) == has_processes {
            let message = format!("{} does not fit this board's kind of tasks", quote(mnemonic));
            let help = "With `processes = 0` a board has `when`. With more it has `when-process`, \
                        `launch`, `forever` and `every`.";
            problems.report(&[("opcodes", mnemonic), ("language", "processes")], message, help);
        }
    }
}

//! The names and numbers of opcodes in a sketch, and the code for those that a dialect file defines.

use std::collections::BTreeSet;

use logoc_dialects::{Dialect, Opcode, OpcodeEntry, Operation};

use super::cpp::{self, Item, identifier};
use super::settings::motor_bits;
use crate::plan::{CustomWord, Plan};

/// The runtime's names for the mnemonics that C++ cannot spell.
const SPELT_OUT: [(&str, &str); 12] = [
    ("+", "add"),
    ("-", "subtract"),
    ("*", "multiply"),
    ("/", "divide"),
    ("%", "remainder"),
    ("=", "equal"),
    (">", "greater"),
    ("<", "less"),
    ("stop!", "halt"),
    ("newir?", "newir"),
    ("record#", "record-number"),
    ("recall#", "recall-number"),
];

fn spell_out(mnemonic: &str) -> &str {
    match SPELT_OUT.iter().find(|&&(symbol, _)| symbol == mnemonic) {
        Some((_, name)) => name,
        None => mnemonic,
    }
}

/// The name of the opcode for `operation`, such as `OP_WAIT`.
pub(super) fn name(operation: Operation, dialect: &Dialect) -> String {
    let entry = dialect.opcodes.find(operation).expect("the code is in this dialect");
    let OpcodeEntry { mnemonic, opcode, .. } = entry;
    let (prefix, words) = match operation {
        Operation::Select(_) => ("SELECT_", mnemonic.trim_end_matches(',')),
        Operation::Custom(_) => ("CUSTOM_", mnemonic.as_str()),
        Operation::Sensor(port) => ("SENSOR_", dialect.ports.name(port)),
        Operation::Switch(port) => ("SWITCH_", dialect.ports.name(port)),
        _ => ("", spell_out(mnemonic)),
    };
    format!("OP_{prefix}{}", identifier(words, *opcode).to_uppercase())
}

/// The enumeration of the dialect's opcodes, and of the others that `runtime` has code for.
pub(super) fn enumeration(dialect: &Dialect, runtime: &str) -> Vec<Item> {
    let words = runtime.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_');
    let mut lacking: BTreeSet<_> = words.filter(|word| word.starts_with("OP_")).collect();
    let mut numbered = Vec::new();
    for entry in dialect.opcodes.iter() {
        let name = name(entry.operation, dialect);
        lacking.remove(name.as_str());
        numbered.push(format!("{name} = {}", entry.opcode.0));
    }
    let mut rows = vec![Item::Values(numbered)];
    if !lacking.is_empty() {
        let numbered = lacking.iter().zip(Opcode::COUNT..);
        let numbered = numbered.map(|(name, number)| format!("{name} = {number}"));
        rows.push(Item::comment(
            "The dialect lacks these, so they get numbers that no opcode has.",
        ));
        rows.push(Item::Values(numbered.collect()));
    }
    vec![Item::table("enum Opcode : uint8_t", rows), Item::Blank]
}

/// The function for the selectors, the fixed ports and the custom words that the program uses.
pub(super) fn perform_named(plan: &Plan<'_>) -> Vec<Item> {
    let dialect = plan.code.dialect;
    let mut cases = Vec::new();
    for &operation in plan.needs.operations.keys() {
        let step = match operation {
            Operation::Select(motors) => format!("select({})", motor_bits(motors, dialect)),
            Operation::Sensor(port) => format!("reportValue(readSensor({}))", port.0),
            Operation::Switch(port) => format!("reportValue(readSwitch({}))", port.0),
            _ => continue,
        };
        cases.push(Item::code(format!("case {}: return {step};", name(operation, dialect))));
    }
    cases.extend(plan.custom_words.iter().map(|word| custom_case(word, dialect)));
    cases.push(Item::code("default: fail(PSTR(\"an opcode is unknown\")); return FINISHED;"));
    let switch = Item::Braces("switch (opcode) {".to_owned(), cases, "}");
    vec![
        Item::Heading("The dialect's own selectors, ports and words"),
        Item::Braces(
            "logo::Step logo::performNamed(uint8_t opcode) {".to_owned(),
            vec![switch],
            "}",
        ),
    ]
}

fn custom_case(word: &CustomWord, dialect: &Dialect) -> Item {
    let (function, inputs) = (&word.function, word.custom.inputs);
    let arguments: Vec<_> = (0..inputs).map(|index| format!("task->top[{index}]")).collect();
    let call = format!("{function}({})", arguments.join(", "));
    let mut lines = Vec::new();
    if !word.custom.reports {
        let name = cpp::string(&word.name);
        lines.push(format!("if ({function} == nullptr) return showWord(PSTR({name}), {inputs});"));
    }
    if inputs > 0 {
        lines.push(format!("task->top -= {inputs};"));
    }
    if word.custom.reports {
        lines.push(format!("return reportValue({function} == nullptr ? 0 : {call});"));
    } else {
        lines.extend([format!("{call};"), "return STATEMENT_DONE;".to_owned()]);
    }
    let label = format!("case {}: {{", name(Operation::Custom(word.custom), dialect));
    Item::Braces(label, lines.into_iter().map(Item::code).collect(), "}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_runtime_has_a_case_for_every_operation() {
        let interpreter = include_str!("../../runtime/interpreter.h");
        for (mnemonic, operation) in Operation::named() {
            let mut dialects = logoc_dialects::built_ins();
            let dialect = dialects.find(|dialect| dialect.opcodes.has(operation)).expect(mnemonic);
            let case = format!("case {}:", name(operation, dialect));
            assert!(interpreter.contains(&case), "{case}");
        }
    }
}

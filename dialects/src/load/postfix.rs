//! Reads the postfix notation in which a dialect file gives a word's code.

use logoc_diagnostics::text::quote;

use crate::{Form, InputKind, Opcodes, Operation, Template};

/// Longer code belongs in a procedure.
const MAX_PARTS: usize = 32;

/// Reads postfix code such as `on :tenths wait off`. The error says what is wrong with it.
pub(super) fn parse(
    code: &str,
    inputs: &[String],
    opcodes: &Opcodes,
) -> Result<Vec<Template>, String> {
    // Inputs are computed once each, from left to right, so the code has to use them that way.
    let in_order = "the code must use each input exactly once, in order".to_owned();
    let (mut commands, mut values, mut used) = (Vec::new(), Vec::new(), 0);
    if code.split_whitespace().count() > MAX_PARTS {
        return Err(format!("the code of a word has at most {MAX_PARTS} parts"));
    }
    for part in code.split_whitespace() {
        if let Ok(number) = part.parse() {
            values.push(Template::Number(number));
        } else if let Some(name) = part.strip_prefix(':') {
            if inputs.get(used).is_none_or(|next| next != name) {
                return Err(in_order);
            }
            values.push(Template::Input(used));
            used += 1;
        } else {
            let operation = plain_operation(part, opcodes)?;
            let Some(first) = values.len().checked_sub(operation.operands().len()) else {
                return Err(format!("{} has too few values before it", quote(part)));
            };
            let applied = Template::Operation(operation, values.split_off(first));
            match (operation.reports(), values.is_empty()) {
                (true, _) => values.push(applied),
                (false, true) => commands.push(applied),
                (false, false) => return Err(format!("{} leaves a value unused", quote(part))),
            }
        }
    }
    match (commands.len(), values.len()) {
        _ if used < inputs.len() => Err(in_order),
        (0, 1) => Ok(values),
        (1.., 0) => Ok(commands),
        _ => Err("the code must be either commands or one value".to_owned()),
    }
}

fn plain_operation(mnemonic: &str, opcodes: &Opcodes) -> Result<Operation, String> {
    let Some(entry) = opcodes.named(mnemonic) else {
        return Err(format!("{} is not a number, an input or an opcode", quote(mnemonic)));
    };
    let takes_values = InputKind::of(entry.operation, Form::Prefix).is_some_and(|kinds| {
        kinds.iter().all(|kind| matches!(kind, InputKind::Value | InputKind::Printable))
    });
    if takes_values && !matches!(entry.operation, Operation::Stop | Operation::Output) {
        Ok(entry.operation)
    } else {
        Err(format!("{} cannot be part of a word's code", quote(mnemonic)))
    }
}

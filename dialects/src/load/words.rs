//! Builds the word table.

use std::collections::BTreeMap;

use logoc_diagnostics::text::{count, quote};
use serde::Deserialize;

use super::{File, Problems, is_plain_line, is_word, postfix};
use crate::{Form, Input, InputKind, Opcodes, Operation, Pass, Template, Word};

/// A row of `[words]`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct WordEntry {
    #[serde(default)]
    form: Form,
    #[serde(default)]
    inputs: Vec<String>,
    opcode: Option<String>,
    code: Option<String>,
    #[serde(default)]
    help: String,
}

pub(super) fn build(
    entries: BTreeMap<String, WordEntry>,
    file: &File,
    opcodes: &Opcodes,
    problems: &mut Problems,
) -> Vec<Word> {
    for name in file.notes.keys().filter(|&name| !is_word(name) || entries.contains_key(name)) {
        let message = format!("{} cannot be the name of a note", quote(name));
        let help = "It must be one short word in lower case, and not one of the `[words]` too.";
        problems.report(&[("notes", name), ("words", name)], message, help);
    }
    let mut words = Vec::with_capacity(entries.len());
    for (name, entry) in entries {
        match meaning(&name, &entry, file, opcodes) {
            Ok((kinds, code)) => {
                let inputs = entry.inputs.into_iter().zip(kinds);
                let inputs = inputs.map(|(name, kind)| Input { name, kind }).collect();
                words.push(Word { name, form: entry.form, inputs, help: entry.help, code });
            }
            Err(cause) => {
                let mnemonic = entry.opcode.as_deref().unwrap_or(&name);
                let suspects = [("words", name.as_str()), ("opcodes", mnemonic), ("", "passes")];
                let help = "A word has `inputs` and `help`, and stands for the opcode of its own \
                            name, another `opcode`, or some postfix `code`. `false` removes it.";
                problems.report(&suspects, format!("in the word {}, {cause}", quote(&name)), help);
            }
        }
    }
    words
}

/// The kinds of a word's inputs, and its code. The error says what is wrong with the word.
fn meaning(
    name: &str,
    entry: &WordEntry,
    file: &File,
    opcodes: &Opcodes,
) -> Result<(Vec<InputKind>, Vec<Template>), String> {
    if !is_word(name) || ["to", "end", "global", "array", "menu"].contains(&name) {
        return Err("the name must be one short word in lower case, and not a keyword".into());
    }
    if !entry.inputs.iter().chain([&entry.help]).all(|text| is_plain_line(text)) {
        return Err("`help` and each input must be one short line".into());
    }
    let (kinds, code) = match (&entry.opcode, &entry.code) {
        (Some(_), Some(_)) => return Err("`opcode` and `code` cannot both be given".into()),
        (None, Some(code)) => {
            let code = postfix::parse(code, &entry.inputs, opcodes)?;
            (vec![InputKind::Value; entry.inputs.len()], code)
        }
        (mnemonic, None) => single_opcode(mnemonic.as_deref().unwrap_or(name), entry, opcodes)?,
    };
    let sets_local = matches!(kinds.first(), Some(InputKind::Variable | InputKind::Bindings));
    match entry.form {
        Form::Infix if kinds != [InputKind::Value; 2] || !code[0].reports() => {
            Err("an infix word must take two values and give one".into())
        }
        Form::Bindings if !sets_local => Err("only `setlthing` can take bindings".into()),
        _ if sets_local && !file.passes.contains(&Pass::Locals) => {
            Err("`setlthing` needs the `locals` pass".into())
        }
        _ => Ok((kinds, code)),
    }
}

fn single_opcode(
    mnemonic: &str,
    entry: &WordEntry,
    opcodes: &Opcodes,
) -> Result<(Vec<InputKind>, Vec<Template>), String> {
    let operation: Operation = match opcodes.named(mnemonic) {
        Some(found) => found.operation,
        None => return Err(format!("there is no opcode {}", quote(mnemonic))),
    };
    let Some(kinds) = InputKind::of(operation, entry.form) else {
        return Err(format!("only the compiler can use the opcode {}", quote(mnemonic)));
    };
    if kinds.len() != entry.inputs.len() {
        return Err(format!("`inputs` must have {}", count(kinds.len(), "name")));
    }
    let operands = (0..kinds.len()).map(Template::Input).collect();
    Ok((kinds, vec![Template::Operation(operation, operands)]))
}

//! `--emit json`. Its fields are a promise: add to them, but never change one.

use logoc_diagnostics::render::json_line;
use serde_json::{Value, json};

use super::{Artifact, Backend};
use crate::{Error, Image, Instruction, Routine};

/// `--emit json`: the code, its names and its size, for scripts.
#[derive(Clone, Copy, Debug, Default)]
pub struct Json;

impl Backend for Json {
    fn emit(&self, image: &Image) -> Result<Artifact, Error> {
        let symbols = &image.code.symbols;
        let arrays = symbols.arrays.iter().map(|array| {
            json!({ "name": array.name, "address": array.range.start, "bytes": array.range.len() })
        });
        Ok(Artifact::new(json_line(&json!({
            "target": image.dialect().name(),
            "bytes": image.bytes_used(),
            "byte_limit": image.byte_limit(),
            "load_address": image.load_address(),
            "start_lines": image.start_lines().collect::<Value>(),
            "code": image.code(),
            "global_names": symbols.globals,
            "arrays": arrays.collect::<Value>(),
            "routines": image.routines().map(describe_routine).collect::<Value>(),
        }))))
    }
}

fn describe_routine(routine: Routine) -> Value {
    let bytes: usize = routine.instructions.iter().map(|instruction| instruction.bytes.len()).sum();
    json!({
        "name": routine.name,
        "kind": if routine.is_procedure { "procedure" } else { "start-line" },
        "inputs": routine.inputs,
        "address": routine.address,
        "bytes": bytes,
        "instructions": routine.instructions.into_iter().map(describe_instruction).collect::<Value>(),
    })
}

fn describe_instruction(instruction: Instruction) -> Value {
    let (file, line) = instruction.line.unzip();
    json!({
        "address": instruction.address,
        "code": instruction.bytes,
        "text": instruction.text,
        "file": file,
        "line": line,
    })
}

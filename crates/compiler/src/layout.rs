//! Gives every routine its address, and encodes the tree as bytes.

use logoc_bytecode::{
    Address, Argument, Array, Image, Instruction, Location, MAX_BLOCK_BODY, RoutineKind, Subject,
    Symbols,
};
use logoc_diagnostics::Span;
use logoc_dialects::{Dialect, Operation};

use crate::Code;
use crate::ir::{Kind, Lowered, Node, Routine};

/// Lays out a program that fits its board: arrays, then procedures, then start lines.
pub fn lay_out(program: &Lowered, dialect: &Dialect) -> Code {
    let load_address = program.array_size();
    let (mut addresses, mut next) = (Vec::new(), load_address);
    for procedure in &program.procedures {
        addresses.push(Address::at(next));
        next += procedure.procedure_size();
    }
    let arrays = program.arrays.iter().map(|array| {
        let start = array.offset * Array::ELEMENT_BYTES;
        Array {
            name: array.name.clone(),
            range: start..start + array.length * Array::ELEMENT_BYTES,
        }
    });
    let mut encoder = Encoder {
        dialect,
        addresses,
        image: Image { load_address: Address::at(load_address), ..Image::default() },
        symbols: Symbols {
            globals: program.globals.clone(),
            arrays: arrays.collect(),
            ..Symbols::default()
        },
        start: Address::default(),
        inputs: 0,
    };
    for procedure in &program.procedures {
        let kind = RoutineKind::Procedure { inputs: procedure.inputs.clone() };
        encoder.routine(procedure, kind, procedure.has_closing_stop.then_some(Operation::Stop));
    }
    for line in &program.start_lines {
        encoder.routine(line, RoutineKind::StartLine, Some(Operation::CodeEnd));
        encoder.image.start_lines.push(encoder.start);
    }
    Code { image: encoder.image, symbols: encoder.symbols }
}

struct Encoder<'a> {
    dialect: &'a Dialect,
    addresses: Vec<Address>,
    image: Image,
    symbols: Symbols,
    /// The address of the routine being encoded, and how many inputs it has.
    start: Address,
    inputs: usize,
}

impl Encoder<'_> {
    fn routine(&mut self, routine: &Routine, kind: RoutineKind, ending: Option<Operation>) {
        let start = self.image.range().end;
        (self.start, self.inputs) = (Address::at(start), routine.inputs.len());
        if kind != RoutineKind::StartLine {
            self.symbols.locations.push(Location {
                address: start,
                span: routine.span,
                subject: None,
            });
            self.image.code.push(u8::try_from(self.inputs).expect("the checker limits inputs"));
        }
        for statement in routine.statements() {
            self.node(statement);
        }
        if let Some(ending) = ending {
            self.emit(Instruction::Plain(ending, Argument::None), routine.end, None);
        }
        let range = start..self.image.range().end;
        self.symbols.routines.push(logoc_bytecode::Routine {
            name: routine.name.clone(),
            kind,
            range,
        });
    }

    fn node(&mut self, node: &Node) {
        let plain = |operation| Instruction::Plain(operation, Argument::None);
        let numbered = |operation, number: usize| {
            Instruction::Plain(operation, Argument::Number(number as u16))
        };
        let subject = match node.kind {
            Kind::Global(global) | Kind::SetGlobal(global) => Some(Subject::Global(global.0)),
            Kind::Element(array) | Kind::SetElement(array) => Some(Subject::Array(array.0)),
            _ => None,
        };
        let opening = match subject {
            Some(Subject::Global(number)) => Some(numbered(Operation::Byte, number)),
            Some(Subject::Array(_)) => Some(Instruction::push(0)),
            None => node.is_block().then(|| match node.inner_size() {
                body @ ..=MAX_BLOCK_BODY => numbered(Operation::List, body + 1),
                body => numbered(Operation::LongList, body + 1),
            }),
        };
        if let Some(opening) = opening {
            self.emit(opening, node.span.before(), None);
        }
        for operand in &node.operands {
            self.node(operand);
        }
        let closing = match &node.kind {
            Kind::Number(number) => Instruction::push(*number),
            Kind::Input(index) => numbered(Operation::Input, self.inputs - 1 - index),
            Kind::SetInput(index) => numbered(Operation::SetInput, self.inputs - 1 - index),
            Kind::Global(_) => plain(Operation::Global),
            Kind::SetGlobal(_) => plain(Operation::SetGlobal),
            Kind::Element(_) => plain(Operation::Element),
            Kind::SetElement(_) => plain(Operation::SetElement),
            Kind::Call(callee) => Instruction::Call(self.addresses[callee.0]),
            Kind::TailCall => Instruction::TailCall(self.start),
            Kind::NotNumber => unreachable!("every dialect has a pass that lowers this"),
            Kind::Operation(operation) => plain(*operation),
            Kind::Text(operation, text) => {
                Instruction::Plain(*operation, Argument::Text(text.as_bytes()))
            }
            Kind::Block => plain(Operation::EndOfBlock),
            Kind::Condition => plain(Operation::EndOfCondition),
        };
        self.emit(closing, node.span, subject);
    }

    fn emit(&mut self, instruction: Instruction<'_>, span: Span, subject: Option<Subject>) {
        self.symbols.locations.push(Location { address: self.image.range().end, span, subject });
        instruction.encode(&self.dialect.opcodes, &mut self.image.code);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lower;
    use crate::testing::Sample;

    #[test]
    fn arrays_come_first_and_calls_hold_absolute_addresses() {
        let text = "array [row 3] to main pair 1 300 end to pair :a :b if :a [wait :b] end";
        let Sample { program, dialect, .. } = &Sample::new("bluedot", text);
        let lowered = lower(program, dialect);
        let Code { image, symbols } = lay_out(&lowered, dialect);
        let main = [0, 1, 1, 2, 1, 44, 128, 15, 7].as_slice();
        let pair = [2, 6, 1, 3, 4, 6, 0, 16, 4, 10, 7].as_slice();
        assert_eq!(image.code, [main, pair, &[128, 6, 0]].concat());
        assert_eq!(image.code.len(), lowered.code_size());
        assert_eq!((image.load_address, image.start_lines), (Address(6), vec![Address(26)]));
        assert_eq!(symbols.arrays[0].range, 0..6);
    }
}

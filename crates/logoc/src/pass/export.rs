//! Turns the compiler's tree into the one that a pass gets, with names in place of numbers.

use logoc_compiler::ir;
use logoc_dialects::{Dialect, Operation};

use super::tree::{Kind, Node};

pub(super) struct Exporter<'a> {
    pub program: &'a ir::Program,
    pub routine: &'a ir::Routine,
    pub dialect: &'a Dialect,
}

impl Exporter<'_> {
    pub fn statements(&self) -> Vec<Node> {
        self.routine.statements().iter().map(|statement| self.node(statement)).collect()
    }

    fn node(&self, node: &ir::Node) -> Node {
        let operands = node.operands.iter().map(|operand| self.node(operand)).collect();
        Node { kind: self.kind(&node.kind), operands, span: Some(node.span) }
    }

    fn kind(&self, kind: &ir::Kind) -> Kind {
        let program = self.program;
        match kind {
            ir::Kind::Number(number) => Kind::Number(*number),
            ir::Kind::Input(index) => Kind::Variable(self.variable(*index)),
            ir::Kind::SetInput(index) => Kind::SetVariable(self.variable(*index)),
            ir::Kind::Global(id) => Kind::Global(program.globals[id.0].clone()),
            ir::Kind::SetGlobal(id) => Kind::SetGlobal(program.globals[id.0].clone()),
            ir::Kind::Element(id) => Kind::Element(program[*id].name.clone()),
            ir::Kind::SetElement(id) => Kind::SetElement(program[*id].name.clone()),
            ir::Kind::Call(id) => Kind::Call(program[*id].name.clone()),
            ir::Kind::TailCall => Kind::Call(self.routine.name.clone()),
            ir::Kind::NotNumber => Kind::Operation(self.mnemonic(Operation::Not)),
            ir::Kind::Operation(operation) => Kind::Operation(self.mnemonic(*operation)),
            ir::Kind::Text(operation, text) => {
                Kind::Text(self.mnemonic(*operation), text.to_string())
            }
            ir::Kind::Block => Kind::Block,
            ir::Kind::Condition => Kind::Condition,
        }
    }

    fn variable(&self, index: usize) -> String {
        let mut variables = self.routine.inputs.iter().chain(&self.routine.locals);
        variables.nth(index).cloned().unwrap_or_default()
    }

    fn mnemonic(&self, operation: Operation) -> String {
        let entry = self.dialect.opcodes.find(operation);
        entry.map(|entry| entry.mnemonic.clone()).unwrap_or_default()
    }
}

//! Turns the tree that a pass has left back into the compiler's, or says what is wrong with it.
//!
//! Later stages trust their input, so this validates a tree as fully as the checker does source.

use std::collections::{HashMap, HashSet};

use logoc_compiler::ir::{self, ArrayId, GlobalId, ProcedureId};
use logoc_diagnostics::Span;
use logoc_diagnostics::text::{count, quote};
use logoc_dialects::{Dialect, Immediate, Operand, Operation};
use logoc_syntax::spelling::key;
use logoc_syntax::{MAX_NESTING, MAX_OPERATORS};

use super::tree::{Kind, Node};

/// The parser's limits, which later stages rely on to stay within their stack. Each block comes
/// with a command around it.
const MAX_DEPTH: usize = MAX_OPERATORS + 3 * MAX_NESTING;

/// What is wrong with a tree, and where.
pub(super) struct InvalidTree {
    pub message: String,
    pub span: Span,
}

/// The number of each name of a program, by its key.
pub(super) struct Names {
    procedures: HashMap<String, usize>,
    globals: HashMap<String, usize>,
    arrays: HashMap<String, usize>,
}

impl Names {
    pub fn of(program: &ir::Program) -> Self {
        Self {
            procedures: numbered(program.procedures.iter().map(|procedure| &procedure.name)),
            globals: numbered(&program.globals),
            arrays: numbered(program.arrays.iter().map(|array| &array.name)),
        }
    }
}

fn numbered<'a>(names: impl IntoIterator<Item = &'a String>) -> HashMap<String, usize> {
    names.into_iter().enumerate().map(|(number, name)| (key(name), number)).collect()
}

fn look_up(names: &HashMap<String, usize>, what: &str, name: &str) -> Result<usize, String> {
    let number = names.get(&key(name)).copied();
    number.ok_or_else(|| format!("there is no {what} called {}", quote(name)))
}

/// What a node yields, or what its parent expects of it.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Command,
    Operand(Operand),
}

impl Role {
    fn of(reports: bool) -> Self {
        if reports { Self::Operand(Operand::Value) } else { Self::Command }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Command => "a command",
            Self::Operand(Operand::Value) => "a value",
            Self::Operand(Operand::Block) => "a block",
            Self::Operand(Operand::Condition) => "a condition",
        }
    }
}

/// Where a node stands.
#[derive(Clone, Copy)]
struct Position {
    /// The place of the nearest node that has one.
    span: Span,
    depth: usize,
    blocks: usize,
    /// Whether it runs in a rule or a process, and so outside any procedure.
    is_in_task: bool,
    /// Whether nothing follows it in its routine, and it is in no block.
    is_last: bool,
}

pub(super) struct Importer<'a> {
    program: &'a ir::Program,
    names: &'a Names,
    dialect: &'a Dialect,
    routine: &'a ir::Routine,
    variables: HashMap<String, usize>,
    /// The spans that are trusted. A pass may have kept a node from another routine or program.
    own_spans: HashSet<Span>,
}

impl<'a> Importer<'a> {
    pub fn new(
        program: &'a ir::Program,
        names: &'a Names,
        routine: &'a ir::Routine,
        dialect: &'a Dialect,
    ) -> Self {
        let mut own_spans = HashSet::new();
        routine.body.walk(&mut |node| {
            own_spans.insert(node.span);
        });
        let variables = numbered(routine.inputs.iter().chain(&routine.locals));
        Self { program, names, dialect, routine, variables, own_spans }
    }

    /// The routine's new body.
    pub fn body(&self, statements: &[Node]) -> Result<ir::Node, InvalidTree> {
        let span = self.routine.span;
        let position = Position { span, depth: 0, blocks: 0, is_in_task: false, is_last: true };
        let mut commands = Vec::new();
        self.add_commands(statements, position, &mut commands)?;
        Ok(ir::Node::block(commands, self.routine.body.span))
    }

    fn add_commands(
        &self,
        statements: &[Node],
        outer: Position,
        commands: &mut Vec<ir::Node>,
    ) -> Result<(), InvalidTree> {
        for (index, statement) in statements.iter().enumerate() {
            let is_last = outer.is_last && index + 1 == statements.len();
            let position = self.enter(statement, Position { is_last, ..outer })?;
            if statement.kind == Kind::Block {
                self.add_commands(&statement.operands, position, commands)?;
            } else {
                commands.push(self.node(statement, Role::Command, position)?);
            }
        }
        Ok(())
    }

    /// The position of `node`, one level inside `outer`.
    fn enter(&self, node: &Node, outer: Position) -> Result<Position, InvalidTree> {
        let span = node.span.filter(|span| self.own_spans.contains(span)).unwrap_or(outer.span);
        if outer.depth >= MAX_DEPTH || outer.blocks > MAX_NESTING {
            return Err(InvalidTree { message: "the tree is too deep".to_owned(), span });
        }
        Ok(Position { span, depth: outer.depth + 1, ..outer })
    }

    fn node(&self, node: &Node, wanted: Role, position: Position) -> Result<ir::Node, InvalidTree> {
        let span = position.span;
        let invalid =
            |message| InvalidTree { message: format!("{}: {message}", label(&node.kind)), span };
        let kind = self.resolve(&node.kind).map_err(invalid)?;
        self.check_position(&kind, position).map_err(invalid)?;
        let (slots, role) = self.signature(&kind);
        // A reporter may end by calling itself, because that call is a jump.
        let is_jump = position.is_last
            && matches!(kind, ir::Kind::Call(callee) if std::ptr::eq(&self.program[callee], self.routine));
        if role != wanted && !is_jump {
            return Err(invalid(format!(
                "it is {} in the place of {}",
                role.name(),
                wanted.name()
            )));
        }

        let inside = Position { is_last: false, ..position };
        let mut operands = Vec::new();
        if kind == ir::Kind::Block {
            let inside = Position { blocks: inside.blocks + 1, ..inside };
            self.add_commands(&node.operands, inside, &mut operands)?;
        } else if node.operands.len() != slots.len() {
            let (needed, found) = (count(slots.len(), "operand"), node.operands.len());
            return Err(invalid(format!("it takes {needed}, and has {found}")));
        }
        let starts_task = matches!(kind, ir::Kind::Operation(operation) if operation.starts_task());
        for (operand, slot) in node.operands.iter().zip(slots) {
            let is_in_task = inside.is_in_task || (starts_task && slot != Operand::Value);
            let position = self.enter(operand, Position { is_in_task, ..inside })?;
            operands.push(self.node(operand, Role::Operand(slot), position)?);
        }
        Ok(ir::Node::new(kind, operands, span))
    }

    fn resolve(&self, kind: &Kind) -> Result<ir::Kind, String> {
        let variable = |name| look_up(&self.variables, "input or local variable", name);
        let global = |name| look_up(&self.names.globals, "global", name).map(GlobalId);
        let array = |name| look_up(&self.names.arrays, "array", name).map(ArrayId);
        Ok(match kind {
            Kind::Number(number) => ir::Kind::Number(*number),
            Kind::Operation(name) => ir::Kind::Operation(self.operation(name, Immediate::None)?),
            Kind::Text(name, text) => {
                ir::Kind::Text(self.operation(name, Immediate::Text)?, text.as_str().into())
            }
            Kind::Call(name) => {
                ir::Kind::Call(ProcedureId(look_up(&self.names.procedures, "procedure", name)?))
            }
            Kind::Variable(name) => ir::Kind::Input(variable(name)?),
            Kind::SetVariable(_) if !self.dialect.opcodes.has(Operation::SetInput) => {
                return Err(format!("the {} cannot change an input", self.dialect.title));
            }
            Kind::SetVariable(name) => ir::Kind::SetInput(variable(name)?),
            Kind::Global(name) => ir::Kind::Global(global(name)?),
            Kind::SetGlobal(name) => ir::Kind::SetGlobal(global(name)?),
            Kind::Element(name) => ir::Kind::Element(array(name)?),
            Kind::SetElement(name) => ir::Kind::SetElement(array(name)?),
            Kind::Block => ir::Kind::Block,
            Kind::Condition => ir::Kind::Condition,
        })
    }

    /// The instruction called `name`, whose opcode has to be followed by `immediate`.
    fn operation(&self, name: &str, immediate: Immediate) -> Result<Operation, String> {
        use Operation::{
            CodeEnd, Element, EndOfBlock, EndOfCondition, Global, SetElement, SetGlobal,
        };
        let dialect = self.dialect;
        let entry = dialect.opcodes.iter().find(|entry| entry.mnemonic.eq_ignore_ascii_case(name));
        let lacking = || format!("the {} has no such instruction", dialect.title);
        let operation = entry.ok_or_else(lacking)?.operation;
        let is_structural = matches!(
            operation,
            CodeEnd | EndOfBlock | EndOfCondition | Global | SetGlobal | Element | SetElement
        );
        if is_structural || operation.immediate() != immediate {
            return Err("this instruction belongs to another kind of node".to_owned());
        }
        Ok(operation)
    }

    fn check_position(&self, kind: &ir::Kind, position: Position) -> Result<(), String> {
        let needs_frame =
            kind.leaves() || matches!(kind, ir::Kind::Input(_) | ir::Kind::SetInput(_));
        if needs_frame && position.is_in_task {
            return Err("a rule or a process runs outside any procedure".to_owned());
        }
        if *kind == ir::Kind::Operation(Operation::Output) && !self.routine.reports {
            return Err(format!("nothing expects a value from {}", quote(&self.routine.name)));
        }
        Ok(())
    }

    /// What the operands of `kind` have to be, unless it is a block, and what it is itself.
    fn signature(&self, kind: &ir::Kind) -> (Vec<Operand>, Role) {
        let values = |number| vec![Operand::Value; number];
        match *kind {
            ir::Kind::Number(_) | ir::Kind::Input(_) | ir::Kind::Global(_) => {
                (values(0), Role::of(true))
            }
            ir::Kind::Element(_) | ir::Kind::NotNumber => (values(1), Role::of(true)),
            ir::Kind::SetInput(_) | ir::Kind::SetGlobal(_) => (values(1), Role::Command),
            ir::Kind::SetElement(_) => (values(2), Role::Command),
            ir::Kind::Call(callee) => {
                let callee = &self.program[callee];
                (values(callee.inputs.len()), Role::of(callee.reports))
            }
            ir::Kind::TailCall => (values(self.routine.inputs.len()), Role::Command),
            ir::Kind::Operation(operation) | ir::Kind::Text(operation, _) => {
                (operation.operands().to_vec(), Role::of(operation.reports()))
            }
            ir::Kind::Block => (values(0), Role::Operand(Operand::Block)),
            ir::Kind::Condition => (values(1), Role::Operand(Operand::Condition)),
        }
    }
}

/// A node's kind, for the author of a pass.
fn label(kind: &Kind) -> String {
    quote(format!("{kind:?}"))
}

//! One node of the tree: a value, a command or a block.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use logoc_bytecode::{Instruction, MAX_BLOCK_BODY};
use logoc_diagnostics::Span;
use logoc_dialects::{MotorSet, Operation, Operator};

use super::{ArrayId, GlobalId, ProcedureId};

/// What a node does with its operands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// A constant.
    Number(i16),
    /// Reads the input or local variable with this index, counted from the first.
    Input(usize),
    /// Changes an input or a local variable to its one operand.
    SetInput(usize),
    /// Reads a global.
    Global(GlobalId),
    /// Changes a global to its one operand.
    SetGlobal(GlobalId),
    /// Reads the element at its one operand. Once lowered, that counts from the first array.
    Element(ArrayId),
    /// Changes the element at its first operand to its second.
    SetElement(ArrayId),
    /// Calls a procedure with its operands as inputs.
    Call(ProcedureId),
    /// Starts this procedure again with its operands as inputs. Only in lowered code.
    TailCall,
    /// `not` of a value that need not be 0 or 1. Never in lowered code.
    NotNumber,
    /// An instruction with its operands.
    Operation(Operation),
    /// An instruction that holds text.
    Text(Operation, Arc<str>),
    /// Its operands are commands.
    Block,
    /// Its one operand is a value that is worked out each time it is asked for.
    Condition,
}

/// A value, a command or a block.
#[derive(Clone, Debug)]
pub struct Node {
    /// What it does.
    pub kind: Kind,
    /// What it does that with, in the order of evaluation.
    pub operands: Vec<Node>,
    /// The source that it stands for.
    pub span: Span,
}

/// Tells one node of a program from every other, even from an equal one with the same span, for as
/// long as the node is not moved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeAddress(usize);

/// Nodes are equal if they compile to the same bytes, wherever they came from.
impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind && self.operands == other.operands
    }
}

impl Eq for Node {}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.kind, &self.operands).hash(state);
    }
}

impl Node {
    /// The bytes around a block's commands: `list`, the length, and the closing byte.
    pub const BLOCK_FRAME: usize = 3;

    /// A node with operands.
    pub fn new(kind: Kind, operands: Vec<Self>, span: Span) -> Self {
        Self { kind, operands, span }
    }

    /// A node without operands.
    pub fn leaf(kind: Kind, span: Span) -> Self {
        Self::new(kind, Vec::new(), span)
    }

    /// A constant.
    pub fn number(number: i16, span: Span) -> Self {
        Self::leaf(Kind::Number(number), span)
    }

    /// An instruction with its operands.
    pub fn operation(operation: Operation, operands: Vec<Self>, span: Span) -> Self {
        Self::new(Kind::Operation(operation), operands, span)
    }

    /// An operator between two values.
    pub fn binary(operator: Operator, left: Self, right: Self, span: Span) -> Self {
        Self::operation(Operation::Binary(operator), vec![left, right], span)
    }

    /// A block of commands.
    pub fn block(statements: Vec<Self>, span: Span) -> Self {
        Self::new(Kind::Block, statements, span)
    }

    /// Its identity.
    pub fn address(&self) -> NodeAddress {
        NodeAddress(std::ptr::from_ref(self).addr())
    }

    /// Moves the node out, and leaves an empty block.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::block(Vec::new(), self.span))
    }

    /// Whether it is the instruction `operation`.
    pub fn is(&self, operation: Operation) -> bool {
        self.as_operation() == Some(operation)
    }

    /// Its instruction, if it is a plain one.
    pub fn as_operation(&self) -> Option<Operation> {
        match self.kind {
            Kind::Operation(operation) => Some(operation),
            _ => None,
        }
    }

    /// Its value, if it is a constant.
    pub fn as_number(&self) -> Option<i16> {
        match self.kind {
            Kind::Number(number) => Some(number),
            _ => None,
        }
    }

    /// The motors that it selects, if it is a selector.
    pub fn as_selection(&self) -> Option<MotorSet> {
        if let Operation::Select(motors) = self.as_operation()? { Some(motors) } else { None }
    }

    /// The procedure that it calls, if it is a call.
    pub fn callee(&self) -> Option<ProcedureId> {
        match self.kind {
            Kind::Call(procedure) => Some(procedure),
            _ => None,
        }
    }

    /// Whether it is a block of either kind.
    pub fn is_block(&self) -> bool {
        matches!(self.kind, Kind::Block | Kind::Condition)
    }

    /// The operands of a command: its values, and the blocks that follow them.
    pub fn values_and_blocks(&self) -> (&[Self], &[Self]) {
        self.operands.split_at(self.operands.iter().take_while(|node| !node.is_block()).count())
    }

    /// Whether it has no operands but constants.
    pub fn has_constant_operands(&self) -> bool {
        self.operands.iter().all(|operand| operand.as_number().is_some())
    }

    /// Whether it starts a rule or a process.
    pub fn starts_task(&self) -> bool {
        self.as_operation().is_some_and(Operation::starts_task)
    }

    /// Whether it or anything inside it leaves the procedure.
    pub fn may_leave(&self) -> bool {
        self.any(&mut |node| node.kind.leaves())
    }

    /// Whether it or anything inside it changes an input or a local variable.
    pub fn assigns_input(&self) -> bool {
        self.any(&mut |node| matches!(node.kind, Kind::SetInput(_)))
    }

    /// Whether it is tied to its procedure's frame: it leaves it, or assigns one of its variables.
    /// Inside another procedure it would mean something else, even given the same inputs.
    pub fn is_pinned(&self) -> bool {
        self.may_leave() || self.assigns_input()
    }

    /// Calls `visit` on it and everything inside it, outer nodes first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        for operand in &self.operands {
            operand.walk(visit);
        }
    }

    /// Lets `change` rewrite everything inside it and then itself.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Self)) {
        for operand in &mut self.operands {
            operand.rewrite(change);
        }
        change(self);
    }

    /// The first node, itself or inside it, of which `test` holds.
    pub fn find(&self, test: &mut impl FnMut(&Self) -> bool) -> Option<&Self> {
        if test(self) {
            Some(self)
        } else {
            self.operands.iter().find_map(|operand| operand.find(test))
        }
    }

    /// Whether `test` holds of it or of anything inside it.
    pub fn any(&self, test: &mut impl FnMut(&Self) -> bool) -> bool {
        self.find(test).is_some()
    }

    /// Whether `test` holds of it and of everything inside it.
    pub fn all(&self, test: &mut impl FnMut(&Self) -> bool) -> bool {
        !self.any(&mut |node| !test(node))
    }

    /// The bytes of its operands.
    pub fn inner_size(&self) -> usize {
        self.operands.iter().map(Self::size).sum()
    }

    /// The bytes that it compiles to, once lowered.
    pub fn size(&self) -> usize {
        let inner = self.inner_size();
        // A long block has a second byte of length.
        inner + self.kind.size() + usize::from(self.is_block() && inner > MAX_BLOCK_BODY)
    }
}

impl Kind {
    /// Whether a node of this kind leaves its procedure.
    pub fn leaves(&self) -> bool {
        matches!(self, Self::TailCall | Self::Operation(Operation::Stop | Operation::Output))
    }

    /// The bytes that a node of this kind adds to those of its operands.
    pub fn size(&self) -> usize {
        match self {
            Self::Number(number) => Instruction::push(*number).length(),
            Self::Operation(_) | Self::NotNumber => 1,
            Self::Input(_) | Self::SetInput(_) | Self::Call(_) | Self::TailCall => 2,
            Self::Global(_) | Self::SetGlobal(_) | Self::Element(_) | Self::SetElement(_) => 3,
            Self::Text(_, text) => 3 + text.len(),
            Self::Block | Self::Condition => Node::BLOCK_FRAME,
        }
    }
}

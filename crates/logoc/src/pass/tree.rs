//! What a pass is, and the tree that it works on.

use logoc_compiler::with_deep_stack;
use logoc_diagnostics::Span;

use crate::Error;

/// A step of your own in the compiler, for [`compile_with_passes`](crate::compile_with_passes).
pub trait Pass {
    /// What messages call it.
    fn name(&self) -> &str;

    /// Rewrites one routine. It is called for each procedure in source order, and then for each
    /// start line.
    ///
    /// # Errors
    ///
    /// To refuse the program, with [`Error::refusal`]. That is reported at this routine.
    fn run(&mut self, routine: &mut Routine) -> Result<(), Error>;
}

/// A procedure or a start line, as a [`Pass`] gets it.
#[derive(Debug)]
pub struct Routine {
    pub(super) name: String,
    pub(super) is_procedure: bool,
    pub(super) statements: Vec<Node>,
}

impl Routine {
    /// Its name: as its author wrote it, or such as `start line 1`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it is called, rather than started by a button or a menu item.
    pub fn is_procedure(&self) -> bool {
        self.is_procedure
    }

    /// Its commands.
    pub fn statements(&mut self) -> &mut Vec<Node> {
        &mut self.statements
    }

    /// Lets `change` rewrite every node, each after its operands. What `change` puts in a node's
    /// place is not visited again.
    pub fn rewrite(&mut self, mut change: impl FnMut(&mut Node)) {
        for statement in &mut self.statements {
            statement.rewrite(&mut change);
        }
    }
}

/// Drops the tree in a loop. A pass may leave one so deep that recursion would overflow the stack.
impl Drop for Routine {
    fn drop(&mut self) {
        while let Some(node) = self.statements.pop() {
            self.statements.extend(node.operands);
        }
    }
}

/// What a [`Node`] does with its operands. Letter case does not matter in a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A constant.
    Number(i16),
    /// The instruction of this name in the dialect's `[opcodes]`, such as `wait`, `+` or `repeat`.
    /// Its operands are its values, and then its blocks.
    Operation(String),
    /// An instruction that holds text, such as `print-text`, and then that text.
    Text(String, String),
    /// Calls this procedure, with its operands as the inputs.
    Call(String),
    /// Reads this input or local variable. The name has no colon.
    Variable(String),
    /// Changes this input or local variable to its one operand.
    SetVariable(String),
    /// Reads this global.
    Global(String),
    /// Changes this global to its one operand.
    SetGlobal(String),
    /// Reads the element of this array at its one operand.
    Element(String),
    /// Changes the element of this array at its first operand to its second.
    SetElement(String),
    /// Its operands are commands. In the place of a command it stands for them all, so a pass can
    /// replace one command by several, or by none.
    Block,
    /// Its one operand is worked out each time that `waituntil` or `when` asks for it.
    Condition,
}

/// A value, a command or a block.
///
/// A node remembers its place in the source, for listings and faults. A new one gets the place of
/// the node that [`Routine::rewrite`] has replaced by it, or else that of the node around it.
#[derive(Clone, Debug)]
pub struct Node {
    /// What it does.
    pub kind: Kind,
    /// What it does that with, in the order of evaluation.
    pub operands: Vec<Node>,
    pub(super) span: Option<Span>,
}

impl Node {
    /// A new node.
    pub fn new(kind: Kind, operands: impl IntoIterator<Item = Self>) -> Self {
        Self { kind, operands: operands.into_iter().collect(), span: None }
    }

    /// A new [`Kind::Operation`].
    pub fn operation(name: &str, operands: impl IntoIterator<Item = Self>) -> Self {
        Self::new(Kind::Operation(name.to_owned()), operands)
    }

    /// Whether it is the [`Kind::Operation`] called `name`.
    pub fn is_operation(&self, name: &str) -> bool {
        matches!(&self.kind, Kind::Operation(own) if own.eq_ignore_ascii_case(name))
    }

    fn rewrite(&mut self, change: &mut impl FnMut(&mut Self)) {
        with_deep_stack(|| self.operands.iter_mut().for_each(|operand| operand.rewrite(change)));
        let span = self.span;
        change(self);
        self.span = self.span.or(span);
    }
}

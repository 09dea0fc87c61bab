//! The primitives of a dialect.

use serde::Deserialize;

use crate::{Operand, Operation, Template};

/// Names one word of one dialect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WordId(pub(crate) usize);

/// Where a word stands among its inputs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Form {
    /// Before them.
    #[default]
    Prefix,
    /// Between the two of them.
    Infix,
    /// Before a list of new local variables and their values.
    Bindings,
}

/// What may be written as an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputKind {
    /// An expression.
    Value,
    /// Commands in brackets.
    Block,
    /// An expression in brackets.
    Condition,
    /// An expression, a quoted word, or any words in brackets.
    Printable,
    /// The name of an array.
    Array,
    /// The quoted name of an input or a local variable.
    Variable,
    /// Names and values in brackets.
    Bindings,
}

impl InputKind {
    /// The inputs of a word that stands for `operation` alone, or `None` if no word can.
    pub(crate) fn of(operation: Operation, form: Form) -> Option<Vec<Self>> {
        use Operation::{CodeEnd, EndOfBlock, EndOfCondition, Global, SetGlobal};
        let mut kinds: Vec<_> = operation.operands().iter().copied().map(Self::from).collect();
        match operation {
            Operation::SetInput if form == Form::Bindings => kinds[0] = Self::Bindings,
            Operation::SetInput => kinds.insert(0, Self::Variable),
            Operation::Element | Operation::SetElement => kinds[0] = Self::Array,
            CodeEnd | EndOfBlock | EndOfCondition | Global | SetGlobal => return None,
            _ if operation.immediate() != crate::Immediate::None => return None,
            _ if operation.for_text().is_some() => kinds[0] = Self::Printable,
            _ => {}
        }
        Some(kinds)
    }
}

impl From<Operand> for InputKind {
    fn from(operand: Operand) -> Self {
        match operand {
            Operand::Value => Self::Value,
            Operand::Block => Self::Block,
            Operand::Condition => Self::Condition,
        }
    }
}

/// One input of a word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Input {
    /// What help calls it.
    pub name: String,
    /// What may be written there.
    pub kind: InputKind,
}

/// A primitive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    /// How it is spelt, in lower case.
    pub name: String,
    /// Where it stands among its inputs.
    pub form: Form,
    /// Its inputs.
    pub inputs: Vec<Input>,
    /// A line that says what it does.
    pub help: String,
    /// What it compiles to: one reporter, or any number of commands.
    pub code: Vec<Template>,
}

impl Word {
    /// The operation that this word stands for, if it just hands its inputs to one.
    pub fn operation(&self) -> Option<Operation> {
        let [Template::Operation(operation, operands)] = self.code.as_slice() else { return None };
        operands.iter().all(|operand| matches!(operand, Template::Input(_))).then_some(*operation)
    }

    /// Whether it gives a value.
    pub fn reports(&self) -> bool {
        self.code.last().is_some_and(Template::reports)
    }

    /// How it is written, such as `repeat times [commands]`.
    pub fn usage(&self) -> String {
        let mut parts: Vec<_> = self.inputs.iter().map(Input::usage).collect();
        parts.insert(usize::from(self.form == Form::Infix), self.name.clone());
        parts.join(" ")
    }
}

impl Input {
    fn usage(&self) -> String {
        let name = &self.name;
        match self.kind {
            InputKind::Value | InputKind::Printable | InputKind::Array => name.clone(),
            InputKind::Block | InputKind::Condition | InputKind::Bindings => format!("[{name}]"),
            InputKind::Variable => format!("\"{name}"),
        }
    }
}

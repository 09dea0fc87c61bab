//! Constructors for the code that a port adds.

use logoc_dialects::{MotorSet, Operation, Operator};

use super::{Kind, Name, Term};

pub(crate) fn variable(name: &str) -> Term {
    Term::new(Kind::Variable(name.into()), [])
}

pub(crate) fn let_variable(name: &str, value: impl Into<Term>) -> Term {
    Term::new(Kind::Let(name.into()), [value.into()])
}

pub(crate) fn set_variable(name: &str, value: impl Into<Term>) -> Term {
    Term::new(Kind::SetVariable(name.into()), [value.into()])
}

pub(crate) fn global(name: &Name) -> Term {
    Term::new(Kind::Global(name.clone()), [])
}

pub(crate) fn set_global(name: &Name, value: impl Into<Term>) -> Term {
    Term::new(Kind::SetGlobal(name.clone()), [value.into()])
}

/// Adds `amount` to a global.
pub(crate) fn increase(name: &Name, amount: impl Into<Term>) -> Term {
    set_global(name, global(name).plus(amount))
}

/// Takes `amount` from a global.
pub(crate) fn decrease(name: &Name, amount: impl Into<Term>) -> Term {
    set_global(name, global(name).minus(amount))
}

pub(crate) fn call(name: &Name, inputs: impl IntoIterator<Item = Term>) -> Term {
    Term::new(Kind::Call(name.clone()), inputs)
}

pub(crate) fn apply(operation: Operation, operands: impl IntoIterator<Item = Term>) -> Term {
    Term::new(Kind::Operation(operation), operands)
}

/// An operation that takes nothing.
pub(crate) fn primitive(operation: Operation) -> Term {
    apply(operation, [])
}

pub(crate) fn select(motors: MotorSet) -> Term {
    primitive(Operation::Select(motors))
}

pub(crate) fn wait(tenths: impl Into<Term>) -> Term {
    apply(Operation::Wait, [tenths.into()])
}

pub(crate) fn output(value: impl Into<Term>) -> Term {
    apply(Operation::Output, [value.into()])
}

/// 1 if `value` is 0, and else 0.
pub(crate) fn not(value: Term) -> Term {
    apply(Operation::Not, [value])
}

/// A condition that holds just when `condition` does not.
pub(crate) fn opposite(mut condition: Term) -> Term {
    if condition.is(Operation::Not) { condition.operands.remove(0) } else { not(condition) }
}

pub(crate) fn nothing() -> Term {
    Term::default()
}

/// Commands that share a line.
pub(crate) fn sequence(commands: impl IntoIterator<Item = Term>) -> Term {
    Term::new(Kind::Sequence, commands)
}

pub(crate) fn block(statements: impl IntoIterator<Item = Term>) -> Term {
    let mut block = Term::new(Kind::Block, statements);
    block.splice_sequences();
    block
}

pub(crate) fn condition(value: Term) -> Term {
    Term::new(Kind::Condition, [value])
}

pub(crate) fn if_then(condition: Term, yes: impl IntoIterator<Item = Term>) -> Term {
    apply(Operation::If, [condition, block(yes)])
}

pub(crate) fn if_else(
    condition: Term,
    yes: impl IntoIterator<Item = Term>,
    no: impl IntoIterator<Item = Term>,
) -> Term {
    apply(Operation::IfElse, [condition, block(yes), block(no)])
}

pub(crate) fn repeat(times: impl Into<Term>, body: impl IntoIterator<Item = Term>) -> Term {
    apply(Operation::Repeat, [times.into(), block(body)])
}

pub(crate) fn endless_loop(body: impl IntoIterator<Item = Term>) -> Term {
    apply(Operation::Loop, [block(body)])
}

pub(crate) fn wait_until(value: Term) -> Term {
    apply(Operation::WaitUntil, [condition(value)])
}

/// Works `value` out, and drops it.
pub(crate) fn discard(value: Term) -> Term {
    if_then(value, [])
}

macro_rules! operators {
    ($($method:ident $operator:ident),+) => {
        impl Term {
            $(#[must_use]
            pub fn $method(self, right: impl Into<Self>) -> Self {
                apply(Operation::Binary(Operator::$operator), [self, right.into()])
            })+
        }
    };
}

operators!(
    plus Add, minus Subtract, times Multiply, over Divide, modulo Remainder,
    equals Equal, above Greater, below Less, and And, or Or
);

//! Binds the variables of a parsed body, and lists the names in it that mean nothing.

use logoc_dialects::{Dialect, InputKind};
use rustc_hash::FxHashSet;

use crate::Token;
use crate::ast::{Body, Expression, ExpressionKind, Meaning, Name};

/// What the grammar has taken a name for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It stands where a command could.
    Statement,
    /// It stands where a value is needed.
    Operand,
}

/// One use of a word or a variable that has no definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Use {
    /// The index of its token in the body.
    pub token: usize,
    pub role: Role,
}

/// The outcome of resolving one body.
pub(crate) struct Unresolved {
    /// In source order.
    pub uses: Vec<Use>,
    /// The body's inputs and local variables.
    pub variables: FxHashSet<String>,
}

impl Unresolved {
    /// Turns each variable of `body` that is not bound into an error node.
    pub fn find(body: &mut Body, tokens: &[Token], inputs: &[Name], dialect: &Dialect) -> Self {
        let mut variables: FxHashSet<_> = inputs.iter().map(|input| input.key.clone()).collect();
        body.walk(&mut |expression| {
            if let ExpressionKind::Bindings(bindings) = &expression.kind {
                variables.extend(bindings.iter().map(|binding| binding.name.key.clone()));
            }
        });
        let mut unresolved = Self { uses: Vec::new(), variables };
        for statement in &mut body.statements {
            unresolved.visit(statement, Role::Statement, tokens, dialect);
        }
        unresolved
    }

    fn visit(&mut self, node: &mut Expression, role: Role, tokens: &[Token], dialect: &Dialect) {
        if matches!(&node.kind, ExpressionKind::Variable(name) if !self.variables.contains(name)) {
            node.kind = ExpressionKind::Error;
        }
        if matches!(node.kind, ExpressionKind::Error) {
            let token = tokens.partition_point(|token| token.span < node.span.before());
            return self.uses.push(Use { token, role });
        }
        let is_block = matches!(node.kind, ExpressionKind::Block(_));
        let inputs = match node.meaning() {
            Some(Meaning::Primitive(word)) => dialect[word].inputs.as_slice(),
            _ => &[],
        };
        for (index, child) in node.children_mut().enumerate() {
            let holds_commands = match inputs.get(index) {
                Some(input) => input.kind == InputKind::Block,
                None => is_block && role == Role::Statement,
            };
            let role = if holds_commands { Role::Statement } else { Role::Operand };
            self.visit(child, role, tokens, dialect);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::ast::ExpressionKind;
    use crate::testing::{BOARD, parse};

    #[test]
    fn only_inputs_and_local_variables_are_bound() {
        let (program, _) = parse(BOARD, "to f :a let [b 1] send :a + :b + :c end to g send :a end");
        let mut errors = Vec::new();
        for procedure in &program.procedures {
            procedure.body.walk(&mut |node| {
                if matches!(node.kind, ExpressionKind::Error) {
                    errors.push(node.span.start());
                }
            });
        }
        assert_eq!(errors, [33, 50]);
    }
}

//! Refuses bodies whose tree would be too deep, before the tree is built.
//!
//! Every later stage recurses over the tree, and relies on these two limits to stay in its stack.

use logoc_diagnostics::{Diagnostic, Span};
use logoc_dialects::Form;

use crate::resolve::{Term, TermKind};
use crate::{Bracket, Signature, codes};

/// The most brackets and parentheses that can be open at once.
pub const MAX_NESTING: usize = 64;

/// The most operators, and words that take inputs, in one expression.
pub const MAX_OPERATORS: usize = 1000;

pub(super) fn check(terms: &[Term]) -> Result<(), Diagnostic> {
    let mut open = Vec::new();
    let mut expression = Expression::default();
    for term in terms {
        // Whatever is inside parentheses belongs to the expression around them.
        if open.contains(&Bracket::Round) {
            expression.operators += usize::from(is_operator(&term.kind));
        } else {
            expression.advance(&term.kind);
        }
        match term.kind {
            TermKind::Open(_) if open.len() == MAX_NESTING => return Err(too_deep(term.span)),
            TermKind::Open(bracket) => open.push(bracket),
            TermKind::Close(_) => drop(open.pop()),
            _ if expression.operators > MAX_OPERATORS => return Err(too_long(term.span)),
            _ => {}
        }
    }
    Ok(())
}

fn is_operator(kind: &TermKind) -> bool {
    matches!(
        kind,
        TermKind::Minus(_) | TermKind::Word(_, Signature { reports: true, inputs: 1.., .. })
    )
}

/// The expression being counted.
#[derive(Default)]
struct Expression {
    operators: usize,
    /// How many operands it still needs. An operand that comes when it needs none starts another.
    awaited: usize,
    follows_operand: bool,
}

impl Expression {
    fn advance(&mut self, kind: &TermKind) {
        match kind {
            TermKind::Minus(_) | TermKind::Word(_, Signature { form: Form::Infix, .. }) => {
                self.awaited = (self.awaited + usize::from(self.follows_operand)).max(1);
            }
            TermKind::Open(Bracket::Square | Bracket::Curly)
            | TermKind::Word(_, Signature { reports: false, .. }) => *self = Self::default(),
            TermKind::Close(_) => {}
            operand => {
                match self.awaited.checked_sub(1) {
                    Some(awaited) => self.awaited = awaited,
                    None => self.operators = 0,
                }
                if let TermKind::Word(_, signature) = operand {
                    self.awaited += signature.inputs;
                }
            }
        }
        self.operators += usize::from(is_operator(kind));
        self.follows_operand = !is_operator(kind);
    }
}

fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::new(
        codes::TOO_DEEP,
        format!("brackets go more than {MAX_NESTING} levels deep here"),
    )
    .at(span, "one level too many")
    .help(
        "Check that each `[` and `(` before this one is closed, or move the inner part into a \
         procedure of its own.",
    )
}

fn too_long(span: Span) -> Diagnostic {
    Diagnostic::new(
        codes::TOO_MANY_OPERATORS,
        format!("this expression has more than {MAX_OPERATORS} operators"),
    )
    .at(span, "one too many")
    .help("Work it out in steps, and keep each result in a global.")
}

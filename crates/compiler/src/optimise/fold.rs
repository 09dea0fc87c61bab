//! Works out constants, and writes values and conditions in their shortest form.
//!
//! What a board makes of a negative number in a division or a comparison is only assumed, so
//! those are left for the board to do.

use logoc_dialects::{Operation, Operator};

use super::motion::{Dependences, is_pure};
use super::{Context, dead_code};
use crate::analysis::{CallGraph, Truths, Values};
use crate::ir::{Kind, Node, Program};

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    let folder = Folder::of(program, context);
    program.rewrite(|node| {
        if let Some(number) = folder.values_of_global(node).and_then(Values::constant) {
            node.kind = Kind::Number(number);
        }
        folder.shorten(node);
        if node.kind == Kind::Condition || node.is(Operation::If) || node.is(Operation::IfElse) {
            folder.condition(&mut node.operands[0]);
        }
    });
    dead_code::run(program, context);
}

/// The value of an expression of constants, if every board gives the same.
pub(super) fn constant(node: &Node) -> Option<i16> {
    let operand = |index: usize| constant(&node.operands[index]);
    match node.kind {
        Kind::Number(number) => Some(number),
        Kind::Operation(Operation::Binary(operator)) => {
            let (right, left) = (operand(1)?, operand(0)?);
            operator
                .apply(left, right)
                .filter(|_| !operator.minds_sign() || left >= 0 && right >= 0)
        }
        Kind::Operation(Operation::Not) => {
            operand(0).filter(|it| matches!(it, 0 | 1)).map(|it| 1 - it)
        }
        Kind::Operation(Operation::LowByte) => Some(operand(0)? & 0xff),
        Kind::Operation(Operation::HighByte) => operand(0).filter(|&it| it >= 0).map(|it| it >> 8),
        _ => None,
    }
}

fn as_binary(node: &Node) -> Option<(Operator, &Node, &Node)> {
    match (node.as_operation()?, &node.operands[..]) {
        (Operation::Binary(operator), [left, right]) => Some((operator, left, right)),
        _ => None,
    }
}

/// What is inside, if `node` is a `not`.
fn as_not(node: &Node) -> Option<&Node> {
    node.operands.first().filter(|_| node.is(Operation::Not))
}

pub(super) struct Folder<'a> {
    pub truths: Truths,
    pub dependences: Dependences<'a>,
    context: &'a Context<'a>,
}

impl<'a> Folder<'a> {
    pub fn of(program: &Program, context: &'a Context<'a>) -> Self {
        let calls = CallGraph::of(program);
        let dependences = Dependences::of(program, &calls, context);
        let is_flag =
            |values: &Option<Values>| values.as_ref().is_some_and(|it| it.are_within(&(0..=1)));
        let truths =
            Truths::with_flags(program, &calls, context.globals.iter().map(is_flag).collect());
        Self { truths, dependences, context }
    }

    fn values_of_global(&self, node: &Node) -> Option<&Values> {
        let Kind::Global(global) = node.kind else { return None };
        self.context.globals[global.0].as_ref()
    }

    fn is_never_negative(&self, value: &Node) -> bool {
        value.as_operation().is_some_and(Operation::reads_sensor)
            || self.values_of_global(value).is_some_and(|values| values.low >= 0)
    }

    pub fn can_use(&self, operation: Operation) -> bool {
        self.context.has(operation)
    }

    /// The shortest form of `value = 0`.
    pub fn is_zero(&self, value: &Node) -> Node {
        let span = value.span;
        let mut test = Node::binary(Operator::Equal, value.clone(), Node::number(0, span), span);
        self.shorten(&mut test);
        test
    }

    /// A condition that holds just when `condition` does not.
    pub fn opposite(&self, condition: &Node) -> Node {
        let mut opposite = self.is_zero(condition);
        self.condition(&mut opposite);
        opposite
    }

    /// Shortens a value whose operands have been folded.
    pub fn shorten(&self, node: &mut Node) {
        // A dialect file may leave any operator out.
        let exists = |node: &Node| node.as_operation().is_none_or(|it| self.can_use(it));
        while let Some(shorter) = self.value(node).filter(exists) {
            *node = shorter;
        }
    }

    /// Shortens a value of which only "0 or not" matters.
    fn condition(&self, node: &mut Node) {
        let shorter = match (as_not(node).and_then(as_binary), as_binary(node)) {
            (Some((Operator::Equal, left, right)), _) if right.as_number() == Some(0) => {
                left.clone()
            }
            (Some((Operator::Equal, left, right)), _) => {
                Node::binary(Operator::Subtract, left.clone(), right.clone(), node.span)
            }
            (_, Some((Operator::Greater, left, right)))
                if right.as_number() == Some(0) && self.is_never_negative(left) =>
            {
                left.clone()
            }
            _ => return,
        };
        *node = shorter;
    }

    /// A shorter form of `node`, whose operands have been folded.
    fn value(&self, node: &Node) -> Option<Node> {
        let are_numbers =
            !node.operands.is_empty() && node.operands.iter().all(|it| it.as_number().is_some());
        if are_numbers && let Some(number) = constant(node) {
            return Some(Node::number(number, node.span));
        }
        if let Some(inside) = as_not(node) {
            return self.negation(inside);
        }
        let (operator, left, right) = as_binary(node)?;
        let commutes = operator.is_bitwise()
            || matches!(operator, Operator::Add | Operator::Multiply | Operator::Equal);
        match (left.as_number(), right.as_number()) {
            (_, Some(number)) => self.with_constant(operator, left, number, node),
            (Some(1), _) if operator == Operator::Subtract && self.truths.holds(right) => {
                Some(not(right.clone()))
            }
            (Some(number), _) if commutes => self.with_constant(operator, right, number, node),
            _ => {
                let dual = match operator {
                    Operator::And => Operator::Or,
                    Operator::Or => Operator::And,
                    _ => return None,
                };
                let (left, right) = (as_not(left)?.clone(), as_not(right)?.clone());
                let inside = Node::binary(dual, left, right, node.span);
                self.can_use(Operation::Binary(dual)).then(|| not(inside))
            }
        }
    }

    /// A shorter form of `not inside`.
    fn negation(&self, inside: &Node) -> Option<Node> {
        if let Some(twice) = as_not(inside) {
            return Some(twice.clone());
        }
        let (operator, left, right) = as_binary(inside)?;
        let (operator, limit) = match (operator, right.as_number()?) {
            (Operator::Greater, limit @ 0..) => (Operator::Less, limit.checked_add(1)?),
            (Operator::Less, limit @ 1..) => (Operator::Greater, limit - 1),
            _ => return None,
        };
        Some(Node::binary(operator, left.clone(), Node::number(limit, right.span), inside.span))
    }

    /// A shorter form of `whole`, which is `value operator number`.
    fn with_constant(
        &self,
        operator: Operator,
        value: &Node,
        number: i16,
        whole: &Node,
    ) -> Option<Node> {
        use Operator::{Add, And, Divide, Equal, Greater, Multiply, Or, Subtract, Xor};
        let span = whole.span;
        let signed =
            |operator, number: i16| if operator == Add { number } else { number.wrapping_neg() };
        let inner = as_binary(value)
            .and_then(|(inner, left, right)| Some((inner, left, right.as_number()?)));
        let add = |value: &Node, number: i16| {
            let operator = if (-255..0).contains(&number) { Subtract } else { Add };
            Node::binary(
                operator,
                value.clone(),
                Node::number(signed(operator, number), span),
                span,
            )
        };
        Some(match (operator, number, inner) {
            (Add | Subtract | Or | Xor, 0, _) | (Multiply | Divide, 1, _) | (And, -1, _) => {
                value.clone()
            }
            (Multiply | And, 0, _) if is_pure(value) => Node::number(0, span),
            (Multiply, -1, _) => Node::binary(Subtract, Node::number(0, span), value.clone(), span),
            (And, 255, _) => Node::operation(Operation::LowByte, vec![value.clone()], span),
            (Equal | And, 1, _) | (Greater, 0, _) if self.truths.holds(value) => value.clone(),
            (Equal, 0, _) | (Operator::Less, 1, _) if self.truths.holds(value) => {
                not(value.clone())
            }
            (Equal, 0, _) if let Some((Subtract, left, right)) = as_binary(value) => {
                Node::binary(Equal, left.clone(), right.clone(), span)
            }
            (Add | Subtract, _, Some((first @ (Add | Subtract), rest, earlier))) => {
                add(rest, signed(first, earlier).wrapping_add(signed(operator, number)))
            }
            (Add | Subtract, -255..0, _) => add(value, signed(operator, number)),
            (Multiply, _, Some((Multiply, rest, earlier))) => Node::binary(
                Multiply,
                rest.clone(),
                Node::number(earlier.wrapping_mul(number), span),
                span,
            ),
            _ => return None,
        })
    }
}

fn not(value: Node) -> Node {
    let span = value.span;
    Node::operation(Operation::Not, vec![value], span)
}

#[cfg(test)]
mod tests {
    use crate::optimise::Pass;
    use crate::optimise::testing::{assert_becomes, assert_unchanged};

    #[test]
    fn constants_are_worked_out() {
        assert_becomes(
            Pass::FOLD,
            &[
                ("wait 2 * 3 + 1", "wait 7"),
                ("wait low-byte 258 wait high-byte 515", "wait 2 wait 2"),
                ("wait sensora + 0 wait sensora * 1", "wait sensora wait sensora"),
                ("wait sensora + 5 - 7", "wait sensora - 2"),
                ("wait sensora * 2 * 3", "wait sensora * 6"),
                ("wait sensora * 0", "wait 0"),
                ("wait timer and 255", "wait low-byte timer"),
                ("setx 5 wait x", "wait 5"),
            ],
        );
    }

    #[test]
    fn conditions_get_shorter() {
        assert_becomes(
            Pass::FOLD,
            &[
                (
                    "if switcha = 1 [on] if switcha = 0 [off]",
                    "if switcha [on] if not switcha [off]",
                ),
                ("if not sensora > 100 [on]", "if sensora < 101 [on]"),
                ("if not sensora < 100 [on]", "if sensora > 99 [on]"),
                ("if not sensora = 7 [on]", "if sensora - 7 [on]"),
                ("if sensora > 0 [on]", "if sensora [on]"),
                ("if (not switcha) and (not switchb) [on]", "if not switcha or switchb [on]"),
                ("setx switcha wait 1 if x = 1 [on]", "setx switcha wait 1 if x [on]"),
                ("setx sensora wait 1 if x > 0 [on]", "setx sensora wait 1 if x [on]"),
            ],
        );
    }

    #[test]
    fn what_a_board_may_do_otherwise_is_left_to_it() {
        assert_unchanged(
            Pass::FOLD,
            &[
                "wait -7 / 2 wait 7 % -2 wait -1 < 0 wait high-byte -1",
                "setx -7 / 2 wait x",
                "if not sensora > -1 [on] if not sensora < 0 [on]",
                "if timer > 0 [on]",
                "wait random * 0 wait ir * 0 wait (9 / sensora) * 0 wait (eb 2000) * 0",
                "wait sensora > 0",
            ],
        );
    }

    #[test]
    fn a_global_is_only_known_if_all_that_reaches_it_is() {
        assert_unchanged(
            Pass::FOLD,
            &[
                "wait x setx 5",
                "if switcha [setx 5] wait x",
                "if x = 1 [on] setx switcha",
                "setx 5 when [switcha] [setx 6] wait x",
                "setx 5 lamp 1 wait x",
                "setx sensora - 1 wait 1 if x > 0 [on] if x = 1 [off]",
            ],
        );
    }
}

//! Works out constants, and writes values and conditions in their shortest form.
//!
//! What a board makes of a negative number in a division or a comparison is only assumed, so
//! those are left for the board to do.

use logoc_diagnostics::Span;
use logoc_dialects::{Operation, Operator};

use crate::analysis::{CallGraph, Truths, Values};
use crate::ir::{Kind, Node, Program};
use crate::optimise::Context;
use crate::optimise::dependence::Dependences;

/// The value of an expression of constants, if every board gives the same.
pub(in crate::optimise) fn constant(node: &Node) -> Option<i16> {
    let operand = |index: usize| constant(&node.operands[index]);
    match node.kind {
        Kind::Number(number) => Some(number),
        Kind::Operation(Operation::Binary(operator)) => {
            let (right, left) = (operand(1)?, operand(0)?);
            let is_assumed = operator.minds_sign() && (left < 0 || right < 0);
            if is_assumed { None } else { operator.apply(left, right) }
        }
        Kind::Operation(Operation::Not) => match operand(0)? {
            truth @ (0 | 1) => Some(1 - truth),
            _ => None,
        },
        Kind::Operation(Operation::LowByte) => Some(operand(0)? & 0xff),
        Kind::Operation(Operation::HighByte) => match operand(0)? {
            number @ 0.. => Some(number >> 8),
            _ => None,
        },
        _ => None,
    }
}

/// The operator and the operands, if `node` has an operator.
pub(in crate::optimise) fn as_binary(node: &Node) -> Option<(Operator, &Node, &Node)> {
    match (node.as_operation()?, &node.operands[..]) {
        (Operation::Binary(operator), [left, right]) => Some((operator, left, right)),
        _ => None,
    }
}

/// The operand, if `node` is a `not`.
fn as_not(node: &Node) -> Option<&Node> {
    if node.is(Operation::Not) { node.operands.first() } else { None }
}

/// Rewrites values, with what is known about the program that they are in.
pub(in crate::optimise) struct Folder<'a> {
    pub truths: Truths,
    pub dependences: Dependences<'a>,
    context: &'a Context<'a>,
}

impl<'a> Folder<'a> {
    pub fn of(program: &Program, context: &'a Context<'a>) -> Self {
        let calls = CallGraph::of(program);
        let is_flag = |global: &Option<Values>| {
            global.as_ref().is_some_and(|values| values.are_within(&(0..=1)))
        };
        let flags = context.globals.iter().map(is_flag).collect();
        Self {
            truths: Truths::with_flags(program, &calls, flags),
            dependences: Dependences::of(program, &calls, context),
            context,
        }
    }

    /// Folds `node`, whose operands have been folded.
    pub(super) fn fold(&self, node: &mut Node) {
        if let Some(number) = self.values_of_global(node).and_then(Values::constant) {
            node.kind = Kind::Number(number);
        }
        self.shorten(node);
        if node.kind == Kind::Condition || node.is(Operation::If) || node.is(Operation::IfElse) {
            self.shorten_condition(&mut node.operands[0]);
        }
        if node.is(Operation::IfElse) {
            let opposite = self.opposite(&node.operands[0]);
            if opposite.size() < node.operands[0].size() {
                node.operands[0] = opposite;
                node.operands.swap(1, 2);
            }
        }
    }

    /// The shortest form of `value = 0`.
    pub fn is_zero(&self, value: &Node) -> Node {
        let mut test = with_number(value, Operator::Equal, 0, value.span);
        self.shorten(&mut test);
        test
    }

    /// A condition that holds just when `condition` does not.
    pub fn opposite(&self, condition: &Node) -> Node {
        let mut opposite = self.is_zero(condition);
        self.shorten_condition(&mut opposite);
        opposite
    }

    /// Shortens a value whose operands have been folded.
    pub fn shorten(&self, node: &mut Node) {
        while let Some(shorter) = self.shorter_value(node)
            && self.is_available(&shorter)
        {
            *node = shorter;
        }
    }

    /// Shortens a value of which only "0 or not" matters.
    fn shorten_condition(&self, node: &mut Node) {
        if let Some(shorter) = self.shorter_condition(node)
            && self.is_available(&shorter)
        {
            *node = shorter;
        }
    }

    /// Whether the board has the instruction of `node`. A dialect file may leave any operator out.
    fn is_available(&self, node: &Node) -> bool {
        node.as_operation().is_none_or(|operation| self.context.has(operation))
    }

    fn values_of_global(&self, node: &Node) -> Option<&Values> {
        let Kind::Global(global) = node.kind else { return None };
        self.context.globals[global.0].as_ref()
    }

    fn is_never_negative(&self, value: &Node) -> bool {
        value.as_operation().is_some_and(Operation::reads_sensor)
            || self.values_of_global(value).is_some_and(|values| values.low >= 0)
    }

    fn shorter_condition(&self, node: &Node) -> Option<Node> {
        if let Some((Operator::Equal, left, right)) = as_not(node).and_then(as_binary) {
            let mut difference =
                Node::binary(Operator::Subtract, left.clone(), right.clone(), node.span);
            self.shorten(&mut difference);
            return Some(difference);
        }
        match as_binary(node)? {
            (Operator::Greater, left, right)
                if right.as_number() == Some(0) && self.is_never_negative(left) =>
            {
                Some(left.clone())
            }
            _ => None,
        }
    }

    fn shorter_value(&self, node: &Node) -> Option<Node> {
        if !node.operands.is_empty()
            && node.has_constant_operands()
            && let Some(number) = constant(node)
        {
            return Some(Node::number(number, node.span));
        }
        if let Some(operand) = as_not(node) {
            return shorter_negation(operand);
        }
        let (operator, left, right) = as_binary(node)?;
        let commutes = operator.is_bitwise()
            || matches!(operator, Operator::Add | Operator::Multiply | Operator::Equal);
        match (left.as_number(), right.as_number()) {
            (_, Some(number)) => self.shorter_with_number(left, operator, number, node.span),
            (Some(1), _) if operator == Operator::Subtract && self.truths.holds(right) => {
                Some(not(right.clone()))
            }
            (Some(number), _) if commutes => {
                self.shorter_with_number(right, operator, number, node.span)
            }
            _ => self
                .by_de_morgan(left, operator, right, node.span)
                .or_else(|| self.as_comparison(left, operator, right, node.span)),
        }
    }

    /// For a truth value `a`, `a and (not b)` is `a > b`. So is `a and (b = 0)`, unless `b` may be
    /// negative.
    fn as_comparison(
        &self,
        left: &Node,
        operator: Operator,
        right: &Node,
        span: Span,
    ) -> Option<Node> {
        let tested_for_zero = |test: &Node| match as_binary(test) {
            Some((Operator::Equal, value, zero)) if zero.as_number() == Some(0) => {
                self.is_never_negative(value).then(|| value.clone())
            }
            _ => as_not(test).cloned(),
        };
        if operator != Operator::And || !self.truths.holds(left) || !self.truths.holds(right) {
            return None;
        }
        if let Some(right) = tested_for_zero(right) {
            return Some(Node::binary(Operator::Greater, left.clone(), right, span));
        }
        Some(Node::binary(Operator::Less, tested_for_zero(left)?, right.clone(), span))
    }

    /// `(not a) and (not b)` is `not (a or b)`.
    fn by_de_morgan(
        &self,
        left: &Node,
        operator: Operator,
        right: &Node,
        span: Span,
    ) -> Option<Node> {
        let dual = match operator {
            Operator::And => Operator::Or,
            Operator::Or => Operator::And,
            _ => return None,
        };
        let inside = Node::binary(dual, as_not(left)?.clone(), as_not(right)?.clone(), span);
        self.is_available(&inside).then(|| not(inside))
    }

    /// A shorter form of `value operator number`.
    fn shorter_with_number(
        &self,
        value: &Node,
        operator: Operator,
        number: i16,
        span: Span,
    ) -> Option<Node> {
        use Operator::{Add, And, Divide, Equal, Greater, Less, Multiply, Or, Subtract, Xor};
        let signed =
            |operator, number: i16| if operator == Add { number } else { number.wrapping_neg() };
        let inner = as_binary(value)
            .and_then(|(inner, left, right)| Some((left, inner, right.as_number()?)));
        Some(match (operator, number, inner) {
            (Add | Subtract | Or | Xor, 0, _) | (Multiply | Divide, 1, _) | (And, -1, _) => {
                value.clone()
            }
            (Multiply | And, 0, _) if self.dependences.is_pure(value) => Node::number(0, span),
            (Multiply, -1, _) => Node::binary(Subtract, Node::number(0, span), value.clone(), span),
            (And, 255, _) => Node::operation(Operation::LowByte, vec![value.clone()], span),
            (Equal | And, 1, _) | (Greater, 0, _) if self.truths.holds(value) => value.clone(),
            (Equal, 0, _) | (Less, 1, _) if self.truths.holds(value) => not(value.clone()),
            (Equal, 0, _) if let Some((Subtract, left, right)) = as_binary(value) => {
                Node::binary(Equal, left.clone(), right.clone(), span)
            }
            (Add | Subtract, _, Some((rest, first @ (Add | Subtract), earlier))) => {
                plus(rest, signed(first, earlier).wrapping_add(signed(operator, number)), span)
            }
            (Add | Subtract, -255..0, _) => plus(value, signed(operator, number), span),
            (Multiply, _, Some((rest, Multiply, earlier))) => {
                with_number(rest, Multiply, earlier.wrapping_mul(number), span)
            }
            _ => return None,
        })
    }
}

/// A shorter form of `not operand`.
fn shorter_negation(operand: &Node) -> Option<Node> {
    if let Some(negated_twice) = as_not(operand) {
        return Some(negated_twice.clone());
    }
    let (operator, left, right) = as_binary(operand)?;
    let (operator, limit) = match (operator, right.as_number()?) {
        (Operator::Greater, limit @ 0..) => (Operator::Less, limit.checked_add(1)?),
        (Operator::Less, limit @ 1..) => (Operator::Greater, limit - 1),
        _ => return None,
    };
    Some(with_number(left, operator, limit, operand.span))
}

/// `value + number`, written as a subtraction if the constant then fits a byte.
fn plus(value: &Node, number: i16, span: Span) -> Node {
    if (-255..0).contains(&number) {
        with_number(value, Operator::Subtract, -number, span)
    } else {
        with_number(value, Operator::Add, number, span)
    }
}

fn with_number(value: &Node, operator: Operator, number: i16, span: Span) -> Node {
    Node::binary(operator, value.clone(), Node::number(number, span), span)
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
                ("send 2 * 3 + 1 send 7 / 2 send -3 + 5", "send 7 send 3 send 2"),
                ("send low-byte 258 send high-byte 515", "send 2 send 2"),
                ("wait sensora + 0 wait sensora * 1", "wait sensora wait sensora"),
                ("wait sensora + 5 - 7", "wait sensora - 2"),
                ("wait sensora * 2 * 3", "wait sensora * 6"),
                ("wait sensora * 0", "wait 0"),
                ("wait timer and 255", "wait low-byte timer"),
                ("wait 1 - switcha wait 2 - switcha", "wait not switcha wait 2 - switcha"),
                ("wait x * -1 wait x + -3", "wait 0 - x wait x - 3"),
                ("wait x - y = 0", "wait x = y"),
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
                ("ifelse x = 0 [on] [off]", "ifelse x [off] [on]"),
                ("if (not switcha) and (not switchb) [on]", "if not switcha or switchb [on]"),
                ("if switcha and (not switchb) [on]", "if switcha > switchb [on]"),
                ("if (sensora = 0) and switchb [on]", "if sensora < switchb [on]"),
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
    fn only_a_truth_value_is_treated_as_one() {
        assert_unchanged(
            Pass::FOLD,
            &[
                "send sensora = 1 send sensora and 1 send sensora = 0 send sensora < 1",
                "send 1 - sensora send 1 / sensora send 0 - sensora",
                "if sensora > 1 [on] if not sensora > 32767 [on]",
                "if (not switcha) xor (not switchb) [on] if (not switcha) or switchb [on]",
                "if sensora and (not switchb) [on] if (not switcha) and sensorb [on]",
                "if switcha and (x = 0) [on] if switcha and (sensorb = 1) [on]",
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

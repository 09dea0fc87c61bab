//! Shortens `if` and `ifelse`: common heads and tails, empty branches, and early exits.

use logoc_dialects::Operation;

use super::fold::Folder;
use super::legalise::is_ending;
use super::motion::is_pure;
use super::{Context, rewrite_blocks};
use crate::ir::{Kind, Node, Program};

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    let shortener = Shortener { folder: Folder::of(program, context) };
    for routine in program.routines_mut() {
        rewrite_blocks(&mut routine.body, |statements| {
            for statement in std::mem::take(statements) {
                let statement = shortener.join(statement, statements);
                if statement.is(Operation::IfElse) {
                    shortener.two_way(statement, statements);
                } else {
                    statements.push(shortener.one_way(statement));
                }
            }
        });
    }
}

struct Shortener<'a> {
    folder: Folder<'a>,
}

impl Shortener<'_> {
    /// Appends a shorter form of the `ifelse` to `statements`.
    fn two_way(&self, mut statement: Node, statements: &mut Vec<Node>) {
        let [condition, yes, no] = &mut statement.operands[..] else {
            unreachable!("it is an ifelse")
        };
        let tail = yes
            .operands
            .iter()
            .rev()
            .zip(no.operands.iter().rev())
            .take_while(|(a, b)| a == b)
            .count();
        no.operands.truncate(no.operands.len() - tail);
        let mut after = yes.operands.split_off(yes.operands.len() - tail);

        let can_precede = |head: &Node| {
            let is_selection = head.as_selection().is_some();
            is_selection && self.folder.dependences.concurrent.is_none() && is_pure(condition)
                || !head.is_pinned()
                    && self
                        .folder
                        .dependences
                        .is_invariant(condition, self.folder.dependences.writes(head))
        };
        let head = yes
            .operands
            .iter()
            .zip(&no.operands)
            .take_while(|(a, b)| a == b && can_precede(a))
            .count();
        no.operands.drain(..head);
        statements.extend(yes.operands.drain(..head));

        // One branch is enough if the other is empty, or if the one never comes back.
        let leaves = |block: &Node| block.operands.last().is_some_and(is_ending);
        let cost = |condition: &Node, first: &Node, second: &Node| {
            condition.size()
                + if second.operands.is_empty() || leaves(first) { 0 } else { Node::BLOCK_FRAME }
        };
        let opposite = self.folder.opposite(condition);
        if cost(&opposite, no, yes) < cost(condition, yes, no) {
            *condition = opposite;
            std::mem::swap(yes, no);
        }
        if no.operands.is_empty() || leaves(yes) {
            after.splice(..0, no.take().operands);
            statement.operands.pop();
            statement = Node::operation(Operation::If, statement.operands, statement.span);
        }
        statements.push(statement);
        statements.extend(after);
    }

    /// `if a [if b [x]]` is `if a and b [x]`.
    fn one_way(&self, mut statement: Node) -> Node {
        let and = Operation::Binary(logoc_dialects::Operator::And);
        if let (Some(Operation::If), [outer, block]) =
            (statement.as_operation(), &mut statement.operands[..])
            && let [only] = &mut block.operands[..]
            && let (Some(Operation::If), [inner, body]) =
                (only.as_operation(), &mut only.operands[..])
            && is_pure(inner)
            && self.folder.truths.holds(outer)
            && self.folder.truths.holds(inner)
            && self.folder.can_use(and)
        {
            let span = outer.span;
            *outer = Node::operation(and, vec![outer.take(), inner.take()], span);
            *block = body.take();
        }
        statement
    }

    /// `if c [a] if not c [b]` is `ifelse c [a] [b]`. Takes the first from `earlier`, if it is.
    fn join(&self, mut second: Node, earlier: &mut Vec<Node>) -> Node {
        let dependences = &self.folder.dependences;
        let is_partner = |first: &mut Node| {
            let ([condition, block], [other, _]) = (&first.operands[..], &second.operands[..])
            else {
                return false;
            };
            (first.is(Operation::If) && second.is(Operation::If))
                && !block.assigns_input()
                && dependences.is_invariant(condition, dependences.writes(block))
                && (condition == other
                    || self.folder.opposite(condition) == *other
                    || *condition == self.folder.opposite(other))
        };
        let Some(mut first) = earlier.pop_if(is_partner) else { return second };
        let mut block = second.operands[1].take();
        if first.operands[0] == second.operands[0] {
            first.operands[1].operands.append(&mut block.operands);
        } else {
            first.kind = Kind::Operation(Operation::IfElse);
            first.operands.push(block);
        }
        first
    }
}

//! Simplifies `if` and `ifelse`: hoists common heads, merges common tails, drops a second branch
//! that is not needed, and joins tests.

use logoc_dialects::{Operation, Operator};

use super::fold::Folder;
use super::legalise::is_ending;
use super::{Context, rewrite_blocks};
use crate::ir::{Kind, Node, Program};

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    let folder = Folder::of(program, context);
    rewrite_blocks(program, |statements| {
        for statement in std::mem::take(statements) {
            let mut statement = join_with_previous(statement, statements, &folder);
            if statement.is(Operation::IfElse) {
                statements.extend(simplify_ifelse(statement, &folder));
            } else {
                flatten_nested_if(&mut statement, &folder, context);
                statements.push(statement);
            }
        }
    });
}

/// The condition and the block, if `statement` is an `if`.
fn as_if(statement: &Node) -> Option<(&Node, &Node)> {
    match &statement.operands[..] {
        [condition, block] if statement.is(Operation::If) => Some((condition, block)),
        _ => None,
    }
}

/// `if c [a] if not c [b]` is `ifelse c [a] [b]`, and `if c [a] if c [b]` is `if c [a b]`. The
/// first is taken from the end of `earlier`.
fn join_with_previous(mut second: Node, earlier: &mut Vec<Node>, folder: &Folder<'_>) -> Node {
    let tests_the_same = |first: &mut Node| {
        let (Some((condition, block)), Some((other, _))) = (as_if(first), as_if(&second)) else {
            return false;
        };
        let is_related = condition == other
            || folder.opposite(condition) == *other
            || *condition == folder.opposite(other);
        is_related
            && !block.assigns_input()
            && folder.dependences.is_invariant(condition, folder.dependences.writes(block))
    };
    let Some(mut first) = earlier.pop_if(tests_the_same) else { return second };
    let mut block = second.operands[1].take();
    if first.operands[0] == second.operands[0] {
        first.operands[1].operands.append(&mut block.operands);
    } else {
        first.kind = Kind::Operation(Operation::IfElse);
        first.operands.push(block);
    }
    first
}

/// The statements that do the same as an `ifelse`.
fn simplify_ifelse(mut statement: Node, folder: &Folder<'_>) -> Vec<Node> {
    let [condition, yes, no] = &mut statement.operands[..] else { unreachable!("it is an ifelse") };
    let tail = take_common_tail(&mut yes.operands, &mut no.operands);
    let pairs = yes.operands.iter().zip(&no.operands);
    let length = pairs.take_while(|(a, b)| a == b && can_precede(a, condition, folder)).count();
    no.operands.drain(..length);
    let mut statements: Vec<_> = yes.operands.drain(..length).collect();

    let cost = |condition: &Node, yes: &Node, no: &Node| {
        condition.size() + if needs_second_block(yes, no) { Node::BLOCK_FRAME } else { 0 }
    };
    let opposite = folder.opposite(condition);
    if cost(&opposite, no, yes) < cost(condition, yes, no) {
        *condition = opposite;
        std::mem::swap(yes, no);
    }
    let mut otherwise = Vec::new();
    if !needs_second_block(yes, no) {
        otherwise = no.take().operands;
        statement.operands.pop();
        statement.kind = Kind::Operation(Operation::If);
    }
    statements.push(statement);
    statements.extend(otherwise);
    statements.extend(tail);
    statements
}

fn take_common_tail(yes: &mut Vec<Node>, no: &mut Vec<Node>) -> Vec<Node> {
    let length = yes.iter().rev().zip(no.iter().rev()).take_while(|(a, b)| a == b).count();
    no.truncate(no.len() - length);
    yes.split_off(yes.len() - length)
}

/// Whether `statement` can run before `condition` is evaluated, instead of after it.
fn can_precede(statement: &Node, condition: &Node, folder: &Folder<'_>) -> bool {
    let dependences = &folder.dependences;
    if statement.as_selection().is_some() && dependences.concurrent.is_none() {
        return dependences.is_pure(condition);
    }
    !statement.is_pinned() && dependences.is_invariant(condition, dependences.writes(statement))
}

/// One block is enough if the other is empty, or if control never gets to the end of the first.
fn needs_second_block(yes: &Node, no: &Node) -> bool {
    !no.operands.is_empty() && !yes.operands.last().is_some_and(is_ending)
}

/// `if a [if b [x]]` is `if a and b [x]`, or `if a * b [x]` if only one of them is a truth value.
fn flatten_nested_if(statement: &mut Node, folder: &Folder<'_>, context: &Context<'_>) {
    let Some((outer, block)) = as_if(statement) else { return };
    let [only] = &block.operands[..] else { return };
    let Some((inner, body)) = as_if(only) else { return };
    let operator = match (folder.truths.holds(outer), folder.truths.holds(inner)) {
        (true, true) => Operator::And,
        (true, false) | (false, true) => Operator::Multiply,
        (false, false) => return,
    };
    if folder.dependences.is_pure(inner) && context.has(Operation::Binary(operator)) {
        let both = Node::binary(operator, outer.clone(), inner.clone(), outer.span);
        statement.operands = vec![both, body.clone()];
    }
}

#[cfg(test)]
mod tests {
    use crate::optimise::Pass;
    use crate::optimise::testing::{assert_becomes, assert_unchanged};

    #[test]
    fn what_branches_share_moves_out() {
        assert_becomes(
            Pass::BRANCHES,
            &[
                ("ifelse switcha [a, on beep] [a, off beep]", "a, ifelse switcha [on] [off] beep"),
                ("ifelse x [beep on] [beep off]", "beep ifelse x [on] [off]"),
                ("ifelse switcha [] [beep]", "if not switcha [beep]"),
                ("ifelse switcha [on stop] [off] beep", "if switcha [on stop] off beep"),
            ],
        );
    }

    #[test]
    fn a_head_stays_if_the_condition_could_tell() {
        assert_unchanged(
            Pass::BRANCHES,
            &[
                "ifelse switcha [beep on] [beep off]",
                "ifelse x [setx 0 on] [setx 0 off]",
                "ifelse pick [a, on] [a, off] end to pick b, output switcha",
                "when [switchb] [setx 1] ifelse x [beep on] [beep off]",
                "when [switchb] [b,] ifelse switcha [a, on] [a, off]",
                "launch [beep] ifelse x [on beep] [off beep]",
            ],
        );
    }

    #[test]
    fn tests_are_joined() {
        assert_becomes(
            Pass::BRANCHES,
            &[
                ("if x > 1 [on] if x < 2 [off]", "ifelse x > 1 [on] [off]"),
                ("if x [on] if x [beep]", "if x [on beep]"),
                ("if switcha [if switchb [rd]]", "if switcha and switchb [rd]"),
                ("if sensora [if switchb [rd]]", "if sensora * switchb [rd]"),
                ("if switcha [if sensorb [rd]]", "if switcha * sensorb [rd]"),
                (
                    "if switcha [if late? [rd]] end to late? output timer > 9",
                    "if switcha and late? [rd] end to late? output timer > 9",
                ),
            ],
        );
    }

    #[test]
    fn tests_stay_apart_if_they_may_differ() {
        assert_unchanged(
            Pass::BRANCHES,
            &[
                "if x [on] if y [off]",
                "if switcha [beep] if switcha [on]",
                "if x [setx 0] if x [on]",
                "when [switcha] [setx 0] if x [beep] if x [on]",
                "it 1 end to it :n if :n [make \"n 0] if :n [on]",
                "if switcha [if newir? [rd]]",
                "if switcha [if key? [rd]] end to key? output newir?",
                "if sensora [if sensorb [rd]]",
                "if switcha [if switchb [rd] beep]",
            ],
        );
    }
}

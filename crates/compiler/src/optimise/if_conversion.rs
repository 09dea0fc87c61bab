//! If-conversion: replaces a branch by a sum, where all that it chooses is a number. That works
//! because a truth value is 0 or 1.

use std::slice;

use logoc_dialects::{Operation, Operator};

use super::fold::{Folder, as_binary};
use super::{Context, rewrite_blocks, size_of};
use crate::ir::{Kind, Node, Program};

/// Marks the place of the number that differs. No procedure has that many inputs.
const PLACEHOLDER: Kind = Kind::Input(usize::MAX);

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    let folder = Folder::of(program, context);
    let needed = [Operator::Add, Operator::Subtract, Operator::Multiply, Operator::Equal];
    if !needed.into_iter().all(|operator| context.has(Operation::Binary(operator))) {
        return;
    }
    rewrite_blocks(program, |statements| {
        for statement in std::mem::take(statements) {
            statements.push(statement);
            if let Some((count, converted)) = convert_last(statements, &folder) {
                let start = statements.len() - count;
                if size_of(&converted) < size_of(&statements[start..]) {
                    statements.splice(start.., converted);
                }
            }
        }
    });
}

/// How many of the last `statements` can do without a branch, and what would stand for them.
fn convert_last(statements: &[Node], folder: &Folder<'_>) -> Option<(usize, Vec<Node>)> {
    let (last, earlier) = statements.split_last()?;
    match (last.as_operation()?, &last.operands[..], earlier.last()) {
        (Operation::IfElse, [condition, yes, no], _) => {
            Some((1, select(condition, &yes.operands, &no.operands, folder)?))
        }
        (Operation::If, [condition, block], Some(default))
            if is_overridden(default, condition, block, folder) =>
        {
            Some((2, select(condition, &block.operands, slice::from_ref(default), folder)?))
        }
        (Operation::If, [condition, block], _) => {
            Some((1, vec![count(condition, &block.operands, folder)?]))
        }
        (Operation::Output, _, Some(test)) if test.is(Operation::If) => {
            let (condition, yes) = (&test.operands[0], &test.operands[1].operands);
            Some((2, select(condition, yes, slice::from_ref(last), folder)?))
        }
        _ => None,
    }
}

/// Whether these are like `setx 0 if c [setx 1]`, and so the same as `ifelse c [setx 1] [setx 0]`.
fn is_overridden(default: &Node, condition: &Node, block: &Node, folder: &Folder<'_>) -> bool {
    let (&Kind::SetGlobal(global), [store]) = (&default.kind, &block.operands[..]) else {
        return false;
    };
    let stores_number = |node: &Node| node.operands[0].as_number().is_some();
    let sees_default =
        folder.dependences.effects.of_node(condition).reads_globals.contains(global.0);
    store.kind == default.kind
        && stores_number(default)
        && stores_number(store)
        && folder.dependences.is_pure(condition)
        && !sees_default
}

/// `ifelse c [note 119 4] [note 79 4]` is `note 79 + (c * 40) 4`.
fn select(condition: &Node, yes: &[Node], no: &[Node], folder: &Folder<'_>) -> Option<Vec<Node>> {
    let (span, dependences) = (condition.span, &folder.dependences);
    let mut differences = Vec::new();
    let mut merged = Node::block(merge_all(yes, no, &mut differences)?, span);
    let [(when_yes, when_no)] = differences[..] else { return None };

    // The condition is now evaluated in the place of the number, and as often as that is.
    let is_placeholder = |node: &Node| node.kind == PLACEHOLDER;
    let can_be_delayed = !merged.is_pinned()
        && !merged.any(&mut Node::starts_task)
        && dependences.is_invariant(condition, dependences.writes(&merged));
    let (first, written) = (&mut merged.operands[0], dependences.writes(condition));
    if !can_be_delayed && dependences.leading(first, written, &is_placeholder).is_none() {
        return None;
    }

    let is_no = folder.is_zero(condition);
    let is_yes =
        if folder.truths.holds(condition) { condition.clone() } else { folder.is_zero(&is_no) };
    let sums =
        [(is_yes, when_yes, when_no), (is_no, when_no, when_yes)].map(|(truth, one, zero)| {
            add_multiple(Node::number(zero, span), truth, one.wrapping_sub(zero), folder)
        });
    let sum = sums.into_iter().min_by_key(Node::size)?;
    merged.rewrite(&mut |node| {
        if is_placeholder(node) {
            *node = sum.clone();
        }
    });
    Some(merged.operands)
}

/// The code that both rows have, if they differ in numbers alone. Each such pair is added to
/// `differences`, and has a placeholder in the result.
fn merge_all(
    left: &[Node],
    right: &[Node],
    differences: &mut Vec<(i16, i16)>,
) -> Option<Vec<Node>> {
    if left.len() != right.len() {
        return None;
    }
    left.iter().zip(right).map(|(left, right)| merge(left, right, differences)).collect()
}

fn merge(left: &Node, right: &Node, differences: &mut Vec<(i16, i16)>) -> Option<Node> {
    let (span, placeholder) = (left.span, Node::leaf(PLACEHOLDER, left.span));
    if left.kind == right.kind {
        let operands = merge_all(&left.operands, &right.operands, differences)?;
        return Some(Node::new(left.kind.clone(), operands, span));
    }
    if let Some(numbers) = left.as_number().zip(right.as_number()) {
        differences.push(numbers);
        return Some(placeholder);
    }
    // `x` and `x + 1` differ as `x + 0` and `x + 1` do.
    let ((base, left_step), (other_base, right_step)) = (as_sum(left), as_sum(right));
    if base != other_base {
        return None;
    }
    differences.push((left_step, right_step));
    Some(Node::binary(Operator::Add, base.clone(), placeholder, span))
}

/// `value` as another value plus a constant, which may be 0.
fn as_sum(value: &Node) -> (&Node, i16) {
    match as_binary(value).map(|(operator, left, right)| (operator, left, right.as_number())) {
        Some((Operator::Add, base, Some(step))) => (base, step),
        Some((Operator::Subtract, base, Some(step))) => (base, step.wrapping_neg()),
        _ => (value, 0),
    }
}

/// `if c [setx x + 1]` is `setx x + c`.
fn count(condition: &Node, block: &[Node], folder: &Folder<'_>) -> Option<Node> {
    let [Node { kind: Kind::SetGlobal(global), operands, span }] = block else { return None };
    let (old, step) = as_sum(&operands[0]);
    // The global is now read before the condition is evaluated, and stored whatever that gives.
    let can_be_read_first =
        folder.dependences.is_invariant(old, folder.dependences.writes(condition));
    if old.kind != Kind::Global(*global) || !can_be_read_first || !folder.truths.holds(condition) {
        return None;
    }
    let sum = add_multiple(old.clone(), condition.clone(), step, folder);
    Some(Node::new(Kind::SetGlobal(*global), vec![sum], *span))
}

/// `base + (truth * step)`, in its shortest form.
fn add_multiple(base: Node, truth: Node, step: i16, folder: &Folder<'_>) -> Node {
    let (span, operator) = (truth.span, if step < 0 { Operator::Subtract } else { Operator::Add });
    let mut product =
        Node::binary(Operator::Multiply, truth, Node::number(step.wrapping_abs(), span), span);
    folder.shorten(&mut product);
    let mut sum = Node::binary(operator, base, product, span);
    folder.shorten(&mut sum);
    sum
}

#[cfg(test)]
mod tests {
    use crate::optimise::Pass;
    use crate::optimise::testing::{assert_becomes, assert_unchanged};

    #[test]
    fn a_choice_of_number_becomes_a_sum() {
        assert_becomes(
            Pass::IF_CONVERSION,
            &[
                ("ifelse switcha [note 119 4] [note 79 4]", "note 79 + (switcha * 40) 4"),
                ("ifelse x = 1 [beep wait 3] [beep wait 2]", "beep wait 2 + (x = 1)"),
                ("ifelse sensora [wait 3] [wait 2]", "wait 3 - (sensora = 0)"),
                ("ifelse switcha [setx y * 2 + 1] [setx y * 2]", "setx y * 2 + switcha"),
                ("if switcha [setx x + 1]", "setx x + switcha"),
                ("if switcha [setx x - 1]", "setx x - switcha"),
                ("setx 0 if switcha [setx 1]", "setx switcha"),
                (
                    "wait it end to it if switcha [output 1] output 0",
                    "wait it end to it output switcha",
                ),
            ],
        );
    }

    #[test]
    fn a_condition_is_not_evaluated_too_late() {
        assert_unchanged(
            Pass::IF_CONVERSION,
            &[
                "ifelse switcha [beep wait 3] [beep wait 2]",
                "ifelse switcha [repeat 2 [wait 3]] [repeat 2 [wait 2]]",
                "ifelse x = 1 [setx 0 wait 3] [setx 0 wait 2]",
                "ifelse x = 1 [when [switcha] [wait 3]] [when [switcha] [wait 2]]",
                "ifelse random = 1 [note random 3] [note random 2]",
                "ifelse reset? [note x 3] [note x 2] end to reset? setx 0 output switcha",
                "when [switcha] [setx 1] ifelse x = 1 [beep wait 3] [beep wait 2]",
                "when [switcha] [setx 1] ifelse switchb [note x 3] [note x 2]",
            ],
        );
    }

    #[test]
    fn branches_must_differ_in_one_number_alone() {
        assert_unchanged(
            Pass::IF_CONVERSION,
            &[
                "ifelse switcha [note 1 2] [note 3 4]",
                "ifelse switcha [wait 1] [onfor 2]",
                "ifelse switcha [wait 1] [wait 2 beep]",
                "ifelse switcha [wait x + 1] [wait y]",
                "ifelse switcha [wait x * 2] [wait x]",
                "launch [beep] ifelse switcha [note 119 4] [note 79 4]",
            ],
        );
    }

    #[test]
    fn a_default_stays_if_anything_can_tell() {
        assert_unchanged(
            Pass::IF_CONVERSION,
            &[
                "setx 0 if x < y [setx 1]",
                "setx 0 if switcha [sety 1]",
                "setx ir if switcha [setx ir + 1]",
                "when [x = 0] [beep] setx 0 if slow? [setx 1] end to slow? wait 1 output switcha",
            ],
        );
    }

    #[test]
    fn a_counter_needs_a_truth_value_and_no_other_writer() {
        assert_unchanged(
            Pass::IF_CONVERSION,
            &[
                "if sensora [setx x + 1]",
                "if switcha [setx y + 1]",
                "if reset? [setx x + 1] end to reset? setx 0 output switcha",
                "when [switchb] [setx 0] if switcha [setx x + 1]",
            ],
        );
    }
}

//! If-conversion: replaces a branch by a sum, where all that it chooses is a number. That works
//! because a truth value is 0 or 1.

use logoc_dialects::{Operation, Operator};

use super::fold::Folder;
use super::motion::leading;
use super::{Context, rewrite_blocks, size_of};
use crate::ir::{Kind, Node, Program};

/// Marks the place of the number that differs. No procedure has that many inputs.
const PLACE: Kind = Kind::Input(usize::MAX);

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    let folder = Folder::of(program, context);
    for routine in program.routines_mut() {
        rewrite_blocks(&mut routine.body, |statements| {
            for statement in std::mem::take(statements) {
                statements.push(statement);
                if let Some((count, sum)) = without_branch(statements, &folder) {
                    let start = statements.len() - count;
                    if size_of(&sum) < size_of(&statements[start..]) {
                        statements.splice(start.., sum);
                    }
                }
            }
        });
    }
}

/// What can stand for some of the last `statements`, and for how many.
fn without_branch(statements: &[Node], folder: &Folder<'_>) -> Option<(usize, Vec<Node>)> {
    let last = statements.last()?;
    match (last.as_operation()?, &last.operands[..], statements) {
        (Operation::IfElse, [condition, yes, no], _) => {
            Some((1, choose(condition, &yes.operands, &no.operands, folder)?))
        }
        (Operation::If, [condition, block], _) => {
            Some((1, vec![count(condition, &block.operands, folder)?]))
        }
        (Operation::Output, _, [.., test, _]) if test.is(Operation::If) => Some((
            2,
            choose(
                &test.operands[0],
                &test.operands[1].operands,
                std::slice::from_ref(last),
                folder,
            )?,
        )),
        _ => None,
    }
}

/// `ifelse c [note 119 4] [note 79 4]` is `note c * 40 + 79 4`.
fn choose(condition: &Node, yes: &[Node], no: &[Node], folder: &Folder<'_>) -> Option<Vec<Node>> {
    let (mut merged, mut numbers) = (Node::block(yes.to_vec(), condition.span), Vec::new());
    let differs_in_numbers = mark_differences(&mut merged.operands, no, &mut numbers);
    let (true, &[(yes, no)]) = (differs_in_numbers, &numbers[..]) else { return None };
    let is_place = |node: &Node| node.kind == PLACE;
    let can_be_delayed = !merged.is_pinned()
        && !merged.any(&mut Node::starts_task)
        && folder.dependences.is_invariant(condition, folder.dependences.writes(&merged));
    if !can_be_delayed && leading(&mut merged.operands[0], &is_place).is_none() {
        return None;
    }
    let is_zero = folder.is_zero(condition);
    let truth =
        if folder.truths.holds(condition) { condition.clone() } else { folder.is_zero(&is_zero) };
    let sums =
        [(truth, yes, no), (is_zero, no, yes)].into_iter().filter_map(|(truth, when_1, when_0)| {
            scaled(Node::number(when_0, condition.span), truth, when_1.wrapping_sub(when_0), folder)
        });
    let sum = sums.min_by_key(Node::size)?;
    merged.rewrite(&mut |node| {
        if is_place(node) {
            *node = sum.clone()
        }
    });
    Some(merged.operands)
}

/// Whether the two differ in numbers alone. Marks those in `left`, and adds each pair to `numbers`.
fn mark_differences(left: &mut [Node], right: &[Node], numbers: &mut Vec<(i16, i16)>) -> bool {
    left.len() == right.len()
        && left.iter_mut().zip(right).all(|(left, right)| {
            if left.kind == right.kind {
                return mark_differences(&mut left.operands, &right.operands, numbers);
            }
            let Some(pair) = left.as_number().zip(right.as_number()) else { return false };
            numbers.push(pair);
            left.kind = PLACE;
            true
        })
}

/// `if c [setx x + 1]` is `setx x + c`.
fn count(condition: &Node, block: &[Node], folder: &Folder<'_>) -> Option<Node> {
    let [Node { kind: Kind::SetGlobal(global), operands, span }] = block else { return None };
    let [old, step] = &operands[0].operands[..] else { return None };
    let step = match operands[0].as_operation()? {
        Operation::Binary(Operator::Add) => step.as_number()?,
        Operation::Binary(Operator::Subtract) => step.as_number()?.wrapping_neg(),
        _ => return None,
    };
    // The global is now read before the condition is worked out, and stored whatever that gives.
    let can_be_read_first =
        folder.dependences.is_invariant(old, folder.dependences.writes(condition));
    if old.kind != Kind::Global(*global) || !can_be_read_first || !folder.truths.holds(condition) {
        return None;
    }
    let sum = scaled(old.clone(), condition.clone(), step, folder)?;
    Some(Node::new(Kind::SetGlobal(*global), vec![sum], *span))
}

/// `base + truth * step`
fn scaled(base: Node, truth: Node, step: i16, folder: &Folder<'_>) -> Option<Node> {
    if !folder.can_use(Operation::Binary(Operator::Multiply)) {
        return None;
    }
    let (span, operator) = (truth.span, if step < 0 { Operator::Subtract } else { Operator::Add });
    let mut product =
        Node::binary(Operator::Multiply, truth, Node::number(step.wrapping_abs(), span), span);
    folder.shorten(&mut product);
    let mut sum = Node::binary(operator, base, product, span);
    folder.shorten(&mut sum);
    Some(sum)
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
                ("if switcha [setx x + 1]", "setx x + switcha"),
                ("if switcha [setx x - 1]", "setx x - switcha"),
            ],
        );
    }

    #[test]
    fn a_condition_is_not_worked_out_too_late() {
        assert_unchanged(
            Pass::IF_CONVERSION,
            &[
                "ifelse switcha [beep wait 3] [beep wait 2]",
                "ifelse x = 1 [setx 0 wait 3] [setx 0 wait 2]",
                "when [switcha] [setx 1] ifelse x = 1 [beep wait 3] [beep wait 2]",
                "ifelse x = 1 [when [switcha] [wait 3]] [when [switcha] [wait 2]]",
                "ifelse switcha [note 1 2] [note 3 4]",
                "ifelse switcha [wait 1] [onfor 2]",
                "launch [beep] ifelse switcha [note 119 4] [note 79 4]",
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

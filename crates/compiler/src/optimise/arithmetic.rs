//! Replaces a branch by a sum, where all that it chooses is a number. A truth value is 0 or 1.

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
    let (mut merged, mut numbers) = (Node::block(yes.to_vec(), condition.span), None);
    mark_difference(&mut merged.operands, no, &mut numbers)?;
    let (yes, no) = numbers?;
    let is_place = |node: &Node| node.kind == PLACE;
    let can_wait = !merged.is_pinned()
        && !merged.any(&mut Node::starts_task)
        && folder.dependences.is_invariant(condition, folder.dependences.writes(&merged));
    if !can_wait && leading(&mut merged.operands[0], &is_place).is_none() {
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

/// Succeeds if the two differ in at most one number, which it marks and notes.
fn mark_difference(
    left: &mut [Node],
    right: &[Node],
    numbers: &mut Option<(i16, i16)>,
) -> Option<()> {
    (left.len() == right.len()).then_some(())?;
    for (left, right) in left.iter_mut().zip(right) {
        if left.kind != right.kind {
            numbers.replace(left.as_number().zip(right.as_number())?).is_none().then_some(())?;
            left.kind = PLACE;
        }
        mark_difference(&mut left.operands, &right.operands, numbers)?;
    }
    Some(())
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
    let written = folder.dependences.writes(condition);

    (old.kind == Kind::Global(*global)
        && folder.dependences.is_invariant(old, written)
        && folder.truths.holds(condition))
    .then_some(())?;
    Some(Node::new(
        Kind::SetGlobal(*global),
        vec![scaled(old.clone(), condition.clone(), step, folder)?],
        *span,
    ))
}

/// `base + truth * step`
fn scaled(base: Node, truth: Node, step: i16, folder: &Folder<'_>) -> Option<Node> {
    folder.can_use(Operation::Binary(Operator::Multiply)).then_some(())?;
    let (span, operator) = (truth.span, if step < 0 { Operator::Subtract } else { Operator::Add });
    let mut product =
        Node::binary(Operator::Multiply, truth, Node::number(step.wrapping_abs(), span), span);
    folder.shorten(&mut product);
    let mut sum = Node::binary(operator, base, product, span);
    folder.shorten(&mut sum);
    Some(sum)
}

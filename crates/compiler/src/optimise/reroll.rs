//! Loop rerolling: turns statements that follow each other several times into a `repeat`. It also
//! unrolls a `repeat` that is longer than its passes written out.

use std::cmp::Reverse;

use logoc_bytecode::MAX_BLOCK_BODY;
use logoc_bytecode::stack::block_cells;
use logoc_dialects::Operation;

use super::headroom::Headroom;
use super::{Context, size_of};
use crate::analysis::CallGraph;
use crate::ir::{Kind, Node, Program};

/// The most statements in a loop body that is looked for.
const LONGEST_BODY: usize = 24;

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    if !context.has(Operation::Repeat) {
        return;
    }
    let headroom = Headroom::of(program, &CallGraph::of(program), context);
    for (index, routine) in program.routines_mut().enumerate() {
        visit(&mut routine.body, headroom.depth_of_routine(index), &headroom);
    }
}

/// Rerolls the blocks in `node`, which starts with `depth` cells of stack in use.
fn visit(node: &mut Node, depth: usize, headroom: &Headroom) {
    for index in 0..node.operands.len() {
        let depth = headroom.depth_of_operand(node, index, depth);
        visit(&mut node.operands[index], depth, headroom);
    }
    if node.kind != Kind::Block {
        return;
    }
    let has_room =
        |statement: &Node| headroom.spare(statement, depth) >= block_cells(Operation::Repeat);
    let unrolled: Vec<_> = node.operands.drain(..).flat_map(unroll).collect();
    let mut rest = unrolled.into_iter();
    while !rest.as_slice().is_empty() {
        match best_run(rest.as_slice()) {
            Some(Run { length, times }) if rest.as_slice()[..length].iter().all(has_room) => {
                let mut body: Vec<_> = rest.by_ref().take(length * times).collect();
                body.truncate(length);
                let span = body[0].span;
                let operands = vec![Node::number(times as i16, span), Node::block(body, span)];
                node.operands.push(Node::operation(Operation::Repeat, operands, span));
            }
            _ => node.operands.extend(rest.next()),
        }
    }
}

/// `length` statements that come several `times` in a row.
struct Run {
    length: usize,
    times: usize,
}

/// The bytes that a `repeat` adds to its body.
fn overhead(times: usize) -> usize {
    Kind::Number(times as i16).size() + Node::BLOCK_FRAME + 1
}

/// The run at the start of `statements` that saves the most, if any saves something.
fn best_run(statements: &[Node]) -> Option<Run> {
    let with_saving = |length: usize| {
        let body = &statements[..length];
        let bodies = statements.chunks_exact(length).take(i16::MAX as usize);
        let times = bodies.take_while(|&next| next == body).count();
        if times < 2 || size_of(body) > MAX_BLOCK_BODY {
            return None;
        }
        let saving = (size_of(body) * (times - 1)).saturating_sub(overhead(times));
        (saving > 0).then_some((Run { length, times }, saving))
    };
    let runs = (1..=LONGEST_BODY.min(statements.len() / 2)).filter_map(with_saving);
    runs.max_by_key(|(run, saving)| (*saving, Reverse(run.length))).map(|(run, _)| run)
}

/// On a tie the passes are written out: they take less stack, and may join their neighbours.
fn unroll(statement: Node) -> Vec<Node> {
    if statement.is(Operation::Repeat)
        && let [times, body] = &statement.operands[..]
        && let Some(times @ 2..) = times.as_number().and_then(|times| usize::try_from(times).ok())
        && (1..=overhead(times)).contains(&(body.inner_size() * (times - 1)))
    {
        return std::iter::repeat_n(&body.operands, times).flatten().cloned().collect();
    }
    vec![statement]
}

#[cfg(test)]
mod tests {
    use crate::optimise::Pass;
    use crate::optimise::testing::{assert_becomes, assert_unchanged};

    #[test]
    fn the_shorter_of_a_loop_and_its_passes_is_taken() {
        assert_becomes(
            Pass::REROLL,
            &[
                ("on rd wait 1 rd wait 1 rd wait 1 rd off", "on repeat 3 [rd wait 1] rd off"),
                ("repeat 3 [wait 1]", "wait 1 wait 1 wait 1"),
                ("repeat 2 [beep]", "beep beep"),
            ],
        );
    }

    #[test]
    fn a_loop_needs_a_gain_a_constant_count_and_room_on_the_stack() {
        assert_unchanged(
            Pass::REROLL,
            &[
                "wait 1 wait 1 wait 1",
                "note 1 1 note 1 1 note 1 2 note 1 1",
                "repeat 4 [wait 1] repeat x [beep] repeat -2 [beep]",
                "note 1 1 note 1 1 note 1 1 if switcha [main] beep",
            ],
        );
    }
}

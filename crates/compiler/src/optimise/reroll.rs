//! Rolls statements that follow each other several times into a `repeat`, and unrolls a `repeat`
//! that is longer than its passes written out.

use logoc_bytecode::MAX_BLOCK_BODY;
use logoc_bytecode::stack::block_cells;
use logoc_dialects::Operation;

use super::headroom::Headroom;
use super::{Context, size_of};
use crate::analysis::CallGraph;
use crate::ir::{Kind, Node, Program};

/// The most statements in a pass that is looked for.
const LONGEST_PASS: usize = 24;

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    let headroom = Headroom::of(program, &CallGraph::of(program), context);
    for (index, routine) in program.routines_mut().enumerate() {
        visit(&mut routine.body, headroom.depth_of_routine(index), &headroom);
    }
}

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
    let statements: Vec<_> =
        std::mem::take(&mut node.operands).into_iter().flat_map(unroll).collect();
    let mut rest = statements.into_iter();
    while !rest.as_slice().is_empty() {
        match best_run(rest.as_slice())
            .filter(|&(length, _)| rest.as_slice()[..length].iter().all(has_room))
        {
            Some((length, times)) => {
                let pass: Vec<_> = rest.by_ref().take(length).collect();
                rest.nth(length * (times - 1) - 1);
                let span = pass[0].span;
                let operands = vec![Node::number(times as i16, span), Node::block(pass, span)];
                node.operands.push(Node::operation(Operation::Repeat, operands, span));
            }
            None => node.operands.extend(rest.next()),
        }
    }
}

/// The bytes that a `repeat` adds to its pass.
fn overhead(times: usize) -> usize {
    Kind::Number(times as i16).size() + Node::BLOCK_FRAME + 1
}

/// The length and the count of the passes at the start of `statements` that save the most.
fn best_run(statements: &[Node]) -> Option<(usize, usize)> {
    let runs = (1..=LONGEST_PASS.min(statements.len() / 2)).filter_map(|length| {
        let mut passes = statements.chunks_exact(length).take(i16::MAX as usize);
        let pass = passes.next()?;
        let times = 1 + passes.take_while(|next| *next == pass).count();
        let size =
            Some(pass).filter(|_| times > 1).map(size_of).filter(|&it| it <= MAX_BLOCK_BODY)?;
        let saved = (size * (times - 1)).checked_sub(overhead(times) + 1)?;
        Some((saved, std::cmp::Reverse(length), times))
    });
    runs.max().map(|(_, length, times)| (length.0, times))
}

/// On a tie the passes are written out: they take less stack, and may join their neighbours.
fn unroll(statement: Node) -> Vec<Node> {
    if let (Some(Operation::Repeat), [times, pass]) =
        (statement.as_operation(), &statement.operands[..])
        && let Some(times @ 2..) = times.as_number().and_then(|times| usize::try_from(times).ok())
        && (1..=overhead(times)).contains(&(pass.inner_size() * (times - 1)))
    {
        return std::iter::repeat_n(&pass.operands, times).flatten().cloned().collect();
    }
    vec![statement]
}

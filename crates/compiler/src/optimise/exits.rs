//! Uses `stop` where it is shorter than a second branch, and inlines a reporter whose only job is
//! to say whether its caller should leave.

use logoc_bytecode::MAX_BLOCK_BODY;
use logoc_dialects::Operation;

use super::legalise::is_ending;
use super::{Context, size_of};
use crate::analysis::CallGraph;
use crate::ir::{Kind, Node, Program};

pub(super) fn run(program: &mut Program, _: &Context<'_>) {
    let (counts, calls) = (program.call_counts(), CallGraph::of(program));
    for id in program.procedure_ids() {
        let mut body = program[id].body.take();
        let is_small = body.size() <= MAX_BLOCK_BODY;
        super::rewrite_blocks(&mut body, |statements| {
            for statement in std::mem::take(statements) {
                let code_of = |call: &Node| {
                    let callee =
                        call.callee().filter(|&it| counts[it.0] == 1 && !calls.is_recursive(it))?;
                    Some(program[callee].statements()).filter(|code| {
                        call.operands.is_empty() && is_small && size_of(code) <= MAX_BLOCK_BODY
                    })
                };
                match inline_test(&statement, code_of) {
                    Some(inlined) => statements.extend(inlined),
                    None => statements.push(statement),
                }
            }
        });
        if !program[id].reports {
            stop_early(&mut body.operands);
        }
        program[id].body = body;
    }
    program.remove_unreachable(|_| false);
}

/// At the end of a procedure, `ifelse c [a] [b]` is `if c [a stop] b`.
fn stop_early(statements: &mut Vec<Node>) {
    let fits = |last: &Node| last.operands[1].inner_size() < MAX_BLOCK_BODY;
    while let Some(last) =
        statements.last_mut().filter(|last| last.is(Operation::IfElse) && fits(last))
    {
        let no = last.operands.remove(2);
        let (span, yes) = (last.span, &mut last.operands[1].operands);
        stop_early(yes);
        yes.push(Node::operation(Operation::Stop, Vec::new(), span));
        last.kind = Kind::Operation(Operation::If);
        statements.extend(no.operands);
    }
}

/// For `if failed? [a stop]`: the code of `failed?`, with `a stop` where it outputs a yes.
fn inline_test<'a>(
    statement: &Node,
    code_of: impl Fn(&Node) -> Option<&'a [Node]>,
) -> Option<Vec<Node>> {
    let (Operation::If, [condition, block]) = (statement.as_operation()?, &statement.operands[..])
    else {
        return None;
    };
    let is_negated = condition.is(Operation::Not);
    let code = code_of(if is_negated { &condition.operands[0] } else { condition })?;
    let enters = |output: &Node| {
        Some(
            (output.operands.first().filter(|_| output.is(Operation::Output))?.as_number()? != 0)
                != is_negated,
        )
    };
    let (last, rest) = code.split_last()?;
    let mut exits = Vec::new();
    rest.iter().for_each(|it| {
        it.walk(&mut |node| {
            exits.extend(
                (node.kind.leaves() || matches!(node.kind, Kind::SetInput(_))).then_some(node),
            )
        })
    });
    let [exit] = exits[..] else { return None };
    (block.operands.last().is_some_and(is_ending) && enters(exit)? && !enters(last)?)
        .then_some(())?;
    let mut inlined = Node::block(rest.to_vec(), statement.span);
    super::rewrite_blocks(&mut inlined, |statements| {
        if let Some(exit) = statements.iter().position(|it| it.is(Operation::Output)) {
            statements.splice(exit.., block.operands.iter().cloned());
        }
    });
    Some(inlined.operands)
}

//! Recursion that has no way to end, and so must overflow the stack.

use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::text::quote;
use logoc_dialects::Operation;

use crate::analysis::{CallGraph, Flows};
use crate::codes;
use crate::ir::{Node, ProcedureId, Program};

pub(super) fn check(program: &Program, calls: &CallGraph, diagnostics: &mut Vec<Diagnostic>) {
    let fatal_call = |id: ProcedureId, is_doomed: &[bool]| {
        let statements = program[id].statements();
        let is_jump = program[id].tail_call(id).is_some();
        let is_fatal = |callee: ProcedureId| is_doomed[callee.0] && calls.leads_back(id, callee);
        certain_call(&statements[..statements.len() - usize::from(is_jump)], &is_fatal)
    };
    let is_doomed = calls
        .largest_set(|id, is_doomed| calls.is_recursive(id) && fatal_call(id, is_doomed).is_some());
    for group in calls.groups() {
        let last = group
            .iter()
            .rev()
            .filter(|id| is_doomed[id.0])
            .find_map(|&id| Some((id, fatal_call(id, &is_doomed)?)));
        let Some((caller, call)) = last else { continue };
        let name = quote(&program[caller].name);
        let (message, help) = match call.callee().filter(|&callee| callee != caller) {
            Some(callee) => (
                format!(
                    "{name} and {} call each other until the stack overflows",
                    quote(&program[callee].name)
                ),
                "Let each one finish instead, and call them in turn from a `loop`.",
            ),
            None => (
                format!("{name} calls itself until the stack overflows"),
                "Give it a way out first, such as `if :n = 0 [stop]`. To go on for ever, make the \
                 call the very last command, outside all brackets.",
            ),
        };
        diagnostics.push(
            Diagnostic::new(codes::ENDLESS_RECURSION, message)
                .at(call.span, "this call never comes back")
                .help(format!(
                    "Each unfinished call takes room, and the robot halts when there is none \
                     left. {help}"
                )),
        );
    }
}

/// A call of a procedure that `is_fatal`, if every path through `nodes` makes one.
fn certain_call<'a>(
    nodes: &'a [Node],
    is_fatal: &impl Fn(ProcedureId) -> bool,
) -> Option<&'a Node> {
    for node in nodes {
        let operands =
            |range: std::ops::Range<usize>| certain_call(&node.operands[range], is_fatal);
        let found = match node.as_operation() {
            Some(Operation::IfElse) => {
                operands(0..1).or_else(|| operands(1..2).and(operands(2..3)))
            }
            Some(Operation::Repeat) if node.operands[0].as_number() > Some(0) => operands(1..2),
            Some(Operation::If | Operation::Repeat) => operands(0..1),
            _ if node.starts_task() => None,
            _ if node.callee().is_some_and(is_fatal) => {
                operands(0..node.operands.len()).or(Some(node))
            }
            _ => operands(0..node.operands.len()),
        };
        if found.is_some() {
            return found;
        }
        // Only commands with blocks, or with no result, can be a way out.
        let may_end =
            node.as_operation().is_some_and(|operation| !operation.reports()) || node.is_block();
        if may_end
            && (node.may_leave()
                || node.any(&mut |inner| inner.is(Operation::Halt))
                || !Flows::default().of_node(node).continues)
        {
            return None;
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::{CRICKET, assert_quiet, assert_warns};

    #[test]
    fn recursion_that_every_path_takes() {
        assert_warns(
            "endless-recursion",
            &[
                (CRICKET, "main beep", "calls itself"),
                (CRICKET, "ifelse switcha [main] [beep main]", "calls itself"),
                (CRICKET, "repeat 2 [main]", "calls itself"),
                (CRICKET, "other end to other main", "call each other"),
            ],
        );
        assert_quiet(
            CRICKET,
            &[
                "beep main",
                "if switcha [main] beep",
                "if switcha [stop] main beep",
                "when [switcha] [main] beep",
            ],
        );
    }
}

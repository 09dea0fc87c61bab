//! Legalisation: makes what the passes leave ready for layout, so that none of them has to mind
//! the encoding.

use logoc_dialects::{Dialect, Operation, Pass};

use super::outline::SHARED;
use crate::ir::{Lowered, Node, Program, Routine};
use crate::limits;
use crate::lower::split_blocks;

/// The program with blocks that fit and no `stop` that cannot be reached, if it can be encoded.
pub(super) fn legalise(mut program: Program, dialect: &Dialect) -> Option<Lowered> {
    let shared = program.procedures.iter_mut().filter(|procedure| procedure.name == SHARED);
    for (number, procedure) in (1..).zip(shared) {
        procedure.name = format!("{SHARED}{number}");
    }
    program.procedures.iter_mut().for_each(keep_an_output);
    if dialect.uses(Pass::SplitBlocks) {
        split_blocks::run(&mut program, dialect);
    }
    for procedure in &mut program.procedures {
        procedure.has_closing_stop = needs_closing_stop(procedure);
    }
    limits::long_blocks(&program, dialect).is_empty().then_some(Lowered(program))
}

/// The bytes that `procedure` will take.
pub(super) fn final_size(procedure: &Routine) -> usize {
    1 + procedure.body.inner_size() + usize::from(needs_closing_stop(procedure))
}

fn needs_closing_stop(procedure: &Routine) -> bool {
    !procedure.statements().last().is_some_and(is_ending)
}

/// Whether the byte after `statement` is never run. A tail call does not count, because the one
/// firmware that is known to have them returns to the byte after it.
pub(super) fn is_ending(statement: &Node) -> bool {
    statement.as_operation().is_some_and(Operation::never_continues)
}

/// Gives a reporter that has lost every `output` one that never runs. Nothing else in the bytes
/// tells the verifier and the disassembler that it is a reporter.
fn keep_an_output(procedure: &mut Routine) {
    if procedure.reports && !procedure.body.any(&mut |node| node.is(Operation::Output)) {
        let span = procedure.span;
        let output = Node::operation(Operation::Output, vec![Node::number(0, span)], span);
        let never = vec![Node::number(0, span), Node::block(vec![output], span)];
        procedure.body.operands.insert(0, Node::operation(Operation::If, never, span));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::optimise::Pass;
    use crate::optimise::testing::after;

    #[test]
    fn only_a_stop_that_is_never_run_is_dropped() {
        let keeps_stop = |text| after(Pass::FOLD, text).procedures[1].has_closing_stop;
        assert!(!keeps_stop("wait one end to one output 1"));
        assert!(!keeps_stop("spin end to spin loop [rd]"));
        assert!(keeps_stop("count 3 end to count :n if :n = 0 [stop] count :n - 1"));
        assert!(keeps_stop("chirp end to chirp beep"));
    }

    #[test]
    fn a_reporter_keeps_an_output() {
        let program = after(Pass::FOLD, "wait never end to never loop [rd] output 1");
        assert!(program.any(|node| node.is(Operation::Output)));
    }
}

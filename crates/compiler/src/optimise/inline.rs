//! Puts a procedure's body in the place of its calls, where that is shorter.

use logoc_bytecode::MAX_BLOCK_BODY;
use logoc_dialects::Operation;

use super::dependence::{Dependences, is_pure};
use super::legalise::final_size;
use super::{Context, size_of};
use crate::analysis::CallGraph;
use crate::ir::{Kind, Node, ProcedureId, Program, Routine};

/// A longer body is only worth trying if it has one call.
const SHORT_BODY: usize = 24;
/// Among more procedures than this, long bodies stay put: copying each along a chain is slow.
const FEW_PROCEDURES: usize = 256;
/// A round takes every other procedure of a chain, so this many do for any chain.
const ROUNDS: usize = 16;

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    for _ in 0..ROUNDS {
        let calls = CallGraph::of(program);
        let counts = program.call_counts();
        let longest = if counts.len() <= FEW_PROCEDURES { usize::MAX } else { MAX_BLOCK_BODY };
        let mut bodies = Bodies::of(program, &calls, context, |id, size| {
            size <= SHORT_BODY || counts[id.0] == 1 && size <= longest
        });
        bodies.keep_profitable(program, &calls, &counts);
        if bodies.bodies.iter().all(Option::is_none) {
            break;
        }
        bodies.replace_calls(program);
    }
}

/// Inlines `procedure` wherever it can be, whatever that costs.
pub(super) fn force(program: &mut Program, procedure: ProcedureId, context: &Context<'_>) {
    let calls = CallGraph::of(program);
    Bodies::of(program, &calls, context, |id, size| id == procedure && size <= MAX_BLOCK_BODY)
        .replace_calls(program);
}

/// A procedure's code in a form that can stand anywhere.
#[derive(Clone)]
struct Body {
    statements: Vec<Node>,
    /// What a reporter outputs after them.
    value: Option<Node>,
}

impl Body {
    fn of(procedure: &Routine, takes_turns: bool) -> Option<Self> {
        let mut statements = procedure.statements().to_vec();
        let mut value = None;
        if procedure.reports {
            value = statements.pop_if(|last| last.is(Operation::Output))?.operands.pop();
        } else if size_of(&statements) <= MAX_BLOCK_BODY && !takes_turns {
            turn_stops_into_branches(&mut statements);
        }
        // The commands of a reporter are part of its caller's turn.
        let adds_turns = takes_turns && procedure.reports && !statements.is_empty();
        if adds_turns || statements.iter().any(Node::is_pinned) {
            return None;
        }
        Some(Self { statements, value })
    }

    fn nodes(&mut self) -> impl Iterator<Item = &mut Node> {
        self.statements.iter_mut().chain(&mut self.value)
    }

    /// The body with the arguments of `call` in the place of its inputs, if that does the same.
    fn for_call(&self, call: &Node, dependences: &Dependences<'_>) -> Option<Self> {
        let mut body = self.clone();
        let mut reads = vec![0; call.operands.len()];
        body.nodes().for_each(|node| {
            node.walk(&mut |node| {
                if let Kind::Input(index) = node.kind {
                    reads[index] += 1
                }
            });
        });
        let written = dependences.writes(call);
        let mut immovable = call.operands.iter().enumerate().filter(|&(index, argument)| {
            !(dependences.is_invariant(argument, written) || reads[index] == 0 && is_pure(argument))
        });
        // One argument may be anything, if the body starts by using it and never does again.
        if let Some((index, _)) = immovable.next() {
            let is_read = |node: &Node| node.kind == Kind::Input(index);
            let is_first = dependences.leading(body.nodes().next()?, written, &is_read).is_some();
            if !is_first || reads[index] != 1 || immovable.next().is_some() {
                return None;
            }
        }
        body.nodes().for_each(|node| {
            node.rewrite(&mut |node| {
                if let Kind::Input(index) = node.kind {
                    *node = call.operands[index].clone()
                }
            });
        });
        Some(body)
    }
}

/// `if c [a stop] b` becomes `ifelse c [a] [b]`.
fn turn_stops_into_branches(statements: &mut Vec<Node>) {
    let Some(first) = statements.iter().position(Node::is_pinned) else { return };
    let test = &mut statements[first];
    if test.is(Operation::If)
        && test.operands[1].operands.pop_if(|last| last.is(Operation::Stop)).is_some()
    {
        let (span, mut rest) = (test.span, statements.split_off(first + 1));
        turn_stops_into_branches(&mut rest);
        statements[first].kind = Kind::Operation(Operation::IfElse);
        statements[first].operands.push(Node::block(rest, span));
    }
}

/// The bodies that are to be inlined, by procedure.
struct Bodies<'a> {
    bodies: Vec<Option<Body>>,
    dependences: Dependences<'a>,
}

impl<'a> Bodies<'a> {
    fn of(
        program: &Program,
        calls: &CallGraph,
        context: &Context<'a>,
        is_wanted: impl Fn(ProcedureId, usize) -> bool,
    ) -> Self {
        let body = |id| {
            let is_wanted = is_wanted(id, program[id].body.inner_size()) && !calls.is_recursive(id);
            if is_wanted { Body::of(&program[id], context.takes_turns) } else { None }
        };
        let dependences = Dependences::of(program, calls, context);
        Self { bodies: program.procedure_ids().map(body).collect(), dependences }
    }

    /// Keeps the bodies that make the program smaller, but never both a caller and its callee.
    fn keep_profitable(&mut self, program: &mut Program, calls: &CallGraph, counts: &[usize]) {
        let mut growth = vec![(0, 0); counts.len()];
        for routine in program.routines_mut() {
            self.visit(&mut routine.body, &mut |callee, call, body| {
                let (replaced, bytes) = &mut growth[callee.0];
                *replaced += 1;
                *bytes += (size_of(&body.statements) + size_of(body.value.as_slice())) as isize
                    - call.size() as isize;
                false
            });
        }
        for id in calls.callees_first() {
            let (replaced, bytes) = growth[id.0];
            let freed = if replaced == counts[id.0] { final_size(&program[id]) } else { 0 };
            if bytes >= freed as isize
                || calls.callees(id).any(|callee| self.bodies[callee.0].is_some())
            {
                self.bodies[id.0] = None;
            }
        }
    }

    fn replace_calls(&self, program: &mut Program) {
        program
            .routines_mut()
            .for_each(|routine| self.visit(&mut routine.body, &mut |_, _, _| true));
        program.remove_unreachable(|_| false);
    }

    /// Offers each call that can be replaced to `accepts`, and replaces it on a yes.
    fn visit(&self, body: &mut Node, accepts: &mut impl FnMut(ProcedureId, &Node, &Body) -> bool) {
        let body_of = |node: &Node| self.bodies[node.callee()?.0].as_ref();
        let mut offer = |call: &Node| {
            let body = body_of(call)?.for_call(call, &self.dependences)?;
            accepts(call.callee()?, call, &body).then_some(body)
        };
        let is_value_alone = |body: &Body| body.statements.is_empty() && body.value.is_some();
        let has_statements = |node: &Node| body_of(node).is_some_and(|body| !is_value_alone(body));
        body.rewrite(&mut |node| {
            if body_of(node).is_some_and(is_value_alone) {
                if let Some(value) = offer(node).and_then(|body| body.value) {
                    *node = value;
                }
            } else if node.kind == Kind::Block {
                for mut statement in std::mem::take(&mut node.operands) {
                    // A reporter's commands go before the statement, so its call must come first.
                    let written = self.dependences.writes(&statement);
                    if let Some(call) =
                        self.dependences.leading(&mut statement, written, &has_statements)
                        && let Some(Body { statements, value }) = offer(call)
                    {
                        node.operands.extend(statements);
                        let Some(value) = value else { continue };
                        *call = value;
                    }
                    node.operands.push(statement);
                }
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use crate::optimise::Pass;
    use crate::optimise::testing::{assert_becomes, assert_unchanged};

    #[test]
    fn a_body_takes_the_place_of_its_only_call() {
        assert_becomes(
            Pass::INLINE,
            &[
                ("play 5 end to play :n note :n :n", "note 5 5"),
                ("play x end to play :n beep note :n 1", "beep note x 1"),
                ("play ir end to play :n note :n 1", "note ir 1"),
                ("warn end to warn if switcha [stop] beep", "ifelse switcha [] [beep]"),
                ("wait look end to look beep output sensora", "beep wait sensora"),
            ],
        );
    }

    #[test]
    fn an_argument_is_not_worked_out_later_or_again() {
        assert_unchanged(
            Pass::INLINE,
            &[
                "play sensora end to play :n note :n :n",
                "play sensora end to play :n beep note :n 1",
                "play ir end to play :n beep",
                "play ir random end to play :n :m note :n :m",
                "play x end to play :n setx 1 note :n 1",
                "when [switcha] [setx 1] play x end to play :n beep note :n 1",
                "note timer look end to look beep output 1",
            ],
        );
    }

    #[test]
    fn turns_stay_as_they_are() {
        assert_unchanged(
            Pass::INLINE,
            &[
                "launch [rd] warn end to warn if switcha [stop] on off",
                "launch [rd] wait look end to look on off output 1",
            ],
        );
    }

    #[test]
    fn a_body_that_is_called_often_stays() {
        assert_unchanged(Pass::INLINE, &["chirp chirp end to chirp note 50 1 note 60 1"]);
    }
}

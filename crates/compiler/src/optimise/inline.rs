//! Inlining: puts a procedure's body in the place of its calls, where that is shorter.

use logoc_bytecode::MAX_BLOCK_BODY;
use logoc_dialects::Operation;

use super::dependence::Dependences;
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
        let (calls, counts) = (CallGraph::of(program), program.call_counts());
        let longest = if counts.len() <= FEW_PROCEDURES { usize::MAX } else { MAX_BLOCK_BODY };
        let mut inliner = Inliner::new(program, &calls, context, |id, size| {
            size <= SHORT_BODY || counts[id.0] == 1 && size <= longest
        });
        inliner.keep_profitable(program, &calls, &counts);
        if inliner.bodies.iter().all(Option::is_none) {
            break;
        }
        inliner.replace_calls(program);
    }
}

/// Inlines `procedure` wherever it can be, whatever that costs.
pub(super) fn force(program: &mut Program, procedure: ProcedureId, context: &Context<'_>) {
    let is_wanted = |id, size| id == procedure && size <= MAX_BLOCK_BODY;
    Inliner::new(program, &CallGraph::of(program), context, is_wanted).replace_calls(program);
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

    fn is_value_alone(&self) -> bool {
        self.statements.is_empty() && self.value.is_some()
    }

    fn size(&self) -> usize {
        size_of(&self.statements) + size_of(self.value.as_slice())
    }

    fn nodes_mut(&mut self) -> impl Iterator<Item = &mut Node> {
        self.statements.iter_mut().chain(&mut self.value)
    }

    /// How often it reads each of its `inputs`.
    fn reads(&self, inputs: usize) -> Vec<usize> {
        let mut reads = vec![0; inputs];
        for root in self.statements.iter().chain(&self.value) {
            root.walk(&mut |node| {
                if let Kind::Input(index) = node.kind {
                    reads[index] += 1;
                }
            });
        }
        reads
    }

    /// The body with the arguments of `call` in the place of its inputs, if that does the same.
    fn for_call(&self, call: &Node, dependences: &Dependences<'_>) -> Option<Self> {
        let (arguments, written) = (&call.operands, dependences.writes(call));
        let reads = self.reads(arguments.len());
        let can_move = |index: usize| {
            dependences.is_invariant(&arguments[index], written)
                || reads[index] == 0 && dependences.is_pure(&arguments[index])
        };
        let immovable: Vec<_> = (0..arguments.len()).filter(|&index| !can_move(index)).collect();
        let mut body = self.clone();
        match immovable[..] {
            [] => {}
            // One argument may be anything, if the body starts by using it and never does again.
            [index] if reads[index] == 1 => {
                let is_read = |node: &Node| node.kind == Kind::Input(index);
                dependences.leading(body.nodes_mut().next()?, written, &is_read)?;
            }
            _ => return None,
        }
        for root in body.nodes_mut() {
            root.rewrite(&mut |node| {
                if let Kind::Input(index) = node.kind {
                    *node = arguments[index].clone();
                }
            });
        }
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

/// What inlining one procedure would do to its calls.
#[derive(Clone, Copy, Default)]
struct Estimate {
    calls_replaced: usize,
    bytes_removed: usize,
    bytes_added: usize,
}

struct Inliner<'a> {
    /// By procedure, if it is to be inlined.
    bodies: Vec<Option<Body>>,
    dependences: Dependences<'a>,
}

impl<'a> Inliner<'a> {
    /// `is_wanted` is asked about each procedure, with the bytes of its body.
    fn new(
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
        let mut estimates = vec![Estimate::default(); counts.len()];
        self.offer_calls(program, |callee, call, body| {
            let estimate = &mut estimates[callee.0];
            estimate.calls_replaced += 1;
            estimate.bytes_removed += call.size();
            estimate.bytes_added += body.size();
            false
        });
        for id in calls.callees_first() {
            let Estimate { calls_replaced, mut bytes_removed, bytes_added } = estimates[id.0];
            if calls_replaced == counts[id.0] {
                bytes_removed += final_size(&program[id]);
            }
            let has_inlined_callee =
                calls.callees(id).any(|callee| self.bodies[callee.0].is_some());
            if bytes_added >= bytes_removed || has_inlined_callee {
                self.bodies[id.0] = None;
            }
        }
    }

    fn replace_calls(&self, program: &mut Program) {
        self.offer_calls(program, |_, _, _| true);
        program.remove_unreachable(|_| false);
    }

    fn body_of(&self, call: &Node) -> Option<&Body> {
        self.bodies[call.callee()?.0].as_ref()
    }

    /// Offers each call that can be replaced to `accepts`, and replaces it on a yes.
    fn offer_calls(
        &self,
        program: &mut Program,
        mut accepts: impl FnMut(ProcedureId, &Node, &Body) -> bool,
    ) {
        let mut offer = |call: &Node| {
            let body = self.body_of(call)?.for_call(call, &self.dependences)?;
            accepts(call.callee()?, call, &body).then_some(body)
        };
        program.rewrite(|node| {
            if node.kind == Kind::Block {
                for statement in std::mem::take(&mut node.operands) {
                    self.inline_statements(statement, &mut node.operands, &mut offer);
                }
            } else if self.body_of(node).is_some_and(Body::is_value_alone)
                && let Some(value) = offer(node).and_then(|body| body.value)
            {
                *node = value;
            }
        });
    }

    /// Appends `statement` to `block`, with the commands of what it calls first put before it.
    fn inline_statements(
        &self,
        mut statement: Node,
        block: &mut Vec<Node>,
        offer: &mut impl FnMut(&Node) -> Option<Body>,
    ) {
        let has_commands =
            |node: &Node| self.body_of(node).is_some_and(|body| !body.is_value_alone());
        if statement.any(&mut |node| has_commands(node))
            && let written = self.dependences.writes(&statement)
            && let Some(call) = self.dependences.leading(&mut statement, written, &has_commands)
            && let Some(Body { statements, value }) = offer(call)
        {
            block.extend(statements);
            // The call of a command was the whole statement.
            let Some(value) = value else { return };
            *call = value;
        }
        block.push(statement);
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
                ("note x look end to look beep output sensora", "beep note x sensora"),
                ("play sensora end to play :n beep", "beep"),
                ("wait one wait one end to one output 1", "wait 1 wait 1"),
                ("waituntil [bumped] end to bumped output switcha", "waituntil [switcha]"),
            ],
        );
    }

    #[test]
    fn a_long_body_moves_too_if_it_has_one_call() {
        let tune = "note 50 1 ".repeat(60);
        assert_becomes(Pass::INLINE, &[(&format!("tune end to tune {tune}"), &tune)]);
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
                "note x look end to look setx 1 output 1",
                "play look end to play :n note x :n end to look if x [output 1] setx 1 output 0",
                "waituntil [look] end to look beep output switcha",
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
    fn a_body_that_needs_its_frame_stays() {
        assert_unchanged(
            Pass::INLINE,
            &[
                "seek beep end to seek loop [if switcha [stop]]",
                "it 1 end to it :n make \"n 2 wait :n",
                "deep beep end to deep if switcha [deep] rd",
            ],
        );
    }

    #[test]
    fn a_body_that_is_called_often_stays() {
        assert_unchanged(Pass::INLINE, &["chirp chirp end to chirp note 50 1 note 60 1"]);
    }
}

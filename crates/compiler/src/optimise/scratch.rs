//! Does without globals that only carry a value to the statements after it.
//!
//! Such a value is dropped if nothing reads it, or moved to where it is read. Failing that, the
//! statements become a procedure that takes it as an input, which is shorter to read.

use super::motion::Dependences;
use super::outline::SHARED;
use super::{Context, rewrite_blocks};
use crate::analysis::{CallGraph, Variables};
use crate::ir::{GlobalId, Kind, Node, ProcedureId, Program, Routine};
use crate::lower::split_blocks::{inputs_read, with_inputs};

/// The reads from which an input is shorter: a procedure costs a byte more than a store.
const FEWEST_READS: usize = 2;

/// Turns values into inputs. Sharing may make more of them as globals, so the search tries both.
pub(super) fn make_inputs(program: &mut Program, context: &Context<'_>) {
    let Some(scratch) = Scratch::of(program, context) else { return };
    if CallGraph::of(program).has_recursion() {
        return;
    }
    let (first_id, mut added) = (program.procedures.len(), Vec::new());
    let names = program.globals.clone();
    for routine in program.routines_mut() {
        // One a routine, as what is known about the rest of it no longer holds.
        let mut is_done = false;
        rewrite_blocks(&mut routine.body, |statements| {
            let pays = |index: usize| Some((index, scratch.worth_an_input(&statements[index..])?));
            let found = (0..statements.len()).take_while(|_| !is_done).find_map(pays);
            let Some((index, (global, length))) = found else { return };
            let passed = inputs_read(&statements[index + 1..=index + length]);
            let store = &mut statements[index];
            let span = store.span;
            store.kind = Kind::Call(ProcedureId(first_id + added.len()));
            store
                .operands
                .splice(..0, passed.iter().map(|&input| Node::leaf(Kind::Input(input), span)));
            let mut body = with_inputs(
                Node::block(statements.drain(index + 1..=index + length).collect(), span),
                &passed,
            );
            replace(&mut body, &Kind::Global(global), &Node::leaf(Kind::Input(passed.len()), span));
            let inputs =
                passed.iter().map(|&input| &routine.inputs[input]).chain([&names[global.0]]);
            added.push(Routine {
                inputs: inputs.cloned().collect(),
                ..Routine::new(SHARED.into(), body)
            });
            is_done = true;
        });
    }
    program.procedures.append(&mut added);
}

fn replace(node: &mut Node, read: &Kind, value: &Node) {
    node.rewrite(&mut |node| {
        if node.kind == *read {
            *node = Node { span: node.span, ..value.clone() };
        }
    });
}

struct Scratch<'a> {
    dependences: Dependences<'a>,
    /// For each global: whether every read of it lies in the region of some store.
    is_scratch: Vec<bool>,
}

impl<'a> Scratch<'a> {
    fn of(program: &Program, context: &Context<'a>) -> Option<Self> {
        if program.globals.is_empty() || context.has_custom_instructions {
            return None;
        }
        let dependences = Dependences::of(program, &CallGraph::of(program), context);
        let mut scratch = Self { dependences, is_scratch: vec![true; program.globals.len()] };
        let (mut reads, mut covered) =
            (vec![0; program.globals.len()], vec![0; program.globals.len()]);
        program.walk(|node| match node.kind {
            Kind::Global(global) => reads[global.0] += 1,
            Kind::Block => {
                let regions =
                    (0..node.operands.len()).filter_map(|at| scratch.region(&node.operands[at..]));
                regions.for_each(|(global, _, reads)| covered[global.0] += reads);
            }
            _ => {}
        });
        let tasks = scratch.dependences.concurrent.unwrap_or_default();
        let is_private = |index| !(tasks.reads_globals | tasks.writes_globals).contains(index);
        let is_scratch =
            |index: usize| reads[index] == 0 || reads[index] == covered[index] && is_private(index);
        scratch.is_scratch = (0..reads.len()).map(is_scratch).collect();
        scratch.is_scratch.contains(&true).then_some(scratch)
    }

    /// If `statements` start with a store that is shorter as an input: the global, and how many
    /// statements are to move. More than need to are taken, so as to keep other regions whole.
    fn worth_an_input(&self, statements: &[Node]) -> Option<(GlobalId, usize)> {
        let (global, length, reads) = self.region(statements).filter(|it| it.2 >= FEWEST_READS)?;
        let (region, rest) = statements[1..].split_at(length);
        let can_move = |it: &Node| !it.is_pinned() && !it.any(&mut Node::starts_task);
        let passing = Kind::Input(0).size() * inputs_read(region).len();
        let is_free = |it: &&Node| {
            let is_unrelated = !self.dependences.writes(it).intersects(Variables::only(global.0));
            is_unrelated && can_move(it) && inputs_read(std::slice::from_ref(it)).is_empty()
        };
        (region.iter().all(can_move) && reads + 1 >= FEWEST_READS + passing)
            .then(|| (global, length + rest.iter().take_while(is_free).count()))
    }

    /// If `statements` start with a store to a scratch global: the global, how many statements on
    /// its last read is before anything may change it, and how many reads there are.
    fn region(&self, statements: &[Node]) -> Option<(GlobalId, usize, usize)> {
        let Kind::SetGlobal(global) = statements[0].kind else { return None };
        let keeps = |it: &&Node| !self.dependences.writes(it).intersects(Variables::only(global.0));
        let (mut length, mut reads) = (0, 0);
        for (index, statement) in self.is_scratch[global.0]
            .then_some(&statements[1..])?
            .iter()
            .take_while(keeps)
            .enumerate()
        {
            statement.walk(&mut |node| {
                if node.kind == Kind::Global(global) {
                    (length, reads) = (index + 1, reads + 1);
                }
            });
        }
        Some((global, length, reads))
    }
}

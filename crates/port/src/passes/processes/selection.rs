//! The liveness of the motor selection.
//!
//! Each process had a selection of its own, and now they share one. So code has to select its
//! motors again after others have run, unless it is about to select anyway.

use std::collections::HashMap;
use std::rc::Rc;

use logoc_dialects::{MotorSet, Operation};

use super::desugar::parts_of_when;
use super::graph::{Graph, Node};
use super::process::{Inherited, Process};
use crate::tree::build::{global, select, set_global};
use crate::tree::{Kind, Name, Program, Search, Summaries, Term};

/// What some code does with the selection that it finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Use {
    /// It certainly selects before it goes by the selection, or it never ends.
    Replaces,
    /// It does not go by it, and may leave it to what follows.
    Passes,
    /// It may go by it.
    Reads,
}

pub(super) struct Liveness {
    procedures: Summaries<Use>,
    selects: Search<'static>,
}

impl Liveness {
    pub fn of(program: &Program) -> Self {
        let procedures = Summaries::of(program, Use::Passes, |procedure, known| {
            match (use_of(&procedure.body, known), *known.get(&procedure.name)) {
                (Use::Reads, _) | (_, Use::Reads) => Use::Reads,
                (found, _) => found,
            }
        });
        let selects = |term: &Term| term.selected().is_some() || term.kind == Kind::Reselect;
        Self { procedures, selects: Search::new(program, selects) }
    }

    pub fn use_of(&self, code: &Term) -> Use {
        use_of(code, &self.procedures)
    }

    pub fn use_of_all<'t>(&self, code: impl IntoIterator<Item = &'t Term>) -> Use {
        use_of_sequence(code, &self.procedures)
    }

    pub fn may_select(&self, code: &Term) -> bool {
        self.selects.finds(code)
    }

    /// The motors that are selected as `statement` begins, if that is certain.
    pub fn known_before(&self, statement: &Term) -> Option<MotorSet> {
        let mut values = statement.operands.iter().filter(|operand| operand.kind != Kind::Block);
        statement.selection().filter(|_| !values.any(|value| self.may_select(value)))
    }

    /// Narrows the selections in `graph` to those that hold in this process. The compiler's
    /// analysis has merged those of all the callers of a procedure, which is now inlined.
    pub fn specialise(&self, graph: &mut Graph, inherited: Inherited) {
        let first = if let Inherited::Known(motors) = inherited { Some(motors) } else { None };
        let (mut before, mut unread) = (HashMap::new(), vec![(graph.target(graph.entry), first)]);
        while let Some((node, arriving)) = unread.pop() {
            let known =
                before.get(&node).map_or(arriving, |&other| arriving.filter(|_| arriving == other));
            if before.insert(node, known) != Some(known) {
                let after = graph[node].action.code().into_iter().fold(known, |known, code| {
                    code.selected().or(known.filter(|_| !self.may_select(code)))
                });
                unread.extend(graph.successors(node).into_iter().map(|next| (next, after)));
            }
        }
        for (node, motors) in before.into_iter().filter_map(|(node, known)| Some((node, known?))) {
            let Node { action, onfor, .. } = graph.node_mut(node);
            for code in
                action.code_mut().into_iter().chain(onfor).filter(|code| !self.may_select(code))
            {
                code.rewrite(&mut |term| {
                    if let Some(origin) = &mut term.origin {
                        Rc::make_mut(origin).selections.each = vec![motors];
                    }
                });
            }
        }
    }

    /// The action of a `when` process in a form that keeps no selection from one time to the next,
    /// if there is one.
    pub fn self_contained_action(
        &self,
        when: &Process,
        shares_selection: bool,
    ) -> Option<Vec<Term>> {
        let (condition, action) = parts_of_when(&when.body);
        if self.use_of(condition) != Use::Passes || self.may_select(condition) {
            return None;
        }
        let selector = if shares_selection && self.use_of_all(action) == Use::Reads {
            Some(select(when.command.operands.last()?.selection()?).joined())
        } else {
            None
        };
        Some(selector.into_iter().chain(action.iter().cloned()).collect())
    }
}

fn use_of(code: &Term, procedures: &Summaries<Use>) -> Use {
    let inner = |operand| use_of(operand, procedures);
    let (blocks, values): (Vec<_>, Vec<_>) =
        code.operands.iter().partition(|operand| operand.kind == Kind::Block);
    let own = match &code.kind {
        Kind::Selection => Use::Reads,
        Kind::Reselect | Kind::Operation(Operation::Select(_)) => Use::Replaces,
        Kind::Call(name) => *procedures.get(name),
        // A process that certainly starts with one selection can select that itself.
        _ if code.starts_task() => {
            let inherits = use_of_sequence(
                code.operands.iter().filter(|operand| operand.is_block()),
                procedures,
            );
            let is_read = inherits == Use::Reads && code.selection().is_none();
            return if is_read {
                Use::Reads
            } else {
                use_of_sequence(code.own_operands(), procedures)
            };
        }
        Kind::Operation(operation) if operation.drives_motors() => Use::Reads,
        _ if blocks.iter().any(|block| inner(block) == Use::Reads) => Use::Reads,
        Kind::Operation(Operation::IfElse | Operation::Loop)
            if blocks.iter().all(|block| inner(block) == Use::Replaces) =>
        {
            Use::Replaces
        }
        _ => Use::Passes,
    };
    match use_of_sequence(values, procedures) {
        Use::Passes => own,
        decided => decided,
    }
}

fn use_of_sequence<'t>(
    code: impl IntoIterator<Item = &'t Term>,
    procedures: &Summaries<Use>,
) -> Use {
    let mut may_have_left = false;
    for term in code {
        match use_of(term, procedures) {
            Use::Reads => return Use::Reads,
            Use::Replaces if may_have_left => return Use::Passes,
            Use::Replaces => return Use::Replaces,
            Use::Passes => may_have_left |= term.may_leave(),
        }
    }
    Use::Passes
}

/// Notes the selection in the global `name`.
pub(super) fn keep(name: &Name) -> Term {
    set_global(name, Term::new(Kind::Selection, []))
}

/// Selects what [`keep`] has noted.
pub(super) fn bring_back(name: &Name) -> Term {
    Term::new(Kind::Reselect, [global(name)])
}

/// The commands before and after some code that must leave the selection as it finds it.
pub(super) fn preserve(
    known: Option<MotorSet>,
    keeper: &str,
    program: &mut Program,
) -> [Vec<Term>; 2] {
    match known {
        Some(motors) => [Vec::new(), vec![select(motors)]],
        None => {
            let keeper = program.shared_global(keeper);
            [vec![keep(&keeper)], vec![bring_back(&keeper)]]
        }
    }
}

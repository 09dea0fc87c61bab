//! Writes the steps of one process as a Logo procedure, with the code that starts and stops it.

mod writer;

use logoc_dialects::{Resource, Resources};

use self::writer::Writer;
use super::desugar::parts_of_when;
use super::graph::{Action, Graph, NodeId};
use super::process::{Process, Role};
use super::queue::Queue;
use super::quotation::quote;
use super::selection::{Liveness, Use};
use super::steps::{Ending, Path, Step, Steps};
use crate::job::Job;
use crate::tree::build::{block, global, if_else, if_then, not, set_global};
use crate::tree::{Name, Program, Search, Term};

/// From this many on, steps share one test of the deadline, and one procedure that sets it.
const WORTH_SHARING: usize = 3;

/// What the other processes can change in less time than it takes to get to a machine's first step.
const VOLATILE: Resources = Resources::of(&[Resource::Globals, Resource::Memory, Resource::Timer]);

/// How a process stands towards the others.
#[derive(Clone, Copy)]
pub(super) struct Circumstances {
    /// Whether it starts once, before the first step of any, and is never stopped.
    pub is_undisturbed: bool,
    /// Whether it may start or stop itself.
    pub is_reflexive: bool,
    /// Whether it may stop others.
    pub is_stopper: bool,
    /// Whether another process may select other motors.
    pub shares_selection: bool,
    /// Whether its deadlines should come just after those of the foreground, which was older.
    pub yields_to_foreground: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Machine {
    /// The procedure that takes one step, if one is due.
    pub procedure: Name,
    /// The global that holds the number of its next step, or 0. It has none if it is always running.
    pub step: Option<Name>,
    pub start: Vec<Term>,
    /// Whether it may do something in the very moment in which it is started.
    pub acts_at_once: bool,
    /// Switches off the motors of an `onfor` that is under way.
    pub cut_short: Vec<Term>,
    pub may_finish: bool,
}

/// Builds machines, and adds their globals and helpers to the program.
pub(super) struct Builder<'a> {
    pub job: &'a Job<'a>,
    pub liveness: &'a Liveness,
    /// Finds the code that starts a process.
    pub starts: &'a Search<'a>,
    pub queue: &'a mut Queue,
    pub program: &'a mut Program,
}

impl Builder<'_> {
    pub fn build(
        &mut self,
        process: &Process,
        graph: Graph,
        circumstances: Circumstances,
    ) -> Machine {
        let procedure = self.program.fresh_name(&format!("step-{}", process.name));
        let id = self.program.define(&procedure, &[], &format!("Runs {}.", process.title), []);
        let (machine, body) = match self.instant_when(process, &graph, circumstances) {
            Some((start, body)) => {
                let machine = Machine {
                    procedure,
                    step: None,
                    start,
                    acts_at_once: false,
                    cut_short: Vec::new(),
                    may_finish: false,
                };
                (machine, body)
            }
            None => self.stepped(process, procedure, graph, circumstances),
        };
        self.program[id].body = block(body);
        machine
    }

    /// The start and the body for a `when` that never waits, and so needs only a flag.
    fn instant_when(
        &mut self,
        process: &Process,
        graph: &Graph,
        circumstances: Circumstances,
    ) -> Option<(Vec<Term>, Vec<Term>)> {
        let pauses = graph
            .ids()
            .filter(|&id| graph.suspends(id) || matches!(graph[id].action, Action::Block { .. }));
        let has_loops =
            graph.ids().filter(|&id| matches!(graph[id].action, Action::LoopHead(_))).count() > 1;
        if process.role != Role::When
            || !circumstances.is_undisturbed
            || has_loops
            || pauses.count() != 2
        {
            return None;
        }
        let action =
            self.liveness.self_contained_action(process, circumstances.shares_selection)?;
        let condition = parts_of_when(&process.body).0;
        let ready = self.program.fresh_global(&format!("{}-ready", process.name));
        let fire = if_then(global(&ready), std::iter::once(set_global(&ready, 0)).chain(action));
        let mut test = if_else(condition.clone(), [fire], [set_global(&ready, 1)]);
        test.remarks.extend(quote(process.command.span(), self.job));
        let is_ready = if is_volatile(condition) { not(condition.clone()) } else { 0.into() };
        Some((vec![set_global(&ready, is_ready)], vec![test]))
    }

    fn stepped(
        &mut self,
        process: &Process,
        procedure: Name,
        mut graph: Graph,
        circumstances: Circumstances,
    ) -> (Machine, Vec<Term>) {
        let is_when = process.role == Role::When;
        self.liveness.specialise(&mut graph, process.inherited);
        let entry = graph.entry;
        // Whichever step needs a selection makes it, so one at the beginning is worth no step.
        while let Action::Run { statement, next } = &graph[graph.entry].action
            && statement.selected().is_some()
            && circumstances.shares_selection
        {
            graph.entry = *next;
        }
        let mut steps = Steps::of(&graph, is_when);
        let mut motors = None;
        if circumstances.shares_selection && !self.knows_selection(&graph, &steps) {
            graph.entry = entry;
            (steps, motors) = (Steps::of(&graph, is_when), Some(process.motors(self.program)));
        }
        let may_finish = steps.may_finish();
        let is_constant = circumstances.is_undisturbed && steps.steps.len() == 1 && !may_finish;
        let mut declare =
            |purpose| self.program.fresh_global(&format!("{}-{purpose}", process.name));
        let step = (!is_constant).then(|| declare("step"));
        let due = steps.steps.iter().any(|(step, _)| step.is_timed()).then(|| declare("due"));
        let mut sleeps = 0;
        for (_, path) in &steps.steps {
            path.walk(&mut |path| sleeps += usize::from(matches!(path.ending, Ending::Sleep(..))));
        }
        let mut writer = Writer {
            builder: self,
            process,
            graph: &graph,
            steps: &steps,
            circumstances,
            shares_sleep: sleeps >= WORTH_SHARING && step.is_some(),
            step: step.clone(),
            due: due.unwrap_or_default(),
            motors,
        };
        let (start, body, cut_short) = (writer.start(), writer.body(), writer.cut_short());
        let acts_at_once = !is_when && matches!(steps.start.ending, Ending::Go(_));
        (Machine { procedure, step, start, acts_at_once, cut_short, may_finish }, body)
    }

    /// Whether the compiler's analysis knows the selection wherever a step has to bring it back.
    fn knows_selection(&self, graph: &Graph, steps: &Steps) -> bool {
        let is_known = |code: &Term| {
            code.selections().is_empty() && code.origin.is_some()
                || self.liveness.known_before(code).is_some()
        };
        steps.steps.iter().all(|(step, path)| {
            let poll = matches!(step, Step::Poll(_)).then_some(step.node());
            graph[step.node()].onfor.as_ref().is_none_or(is_known)
                && self.knows_along(graph, poll, path, &is_known)
        })
    }

    fn knows_along(
        &self,
        graph: &Graph,
        first: Option<NodeId>,
        path: &Path,
        is_known: &dyn Fn(&Term) -> bool,
    ) -> bool {
        let last = match path.ending {
            Ending::Branch(node, _) | Ending::Sleep(node, _) => Some(node),
            Ending::Go(_) | Ending::Finish => None,
        };
        let nodes = first.into_iter().chain(path.statements.iter().copied()).chain(last);
        for code in nodes.flat_map(|node| graph[node].action.code()) {
            match self.liveness.use_of(code) {
                Use::Reads => return is_known(code),
                Use::Replaces => return true,
                Use::Passes => {}
            }
        }
        let Ending::Branch(_, paths) = &path.ending else { return true };
        paths.iter().all(|path| self.knows_along(graph, None, path, is_known))
    }
}

/// Whether another process may change `condition` before this one has taken its first step.
fn is_volatile(condition: &Term) -> bool {
    condition.origin.as_ref().is_none_or(|origin| origin.effects.reads.intersects(VOLATILE))
}

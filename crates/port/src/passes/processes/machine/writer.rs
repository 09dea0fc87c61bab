//! The Logo for each step of a machine: its guards, its statements, and how it goes on.

use logoc_dialects::Operation;

use super::{Builder, Circumstances, WORTH_SHARING, is_volatile};
use crate::passes::clock::{is_due, timer};
use crate::passes::processes::desugar::parts_of_when;
use crate::passes::processes::graph::{Action, Graph, NodeId};
use crate::passes::processes::process::{Inherited, Process, Role};
use crate::passes::processes::queue::Request;
use crate::passes::processes::quotation::quote;
use crate::passes::processes::selection::{self, Use};
use crate::passes::processes::steps::{Ending, Path, Step, Steps};
use crate::tree::build::{
    call, global, if_else, if_then, not, opposite, primitive, select, sequence, set_global,
    variable,
};
use crate::tree::{Gap, Helper, Kind, Name, Term};

/// What holds at a place in a step.
#[derive(Clone, Copy, Default)]
struct State {
    /// The step, unless this is the code that starts the process.
    step: Option<Step>,
    /// Whether the deadline stands for the present.
    is_on_time: bool,
    /// Whether the board has the process's own selection.
    has_selection: bool,
    /// Whether the steps that follow do not test the deadline, so that a sleep has to skip them.
    must_leave: bool,
    /// Whether the step may have started a process, which has not had a turn yet.
    has_started: bool,
}

pub(super) struct Writer<'a, 'b> {
    pub builder: &'a mut Builder<'b>,
    pub process: &'a Process,
    pub graph: &'a Graph,
    pub steps: &'a Steps,
    pub circumstances: Circumstances,
    pub shares_sleep: bool,
    pub step: Option<Name>,
    pub due: Name,
    /// The global that keeps its selection, if that is not known at each step.
    pub motors: Option<Name>,
}

impl Writer<'_, '_> {
    pub fn start(&mut self) -> Vec<Term> {
        let state = State { has_selection: true, ..State::default() };
        let mut start = self.path(&self.steps.start, state);
        if let (Some(motors), Inherited::Known(inherited)) = (&self.motors, self.process.inherited)
        {
            start.insert(0, set_global(motors, Term::new(Kind::NumberOf(inherited), [])));
        }
        // A condition that was false as the process began may be true by its first step.
        if let (Role::When, Ending::Go(Step::Poll(node))) =
            (self.process.role, &self.steps.start.ending)
            && let Action::Poll { condition, next } = &self.graph[*node].action
            && is_volatile(parts_of_when(&self.process.body).0)
        {
            let armed = self.set_step(Step::Poll(self.graph.target(*next)), state);
            start.push(if_then(condition.clone(), armed).joined());
        }
        start
    }

    pub fn body(&mut self) -> Vec<Term> {
        let steps = &self.steps.steps;
        let timed_tail = steps.iter().rev().take_while(|(step, _)| step.is_timed()).count();
        let first_shared = steps.len() - if timed_tail >= WORTH_SHARING { timed_tail } else { 0 };
        let mut body = Vec::new();
        for (step, path) in &steps[..first_shared] {
            body.extend(self.step(*step, path, None));
        }
        let shared = &steps[first_shared..];
        if !shared.is_empty() {
            let is_early = not(is_due(self.builder.program, global(&self.due)));
            body.push(if_then(is_early, [primitive(Operation::Stop)]));
        }
        let needs = Vec::from_iter(shared.iter().flat_map(|(_, path)| self.needed_places(path)));
        let common = needs
            .iter()
            .find(|&flag| 2 * needs.iter().filter(|other| *other == flag).count() > shared.len());
        if let Some(flag) = common {
            let wait = if_then(global(flag).above(0), [primitive(Operation::Stop)]);
            body.push(wait.with_remark("The last request is still in the queue."));
        }
        for (step, path) in shared {
            body.extend(self.step(*step, path, Some(common)));
        }
        body
    }

    /// The places in the queue that have to be free before `path` runs.
    fn needed_places(&self, path: &Path) -> Vec<Name> {
        let mut flags = Vec::from_iter(
            path.nodes().into_iter().filter_map(|node| self.graph[node].needs_free.clone()),
        );
        flags.sort();
        flags.dedup();
        flags
    }

    /// `tested` is given if the deadline has been tested above, with any place that is free.
    fn step(&mut self, step: Step, path: &Path, tested: Option<Option<&Name>>) -> Vec<Term> {
        let has_selection = !self.circumstances.shares_selection;
        let mut state = State {
            step: Some(step),
            is_on_time: step.is_timed(),
            has_selection,
            must_leave: tested.is_some(),
            has_started: false,
        };
        let (mut before, mut guard) = (Vec::new(), None);
        match &self.graph[step.node()].action {
            Action::Poll { condition, .. } if matches!(step, Step::Poll(_)) => {
                before.extend(self.select_for(condition, &mut state));
                guard = Some(condition.clone());
            }
            _ if step.is_timed() && tested.is_none() => {
                guard = Some(is_due(self.builder.program, global(&self.due)))
            }
            _ => {}
        }
        let mut code = Vec::new();
        if self.circumstances.is_reflexive {
            // It counts as ended while the step runs, so that starting or stopping it does no harm.
            code.extend(self.step.as_ref().map(|number| set_global(number, 0)));
        }
        code.extend(self.path(path, state));
        for flag in self.needed_places(path).iter().filter(|&flag| Some(flag) != tested.flatten()) {
            code = vec![if_then(global(flag).below(1), code)];
        }
        if let Some(guard) = guard {
            code = vec![if_then(guard, code)];
        }
        before.append(&mut code);
        if let Some(number) = &self.step {
            before = vec![if_then(global(number).equals(self.steps.number(step)), before)];
        }
        let poll = matches!(step, Step::Poll(_)).then_some(step.node());
        let sources =
            poll.into_iter().chain(path.nodes()).filter_map(|node| self.graph[node].source);
        let remark = quote(sources, self.builder.job).or_else(|| self.explain(step));
        if let Some(first) = before.first_mut() {
            first.gap = Gap::Line;
            first.remarks.splice(0..0, remark);
        }
        before
    }

    /// The comment for a step in which no old statement begins.
    fn explain(&self, step: Step) -> Option<String> {
        if self.process.role == Role::When
            && matches!(self.steps.start.ending, Ending::Go(first) if first == step)
        {
            return Some("Before it can fire, the condition has to be false.".to_owned());
        }
        let leads_here = |&id: &NodeId| {
            matches!(self.graph[id].action, Action::Sleep { .. })
                && self.graph.successors(id) == [step.node()]
        };
        let sleep = self.graph.ids().filter(leads_here).find_map(|id| self.graph[id].source);
        let onfor = self.graph[step.node()].onfor.as_ref().and_then(Term::head_span);
        Some(quote(onfor.or(sleep), self.builder.job)? + " ends")
    }

    /// What brings the selection back before `code`, if that has to be done there.
    fn select_for(&self, code: &Term, state: &mut State) -> Option<Term> {
        let liveness = self.builder.liveness;
        let selector = match (liveness.use_of(code), &self.motors) {
            _ if state.has_selection => return None,
            (Use::Replaces, _) => None,
            (Use::Reads, Some(motors)) => Some(selection::bring_back(motors)),
            (Use::Passes, Some(motors)) if liveness.may_select(code) => {
                Some(selection::bring_back(motors))
            }
            (Use::Reads, None) => liveness.known_before(code).map(select),
            (Use::Passes, _) => return None,
        };
        state.has_selection = true;
        selector.map(Term::joined)
    }

    fn path(&mut self, path: &Path, mut state: State) -> Vec<Term> {
        let (mut code, mut has_selected) = (Vec::new(), false);
        for &node in &path.statements {
            let action = &self.graph[node].action;
            for statement in action.code() {
                code.extend(self.select_for(statement, &mut state));
                has_selected |= self.builder.liveness.may_select(statement);
                state.has_started |= self.builder.starts.finds(statement);
                code.push(statement.clone().joined());
            }
            state.is_on_time &= !matches!(action, Action::Block { .. });
        }
        let (values, is_over) = match path.ending {
            Ending::Branch(node, _) => (self.graph[node].action.code(), false),
            Ending::Sleep(node, _) => (self.graph[node].action.code(), true),
            Ending::Go(_) | Ending::Finish => (Vec::new(), true),
        };
        code.extend(values.iter().filter_map(|value| self.select_for(value, &mut state)));
        let is_dead = is_over && self.builder.liveness.use_of_all(values) != Use::Reads;
        match &self.motors {
            Some(motors) if has_selected => code.push(selection::keep(motors).joined()),
            // Whichever step needs this selection makes it again.
            None if is_dead && self.circumstances.shares_selection => {
                code.pop_if(|last| last.selected().is_some());
            }
            _ => {}
        }
        code.extend(self.ending(&path.ending, state).into_iter().map(Term::joined));
        code
    }

    fn ending(&mut self, ending: &Ending, state: State) -> Vec<Term> {
        match ending {
            Ending::Branch(node, paths) => {
                let condition = self.graph[*node].action.code()[0].clone();
                let [yes, no] = [&paths[0], &paths[1]].map(|path| self.path(path, state));
                vec![match (yes.is_empty(), no.is_empty()) {
                    (_, true) => if_then(condition, yes),
                    (true, false) => if_then(opposite(condition), no),
                    (false, false) => if_else(condition, yes, no),
                }]
            }
            Ending::Sleep(node, next) => {
                let mut code = self.sleep(*node, *next, state);
                let is_last = state.step == self.steps.steps.last().map(|&(step, _)| step);
                code.extend((state.must_leave && !is_last).then(|| primitive(Operation::Stop)));
                code
            }
            Ending::Go(next) => {
                let catch_up = (next.is_timed() && !state.is_on_time)
                    .then(|| set_global(&self.due, self.after(0.into(), state)));
                // What it has started gets a turn before it can be stopped, as it used to.
                let gives_way = state.has_started && self.circumstances.is_stopper;
                let leave = gives_way.then(|| primitive(Operation::Stop));
                catch_up.into_iter().chain(self.set_step(*next, state)).chain(leave).collect()
            }
            Ending::Finish if self.circumstances.is_reflexive && state.step.is_some() => Vec::new(),
            Ending::Finish => {
                Vec::from_iter(self.step.as_ref().map(|number| set_global(number, 0)))
            }
        }
    }

    fn set_step(&self, next: Step, state: State) -> Option<Term> {
        let stays = state.step == Some(next) && !self.circumstances.is_reflexive;
        Some(set_global(self.step.as_ref().filter(|_| !stays)?, self.steps.number(next)))
    }

    /// The moment that lies `tenths` after the present.
    fn after(&self, tenths: Term, state: State) -> Term {
        let present = if state.is_on_time { global(&self.due) } else { timer() };
        let lag = i16::from(state.step.is_none() && self.circumstances.yields_to_foreground);
        match tenths.number().map(|tenths| 100 * tenths + lag) {
            Some(0) => present,
            Some(milliseconds) => present.plus(milliseconds),
            None => present.plus(tenths.times(100)),
        }
    }

    fn sleep(&mut self, node: NodeId, next: Step, state: State) -> Vec<Term> {
        let Action::Sleep { tenths, pitch, .. } = &self.graph[node].action else {
            return Vec::new();
        };
        if pitch.is_none() && (!self.shares_sleep || state.step.is_none()) {
            let deadline = self.after(tenths.clone(), state);
            let deadline = set_global(&self.due, deadline).standing_for(tenths);
            return std::iter::once(deadline).chain(self.set_step(next, state)).collect();
        }
        let helper = if pitch.is_some() { self.note_helper() } else { self.sleep_helper() };
        let number = self.step.is_some().then(|| self.steps.number(next).into());
        let catch_up = (!state.is_on_time).then(|| set_global(&self.due, timer()));
        let sleep = call(&helper, pitch.iter().chain([tenths]).cloned().chain(number));
        catch_up.into_iter().chain([sleep.standing_for(tenths)]).collect()
    }

    /// Moves the deadline on by `:tenths`, and chooses `:step`.
    fn go_on(&self) -> Vec<Term> {
        let deadline = set_global(&self.due, global(&self.due).plus(variable("tenths").times(100)));
        let step = self.step.as_ref().map(|number| set_global(number, variable("step")));
        std::iter::once(deadline).chain(step).collect()
    }

    fn sleep_helper(&mut self) -> Name {
        let name = &format!("{}-after", self.process.name);
        let purpose = &format!(
            "Lets {} go on with :step, :tenths after its last deadline.",
            self.process.title
        );
        let body = self.go_on();
        self.builder.program.helper(Helper { name, inputs: &["tenths", "step"], purpose }, |_| body)
    }

    fn note_helper(&mut self) -> Name {
        let mut body = self.go_on();
        let Builder { queue, program, .. } = &mut *self.builder;
        if let Request::Note { pitch, tenths } =
            queue.request(Operation::Note, &self.process.name, program)
        {
            body.insert(
                0,
                sequence([
                    set_global(&pitch, variable("pitch")),
                    set_global(&tenths, variable("tenths")),
                ]),
            );
        }
        let inputs = &["pitch", "tenths", "step"][..2 + usize::from(self.step.is_some())];
        let name = &format!("{}-note", self.process.name);
        let purpose =
            &format!("Queues a note, and lets {} go on when its time is up.", self.process.title);
        program.helper(Helper { name, inputs, purpose }, |_| body)
    }

    pub fn cut_short(&self) -> Vec<Term> {
        let cut = |&(step, _): &(Step, Path)| {
            let onfor = self.graph[step.node()].onfor.as_ref()?;
            let has_selection = !self.circumstances.shares_selection;
            let mut state = State { has_selection, ..State::default() };
            let off = primitive(Operation::Off).standing_for(onfor);
            let commands = self.select_for(&off, &mut state).into_iter().chain([off]);
            Some(if_then(global(self.step.as_ref()?).equals(self.steps.number(step)), commands))
        };
        self.steps.steps.iter().filter_map(cut).collect()
    }
}

//! Decides which process keeps the foreground, and what steps the others.

use std::collections::BTreeMap;

use logoc_dialects::Operation;

use super::desugar::parts_of_when;
use super::lifetimes::{Lifetimes, ProcessSet};
use super::lower::Context;
use super::process::{Inherited, Processes, Role};
use super::queue::Queue;
use super::selection::Liveness;
use super::steps::Steps;
use crate::job::Job;
use crate::tree::{ProcessId, Program, Term};

/// A process with more steps than this reads much better as it was written.
const MOST_STEPS_OF_A_SHORT_PROCESS: usize = 4;

/// A way to run processes on a board with one rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strategy {
    /// The foreground steps them all in a loop. This assumes least about the board, but none of
    /// them can make a sound.
    Loop,
    /// One keeps the foreground and stays as it was written, and the rule runs the others.
    Host,
    /// The rule steps them all, and the foreground plays the sounds that they queue.
    Player,
    /// As `Loop`, and each sound holds all the others up. It is smaller than `Player`.
    Blocking,
}

/// All that can be chosen about how the processes run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Policy {
    pub strategy: Strategy,
    /// Whether the processes take one step before their start line can stop them, as it does at
    /// once if its switch is already pressed. The old board gave them a statement or two. Only a
    /// run can tell whether a whole step or none comes nearer to that.
    pub has_head_start: bool,
}

/// Where a process runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Foreground,
    /// It is the board's own `when` rule.
    Rule,
    Machine,
}

#[derive(Debug)]
pub(super) struct Schedule {
    pub strategy: Strategy,
    pub has_head_start: bool,
    pub places: Places,
}

/// There is none for a start line that has nothing left to do after starting the others.
type Places = BTreeMap<ProcessId, Place>;

/// What it would take to run a process as a machine.
struct Cost {
    steps: usize,
    variables: usize,
    /// Whether some of it has to run in the foreground.
    needs_foreground: bool,
}

pub(super) struct Planner<'a> {
    processes: &'a Processes,
    lifetimes: &'a Lifetimes,
    job: &'a Job<'a>,
    context: Context<'a>,
    liveness: Liveness,
    costs: BTreeMap<ProcessId, Cost>,
}

impl<'a> Planner<'a> {
    pub fn new(
        processes: &'a Processes,
        lifetimes: &'a Lifetimes,
        program: &Program,
        job: &'a Job<'a>,
    ) -> Self {
        let (context, mut scratch) = (Context::new(program, job), program.clone());
        let mut costs = BTreeMap::new();
        for id in processes.ids().filter(|&id| has_work(processes, id)) {
            let process = &processes[id];
            let lowered = context.lower(
                &process.name,
                &process.body,
                Some(&mut Queue::default()),
                &mut scratch,
            );
            let needs_foreground = lowered.first_request.is_some() || !lowered.blockers.is_empty();
            let steps = Steps::of(&lowered.graph, false).steps.len();
            costs.insert(id, Cost { steps, variables: lowered.variables, needs_foreground });
        }
        Self { processes, lifetimes, job, context, liveness: Liveness::of(program), costs }
    }

    /// The policies that are possible, the best first.
    pub fn policies(&self) -> Vec<Policy> {
        let mut possible = Vec::new();
        for strategy in self.order_of_strategies() {
            let Some(places) = self.places(strategy) else { continue };
            let is_stepped_start_line = |&id: &ProcessId| {
                self.processes.is_main(id) && places.get(&id) == Some(&Place::Machine)
            };
            if self.lifetimes.stoppers.iter().any(is_stepped_start_line) {
                possible.push(Policy { strategy, has_head_start: true });
            }
            possible.push(Policy { strategy, has_head_start: false });
        }
        possible
    }

    fn order_of_strategies(&self) -> [Strategy; 4] {
        use Strategy::{Blocking, Host, Loop, Player};
        let is_long = |id: &ProcessId| {
            self.costs[id].steps > MOST_STEPS_OF_A_SHORT_PROCESS || self.costs[id].variables > 0
        };
        let prefers_host = self.places(Host).is_some_and(|places| {
            let is_host =
                |(id, &place): (&ProcessId, &Place)| place == Place::Foreground && is_long(id);
            // Several `when` processes read best side by side.
            let are_all_whens =
                places.len() > 1 && places.keys().all(|&id| self.processes[id].role == Role::When);
            let needs_machines = places.values().any(|&place| place == Place::Machine);
            places.iter().any(is_host) || !needs_machines && !are_all_whens
        });
        if prefers_host { [Host, Loop, Player, Blocking] } else { [Loop, Host, Player, Blocking] }
    }

    pub fn plan(&self, Policy { strategy, has_head_start }: Policy) -> Option<Schedule> {
        Some(Schedule { strategy, has_head_start, places: self.places(strategy)? })
    }

    /// Where each process runs, if `strategy` is possible.
    fn places(&self, strategy: Strategy) -> Option<Places> {
        let mut places = BTreeMap::new();
        let mut has_sounds = false;
        for (line, members) in self.lifetimes.of_line.iter().enumerate() {
            let busy = ProcessSet::from_iter(
                members.iter().copied().filter(|id| self.costs.contains_key(id)),
            );
            let placed = match strategy {
                _ if members.len() == 1 => {
                    busy.iter().map(|&main| (main, Place::Foreground)).collect()
                }
                Strategy::Host => self.with_host(line, &busy)?,
                _ => {
                    has_sounds |= busy.iter().any(|id| self.costs[id].needs_foreground);
                    busy.iter().map(|&id| (id, Place::Machine)).collect()
                }
            };
            for (id, place) in placed {
                // Its code is written once, for all the start lines that lead to it.
                if places
                    .insert(id, place)
                    .is_some_and(|other| other != place || place == Place::Foreground)
                {
                    return None;
                }
            }
        }
        let is_possible = match strategy {
            Strategy::Loop => !has_sounds,
            Strategy::Host => {
                self.has_rule() || places.values().all(|&place| place == Place::Foreground)
            }
            Strategy::Player => has_sounds && self.has_rule(),
            Strategy::Blocking => has_sounds,
        };
        is_possible.then_some(places)
    }

    fn has_rule(&self) -> bool {
        self.job.has(Operation::When) && self.job.has(Operation::WhenOff)
    }

    /// The places for the `busy` processes of a start line, if one can keep the foreground.
    fn with_host(&self, line: usize, busy: &ProcessSet) -> Option<Vec<(ProcessId, Place)>> {
        if let [only] = Vec::from_iter(busy.iter().copied())[..]
            && self.can_be_rule(only)
        {
            return Some(vec![(only, Place::Rule)]);
        }
        let sounders = ProcessSet::from_iter(
            busy.iter().copied().filter(|id| self.costs[id].needs_foreground),
        );
        let candidates = if sounders.is_empty() { busy } else { &sounders };
        let gain = |id: &ProcessId| {
            let others = busy - &[*id].into();
            let Cost { steps, variables, .. } = self.costs[id];
            (self.only_rule(&others).is_some(), steps + 2 * variables, *id == Processes::main(line))
        };
        let possible = candidates.iter().copied().filter(|&id| self.can_be_host(id));
        let host = possible.max_by_key(gain).filter(|_| sounders.len() <= 1)?;
        let others = busy - &[host].into();
        let place = if self.only_rule(&others).is_some() { Place::Rule } else { Place::Machine };
        Some(others.into_iter().map(|id| (id, place)).chain([(host, Place::Foreground)]).collect())
    }

    /// The one process of `processes`, if it can be the rule without holding the foreground up.
    fn only_rule(&self, processes: &ProcessSet) -> Option<ProcessId> {
        let only =
            *processes.first().filter(|&&id| processes.len() == 1 && self.can_be_rule(id))?;
        let (condition, action) = parts_of_when(&self.processes[only].body);
        let waits = |code: &Term| self.context.timing.waits(code);
        (!waits(condition) && !action.iter().any(waits)).then_some(only)
    }

    fn can_be_rule(&self, id: ProcessId) -> bool {
        self.processes[id].role == Role::When
            && !self.lifetimes.reflexive.contains(&id)
            && self.liveness.self_contained_action(&self.processes[id], true).is_some()
    }

    /// Nothing can stop the foreground in the middle of a wait.
    fn can_be_host(&self, id: ProcessId) -> bool {
        let process = &self.processes[id];
        !self.lifetimes.is_victim(id)
            && !self.lifetimes.reflexive.contains(&id)
            && process.role != Role::Ticker
            && (process.inherited != Inherited::Kept || self.processes.is_main(id))
    }
}

/// Whether the process is more than a start line that is over as soon as it has begun.
fn has_work(processes: &Processes, id: ProcessId) -> bool {
    !processes.is_main(id) || processes[id].body.statements().next().is_some()
}

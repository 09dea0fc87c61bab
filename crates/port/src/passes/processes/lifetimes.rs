//! When each process may be running: who starts it, how often, and who may stop it.

use std::collections::{BTreeMap, BTreeSet};

use logoc_dialects::Operation::{If, IfElse, Loop, Repeat};

use super::process::{Processes, Role};
use crate::tree::{FamilyId, Kind, ProcessId, Program, Search, Summaries, Term};

pub(super) type ProcessSet = BTreeSet<ProcessId>;

#[derive(Debug, Default)]
pub(super) struct Lifetimes {
    /// For each start line, the processes that may run, with its own.
    pub of_line: Vec<ProcessSet>,
    /// Those that a `stoprules` of each family may end.
    pub victims: BTreeMap<FamilyId, ProcessSet>,
    /// Those that may run a `stoprules`.
    pub stoppers: ProcessSet,
    /// Those that may be started more than once.
    pub repeated: ProcessSet,
    /// Those that may be started while they are running.
    pub restarted: ProcessSet,
    /// Those that may start or stop themselves.
    pub reflexive: ProcessSet,
    /// Those that each of their start lines certainly starts before it first waits.
    pub started_in_set_up: ProcessSet,
    /// For each start line, those that may be running once it has ended.
    pub outliving: Vec<ProcessSet>,
}

impl Lifetimes {
    pub fn of(processes: &Processes, program: &Program) -> Self {
        let code = |id: ProcessId| match processes[id].role {
            Role::Main { line } => &program.start_lines[line].body,
            _ => &processes[id].body,
        };
        let counter = Analysis::new(program, BTreeMap::new());
        let starts = Vec::from_iter(processes.ids().map(|id| counter.activity(code(id))));
        let descendants = |id: ProcessId| {
            let (mut found, mut unread) = (ProcessSet::new(), vec![id]);
            while let Some(parent) = unread.pop() {
                unread
                    .extend(starts[parent.0].exposed.iter().filter(|&&child| found.insert(child)));
            }
            found
        };
        let mains = Vec::from_iter((0..program.start_lines.len()).map(Processes::main));
        let of_line = Vec::from_iter(mains.iter().map(|&main| &descendants(main) | &[main].into()));
        let mut lifetimes = Self { of_line, ..Self::default() };

        let stops = Search::new(program, |term| matches!(term.kind, Kind::StopFamily(_)));
        let stoppers = ProcessSet::from_iter(processes.ids().filter(|&id| stops.finds(code(id))));
        lifetimes.find_victims(processes, &stoppers);
        let tracker = Analysis::new(program, lifetimes.victims.clone());
        let activities = Vec::from_iter(processes.ids().map(|id| tracker.activity(code(id))));

        for id in processes.ids() {
            let children = &starts[id.0].exposed;
            let rivals =
                processes.ids().filter(|&other| other != id && lifetimes.may_meet(id, other));
            for rival in Vec::from_iter(rivals) {
                lifetimes.restarted.extend(children & &starts[rival.0].exposed);
            }
            lifetimes.repeated.extend(&starts[id.0].restarted);
            lifetimes.restarted.extend(&activities[id.0].restarted);
            if children.contains(&id) || stoppers.contains(&id) && lifetimes.is_victim(id) {
                lifetimes.reflexive.insert(id);
            }
        }
        lifetimes.stoppers = stoppers;
        lifetimes.repeated.extend(&lifetimes.restarted);
        for offspring in Vec::from_iter(lifetimes.repeated.iter().map(|&id| descendants(id))) {
            lifetimes.repeated.extend(&offspring);
            lifetimes.restarted.extend(offspring);
        }
        lifetimes.restarted.retain(|&id| processes[id].role != Role::Ticker);

        let mut started_later = ProcessSet::new();
        for (line, &main) in mains.iter().enumerate() {
            let (root, length) = processes.set_ups[line];
            let set_up = &program[root].body.operands[..length];
            started_later.extend(&descendants(main) - &counter.of_sequence(set_up).certain);
            let children = starts[main.0].exposed.iter();
            let grandchildren =
                ProcessSet::from_iter(children.flat_map(|&child| descendants(child)));
            lifetimes.outliving.push(&activities[main.0].running | &grandchildren);
        }
        lifetimes.started_in_set_up = &processes.ids().collect() - &started_later;
        lifetimes
    }

    /// Whether one start line may lead to both.
    fn may_meet(&self, one: ProcessId, other: ProcessId) -> bool {
        self.of_line.iter().any(|line| line.contains(&one) && line.contains(&other))
    }

    fn find_victims(&mut self, processes: &Processes, stoppers: &ProcessSet) {
        for id in processes.ids() {
            let process = &processes[id];
            // A ticker is a part of the `every` that follows it.
            let owner = if process.role == Role::Ticker { ProcessId(id.0 + 1) } else { id };
            let is_threat = |&stopper: &ProcessId| {
                stopper != owner
                    && processes[stopper].family == process.family
                    && self.may_meet(id, stopper)
            };
            if stoppers.iter().any(is_threat) {
                self.victims.entry(process.family).or_default().insert(id);
            }
        }
    }

    pub fn is_victim(&self, id: ProcessId) -> bool {
        self.victims.values().any(|victims| victims.contains(&id))
    }

    /// Whether it starts just once, before anything waits, and is never stopped.
    pub fn is_undisturbed(&self, id: ProcessId) -> bool {
        self.started_in_set_up.contains(&id) && !self.repeated.contains(&id) && !self.is_victim(id)
    }
}

/// What some code does to other processes: a transfer function, as its gen and kill sets.
#[derive(Clone, Debug, Default, PartialEq)]
struct Activity {
    /// Those that it may start, and leave running.
    running: ProcessSet,
    /// Those that it certainly stops.
    stopped: ProcessSet,
    /// Those that it may start without having stopped them.
    exposed: ProcessSet,
    /// Those that it may start twice, with no stop between.
    restarted: ProcessSet,
    /// Those that it certainly starts.
    certain: ProcessSet,
}

impl Activity {
    fn then(&self, next: &Self) -> Self {
        Self {
            running: &(&self.running - &next.stopped) | &next.running,
            stopped: &self.stopped | &next.stopped,
            exposed: &self.exposed | &(&next.exposed - &self.stopped),
            restarted: &(&self.restarted | &next.restarted) | &(&self.running & &next.exposed),
            certain: &self.certain | &next.certain,
        }
    }

    fn or(&self, other: &Self) -> Self {
        Self {
            running: &self.running | &other.running,
            stopped: &self.stopped & &other.stopped,
            exposed: &self.exposed | &other.exposed,
            restarted: &self.restarted | &other.restarted,
            certain: &self.certain & &other.certain,
        }
    }

    fn optional(&self) -> Self {
        self.or(&Self::default())
    }
}

struct Analysis {
    victims: BTreeMap<FamilyId, ProcessSet>,
    procedures: Summaries<Activity>,
}

impl Analysis {
    fn new(program: &Program, victims: BTreeMap<FamilyId, ProcessSet>) -> Self {
        let analysis = Self { victims, procedures: Summaries::uniform(Activity::default()) };
        let procedures = Summaries::of(program, Activity::default(), |procedure, known| {
            let found = analysis.visit(&procedure.body, known);
            // Keeping what an earlier round found makes recursion settle.
            let grown = found.or(known.get(&procedure.name));
            Activity { stopped: found.stopped, certain: found.certain, ..grown }
        });
        Self { procedures, ..analysis }
    }

    fn activity(&self, code: &Term) -> Activity {
        self.visit(code, &self.procedures)
    }

    fn of_sequence(&self, code: &[Term]) -> Activity {
        self.visit_sequence(code, &self.procedures)
    }

    fn visit(&self, code: &Term, procedures: &Summaries<Activity>) -> Activity {
        let of = |operand| self.visit(operand, procedures);
        let operands = || self.visit_sequence(&code.operands, procedures);
        match (&code.kind, &code.operands[..]) {
            (Kind::Start(id), _) => {
                let only = ProcessSet::from([*id]);
                Activity {
                    running: only.clone(),
                    exposed: only.clone(),
                    certain: only,
                    ..Activity::default()
                }
            }
            (Kind::StopFamily(family), _) => {
                let stopped = self.victims.get(family).cloned().unwrap_or_default();
                Activity { stopped, ..Activity::default() }
            }
            (Kind::Call(name), _) => operands().then(procedures.get(name)),
            (Kind::Operation(If), [test, yes]) => of(test).then(&of(yes).optional()),
            (Kind::Operation(IfElse), [test, yes, no]) => of(test).then(&of(yes).or(&of(no))),
            (Kind::Operation(Repeat), [times, body]) => {
                of(times).then(&twice(&of(body)).optional())
            }
            (Kind::Operation(Loop), [body]) => twice(&of(body)).optional(),
            (Kind::Condition, [test]) => twice(&of(test)),
            _ => operands(),
        }
    }

    fn visit_sequence(&self, code: &[Term], procedures: &Summaries<Activity>) -> Activity {
        code.iter().rev().fold(Activity::default(), |rest, term| {
            self.visit(term, procedures).then(&if term.may_leave() {
                rest.optional()
            } else {
                rest
            })
        })
    }
}

fn twice(pass: &Activity) -> Activity {
    pass.then(pass)
}

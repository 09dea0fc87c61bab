//! Puts the processes back into the program, each at its place, and spells the placeholders out.

mod placeholders;
mod start_line;

use std::collections::{BTreeMap, BTreeSet, HashSet};

use logoc_diagnostics::text::list;
use logoc_dialects::{MotorSet, Operation};

use super::lifetimes::{Lifetimes, ProcessSet};
use super::lower::Context;
use super::machine::{Builder, Circumstances, Machine};
use super::process::{Processes, Role};
use super::queue::Queue;
use super::schedule::{Place, Schedule, Strategy};
use super::selection::Liveness;
use crate::codes;
use crate::job::{Job, Report};
use crate::tree::{Kind, Name, ProcessId, Program, Removal, Search, Source, Term};

pub(super) fn assemble(
    program: &mut Program,
    processes: &Processes,
    lifetimes: &Lifetimes,
    schedule: &Schedule,
    job: &Job<'_>,
    report: &mut Report,
) {
    let mut assembler = Assembler {
        job,
        processes,
        lifetimes,
        schedule,
        liveness: Liveness::of(program),
        shares_selection: has_several_selections(program, processes),
        machines: BTreeMap::new(),
        host_flags: BTreeMap::new(),
        queue: Queue::default(),
    };
    assembler.build_machines(program, report);
    assembler.warn_of_restarts(report);
    for line in (0..program.start_lines.len()).filter(|&line| lifetimes.of_line[line].len() > 1) {
        assembler.rewrite_start_line(line, program, report);
    }
    for id in program.routine_ids() {
        let mut body = std::mem::take(&mut program[id].body);
        assembler.spell_out(&mut body, program);
        program[id].body = body;
    }
}

/// Removes the procedures that were `reachable`, and have been inlined wherever they were called.
pub(super) fn remove_inlined(program: &mut Program, reachable: &HashSet<Name>) {
    let unused =
        program.procedures().iter().filter(|procedure| !reachable.contains(&procedure.name));
    let kept = unused.filter(|procedure| procedure.span().is_some()).chain(&program.start_lines);
    let needed = program.reachable_from(kept.map(|routine| &routine.body));
    let is_needless =
        |name: &Name, is_added| !needed.contains(name) && (is_added || reachable.contains(name));
    for procedure in
        program.remove(|procedure| is_needless(&procedure.name, procedure.span().is_none()))
    {
        if let Source::Procedure { whole, .. } = procedure.source {
            let remark =
                format!("`{}` is now a part of the steps at the end of the file.", procedure.name);
            program.removals.push(Removal { span: whole, remark, keeps_text: false });
        }
    }
}

fn selections_of(term: &Term) -> Vec<MotorSet> {
    let drives = term.operation().is_some_and(Operation::drives_motors);
    term.selected()
        .into_iter()
        .chain(term.selections().iter().copied().filter(|_| drives))
        .collect()
}

/// Whether processes can get in each other's way at all.
fn has_several_selections(program: &Program, processes: &Processes) -> bool {
    let mut selections = BTreeSet::new();
    let bodies = program
        .routines()
        .map(|routine| &routine.body)
        .chain(processes.ids().map(|id| &processes[id].body));
    bodies.for_each(|body| body.walk(&mut |term| selections.extend(selections_of(term))));
    selections.len() > 1
}

struct Assembler<'a> {
    job: &'a Job<'a>,
    processes: &'a Processes,
    lifetimes: &'a Lifetimes,
    schedule: &'a Schedule,
    liveness: Liveness,
    shares_selection: bool,
    machines: BTreeMap<ProcessId, Machine>,
    /// For a process that keeps the foreground, the global that lets it begin, if it has to wait.
    host_flags: BTreeMap<ProcessId, Name>,
    queue: Queue,
}

impl Assembler<'_> {
    /// The processes of start line `line` that run at `place`.
    fn at(&self, place: Place, line: usize) -> impl Iterator<Item = ProcessId> {
        let members = self.lifetimes.of_line[line].iter().copied();
        members.filter(move |id| self.schedule.places.get(id) == Some(&place))
    }

    /// The processes that keep the foreground while `id` runs.
    fn hosts_of(&self, id: ProcessId) -> impl Iterator<Item = ProcessId> {
        let lines = 0..self.lifetimes.of_line.len();
        let lines = lines.filter(move |&line| self.lifetimes.of_line[line].contains(&id));
        lines.flat_map(|line| self.at(Place::Foreground, line))
    }

    fn build_machines(&mut self, program: &mut Program, report: &mut Report) {
        let context = Context::new(program, self.job);
        let starts = Search::new(program, |term| matches!(term.kind, Kind::Start(_)));
        let mut requests = Vec::new();
        for (&id, _) in self.schedule.places.iter().filter(|&(_, &place)| place == Place::Machine) {
            let process = &self.processes[id];
            let queue = (self.schedule.strategy == Strategy::Player).then_some(&mut self.queue);
            let lowered = context.lower(&process.name, &process.body, queue, program);
            if let Some(&span) = lowered.blockers.first() {
                let message = format!(
                    "this cannot be split into steps, so the other processes wait while {} does it",
                    process.title
                );
                let help = "They used to go on side by side. Keep it short, if that matters.";
                report.add(codes::TAKES_TURNS, span, message, help);
            }
            requests.extend(lowered.first_request.map(|span| (id, span)));
            let is_reflexive = self.lifetimes.reflexive.contains(&id);
            // Where each run starts the next, their lags would add up.
            let is_chained = process.role == Role::Ticker
                || is_reflexive && self.lifetimes.restarted.contains(&id);
            let circumstances = Circumstances {
                is_undisturbed: self.lifetimes.is_undisturbed(id),
                is_reflexive,
                is_stopper: self.lifetimes.stoppers.contains(&id),
                shares_selection: self.shares_selection,
                yields_to_foreground: !is_chained && self.hosts_of(id).any(|host| host < id),
            };
            let mut builder = Builder {
                job: self.job,
                liveness: &self.liveness,
                starts: &starts,
                queue: &mut self.queue,
                program,
            };
            self.machines.insert(id, builder.build(process, lowered.graph, circumstances));
        }
        for line in
            self.lifetimes.of_line.iter().filter(|_| self.schedule.strategy == Strategy::Player)
        {
            let mut sounders = requests.iter().filter(|(id, _)| line.contains(id));
            if let (Some(&(first, _)), Some(&(_, span))) = (sounders.next(), sounders.next()) {
                let message = format!(
                    "this now takes turns with the sounds or the sending of {}",
                    self.processes[first].title
                );
                let help = "The new board does one at a time, so those that overlapped now queue. A process waits only if its last note has not yet begun.";
                report.add(codes::TAKES_TURNS, Some(span), message, help);
            }
        }
    }

    fn warn_of_restarts(&self, report: &mut Report) {
        for process in self.lifetimes.restarted.iter().map(|&id| &self.processes[id]) {
            let message = format!(
                "if {} starts again while it is running, there is now no second copy",
                process.title
            );
            let help = "The first carries on. That matters only if two used to overlap.";
            report.warn(process.command.head_span(), message, help);
        }
    }

    fn describe(
        &self,
        line: usize,
        machines: &ProcessSet,
        host: Option<ProcessId>,
        report: &mut Report,
    ) {
        let names =
            list(machines.iter().map(|id| format!("`{}`", self.machines[id].procedure)), "and");
        let are = if machines.len() == 1 {
            "A process is now a state machine"
        } else {
            "The processes are now state machines"
        };
        match (self.schedule.strategy, host) {
            _ if machines.is_empty() => {}
            (Strategy::Loop | Strategy::Blocking, _) => {
                report.changed(format!("{are}, which a loop steps: {names}."))
            }
            (Strategy::Host, _) => report.changed(format!("{are}, which the rule steps: {names}.")),
            (Strategy::Player, _) => report.changed(format!(
                "{are}, which the rule steps: {names}. The foreground plays what they queue."
            )),
        }
        if let Some(host) = host.filter(|&host| host != Processes::main(line)) {
            report.changed(format!(
                "What was {} now runs in the foreground.",
                self.processes[host].title
            ));
        }
        if let Some(rule) = self.at(Place::Rule, line).next() {
            report.changed(format!(
                "What was {} is now the board's one rule.",
                self.processes[rule].title
            ));
        }
    }
}

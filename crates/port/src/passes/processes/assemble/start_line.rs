//! What a start line does to run its processes: its set-up, and the loop or the rule that steps them.

use std::collections::BTreeSet;

use logoc_dialects::Operation;

use super::Assembler;
use crate::job::Report;
use crate::passes::processes::lifetimes::ProcessSet;
use crate::passes::processes::process::{Inherited, Processes};
use crate::passes::processes::schedule::{Place, Strategy};
use crate::passes::processes::selection;
use crate::tree::build::{
    apply, block, call, condition, endless_loop, global, if_then, output, primitive, select,
    set_global, wait_until,
};
use crate::tree::{Gap, Kind, Name, ProcessId, Program, Search, Term};

impl Assembler<'_> {
    /// Rewrites the root of start line `line`, so that it runs that line's processes.
    pub(super) fn rewrite_start_line(
        &mut self,
        line: usize,
        program: &mut Program,
        report: &mut Report,
    ) {
        let ((root, set_up_length), main) = (self.processes.set_ups[line], Processes::main(line));
        let (machines, host) = (
            ProcessSet::from_iter(self.at(Place::Machine, line)),
            self.at(Place::Foreground, line).next(),
        );
        self.describe(line, &machines, host, report);
        let mut statements = std::mem::take(&mut program[root].body.operands);
        let rest = statements.split_off(set_up_length);
        let last_gap = statements
            .last()
            .filter(|last| host.is_some_and(|host| last.kind == Kind::Start(host)))
            .map(|last| last.gap);
        statements.extend(self.start_stepping(main, &machines, host, program));

        let is_rule_stepping = self.is_stepped_by_rule(&machines);
        let mut ending = Vec::new();
        match host {
            Some(host) => {
                let mut code = if host == main { rest } else { self.host_code(host, program) };
                // Where the process was the last thing that the line started, it keeps its place.
                if let (Some(gap), [only], false) = (last_gap, &mut code[..], is_rule_stepping) {
                    statements.pop();
                    only.gap = gap;
                }
                statements.append(&mut code);
                let outliving = if host == main {
                    &machines & &self.lifetimes.outliving[line]
                } else {
                    machines.clone()
                };
                if let Some(is_idle) = self.are_idle(&outliving).filter(|_| is_rule_stepping) {
                    ending.extend((!outliving.is_empty()).then(|| wait_until(is_idle)));
                    ending.push(primitive(Operation::WhenOff));
                }
            }
            None if machines.is_empty() => {}
            None => statements.push(self.main_loop(&machines, is_rule_stepping, program)),
        }
        program[root].body.operands = statements;
        program[root].before_stopping(&ending);
        let set_up = self.set_up(main, &machines, host);
        program[root].prepend(set_up);
    }

    fn is_stepped_by_rule(&self, machines: &ProcessSet) -> bool {
        matches!(self.schedule.strategy, Strategy::Host | Strategy::Player) && !machines.is_empty()
    }

    /// Starts the rest of `main` if that is a machine, and sets the rule if that steps `machines`.
    fn start_stepping(
        &self,
        main: ProcessId,
        machines: &ProcessSet,
        host: Option<ProcessId>,
        program: &mut Program,
    ) -> Vec<Term> {
        let process = &self.processes[main];
        let mut code = Vec::new();
        if machines.contains(&main) && process.inherited == Inherited::Kept {
            code.push(selection::keep(&process.motors(program)));
        }
        let start_main = machines.contains(&main).then(|| {
            let remark = format!("The rest is in `{}`.", self.machines[&main].procedure);
            Term::new(Kind::Start(main), []).with_remark(remark)
        });
        let rule = self.is_stepped_by_rule(machines).then(|| {
            let stepper = self.define_stepper(machines, host, program);
            apply(Operation::When, [condition(call(&stepper, [])), block([])])
        });
        if self.starts_after_rule(main, machines) {
            code.extend(rule);
            code.extend(start_main);
        } else {
            code.extend(start_main);
            code.extend(self.step_all(&self.with_head_start(main, machines)));
            code.extend(rule);
        }
        code
    }

    /// Whether the head start comes from the rule, which is tested as soon as it is set. A step
    /// taken by the foreground would need room on the stack for the rule's steps on top of it. But
    /// a `main` that may itself be stopped by that step has to be running by then.
    fn starts_after_rule(&self, main: ProcessId, machines: &ProcessSet) -> bool {
        self.is_stepped_by_rule(machines)
            && !self.with_head_start(main, machines).is_empty()
            && !self.lifetimes.is_victim(main)
    }

    /// Those of `machines` that get a step before `main`, which might otherwise stop them first.
    fn with_head_start(&self, main: ProcessId, machines: &ProcessSet) -> ProcessSet {
        let may_stop_at_once = self.lifetimes.stoppers.contains(&main)
            && machines.contains(&main)
            && self.machines[&main].acts_at_once;
        if !self.schedule.has_head_start || !may_stop_at_once {
            return ProcessSet::new();
        }
        let is_at_risk = |id: &ProcessId| {
            *id != main
                && self.lifetimes.started_in_set_up.contains(id)
                && self.lifetimes.is_victim(*id)
                && self.machines[id].acts_at_once
        };
        machines.iter().copied().filter(is_at_risk).collect()
    }

    /// Clears what an earlier run may have left in the globals.
    fn set_up(&self, main: ProcessId, machines: &ProcessSet, host: Option<ProcessId>) -> Vec<Term> {
        let is_read_early = |id: &&ProcessId| {
            **id == main && self.starts_after_rule(main, machines)
                || !self.lifetimes.started_in_set_up.contains(id)
                || self.lifetimes.restarted.contains(id)
                || self.may_be_cut_short(**id)
        };
        let steps =
            machines.iter().filter(is_read_early).filter_map(|id| self.machines[id].step.as_ref());
        let flags =
            host.and_then(|host| self.host_flags.get(&host)).into_iter().chain(self.queue.flags());
        steps.chain(flags).map(|name| set_global(name, 0)).collect()
    }

    /// Whether a `stoprules` asks for the step of `id`, perhaps before that has been started.
    fn may_be_cut_short(&self, id: ProcessId) -> bool {
        self.lifetimes.is_victim(id) && !self.machines[&id].cut_short.is_empty()
    }

    /// Whether none of `machines` is running, and nothing is queued. There is no such test if one
    /// of them never ends.
    fn are_idle(&self, machines: &ProcessSet) -> Option<Term> {
        let mut flags = Vec::new();
        for id in machines {
            let machine = &self.machines[id];
            let is_endless = !machine.may_finish && self.lifetimes.is_undisturbed(*id);
            flags.push(global(machine.step.as_ref().filter(|_| !is_endless)?));
        }
        let flags = flags.into_iter().chain(self.queue.flags().map(|flag| global(flag).above(0)));
        Some(flags.reduce(Term::plus).unwrap_or(0.into()).equals(0))
    }

    fn step_all(&self, machines: &ProcessSet) -> impl Iterator<Item = Term> {
        machines.iter().map(|id| call(&self.machines[id].procedure, []))
    }

    /// The loop of a foreground that no process keeps.
    fn main_loop(
        &self,
        machines: &ProcessSet,
        is_rule_stepping: bool,
        program: &mut Program,
    ) -> Term {
        let mut pass = if is_rule_stepping {
            self.queue.serve(program)
        } else {
            self.step_all(machines).collect()
        };
        let leave = is_rule_stepping
            .then(|| primitive(Operation::WhenOff))
            .into_iter()
            .chain([primitive(Operation::Stop)]);
        pass.extend(self.are_idle(machines).map(|is_idle| if_then(is_idle, leave)));
        endless_loop(pass)
    }

    /// Defines the condition of the rule that steps `machines`.
    fn define_stepper(
        &self,
        machines: &ProcessSet,
        host: Option<ProcessId>,
        program: &mut Program,
    ) -> Name {
        let selects = Search::new(program, |term| {
            term.selected().is_some() || matches!(term.kind, Kind::Reselect | Kind::StopFamily(_))
        });
        let mut steps = Vec::from_iter(self.step_all(machines));
        if steps.iter().any(|step| selects.finds(step)) {
            steps = self.leaving_selection_to(host, steps, program);
        }
        let name = program.fresh_name("step-all");
        let purpose = "Lets each process take a step. It is the condition of the one `when`, which asks it all the time and so needs no action.";
        program.define(&name, &[], purpose, steps.into_iter().chain([output(0)]));
        name
    }

    /// `code` for the rule, with what gives `host` its selection back afterwards.
    pub(super) fn leaving_selection_to(
        &self,
        host: Option<ProcessId>,
        code: Vec<Term>,
        program: &mut Program,
    ) -> Vec<Term> {
        let Some(host) = host.filter(|_| self.shares_selection) else { return code };
        let reads = Search::new(program, |term| {
            term.operation().is_some_and(Operation::drives_motors) || term.kind == Kind::Selection
        });
        let mut known = BTreeSet::new();
        for reader in reads.all(&self.processes[host].body, program) {
            known.extend(reader.selections().iter().copied().map(Some));
            known.extend((reader.kind == Kind::Selection).then_some(None));
        }
        let [before, after] = match Vec::from_iter(known)[..] {
            [] => Default::default(),
            [only] => selection::preserve(only, "foreground-motors", program),
            _ => selection::preserve(None, "foreground-motors", program),
        };
        before.into_iter().chain(code).chain(after).collect()
    }

    /// The commands of a process that takes the foreground over from its start line.
    fn host_code(&mut self, host: ProcessId, program: &mut Program) -> Vec<Term> {
        let process = &self.processes[host];
        let mut code = process.body.operands.clone();
        if let (Inherited::Known(motors), true) = (&process.inherited, self.shares_selection) {
            code.insert(0, select(*motors));
        }
        code.iter_mut().take(1).for_each(|first| first.gap = Gap::Line);
        if self.lifetimes.is_undisturbed(host) {
            return code;
        }
        let flag = program.fresh_global(&format!("{}-started", process.name));
        let is_endless = !code.iter().all(Term::continues)
            || process.command.operation() != Some(Operation::Launch);
        code.insert(0, wait_until(global(&flag)));
        if self.lifetimes.repeated.contains(&host) && !is_endless {
            code.push(set_global(&flag, 0));
            code = vec![endless_loop(code)];
        }
        self.host_flags.insert(host, flag);
        code
    }
}

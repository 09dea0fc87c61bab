//! The code that starts a process, asks whether it is running, or stops its family.

use logoc_dialects::Operation;

use super::Assembler;
use crate::passes::processes::desugar::parts_of_when;
use crate::passes::processes::machine::Machine;
use crate::passes::processes::process::Role;
use crate::passes::processes::schedule::Place;
use crate::tree::build::{call, global, if_then, nothing, primitive, sequence, set_global};
use crate::tree::{FamilyId, Helper, Kind, ProcessId, Program, Term};

impl Assembler<'_> {
    /// Replaces the placeholders in `code`.
    pub(super) fn spell_out(&self, code: &mut Term, program: &mut Program) {
        code.rewrite(&mut |term| match term.kind {
            Kind::Start(id) => {
                let start = self.start(id, program);
                term.replace(start);
            }
            Kind::IsRunning(id) => {
                term.replace(self.machines[&id].step.as_ref().map_or(1.into(), global))
            }
            Kind::StopFamily(family) => term.replace(self.stop(family, program)),
            _ => {}
        });
    }

    fn start(&self, id: ProcessId, program: &mut Program) -> Term {
        let process = &self.processes[id];
        match (self.schedule.places.get(&id), self.machines.get(&id)) {
            (_, Some(Machine { procedure, step, start, .. })) => {
                let start = match step.as_ref().filter(|_| self.lifetimes.restarted.contains(&id)) {
                    Some(step) => if_then(global(step).equals(0), start.clone()),
                    None if start.is_empty() => nothing(),
                    None => sequence(start.clone()),
                };
                match process.role {
                    Role::Main { .. } | Role::Ticker => start,
                    Role::When | Role::Other => start
                        .with_remark(format!("Starts `{procedure}`, which was {}.", process.title)),
                }
            }
            (Some(Place::Rule), _) => self.rule(id, program),
            _ => {
                let start =
                    self.host_flags.get(&id).map_or_else(nothing, |flag| set_global(flag, 1));
                start.with_remark(format!(
                    "What was {} runs in the foreground, further down.",
                    process.title
                ))
            }
        }
    }

    /// The board's own `when`, for the process `id`.
    fn rule(&self, id: ProcessId, program: &mut Program) -> Term {
        let process = &self.processes[id];
        let mut action =
            self.liveness.self_contained_action(process, self.shares_selection).unwrap_or_default();
        if action.iter().any(|statement| self.liveness.may_select(statement)) {
            action = self.leaving_selection_to(self.hosts_of(id).next(), action, program);
        }
        let mut rule = Term { kind: Kind::Operation(Operation::When), ..process.command.clone() };
        rule.operands[0].operands[0] = parts_of_when(&process.body).0.clone();
        rule.operands[1].operands = action;
        self.spell_out(&mut rule, program);
        rule
    }

    fn stop(&self, family: FamilyId, program: &mut Program) -> Term {
        let victims = self.lifetimes.victims.get(&family).into_iter().flatten();
        let mut commands = Vec::new();
        for id in victims {
            if let Some(machine) = self.machines.get(id) {
                commands.extend(machine.cut_short.iter().cloned());
                commands.extend(machine.step.as_ref().map(|step| set_global(step, 0)));
            } else if self.schedule.places.get(id) == Some(&Place::Rule) {
                commands.push(primitive(Operation::WhenOff));
            }
        }
        match &commands[..] {
            [] => nothing().with_remark("There is no process that this `stoprules` could end."),
            [only] if only.is(Operation::WhenOff) => only.clone(),
            _ => {
                let word = self.job.word(Operation::StopRules);
                let name = &if family == FamilyId(0) {
                    word.to_owned()
                } else {
                    format!("{word}-{}", self.processes[ProcessId(family.0)].name)
                };
                let purpose = if commands.iter().any(|command| command.is(Operation::If)) {
                    "Ends the other processes of the family. An `onfor` that is cut short still switches off."
                } else {
                    "Ends the other processes of the family."
                };
                call(&program.helper(Helper { name, inputs: &[], purpose }, |_| commands), [])
            }
        }
    }
}

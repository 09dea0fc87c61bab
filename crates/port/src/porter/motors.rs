//! Motors: their new names, the power-on state, `toggle`, and selectors that the new board lacks.
//!
//! A program cannot ask which motors are selected or running. Where the port has to know, globals
//! keep track, with one bit for each motor.

use std::collections::BTreeSet;

use logoc_diagnostics::Span;
use logoc_diagnostics::text::{count, list};
use logoc_dialects::{MotorSet, Operation, Operator, Word};

use super::phrase::{Phrase, commands};
use super::words::Port;
use super::{Porter, Setting};
use crate::codes;
use crate::wiring::starts_motors;

pub(super) struct Plan {
    /// Whether a global holds the selection.
    pub tracks_selection: bool,
    /// Whether a global holds which motors are running.
    tracks_running: bool,
    /// Whether every command goes by that global, as the selection may have no selector.
    lacks_selector: bool,
    /// Every selection that commands may meet, on the new board.
    selections: BTreeSet<MotorSet>,
}

impl Plan {
    pub fn of(Setting { survey, wiring, to, .. }: Setting<'_>, tasks_need_selection: bool) -> Self {
        let exists = |motors: &MotorSet| to.word_for(Operation::Select(*motors)).is_some();
        let commands = survey.uses_where(Operation::drives_motors);
        let met: Vec<BTreeSet<_>> = commands
            .iter()
            .map(|it| {
                survey.selections_at(it.span).into_iter().map(|it| wiring.moved(it)).collect()
            })
            .collect();
        // A command that can only mean the missing selection is spelt out for just that one.
        let is_unclear = met.iter().any(|met| met.len() > 1 && !met.iter().all(exists));
        let selections: BTreeSet<_> = met.into_iter().flatten().collect();
        let tracks_running =
            survey.has(Operation::Toggle) && to.word_for(Operation::Toggle).is_none();
        Self {
            tracks_selection: tracks_running || is_unclear || tasks_need_selection,
            tracks_running,
            lacks_selector: is_unclear || tracks_running && !selections.iter().all(exists),
            selections,
        }
    }
}

fn bits(motors: MotorSet) -> u16 {
    motors.iter().map(|motor| 1 << motor.0).sum()
}

impl Porter<'_> {
    fn letters(&self, motors: MotorSet) -> String {
        let letters: String = motors.iter().map(|motor| self.to.motors.name(motor)).collect();
        if letters.is_empty() { "none".to_owned() } else { letters }
    }

    /// The new board's selector for its own `motors`, or nothing.
    fn plain_selector(&self, motors: MotorSet) -> String {
        self.to
            .word_for(Operation::Select(motors))
            .map(|word| word.name.clone())
            .unwrap_or_default()
    }

    /// What selects the new places of the `old` motors.
    pub(super) fn select(&mut self, old: MotorSet) -> String {
        let motors = self.setting.wiring.moved(old);
        let selector = self.plain_selector(motors);
        if !self.motors.tracks_selection {
            return selector;
        }
        self.changed("A global keeps track of which motors are selected.");
        let (letters, selected) = (self.letters(motors), self.global("selected"));
        // The global is set first, in case a rule comes between the two and goes by it.
        let both = commands([format!("set{selected} {}", bits(motors)), selector]);
        // Where a rule runs on top of the foreground, there is no stack to spare for a helper.
        if self.tasks.tracks_selection() {
            return both;
        }
        let purpose = format!("Selects {letters}. Each motor has one bit in `{selected}`.");
        self.helper(&format!("select-{letters}"), &purpose, |_| vec![both])
    }

    /// What selects the motors whose bits are in `value`.
    pub(super) fn select_again(&mut self, value: &str) -> String {
        let selected = self.global("selected");
        let helper =
            self.helper("select-again :motors", "Brings back an earlier selection.", |porter| {
                let selectors = porter
                    .motors
                    .selections
                    .iter()
                    .map(|&it| (bits(it), porter.plain_selector(it)));
                let selectors = selectors
                    .filter(|(_, it)| !it.is_empty() && !porter.motors.lacks_selector)
                    .map(|(bits, it)| format!("if :motors = {bits} [{it}]"));
                std::iter::once(format!("set{selected} :motors")).chain(selectors).collect()
            });
        format!("{helper} {value}")
    }

    pub(super) fn selector(&mut self, operation: Operation, span: Span) -> Option<Port> {
        let Operation::Select(motors) = operation else { return None };
        let new = self.select(motors);
        if new.is_empty() {
            self.changed(format!(
                "{} has no selector here, so helper procedures drive its motors one by one.",
                self.quote(span)
            ));
        }
        Some(Port::Word(new, Vec::new()))
    }

    pub(super) fn motor_command(
        &mut self,
        operation: Operation,
        word: &Word,
        inputs: &[Phrase],
        span: Span,
    ) -> Option<Port> {
        let (wiring, selections) = (self.setting.wiring, self.survey.selections_at(span));
        let met = selections.iter().copied().fold(MotorSet::default(), MotorSet::union);
        let lost: Vec<_> = met
            .iter()
            .filter(|it| !wiring.motors.contains_key(it))
            .map(|it| self.from.motors.name(it))
            .collect();
        if starts_motors(operation) && !lost.is_empty() {
            let (title, motors) = (&self.to.title, count(self.to.motors.names.len(), "motor"));
            let message = format!(
                "there is no place for motor {}: the {title} has {motors}",
                list(lost, "or")
            );
            self.refuse(
                span,
                message,
                "Do without a motor, or wire two to one port. `--map OLD=NEW` chooses which are \
                 kept.",
            );
        }
        let mut command = operation;
        if operation == Operation::Brake && !self.has(operation) {
            let message = format!(
                "the {} has no `{}`, so the motors coast to a stop",
                self.to.title, word.name
            );
            self.warn(
                codes::PORT_CHANGES,
                span,
                message,
                "To stop sooner, reverse the motors for a moment first.",
            );
            command = Operation::Off;
        }
        let Plan { tracks_selection, tracks_running, lacks_selector, .. } = self.motors;
        let is_switch = starts_motors(command) || command == Operation::Off;
        let only = selections
            .first()
            .map(|&it| wiring.moved(it))
            .filter(|&it| self.plain_selector(it).is_empty());
        let name = match only {
            _ if tracks_selection && (lacks_selector || tracks_running && is_switch) => {
                self.tracked_command(command)
            }
            Some(motors) => self.spelt_out_command(command, motors),
            None if command == operation => return None,
            None => self.word(command),
        };
        Some(Port::Word(name, inputs.to_vec()))
    }

    /// A helper that does `command` to each of `motors` in turn.
    fn spelt_out_command(&mut self, command: Operation, motors: MotorSet) -> String {
        let (letters, name) = (self.letters(motors), self.word(command));
        let input = if command.operands().is_empty() { "" } else { " :amount" };
        self.helper(
            &format!("{letters}-{name}{input}"),
            &format!("`{name}` for the motors {letters}."),
            |porter| {
                if command == Operation::OnFor {
                    return porter
                        .on_wait_off(|porter, command| porter.spelt_out_command(command, motors));
                }
                motors
                    .iter()
                    .map(|it| {
                        format!(
                            "{} {name}{input}",
                            porter.plain_selector([it].into_iter().collect())
                        )
                    })
                    .collect()
            },
        )
    }

    fn on_wait_off(&mut self, helper: impl Fn(&mut Self, Operation) -> String) -> Vec<String> {
        vec![
            helper(self, Operation::On),
            format!("{} :amount", self.word(Operation::Wait)),
            helper(self, Operation::Off),
        ]
    }

    /// A helper that does `command` to the motors in the global, and notes which are running.
    fn tracked_command(&mut self, command: Operation) -> String {
        let name = self.word(command);
        let input = if command.operands().is_empty() { "" } else { " :amount" };
        let is_toggle = command == Operation::Toggle && self.motors.tracks_running;
        let header = if is_toggle { name.clone() } else { format!("motors-{name}{input}") };
        if is_toggle {
            self.changed(format!(
                "`{name}` is now a procedure, and a global keeps track of which motors are \
                 running."
            ));
        }
        self.helper(&header, &format!("`{name}` for the selected motors."), |porter| {
            if command == Operation::OnFor {
                return porter.on_wait_off(Self::tracked_command);
            }
            let selected = porter.global("selected");
            let running = porter.motors.tracks_running.then(|| porter.global("running"));
            let all =
                porter.motors.selections.iter().copied().fold(MotorSet::default(), MotorSet::union);
            let one = |motor| {
                let only = [motor].into_iter().collect();
                let action = match running.as_ref().filter(|_| is_toggle) {
                    Some(running) => format!(
                        "ifelse {} [{}] [{}]",
                        porter.and(running, bits(only)),
                        porter.word(Operation::Off),
                        porter.word(Operation::On)
                    ),
                    None => format!("{name}{input}"),
                };
                format!(
                    "if {} [{} {action}]",
                    porter.and(&selected, bits(only)),
                    porter.plain_selector(only)
                )
            };
            let mut lines = if is_toggle || porter.motors.lacks_selector {
                all.iter().map(one).collect()
            } else {
                vec![format!("{name}{input}")]
            };
            if let Some(running) = running {
                let (either, both) =
                    (porter.or(&running, &selected), porter.and(&running, &selected));
                let now = match command {
                    Operation::On => Some(either),
                    Operation::Toggle => Some(porter.binary(Operator::Subtract, either, both)),
                    Operation::Off | Operation::Brake => {
                        Some(porter.binary(Operator::Subtract, &running, both))
                    }
                    _ => None,
                };
                lines.extend(now.map(|now| format!("set{running} {now}")));
            }
            lines.extend(
                (is_toggle && !porter.motors.lacks_selector)
                    .then(|| porter.select_again(&selected)),
            );
            lines
        })
    }

    /// Commands that give the new board the old one's power-on state, as far as that matters.
    pub(super) fn power_on_state(&mut self) -> String {
        let (old, new, wiring) = (&self.from.motors, &self.to.motors, self.setting.wiring);
        let (started, mut selected, mut parts) =
            (wiring.moved(wiring.started), Some(new.power_on_selection()), Vec::new());
        if old.power != new.power && started != MotorSet::default() {
            let selectors = self.to.opcodes.iter().filter_map(|it| {
                if let Operation::Select(motors) = it.operation { Some(motors) } else { None }
            });
            let covers = |motors: &MotorSet| {
                motors.union(started) == *motors && !self.plain_selector(*motors).is_empty()
            };
            let groups = match selectors.filter(covers).min_by_key(|motors| motors.iter().count()) {
                Some(motors) => vec![motors],
                None => started.iter().map(|motor| [motor].into_iter().collect()).collect(),
            };
            parts.extend(groups.iter().map(|&it| {
                format!(
                    "{} {} {}",
                    self.plain_selector(it),
                    self.word(Operation::SetPower),
                    old.power
                )
            }));
            selected = groups.last().copied();
        }
        let differs = selected != Some(wiring.moved(old.power_on_selection()))
            || self.motors.tracks_selection;
        if differs && self.survey.relies_on_power_on_selection() {
            parts.push(self.select(old.power_on_selection()));
        }
        if !commands(&parts).is_empty() {
            self.changed(format!(
                "The program starts by setting the motors as the old board had them: `{}`.",
                commands(&parts)
            ));
        }
        parts
            .extend(self.motors.tracks_running.then(|| format!("set{} 0", self.global("running"))));
        commands(parts)
    }
}

//! Writes the tasks as [`super::tasks`] has planned them.

use logoc_compiler::ir::ProcedureId;
use logoc_diagnostics::Span;
use logoc_dialects::Operation::{self, Every, Launch, StopRules, When, WhenOff, WhenProcess};
use logoc_syntax::ast::{Call, Expression};

use super::Porter;
use super::phrase::{Phrase, commands};
use super::tasks::{Home, MOST_TASKS, Selection, Task, pass, repeats};
use super::words::Port;
use crate::codes;
use crate::survey::{blocks, thread};

/// The bit of the task with this index, as source.
fn bit(index: usize) -> i16 {
    (1u16 << index).cast_signed()
}

impl Porter<'_> {
    /// The text between the brackets of `block`.
    fn inside(&mut self, block: &Expression) -> String {
        let text = self.phrase(block).text;
        text[1..text.len() - 1].to_owned()
    }

    pub(super) fn start_task(
        &mut self,
        operation: Operation,
        call: &Call,
        span: Span,
    ) -> Option<Port> {
        match (self.from.has_processes(), self.to.has_processes()) {
            (false, true) => return Some(self.rule_as_process(call, span)),
            (true, false) => {}
            _ => return None,
        }
        let index = self.tasks.tasks.iter().position(|task| task.site.span == span);
        let Some(index) = index.filter(|&index| self.tasks.tasks[index].home != Home::Nowhere)
        else {
            let (message, help) = match index {
                Some(_) => (
                    "this process may never end, and would keep the others from running".to_owned(),
                    "Write it as `when` rules, or as a `forever` whose commands are over quickly.",
                ),
                None => (
                    format!("only {MOST_TASKS} processes can be ported"),
                    "Join some of them, with `if` inside one `forever`.",
                ),
            };
            self.refuse(span, message, help);
            return Some(Port::Comment);
        };
        let task = self.tasks.tasks[index].clone();
        self.warn_about(&task);
        let last = &call.inputs[call.inputs.len() - 1];
        let looped = last
            .children()
            .next()
            .and_then(Expression::call)
            .filter(|_| operation == Launch && repeats(task.site));
        if let Some(looped) = looped {
            self.rescue_comments(last.span, &[looped.inputs[0].span]);
        }
        let action = self.inside(looped.map_or(last, |looped| &looped.inputs[0]));
        if task.home == Home::InPlace {
            self.changed("A `launch` that is over at once runs in its place.");
            return Some(Port::text(action));
        }
        let (remember, action) = self.with_own_selection(index, &task, action);
        if task.home == Home::Rule {
            let (condition, word) = (self.phrase(&call.inputs[0]), self.word(When));
            return Some(Port::Word(
                commands([remember, word]),
                vec![condition, Phrase::atom(format!("[{action}]"))],
            ));
        }

        self.changed("The processes have moved to the end of the file, where they take turns.");
        let action = commands([action, self.after_action(index, &task)]);
        let (start, test) = match operation {
            WhenProcess => {
                let condition = &call.inputs[0].children().next()?;
                self.rescue_comments(call.inputs[0].span, &[condition.span]);
                let condition = self.phrase(condition).enclosed();
                let (prime, test) = self.edge_helpers();
                (
                    format!("{prime} {} {condition}", bit(index)),
                    format!("if {test} {} {condition} [{action}]", bit(index)),
                )
            }
            Every => {
                let period = self.phrase(&call.inputs[0]);
                self.every(index, period, &action)
            }
            _ => (String::new(), action),
        };
        let on = self.tasks.is_guarded.then(|| self.global("rules-on"));
        let switch_on = on.as_ref().map(|on| {
            let line = format!("set{on} {}", self.or(on, ":rule"));
            let purpose = format!("Switches a rule on. Each has one bit in `{on}`.");
            format!("{} {}", self.helper("start-rule :rule", &purpose, |_| vec![line]), bit(index))
        });
        let line = self.setting.sources.line(span);
        self.tasks.tasks[index].code = match on {
            Some(on) => format!("if {} [{test}]", self.and(&on, bit(index))),
            None => test
                .trim_start_matches([' ', '\t', '\r', '\n'])
                .trim_end_matches([' ', '\t'])
                .to_owned(),
        };
        self.remarks += &super::draft::comment(&format!(
            "The {} that was here is rule {}, at the end of the file.",
            self.quote(call.word),
            bit(index)
        ));
        self.tasks.tasks[index].code.insert_str(
            0,
            &super::draft::comment(&format!("Rule {}, from line {line}", bit(index))),
        );
        Some(Port::text(commands([remember, start, switch_on.unwrap_or_default()])))
    }

    fn warn_about(&mut self, task: &Task<'_>) {
        let (plan, span) = (&self.tasks, task.site.span);
        let summary =
            pass(task.site).map_or(task.summary, |pass| self.survey.summaries.of_node(pass));
        let holds_up = match task.home {
            Home::Foreground => plan.count(Home::Foreground) > 1,
            Home::Rule | Home::Watched => plan.watches_in_rule() || plan.count(Home::Watched) > 1,
            Home::InPlace | Home::Nowhere => false,
        };
        let may_run_twice =
            !plan.starts_once && !self.survey.has(StopRules) && self.runs_often(span);
        if may_run_twice && task.home != Home::InPlace {
            let message =
                "each time that this ran it started another process, and now there is just one";
            self.warn(
                codes::PORT_CHANGES,
                span,
                message,
                "That is the same if it runs only once, or its last run has ended.",
            );
        }
        if holds_up && summary.takes_time {
            let message = format!(
                "the action on line {} takes time, and other work now waits for it",
                self.setting.sources.line(span)
            );
            self.warn(
                codes::TAKES_TURNS,
                span,
                message,
                "They used to overlap, and now take turns. Keep the action short, if that matters.",
            );
        }
    }

    /// Whether the site at `span` stands in a loop or a task, or its procedure is called twice.
    fn runs_often(&self, span: Span) -> bool {
        let program = self.survey.program;
        let loops = self.survey.uses_where(|it| {
            matches!(it, Operation::Loop | Operation::Repeat) || it.starts_task() && it != Launch
        });
        let is_called_twice = |id: ProcedureId| program.call_counts().get(id.0) > Some(&1);
        thread(program, loops.into_iter().flat_map(blocks)).iter().any(|node| node.span == span)
            || self.procedure.is_some_and(is_called_twice)
    }

    /// What the site does to remember the selection, and `action` with its own selection around it.
    fn with_own_selection(
        &mut self,
        index: usize,
        task: &Task<'_>,
        action: String,
    ) -> (String, String) {
        let (save_own, select_own) =
            self.keep(task.selection, &format!("rule-{}-motors", bit(index)));
        let keeps_it = task.selection == Selection::Unneeded
            || task.selection == self.tasks.foreground_selection
                && task.selection != Selection::Saved;
        let disturbs = self.tasks.interrupts(task) && (task.summary.selects || !keeps_it);
        let (save_other, select_other) = self.keep(
            if disturbs { self.tasks.foreground_selection } else { Selection::Unneeded },
            "saved-motors",
        );
        if !select_own.is_empty() || !select_other.is_empty() {
            self.changed(
                "Each process had its own motor selection, so each action selects what it needs.",
            );
        }
        (save_own.clone(), commands([save_other, select_own, action, save_own, select_other]))
    }

    /// What notes a selection, and what brings it back.
    fn keep(&mut self, selection: Selection, global: &str) -> (String, String) {
        match selection {
            Selection::Unneeded => Default::default(),
            Selection::Fixed(motors) => (String::new(), self.select(motors)),
            Selection::Saved => {
                let global = self.global(global);
                (format!("set{global} {}", self.global("selected")), self.select_again(&global))
            }
        }
    }

    /// A task survives its own `stoprules`, but the foreground may not. A launch runs just once.
    fn after_action(&mut self, index: usize, task: &Task<'_>) -> String {
        if !self.tasks.is_guarded {
            return String::new();
        }
        let (on, is_once) = (self.global("rules-on"), task.site.is(Launch) && !repeats(task.site));
        let own = match (is_once, task.summary.stops_rules) {
            (true, _) => format!("set{on} {}", self.and(&on, !bit(index))),
            (false, true) => format!("set{on} {}", self.or(&on, bit(index))),
            (false, false) => return String::new(),
        };
        let plan = &self.tasks;
        let family = plan.family_of(task);
        let jobs: Vec<_> = plan.tasks.iter().filter(|it| it.home == Home::Foreground).collect();
        let ends_line = !plan.is_foreground_free && family.contains(&None);
        let ends_job =
            task.home == Home::Watched && jobs.iter().any(|job| plan.family_of(job) == family);
        if !task.summary.stops_rules || !ends_line && !ends_job {
            return own;
        }
        let ends_all_for_good = jobs
            .iter()
            .all(|job| plan.family_of(job) == family && !plan.in_tasks.contains(&job.site.span));
        if self.has(Operation::Halt) && ends_all_for_good && !is_once {
            return format!(
                "if {} = 0 [{own} {}]",
                self.and(&on, bit(index)).enclosed(),
                self.word(Operation::Halt)
            );
        }
        let message = "`stoprules` in this action cannot cut short what the foreground is doing";
        let help = "A `forever` finishes its pass first, and the start line carries on. Let them \
                    check a global that this action sets.";
        self.warn(codes::PORT_CHANGES, task.site.span, message, help);
        own
    }

    /// The helpers that note a rule's condition at its start, and that say when it turns true.
    fn edge_helpers(&mut self) -> (String, String) {
        let was_true = self.global("rules-true");
        let set = format!("set{was_true} {}", self.or(&was_true, ":rule"));
        let clear = format!("if :condition = 0 [set{was_true} {was_true} - :rule]");
        let purpose =
            format!("Notes whether a rule's condition holds, as one bit in `{was_true}`.");
        let note = self.helper("watch-rule :rule :condition", &purpose, |_| vec![set, clear]);
        let was = self.and(&was_true, ":rule");
        let test = self.helper(
            "turned-true? :rule :condition",
            "Whether a rule's condition holds, and did not the last time.",
            |_| {
                vec![
                    format!("if {was} [{note} :rule :condition  output 0]"),
                    format!("{note} :rule :condition"),
                    "output :condition".to_owned(),
                ]
            },
        );
        (note, test)
    }

    /// What starts an `every`, and what tests it.
    fn every(&mut self, index: usize, period: Phrase, action: &str) -> (String, String) {
        let (mark, count) = (self.global("clock-mark"), self.global("clock"));
        let elapsed =
            self.and(&format!("({} - {mark})", self.word(Operation::Timer)), i16::MAX).enclosed();
        let purpose =
            "A clock in tenths of a second. The timer alone starts again after half a minute.";
        let clock = self.helper("tenths", purpose, |_| {
            vec![
                format!("repeat {elapsed} / 100 [set{mark} {mark} + 100  set{count} {count} + 1]"),
                format!("output {count}"),
            ]
        });
        let due = self.global(&format!("rule-{}-due", bit(index)));
        let (keep, period) = match period.as_number() {
            Some(_) => (String::new(), period.text),
            None => {
                let global = self.global(&format!("rule-{}-period", bit(index)));
                (format!("set{global} {period}"), global)
            }
        };
        let wind = format!("set{due} {clock} + {period}");
        (
            commands([keep, wind.clone()]),
            format!("if ({clock} - {due}) > -1 [{}]", commands([&wind, action])),
        )
    }

    /// `resett` must not upset the clock that `every` goes by.
    pub(super) fn timer(&mut self, operation: Operation) -> Option<Port> {
        let step = self.to.timing.timer_step();
        if operation == Operation::Timer && step > self.from.timing.timer_step() {
            self.changed(format!("`timer` goes up in steps of {step} ms."));
        }
        if operation == Operation::Timer || !self.tasks.tasks.iter().any(|task| task.site.is(Every))
        {
            return None;
        }
        let (mark, timer, reset) =
            (self.global("clock-mark"), self.word(Operation::Timer), self.word(operation));
        let purpose = "Starts the timer again, and keeps the clock going.";
        Some(Port::Word(
            self.helper("restart-timer", purpose, |_| {
                vec![format!("set{mark} {mark} - {timer}"), reset]
            }),
            Vec::new(),
        ))
    }

    pub(super) fn stop_rules(&mut self, operation: Operation, span: Span) -> Option<Port> {
        if self.from.has_processes() == self.to.has_processes() {
            return None;
        }
        if operation == WhenOff {
            return Some(self.end_rule_as_process());
        }
        let Some(stopped) = self.tasks.stopped_by(span) else {
            let message =
                "which processes this `stoprules` ends depends on the `launch` that it runs under";
            self.refuse(
                span,
                message,
                "Give each family its own copy of the procedures that start and stop its \
                 processes.",
            );
            return Some(Port::Comment);
        };
        let (rule, others): (Vec<_>, Vec<_>) =
            stopped.into_iter().partition(|&it| self.tasks.tasks[it].home == Home::Rule);
        let mut parts: Vec<_> = rule.iter().map(|_| self.word(WhenOff)).collect();
        if !others.is_empty() {
            let on = self.global("rules-on");
            let is_all = others.len()
                == self.tasks.count(Home::Watched) + self.tasks.count(Home::Foreground);
            let kept = !others.into_iter().fold(0, |bits, index| bits | bit(index));
            parts
                .push(format!("set{on} {}", if is_all { "0".into() } else { self.and(&on, kept) }));
        }
        self.remarks += &super::draft::comment(self.text(span));
        Some(Port::text(commands(parts)))
    }

    /// What each start line does first and last, so that its tasks run.
    pub(super) fn task_frame(&mut self) -> (String, String) {
        let code = |porter: &Self, home| -> Vec<_> {
            porter
                .tasks
                .tasks
                .iter()
                .filter(|it| it.home == home)
                .map(|it| it.code.clone())
                .collect()
        };
        let (mut watched, mut jobs) = (code(self, Home::Watched), code(self, Home::Foreground));
        if watched.is_empty() && jobs.is_empty() {
            return Default::default();
        }
        let on = self.tasks.is_guarded.then(|| self.global("rules-on"));
        let mut opening: Vec<_> = on.iter().map(|on| format!("set{on} 0")).collect();
        let mut lines = Vec::new();
        let uses_rule = !watched.is_empty() && self.tasks.watches_in_rule();
        if uses_rule {
            watched.push("output 0".to_owned());
            let purpose = "Tests each rule, and runs those that are due. It is the condition of \
                           the one `when`, which calls it all the time and so needs no action.";
            let check = self.helper("check-rules", purpose, |_| watched);
            let arm = format!("{} [{check}] []", self.word(When));
            if self.tasks.is_foreground_free { &mut lines } else { &mut opening }.push(arm);
        } else {
            jobs.append(&mut watched);
        }
        let is_single_launch = on.is_none()
            && self.tasks.tasks.iter().any(|it| it.home == Home::Foreground && !repeats(it.site));
        let finish =
            if uses_rule { format!("{} stop", self.word(WhenOff)) } else { "stop".to_owned() };
        jobs.extend(on.map(|on| format!("if {on} = 0 [{finish}]")));
        if is_single_launch {
            lines.append(&mut jobs);
        } else if !jobs.is_empty() {
            lines.push("loop [".to_owned());
            lines.extend(jobs.into_iter().map(|job| format!("  {job}")));
            lines.push("]".to_owned());
        }
        (
            commands(opening),
            self.helper(
                "run-rules",
                "Keeps the old processes going, once the start line has finished.",
                |_| lines,
            ),
        )
    }
}

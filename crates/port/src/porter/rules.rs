//! Writes the tasks as [`super::tasks`] has planned them.

use logoc_compiler::ir::ProcedureId;
use logoc_diagnostics::Span;
use logoc_dialects::Operation::{self, Every, Launch, StopRules, When, WhenOff, WhenProcess};
use logoc_syntax::ast::{Call, Expression, ExpressionKind};

use super::phrase::{Phrase, at_margin, commands, sequence, with_block};
use super::tasks::{Home, MOST_TASKS, Pause, Selection, Task, bit, repeats};
use super::words::Port;
use super::{Porter, draft};
use crate::codes;
use crate::survey::{blocks, thread};

impl Porter<'_> {
    /// The text between the brackets of `block`, where the statement `left_out` is a comment.
    fn inside(&mut self, block: &Expression, left_out: Option<Span>) -> String {
        let ExpressionKind::Block(statements) = &block.kind else { return String::new() };
        let kept = statements.iter().filter(|it| Some(it.span) != left_out);
        let mut parts = self.statements(kept);
        parts.extend(left_out.map(|span| (span, draft::comment(self.text(span)))));
        let text = draft::splice(self.source(), block.span, parts);
        text[1..text.len() - 1].to_owned()
    }

    /// The condition in the brackets of the `when` or `waituntil` that is `word`.
    fn condition(&mut self, word: &Expression) -> Option<Phrase> {
        let brackets = word.children().next()?;
        let condition = brackets.children().next()?;
        self.rescue_comments(brackets.span, &[condition.span]);
        Some(self.phrase(condition).enclosed())
    }

    /// The word at `site` that starts a rule or a process, unless it can stay as it is.
    pub(super) fn start_task(&mut self, call: &Call, site: &Expression) -> Option<Port> {
        match (self.from.has_processes(), self.to.has_processes()) {
            (false, true) => return Some(self.rule_as_process(call, site.span)),
            (true, false) => {}
            _ => return None,
        }
        let Some(index) = self.tasks.tasks.iter().position(|task| task.site.span == site.span)
        else {
            let message = format!("only {MOST_TASKS} processes can be ported");
            self.refuse(site.span, message, "Join some of them, with `if` inside one `forever`.");
            return Some(Port::Comment);
        };
        let task = self.tasks.tasks[index].clone();
        self.warn_about(&task);
        match task.home {
            Home::Nowhere => {
                let message = "this process may never end, and would keep the others from running";
                let help =
                    "Write it as `when` rules, or as a `forever` whose commands are over quickly.";
                self.refuse(site.span, message, help);
                Some(Port::Comment)
            }
            Home::InPlace => Some(self.run_in_place(&task, call)),
            Home::Rule => Some(self.keep_as_rule(index, &task, call)),
            Home::Foreground | Home::Watched => self.move_to_end(index, &task, call, site),
        }
    }

    fn run_in_place(&mut self, task: &Task<'_>, launch: &Call) -> Port {
        let action = self.inside(&launch.inputs[0], None);
        self.changed("A `launch` that is over at once runs in its place.");
        let before =
            self.survey.selections_at(task.site.span).pop().filter(|_| task.summary.selects);
        let select_again = before.map(|motors| self.select(motors)).unwrap_or_default();
        Port::text(commands([action, select_again]))
    }

    fn keep_as_rule(&mut self, index: usize, task: &Task<'_>, when: &Call) -> Port {
        let action = self.inside(&when.inputs[1], None);
        let [remember, before, after] = self.own_selection(index, task);
        let action = Phrase::atom(format!("[{}]", commands([before, action, after])));
        let condition = self.phrase(&when.inputs[0]);
        Port::Word(commands([remember, self.word(When)]), vec![condition, action])
    }

    /// Writes the task's code for the end of the file, and returns what starts it at its `site`.
    fn move_to_end(
        &mut self,
        index: usize,
        task: &Task<'_>,
        call: &Call,
        site: &Expression,
    ) -> Option<Port> {
        let mut block = call.inputs.last()?;
        if task.site.is(Launch) && repeats(task.site) {
            let pass = block.children().next()?.children().next()?;
            self.rescue_comments(block.span, &[pass.span]);
            block = pass;
        }
        let action = at_margin(&self.inside(block, task.pause.map(|(_, span)| span)));
        let [remember, before, after] = self.own_selection(index, task);
        self.changed("The processes have moved to the end of the file, where they take turns.");
        let action = sequence([&before, &action, &after, &self.after_action(index, task)]);
        let (get_ready, test) = self.trigger(index, site, block, action)?;
        let (switch_on, code) = self.guard(index, test);

        let (number, line) = (bit(index), self.setting.sources.line(site.span));
        self.tasks.tasks[index].code =
            draft::comment(&format!("Rule {number}, from line {line}")) + &code;
        let word = self.quote(call.word);
        self.remarks += &draft::comment(&format!(
            "The {word} that was here is rule {number}, at the end of the file."
        ));
        let set_going = (self.tasks.last_to_start == Some(index)).then(|| self.rule_for_all());
        Some(Port::text(commands([remember, get_ready, switch_on, set_going.unwrap_or_default()])))
    }

    /// What switches a task on, and its `code` such that it runs only then, if tasks need that.
    fn guard(&mut self, index: usize, code: String) -> (String, String) {
        if !self.tasks.is_guarded {
            return (String::new(), code);
        }
        let on = self.global("rules-on");
        let line = format!("set{on} {}", self.or(&on, ":rule"));
        let purpose = format!("Switches a rule on. Each has one bit in `{on}`.");
        let switch_on = self.helper("start-rule :rule", &purpose, |_| vec![line]);
        let guarded = with_block(&format!("if {}", self.and(&on, bit(index))), &code);
        (format!("{switch_on} {}", bit(index)), guarded)
    }

    /// What the `site` of a task does to get it ready, and what runs its `action` when that is due.
    fn trigger(
        &mut self,
        index: usize,
        site: &Expression,
        block: &Expression,
        action: String,
    ) -> Option<(String, String)> {
        let task = self.tasks.tasks[index].clone();
        if task.site.is(WhenProcess) {
            let inputs = format!("{} {}", bit(index), self.condition(site)?);
            let (note, test) = self.edge_helpers();
            return Some((
                format!("{note} {inputs}"),
                with_block(&format!("if {test} {inputs}"), &action),
            ));
        }
        if task.site.is(Every) {
            let period = self.phrase(site.children().next()?);
            let clock = self.clock(index, &period);
            // An action that overruns its period puts the later ones back.
            let next = if task.summary.takes_time { &clock.begin } else { &clock.carry_on };
            let test = clock.when_due(&sequence([next, &action]));
            return Some((commands([clock.set_up, clock.begin]), test));
        }
        let Some((pause, _)) = task.pause else { return Some((String::new(), action)) };
        self.changed("A `forever` that waits between its passes lets the others run meanwhile.");
        let (Pause::Before(tenths) | Pause::After(tenths)) = pause else {
            let condition = self.condition(block.children().next()?)?;
            return Some((String::new(), with_block(&format!("if {condition}"), &action)));
        };
        let clock = self.clock(index, &Phrase::atom(tenths));
        let test = clock.when_due(&sequence([&action, &clock.begin]));
        Some((if pause == Pause::Before(tenths) { clock.begin } else { clock.skip }, test))
    }

    fn warn_about(&mut self, task: &Task<'_>) {
        let (plan, span) = (&self.tasks, task.site.span);
        let holds_up = match task.home {
            Home::Foreground => plan.count(Home::Foreground) > 1,
            Home::Rule | Home::Watched => plan.watches_in_rule() || plan.count(Home::Watched) > 1,
            Home::InPlace | Home::Nowhere => false,
        };
        let is_ported = !matches!(task.home, Home::InPlace | Home::Nowhere);
        let may_run_twice =
            !plan.starts_once && !self.survey.has(StopRules) && self.runs_often(span);
        if may_run_twice && is_ported {
            let message =
                "each time that this ran it started another process, and now there is just one";
            self.warn(
                codes::PORT_CHANGES,
                span,
                message,
                "That is the same if it runs only once, or its last run has ended.",
            );
        }
        if holds_up && task.holds_on(self.survey) {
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

    /// What gives a task its own selection: at its site, before its action, and after that.
    fn own_selection(&mut self, index: usize, task: &Task<'_>) -> [String; 3] {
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
        [save_own.clone(), commands([save_other, select_own]), commands([save_own, select_other])]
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
        if !self.tasks.is_guarded || !self.survey.flows.of_sequence(task.turn()).continues {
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
        let note = self
            .helper("watch-rule :rule :condition", &purpose, |_| vec![set.clone(), clear.clone()]);
        let was = self.and(&was_true, ":rule");
        // It does not call the other, as it may have to run on top of a deep stack.
        let test = self.helper(
            "turned-true? :rule :condition",
            "Whether a rule's condition holds, and did not the last time.",
            |_| {
                vec![
                    format!("if {was} ["),
                    format!("  {clear}"),
                    "  output 0".to_owned(),
                    "]".to_owned(),
                    format!("if :condition [{set}]"),
                    "output :condition".to_owned(),
                ]
            },
        );
        (note, test)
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
        self.remarks += &draft::comment(self.text(span));
        Some(Port::text(commands(parts)))
    }
}

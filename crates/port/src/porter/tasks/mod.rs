//! Plans how processes share a board that has only a foreground and one rule.
//!
//! Once the start line has finished, the foreground is free to run the `forever`s. The other
//! processes are watched: by the rule itself if there is just one `when`, and else by a procedure
//! that tests them all, which the foreground or the rule calls every millisecond.

mod families;
mod task;

use std::collections::{HashMap, HashSet};

use logoc_compiler::ir::{Node, ProcedureId, Routine};
use logoc_diagnostics::Span;
use logoc_dialects::Operation;

use self::families::{Families, families};
use self::task::pass;
pub(super) use self::task::{Home, MOST_TASKS, Pause, Selection, Task, bit, repeats};
use super::Setting;
use crate::survey::{Summary, Survey, blocks, in_tasks, thread};

pub(super) struct Plan<'a> {
    pub tasks: Vec<Task<'a>>,
    /// Whether the start line has nothing left to wait for, once it has started a task.
    pub is_foreground_free: bool,
    /// Whether each task is started exactly once.
    pub starts_once: bool,
    /// Whether a global must say which tasks are on.
    pub is_guarded: bool,
    /// The task whose site sets the rule going, if all that are watched begin at that moment.
    pub last_to_start: Option<usize>,
    /// What the foreground needs selected after the rule has interrupted it.
    pub foreground_selection: Selection,
    /// The sites and the `stoprules` that may run in a task.
    pub in_tasks: HashSet<Span>,
    families: HashMap<Span, Families>,
}

impl<'a> Plan<'a> {
    pub fn of(Setting { survey, from, to, .. }: Setting<'a>) -> Self {
        let program = survey.program;
        let sites =
            survey.uses_where(|it| it.starts_task() && from.has_processes() && !to.has_processes());
        let task = |&site: &&'a Node| {
            let summary = survey.summaries.of_all(blocks(site));
            Task {
                site,
                summary,
                home: Home::Watched,
                selection: Selection::Unneeded,
                pause: None,
                code: String::new(),
            }
        };
        let tasks: Vec<_> = sites.iter().take(MOST_TASKS).map(task).collect();
        let starts_once = start_exactly_once(survey, &survey.uses_where(Operation::starts_task));
        let is_foreground_free =
            !program.start_lines.iter().any(|it| survey.summaries.of_node(&it.body).outlasts_start);
        let mut plan = Self {
            is_foreground_free,
            starts_once,
            is_guarded: survey.has(Operation::StopRules) || !starts_once,
            last_to_start: None,
            foreground_selection: Selection::Unneeded,
            in_tasks: in_tasks(program).iter().map(|node| node.span).collect(),
            families: families(survey, &tasks),
            tasks,
        };
        plan.find_homes(survey, to.word_for(Operation::When).is_some());
        if to.word_for(Operation::Timer).is_some() {
            plan.find_pauses();
        }
        if !plan.is_foreground_free && !plan.is_guarded {
            plan.last_to_start = plan.last_of_one_moment(survey);
            plan.is_guarded = plan.last_to_start.is_none();
        }
        plan.find_selections(survey);
        plan
    }

    fn find_homes(&mut self, survey: &Survey<'_>, has_rule: bool) {
        let is_slow_forever = |task: &Task<'_>| {
            repeats(task.site)
                && pass(task.site).is_some_and(|it| survey.summaries.of_node(it).takes_time)
        };
        let has_slow_forever = self.tasks.iter().any(is_slow_forever);
        let only_forevers = self.tasks.iter().all(|task| repeats(task.site));
        let mut is_free = self.is_foreground_free;
        for task in &mut self.tasks {
            let Summary { takes_time, selects, is_open_ended, .. } = task.summary;
            // In a task, the motors that are selected need not be the task's own.
            let can_select_again = !self.in_tasks.contains(&task.site.span)
                && survey.selections_at(task.site.span).len() == 1;
            task.home = match () {
                () if repeats(task.site)
                    && self.is_foreground_free
                    && (only_forevers || is_slow_forever(task)) =>
                {
                    Home::Foreground
                }
                () if repeats(task.site) || !task.site.is(Operation::Launch) => Home::Watched,
                () if !takes_time && (!selects || can_select_again) => Home::InPlace,
                () if takes_time && !has_slow_forever && std::mem::take(&mut is_free) => {
                    Home::Foreground
                }
                () if is_open_ended => Home::Nowhere,
                () => Home::Watched,
            };
        }
        let stops = survey.uses(Operation::StopRules);
        let is_simply_stopped = stops.is_empty()
            || self.count(Home::Foreground) == 0
                && stops.iter().all(|it| !self.in_tasks.contains(&it.span));
        let mut watched = self.tasks.iter_mut().filter(|task| task.home == Home::Watched);
        if let (Some(only), None) = (watched.next(), watched.next())
            && (only.site.is(Operation::WhenProcess) && has_rule && is_simply_stopped)
            && !only.summary.starts_task
        {
            only.home = Home::Rule;
        }
        // A launch that is watched has to switch itself off.
        self.is_guarded |= self.tasks.iter().any(|it| {
            it.home == Home::Watched && !repeats(it.site) && it.site.is(Operation::Launch)
        });
    }

    /// A `forever` that has the foreground to itself may wait as it did.
    fn find_pauses(&mut self) {
        let is_shared = self.count(Home::Foreground) > 1;
        for task in self.tasks.iter_mut().filter(|it| is_shared || it.home == Home::Watched) {
            task.pause = pass(task.site).and_then(Pause::of).map(|(pause, it)| (pause, it.span));
        }
    }

    /// The last watched task, if one block starts them all with no wait in between.
    fn last_of_one_moment(&self, survey: &Survey<'_>) -> Option<usize> {
        let is_watched = |task: &Task<'_>| task.home == Home::Watched;
        let first = self.tasks.iter().find(|task| is_watched(task))?.site;
        let last = self.tasks.iter().rposition(is_watched)?;
        let is_at_one_moment = |routine: &Routine| {
            let place = |site| routine.statements().iter().position(|it| std::ptr::eq(it, site));
            let between = &routine.statements()[place(first)?..=place(self.tasks[last].site)?];
            Some(!survey.summaries.of_all(between).takes_time)
        };
        survey.program.routines().find_map(is_at_one_moment)?.then_some(last)
    }

    fn find_selections(&mut self, survey: &Survey<'_>) {
        let met = |nodes: Vec<&Node>| -> Vec<_> {
            let commands = nodes
                .into_iter()
                .filter(|it| it.as_operation().is_some_and(Operation::drives_motors));
            commands.flat_map(|it| survey.selections_at(it.span)).collect()
        };
        if survey.uses_where(|it| matches!(it, Operation::Select(_))).is_empty() {
            return;
        }
        for task in self
            .tasks
            .iter_mut()
            .filter(|it| it.summary.inherits_selection && it.home != Home::InPlace)
        {
            task.selection = Selection::among(
                blocks(task.site).iter().flat_map(|it| survey.selections_at(it.span)),
            );
        }
        if self.tasks.iter().any(|it| {
            self.interrupts(it) && (it.summary.selects || it.selection != Selection::Unneeded)
        }) {
            let nodes = self.interruptible(survey);
            // A task that the foreground starts later takes its selection along.
            let handed_on = self.tasks.iter().filter(|task| task.selection == Selection::Saved);
            let handed_on: Vec<_> =
                handed_on.flat_map(|task| survey.selections_at(task.site.span)).collect();
            self.foreground_selection = Selection::among(met(nodes).into_iter().chain(handed_on));
        }
    }

    /// The procedures that the rule may enter while the foreground is in the middle of one. With
    /// `any_procedure` unset, only those that the foreground may be in itself.
    pub fn interrupting_procedures(
        &self,
        survey: &Survey<'_>,
        any_procedure: bool,
    ) -> HashSet<ProcedureId> {
        let callees =
            |nodes: Vec<&Node>| nodes.into_iter().filter_map(Node::callee).collect::<HashSet<_>>();
        let in_rule =
            self.tasks.iter().filter(|task| self.interrupts(task) || task.home == Home::InPlace);
        let (in_rule, in_foreground) = (
            callees(thread(survey.program, in_rule.flat_map(|it| blocks(it.site)))),
            callees(self.interruptible(survey)),
        );
        if any_procedure && !in_foreground.is_empty() { in_rule } else { &in_rule & &in_foreground }
    }

    /// Whether `task` runs in the board's rule.
    pub fn interrupts(&self, task: &Task<'_>) -> bool {
        task.home == Home::Rule || task.home == Home::Watched && self.watches_in_rule()
    }

    /// The code of the foreground that the rule may interrupt.
    fn interruptible<'s>(&'s self, survey: &Survey<'s>) -> Vec<&'s Node> {
        let program = survey.program;
        let lines = program.start_lines.iter().filter(|_| !self.is_foreground_free);
        let mut roots: Vec<_> =
            lines.flat_map(|line| self.after_first_task(line, survey)).collect();
        let met: HashSet<_> = thread(program, roots.clone()).iter().map(|it| it.span).collect();
        let jobs = self.tasks.iter().filter(|task| {
            task.home == Home::Foreground
                || task.home == Home::InPlace && met.contains(&task.site.span)
        });
        roots.extend(jobs.flat_map(|task| blocks(task.site)));
        thread(program, roots)
    }

    /// The statements of a start `line`, without those that are sure to come before its first task.
    fn after_first_task<'s>(&self, mut line: &'s Routine, survey: &Survey<'s>) -> Vec<&'s Node> {
        let is_in_place = |node: &Node| {
            self.tasks.iter().any(|it| it.home == Home::InPlace && it.site.span == node.span)
                && !survey.summaries.of_all(blocks(node)).starts_task
        };
        let mut later = Vec::new();
        loop {
            let statements = line.statements();
            let starts = |it: &Node| survey.summaries.of_node(it).starts_task && !is_in_place(it);
            let rest = &statements[statements.iter().position(starts).unwrap_or(0)..];
            let Some((first, others)) = rest.split_first() else { return later };
            later.extend(others);
            match first.callee().filter(|&it| starts(first) && !survey.calls.is_recursive(it)) {
                Some(callee) => {
                    later.extend(&first.operands);
                    line = &survey.program[callee];
                }
                None => return [later, vec![first]].concat(),
            }
        }
    }

    pub fn count(&self, home: Home) -> usize {
        self.tasks.iter().filter(|task| task.home == home).count()
    }

    /// Whether it is the rule that tests the watched tasks, as the foreground is busy.
    pub fn watches_in_rule(&self) -> bool {
        !self.is_foreground_free || self.count(Home::Foreground) > 0
    }

    pub fn tracks_selection(&self) -> bool {
        self.foreground_selection == Selection::Saved
            || self.tasks.iter().any(|it| it.selection == Selection::Saved)
    }
}

/// Whether one start line is sure to run each of `sites` once, and nothing else runs them.
fn start_exactly_once(survey: &Survey<'_>, sites: &[&Node]) -> bool {
    let mut lines = survey
        .program
        .start_lines
        .iter()
        .filter(|it| survey.summaries.of_node(&it.body).starts_task);
    let (Some(line), None) = (lines.next(), lines.next()) else { return false };
    let (mut unread, mut found) = (vec![&line.body], 0);
    while let Some(body) = unread.pop().filter(|body| !body.may_leave()) {
        for statement in &body.operands {
            found += usize::from(statement.starts_task());
            let callee = statement.callee().filter(|&callee| {
                survey.calls.callers(callee).count() <= usize::from(!std::ptr::eq(body, &line.body))
            });
            unread.extend(
                callee
                    .filter(|_| survey.summaries.of_node(statement).starts_task)
                    .map(|it| &survey.program[it].body),
            );
        }
        if found > sites.len() || unread.len() > MOST_TASKS {
            return false;
        }
    }
    found == sites.len()
}

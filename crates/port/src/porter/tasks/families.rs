//! Which processes each `stoprules` ends.

use std::collections::{BTreeSet, HashMap};

use logoc_diagnostics::Span;
use logoc_dialects::Operation;

use super::{Home, Plan, Task};
use crate::survey::{Survey, blocks, thread};

/// A family is known by the `launch` that began it. Start lines have none.
pub(super) type Families = BTreeSet<Option<Span>>;

impl Plan<'_> {
    /// The tasks that the `stoprules` at `span` ends, unless that depends on who runs it.
    pub fn stopped_by(&self, span: Span) -> Option<Vec<usize>> {
        let own = self.family(span);
        let mut stopped = Vec::new();
        for (index, task) in
            self.tasks.iter().enumerate().filter(|(_, task)| task.home != Home::InPlace)
        {
            let family = self.family_of(task);
            if !own.is_disjoint(&family) {
                stopped.push((own.len() == 1 && family == own).then_some(index)?);
            }
        }
        Some(stopped)
    }

    pub fn family_of(&self, task: &Task<'_>) -> Families {
        if task.site.is(Operation::Launch) {
            [Some(task.site.span)].into()
        } else {
            self.family(task.site.span)
        }
    }

    fn family(&self, span: Span) -> Families {
        self.families.get(&span).cloned().unwrap_or_else(|| [None].into())
    }
}

/// The families in which each site and each `stoprules` may run.
pub(super) fn families(survey: &Survey<'_>, tasks: &[Task<'_>]) -> HashMap<Span, Families> {
    let mut families = HashMap::<Span, Families>::new();
    let lines: Vec<_> = survey.program.start_lines.iter().map(|line| &line.body).collect();
    let mut unread = vec![(lines, None)];
    while let Some((roots, family)) = unread.pop() {
        for node in thread(survey.program, roots) {
            let is_task =
                node.starts_task() && tasks.iter().any(|task| task.site.span == node.span);
            if !is_task && !node.is(Operation::StopRules) {
                continue;
            }
            if families.entry(node.span).or_default().insert(family) && is_task {
                let own = if node.is(Operation::Launch) { Some(node.span) } else { family };
                unread.push((blocks(node).iter().collect(), own));
            }
        }
    }
    families
}

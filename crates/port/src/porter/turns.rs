//! The two procedures in which tasks take turns: one for the rule, and one for the foreground.

use logoc_compiler::ir::Routine;
use logoc_dialects::Operation::{When, WhenOff};

use super::Porter;
use super::phrase::{commands, with_block};
use super::tasks::{Home, repeats};

impl Porter<'_> {
    fn code_of(&self, home: Home) -> Vec<String> {
        self.tasks.tasks.iter().filter(|it| it.home == home).map(|it| it.code.clone()).collect()
    }

    /// The `when` that tests all the watched tasks. Their sites must have been rewritten.
    pub(super) fn rule_for_all(&mut self) -> String {
        let lines = [self.code_of(Home::Watched), vec!["output 0".to_owned()]].concat();
        let purpose = "Tests each rule, and runs those that are due. It is the condition of the \
                       one `when`, which calls it all the time and so needs no action.";
        format!("{} [{}] []", self.word(When), self.helper("check-rules", purpose, |_| lines))
    }

    /// What each start line does first and last, so that its tasks run.
    pub(super) fn task_frame(&mut self) -> (String, String) {
        let (mut watched, mut jobs) = (self.code_of(Home::Watched), self.code_of(Home::Foreground));
        if watched.is_empty() && jobs.is_empty() || self.tasks.last_to_start.is_some() {
            return Default::default();
        }
        let on = self.tasks.is_guarded.then(|| self.global("rules-on"));
        let mut opening: Vec<_> = on.iter().map(|on| format!("set{on} 0")).collect();
        let mut lines = Vec::new();
        let uses_rule = !watched.is_empty() && self.tasks.watches_in_rule();
        if uses_rule {
            let rule = self.rule_for_all();
            if self.tasks.is_foreground_free { &mut lines } else { &mut opening }.push(rule);
        } else {
            jobs.append(&mut watched);
        }
        let survey = self.survey;
        let may_finish = |line: &Routine| {
            survey.summaries.of_node(&line.body).starts_task && self.continues(line)
        };
        if !self.tasks.is_foreground_free && !survey.program.start_lines.iter().any(may_finish) {
            return (commands(opening), String::new());
        }

        let is_single_launch = on.is_none()
            && self.tasks.tasks.iter().any(|it| it.home == Home::Foreground && !repeats(it.site));
        let finish =
            if uses_rule { format!("{} stop", self.word(WhenOff)) } else { "stop".to_owned() };
        jobs.extend(on.map(|on| format!("if {on} = 0 [{finish}]")));
        if is_single_launch {
            lines.append(&mut jobs);
        } else if !jobs.is_empty() {
            let jobs: String = jobs.iter().map(|job| format!("{}\n", job.trim_end())).collect();
            lines.push(with_block("loop", &jobs));
        }
        let purpose = "Keeps the old processes going, once the start line has finished.";
        (commands(opening), self.helper("run-rules", purpose, |_| lines))
    }
}

//! A board's one rule, ported to a board with processes.
//!
//! The rule replaces the one before it, holds up the foreground, and shares its motor selection.
//! A process does none of these by itself.

use logoc_compiler::ir::Node;
use logoc_diagnostics::Span;
use logoc_dialects::Operation::{StopRules, When, WhenOff, WhenProcess};
use logoc_syntax::ast::Call;

use super::phrase::{Phrase, commands};
use super::words::Port;
use super::{Porter, Setting, tasks};
use crate::codes;
use crate::survey::{blocks, thread};

pub(super) struct Plan<'a> {
    /// Each `when`, in source order.
    sites: Vec<&'a Node>,
    /// Whether a rule changes the rule. `stoprules` would then end the wrong processes.
    numbers_rules: bool,
    foreground_selects: bool,
}

impl<'a> Plan<'a> {
    pub fn of(Setting { survey, .. }: Setting<'a>, tasks: &tasks::Plan<'_>) -> Self {
        let mut changes = survey.uses(When).iter().chain(survey.uses(WhenOff));
        let foreground =
            thread(survey.program, survey.program.start_lines.iter().map(|line| &line.body));
        Self {
            sites: survey.uses_where(|operation| operation == When),
            numbers_rules: changes.any(|change| tasks.in_tasks.contains(&change.span)),
            foreground_selects: foreground.iter().any(|it| it.as_selection().is_some()),
        }
    }
}

impl Porter<'_> {
    pub(super) fn rule_as_process(&mut self, call: &Call, span: Span) -> Port {
        let mut inputs = self.phrases(&call.inputs);
        let index = self.processes.sites.partition_point(|site| site.span < span);
        let site = self.processes.sites.get(index);
        let action =
            site.map(|site| self.survey.summaries.of_all(blocks(site))).unwrap_or_default();
        let is_busy = !self.tasks.is_foreground_free;
        if action.takes_time && is_busy {
            let message =
                "this action used to hold up the rest of the program, and now runs beside it";
            let help = "If the rest must wait, let the action set a global, and wait for that.";
            self.warn(codes::PORT_CHANGES, span, message, help);
        }
        if (action.selects && is_busy || action.inherits_selection)
            && self.processes.foreground_selects
        {
            let message = "this rule shared its motor selection with the rest of the program, and \
                           now has its own";
            let help = "Select the motors before each command that drives them.";
            self.warn(codes::PORT_CHANGES, span, message, help);
        }
        let before = if self.processes.numbers_rules {
            let (active, number) = (self.global("active-rule"), index + 1);
            let message =
                "a process cannot end itself, so an old rule stays and only skips its action";
            self.warn(
                codes::PORT_CHANGES,
                span,
                message,
                "Each `when` that runs takes up one more process.",
            );
            inputs[1] = Phrase::atom(format!("[if {active} = {number} {}]", inputs[1]));
            format!("set{active} {number}")
        } else if self.processes.sites.len() > 1 || !self.tasks.starts_once {
            self.changed("A `when` replaced the rule before it, and `stoprules` now sees to that.");
            self.word(StopRules)
        } else {
            String::new()
        };
        Port::Word(commands([before, self.word(WhenProcess)]), inputs)
    }

    pub(super) fn end_rule_as_process(&mut self) -> Port {
        let end = match self.processes.numbers_rules {
            true => format!("set{} 0", self.global("active-rule")),
            false => self.word(StopRules),
        };
        self.changed(format!("`{}` is written `{end}`.", self.word(WhenOff)));
        Port::text(end)
    }
}

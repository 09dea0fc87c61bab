//! Rewrites source for another dialect.
//!
//! The new text is the old text with parts replaced, so names, comments and layout stay. Each
//! module adds to [`Porter`] what it takes to carry one subject over.

mod additions;
mod arithmetic;
mod clock;
mod data;
mod draft;
mod expression;
mod file;
mod infrared;
mod motors;
mod phrase;
mod ports;
mod processes;
mod rules;
mod saving;
mod sound;
mod tasks;
mod turns;
mod variables;
mod words;

use std::collections::HashSet;

use logoc_compiler::ir::{Kind, ProcedureId};
use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Code, Diagnostic, FileId, SourceFile, Sources, Span};
use logoc_dialects::Dialect;
use logoc_syntax::ast;

use self::additions::Additions;
pub(crate) use self::draft::Finished;
pub(crate) use self::saving::Saving;
use crate::codes;
use crate::survey::Survey;
use crate::wiring::Wiring;

/// What the porter reads from.
#[derive(Clone, Copy)]
pub(crate) struct Setting<'a> {
    pub sources: &'a Sources,
    pub file: FileId,
    pub ast: &'a ast::Program,
    pub survey: &'a Survey<'a>,
    pub wiring: &'a Wiring,
    pub from: &'a Dialect,
    pub to: &'a Dialect,
    /// What the `; target:` line says.
    pub target: &'a str,
    pub saving: Saving,
}

/// What the porter writes.
pub(crate) struct Rewritten {
    pub source: Finished,
    /// What has changed, in sentences.
    pub changes: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether `record` events are no longer one for one.
    pub reshapes_data: bool,
}

pub(crate) fn rewrite(setting: Setting<'_>) -> Rewritten {
    // How many globals the helpers take is only known once they are written.
    let (trial, helper_globals) = Porter::new(setting, usize::MAX).finish();
    let room = setting.to.memory.globals.saturating_sub(helper_globals);
    if variables::fit(setting, room) { trial } else { Porter::new(setting, room).finish().0 }
}

struct Porter<'a> {
    setting: Setting<'a>,
    from: &'a Dialect,
    to: &'a Dialect,
    survey: &'a Survey<'a>,
    additions: Additions,
    variables: variables::Plan,
    tasks: tasks::Plan<'a>,
    processes: processes::Plan<'a>,
    motors: motors::Plan,
    data: data::Plan,
    keeps_infrared_words: bool,
    /// Each `not` whose input need not be 0 or 1.
    nots_of_numbers: HashSet<Span>,
    /// The procedure that is all of start line 1, if nothing else calls it.
    entry: Option<ProcedureId>,
    /// The procedure being rewritten.
    procedure: Option<ProcedureId>,
    /// Comments for the statement being rewritten.
    remarks: String,
    changes: Vec<String>,
    diagnostics: Vec<Diagnostic>,
    reported: HashSet<String>,
}

impl<'a> Porter<'a> {
    /// A porter that may use `room` globals for the program's own variables.
    fn new(setting: Setting<'a>, room: usize) -> Self {
        let Setting { ast, survey, from, to, .. } = setting;
        let mut additions = Additions::new(ast, to);
        let mut nots_of_numbers = HashSet::new();
        survey.program.walk(|node| {
            nots_of_numbers.extend((node.kind == Kind::NotNumber).then_some(node.span))
        });
        let tasks = tasks::Plan::of(setting);
        Self {
            setting,
            from,
            to,
            survey,
            variables: variables::Plan::of(setting, room, &tasks, &mut additions),
            additions,
            motors: motors::Plan::of(setting, tasks.tracks_selection()),
            processes: processes::Plan::of(setting, &tasks),
            tasks,
            entry: file::entry(survey.program),
            data: data::Plan::of(setting),
            keeps_infrared_words: infrared::is_unaffected(setting),
            nots_of_numbers,
            procedure: None,
            remarks: String::new(),
            changes: Vec::new(),
            diagnostics: Vec::new(),
            reported: HashSet::new(),
        }
    }

    /// The result, and how many globals its helpers take.
    fn finish(mut self) -> (Rewritten, usize) {
        self.check_room_for_data();
        let source = Finished::of(&self.file(), self.setting.file);
        let Self { changes, diagnostics, .. } = self;
        (
            Rewritten { source, changes, diagnostics, reshapes_data: self.data.reshapes() },
            self.additions.globals.len(),
        )
    }

    fn source(&self) -> &'a SourceFile {
        &self.setting.sources[self.setting.file]
    }

    fn text(&self, span: Span) -> &'a str {
        self.setting.sources.text(span)
    }

    fn quote(&self, span: Span) -> String {
        quote(self.text(span))
    }

    /// Adds a sentence to the report, once.
    fn changed(&mut self, change: impl Into<String>) {
        let change = change.into();
        if self.reported.insert(change.clone()) {
            self.changes.push(change);
        }
    }

    /// Warns about something that now works differently, at the first place where it does.
    fn warn(&mut self, code: &'static Code, span: Span, message: impl Into<String>, help: &str) {
        let message = message.into();
        if self.reported.insert(message.clone()) {
            self.diagnostics.push(Diagnostic::new(code, message).at(span, "here").help(help));
        }
    }

    /// Marks the statement as not ported, and reports that at the first place where it is so.
    fn refuse(&mut self, span: Span, message: impl Into<String>, help: &str) {
        let message = message.into();
        let remark = draft::comment(&format!("NOT PORTED: {message}"));
        if !self.remarks.contains(&remark) {
            self.remarks += &remark;
        }
        if self.reported.insert(message.clone()) {
            self.diagnostics.push(
                Diagnostic::new(codes::CANNOT_PORT, message).at(span, "not ported").help(help),
            );
        }
    }
}

//! The `plain` and `short` formats, drawn by codespan-reporting.

use std::ops::Range;

use codespan_reporting::diagnostic::{self as codespan, Label, LabelStyle};
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::{self, Chars, Config, DisplayStyle};

use super::excerpt::{Excerpt, excerpts};
use super::wrap_help;
use crate::text::mask;
use crate::{Diagnostic, Severity, Sources};

pub(super) fn render_rich(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let help = diagnostic.help.as_deref().map(wrap_help);
    let notes = help.map(|help| format!("help: {}", help.replace('\n', "\n      ")));
    let report = heading(diagnostic, &diagnostic.message).with_notes_iter(notes);
    draw(report, excerpts(diagnostic, sources), DisplayStyle::Rich)
}

pub(super) fn render_short(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let message = match &diagnostic.help {
        Some(help) => format!("{}. {}", diagnostic.message, help.replace('\n', " ")),
        None => diagnostic.message.clone(),
    };
    draw(heading(diagnostic, &message), excerpts(diagnostic, sources), DisplayStyle::Short)
}

fn heading(diagnostic: &Diagnostic, message: &str) -> codespan::Diagnostic<usize> {
    let severity = match diagnostic.code.severity {
        Severity::Error => codespan::Severity::Error,
        Severity::Warning => codespan::Severity::Warning,
    };
    codespan::Diagnostic::new(severity).with_code(diagnostic.code.name).with_message(mask(message))
}

fn draw(
    report: codespan::Diagnostic<usize>,
    excerpts: Vec<Excerpt>,
    style: DisplayStyle,
) -> String {
    let labels = excerpts.iter().enumerate().flat_map(|(index, excerpt)| {
        excerpt.marks.iter().map(move |mark| {
            let style = if mark.is_main { LabelStyle::Primary } else { LabelStyle::Secondary };
            Label::new(style, index, mark.range.clone()).with_message(&mark.text)
        })
    });
    let report = report.with_labels_iter(labels);
    let config = Config { display_style: style, chars: Chars::ascii(), ..Config::default() };
    term::emit_into_string(&config, &ExcerptFiles(excerpts), &report)
        .expect("every label lies in its excerpt")
}

/// Shows each excerpt to codespan-reporting as a file of one line, with its real position.
struct ExcerptFiles(Vec<Excerpt>);

impl<'a> Files<'a> for ExcerptFiles {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.0[id].file_name)
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.0[id].text)
    }

    fn line_index(&'a self, _: usize, _: usize) -> Result<usize, Error> {
        Ok(0)
    }

    fn line_number(&'a self, id: usize, _: usize) -> Result<usize, Error> {
        Ok(self.0[id].position.line)
    }

    fn column_number(&'a self, id: usize, _: usize, _: usize) -> Result<usize, Error> {
        Ok(self.0[id].position.column)
    }

    fn line_range(&'a self, id: usize, _: usize) -> Result<Range<usize>, Error> {
        Ok(0..self.0[id].text.len())
    }
}

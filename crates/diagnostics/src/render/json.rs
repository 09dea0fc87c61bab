//! The `json` format. Its fields are a promise: add to them, but never change one.

use serde::Serialize;

use crate::text::mask;
use crate::{Diagnostic, Severity, Sources, Span};

#[derive(Serialize)]
struct Message<'a> {
    severity: Severity,
    code: &'a str,
    message: &'a str,
    help: Option<&'a str>,
    #[serde(flatten)]
    place: Place<'a>,
    labels: Vec<Label<'a>>,
    fix: Option<Fix<'a>>,
}

/// Every field is null for a diagnostic that has no place.
#[derive(Default, Serialize)]
struct Place<'a> {
    file: Option<&'a str>,
    line: Option<usize>,
    column: Option<usize>,
    end_line: Option<usize>,
    end_column: Option<usize>,
}

#[derive(Serialize)]
struct Label<'a> {
    text: &'a str,
    #[serde(flatten)]
    place: Place<'a>,
}

#[derive(Serialize)]
struct Fix<'a> {
    certain: bool,
    edits: Vec<Label<'a>>,
}

pub(super) fn render<'a>(diagnostic: &'a Diagnostic, sources: &'a Sources) -> String {
    let label = |text: &'a str, span| Label { text, place: place(span, sources) };
    let message = Message {
        severity: diagnostic.code.severity,
        code: diagnostic.code.name,
        message: &mask(&diagnostic.message),
        help: diagnostic.help.as_deref(),
        place: diagnostic.span().map(|span| place(span, sources)).unwrap_or_default(),
        labels: diagnostic.labels.iter().map(|it| label(&it.text, it.span)).collect(),
        fix: diagnostic.fix.as_ref().map(|fix| Fix {
            certain: fix.is_certain,
            edits: fix.edits.iter().map(|edit| label(&edit.replacement, edit.span)).collect(),
        }),
    };
    serde_json::to_string(&message).expect("strings and numbers always serialise") + "\n"
}

fn place(span: Span, sources: &Sources) -> Place<'_> {
    let (start, end) = (sources.position(span), sources.position(span.after()));
    Place {
        file: Some(sources[span.file].name()),
        line: Some(start.line),
        column: Some(start.column),
        end_line: Some(end.line),
        end_column: Some(end.column),
    }
}

//! The `json` format. Its fields are a promise: add to them, but never change one.

use serde::Serialize;

use crate::text::{mask, mask_char};
use crate::{Diagnostic, Sources, Span};

#[derive(Default, Serialize)]
struct Message<'a> {
    severity: &'a str,
    code: Option<&'a str>,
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
        severity: diagnostic.code.severity.name(),
        code: Some(diagnostic.code.name),
        message: &mask(&diagnostic.message),
        help: diagnostic.help.as_deref(),
        place: diagnostic.span().map(|span| place(span, sources)).unwrap_or_default(),
        labels: diagnostic.labels.iter().map(|place| label(&place.text, place.span)).collect(),
        fix: diagnostic.fix.as_ref().map(|fix| Fix {
            certain: fix.is_certain(),
            edits: fix.edits.iter().map(|edit| label(&edit.replacement, edit.span)).collect(),
        }),
    };
    json_line(&message)
}

pub(super) fn render_note(note: &str) -> String {
    json_line(&Message { severity: "note", message: note, ..Message::default() })
}

/// `value` as one line of JSON. What a terminal would obey is escaped, beyond what JSON requires.
pub fn json_line(value: &impl Serialize) -> String {
    let json = serde_json::to_string(value).expect("strings and numbers always serialise");
    if json.is_ascii() && !json.contains('\u{7f}') {
        return json + "\n";
    }
    let escape = |character| {
        if mask_char(character) == character {
            character.to_string()
        } else {
            format!("\\u{:04x}", u32::from(character))
        }
    };
    json.chars().map(escape).collect::<String>() + "\n"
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

//! The middle of a comparison: what cannot be compiled, and what the runs have shown.

use logoc_diagnostics::text::{list, row};
use logoc_diagnostics::{Sources, Span};

use super::{BAD, HEADING, Layout, style_of};
use crate::check::{Difference, Outcome};
use crate::compare::{Behaviour, Column, Comparison, WiringNames};

/// How many of a board's errors are listed.
const MOST_ERRORS: usize = 3;
/// The room for the labels in a list.
const LABEL_WIDTH: usize = 15;

/// A section for the errors of each board. Boards that have the same ones share it.
pub(super) fn errors(comparison: &Comparison, layout: Layout) -> Vec<String> {
    let body = |column: &Column| {
        let errors = &column.build().errors;
        let mut text = String::new();
        for error in errors.iter().take(MOST_ERRORS) {
            let place = error.span().map(|span| place(span, comparison)).unwrap_or_default();
            let help = error.help.as_deref().unwrap_or_default();
            text += &item(&place, &format!("{}. {help}", error.message), layout);
        }
        if errors.len() > MOST_ERRORS {
            text += &format!("  and {} more\n", errors.len() - MOST_ERRORS);
        }
        let from =
            column.port.as_ref().map(|port| format!(", once ported from {}", port.from.name));
        (from.unwrap_or_default(), text)
    };
    let failing = comparison.columns.iter().filter(|column| !column.runs());
    let section = |(names, (from, body)): (String, (String, String))| {
        layout.paragraph(&format!("Errors on {names}{from}:"), BAD.bold()) + &body
    };
    grouped(failing, body).into_iter().map(section).collect()
}

/// A section for each verdict. Boards that have the same one share it.
pub(super) fn verdicts(comparison: &Comparison, layout: Layout) -> Vec<String> {
    let body = |column: &Column| {
        let behaviour = column.behaviour.as_ref()?;
        let against = match &column.port {
            _ if comparison.is_of_two_programs => String::new(),
            Some(port) => format!(", ported from {}", port.from.name),
            None => format!(" against {}", behaviour.reference_name),
        };
        let findings = findings(column, behaviour, comparison, layout);
        Some((against, behaviour.verdict.outcome(), findings))
    };
    let section = |(names, body): (String, Option<(String, Outcome, String)>)| {
        let (against, outcome, findings) = body?;
        let subject = if comparison.is_of_two_programs { "Verdict" } else { &names };
        let heading = format!("{subject}{against}: {outcome}");
        Some(layout.paragraph(&heading, style_of(outcome).bold()) + &findings)
    };
    grouped(comparison.columns.iter(), body).into_iter().filter_map(section).collect()
}

/// Each distinct `body`, with the names of the columns that have it.
fn grouped<'a, Body: PartialEq>(
    columns: impl Iterator<Item = &'a Column>,
    body: impl Fn(&Column) -> Body,
) -> Vec<(String, Body)> {
    let mut groups: Vec<(Vec<&str>, Body)> = Vec::new();
    for column in columns {
        let body = body(column);
        match groups.iter_mut().find(|(_, known)| *known == body) {
            Some((names, _)) => names.push(&column.name),
            None => groups.push((vec![&column.name], body)),
        }
    }
    groups.into_iter().map(|(names, body)| (list(names, "and"), body)).collect()
}

fn findings(
    column: &Column,
    behaviour: &Behaviour,
    comparison: &Comparison,
    layout: Layout,
) -> String {
    let verdict = &behaviour.verdict;
    let mut sentences = verdict.reasons(&comparison.sources);
    if verdict.agrees() {
        sentences.insert(0, verdict.summary());
    }
    sentences.extend(rewiring(column, behaviour));
    let indented = |sentence: &String| row(&[("", 0), (sentence, layout.prose_width() - 2)]);
    let remarks: String = sentences.iter().map(indented).collect();
    let describe = |difference| example(difference, column, behaviour, comparison, layout);
    let mut parts: Vec<_> = verdict.differences.iter().map(describe).collect();
    if !remarks.is_empty() {
        parts.push(remarks);
    }
    parts.join("\n")
}

/// The ports and the motors that have moved, as `--map` would say it.
fn rewiring(column: &Column, behaviour: &Behaviour) -> Option<String> {
    let WiringNames { ports, motors } =
        WiringNames::new(&column.wiring, [&behaviour.reference, &column.dialect]);
    let ports = ports.into_iter().map(|(old, new)| ("port", old, new));
    let motors = motors.into_iter().map(|(old, new)| ("motor", old.into(), new.into()));
    let moved = ports.chain(motors).filter(|(_, old, new)| old != new);
    let moves =
        list(moved.map(|(kind, old, new)| format!("{kind} {old} is now {kind} {new}")), "and");
    (!moves.is_empty()).then(|| format!("In these runs, {moves}."))
}

fn example(
    difference: &Difference,
    column: &Column,
    behaviour: &Behaviour,
    comparison: &Comparison,
    layout: Layout,
) -> String {
    let sources = &comparison.sources;
    let statements = match comparison.is_of_two_programs {
        true => [difference.spans[0].or(difference.old_span), difference.spans[1]],
        false => [difference.old_span, None],
    };
    let mut text = String::new();
    for span in statements.into_iter().flatten() {
        let line = format!("  {} | {}", place(span, comparison), source_line(span, sources));
        text += &layout.line(&line, HEADING);
    }
    if let Some(cause) = &difference.cause {
        text += &item("cause", cause, layout);
    }
    let names = match comparison.is_of_two_programs {
        true => ["old", "new"],
        false => [behaviour.reference_name.as_str(), &column.name],
    };
    for (name, description) in names.into_iter().zip(&difference.descriptions) {
        text += &item(name, description, layout);
    }
    let mut flags = difference.scripts[0].flags(&behaviour.reference);
    if difference.is_hidden {
        flags += "\nOther causes hide this one. It shows so once they are mended.";
    }
    text + &item("to see it", &flags, layout)
}

fn item(label: &str, text: &str, layout: Layout) -> String {
    let text_width = layout.prose_width() - LABEL_WIDTH - 4;
    row(&[("", 0), (label, LABEL_WIDTH), (text, text_width)])
}

/// `line 3`, with the name of the file if there are several.
fn place(span: Span, comparison: &Comparison) -> String {
    let (name, line) = (comparison.sources[span.file].name(), comparison.sources.line(span));
    let name = name.rsplit(['/', '\\']).next().unwrap_or(name);
    if comparison.has_one_file { format!("line {line}") } else { format!("{name}:{line}") }
}

fn source_line(span: Span, sources: &Sources) -> &str {
    sources[span.file].line(sources.line(span)).trim()
}

//! The head of a comparison: does the program fit, and does it behave alike?

use std::collections::{BTreeMap, BTreeSet};

use anstyle::Style;
use logoc_diagnostics::text::{count, list};

use super::{BAD, DOUBTFUL, GOOD, HEADING, Layout, PLAIN, style_of};
use crate::check::{Outcome, Verdict};
use crate::compare::{Column, Comparison};

/// The two answers, and any hint.
pub(super) fn sentences(comparison: &Comparison, layout: Layout) -> String {
    let fit_style = if comparison.columns.iter().all(Column::runs) { GOOD } else { BAD };
    let (fit, behaviour) = if comparison.is_of_two_programs {
        (fit_of_programs(comparison), behaviour_of_programs(comparison))
    } else {
        (fit_on_boards(comparison), behaviour_on_boards(comparison))
    };
    let mut text = layout.paragraph(&fit, fit_style.bold())
        + &layout.paragraph(&behaviour, style_of(comparison.outcome()).bold());
    if let Some(hint) = &comparison.hint {
        text += &layout.paragraph(hint, PLAIN);
    }
    text
}

/// The names of the columns of which `test` holds, if there are any.
fn names(
    comparison: &Comparison,
    conjunction: &str,
    test: impl Fn(&Column) -> bool,
) -> Option<String> {
    let chosen = comparison.columns.iter().filter(|column| test(column));
    Some(list(chosen.map(|column| &column.name), conjunction)).filter(|names| !names.is_empty())
}

fn is_too_large(column: &Column) -> bool {
    !column.runs() && column.build().footprint.is_some()
}

fn fit_on_boards(comparison: &Comparison) -> String {
    let as_written = names(comparison, "and", Column::compiles);
    let ported = names(comparison, "and", |column| column.runs() && !column.compiles());
    let fits = match (as_written, ported) {
        (Some(as_written), Some(ported)) => {
            Some(format!("It fits {as_written} as written, and {ported} once ported."))
        }
        (Some(as_written), None) => Some(format!("It fits {as_written}.")),
        (None, Some(ported)) => Some(format!("It fits {ported} once ported.")),
        (None, None) => None,
    };
    let fails = |has_port: bool| {
        names(comparison, "or", |column| {
            column.build().footprint.is_none() && column.port.is_some() == has_port
        })
    };
    let sentences = [
        fits,
        names(comparison, "or", is_too_large).map(|names| format!("It does not fit {names}.")),
        fails(true).map(|names| format!("It cannot be ported to {names}.")),
        fails(false).map(|names| format!("It does not compile for {names}.")),
    ];
    sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

fn behaviour_on_boards(comparison: &Comparison) -> String {
    let with_outcome = |outcome| {
        names(comparison, "and", |column| {
            column.behaviour.as_ref().is_some_and(|found| found.verdict.outcome() == outcome)
        })
    };
    let alike = alike(comparison);
    if comparison.outcome() == Outcome::Differs {
        format!("It behaves differently {}.", differing_boards(comparison))
    } else if let Some(names) = with_outcome(Outcome::Unchecked) {
        format!("No difference showed, but too little was seen on {names}.")
    } else if comparison.outcome() == Outcome::Same {
        format!("It behaves {alike}.")
    } else if with_outcome(Outcome::Same).is_some() {
        format!("Where it runs, it behaves {alike}.")
    } else {
        "There are no two runs to compare.".to_owned()
    }
}

/// Each board that differs, with the one from which it does: `on b and c than on a`.
fn differing_boards(comparison: &Comparison) -> String {
    let differing = comparison.behaviours().filter(|(_, found)| !found.verdict.agrees());
    let mut by_reference = BTreeMap::<_, Vec<_>>::new();
    for (column, behaviour) in differing {
        by_reference.entry(&behaviour.reference_name).or_default().push(&column.name);
    }
    let clause = |(reference, names)| format!("on {} than on {reference}", list(names, "and"));
    Vec::from_iter(by_reference.into_iter().map(clause)).join(", and ")
}

/// How runs that have agreed are described. Output that a board lacks must not pass for the same.
fn alike(comparison: &Comparison) -> String {
    let verdicts = comparison.behaviours().map(|(_, behaviour)| &behaviour.verdict);
    let kinds = BTreeSet::from_iter(verdicts.flat_map(Verdict::left_out).map(str::to_lowercase));
    if kinds.is_empty() {
        return "alike in the simulator".to_owned();
    }
    format!("alike in the simulator, apart from what is left out: {}", list(kinds, "and"))
}

fn fit_of_programs(comparison: &Comparison) -> String {
    let sentence = |(column, age): (&Column, &str)| {
        let verb = if is_too_large(column) { "fit" } else { "compile for" };
        format!("The {age} program does not {verb} {}.", column.dialect.name)
    };
    let failing =
        comparison.columns.iter().zip(["old", "new"]).filter(|(column, _)| !column.runs());
    let sentences: Vec<_> = failing.map(sentence).collect();
    if sentences.is_empty() { "Both programs fit.".to_owned() } else { sentences.join(" ") }
}

fn behaviour_of_programs(comparison: &Comparison) -> String {
    match comparison.outcome() {
        Outcome::Same => format!("They behave {}.", alike(comparison)),
        Outcome::Differs => "They behave differently.".to_owned(),
        Outcome::Unchecked if comparison.behaviours().next().is_none() => {
            "They have not been run.".to_owned()
        }
        Outcome::Unchecked => "No difference showed, but too little was seen.".to_owned(),
    }
}

/// The sizes and the verdict of each column.
pub(super) fn tables(comparison: &Comparison, layout: Layout) -> Vec<String> {
    let table = |columns: &[Column]| {
        let row = |label, cell: &dyn Fn(&Column) -> (String, Style)| {
            layout.row((label, PLAIN), &columns.iter().map(cell).collect::<Vec<_>>())
        };
        [
            row("", &|column| (column.name.clone(), HEADING)),
            row("source", &source),
            row("bytes", &|column| {
                let footprint = column.build().footprint.as_ref();
                usage(footprint.map(|footprint| (footprint.bytes(), footprint.limit)))
            }),
            row("globals", &|column| {
                let (build, limit) = (column.build(), column.dialect.memory.globals);
                usage(build.footprint.as_ref().map(|_| (build.globals, limit)))
            }),
            row("stack", &|column| {
                let (footprint, limit) = (&column.build().footprint, column.dialect.memory.stack);
                usage(footprint.as_ref().map(|footprint| (footprint.stack.cells, limit)))
            }),
            row("verdict", &|column| verdict(column, comparison)),
        ]
        .concat()
    };
    layout.tables(&comparison.columns).map(table).collect()
}

fn source(column: &Column) -> (String, Style) {
    if column.complete_port().is_some() {
        ("ported".to_owned(), DOUBTFUL)
    } else if column.build().footprint.is_some() {
        ("as written".to_owned(), PLAIN)
    } else {
        (count(column.build().errors.len(), "error"), BAD)
    }
}

fn usage(used_and_limit: Option<(usize, usize)>) -> (String, Style) {
    match used_and_limit {
        Some((used, limit)) if used > limit => (format!("{used} of {limit} (over)"), BAD),
        Some((used, limit)) => (format!("{used} of {limit}"), PLAIN),
        None => ("-".to_owned(), PLAIN),
    }
}

fn verdict(column: &Column, comparison: &Comparison) -> (String, Style) {
    if let Some(behaviour) = &column.behaviour {
        let outcome = behaviour.verdict.outcome();
        (outcome.to_string(), style_of(outcome))
    } else if comparison.behaviours().any(|(_, other)| other.reference_name == column.name) {
        ("(reference)".to_owned(), PLAIN)
    } else {
        ("-".to_owned(), PLAIN)
    }
}

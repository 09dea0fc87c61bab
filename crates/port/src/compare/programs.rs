//! Two programs against each other, each on its own board.

use std::collections::BTreeMap;
use std::hash::Hash;

use logoc_diagnostics::{Diagnostic, FileId, Sources, Span};
use logoc_dialects::Dialect;
use logoc_syntax::Unit;
use similar::{Algorithm, capture_diff_slices};

use super::causes::Experiment;
use super::listing::Listing;
use super::{Behaviour, Build, Column, Comparison, Options, Reference, Standalone};
use crate::check::{Executable, Pair, Relation};
use crate::{Request, Rewiring, port};

/// Runs the second of `programs` against the first, as if it were its port. The ports and motors go
/// where the porter would put them. The error is about a setting of `options`.
pub fn compare_programs(
    sources: Sources,
    programs: [(&Unit, &Dialect); 2],
    rewiring: &Rewiring,
    options: &Options<'_>,
) -> Result<Comparison, Diagnostic> {
    let ([(old_unit, from), (new_unit, to)], level) = (programs, options.level);
    let [mut old, mut new] =
        programs.map(|(unit, board)| Column::new(board, Build::new(&sources, unit, board, level)));
    old.name = format!("old: {}", from.name);
    new.name = format!("new: {}", to.name);

    let matching = matching_lines(&sources, old_unit, new_unit);
    let origin = |span: Span| matching.get(&(span.file, sources.line(span))).copied();
    let mut listing = Listing::new(2);
    if let Some(code) = &old.source.code {
        listing.add(0, code, from, |span| Some(span.after()), &sources);
    }
    if let Some(code) = &new.source.code {
        listing.add(1, code, to, |span| origin(span.after()).or(Some(span.after())), &sources);
    }

    if let Some(reference) = Reference::new(&sources, old_unit, from, level)
        && let Some(code) = &new.source.code
    {
        let plan = reference.plan(options)?;
        let mut with_joined = sources.clone();
        let unit = &Standalone::of(&mut with_joined, old_unit, from).unit;
        let request = Request { unit, from, to, target: &to.name, rewiring, level };
        let mut reshapes_data = false;
        if let Ok(ported) = port(&with_joined, &request) {
            (new.wiring, reshapes_data) = (ported.wiring, ported.reshapes_data);
        }
        let pair = Pair {
            program: &reference.program,
            old: reference.executable(),
            new: Executable { code, dialect: to },
            wiring: &new.wiring,
            relation: Relation::Port { reshapes_data },
            origin: &origin,
        };
        let verdict =
            Experiment { pair, plan: &plan, sources: &sources, unit: new_unit, level }.verdict();
        let (reference_name, reference) = (old.name.clone(), from.clone());
        new.behaviour = Some(Behaviour { reference_name, reference, verdict });
    }
    let lines = listing.finish(&sources);
    Ok(Comparison {
        columns: vec![old, new],
        lines,
        hint: None,
        sources,
        unlisted_reference: None,
        is_of_two_programs: true,
        has_one_file: false,
    })
}

/// By file and number, each line of `new` that is kept or changed from `old`, and its old place.
fn matching_lines(sources: &Sources, old: &Unit, new: &Unit) -> BTreeMap<(FileId, usize), Span> {
    let [old_lines, new_lines] = [old, new].map(|unit| {
        let lines_of = |&file: &FileId| {
            let source = &sources[file];
            (1..=source.line_count()).map(move |line| Span::new(file, source.line_range(line)))
        };
        let all = unit.files.iter().flat_map(lines_of);
        all.filter(|&line| is_code(sources.text(line))).collect::<Vec<_>>()
    });
    let text = |line: Span| sources.text(line).trim();
    let first_word = |line: Span| text(line).split_whitespace().next();
    let mut pairs = Vec::new();
    for (old, new) in diff(&old_lines, &new_lines, text) {
        // Where lines have come or gone, those that begin alike belong together.
        let parts =
            if old.len() == new.len() { vec![(old, new)] } else { diff(old, new, first_word) };
        for (old, new) in parts.into_iter().filter(|(old, new)| old.len() == new.len()) {
            pairs.extend(new.iter().zip(old));
        }
    }
    pairs.into_iter().map(|(&new, &old)| ((new.file, sources.line(new)), old)).collect()
}

/// `old` and `new` in stretches that correspond: those whose keys are equal, and those between.
fn diff<'a, Key: Ord + Hash>(
    old: &'a [Span],
    new: &'a [Span],
    key: impl Fn(Span) -> Key,
) -> Vec<(&'a [Span], &'a [Span])> {
    let keys = |lines: &[Span]| lines.iter().copied().map(&key).collect::<Vec<_>>();
    let changes = capture_diff_slices(Algorithm::Patience, &keys(old), &keys(new));
    changes.iter().map(|change| (&old[change.old_range()], &new[change.new_range()])).collect()
}

fn is_code(line: &str) -> bool {
    line.trim_start().chars().next().is_some_and(|first| first != ';')
}

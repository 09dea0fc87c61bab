//! One source on several boards. Where it does not compile, its port stands in.

use logoc_compiler::Level;
use logoc_diagnostics::{Diagnostic, Sources, Span};
use logoc_dialects::Dialect;
use logoc_syntax::Unit;

use super::causes::Experiment;
use super::listing::Listing;
use super::{Behaviour, Build, Column, Comparison, Options, Reference, StandIn, Standalone};
use crate::check::{Executable, Pair, Relation};
use crate::{Request, Rewiring, codes, port};

/// Compiles `unit` for each of `boards`, and runs it on each against the first that compiles it.
///
/// A port is run against the board that it starts from: `written_for`, or else the first that
/// compiles the source. The error is about a setting of `options`.
pub fn compare(
    mut sources: Sources,
    unit: &Unit,
    boards: &[&Dialect],
    written_for: Option<&Dialect>,
    options: &Options<'_>,
) -> Result<Comparison, Diagnostic> {
    let column_for = |board, sources: &Sources| {
        Column::new(board, Build::new(sources, unit, board, options.level))
    };
    let mut columns: Vec<_> = boards.iter().map(|&board| column_for(board, &sources)).collect();
    let mut listing = Listing::new(columns.len());
    for (index, column) in columns.iter().enumerate() {
        if let Some(code) = &column.source.code {
            listing.add(index, code, &column.dialect, |span| Some(span.after()), &sources);
        }
    }
    run_as_written(&mut columns, &sources, unit, options)?;

    let (mut unlisted_reference, mut hint) = (None, None);
    if !columns.iter().all(Column::compiles) {
        let homes = written_for.into_iter().chain(boards.iter().copied());
        let home = homes
            .chain(logoc_dialects::built_ins().map(|board| -> &Dialect { board }))
            .find_map(|board| Reference::new(&sources, unit, board, options.level));
        match home {
            Some(home) => {
                let standalone = Standalone::of(&mut sources, unit, home.dialect);
                let mut porter = Porter { sources: &mut sources, standalone, home: &home, options };
                for (index, column) in columns.iter_mut().enumerate() {
                    if !column.compiles() {
                        porter.stand_in(column, index, &mut listing)?;
                    }
                }
                if !boards.contains(&home.dialect) {
                    unlisted_reference = Some(column_for(home.dialect, &sources));
                }
            }
            None => hint = clash_hint(&sources, unit, boards),
        }
    }
    let lines = listing.finish(&sources);
    let has_one_file = unit.files.iter().chain(&unit.run).chain(&unit.libraries).count() == 1;
    Ok(Comparison {
        columns,
        lines,
        hint,
        sources,
        unlisted_reference,
        is_of_two_programs: false,
        has_one_file,
    })
}

/// Runs each column that compiles against the first that does.
fn run_as_written(
    columns: &mut [Column],
    sources: &Sources,
    unit: &Unit,
    options: &Options<'_>,
) -> Result<(), Diagnostic> {
    let mut compiling = columns.iter_mut().filter(|column| column.compiles()).peekable();
    let (Some(first), Some(_)) = (compiling.next(), compiling.peek()) else { return Ok(()) };
    let Some(reference) = Reference::new(sources, unit, &first.dialect, options.level) else {
        return Ok(());
    };
    let plan = reference.plan(options)?;
    for column in compiling {
        let Some(code) = &column.source.code else { continue };
        let pair = Pair {
            program: &reference.program,
            old: reference.executable(),
            new: Executable { code, dialect: &column.dialect },
            wiring: &column.wiring,
            relation: Relation::SameSource,
            origin: &Some,
        };
        let verdict =
            Experiment { pair, plan: &plan, sources, unit, level: options.level }.verdict();
        let (reference_name, reference) = (first.name.clone(), first.dialect.clone());
        column.behaviour = Some(Behaviour { reference_name, reference, verdict });
    }
    Ok(())
}

/// Makes the ports of one program.
struct Porter<'a> {
    sources: &'a mut Sources,
    standalone: Standalone,
    home: &'a Reference<'a>,
    options: &'a Options<'a>,
}

impl Porter<'_> {
    /// Gives `column`, which is at `index` in `listing`, a port with its code and its verdict.
    fn stand_in(
        &mut self,
        column: &mut Column,
        index: usize,
        listing: &mut Listing,
    ) -> Result<(), Diagnostic> {
        let Self { standalone, home, options, .. } = self;
        let (plan, level, to) = (home.plan(options)?, options.level, &column.dialect);
        let request = Request {
            unit: &standalone.unit,
            from: home.dialect,
            to,
            target: &to.name,
            rewiring: &Rewiring::default(),
            level,
        };
        let Ok(ported) = port(self.sources, &request) else { return Ok(()) };
        let file = self.sources.add(format!("the port to {}", to.name), &ported.text);
        let (sources, unit) =
            (&*self.sources, Unit { files: vec![file], ..standalone.unit.clone() });
        let (errors, warnings): (Vec<_>, Vec<_>) = (ported.diagnostics.iter())
            .filter(|found| ![codes::PORT_DIFFERS, codes::PORT_FAULTS].contains(&found.code))
            .map(|found| standalone.restore(found.clone()))
            .partition(Diagnostic::is_error);
        if !errors.is_empty() && column.source.footprint.is_some() {
            // The source is only too large, and porting it has not helped.
            return Ok(());
        }

        let mut build = Build::new(sources, &unit, to, level);
        if errors.iter().any(|error| error.code == codes::CANNOT_PORT) {
            (build.code, build.footprint) = (None, None);
        }
        build.errors = errors;
        let origin = |span: Span| {
            if span.file != file {
                return Some(span);
            }
            ported.origins.origin(span.start()).map(|origin| standalone.original(origin))
        };
        if let Some(code) = &build.code {
            // Code is postfix, so what spans several lines is listed under its last.
            let place = |span: Span| {
                let spans_lines = sources.line(span) != sources.line(span.after());
                origin(span)
                    .map(|origin| if spans_lines { origin.after() } else { origin.before() })
            };
            listing.add(index, code, to, place, sources);
            let pair = Pair {
                program: &home.program,
                old: home.executable(),
                new: Executable { code, dialect: to },
                wiring: &ported.wiring,
                relation: Relation::Port { reshapes_data: ported.reshapes_data },
                origin: &origin,
            };
            let mut verdict =
                Experiment { pair, plan: &plan, sources, unit: &unit, level }.verdict();
            for difference in verdict.differences.iter_mut().filter(|found| found.cause.is_none()) {
                difference.cause = warning_about(difference.old_span, &warnings, sources);
            }
            let (reference_name, reference) = (home.dialect.name.clone(), home.dialect.clone());
            column.behaviour = Some(Behaviour { reference_name, reference, verdict });
        }
        column.port = Some(StandIn { from: home.dialect.clone(), text: ported.text, build });
        column.wiring = ported.wiring;
        Ok(())
    }
}

/// What the porter has said about `statement` or one that holds it, or else of another change.
fn warning_about(
    statement: Option<Span>,
    warnings: &[Diagnostic],
    sources: &Sources,
) -> Option<String> {
    let is_at_statement = |warning: &&Diagnostic| {
        let spans = warning.span().zip(statement);
        spans.is_some_and(|(span, statement)| span.contains(statement) || statement.contains(span))
    };
    if let Some(warning) = warnings.iter().find(is_at_statement) {
        return Some(format!("The port warns: {}.", warning.message));
    }
    let warning = warnings.iter().find(|warning| codes::is_change_of_behaviour(warning.code))?;
    let line = sources.line(warning.span()?);
    Some(format!("Perhaps line {line}, where the port warns: {}.", warning.message))
}

/// A hint for files that compile one by one, although no board compiles them together.
fn clash_hint(sources: &Sources, unit: &Unit, boards: &[&Dialect]) -> Option<String> {
    let [first, second, ..] = unit.files[..] else { return None };
    let compiles_alone = |&file| {
        let alone = Unit { files: vec![file], run: None, ..unit.clone() };
        let compiles_for =
            |board| Build::new(sources, &alone, board, Level::Literal).code.is_some();
        boards.iter().any(|&board| compiles_for(board))
    };
    if !unit.files.iter().all(compiles_alone) {
        return None;
    }
    Some(format!(
        "The files are read as one program, and they clash. To run one against the other, use \
         `logoc compare {} --against {}`.",
        sources[first].name(),
        sources[second].name()
    ))
}

//! A comparison as JSON. Its fields are a promise: add to them, but never change one.
//!
//! `targets`, `lines` and `behaviour` are about the source as it is. All that concerns a port lies
//! under its target's `ported`.

use std::collections::BTreeMap;

use logoc_diagnostics::render::json_line;
use logoc_diagnostics::{Diagnostic, Sources, Span};
use logoc_dialects::Dialect;
use logoc_sim::Event;
use serde::Serialize;

use super::{Build, Column, Comparison, Instruction, Line};
use crate::check::{self, Outcome};

/// How many of a target's errors are listed.
const MOST_ERRORS: usize = 3;

#[derive(Serialize)]
struct Document<'a> {
    verdict: Outcome,
    hint: Option<&'a str>,
    targets: Vec<Target<'a>>,
    lines: Vec<SourceLine<'a>>,
    behaviour: Vec<Behaviour<'a>>,
}

#[derive(Serialize)]
struct Target<'a> {
    target: &'a str,
    compiles: bool,
    #[serde(flatten)]
    build: Summary<'a>,
    ported: Option<PortedBuild<'a>>,
    /// What keeps the port from running, if one was tried.
    port_errors: Vec<Problem<'a>>,
}

#[derive(Serialize)]
struct Summary<'a> {
    error_count: usize,
    errors: Vec<Problem<'a>>,
    bytes: Option<usize>,
    byte_limit: usize,
    globals: usize,
    global_limit: usize,
    stack: Option<usize>,
    stack_limit: usize,
}

#[derive(Serialize)]
struct PortedBuild<'a> {
    from: &'a str,
    fits: bool,
    #[serde(flatten)]
    build: Summary<'a>,
    #[serde(flatten)]
    wiring: WiringNames,
    verdict: Outcome,
    behaviour: Option<Behaviour<'a>>,
    lines: Vec<PortLine<'a>>,
}

/// The new name of each old port and motor.
#[derive(Debug, Serialize)]
pub struct WiringNames {
    /// Such as `a` for `7`.
    pub ports: BTreeMap<String, String>,
    /// Such as `b` for `c`.
    pub motors: BTreeMap<char, char>,
}

#[derive(Serialize)]
struct Problem<'a> {
    code: &'static str,
    message: &'a str,
    help: Option<&'a str>,
    #[serde(flatten)]
    place: Place<'a>,
}

#[derive(Serialize)]
struct Place<'a> {
    file: Option<&'a str>,
    line: Option<usize>,
    column: Option<usize>,
}

#[derive(Serialize)]
struct SourceLine<'a> {
    file: &'a str,
    line: usize,
    source: &'a str,
    /// Whether the code differs in more than addresses and lengths.
    differs: bool,
    /// One list for each target, or null if it does not compile.
    instructions: Vec<Option<Vec<&'a Instruction>>>,
}

#[derive(Serialize)]
struct PortLine<'a> {
    file: &'a str,
    line: usize,
    instructions: Vec<&'a Instruction>,
}

#[derive(Serialize)]
struct Behaviour<'a> {
    target_names: [&'a str; 2],
    verdict: Outcome,
    agreed_runs: usize,
    /// How many of those were too busy to be followed to their end.
    shortened_runs: usize,
    /// The first of `differences`.
    difference: Option<Difference<'a>>,
    differences: Vec<Difference<'a>>,
    reasons: Vec<String>,
    unreached: Vec<Place<'a>>,
    #[serde(flatten)]
    wiring: WiringNames,
}

#[derive(Serialize)]
struct Difference<'a> {
    start_line: usize,
    seed: u64,
    /// The inputs that lead to it, as `--set` takes them on the first target.
    set: Vec<String>,
    events: &'a [Event; 2],
    cause: Option<&'a str>,
    hidden: bool,
    #[serde(flatten)]
    place: Place<'a>,
}

impl Comparison {
    /// One line of JSON.
    pub fn json(&self) -> String {
        let as_written = self.columns.iter().filter(|column| column.compiles());
        json_line(&Document {
            verdict: self.outcome(),
            hint: self.hint.as_deref(),
            targets: (0..self.columns.len()).map(|index| Target::new(index, self)).collect(),
            lines: self.lines.iter().filter_map(|line| SourceLine::new(line, self)).collect(),
            behaviour: as_written.filter_map(|column| Behaviour::new(column, self)).collect(),
        })
    }
}

impl<'a> Target<'a> {
    fn new(index: usize, comparison: &'a Comparison) -> Self {
        let (column, sources) = (&comparison.columns[index], &comparison.sources);
        let port_line = |line: &'a Line| {
            let instructions = line.instructions(index);
            PortLine { file: &line.file, line: line.number, instructions }
        };
        let ported = column.complete_port().map(|port| {
            let behaviour = Behaviour::new(column, comparison);
            let lines = comparison.lines.iter().map(port_line);
            PortedBuild {
                from: &port.from.name,
                fits: column.runs(),
                build: Summary::new(&port.build, &column.dialect, sources),
                wiring: WiringNames::new(&column.wiring, [&port.from, &column.dialect]),
                verdict: behaviour.as_ref().map_or(Outcome::Unchecked, |found| found.verdict),
                behaviour,
                lines: lines.filter(|line| !line.instructions.is_empty()).collect(),
            }
        });
        let port_errors = column.port.as_ref().map_or(&[][..], |port| &port.build.errors);
        Self {
            target: &column.dialect.name,
            compiles: column.compiles(),
            build: Summary::new(&column.source, &column.dialect, sources),
            ported,
            port_errors: problems(port_errors, sources),
        }
    }
}

impl<'a> Summary<'a> {
    fn new(build: &'a Build, dialect: &Dialect, sources: &'a Sources) -> Self {
        let footprint = build.footprint.as_ref();
        Self {
            error_count: build.errors.len(),
            errors: problems(&build.errors, sources),
            bytes: footprint.map(|footprint| footprint.bytes()),
            byte_limit: footprint.map_or(dialect.memory.program, |footprint| footprint.limit),
            globals: build.globals,
            global_limit: dialect.memory.globals,
            stack: footprint.map(|footprint| footprint.stack.cells),
            stack_limit: dialect.memory.stack,
        }
    }
}

impl WiringNames {
    /// The names in `wiring`, which leads from the first board to the second.
    pub fn new(wiring: &crate::Wiring, [from, to]: [&Dialect; 2]) -> Self {
        let port_names = |(&old, &new)| (from.ports.name(old).into(), to.ports.name(new).into());
        let motor_names = |(&old, &new)| (from.motors.name(old), to.motors.name(new));
        Self {
            ports: wiring.ports.iter().map(port_names).collect(),
            motors: wiring.motors.iter().map(motor_names).collect(),
        }
    }
}

fn problems<'a>(errors: &'a [Diagnostic], sources: &'a Sources) -> Vec<Problem<'a>> {
    let problem = |error: &'a Diagnostic| Problem {
        code: error.code.name,
        message: &error.message,
        help: error.help.as_deref(),
        place: Place::new(error.span(), sources),
    };
    errors.iter().take(MOST_ERRORS).map(problem).collect()
}

impl<'a> Place<'a> {
    fn new(span: Option<Span>, sources: &'a Sources) -> Self {
        Self {
            file: span.map(|span| sources[span.file].name()),
            line: span.map(|span| sources.line(span)),
            column: span.map(|span| sources.position(span).column),
        }
    }
}

impl<'a> SourceLine<'a> {
    /// There is none for a line that only ports have code for.
    fn new(line: &'a Line, comparison: &Comparison) -> Option<Self> {
        let columns = comparison.columns.iter().enumerate();
        let instructions: Vec<_> = columns
            .map(|(index, column)| column.compiles().then(|| line.instructions(index)))
            .collect();
        let present: Vec<_> = instructions.iter().flatten().collect();
        if present.iter().all(|code| code.is_empty()) {
            return None;
        }
        let are_alike = |two: &[&Vec<&Instruction>]| {
            two[0].len() == two[1].len()
                && two[0].iter().zip(two[1]).all(|(left, right)| left.is_like(right))
        };
        let differs = !present.windows(2).all(are_alike);
        Some(Self {
            file: &line.file,
            line: line.number,
            source: &line.source,
            differs,
            instructions,
        })
    }
}

impl<'a> Behaviour<'a> {
    fn new(column: &'a Column, Comparison { sources, .. }: &'a Comparison) -> Option<Self> {
        let super::Behaviour { reference, verdict, .. } = column.behaviour.as_ref()?;
        let difference = |found: &'a check::Difference| {
            let script = &found.scripts[0];
            Difference {
                start_line: script.start_line + 1,
                seed: script.seed,
                set: script.settings.iter().map(|setting| setting.text(reference)).collect(),
                events: &found.events,
                cause: found.cause.as_deref(),
                hidden: found.is_hidden,
                place: Place::new(found.old_span, sources),
            }
        };
        let place = |span| Place::new(Some(span), sources);
        Some(Self {
            target_names: [&reference.name, &column.dialect.name],
            verdict: verdict.outcome(),
            agreed_runs: verdict.agreed_runs,
            shortened_runs: verdict.cut_short_runs,
            difference: verdict.differences.first().map(difference),
            differences: verdict.differences.iter().map(difference).collect(),
            reasons: verdict.reasons(sources),
            unreached: verdict.unreached().into_iter().map(place).collect(),
            wiring: WiringNames::new(&column.wiring, [reference, &column.dialect]),
        })
    }
}

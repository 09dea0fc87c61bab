//! One source on several dialects. The JSON form is a promise: add fields, but never change one.

#![allow(missing_docs, reason = "the fields are those of the JSON form")]

mod behaviour;
mod text;

use std::collections::BTreeMap;

use logoc_bytecode::listing::Row;
use logoc_compiler::{Compilation, Level, compile_alone};
use logoc_diagnostics::{Diagnostic, Sources};
use logoc_dialects::Dialect;
use logoc_sim::timeline::describe;
use logoc_sim::{Event, Milliseconds, Setting};
use logoc_syntax::Unit;
use serde::Serialize;

use self::behaviour::Rivals;
use crate::scripts::{SCRIPTS, Scripts};
use crate::survey::Survey;
use crate::trials::{self, Verdict, judge};

/// How many of a dialect's errors are listed.
const MOST_ERRORS: usize = 3;

/// What several dialects make of one program.
#[derive(Debug, Serialize)]
pub struct Comparison {
    pub targets: Vec<Column>,
    pub lines: Vec<Line>,
    /// Of each dialect that compiles it, against the first that does.
    pub behaviour: Vec<Behaviour>,
}

#[derive(Debug, Serialize)]
pub struct Column {
    target: String,
    pub compiles: bool,
    error_count: usize,
    errors: Vec<Problem>,
    #[serde(skip)]
    pub diagnostics: Vec<Diagnostic>,
    pub bytes: Option<usize>,
    pub byte_limit: usize,
    pub globals: usize,
    pub global_limit: usize,
    pub stack: Option<usize>,
    pub stack_limit: usize,
}

#[derive(Debug, Serialize)]
struct Problem {
    code: &'static str,
    message: String,
    help: Option<String>,
    file: Option<String>,
    line: Option<usize>,
    column: Option<usize>,
}

/// A line of source, and its code on each dialect.
#[derive(Debug, Serialize)]
pub struct Line {
    pub file: String,
    pub line: usize,
    pub source: String,
    /// Whether the code differs in more than addresses and lengths.
    pub differs: bool,
    /// One list for each target, or null if it does not compile.
    pub instructions: Vec<Option<Vec<Instruction>>>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Instruction {
    pub code: Vec<u8>,
    pub text: String,
    #[serde(skip)]
    gist: Gist,
}

/// What is compared of an instruction. Calls and blocks move as other code grows, which is no
/// difference of their own.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Gist {
    /// A call, by its name.
    Call(String),
    Block,
    Bytes(Vec<u8>),
}

impl Instruction {
    fn of(Row { bytes, text, instruction, .. }: Row<'_>) -> Self {
        use logoc_bytecode::Instruction::{Call, TailCall};
        let gist = match instruction {
            Some(Call(_) | TailCall(_)) => Gist::Call(text.clone()),
            Some(other) if other.block_length().is_some() => Gist::Block,
            _ => Gist::Bytes(bytes.to_vec()),
        };
        Self { code: bytes.to_vec(), text, gist }
    }

    fn is_like(&self, other: &Self) -> bool {
        self.gist == other.gist
    }
}

#[derive(Debug, Serialize)]
pub struct Behaviour {
    target_names: [String; 2],
    agreed_runs: usize,
    /// How many of those were too busy to be followed to their end.
    shortened_runs: usize,
    difference: Option<Difference>,
    #[serde(skip)]
    runs: String,
    #[serde(skip)]
    pub verdict: Verdict,
}

#[derive(Debug, Serialize)]
struct Difference {
    start_line: usize,
    seed: u64,
    /// The inputs that lead to it, as `--set` takes them on the first target.
    set: Vec<String>,
    events: [Event; 2],
    #[serde(skip)]
    descriptions: [String; 2],
    cause: Option<String>,
}

impl Behaviour {
    fn of(verdict: Verdict, pair: [&Dialect; 2], survey: &Survey<'_>) -> Self {
        let explain = |trials::Difference { start_line, seed, scripts, events }| Difference {
            start_line,
            seed,
            set: scripts[0].iter().map(|setting| setting.text(pair[0])).collect(),
            descriptions: [0, 1].map(|side| describe(&events[side].kind, pair[side])),
            cause: behaviour::cause(&events, pair, survey),
            events,
        };
        Self {
            target_names: pair.map(|dialect| dialect.name.clone()),
            agreed_runs: verdict.agreed,
            shortened_runs: verdict.cut_short,
            runs: verdict.runs(),
            verdict: verdict.clone(),
            difference: verdict.difference.map(|difference| explain(*difference)),
        }
    }
}

/// How the programs are run.
pub struct Runs {
    /// One script for each dialect. Without them, scripts are made up.
    pub scripts: Option<Vec<Vec<Setting>>>,
    /// How long each run lasts.
    pub length: Milliseconds,
}

/// Compiles and runs `unit` on each of `dialects`.
pub fn compare(
    sources: &Sources,
    unit: &Unit,
    dialects: &[&Dialect],
    level: Level,
    runs: &Runs,
) -> Comparison {
    let compiled: Vec<_> = dialects
        .iter()
        .map(|dialect| compile_alone(sources, &unit.on(dialect), dialect, level))
        .collect();
    Comparison {
        targets: compiled
            .iter()
            .zip(dialects)
            .map(|(it, dialect)| column(it, dialect, sources))
            .collect(),
        lines: lines(&compiled, dialects, sources),
        behaviour: behaviour(&compiled, dialects, runs),
    }
}

fn column(compilation: &Compilation, dialect: &Dialect, sources: &Sources) -> Column {
    let errors = compilation.diagnostics.iter().filter(|it| it.is_error());
    let problem = |error: &Diagnostic| Problem {
        code: error.code.name,
        message: error.message.clone(),
        help: error.help.clone(),
        file: error.span().map(|span| sources[span.file].name().to_owned()),
        line: error.span().map(|span| sources.line(span)),
        column: error.span().map(|span| sources.position(span).column),
    };
    let footprint = compilation.footprint.as_ref();
    Column {
        target: dialect.name.clone(),
        compiles: compilation.code.is_some(),
        error_count: errors.clone().count(),
        diagnostics: errors.clone().cloned().collect(),
        errors: errors.take(MOST_ERRORS).map(problem).collect(),
        bytes: footprint.map(|it| it.bytes()),
        byte_limit: footprint.map_or(dialect.memory.program, |it| it.limit),
        globals: compilation.ast.globals.len(),
        global_limit: dialect.memory.globals,
        stack: footprint.map(|it| it.stack.cells),
        stack_limit: dialect.memory.stack,
    }
}

fn lines(compiled: &[Compilation], dialects: &[&Dialect], sources: &Sources) -> Vec<Line> {
    let blank: Vec<_> = compiled.iter().map(|it| it.code.as_ref().map(|_| Vec::new())).collect();
    let mut by_line = BTreeMap::new();
    for (index, (compilation, dialect)) in compiled.iter().zip(dialects).enumerate() {
        let Some(code) = &compilation.code else { continue };
        for row in
            code.symbols.routines.iter().flat_map(|routine| code.listing(dialect).rows(routine))
        {
            let Some(line) = row.line(sources) else { continue };
            let columns = by_line.entry(line).or_insert_with(|| blank.clone());
            columns[index].get_or_insert_default().push(Instruction::of(row));
        }
    }
    let line = |((file, line), instructions): ((_, usize), Vec<Option<Vec<Instruction>>>)| {
        let present: Vec<_> = instructions.iter().flatten().collect();
        let are_alike = |pair: &[&Vec<Instruction>]| {
            pair[0].len() == pair[1].len() && pair[0].iter().zip(pair[1]).all(|(a, b)| a.is_like(b))
        };
        let source = &sources[file];
        Line {
            file: source.name().to_owned(),
            line,
            source: logoc_diagnostics::text::shorten(source.line(line).trim(), 200).into_owned(),
            differs: !present.windows(2).all(are_alike),
            instructions,
        }
    };
    by_line.into_iter().map(line).collect()
}

fn behaviour(compiled: &[Compilation], dialects: &[&Dialect], runs: &Runs) -> Vec<Behaviour> {
    let mut running = compiled
        .iter()
        .enumerate()
        .filter_map(|(index, it)| Some((index, it.code.as_ref()?, it.checked.as_ref()?)));
    let Some((base, base_code, checked)) = running.next() else { return Vec::new() };
    let survey = Survey::of(checked, dialects[base]);
    let made_up = Scripts::of(&survey, dialects[base], dialects);
    let against = |(other, code, _): (usize, &logoc_compiler::Code, _)| {
        let pair = [dialects[base], dialects[other]];
        let rivals = Rivals {
            programs: [(&base_code.image, pair[0]), (&code.image, pair[1])],
            given: runs.scripts.as_ref().map(|scripts| [&scripts[base], &scripts[other]]),
            made_up: &made_up,
        };
        let seeds = if rivals.given.is_some() { 1 } else { SCRIPTS };
        Behaviour::of(judge(&rivals, seeds, runs.length), pair, &survey)
    };
    running.map(against).collect()
}

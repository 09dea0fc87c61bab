//! One source on several dialects. The JSON form is a promise: add fields, but never change one.

mod behaviour;
mod text;

use std::collections::BTreeMap;

use logoc_bytecode::listing::Row;
use logoc_compiler::{Compilation, Level, compile_alone};
use logoc_diagnostics::{Diagnostic, Sources};
use logoc_dialects::Dialect;
use logoc_sim::timeline::describe;
use logoc_sim::{Event, Input, Milliseconds, Setting};
use logoc_syntax::Unit;
use serde::Serialize;

use crate::agreement::{Runner, Side};
use crate::scripts::{SCRIPTS, Scripts};
use crate::survey::Survey;

/// How many of a dialect's errors are listed.
const MOST_ERRORS: usize = 3;

/// What several dialects make of one program.
#[derive(Debug, Serialize)]
pub struct Comparison {
    targets: Vec<Column>,
    lines: Vec<Line>,
    /// Of each dialect that compiles it, against the first that does.
    behaviour: Vec<Behaviour>,
}

#[derive(Debug, Serialize)]
struct Column {
    target: String,
    compiles: bool,
    error_count: usize,
    errors: Vec<Problem>,
    bytes: Option<usize>,
    byte_limit: usize,
    globals: usize,
    global_limit: usize,
    stack: Option<usize>,
    stack_limit: usize,
}

#[derive(Debug, Serialize)]
struct Problem {
    code: &'static str,
    message: String,
    help: Option<String>,
    file: Option<String>,
    line: Option<usize>,
}

/// A line of source, and its code on each dialect.
#[derive(Debug, Serialize)]
struct Line {
    file: String,
    line: usize,
    source: String,
    /// Whether the code differs in more than addresses and lengths.
    differs: bool,
    /// One list for each target, or null if it does not compile.
    instructions: Vec<Option<Vec<Instruction>>>,
}

#[derive(Clone, Debug, Serialize)]
struct Instruction {
    code: Vec<u8>,
    text: String,
}

impl Instruction {
    /// Calls and blocks move as other code grows, which is no difference of their own.
    fn is_like(&self, other: &Self) -> bool {
        let is_call = self.code[0] >= 128;
        let opens_block = self.text.starts_with("list ");
        if is_call {
            self.text == other.text
        } else {
            self.code == other.code || opens_block && self.code[0] == other.code[0]
        }
    }
}

#[derive(Debug, Serialize)]
struct Behaviour {
    targets: [String; 2],
    /// How many runs agreed.
    agreed: u64,
    difference: Option<Difference>,
}

#[derive(Debug, Serialize)]
struct Difference {
    /// The inputs that lead to it, as `--set` takes them on the first target.
    set: Vec<String>,
    /// The start line, as `--menu` takes it.
    menu: usize,
    seed: u64,
    events: [Event; 2],
    #[serde(skip)]
    descriptions: [String; 2],
    cause: Option<String>,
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
    let compiled: Vec<_> =
        dialects.iter().map(|dialect| compile_alone(sources, unit, dialect, level)).collect();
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
    };
    let footprint = compilation.footprint.as_ref();
    Column {
        target: dialect.name.clone(),
        compiles: compilation.code.is_some(),
        error_count: errors.clone().count(),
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
            let Row { bytes, text, .. } = row;
            let columns = by_line.entry(line).or_insert_with(|| blank.clone());
            columns[index].get_or_insert_default().push(Instruction { code: bytes.to_vec(), text });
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
        let count = if runs.scripts.is_some() { 1 } else { SCRIPTS };
        let (mut runner, mut agreed) = (Runner::default(), 0);
        let lines = base_code.image.start_lines.len().min(code.image.start_lines.len());
        let mut trials = (0..count).flat_map(|seed| (0..lines).map(move |line| (seed, line)));
        let difference = trials.find_map(|(seed, line)| {
            if runner.is_tired() {
                return None;
            }
            agreed += 1;
            let is_shared =
                |setting: &Setting| Input::all(pair[1]).any(|input| input == setting.input);
            let shared: Vec<_> = made_up.script(seed).into_iter().filter(is_shared).collect();
            let script =
                |index: usize| runs.scripts.as_ref().map_or(&shared, |scripts| &scripts[index]);
            let side = |index: usize, image| Side {
                dialect: dialects[index],
                image,
                script: script(index),
            };
            let events = behaviour::first_difference(
                &mut runner,
                [side(base, &base_code.image), side(other, &code.image)],
                line,
                seed,
                runs.length,
            )?;
            let until = events[0].ms.min(events[1].ms);
            Some(Difference {
                set: script(base)
                    .iter()
                    .filter(|it| it.ms <= until)
                    .map(|it| it.text(pair[0]))
                    .collect(),
                menu: line + 1,
                seed,
                descriptions: [0, 1].map(|side| describe(&events[side].kind, pair[side])),
                cause: behaviour::cause(&events, pair, &survey),
                events,
            })
        });
        Behaviour {
            targets: pair.map(|it| it.name.clone()),
            agreed: agreed - u64::from(difference.is_some()),
            difference,
        }
    };
    running.map(against).collect()
}

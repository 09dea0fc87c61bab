//! Runs the stages in order, from text to image.

use logoc_bytecode::listing::Listing;
use logoc_bytecode::{Image, Symbols};
use logoc_diagnostics::{
    Applicability, Diagnostic, MAX_SOURCE_BYTES, Sources, Span, encoding, has_errors,
};
use logoc_dialects::Dialect;
use logoc_syntax::{Unit, ast, dialects_where, titles};

use crate::check::{Context, check};
use crate::fixes::confirm::confirm;
use crate::ir::{Checked, Program};
use crate::optimise::optimise;
use crate::{Footprint, codes, lay_out, limits, lint, lower};

/// How hard the compiler tries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Level {
    /// `-O0`: the bytes follow the source.
    #[default]
    Literal,
    /// `-Os`: as few bytes as can be found.
    Small,
}

/// An image, with the names and source places of its parts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code {
    /// The bytes.
    pub image: Image,
    /// Their names and places.
    pub symbols: Symbols,
}

impl Code {
    /// Its listing.
    pub fn listing<'a>(&'a self, dialect: &'a Dialect) -> Listing<'a> {
        Listing { image: &self.image, symbols: &self.symbols, dialect }
    }
}

/// What each stage made, as far as the program let the compiler get.
#[derive(Debug, Default)]
pub struct Compilation {
    /// The syntax tree.
    pub ast: ast::Program,
    /// The checked program, if its only errors are about limits.
    pub checked: Option<Checked>,
    /// Its size, in the same case.
    pub footprint: Option<Footprint>,
    /// The code, if there are no errors.
    pub code: Option<Code>,
    /// The name of the procedure that start line 1 calls, if it was chosen only for coming first.
    pub guessed_start: Option<String>,
    /// Errors and warnings, in source order.
    pub diagnostics: Vec<Diagnostic>,
}

/// Runs `work` with room to recurse over the deepest tree that the parser lets through.
pub fn with_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    const MEBIBYTE: usize = 1 << 20;
    let needed = if cfg!(debug_assertions) { 32 * MEBIBYTE } else { 4 * MEBIBYTE };
    stacker::maybe_grow(needed, 2 * needed, work)
}

/// Compiles a program. If it has errors, would compile for another dialect, and nobody has chosen
/// this one, the first error says so.
pub fn compile(sources: &Sources, unit: &Unit, dialect: &Dialect, level: Level) -> Compilation {
    let mut compilation = compile_alone(sources, unit, dialect, level);
    if unit.has_default_target {
        suggest_other_dialect(&mut compilation.diagnostics, sources, unit, dialect);
    }
    compilation
}

fn suggest_other_dialect(
    diagnostics: &mut [Diagnostic],
    sources: &Sources,
    unit: &Unit,
    dialect: &Dialect,
) {
    /// Text with more errors than this is no board's program, and is not compiled again.
    const MOST_ERRORS: usize = 1000;

    let mut errors: Vec<_> =
        diagnostics.iter_mut().filter(|diagnostic| diagnostic.is_error()).collect();
    if errors.len() > MOST_ERRORS || errors.first().is_none_or(|first| first.span().is_none()) {
        return;
    }
    let compiles = |other: &Dialect| {
        let attempt = || run_stages(sources, &unit.on(other), other, Level::Literal, false, None);
        with_deep_stack(attempt).code.is_some()
    };
    let others = dialects_where(|other| other.name != dialect.name && compiles(other));
    let Some(first) = others.first() else { return };
    *errors[0] = errors[0].clone().help(format!(
        "The whole program compiles for {}, so perhaps you want `--target {}`.",
        titles(&others),
        first.name
    ));
    // The program may be right as it stands, and only the board wrong.
    for fix in errors.iter_mut().filter_map(|error| error.fix.as_mut()) {
        fix.applicability = Applicability::Likely;
    }
}

/// Compiles a program without a glance at other dialects.
pub fn compile_alone(
    sources: &Sources,
    unit: &Unit,
    dialect: &Dialect,
    level: Level,
) -> Compilation {
    compile_transformed(sources, unit, dialect, level, None)
}

/// Changes a program between checking and lowering. It has to keep the promises of [`Checked`].
pub type Transform<'a> = &'a mut dyn FnMut(&mut Program) -> Result<(), Diagnostic>;

/// The same as [`compile_alone`], with a `transform` for a program that has no errors.
pub fn compile_transformed(
    sources: &Sources,
    unit: &Unit,
    dialect: &Dialect,
    level: Level,
    transform: Option<Transform<'_>>,
) -> Compilation {
    let mut compilation =
        with_deep_stack(|| run_stages(sources, unit, dialect, level, true, transform));
    compilation.diagnostics.sort_by_key(|diagnostic| diagnostic.span().map(Span::before));
    with_deep_stack(|| confirm(&mut compilation.diagnostics, sources, unit, dialect));
    compilation
}

/// Without `explains`, work that only goes into messages is left out.
fn run_stages(
    sources: &Sources,
    unit: &Unit,
    dialect: &Dialect,
    level: Level,
    explains: bool,
    transform: Option<Transform<'_>>,
) -> Compilation {
    let mut total = 0;
    for file in unit.files.iter().chain(&unit.run).chain(&unit.typed).map(|&file| &sources[file]) {
        total += file.text().len();
        if total > MAX_SOURCE_BYTES {
            return Compilation {
                diagnostics: vec![encoding::too_large(file.name())],
                ..Compilation::default()
            };
        }
    }
    let (ast, diagnostics) = logoc_syntax::parse(sources, unit, dialect);
    let mut result = Compilation { diagnostics, ..Compilation::default() };
    let context = Context { ast: &ast, sources, dialect };
    let diagnostics = &mut result.diagnostics;
    let (mut program, calls) = check(context, diagnostics);
    program.is_open = !unit.typed.is_empty();
    if explains {
        lint::lint(&program, &calls, context, diagnostics);
    }
    let is_empty = ast.declarations.is_empty()
        && ast.bodies().count()
            == ast.procedures.iter().filter(|procedure| procedure.is_from_library).count();
    if is_empty && !has_errors(diagnostics) {
        diagnostics.push(empty_program(unit));
    }
    if let Some(transform) = transform.filter(|_| !has_errors(diagnostics)) {
        diagnostics.extend(transform(&mut program).err());
    }
    let is_sound = !has_errors(diagnostics);
    diagnostics.extend(limits::too_many_globals(context));
    if is_sound {
        let checked = Checked(program);
        generate(&checked, context, level, explains, &mut result);
        result.checked = Some(checked);
    } else {
        // A start line may be missing only because the procedure for it is wrong.
        diagnostics.retain(|diagnostic| diagnostic.code != codes::NO_START_LINE);
    }
    let guessed_start =
        ast.guessed_start().map(|id| sources.text(ast.procedures[id.0].name.span).to_owned());
    Compilation { ast, guessed_start, ..result }
}

fn generate(
    checked: &Checked,
    context: Context<'_>,
    level: Level,
    explains: bool,
    result: &mut Compilation,
) {
    let (dialect, diagnostics) = (context.dialect, &mut result.diagnostics);
    let literal = lower(checked, dialect);
    diagnostics.extend(limits::long_blocks(&literal, dialect));
    let is_encodable = !diagnostics.iter().any(|error| error.code == codes::BLOCK_TOO_LONG);
    let program =
        if level == Level::Small && is_encodable { optimise(&literal, dialect) } else { literal };
    let footprint = Footprint::of(&program, dialect);
    if !footprint.fits() {
        let is_worth_trying = level == Level::Literal && is_encodable && explains;
        let optimised =
            is_worth_trying.then(|| Footprint::of(&optimise(&program, dialect), dialect));
        diagnostics.push(limits::too_large(&footprint, optimised.as_ref(), context));
    }
    if !has_errors(diagnostics) {
        if !diagnostics.iter().any(|warning| warning.code == codes::ENDLESS_RECURSION) {
            diagnostics.extend(limits::deep_calls(&footprint, dialect));
        }
        let code = lay_out(&program, dialect);
        match logoc_bytecode::verify(&code.image, &code.symbols.routines, dialect) {
            Ok(()) => result.code = Some(code),
            Err(damage) => diagnostics.push(
                Diagnostic::new(codes::INTERNAL_ERROR, format!("logoc made wrong code: {damage}"))
                    .help(
                        "This is a fault in logoc, not in your program. Nothing was written. \
                         Please report it, with the program.",
                    ),
            ),
        }
    }
    result.footprint = Some(footprint);
}

fn empty_program(unit: &Unit) -> Diagnostic {
    let error = Diagnostic::new(codes::EMPTY_PROGRAM, "there is no program here yet")
        .help("Write some commands, such as `beep`, or a procedure: `to main beep end`.");
    unit.files
        .iter()
        .take(1)
        .fold(error, |error, &file| error.at(Span::new(file, 0..0), "no commands in this file"))
}

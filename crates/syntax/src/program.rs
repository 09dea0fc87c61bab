//! Runs the steps of parsing in order, over all the files of a program.

use logoc_diagnostics::{Diagnostic, FileId, Sources, Span};
use logoc_dialects::Dialect;

use crate::ast::{Body, ExpressionKind, Menu, Procedure, Program, Prose};
use crate::context::{Context, Mentions};
use crate::diagnose::Explainer;
use crate::items::header::UnparsedProcedure;
use crate::items::misread;
use crate::reported::{Cause, Reported};
use crate::resolve::{self, Definitions, Text, Unresolved};
use crate::token::span_of;
use crate::{Keyword, Token, body, comments, lex, recovery, target};

/// The files that make one program.
#[derive(Clone, Debug, Default)]
pub struct Unit {
    /// The user's files, in order.
    pub files: Vec<FileId>,
    /// Files of procedures that are used only if the program calls them and has none of that name.
    pub libraries: Vec<FileId>,
    /// Commands that take the place of start line 1.
    pub run: Option<FileId>,
    /// Lines typed at the console, which become start lines after the program's own.
    pub typed: Vec<FileId>,
    /// Whether nobody has named a board, so that a message may suggest another.
    pub has_default_target: bool,
}

impl Unit {
    /// The same, without the libraries if `dialect` cannot use them.
    pub fn on(&self, dialect: &Dialect) -> Self {
        let libraries = if dialect.has_bus() { self.libraries.clone() } else { Vec::new() };
        Self { libraries, ..self.clone() }
    }
}

impl From<FileId> for Unit {
    fn from(file: FileId) -> Self {
        Self { files: vec![file], ..Self::default() }
    }
}

/// Parses a program. The tree is whole even where there are errors.
pub fn parse(sources: &Sources, unit: &Unit, dialect: &Dialect) -> (Program, Vec<Diagnostic>) {
    let lex_file = |&file: &FileId| lex(sources[file].text(), file);
    let files: Vec<_> = unit.files.iter().chain(&unit.libraries).map(lex_file).collect();
    let lex_line = |file: &FileId| (lex_file(file).tokens, Span::new(*file, 0..0));
    let run = unit.run.as_ref().map(lex_line);

    let tokens = || files.iter().map(|file| file.tokens.as_slice());
    let mentions = Mentions::new(tokens().chain(run.iter().map(|run| &run.0[..])).collect());
    let marked = tokens().enumerate().map(|(index, tokens)| (tokens, index >= unit.files.len()));
    let Definitions {
        scope,
        globals,
        arrays,
        declarations,
        procedures,
        menus,
        mut texts,
        errors,
        ..
    } = Definitions::collect(marked, sources, dialect, &mentions);
    let context = Context { sources, dialect, scope: &scope, mentions: &mentions };
    let commands = match run.clone() {
        None if menus.iter().any(|menu| menu.number == 1) => None,
        None => take_bare_commands(&mut texts, !procedures.is_empty(), context),
        run => run,
    };

    let headers = procedures.iter().map(|defined| &defined.procedure);
    let explainer = Explainer::new(context, headers, &texts);
    let mut parser = BodyParser { context, explainer, reported: Reported::default() };
    let mut program = Program { globals, arrays, declarations, ..Program::default() };
    for defined in procedures {
        let procedure = parser.procedure(defined.procedure, defined.reports);
        program
            .procedures
            .push(Procedure { is_from_library: defined.is_from_library, ..procedure });
    }
    for menu in menus {
        let body = parser.body(menu.commands, menu.span.after(), None);
        let (number, number_span, span) = (menu.number, menu.number_span, menu.span);
        program.menus.push(Menu { number, number_span, body, span });
    }
    program.commands = commands.map(|(tokens, place)| parser.commands(&tokens, place));
    for (tokens, place) in unit.typed.iter().map(lex_line) {
        program.typed.push(parser.body(&tokens, place, None));
    }
    program.prose = texts.iter().filter_map(|text| parser.prose(text.tokens)).collect();
    program.comments = files.iter().flat_map(|file| &file.comments).copied().collect();

    let mut diagnostics = errors;
    diagnostics.extend(parser.reported.diagnostics);
    diagnostics.extend(files.iter().flat_map(|file| comments::hidden_commands(file, context)));
    diagnostics.extend(target::ignored_target_lines(sources, &unit.files, dialect));
    (Program { scope, ..program }, diagnostics)
}

/// Takes the text of the first file that has no procedures, with the place where it starts.
fn take_bare_commands(
    texts: &mut Vec<Text<'_>>,
    has_procedures: bool,
    context: Context<'_>,
) -> Option<(Vec<Token>, Span)> {
    let may_be_prose = context.dialect.language.prose_is_comment && has_procedures;
    let is_commands = |text: &&Text<'_>| {
        !text.file_has_procedures
            && (!may_be_prose || parse_if_clean(text.tokens, context).is_some())
    };
    let place = texts.iter().find(is_commands)?.tokens[0].span;
    let taken = texts.extract_if(.., |text| text.tokens[0].span.file == place.file);
    Some((taken.flat_map(|text| text.tokens).cloned().collect(), place))
}

/// Parses `tokens` if they are all known words, in brackets that match.
fn parse_if_clean(tokens: &[Token], context: Context<'_>) -> Option<Body> {
    context.meaning(tokens.first()?)?;
    let terms = resolve::resolve(tokens, context);
    let (body, error) = body::parse(terms, span_of(tokens)?, context.sources);
    let mut is_clean = error.is_none();
    body.walk(&mut |expression| is_clean &= !matches!(expression.kind, ExpressionKind::Error));
    if is_clean { Some(body) } else { None }
}

/// Parses bodies, and collects their errors.
struct BodyParser<'a> {
    context: Context<'a>,
    explainer: Explainer<'a>,
    reported: Reported,
}

impl BodyParser<'_> {
    /// An empty body is put at `place`.
    fn body(
        &mut self,
        tokens: &[Token],
        place: Span,
        owner: Option<&UnparsedProcedure<'_>>,
    ) -> Body {
        let context = self.context;
        let terms = resolve::resolve(tokens, context);
        let terms = recovery::recover(terms, tokens, context, &mut self.reported);
        let (mut body, error) =
            body::parse(terms, span_of(tokens).unwrap_or(place), context.sources);
        self.reported.diagnostics.extend(error);
        let inputs = owner.map_or(&[][..], |owner| &owner.inputs);
        let unresolved = Unresolved::find(&mut body, tokens, inputs, context.dialect);
        self.explainer.explain(&unresolved, tokens, owner, &mut self.reported);
        body
    }

    fn procedure(&mut self, procedure: UnparsedProcedure<'_>, reports: bool) -> Procedure {
        let body = self.body(procedure.body, procedure.end.before(), Some(&procedure));
        let lacks_input = self.reported.has(&Cause::MissingInput(body.span));
        let UnparsedProcedure { name, inputs, header, end, .. } = procedure;
        Procedure { name, inputs, reports, lacks_input, is_from_library: false, body, header, end }
    }

    /// Start line 1, as given by `--run` or by a file of bare commands.
    fn commands(&mut self, tokens: &[Token], place: Span) -> Body {
        let Some(error) = misread::procedure_without_to(tokens, self.context) else {
            return self.body(tokens, place, None);
        };
        self.reported.diagnostics.push(error);
        Body { statements: Vec::new(), span: place, damage: Some(place) }
    }

    /// Text between items, unless it has been reported as a procedure without its `to`.
    fn prose(&self, tokens: &[Token]) -> Option<Prose> {
        if self.reported.has_token(&tokens[0]) {
            return None;
        }
        let commands: Vec<_> =
            tokens.iter().filter(|token| !token.is_keyword(Keyword::End)).cloned().collect();
        Some(Prose { span: span_of(tokens)?, as_commands: parse_if_clean(&commands, self.context) })
    }
}

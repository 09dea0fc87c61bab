//! The formatter. It changes only the white space between tokens, so it cannot change the bytes.
//!
//! Line breaks stay where the author put them. Prose and printed text stay exactly as they are.

use logoc_diagnostics::encoding::DOS_END_MARK;
use logoc_diagnostics::{Code, Diagnostic, FileId, SourceFile, Sources, Span};
use logoc_dialects::Dialect;

use crate::ast::{ExpressionKind, Program};
use crate::spelling::{is_keyword, is_name, key};
use crate::{Lexed, TokenKind, Unit, codes, lex, parse};

const INDENT: &str = "  ";

/// Mistakes that leave the shape of a file clear. A word may well be defined in another file.
const HARMLESS: [&Code; 4] =
    [codes::UNKNOWN_WORD, codes::UNKNOWN_INPUT, codes::UNDECLARED_GLOBAL, codes::OTHER_DIALECT];

/// What a piece of a file means for the layout.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Word,
    Open,
    Close,
    To,
    End,
    Comment,
    Prose,
}

/// The formatted text of `file`, or the syntax errors that keep it from being formatted.
pub fn format(
    sources: &Sources,
    file: FileId,
    dialect: &Dialect,
) -> Result<String, Vec<Diagnostic>> {
    let (program, mut errors) = parse(sources, &Unit::from(file), dialect);
    errors.retain(|error| error.is_error() && !is_harmless(error, sources));
    if !errors.is_empty() {
        errors.sort_by_key(Diagnostic::span);
        return Err(errors);
    }
    let source = &sources[file];
    let pieces = pieces(lex(source.text(), file), &program);
    let mut text = String::with_capacity(source.text().len());
    let mut layout = Layout::default();
    let mut previous = None;
    for &(span, role) in &pieces {
        let breaks = previous.map(|(before, _): (Span, Role)| {
            source.line_at(span.start()) - source.line_at(before.end())
        });
        match (breaks, previous) {
            (Some(0), Some((before, last))) => {
                let gap = &source.text()[before.end()..span.start()];
                text += &gap_within_line(gap, last, role);
            }
            _ => {
                let follows_end = layout.has_ended_procedure && role != Role::Prose;
                let wanted = if follows_end { 2 } else { breaks.unwrap_or(0).min(2) };
                text += &source.line_end().repeat(wanted);
                let indent = layout.begin_line(role);
                text += &if role == Role::Prose { own_indent(source, span).into() } else { indent };
            }
        }
        let written = sources.text(span);
        text += if role == Role::Comment { written.trim_end() } else { written };
        layout.pass(role);
        previous = Some((span, role));
    }
    if previous.is_some() {
        text += source.line_end();
    }
    let after_end_mark = source.text().find(DOS_END_MARK).map(|mark| &source.text()[mark..]);
    Ok(text + after_end_mark.unwrap_or_default())
}

fn is_harmless(error: &Diagnostic, sources: &Sources) -> bool {
    // Another language's word, such as `left`, may be a procedure of another file too.
    let could_be_defined = |span| {
        let word = key(sources.text(span));
        is_name(&word) && !is_keyword(&word)
    };
    HARMLESS.contains(&error.code)
        || error.code == codes::FOREIGN_SYNTAX && error.span().is_some_and(could_be_defined)
}

/// The tokens and comments in order, with each run of prose and each printed list as one piece.
fn pieces(Lexed { tokens, comments }: Lexed, program: &Program) -> Vec<(Span, Role)> {
    let mut pieces: Vec<_> = program.prose.iter().map(|prose| (prose.span, Role::Prose)).collect();
    for procedure in &program.procedures {
        let to = tokens.partition_point(|token| token.span.start() < procedure.header.start());
        pieces.extend([(tokens[to].span, Role::To), (procedure.end, Role::End)]);
    }
    for body in program.bodies() {
        body.walk(&mut |expression| {
            if let ExpressionKind::Text(_) = expression.kind {
                pieces.push((expression.span, Role::Word));
            }
        });
    }
    pieces.extend(comments.into_iter().map(|comment| (comment, Role::Comment)));
    pieces.extend(tokens.into_iter().map(|token| match token.kind {
        TokenKind::Open(_) => (token.span, Role::Open),
        TokenKind::Close(_) => (token.span, Role::Close),
        _ => (token.span, Role::Word),
    }));
    // The sort is stable, so a piece with a special role hides the tokens that it covers.
    pieces.sort_by_key(|(span, _)| span.start());
    pieces.dedup_by(|later, earlier| later.0.start() < earlier.0.end());
    pieces
}

/// One space, or none inside a bracket. Comments that the author has lined up stay so.
fn gap_within_line(gap: &str, before: Role, after: Role) -> String {
    match (before, after) {
        (_, Role::Comment) if gap.len() > 1 && gap.trim_matches(' ').is_empty() => gap,
        (_, Role::Comment) => " ",
        (Role::Open, _) | (_, Role::Close) => "",
        _ => " ",
    }
    .to_owned()
}

fn own_indent(source: &SourceFile, span: Span) -> &str {
    &source.text()[source.line_start(span.start())..span.start()]
}

#[derive(Default)]
struct Layout {
    is_in_procedure: bool,
    /// Whether the present line starts with `end`, and so is followed by an empty one.
    has_ended_procedure: bool,
    /// The indentation of the present line.
    level: usize,
    /// For each open bracket, that of the line that opened it.
    open: Vec<usize>,
}

impl Layout {
    fn begin_line(&mut self, first: Role) -> String {
        self.has_ended_procedure = first == Role::End;
        self.level = match (first, self.open.last()) {
            (Role::To | Role::End, _) => 0,
            (Role::Close, Some(&level)) => level,
            (_, Some(&level)) => level + 1,
            (_, None) => self.is_in_procedure.into(),
        };
        INDENT.repeat(self.level)
    }

    fn pass(&mut self, role: Role) {
        match role {
            Role::Open => self.open.push(self.level.max(self.is_in_procedure.into())),
            // A bracket that opens later on this line belongs to the same statement.
            Role::Close => self.level = self.open.pop().unwrap_or(0).min(self.level),
            Role::To => self.is_in_procedure = true,
            Role::End => self.is_in_procedure = false,
            Role::Word | Role::Comment | Role::Prose => {}
        }
    }
}

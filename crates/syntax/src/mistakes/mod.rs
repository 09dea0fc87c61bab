//! Works out what was meant where the source makes no sense, and says so in plain words.

mod detective;
mod foreign;
mod glued;
mod habits;
mod items;
mod neighbours;
mod numbers;
mod slips;

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix, Sources, Span};

pub(crate) use detective::Detective;
pub use foreign::{dialects_where, titles};
pub(crate) use foreign::{no_arrays, takes_words_elsewhere};
pub(crate) use habits::{may_mean_output, may_mean_to};
pub(crate) use items::{misspelt_declaration, sentence};
pub(crate) use slips::{Slip, is_foreign_comment_mark, slip};

use crate::ast::Program;
use crate::{Bracket, Lexed, Token, codes, spelling};

/// The error for the `[` of an item that has no `]`.
pub(crate) fn unclosed_bracket(opener: &Token) -> Diagnostic {
    never_closed(Bracket::Square, opener.span)
}

pub(crate) fn never_closed(kind: Bracket, opener: Span) -> Diagnostic {
    let (open, close) = kind.characters();
    Diagnostic::new(codes::UNCLOSED_BRACKET, format!("this `{open}` is never closed"))
        .at(opener, "it opens here")
        .help(format!("Add a `{close}` after the last thing that belongs inside it."))
}

pub(crate) fn missing_to(first_word: Span, header: &str) -> Diagnostic {
    Diagnostic::new(
        codes::BAD_HEADER,
        "this looks like a procedure, but it does not start with `to`",
    )
    .at(first_word, "`to` belongs here")
    .help(format!("Start it with {header} on a line of its own, and finish it with `end`."))
}

/// Warns of `beep; wait 5`, where a `;` meant to separate commands hides the rest of the line.
pub(crate) fn hidden_commands(
    file: &Lexed,
    program: &Program,
    sources: &Sources,
) -> Vec<Diagnostic> {
    let hides_commands = |comment: &&Span| {
        let follows_token =
            file.tokens.binary_search_by_key(&comment.start(), |it| it.span.end()).is_ok();
        let words = || {
            sources
                .text(**comment)
                .split(|it: char| it.is_whitespace() || ";[]()".contains(it))
                .filter(|it| !it.is_empty())
                .map(spelling::key)
        };
        // Plain English can be made of Logo's words, so there must be a number or another `;`.
        follows_token
            && words()
                .next()
                .and_then(|it| program.scope.get(&it))
                .is_some_and(|(_, it)| !it.reports)
            && words().all(|it| program.scope.knows(&it) || spelling::number(&it).is_some())
            && (sources.text(**comment)[1..].contains(';')
                || words().any(|it| spelling::number(&it).is_some()))
    };
    let warn = |&comment: &Span| {
        let commands = sources.text(comment).replace(';', " ");
        Diagnostic::new(codes::HIDDEN_COMMANDS, format!("{} never runs", quote(&commands)))
            .at(comment, "`;` makes the rest of the line a comment")
            .help(
                "Separate commands with spaces alone. If this is a comment, put a space before \
                 the `;`.",
            )
            .fix(Fix::likely(comment, commands))
    };
    file.comments.iter().filter(hides_commands).map(warn).collect()
}

/// The error for a motor selector that is written without its comma.
pub fn missing_comma(selector: &str, span: Span) -> Diagnostic {
    Diagnostic::new(codes::MISSING_COMMA, "a motor's name needs a comma after it")
        .at(span, "no comma")
        .help(format!("Write {}. The comma is part of the word.", quote(selector)))
        .fix(Fix::certain(span, selector))
}

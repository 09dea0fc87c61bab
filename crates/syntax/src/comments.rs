//! Comments that were not meant as comments.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix, Span};

use crate::context::Context;
use crate::{Lexed, codes, spelling};

/// Warns of `beep; wait 5`, where a `;` meant to separate commands hides the rest of the line.
pub(crate) fn hidden_commands(file: &Lexed, context: Context<'_>) -> Vec<Diagnostic> {
    let touches_token = |comment: Span| {
        file.tokens.binary_search_by_key(&comment.start(), |token| token.span.end()).is_ok()
    };
    let comments = file.comments.iter().copied();
    comments
        .filter(|&comment| touches_token(comment) && reads_as_commands(comment, context))
        .map(|comment| warning(comment, context))
        .collect()
}

fn reads_as_commands(comment: Span, Context { sources, scope, .. }: Context<'_>) -> bool {
    let text = &sources.text(comment)[1..];
    let is_separator = |character: char| character.is_whitespace() || ";[]()".contains(character);
    let words = || text.split(is_separator).filter(|word| !word.is_empty()).map(spelling::key);
    let is_number = |word: &str| spelling::number(word).is_some();
    let first = words().next().and_then(|word| scope.get(&word));
    first.is_some_and(|(_, signature)| !signature.reports)
        && words().all(|word| scope.knows(&word) || is_number(&word))
        // Plain English can be made of Logo's words, so there must be a number or another `;`.
        && (text.contains(';') || words().any(|word| is_number(&word)))
}

fn warning(comment: Span, context: Context<'_>) -> Diagnostic {
    let commands = context.sources.text(comment).replace(';', " ");
    Diagnostic::new(codes::HIDDEN_COMMANDS, format!("{} never runs", quote(&commands)))
        .at(comment, "`;` makes the rest of the line a comment")
        .help(
            "Separate commands with spaces alone. If this is a comment, put a space before the \
             `;`.",
        )
        .fix(Fix::likely(comment, commands))
}

#[cfg(test)]
mod tests {
    use crate::testing::{CRICKET, assert_clean, assert_explains};

    #[test]
    fn only_a_comment_that_touches_code_and_reads_as_code_is_suspect() {
        assert_explains(CRICKET, "on; wait 10", "`wait 10` never runs");
        for text in ["on ; wait 10", "on; wait 10 seconds", "on; beep"] {
            assert_clean(CRICKET, text);
        }
    }
}

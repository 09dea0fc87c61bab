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

/// Whether a `;` stands straight after `code`, and a command after that.
pub(crate) fn hides_command_after(code: Span, context: Context<'_>) -> bool {
    let rest = context.sources[code.file].text()[code.end()..].strip_prefix(';');
    let line = rest.and_then(|rest| rest.split(['\r', '\n']).next());
    line.is_some_and(|line| starts_with_command(line, context))
}

fn reads_as_commands(comment: Span, context: Context<'_>) -> bool {
    let text = &context.sources.text(comment)[1..];
    let is_number = |word: &str| spelling::number(word).is_some();
    let follows_call = context.sources[comment.file].text()[..comment.start()].ends_with(')');
    // Plain English can be made of Logo's words, so there must be some other sign of code.
    let has_sign =
        follows_call || text.contains([';', '(', '[']) || words(text).any(|word| is_number(&word));
    starts_with_command(text, context)
        && words(text).all(|word| context.scope.knows(&word) || is_number(&word))
        && has_sign
}

fn starts_with_command(text: &str, context: Context<'_>) -> bool {
    let first = words(text).next().and_then(|word| context.scope.get(&word));
    first.is_some_and(|(_, signature)| !signature.reports)
}

fn words(text: &str) -> impl Iterator<Item = String> {
    let is_separator = |character: char| character.is_whitespace() || ";[]()".contains(character);
    text.split(is_separator).filter(|word| !word.is_empty()).map(spelling::key)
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
        assert_explains(CRICKET, "wait(10); off", "`off` never runs");
        assert_explains(CRICKET, "on; waituntil [switcha]", "never runs");
        for text in ["on ; wait 10", "on; wait 10 seconds", "on; beep"] {
            assert_clean(CRICKET, text);
        }
    }
}

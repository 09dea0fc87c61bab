//! Text outside procedures, which is not compiled.

use logoc_diagnostics::{Diagnostic, Span};
use logoc_syntax::ast::Meaning;
use logoc_syntax::spelling;

use super::places::Places;
use crate::check::{Context, reads_as_commands};
use crate::codes;

pub(super) fn check(errors: &Places, context: Context<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let Context { ast, sources, dialect } = context;
    for prose in &ast.prose {
        let is_commands =
            prose.as_commands.as_ref().is_some_and(|body| reads_as_commands(body, context));
        // After a procedure that is wrong, the text may be the rest of that procedure.
        let before = ast.procedures.partition_point(|procedure| procedure.end < prose.span);
        let follows_error = ast.procedures[..before].last().is_some_and(|procedure| {
            procedure.end.file == prose.span.file && errors.any_within(procedure.span())
        });
        let text = sources.text(prose.span);
        let words = || text.split_whitespace().map(spelling::key);
        let first_meaning = words().next().and_then(|word| ast.scope.get(&word));
        let is_assignment = matches!(first_meaning, Some((Meaning::Global(_), _)))
            && words().nth(1).as_deref() == Some("=")
            && prose.as_commands.is_some();
        if follows_error || dialect.language.prose_is_comment && !is_commands && !is_assignment {
            continue;
        }
        let (message, help) = match (words().next_back().as_deref(), is_commands) {
            _ if is_assignment => (
                "this line is outside any procedure, and gives the global no value",
                "Change a global `x` with `setx 5`, at the start of the procedure that runs first.",
            ),
            (Some("end"), _) if words().count() == 1 => {
                ("this `end` has no procedure to finish", "Remove it.")
            }
            (Some("end"), true) => (
                "these commands are outside any procedure, and never run",
                "The procedure above has finished already. If its first `end` is one too many, \
                 remove that.",
            ),
            (Some("end"), false) => (
                "this text is outside any procedure, and is ignored",
                "If it is meant as a procedure, start it with `to` and a name, at the start of a \
                 line.",
            ),
            (_, true) => (
                "these commands are outside any procedure, and never run",
                "Move them into a procedure, or make them the start line with `menu 1 [ ]` around \
                 them.",
            ),
            (_, false) => (
                "this text is outside any procedure, and is ignored",
                "If it is a note, put `;` before each of its lines.",
            ),
        };
        let first_line = text.find(['\r', '\n']).unwrap_or(text.len());
        let span = Span::new(prose.span.file, prose.span.start()..prose.span.start() + first_line);
        diagnostics.push(
            Diagnostic::new(codes::IGNORED_TEXT, message).at(span, "not compiled").help(help),
        );
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::{BOARD, CRICKET, assert_quiet, assert_warns};

    #[test]
    fn text_between_procedures() {
        assert_warns(
            "ignored-text",
            &[
                (CRICKET, "beep end\nSome words.\nto f", "put `;` before"),
                (CRICKET, "beep end\nend\nto f", "no procedure to finish"),
                (BOARD, "beep end\nwait 5\nto f", "`menu 1 [ ]`"),
                (BOARD, "beep end\nx = 5\nto f", "`setx 5`"),
                (BOARD, "beep end\nwait 5", "first `end` is one too many"),
            ],
        );
        assert_quiet(BOARD, &["beep end\nSome words.\nto f"]);
    }
}

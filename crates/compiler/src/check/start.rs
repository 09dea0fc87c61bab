//! Chooses and checks the start lines.

use logoc_diagnostics::text::{count, quote};
use logoc_diagnostics::{Diagnostic, Span};
use logoc_syntax::ast;

use super::body::{BodyChecker, Place};
use super::context::Context;
use crate::codes;
use crate::ir::{Kind, Node, ProcedureId, Routine};

/// The start lines from line 1 to the last that is defined, and then those typed at the console.
pub(super) fn lines(context: Context<'_>, diagnostics: &mut Vec<Diagnostic>) -> Vec<Routine> {
    let ast = context.ast;
    let check = |number: usize, body, diagnostics: &mut Vec<_>| {
        BodyChecker::routine(name(number), body, Place::StartLine, context, diagnostics)
    };
    let mut lines: Vec<Option<Routine>> = vec![None; context.dialect.memory.start_lines];
    let mut defined: Vec<Option<Span>> = vec![None; lines.len()];
    for menu in &ast.menus {
        let number = usize::try_from(menu.number).unwrap_or(0);
        let line = check(number, &menu.body, diagnostics);
        match defined.get_mut(number.wrapping_sub(1)) {
            None => diagnostics.push(no_such_line(menu, context)),
            Some(Some(first)) => diagnostics.push(defined_twice(menu, *first)),
            Some(place) => (*place, lines[number - 1]) = (Some(menu.number_span), Some(line)),
        }
    }
    if let Some(commands) = &ast.commands {
        lines[0] = Some(check(1, commands, diagnostics));
    }
    if lines[0].is_none() {
        lines[0] = call_of_first_procedure(context, diagnostics);
    }
    let Some(anywhere) =
        ast.bodies().map(|body| body.span).chain(ast.declarations.iter().copied()).next()
    else {
        return Vec::new();
    };
    // A line that is skipped is laid out empty, so that a Chirp file keeps the numbers of the rest.
    let length = lines.iter().rposition(Option::is_some).map_or(1, |last| last + 1);
    let empty = |number| Routine::new(name(number), Node::block(Vec::new(), anywhere.before()));
    let mut lines: Vec<_> = (1..=length)
        .zip(lines)
        .map(|(number, line)| line.unwrap_or_else(|| empty(number)))
        .collect();
    for body in &ast.typed {
        lines.push(Routine { name: "the typed line".into(), ..check(0, body, diagnostics) });
    }
    lines
}

fn name(number: usize) -> String {
    format!("start line {number}")
}

fn call_of_first_procedure(
    context: Context<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Routine> {
    let ast = context.ast;
    let Some(id) = ast.first_procedure() else {
        diagnostics.extend(no_start_line(context));
        return None;
    };
    let procedure = &ast.procedures[id.0];
    let outputs_a_value = |command: &ast::Expression| {
        context.operation(command) == Some(logoc_dialects::Operation::Output)
            && command.children().next().is_some()
    };
    let mut has_result = false;
    procedure.body.walk(&mut |expression| has_result |= outputs_a_value(expression));
    if has_result {
        let name = context.quote(procedure.name.span);
        diagnostics.push(
            Diagnostic::new(
                codes::UNUSED_VALUE,
                format!("the program starts with {name}, and nothing uses what it outputs"),
            )
            .at(procedure.name.span, "this has an `output`")
            .help(
                "Use `stop` to leave it, or say what to do with the value in a start line, such \
                 as `menu 1 [wait main]`.",
            ),
        );
    }
    Some(Routine::new(name(1), call_block(id, procedure.name.span)))
}

fn call_block(procedure: ProcedureId, span: Span) -> Node {
    Node::block(vec![Node::leaf(Kind::Call(procedure), span)], span)
}

/// An example of a start line that calls `procedure`.
pub(super) fn line_calling(procedure: &ast::Procedure, context: Context<'_>) -> String {
    let user = if procedure.reports { "wait " } else { "" };
    let inputs = " 5".repeat(procedure.inputs.len().min(8));
    format!("menu 1 [{user}{}{inputs}]", context.sources.text(procedure.name.span))
}

fn no_start_line(context: Context<'_>) -> Option<Diagnostic> {
    let ast = context.ast;
    if !ast.typed.is_empty() || !ast.menus.is_empty() {
        return None;
    }
    let first = ast.procedures.iter().find(|procedure| !procedure.is_from_library);
    let example = first.map_or("menu 1 [beep]".into(), |first| line_calling(first, context));
    let place = first.map(|first| first.name.span).or(ast.declarations.first().copied())?;
    let example = quote(example);
    Some(
        Diagnostic::new(codes::NO_START_LINE, "nothing will run when the button is pressed")
            .at(place, "this is not a procedure that can start by itself")
            .help(format!(
                "Add a procedure `main` with no inputs, or a start line such as {example}."
            )),
    )
}

fn no_such_line(menu: &ast::Menu, context: Context<'_>) -> Diagnostic {
    let most = context.dialect.memory.start_lines;
    let message = format!("the {} has {}", context.dialect.title, count(most, "start line"));
    Diagnostic::new(logoc_syntax::codes::BAD_MENU, message)
        .at(menu.number_span, "there is none with this number")
        .help(format!("Choose a number from 1 to {most}."))
}

fn defined_twice(menu: &ast::Menu, first: Span) -> Diagnostic {
    let error = Diagnostic::new(
        logoc_syntax::codes::BAD_MENU,
        format!("there are two of `menu {}`", menu.number),
    )
    .at(menu.number_span, "the second")
    .at(first, "the first")
    .help("Give one of them another number, or remove it.");
    logoc_syntax::suggest_separate_programs(error)
}

#[cfg(test)]
mod tests {
    use crate::testing::{Sample, assert_explains};

    #[test]
    fn a_line_that_is_skipped_is_empty_and_keeps_its_number() {
        let sample = Sample::new("handylogo", "to main end menu 3 [beep wait 1]");
        let lines = sample.program.start_lines.iter();
        assert_eq!(lines.map(|line| line.statements().len()).collect::<Vec<_>>(), [1, 0, 2]);
    }

    #[test]
    fn a_menu_needs_a_number_of_its_own_that_the_board_has() {
        for text in ["menu 0 [beep]", "menu -1 [beep]", "menu 3 [beep]"] {
            assert_explains("handycricket", text, "from 1 to 2");
        }
        assert_explains("handycricket", "menu 2 [on]\nmenu 2 [off]", "two of `menu 2`");
    }

    #[test]
    fn the_start_procedure_has_nobody_to_output_to() {
        assert_explains("handycricket", "to main output 1 end", "nothing uses what it outputs");
    }
}

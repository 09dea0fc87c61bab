//! Warns where the procedure that comes first is probably not the one to start with.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix};
use logoc_syntax::codes::GUESSED_START;

use super::context::Context;
use super::start::line_calling;
use crate::analysis::CallGraph;
use crate::ir::{ProcedureId, Program};

/// The reasons for which a procedure should start in place of the guess, the strongest first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Claim {
    uses_guess: bool,
    could_start: bool,
    is_unused: bool,
}

/// The warning, if another procedure has a better claim than the one that was guessed.
pub(super) fn check(
    program: &Program,
    calls: &CallGraph,
    context: Context<'_>,
) -> Option<Diagnostic> {
    let Context { ast, sources, .. } = context;
    // At the console, the lines that are typed say what runs.
    let guessed = ast.guessed_start().filter(|_| ast.typed.is_empty())?;
    let mut on_start_lines = vec![guessed];
    for line in &program.start_lines {
        line.body.walk(&mut |node| on_start_lines.extend(node.callee()));
    }
    let is_used = reachable(on_start_lines, program, |id| calls.callees(id));
    let leads_to_guess = reachable(vec![guessed], program, |id| calls.callers(id));

    // Procedures that call each other in a circle are equals, and neither is a helper.
    let is_outermost =
        |id: ProcedureId| calls.callers(id).all(|caller| calls.leads_back(caller, id));
    let claim = |id: ProcedureId| {
        let procedure = &ast.procedures[id.0];
        let could_start = procedure.can_start() || procedure.has_start_name();
        let uses_guess = leads_to_guess[id.0] && !calls.leads_back(id, guessed);
        let is_rival = uses_guess || could_start && !is_used[id.0];
        if !is_rival || !is_outermost(id) {
            return None;
        }
        Some(Claim { uses_guess, could_start, is_unused: !is_used[id.0] })
    };
    let claims = program.procedure_ids().filter_map(|id| Some((claim(id)?, id)));
    let (Claim { uses_guess, is_unused, .. }, rival) = claims.max()?;

    let (guessed, rival) = (&ast.procedures[guessed.0], &ast.procedures[rival.0]);
    let (guessed_name, rival_name) =
        (context.quote(guessed.name.span), context.quote(rival.name.span));
    let message = if is_unused {
        format!("the program starts with {guessed_name}, and {rival_name} never runs")
    } else {
        format!("the program starts with {guessed_name}, which is a helper of {rival_name}")
    };
    let label = if uses_guess { "this uses it as a helper" } else { "nothing calls this" };
    let line = line_calling(rival, context);
    let help = format!(
        "Say which one to start with: add {} or {}, or name that procedure `main`.",
        quote(&line),
        quote(line_calling(guessed, context))
    );
    let insertion = line + &sources[guessed.header.file].line_end().repeat(2);
    Some(
        Diagnostic::new(GUESSED_START, message)
            .at(guessed.name.span, "this runs, because it comes first")
            .at(rival.name.span, label)
            .help(help)
            .fix(Fix::likely(guessed.header.before(), insertion)),
    )
}

/// For each procedure, whether it is among `pending` or can be reached from there by `step`.
fn reachable<Neighbours: Iterator<Item = ProcedureId>>(
    mut pending: Vec<ProcedureId>,
    program: &Program,
    step: impl Fn(ProcedureId) -> Neighbours,
) -> Vec<bool> {
    let mut is_reached = vec![false; program.procedures.len()];
    while let Some(id) = pending.pop() {
        if !is_reached[id.0] {
            is_reached[id.0] = true;
            pending.extend(step(id));
        }
    }
    is_reached
}

#[cfg(test)]
mod tests {
    use logoc_diagnostics::Sources;

    use crate::{Compilation, Level, compile};

    fn compiled(text: &str) -> Compilation {
        let mut sources = Sources::default();
        let file = sources.add("", text);
        compile(&sources, &file.into(), logoc_dialects::default_dialect(), Level::Literal)
    }

    fn warning(text: &str) -> Option<String> {
        let mut diagnostics = compiled(text).diagnostics.into_iter();
        Some(diagnostics.find(|warning| warning.code == super::GUESSED_START)?.message)
    }

    #[test]
    fn the_outermost_rival_is_named() {
        for text in [
            "to step on end to walk step end to tour walk end",
            "to step on end to tour step tour end to spare off end",
            "to step on end to tour :n repeat :n [step] end",
            "to step on end to tour off end",
        ] {
            let expected = "the program starts with `step`, and `tour` never runs";
            assert_eq!(warning(text).as_deref(), Some(expected), "{text}");
        }
        let on_a_menu = warning("to step on end to tour step end menu 2 [tour]").unwrap();
        assert!(on_a_menu.ends_with("a helper of `tour`"));
    }

    #[test]
    fn a_good_guess_or_a_choice_gets_no_warning() {
        for text in [
            "to tour step end to step on end",
            "to tour on end to spare :n wait :n end to dark? output sensora > 9 end",
            "to tour on end to other off end menu 2 [other]",
            "to there if switcha [home] end to home there end",
            "to step on end to main step end",
            "to step on end to tour step end menu 1 [step]",
            "to tour stepp end to step on end",
        ] {
            assert_eq!(warning(text), None, "{text}");
        }
    }

    #[test]
    fn only_a_guess_is_recorded() {
        assert_eq!(compiled("to Tour on end").guessed_start.as_deref(), Some("Tour"));
        for text in ["to main on end", "to tour on end menu 1 [tour]", "on"] {
            assert_eq!(compiled(text).guessed_start, None, "{text}");
        }
    }
}

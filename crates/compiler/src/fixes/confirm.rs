//! Decides which fixes are certain, by trying them.
//!
//! Whoever reports an error says whether its fix is the only plausible reading. Such a fix becomes
//! certain if, once it is applied, its statement has no error left, and no warning that it will be
//! read otherwise than it looks.

use logoc_diagnostics::{Applicability, Code, Diagnostic, FileId, Fix, Patch, Sources, Span};
use logoc_dialects::Dialect;
use logoc_syntax::{Unit, ast, parse};

use super::faults::Faults;
use crate::check::{Context, check};
use crate::codes;
use crate::lint::lint;

/// The warnings that speak against a fix. With spaces put in, `x>1 and y<2` has no error, but does
/// not mean what its author's spacing said.
const MISREADINGS: [&Code; 6] = [
    codes::LEFT_TO_RIGHT,
    codes::SWALLOWED_COMPARISON,
    codes::SWALLOWED_OPERATOR,
    codes::CONSTANT_COMPARISON,
    codes::OUT_OF_RANGE,
    codes::UNUSED_SELECTOR,
];

/// One fix can uncover the next, as in `wait until switcha`. Longer chains are left to the author.
const MOST_ROUNDS: usize = 4;

/// Makes those unambiguous fixes of `diagnostics` certain that work.
pub(crate) fn confirm(
    diagnostics: &mut [Diagnostic],
    sources: &Sources,
    unit: &Unit,
    dialect: &Dialect,
) {
    let mut patch = Patch::default();
    let candidates = take_unambiguous(diagnostics, unit, &mut patch);
    if candidates.is_empty() {
        return;
    }
    let places_of = |fix: &&mut Fix| fix.edits.iter().map(|edit| edit.span).collect();
    let mut places: Vec<Vec<Span>> = candidates.iter().map(places_of).collect();

    let mut trial = sources.clone();
    let mut rounds = 0;
    let (ast, errors) = loop {
        for &file in &unit.files {
            trial.replace(file, patch.apply(file, trial[file].text()));
        }
        patch.relocate(places.iter_mut().flatten());
        let (ast, mut errors) = analyse(&trial, unit, dialect);
        patch = Patch::default();
        rounds += 1;
        if take_unambiguous(&mut errors, unit, &mut patch).is_empty() || rounds == MOST_ROUNDS {
            break (ast, errors);
        }
    };

    let faults = Faults::find(&errors, Context { ast: &ast, sources: &trial, dialect });
    for (fix, places) in candidates.into_iter().zip(places) {
        if !places.iter().any(|&place| faults.touch(with_space_before(place, &trial))) {
            fix.applicability = Applicability::Certain;
        }
    }
}

/// Adds to `patch` the unambiguous fixes in the user's files that fit together, and gives them.
fn take_unambiguous<'a>(
    diagnostics: &'a mut [Diagnostic],
    unit: &Unit,
    patch: &mut Patch,
) -> Vec<&'a mut Fix> {
    let is_editable = |file: FileId| unit.files.contains(&file);
    let fixes = diagnostics.iter_mut().filter_map(|diagnostic| diagnostic.fix.as_deref_mut());
    fixes
        .filter(|fix| fix.applicability == Applicability::Unambiguous && is_editable(fix.file()))
        .filter(|fix| patch.add(fix))
        .collect()
}

/// The tree, with the diagnostics that count against a fix.
fn analyse(sources: &Sources, unit: &Unit, dialect: &Dialect) -> (ast::Program, Vec<Diagnostic>) {
    let (ast, mut diagnostics) = parse(sources, unit, dialect);
    let context = Context { ast: &ast, sources, dialect };
    let (program, calls) = check(context, &mut diagnostics);
    lint(&program, &calls, context, &mut diagnostics);
    diagnostics
        .retain(|diagnostic| diagnostic.is_error() || MISREADINGS.contains(&diagnostic.code));
    (ast, diagnostics)
}

/// An edit that leaves only a comment, or nothing, belongs to the statement before it on its line.
fn with_space_before(place: Span, sources: &Sources) -> Span {
    let before = sources[place.file].text()[..place.start()].trim_end_matches([' ', '\t']);
    Span::new(place.file, before.len()..place.end())
}

#[cfg(test)]
mod tests {
    use crate::testing::certain_fix;

    #[track_caller]
    fn assert_fixes(text: &str, expected: &str) {
        assert_eq!(certain_fix("handycricket", text).as_deref(), Some(expected));
    }

    #[test]
    fn a_fix_that_leaves_an_error_in_its_statement_is_not_certain() {
        for text in [
            "wait 1, 5",
            "note 3+4",
            "if ir == 0 beep",
            "wait 3+4 bananas",
            "wait // ten",
            "wait until 10",
            "waituntil switcha [beep]",
            "waituntil [ir == nothing]",
            "repeat 1+2 [beep",
            "wait nothing\nwait nothing + 1+2",
        ] {
            assert_eq!(certain_fix("handycricket", text), None, "{text}");
        }
    }

    #[test]
    fn errors_in_other_statements_do_not_count() {
        assert_fixes("wait 3+4\nbeeep", "wait 3 + 4\nbeeep");
        assert_fixes("if ir == 0 [beeep] beeep", "if ir = 0 [beeep] beeep");
        assert_fixes("repeat nothing [wait 3+4]", "repeat nothing [wait 3 + 4]");
        assert_fixes("wait 3+4 note 1", "wait 3 + 4 note 1");
    }

    #[test]
    fn a_fix_may_need_the_next_one() {
        assert_fixes("wait until switcha", "waituntil [switcha]");
        assert_fixes("to go(time) wait time end", "to go :time wait :time end");
    }

    #[test]
    fn a_procedure_is_not_fixed_in_a_way_that_its_callers_contradict() {
        for text in [
            "global [speed] to main drive 5 end to drive setpower :speed end",
            "global [n] to main if ready [beep] end to ready\nn = 5 end",
            "to main go end to go fast wait fast end",
        ] {
            assert_eq!(certain_fix("handycricket", text), None, "{text}");
        }
    }

    #[test]
    fn a_fix_that_would_be_misread_is_not_certain() {
        for text in [
            "if ir>1 and timer<2 [beep]",
            "if 10<ir<20 [beep]",
            "wait 1+ir*2",
            "if ir=1or2 [beep]",
            "setpower 5*20",
        ] {
            assert_eq!(certain_fix("handycricket", text), None, "{text}");
        }
        assert_eq!(certain_fix("handylogo", "if sensor 0>9 [beep]"), None);
        assert_fixes("wait ir*2+1 send 1 + ir * 2", "wait ir * 2 + 1 send 1 + ir * 2");
    }
}

//! A whole port: compile the old program, rewrite it, compile the new one, and run both.

use std::collections::HashSet;

use logoc_compiler::analysis::Facts;
use logoc_compiler::{Code, Compilation, Level, compile};
use logoc_diagnostics::{Diagnostic, Sources, Span};
use logoc_dialects::Dialect;
use logoc_sim::EventKind;
use logoc_syntax::Unit;

use crate::candidate::{Candidate, Flaw};
use crate::check::{Channel, Difference, Executable, Pair, Plan, Relation, Verdict};
use crate::job::{DeferredWarning, Job, Report, Trigger};
use crate::passes::{Choices, Draft};
use crate::print::Origins;
use crate::wiring::{Rewiring, Wiring};
use crate::{codes, tree};

/// What to port, and where to.
pub struct Request<'a> {
    /// One file, and any libraries.
    pub unit: &'a Unit,
    /// The old dialect.
    pub from: &'a Dialect,
    /// The new dialect.
    pub to: &'a Dialect,
    /// What the `; target:` line calls it.
    pub target: &'a str,
    /// The user's choice of ports and motors.
    pub rewiring: &'a Rewiring,
    /// The level at which the result has to fit.
    pub level: Level,
}

/// The result of a port.
#[derive(Debug)]
pub struct Ported {
    /// The new source, with the old one's line ends.
    pub text: String,
    /// What has changed, in sentences.
    pub changes: Vec<String>,
    /// Where the ports and the motors have gone.
    pub wiring: Wiring,
    /// What could not be kept, at its place in the old source.
    pub diagnostics: Vec<Diagnostic>,
    /// How the two compared, if both compile and nothing is missing.
    pub verdict: Option<Verdict>,
    /// Leads from an offset in the new source to the statement that it came from.
    pub(crate) origins: Origins,
    /// Whether it records each number as two points.
    pub(crate) reshapes_data: bool,
}

/// Ports a program. One that has mistakes in its own dialect is refused with those.
pub fn port(sources: &Sources, request: &Request<'_>) -> Result<Ported, Vec<Diagnostic>> {
    with_porter(sources, request, |porter| {
        let is_same_board = request.from == request.to && request.rewiring.is_empty();
        let candidate = if is_same_board {
            Candidate::unchanged(sources, request)
        } else {
            porter.best_candidate()
        };
        porter.check(candidate)
    })
}

/// Runs the passes that have no choice to make, and lets `finish` do the rest.
pub(crate) fn with_porter<T>(
    sources: &Sources,
    request: &Request<'_>,
    finish: impl FnOnce(&Porter<'_>) -> T,
) -> Result<T, Vec<Diagnostic>> {
    let &Request { unit, from, to, target, rewiring, .. } = request;
    let old = compile(sources, unit, from, Level::Literal);
    let Some(checked) = &old.checked else {
        return Err(old.diagnostics.into_iter().filter(Diagnostic::is_error).collect());
    };
    let (job, facts) = (Job { sources, from, to, target }, Facts::of(checked, from));
    let mut draft =
        Draft::pruned(tree::import(sources, &old.ast, checked, &facts, [from, to]), &job);
    let wiring = Wiring::plan(&draft.program, &job, rewiring);
    draft.translate(&job, &wiring, checked, &facts);
    Ok(finish(&Porter { job, request, old: &old, wiring, draft }))
}

pub(crate) struct Porter<'a> {
    job: Job<'a>,
    request: &'a Request<'a>,
    old: &'a Compilation,
    wiring: Wiring,
    draft: Draft,
}

impl Porter<'_> {
    /// The best way to finish the port, and the others in order.
    pub fn choices(&self) -> (Choices, Vec<Choices>) {
        self.draft.choices(&self.job)
    }

    pub fn candidate(&self, choices: Choices) -> Candidate {
        let draft = self.draft.clone().finish(&self.job, &self.wiring, choices);
        Candidate::of(draft, self.old, self.job.sources, self.request)
    }

    /// Runs `candidate` beside the old program.
    pub fn check(&self, candidate: Candidate) -> Ported {
        let verdict = self.with_pair(&candidate, |pair| pair.check(&Plan::default()));
        let Candidate { text, origins, report, .. } = candidate;
        let difference = verdict.as_ref().and_then(|verdict| verdict.differences.first());
        let deferred = difference.and_then(|difference| triggered_warning(difference, &report));
        let mut diagnostics = report.diagnostics;
        diagnostics.extend(deferred);
        diagnostics.sort_by_key(Diagnostic::span);
        diagnostics.extend(verdict.as_ref().and_then(Verdict::diagnostic));
        let (changes, reshapes_data, wiring) =
            (report.changes, report.reshapes_data, self.wiring.clone());
        Ported { text, changes, wiring, diagnostics, verdict, origins, reshapes_data }
    }

    /// Tries each way to finish the port in turn, until one has no flaw. If none is without, it is
    /// the first of those with the least.
    pub fn best_candidate(&self) -> Candidate {
        let (first, others) = self.choices();
        let mut best = self.candidate(first);
        if others.is_empty() || self.draft.report.has_errors() {
            return best;
        }
        let mut least = self.flaws(&best);
        // Different choices often give the same text, which need not be run again.
        let mut tried = HashSet::from([best.text.clone()]);
        for choices in others {
            if least.is_empty() || choices.is_last_resort() && !least.contains(&Flaw::Errors) {
                continue;
            }
            let candidate = self.candidate(choices);
            if !tried.insert(candidate.text.clone()) {
                continue;
            }
            let flaws = self.flaws(&candidate);
            if flaws < least {
                (best, least) = (candidate, flaws);
            }
        }
        best
    }

    /// What is wrong with `candidate`, the worst first.
    fn flaws(&self, candidate: &Candidate) -> Vec<Flaw> {
        let mut flaws = candidate.flaws();
        if self.with_pair(candidate, |pair| pair.differs()) == Some(true) {
            flaws.push(Flaw::Differs);
        }
        flaws.sort_by(|left, right| right.cmp(left));
        flaws
    }

    /// Asks `question` about the old program and `candidate`, if both are complete.
    pub fn with_pair<T>(
        &self,
        candidate: &Candidate,
        question: impl Fn(&Pair<'_>) -> T,
    ) -> Option<T> {
        let old: &Code = self.old.code.as_ref()?;
        let new = candidate.code.as_ref().filter(|_| !candidate.report.has_errors())?;
        Some(question(&Pair {
            program: self.old.checked.as_ref()?,
            old: Executable { code: old, dialect: self.job.from },
            new: Executable { code: new, dialect: self.job.to },
            wiring: &self.wiring,
            relation: Relation::Port { reshapes_data: candidate.report.reshapes_data },
            origin: &|span: Span| candidate.origin(span),
        }))
    }
}

/// The deferred warning that best fits `difference`, unless something else may explain it.
fn triggered_warning(difference: &Difference, report: &Report) -> Option<Diagnostic> {
    let is_explained = |found: &Diagnostic| codes::is_change_of_behaviour(found.code);
    if difference.new_fault.is_some()
        || difference.is_race
        || report.diagnostics.iter().any(is_explained)
    {
        return None;
    }
    let fits = |deferred: &&DeferredWarning| match deferred.trigger {
        Trigger::HighNote(lowest) => {
            matches!(difference.events[0].kind, EventKind::Note { pitch, .. } if pitch >= lowest)
        }
        Trigger::Motor(name) => difference.channel == Channel::Motor(name),
        Trigger::Any => true,
    };
    let best = report.deferred.iter().filter(fits).min_by_key(|deferred| deferred.trigger)?;
    Some(best.warning.clone())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_same, dialect, with};

    #[test]
    fn porting_to_the_same_board_changes_nothing() {
        let (text, board) =
            ("Notes.\r\nto main  WHEN [switch 9] [ac, toggle]  end", dialect("handylogo"));
        let mut sources = Sources::default();
        let (unit, rewiring) = (&sources.add("old.logo", text).into(), &Rewiring::default());
        let request = Request {
            unit,
            from: board,
            to: board,
            target: "handylogo",
            rewiring,
            level: Level::Literal,
        };
        let ported = port(&sources, &request).unwrap();
        assert_eq!(ported.text, text);
        assert!(ported.changes.is_empty() && ported.wiring.instructions(board, board).is_empty());
        assert_same(&ported);
    }

    #[test]
    fn a_translation_that_overflows_the_stack_gives_way_to_another() {
        let text = "to main when [switch 7] [b, onfor 3] a, one 3 end
                    to one :n repeat :n [two :n] end
                    to two :n repeat :n [three :n] end
                    to three :n repeat :n [onfor 1 wait 1] end";
        with(text, ["handylogo", "bluedot"], &[], |porter| {
            assert_eq!(porter.candidate(porter.choices().0).flaws(), [Flaw::DeepCalls]);
            assert_same(&porter.check(porter.best_candidate()));
        });
    }
}

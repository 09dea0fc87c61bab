//! Whether two programs do the same, as far as runs in the simulator can tell.
//!
//! [`port`](crate::port) and [`compare`](crate::compare) both give a [`Verdict`]. It is a test, and
//! not a proof.

use std::fmt;

use logoc_diagnostics::Sources;
use logoc_dialects::Dialect;
use logoc_port::check;

use crate::Place;
use crate::simulation::Script;

/// The answer in one word. It displays as `same`, `differs` or `unchecked`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// Every statement of the old program was reached, and every channel agreed.
    Same,
    /// A run has shown a difference.
    Differs,
    /// No run has shown a difference, but too little was seen to call them the same.
    Unchecked,
}

/// What the runs of an old program and a new one have shown.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// The answer.
    pub outcome: Outcome,
    /// The answer in a sentence or two.
    pub summary: String,
    /// What was never reached, left out or not compared, in sentences.
    pub reasons: Vec<String>,
    /// The statements of the old program that no run reached, one for each line.
    pub unreached: Vec<Place>,
    /// Each distinct difference. There is one at least if the outcome is [`Outcome::Differs`].
    pub differences: Vec<Difference>,
}

/// One example of how two programs differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Difference {
    /// Why they differ, in sentences, if that is known.
    pub cause: Option<String>,
    /// Whether other causes hide it. Its scripts then show it only once those are mended.
    pub is_hidden: bool,
    /// The statement of the old program that it comes from, if that is known.
    pub place: Option<Place>,
    /// When the two runs part.
    pub ms: u64,
    /// The old program's side of it, then the new one's.
    pub sides: [Side; 2],
}

/// What one program does in a [`Difference`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Side {
    /// What it does, and when, such as `at 1.5 s: motor a stops`.
    pub description: String,
    /// A script that shows it, for [`run`](crate::run).
    pub script: Script,
    /// The same script as flags of `logoc run`.
    pub flags: String,
}

impl Verdict {
    /// `verdict` is missing if the programs could not be run. Its spans lie in `sources`.
    pub(crate) fn new(
        verdict: Option<&check::Verdict>,
        dialects: [&Dialect; 2],
        sources: &Sources,
    ) -> Self {
        let Some(verdict) = verdict else {
            return Self {
                outcome: Outcome::Unchecked,
                summary: check::Verdict::NOT_RUN.to_owned(),
                reasons: Vec::new(),
                unreached: Vec::new(),
                differences: Vec::new(),
            };
        };
        let mut unreached: Vec<_> =
            verdict.unreached().into_iter().map(|span| Place::of(span, sources)).collect();
        unreached.dedup_by(|next, first| (&next.file, next.line) == (&first.file, first.line));
        let publish = |difference| Difference::new(difference, dialects, sources);
        Self {
            outcome: Outcome::new(verdict.outcome()),
            summary: verdict.summary(),
            reasons: verdict.reasons(sources),
            unreached,
            differences: verdict.differences.iter().map(publish).collect(),
        }
    }
}

impl Difference {
    fn new(difference: &check::Difference, dialects: [&Dialect; 2], sources: &Sources) -> Self {
        let side = |side: usize| {
            let (run, dialect) = (&difference.scripts[side], dialects[side]);
            let mut script = Script::default();
            script.length_ms = run.length;
            script.start_line = run.start_line + 1;
            script.seed = run.seed;
            for setting in &run.settings {
                script.set(setting.ms, &setting.input.name(dialect), setting.value);
            }
            let description = difference.descriptions[side].clone();
            Side { description, script, flags: run.flags(dialect) }
        };
        Self {
            cause: difference.cause.clone(),
            is_hidden: difference.is_hidden,
            place: difference.old_span.map(|span| Place::of(span, sources)),
            ms: difference.ms,
            sides: [0, 1].map(side),
        }
    }
}

impl Outcome {
    pub(crate) fn new(outcome: check::Outcome) -> Self {
        match outcome {
            check::Outcome::Same => Self::Same,
            check::Outcome::Differs => Self::Differs,
            check::Outcome::Unchecked => Self::Unchecked,
        }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Same => "same",
            Self::Differs => "differs",
            Self::Unchecked => "unchecked",
        })
    }
}

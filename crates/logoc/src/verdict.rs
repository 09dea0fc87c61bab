//! Whether two programs do the same, as far as runs in the simulator can tell.
//!
//! [`port`](crate::port) and [`compare`](crate::compare) both give a [`Verdict`]. It is a test, and
//! not a proof.

use std::fmt;

use logoc_dialects::Dialect;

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
    pub(crate) fn new(verdict: Option<&logoc_port::Verdict>, dialects: [&Dialect; 2]) -> Self {
        let (outcome, summary) = match verdict {
            None => (Outcome::Unchecked, "It is not complete, so it has not been run.".into()),
            Some(verdict) if verdict.agrees() => {
                (Outcome::Same, format!("Both programs did the same in {}.", verdict.runs()))
            }
            Some(_) => (Outcome::Differs, "In the simulator the two programs differed.".into()),
        };
        let difference = verdict.and_then(|verdict| verdict.difference.as_deref());
        let differences = difference.iter().map(|it| Difference::new(it, dialects)).collect();
        Self { outcome, summary, reasons: Vec::new(), unreached: Vec::new(), differences }
    }
}

impl Difference {
    fn new(difference: &logoc_port::Difference, dialects: [&Dialect; 2]) -> Self {
        use logoc_sim::timeline::{describe, seconds};
        let side = |side: usize| {
            let (event, dialect) = (&difference.events[side], dialects[side]);
            let mut script = Script::default();
            (script.start_line, script.seed) = (difference.start_line, difference.seed);
            let mut flags = format!("--menu {} --seed {}", script.start_line, script.seed);
            for setting in &difference.scripts[side] {
                script.set(setting.ms, &setting.input.name(dialect), setting.value);
                flags += &format!(" --set {}", setting.text(dialect));
            }
            let description =
                format!("at {}: {}", seconds(event.ms), describe(&event.kind, dialects[1]));
            Side { description, script, flags }
        };
        let ms = difference.events[0].ms.min(difference.events[1].ms);
        Self { cause: None, place: None, ms, sides: [0, 1].map(side) }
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

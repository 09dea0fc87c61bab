//! The result of a check: `same`, `differs` or `unchecked`, with the reasons.

use std::fmt;

use logoc_diagnostics::text::count;
use logoc_diagnostics::{Diagnostic, Sources, Span};

use super::caveat::Caveat;
use super::{Difference, Script};

/// The answer in one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    /// Every statement of the old program was reached, and every channel agreed.
    Same,
    /// A run has shown a difference.
    Differs,
    /// None has, but too little was seen.
    Unchecked,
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

/// What the runs have shown.
#[derive(Clone, Debug)]
pub struct Verdict {
    /// How many runs agreed.
    pub agreed_runs: usize,
    /// How many of those were too busy to be followed to their end.
    pub cut_short_runs: usize,
    /// An example for each channel that differs. A fault of the new program comes first.
    pub differences: Vec<Difference>,
    /// A run of the old program that shows much of it.
    pub sample: Script,
    pub(super) caveats: Vec<Caveat>,
}

impl Verdict {
    /// What is said in place of a summary about a program that could not be run.
    pub const NOT_RUN: &str = "The programs have not been run, because one is not complete.";

    /// The answer.
    pub fn outcome(&self) -> Outcome {
        if !self.agrees() {
            Outcome::Differs
        } else if self.caveats.iter().any(Caveat::rules_out_same) {
            Outcome::Unchecked
        } else {
            Outcome::Same
        }
    }

    /// Whether no run has differed.
    pub fn agrees(&self) -> bool {
        self.differences.is_empty()
    }

    /// The answer in a sentence or two.
    pub fn summary(&self) -> String {
        let runs = count(self.agreed_runs, "simulated run");
        match self.outcome() {
            Outcome::Same => format!(
                "Both programs did the same in {runs}, which reached every statement. That is a \
                 test, and not a proof."
            ),
            Outcome::Differs => "In the simulator the two programs differed.".to_owned(),
            Outcome::Unchecked => {
                format!("No difference showed in {runs}, but too little was seen.")
            }
        }
    }

    /// What was never reached, left out or not compared. What rules out `same` comes first.
    pub fn reasons(&self, sources: &Sources) -> Vec<String> {
        self.caveats.iter().map(|caveat| caveat.sentence(sources)).collect()
    }

    /// The kinds of output that the new board cannot give, such as `Printing`.
    pub(crate) fn left_out(&self) -> impl Iterator<Item = &'static str> {
        self.caveats.iter().filter_map(|caveat| match caveat {
            Caveat::LeftOut(kind, _) => Some(*kind),
            _ => None,
        })
    }

    /// The statements of the old program that no run has reached, in order.
    pub fn unreached(&self) -> Vec<Span> {
        let mut all = Vec::new();
        for caveat in &self.caveats {
            if let Caveat::Missed(spans) | Caveat::Uncalled(spans) = caveat {
                all.extend(spans);
            }
        }
        all.sort();
        all
    }

    /// What a port says about its first difference: an error for a new fault, and else a warning.
    pub fn diagnostic(&self) -> Option<Diagnostic> {
        self.differences.first().map(Difference::diagnostic)
    }
}

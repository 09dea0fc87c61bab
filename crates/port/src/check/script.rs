//! The inputs of one run.

use std::collections::BTreeMap;

use logoc_dialects::Dialect;
use logoc_sim::time::seconds;
use logoc_sim::{Input, Milliseconds, Setting};

/// The unit in which programs wait.
pub(super) const TENTH: Milliseconds = 100;

/// All that decides how a run goes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Script {
    /// The start line, from 0.
    pub start_line: usize,
    /// Decides what `random` gives.
    pub seed: u64,
    /// How long the run lasts.
    pub length: Milliseconds,
    /// The changes of input, in order of time.
    pub settings: Vec<Setting>,
}

impl Script {
    /// The flags with which `logoc run` makes this run on `dialect`.
    pub fn flags(&self, dialect: &Dialect) -> String {
        let mut flags = format!("--for {}", seconds(self.length).trim_end_matches(" s"));
        if self.start_line > 0 {
            flags += &format!(" --menu {}", self.start_line + 1);
        }
        if self.seed > 0 {
            flags += &format!(" --seed {}", self.seed);
        }
        flags.extend(
            self.settings.iter().map(|setting| format!(" --set {}", setting.text(dialect))),
        );
        flags
    }

    /// Whether every input changes just as a wait may end.
    pub(super) fn provokes_ties(&self) -> bool {
        self.settings.iter().all(|setting| setting.ms.is_multiple_of(TENTH))
    }

    /// The same run, ended at `length`.
    pub(crate) fn until(&self, length: Milliseconds) -> Self {
        let earlier = self.settings.iter().take_while(|setting| setting.ms < length);
        Self { length, settings: earlier.copied().collect(), ..*self }
    }

    /// The same run with other `settings`, less those that change nothing.
    pub(super) fn with(&self, settings: impl IntoIterator<Item = Setting>) -> Self {
        let mut settings: Vec<_> = settings.into_iter().collect();
        settings.sort_by_key(|setting| setting.ms);
        let mut values = BTreeMap::new();
        settings.retain(|&Setting { input, value, .. }| {
            input == Input::Infrared || values.insert(input, value).unwrap_or(0) != value
        });
        Self { settings, ..*self }
    }
}

//! Tells races from differences. An input may change just as the programs look at it, and then
//! either may be first, as on a real board.

use std::collections::BTreeSet;

use super::{RANDOM_EFFORT, RANDOM_RUNS, Search};
use crate::check::Script;
use crate::check::agreement::{Mismatch, TOLERANCE};
use crate::check::generator::Phase;
use crate::check::trace::{Channel, Trace};

/// How often a mismatch is tried again with the inputs nudged, to see whether it is a race.
const NUDGES: usize = 3;
/// The changes just before a mismatch, among which its cause is looked for.
const RECENT_CHANGES: usize = 8;
/// More races than this are a difference, unless they were provoked or prove to be rare.
const MOST_RACES: usize = 2;
/// The runs that show whether they are rare.
const EVERYDAY_RUNS: usize = 60;

impl Search<'_> {
    /// If moving the inputs by a few milliseconds makes the programs agree, this gives that script
    /// and the old program's trace.
    pub(super) fn without_race(
        &mut self,
        script: &Script,
        found: &[Mismatch],
    ) -> Option<(Script, Trace)> {
        let may_be_race = self.plan.settings.is_none()
            && !found.iter().all(|mismatch| self.has_example_of(mismatch))
            && found.iter().all(|mismatch| mismatch.channels[0] != Channel::Fault)
            && script.settings.iter().any(|setting| (1..=found[0].ms()).contains(&setting.ms));
        if !may_be_race {
            return None;
        }
        if let Some(agreed) = (0..NUDGES).find_map(|_| self.agrees_if_nudged(script, 0)) {
            return Some(agreed);
        }
        // Among hundreds of changes, a nudge that ends one race often begins another. So the race
        // is tried alone. That checks less of the run, and so most of the nudges have to agree.
        let ms = found[0].ms();
        let earlier = script.settings.partition_point(|setting| setting.ms <= ms);
        let part = script.until(script.length.min(ms + 2 * TOLERANCE));
        let first = earlier.saturating_sub(RECENT_CHANGES);
        let mut agreed =
            Vec::from_iter((0..NUDGES).flat_map(|_| self.agrees_if_nudged(&part, first)));
        if 2 * agreed.len() > NUDGES { agreed.pop() } else { None }
    }

    /// Nudges the changes of `script` from number `first` on. If the programs then agree, this gives
    /// that script and the old program's trace.
    fn agrees_if_nudged(&mut self, script: &Script, first: usize) -> Option<(Script, Trace)> {
        let nudged = self.generator.nudged(script, first);
        let ([old, new], found) = self.run_both(&nudged);
        (found.is_empty() && !old.is_cut_short && !new.is_cut_short).then_some((nudged, old))
    }

    pub(super) fn has_many_races(&self) -> bool {
        self.chance_races.len() > MOST_RACES
    }

    /// Many runs change their inputs several times a second, and so meet even a race that a person
    /// hardly ever would. Such races are forgotten if they prove rare at an everyday pace.
    pub(super) fn everyday_runs(&mut self) {
        if !self.has_many_races() || !self.examples.is_empty() {
            return;
        }
        let budget = self.effort + RANDOM_EFFORT;
        let earlier = std::mem::take(&mut self.chance_races);
        let lines = BTreeSet::from_iter(earlier.iter().map(|race| race.script.start_line));
        for line in lines {
            for seed in Phase::Any.seeds(RANDOM_RUNS).take(EVERYDAY_RUNS) {
                let script = self.generator.script(line, seed, self.usual_length());
                if self.effort > budget || !self.trial(script) || self.has_many_races() {
                    self.chance_races.extend(earlier);
                    return;
                }
            }
        }
    }
}

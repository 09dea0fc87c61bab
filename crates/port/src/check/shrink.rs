//! Takes from a script what its difference does not need, as delta debugging does.

use std::collections::BTreeSet;

use logoc_sim::time::SECOND;
use logoc_sim::{Input, Milliseconds};

use super::Script;
use super::agreement::Mismatch;

/// How long an example goes on after the runs have parted, so that a late event still shows.
const SEQUEL: Milliseconds = 5 * SECOND;
const MOST_ATTEMPTS: usize = 200;

/// A script, and the mismatch that it shows.
#[derive(Clone, Debug)]
pub(super) struct Example {
    pub script: Script,
    pub mismatch: Mismatch,
}

/// A smaller `example`, of a program that is thought to read the `likely` inputs. `retry` gives the
/// same kind of mismatch for a script, if that has one.
pub(super) fn shrink(
    example: Example,
    likely: &BTreeSet<Input>,
    retry: impl FnMut(&Script) -> Option<Mismatch>,
) -> Example {
    let mut shrinker = Shrinker { best: example, retry, attempts: 0 };
    shrinker.drop_later_inputs();
    shrinker.attempt(Script { settings: Vec::new(), ..shrinker.best.script });
    // A Handy Board has two dozen inputs, and a busy program cannot afford an attempt for each.
    shrinker.keep_inputs(|input| likely.contains(&input));
    let inputs: BTreeSet<_> =
        shrinker.best.script.settings.iter().map(|setting| setting.input).collect();
    for input in inputs {
        shrinker.keep_inputs(|other| other != input);
    }
    shrinker.drop_chunks();
    shrinker.drop_later_inputs();
    shrinker.attempt(Script { seed: 0, ..shrinker.best.script.clone() });

    let Example { script, mismatch } = shrinker.best;
    let last = mismatch.events.iter().flatten().map(|event| event.ms).max().unwrap_or(0);
    let length = script.length.min((last / SECOND + 2) * SECOND).max(last + 1);
    Example { script: script.until(length), mismatch }
}

struct Shrinker<Retry> {
    best: Example,
    retry: Retry,
    attempts: usize,
}

impl<Retry: FnMut(&Script) -> Option<Mismatch>> Shrinker<Retry> {
    /// Tries the script with only the inputs that `is_kept` accepts.
    fn keep_inputs(&mut self, is_kept: impl Fn(Input) -> bool) {
        let script = &self.best.script;
        let kept = script.settings.iter().copied().filter(|setting| is_kept(setting.input));
        self.attempt(script.with(kept));
    }

    /// Takes `script` if it still shows the mismatch, and says whether it does.
    fn attempt(&mut self, script: Script) -> bool {
        if script == self.best.script || self.attempts == MOST_ATTEMPTS {
            return false;
        }
        self.attempts += 1;
        let Some(mismatch) = (self.retry)(&script) else { return false };
        self.best = Example { script, mismatch };
        true
    }

    fn drop_later_inputs(&mut self) {
        let (script, parting) = (&self.best.script, self.best.mismatch.ms());
        let length = script.length.min(parting + SEQUEL);
        let [without, with] =
            [parting + 1, length].map(|end| Script { length, ..script.until(end) });
        if !self.attempt(without) {
            self.attempt(with);
        }
    }

    /// Tries without each half, then without each quarter, and so on.
    fn drop_chunks(&mut self) {
        let mut size = self.best.script.settings.len();
        while size > 1 {
            size = size.div_ceil(2);
            let mut start = 0;
            while start < self.best.script.settings.len() && self.attempts < MOST_ATTEMPTS {
                let script = &self.best.script;
                let after = script.settings.iter().skip(start + size);
                if !self.attempt(script.with(script.settings[..start].iter().chain(after).copied()))
                {
                    start += size;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use logoc_dialects::Port;
    use logoc_sim::{Event, EventKind, Setting};

    use super::*;
    use crate::check::Channel;

    #[test]
    fn the_inputs_that_are_not_read_go_in_one_attempt() {
        let press = |port| Setting { ms: 10, input: Input::Switch(Port(port)), value: 1 };
        let script =
            Script { length: SECOND, settings: (0..16).map(press).collect(), ..Script::default() };
        let events = [Some(Event::new(20, EventKind::Beep)), None];
        let mismatch = Mismatch { channels: [Channel::Sound; 2], events };
        let example = Example { script, mismatch: mismatch.clone() };
        let mut budget = 3;
        let shrunk = shrink(example, &[press(7).input].into(), |script| {
            budget -= 1;
            (budget >= 0 && script.settings.contains(&press(7))).then(|| mismatch.clone())
        });
        assert_eq!(shrunk.script.settings, [press(7)]);
    }
}

//! Takes from a script what its difference does not need, as delta debugging does.

use std::collections::BTreeSet;

use logoc_sim::Milliseconds;
use logoc_sim::time::SECOND;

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

/// A smaller `example`. `retry` gives the same kind of mismatch for a script, if that has one.
pub(super) fn shrink(example: Example, retry: impl FnMut(&Script) -> Option<Mismatch>) -> Example {
    let mut shrinker = Shrinker { best: example, retry, attempts: 0 };
    shrinker.drop_later_inputs();
    shrinker.attempt(Script { settings: Vec::new(), ..shrinker.best.script });
    let inputs: BTreeSet<_> =
        shrinker.best.script.settings.iter().map(|setting| setting.input).collect();
    for input in inputs {
        let script = &shrinker.best.script;
        shrinker.attempt(
            script.with(script.settings.iter().copied().filter(|setting| setting.input != input)),
        );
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

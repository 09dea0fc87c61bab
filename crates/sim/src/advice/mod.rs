//! For a run whose time is up: which processes wait, and what would let them go on.
//!
//! Nothing is guessed from the code. A remedy is offered only after a copy of the run has been
//! given it and has gone on, so that it works when it is followed.

mod candidates;
mod trial;
mod wording;

use self::trial::Trials;
pub use self::wording::Wording;
use crate::time::{HOUR, LONGEST, MINUTE, SECOND};
use crate::{Event, Input, Milliseconds, ProcessKind, ProcessStatus, Setting, Simulation, Wait};

/// More processes than this of one device are not looked into.
const MOST_STALLS: usize = 4;
/// How long a process is given to answer a change of its inputs, once it is awake.
const RESPONSE_TIME: Milliseconds = 3 * SECOND;
/// How far ahead it is found out whether a condition comes true by itself.
const LOOKAHEAD: Milliseconds = 24 * HOUR;

/// A process that is waiting when the time is up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stall {
    /// The index of its device.
    pub device: usize,
    /// Where it is, and what it waits for.
    pub process: ProcessStatus,
    /// What lets it go on, if anything was found.
    pub remedy: Option<Remedy>,
}

/// A change to a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remedy {
    /// What to add to the script of the stall's device.
    pub settings: Vec<Setting>,
    /// How long to run, if that must be longer.
    pub length: Option<Milliseconds>,
}

/// The stalls of a run, given as it was at its `start` and as it is at its `end`.
pub fn stalls<'a>(start: &Simulation<'a>, end: &Simulation<'a>) -> Vec<Stall> {
    let mut stalls = Vec::new();
    for (device, machine) in end.machines().iter().enumerate() {
        let mut processes = machine.processes();
        // A Cricket lists its rule first, but the start line is what a reader follows.
        processes.sort_by_key(|process| process.kind != ProcessKind::StartLine);
        processes.dedup_by_key(|process| process.address);
        let investigate =
            |process| Search { start, end, device, process, trials: Trials::new() }.stall();
        stalls.extend(processes.into_iter().filter_map(investigate).take(MOST_STALLS));
    }
    stalls
}

/// The shortest round length of a run that goes past `moment`.
pub fn length_beyond(moment: Milliseconds) -> Milliseconds {
    let within_an_hour = [SECOND, MINUTE]
        .into_iter()
        .flat_map(|unit| [2, 5, 10, 20, 30, 60].map(|count| count * unit));
    let mut lengths = within_an_hour.chain([2, 3, 6, 12].map(|hours| hours * HOUR));
    let whole_days = (moment + 1).next_multiple_of(24 * HOUR).min(LONGEST);
    lengths.find(|&length| length > moment).unwrap_or(whole_days)
}

/// The search for a remedy for one process.
struct Search<'run, 'a> {
    start: &'run Simulation<'a>,
    end: &'run Simulation<'a>,
    device: usize,
    process: ProcessStatus,
    trials: Trials,
}

impl<'a> Search<'_, 'a> {
    /// The process as a stall. A loop is one only if an input that was never set would change it.
    fn stall(mut self) -> Option<Stall> {
        let longer = |length| Remedy { settings: Vec::new(), length: Some(length) };
        let remedy = match self.process.wait {
            Wait::Turn => return None,
            Wait::Condition { since } => {
                let by_itself = self.length_that_suffices().map(longer);
                by_itself.or_else(|| self.find_settings(&self.inputs_of_any_process(), since))
            }
            Wait::Time { since, until }
                if !self.process.is_in_loop || until - since > self.end.limit() / 2 =>
            {
                Some(length_beyond(until)).filter(|&length| length > until).map(longer)
            }
            Wait::Time { .. } | Wait::NextPass { .. } => {
                Some(self.find_settings(&self.unscripted_inputs(), 0)?)
            }
        };
        Some(Stall { device: self.device, process: self.process, remedy })
    }

    /// The inputs that the process reads, and then the others', as it may wait for one of them.
    fn inputs_of_any_process(&self) -> Vec<Input> {
        let mut inputs = self.process.inputs.clone();
        for input in
            self.end.machines()[self.device].processes().into_iter().flat_map(|other| other.inputs)
        {
            if !inputs.contains(&input) {
                inputs.push(input);
            }
        }
        inputs
    }

    fn unscripted_inputs(&self) -> Vec<Input> {
        let machine = &self.start.machines()[self.device];
        let is_unscripted = |input: &Input| machine.script().all(|setting| setting.input != *input);
        self.process.inputs.iter().copied().filter(is_unscripted).collect()
    }

    /// A length of the run in which the condition comes true with no more inputs.
    fn length_that_suffices(&self) -> Option<Milliseconds> {
        let (mut run, mut trials) = (self.end.clone(), Trials::new());
        trials.prepare(&mut run, LONGEST);
        while run.limit() < self.end.limit() + LOOKAHEAD && run.limit() < LONGEST {
            let length = length_beyond(run.limit());
            trials.run(&mut run, length)?;
            if !self.is_still_waiting(&run) {
                return Some(length).filter(|_| !self.may_have_been_stopped(&run));
            }
        }
        None
    }

    /// Settings of `inputs` that let it go on: soon after `since` and the script, or else just
    /// after the present end of the run.
    fn find_settings(&mut self, inputs: &[Input], since: Milliseconds) -> Option<Remedy> {
        if inputs.is_empty() {
            return None;
        }
        let limit = self.end.limit();
        let script = self.start.machines()[self.device].script();
        let last_setting = script.map(|setting| setting.ms).rfind(|&ms| ms < limit).unwrap_or(0);
        let early = (since.max(last_setting) + 1).next_multiple_of(SECOND);
        if early < limit
            && let Some(settings) = self.try_inputs(self.start, inputs, early, limit)
        {
            return Some(Remedy { settings, length: None });
        }
        self.trials = Trials::new();
        let late = limit.next_multiple_of(SECOND).max(SECOND);
        let length = length_beyond(late + self.response_time());
        let settings = self.try_inputs(self.end, inputs, late, length)?;
        Some(Remedy { settings, length: Some(length) })
    }

    /// Takes a copy of `run` to `moment`, and from there tries each candidate on another copy.
    fn try_inputs(
        &mut self,
        run: &Simulation<'a>,
        inputs: &[Input],
        moment: Milliseconds,
        limit: Milliseconds,
    ) -> Option<Vec<Setting>> {
        let (mut base, end) = (run.clone(), limit.min(moment + self.response_time()));
        self.trials.prepare(&mut base, end);
        self.trials.run(&mut base, moment)?;
        let undisturbed = self.trials.run(&mut base.clone(), end)?;
        for settings in candidates::all(inputs, &base.machines()[self.device], moment) {
            let mut copy = base.clone();
            for &setting in &settings {
                copy.machines_mut()[self.device].schedule(setting);
            }
            let events = self.trials.run(&mut copy, end)?;
            if self.has_gone_on(&copy, &events, &undisturbed) {
                return Some(settings);
            }
        }
        None
    }

    fn response_time(&self) -> Milliseconds {
        match self.process.wait {
            Wait::Time { since, until } => RESPONSE_TIME + (until - since),
            Wait::Turn | Wait::Condition { .. } | Wait::NextPass { .. } => RESPONSE_TIME,
        }
    }

    /// A condition must have come true, and a loop must have done something new. A fault is no help.
    fn has_gone_on(
        &self,
        run: &Simulation<'_>,
        events: &[(usize, Event)],
        undisturbed: &[(usize, Event)],
    ) -> bool {
        if events.iter().any(|(_, event)| event.kind.fault().is_some()) {
            return false;
        }
        match self.process.wait {
            Wait::Condition { .. } => !self.is_still_waiting(run),
            Wait::Turn | Wait::Time { .. } | Wait::NextPass { .. } => events != undisturbed,
        }
    }

    /// Whether the process is gone, although what it waited for lies outside the program.
    fn may_have_been_stopped(&self, run: &Simulation<'_>) -> bool {
        let processes = run.machines()[self.device].processes();
        self.process.kind != ProcessKind::StartLine
            && !self.process.inputs.is_empty()
            && processes.iter().all(|process| process.origin != self.process.origin)
    }

    fn is_still_waiting(&self, run: &Simulation<'_>) -> bool {
        let ProcessStatus { address, wait, .. } = self.process;
        let processes = run.machines()[self.device].processes();
        processes.iter().any(|process| process.address == address && process.wait == wait)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_longer_run_has_a_round_length() {
        let lengths = [0, 2000, 60_000, 90_000, HOUR, 30 * HOUR, LONGEST].map(length_beyond);
        assert_eq!(lengths, [2000, 5000, 2 * MINUTE, 2 * MINUTE, 2 * HOUR, 48 * HOUR, LONGEST]);
    }
}

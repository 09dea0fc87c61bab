//! Runs two programs over the same inputs, again and again, until they part.

use logoc_bytecode::Image;
use logoc_diagnostics::text::count;
use logoc_dialects::Dialect;
use logoc_sim::{Event, FaultKind, Machine, Milliseconds, Options, Setting, Simulation};

/// A run is cut short after this many events, or this many steps in one moment.
const MOST_EVENTS: usize = 50_000;
const STEPS: u64 = 10_000_000;
/// Once the runs have taken this many instructions together, no more are begun.
const EFFORT: u64 = 150_000_000;
/// The instructions that keeping and comparing an event counts for.
const EFFORT_AN_EVENT: u64 = 100;

/// The first event at which two runs part.
#[derive(Clone, Debug)]
pub struct Difference {
    /// The start line, from 1.
    pub start_line: usize,
    /// The seed of both runs.
    pub seed: u64,
    /// The inputs that lead to it, on each board.
    pub scripts: [Vec<Setting>; 2],
    /// What each program does then.
    pub events: [Event; 2],
}

/// What the runs have shown.
#[derive(Clone, Debug, Default)]
pub struct Verdict {
    /// How many runs gave the same events.
    pub agreed: usize,
    /// How many of those were too busy to be followed to their end.
    pub cut_short: usize,
    /// Where the next run did not.
    pub difference: Option<Box<Difference>>,
}

impl Verdict {
    /// Whether no run has differed.
    pub fn agrees(&self) -> bool {
        self.difference.is_none()
    }

    /// The runs that agreed, in words.
    pub fn runs(&self) -> String {
        let runs = count(self.agreed, "simulated run");
        match self.cut_short {
            0 => runs,
            some => format!("{runs}, {some} of them too busy to be followed to the end"),
        }
    }
}

/// Two programs, and what counts as the same behaviour.
pub(crate) trait Contest {
    /// Each program, on its board.
    fn programs(&self) -> [(&Image, &Dialect); 2];
    /// The inputs for each, in the runs with this seed.
    fn scripts(&self, seed: u64) -> [Vec<Setting>; 2];
    /// The first pair of events that count as different.
    fn first_difference(&self, runs: [Vec<Event>; 2]) -> Option<[Event; 2]>;
}

/// Runs each start line for `length` with each of `seeds` scripts, as far as the effort allows.
pub(crate) fn judge(contest: &impl Contest, seeds: u64, length: Milliseconds) -> Verdict {
    let programs = contest.programs();
    let lines = programs.iter().map(|(image, _)| image.start_lines.len()).min().unwrap_or(0);
    let (mut verdict, mut effort) = (Verdict::default(), 0);
    for (seed, line) in (0..seeds).flat_map(|seed| (0..lines).map(move |line| (seed, line))) {
        let mut scripts = contest.scripts(seed);
        let runs = [0, 1].map(|side| {
            let ((image, dialect), options) =
                (programs[side], Options { seed, steps: STEPS, ..Options::default() });
            let mut machine = Machine::running(image, line, dialect, options);
            scripts[side].iter().for_each(|&setting| machine.schedule(setting));
            behaviour(machine, length, &mut effort)
        });
        let is_cut_short = runs.iter().any(|events| !has_ended(events));
        if let Some(events) = contest.first_difference(runs) {
            let until = events[0].ms.min(events[1].ms);
            scripts.iter_mut().for_each(|script| script.retain(|setting| setting.ms <= until));
            let difference = Difference { start_line: line + 1, seed, scripts, events };
            return Verdict { difference: Some(Box::new(difference)), ..verdict };
        }
        verdict.agreed += 1;
        verdict.cut_short += usize::from(is_cut_short);
        if effort > EFFORT {
            break;
        }
    }
    verdict
}

/// What `machine` does. A run that is cut short has no `End`.
fn behaviour(machine: Machine<'_>, length: Milliseconds, effort: &mut u64) -> Vec<Event> {
    let mut simulation = Simulation::new(vec![machine], length);
    let events = simulation.by_ref().map(|(_, event)| event).filter(|it| it.kind.is_behaviour());
    let mut events: Vec<_> = events.take(MOST_EVENTS).collect();
    events.pop_if(|last| last.kind.fault().is_some_and(|it| it.kind == FaultKind::StepBudget));
    *effort += simulation.machines()[0].instructions() + EFFORT_AN_EVENT * events.len() as u64;
    events
}

fn has_ended(events: &[Event]) -> bool {
    events.last().is_some_and(|last| matches!(last.kind, logoc_sim::EventKind::End(_)))
}

//! Runs copies of a simulation, within a budget that keeps advice cheap beside the run itself.

use crate::{Ending, Event, EventKind, Machine, Milliseconds, Simulation};

/// The instructions that one series of trials may take.
const BUDGET: u64 = 400_000;
/// What copying a machine counts for.
const COPYING: u64 = 200;
/// What an event counts for.
const EVENT: u64 = 20;

/// A series of trials.
pub(super) struct Trials {
    budget_left: u64,
}

impl Trials {
    pub fn new() -> Self {
        Self { budget_left: BUDGET }
    }

    /// Readies `run` and its copies for trials that are over by `end`.
    pub fn prepare(&self, run: &mut Simulation<'_>, end: Milliseconds) {
        for machine in run.machines_mut() {
            machine.prepare_trial(end, self.budget_left);
        }
    }

    /// Takes `run` on to `limit`, and gives what the programs did, unless the budget runs out.
    pub fn run(
        &mut self,
        run: &mut Simulation<'_>,
        limit: Milliseconds,
    ) -> Option<Vec<(usize, Event)>> {
        let instructions =
            |run: &Simulation<'_>| run.machines().iter().map(Machine::instructions).sum::<u64>();
        let (before, mut events) = (instructions(run), Vec::new());
        run.set_limit(limit);
        for (device, event) in run.by_ref() {
            self.spend(EVENT)?;
            if event.kind == EventKind::End(Ending::InstructionLimit) {
                return None;
            }
            if event.kind.is_behaviour() {
                events.push((device, event));
            }
        }
        self.spend(COPYING + instructions(run) - before)?;
        Some(events)
    }

    fn spend(&mut self, cost: u64) -> Option<()> {
        self.budget_left = self.budget_left.checked_sub(cost)?;
        Some(())
    }
}

//! Runs a program and its port over the same inputs, and compares what they do.

use logoc_bytecode::Image;
use logoc_dialects::{Dialect, Operation};
use logoc_sim::{
    Ending, Event, EventKind, FaultKind, Input, Machine, Milliseconds, MotorState, Options,
    Setting, Simulation,
};

use crate::porter::nearest_pitch;
use crate::scripts::{LENGTH, SCRIPTS, Scripts};
use crate::wiring::Wiring;

/// How far apart two events may be and still count as the same. A port may round to the tenth.
const TOLERANCE: Milliseconds = 110;
/// A run is cut off after this many events, and gets this many steps, so that it is quick.
const MOST_EVENTS: usize = 2000;
const STEPS: u64 = 10_000_000;
/// Once the runs have taken this many instructions together, no more are begun.
const EFFORT: u64 = 150_000_000;

/// The first event at which two runs part.
#[derive(Clone, Debug)]
pub struct Difference {
    /// The start line, from 1.
    pub line: usize,
    /// The seed of both runs.
    pub seed: u64,
    /// The inputs that lead to it, on the old board and on the new.
    pub scripts: [Vec<Setting>; 2],
    /// What the old program does then, in the new board's terms, and what the new one does.
    pub events: [Event; 2],
}

/// What the check has found.
#[derive(Clone, Debug)]
pub enum Verdict {
    /// This many runs gave the same events.
    Agreed(usize),
    /// One did not.
    Differed(Box<Difference>),
}

/// Makes quick runs, and keeps count of their cost.
#[derive(Default)]
pub(crate) struct Runner {
    instructions: u64,
}

impl Runner {
    /// The behaviour of start line `line`, counted from 0.
    pub fn events(
        &mut self,
        side: Side<'_>,
        line: usize,
        seed: u64,
        length: Milliseconds,
    ) -> Vec<Event> {
        let options = Options { seed, steps: STEPS, ..Options::default() };
        let mut machine = Machine::running(side.image, line, side.dialect, options);
        side.script.iter().for_each(|&setting| machine.schedule(setting));
        let mut simulation = Simulation::new(vec![machine], length);
        let events =
            simulation.by_ref().map(|(_, event)| event).filter(|it| it.kind.is_behaviour());
        let events = events.take(MOST_EVENTS).collect();
        self.instructions += simulation.machines()[0].instructions();
        events
    }

    pub fn is_tired(&self) -> bool {
        self.instructions > EFFORT
    }
}

/// A program on its board, with its inputs.
#[derive(Clone, Copy)]
pub(crate) struct Side<'a> {
    pub dialect: &'a Dialect,
    pub image: &'a Image,
    pub script: &'a [Setting],
}

/// `events` without the beeps that announce an overflow, so that the overflow itself is compared.
fn without_alarm(mut events: Vec<Event>, dialect: &Dialect) -> Vec<Event> {
    if events.last().is_some_and(|last| last.kind.is_overflow()) {
        let end = events.len() - 1;
        events.drain(end.saturating_sub(dialect.sound.overflow_beeps.into())..end);
    }
    events
}

pub(crate) struct Pair<'a> {
    pub images: [&'a Image; 2],
    pub from: &'a Dialect,
    pub to: &'a Dialect,
    pub wiring: &'a Wiring,
    /// Whether recorded points are stored otherwise, and show only when they are recalled.
    pub reshapes_data: bool,
    /// Whether the data buffer takes another time on the new board, so that times drift apart.
    pub drifts: bool,
}

impl Pair<'_> {
    pub fn check(&self, scripts: &Scripts) -> Verdict {
        let lines = self.images.iter().map(|image| image.start_lines.len()).min().unwrap_or(0);
        let (mut runner, mut agreed) = (Runner::default(), 0);
        for (seed, line) in (0..SCRIPTS).flat_map(|seed| (0..lines).map(move |line| (seed, line))) {
            if runner.is_tired() {
                break;
            }
            let mut script = scripts.script(seed);
            // Programs that drift apart would meet a change of input at different places.
            if self.drifts {
                script.truncate(1 + seed as usize % 4);
                script.iter_mut().for_each(|setting| setting.ms = 0);
            }
            if let Some(difference) = self.run(&mut runner, line, seed, script) {
                return Verdict::Differed(Box::new(difference));
            }
            agreed += 1;
        }
        Verdict::Agreed(agreed)
    }

    fn run(
        &self,
        runner: &mut Runner,
        line: usize,
        seed: u64,
        old_script: Vec<Setting>,
    ) -> Option<Difference> {
        let moved = |setting: Setting| {
            let input = match setting.input {
                Input::Sensor(port) => Input::Sensor(*self.wiring.ports.get(&port)?),
                Input::Switch(port) => Input::Switch(*self.wiring.ports.get(&port)?),
                other => other,
            };
            Some(Setting { input, ..setting })
        };
        let new_script: Vec<_> = old_script.iter().copied().filter_map(moved).collect();
        let mut events = |dialect, image, script| {
            without_alarm(
                runner.events(Side { dialect, image, script }, line, seed, LENGTH),
                dialect,
            )
        };
        let mut old = events(self.from, self.images[0], &old_script);
        // Where the old program runs out of something, only what came before is a model.
        let is_spent = |it: &mut Event| {
            matches!(
                it.kind.fault().map(|fault| fault.kind),
                Some(
                    FaultKind::StackOverflow
                        | FaultKind::StepBudget
                        | FaultKind::TooManyProcesses(_)
                )
            )
        };
        old.pop_if(is_spent);
        let expected =
            self.comparable(old.into_iter().filter_map(|event| self.translate(event)).collect());
        let found = self.comparable(events(self.to, self.images[1], &new_script));

        let is_cut_off = |event: &Event| event.kind == EventKind::End(Ending::TimeLimit);
        let is_near =
            |old: &Event, new: &Event| self.drifts || old.ms.abs_diff(new.ms) <= TOLERANCE;
        let (old, new) = expected
            .into_iter()
            .zip(found)
            .find(|(old, new)| old.kind != new.kind || !is_near(old, new))?;
        if (is_cut_off(&old) || is_cut_off(&new)) && is_near(&old, &new) {
            return None;
        }
        let until = old.ms.min(new.ms);
        let scripts = [old_script, new_script]
            .map(|script| script.into_iter().filter(|it| it.ms <= until).collect());
        Some(Difference { line: line + 1, seed, scripts, events: [old, new] })
    }

    /// What `event` should become on the new board, if anything.
    fn translate(&self, Event { ms, kind }: Event) -> Option<Event> {
        let (from, to) = (self.from, self.to);
        let has = |operation| to.word_for(operation).is_some();
        let kind = match kind {
            EventKind::Motor { motor, state } => {
                let motor = to.motors.name(*self.wiring.motors.get(&from.motors.named(motor)?)?);
                let coasts = state == MotorState::Brake && !has(Operation::Brake);
                EventKind::Motor { motor, state: if coasts { MotorState::Off } else { state } }
            }
            EventKind::Note { pitch, tenths } => {
                EventKind::Note { pitch: nearest_pitch(pitch, from, to), tenths }
            }
            EventKind::Lcd { .. } if !has(Operation::Print) => return None,
            EventKind::Say { .. } if !has(Operation::Say) => return None,
            EventKind::Serial { .. } if !has(Operation::SendSerial) => return None,
            EventKind::Bus { .. } if !has(Operation::BusSend) => return None,
            EventKind::Custom { name, .. } if to.opcodes.named(&name).is_none() => return None,
            same => same,
        };
        Some(Event { ms, kind })
    }

    /// Leaves out what cannot be compared, and puts motors that change together in order of name.
    fn comparable(&self, mut events: Vec<Event>) -> Vec<Event> {
        let mut states = std::collections::HashMap::new();
        events.retain(|event| match event.kind {
            EventKind::Motor { motor, state } => {
                states.insert(motor, state).unwrap_or(MotorState::Off) != state
            }
            EventKind::Record { .. } => !self.reshapes_data,
            _ => true,
        });
        let motor = |event: &Event| {
            if let EventKind::Motor { motor, .. } = event.kind { Some(motor) } else { None }
        };
        let are_together = |left: &Event, right: &Event| {
            motor(left).and(motor(right)).is_some() && right.ms - left.ms <= 2
        };
        events.chunk_by_mut(are_together).for_each(|together| together.sort_by_key(motor));
        events
    }
}

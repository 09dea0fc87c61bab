//! Runs one program, and sorts what it does into channels.

use std::collections::BTreeMap;

use logoc_dialects::Dialect;
use logoc_sim::{Ending, Event, EventKind, FaultKind, Machine, Milliseconds, MotorState, Options};

use super::{Executable, Script};

/// A motor does not follow a state that lasts no longer than this.
const GLITCH: Milliseconds = 4;
/// Glitches that follow one another for longer than this are a flicker, which does show.
const FLICKER: Milliseconds = 50;
/// A run goes on for this long after its script's end, so that a late event is not a missing one.
pub(super) const OVERTIME: Milliseconds = 100;

/// Work is counted in the simulator's instructions, so that a verdict is the same on any computer.
pub(super) type Effort = u64;
const EFFORT_A_MOMENT: Effort = 20;
const EFFORT_AN_EVENT: Effort = 40;
const EFFORT_A_RUN: Effort = 10_000;

/// Events whose order matters. Between channels, only time does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Channel {
    /// The fault that ends a run.
    Fault,
    /// The first data point that lies outside the buffer.
    Overrun,
    Motor(char),
    /// The start of each time that a motor flickers.
    Flicker(char),
    Sound,
    Infrared,
    Data,
    Serial,
    Display,
    Bus,
    Custom,
}

impl Channel {
    /// The channel of a program's output.
    pub(super) fn of(kind: &EventKind) -> Option<Self> {
        Some(match kind {
            EventKind::Motor { motor, .. } => Self::Motor(*motor),
            EventKind::Beep | EventKind::Note { .. } => Self::Sound,
            EventKind::Infrared { .. } => Self::Infrared,
            EventKind::Record { .. } => Self::Data,
            EventKind::Serial { .. } | EventKind::Say { .. } => Self::Serial,
            EventKind::Lcd { .. } => Self::Display,
            EventKind::Bus { .. } => Self::Bus,
            EventKind::Custom { .. } => Self::Custom,
            EventKind::Input { .. }
            | EventKind::Global { .. }
            | EventKind::Step { .. }
            | EventKind::End(_) => return None,
        })
    }
}

/// How a program is run.
#[derive(Clone, Copy)]
pub(super) struct Runner<'a> {
    pub executable: Executable<'a>,
    /// Gives each event the form in which it is compared, if it is.
    pub filter: &'a dyn Fn(EventKind) -> Option<EventKind>,
    /// Whether a run ends once the data buffer is full.
    pub stops_at_overrun: bool,
}

/// What a program has done in one run.
#[derive(Debug, Default)]
pub(super) struct Trace {
    pub channels: BTreeMap<Channel, Vec<Event>>,
    /// Nothing is known from this moment on.
    pub end: Milliseconds,
    /// When the program finished, if it did.
    pub finish: Option<Milliseconds>,
    /// Whether the run was given up as too much work.
    pub is_cut_short: bool,
    /// By address: whether an instruction there ran before the script's end.
    pub reached: Vec<bool>,
    pub effort: Effort,
    /// For each motor, the first and the last of its latest changes that came in quick succession.
    bursts: BTreeMap<char, [Milliseconds; 2]>,
}

impl Runner<'_> {
    /// Makes the run of `script`, as far as `limit` allows.
    pub fn run(&self, script: &Script, limit: Effort) -> Trace {
        let Executable { code, dialect } = self.executable;
        let mut trace = Trace { end: script.length + OVERTIME, ..Trace::default() };
        if script.start_line >= code.image.start_lines.len() {
            return Trace { finish: Some(0), ..trace };
        }
        let options = Options {
            seed: script.seed,
            instruction_limit: limit,
            records_coverage: true,
            ..Options::default()
        };
        let mut machine = Machine::running(&code.image, script.start_line, dialect, options);
        script.settings.iter().for_each(|&setting| machine.schedule(setting));

        let goes_on = self.follow(&mut machine, script.length, limit, &mut trace);
        trace.reached = (0..code.image.range().end).map(|at| machine.was_reached(at)).collect();
        if goes_on {
            self.follow(&mut machine, trace.end, limit, &mut trace);
        }
        trace.effort += machine.instructions() + EFFORT_A_RUN + script.settings.len() as Effort;
        trace
    }

    /// Adds to `trace` what happens before `until`, and says whether the run goes on after that.
    fn follow(
        &self,
        machine: &mut Machine<'_>,
        until: Milliseconds,
        limit: Effort,
        trace: &mut Trace,
    ) -> bool {
        while machine.now() < until {
            if trace.effort + machine.instructions() > limit {
                trace.cut_short(machine.now());
                return false;
            }
            let Some(event) = machine.next_event_now() else {
                machine.advance(machine.next_moment().map_or(until, |next| next.min(until)));
                trace.effort += EFFORT_A_MOMENT;
                continue;
            };
            trace.effort += EFFORT_AN_EVENT;
            if !self.record(event, trace) {
                return false;
            }
        }
        true
    }

    /// Adds `event` to `trace`, and says whether the run goes on.
    fn record(&self, event: Event, trace: &mut Trace) -> bool {
        let dialect = self.executable.dialect;
        match event.kind {
            EventKind::End(_) => {
                trace.conclude(event, dialect);
                return false;
            }
            EventKind::Record { index, .. }
                if !dialect.data.has_point(index) && trace.events(Channel::Overrun).is_empty() =>
            {
                trace.channels.insert(Channel::Overrun, vec![event.clone()]);
                if self.stops_at_overrun {
                    trace.end = event.ms;
                    return false;
                }
            }
            _ => {}
        }
        if let Some(kind) = (self.filter)(event.kind) {
            trace.add(Event { kind, ..event });
        }
        true
    }
}

impl Trace {
    pub fn events(&self, channel: Channel) -> &[Event] {
        self.channels.get(&channel).map_or(&[], Vec::as_slice)
    }

    fn add(&mut self, event: Event) {
        match Channel::of(&event.kind) {
            Some(Channel::Motor(motor)) => self.add_motor_change(motor, event),
            Some(channel) => self.channels.entry(channel).or_default().push(event),
            None => {}
        }
    }

    fn add_motor_change(&mut self, motor: char, event: Event) {
        let [first, last] = self.bursts.entry(motor).or_insert([event.ms; 2]);
        if event.ms - *last > GLITCH {
            *first = event.ms;
        } else if event.ms - *first > FLICKER && *last - *first <= FLICKER {
            let start = Event { ms: *first, ..event.clone() };
            self.channels.entry(Channel::Flicker(motor)).or_default().push(start);
        }
        *last = event.ms;

        let changes = self.channels.entry(Channel::Motor(motor)).or_default();
        changes.pop_if(|previous| event.ms - previous.ms <= GLITCH);
        let at_rest = EventKind::Motor { motor, state: MotorState::Off };
        if event.kind != *changes.last().map_or(&at_rest, |previous| &previous.kind) {
            changes.push(event);
        }
    }

    fn conclude(&mut self, mut ending: Event, dialect: &Dialect) {
        match (&ending.kind, ending.kind.fault().map(|fault| fault.kind)) {
            (EventKind::End(Ending::Finished), _) => self.finish = Some(ending.ms),
            (_, None | Some(FaultKind::StepBudget)) => self.cut_short(ending.ms),
            (_, Some(kind)) => {
                if kind == FaultKind::StackOverflow {
                    // It happened before the beeps with which the board has announced it.
                    let beeps = Milliseconds::from(dialect.sound.overflow_beeps);
                    ending.ms -= beeps * Milliseconds::from(dialect.timing.beep);
                }
                self.channels.insert(Channel::Fault, vec![ending]);
            }
        }
    }

    fn cut_short(&mut self, moment: Milliseconds) {
        (self.end, self.is_cut_short) = (moment, true);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// When flickers start, for a motor that changes at each of `moments`.
    fn flickers(moments: impl Iterator<Item = Milliseconds>) -> Vec<Milliseconds> {
        let mut trace = Trace::default();
        for (ms, state) in moments.zip([MotorState::Brake, MotorState::Off].into_iter().cycle()) {
            trace.add(Event { ms, kind: EventKind::Motor { motor: 'a', state }, address: None });
        }
        trace.events(Channel::Flicker('a')).iter().map(|start| start.ms).collect()
    }

    #[test]
    fn a_flicker_is_more_than_fifty_milliseconds_of_glitches() {
        assert!(flickers((100..=150).step_by(2)).is_empty());
        assert_eq!(flickers((100..=152).step_by(4)), [100]);
        assert!(flickers((100..=900).step_by(5)).is_empty());
    }

    #[test]
    fn each_flicker_counts_once() {
        assert_eq!(flickers((100..300).chain(500..700)), [100, 500]);
    }
}

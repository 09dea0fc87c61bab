//! What it takes for a port to do the same as the old program.

use logoc_bytecode::Image;
use logoc_dialects::{Dialect, Operation};
use logoc_sim::{Ending, Event, EventKind, FaultKind, Input, Milliseconds, MotorState, Setting};

use crate::porter::nearest_pitch;
use crate::scripts::Scripts;
use crate::trials::Contest;
use crate::wiring::Wiring;

/// How far apart two events may be and still count as the same. A port may round to the tenth.
const TOLERANCE: Milliseconds = 110;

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
    pub scripts: Scripts,
    /// Whether recorded points are stored otherwise, and show only when they are recalled.
    pub reshapes_data: bool,
    /// Whether the data buffer takes another time on the new board, so that times drift apart.
    pub drifts: bool,
}

impl Contest for Pair<'_> {
    fn programs(&self) -> [(&Image, &Dialect); 2] {
        [(self.images[0], self.from), (self.images[1], self.to)]
    }

    fn scripts(&self, seed: u64) -> [Vec<Setting>; 2] {
        let mut old = self.scripts.script(seed);
        // Programs that drift apart would meet a change of input at different places.
        if self.drifts {
            old.truncate(1 + seed as usize % 4);
            old.iter_mut().for_each(|setting| setting.ms = 0);
        }
        let moved = |&setting: &Setting| {
            let input = match setting.input {
                Input::Sensor(port) => Input::Sensor(*self.wiring.ports.get(&port)?),
                Input::Switch(port) => Input::Switch(*self.wiring.ports.get(&port)?),
                other => other,
            };
            Some(Setting { input, ..setting })
        };
        let new = old.iter().filter_map(moved).collect();
        [old, new]
    }

    /// The old program's event is given in the new board's terms.
    fn first_difference(&self, [old, new]: [Vec<Event>; 2]) -> Option<[Event; 2]> {
        let mut old = without_alarm(old, self.from);
        // Where the old program runs out of something, only what came before is a model.
        old.pop_if(|last| {
            let kind = last.kind.fault().map(|fault| fault.kind);
            matches!(kind, Some(FaultKind::StackOverflow | FaultKind::TooManyProcesses(_)))
        });
        let expected =
            self.comparable(old.into_iter().filter_map(|event| self.translate(event)).collect());
        let found = self.comparable(without_alarm(new, self.to));

        let is_cut_off = |event: &Event| event.kind == EventKind::End(Ending::TimeLimit);
        let is_near =
            |old: &Event, new: &Event| self.drifts || old.ms.abs_diff(new.ms) <= TOLERANCE;
        let mut pairs = expected.into_iter().zip(found);
        let (old, new) = pairs.find(|(old, new)| old.kind != new.kind || !is_near(old, new))?;
        let is_close_finish = (is_cut_off(&old) || is_cut_off(&new)) && is_near(&old, &new);
        (!is_close_finish).then_some([old, new])
    }
}

impl Pair<'_> {
    /// What `event` should become on the new board, if anything.
    fn translate(&self, Event { ms, kind, address }: Event) -> Option<Event> {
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
        Some(Event { ms, kind, address })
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

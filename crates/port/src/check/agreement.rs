//! What it takes for two runs to count as the same.

use std::collections::BTreeSet;

use logoc_dialects::{Dialect, Operation};
use logoc_sim::{Event, EventKind, Fault, Milliseconds, MotorState};

use super::trace::{Channel, OVERTIME, Trace};
use super::{Pair, Relation};

/// How far apart two events may be.
pub(super) const TOLERANCE: Milliseconds = 50;
/// How far apart two pitches may be, in semitones, where the boards measure pitch differently.
const PITCH_TOLERANCE: f64 = 0.75;

/// The first place at which one channel of two runs parts.
#[derive(Clone, Debug)]
pub(super) struct Mismatch {
    /// The channel on the old board, and on the new.
    pub channels: [Channel; 2],
    /// What comes next in each run, if anything does.
    pub events: [Option<Event>; 2],
}

impl Mismatch {
    /// When the runs part.
    pub fn ms(&self) -> Milliseconds {
        self.events.iter().flatten().map(|event| event.ms).min().unwrap_or(0)
    }

    /// The fault of the new program, if the old one was running well at that time.
    pub fn new_fault(&self) -> Option<&Fault> {
        self.events[1].as_ref().filter(|new| new.ms == self.ms())?.kind.fault()
    }
}

/// Each channel's mismatch, the earliest first.
pub(super) fn mismatches(pair: &Pair<'_>, old: &Trace, new: &Trace) -> Vec<Mismatch> {
    let compare = |channels: [Channel; 2], expected: &[Event], found: &[Event], until| {
        let alike = |old: &Event, new: &Event| are_alike(channels[0], old, new, pair);
        let events = first_unlike(expected, found, alike)?;
        Some(Mismatch { channels, events }).filter(|mismatch| mismatch.ms() < until)
    };
    let mut found = Vec::new();
    let mut horizon = old.end.min(new.end).saturating_sub(OVERTIME);

    let [old_fault, new_fault] = [old, new].map(|trace| trace.events(Channel::Fault));
    if let Some(fault) = compare([Channel::Fault; 2], old_fault, new_fault, horizon) {
        // What a program leaves undone after a fault is no difference of its own.
        horizon = fault.ms().saturating_sub(TOLERANCE);
        found.push(fault);
    }
    found.extend(overrun(old, new));

    for [from, to] in corresponding_channels(pair, old, new) {
        let expected = from.map_or(&[][..], |channel| old.events(channel));
        let actual = to.map_or(&[][..], |channel| new.events(channel));
        let Some(either) = from.or(to) else { continue };
        let channels = [either, to.unwrap_or(either)];
        found.extend(match either {
            Channel::Sound => {
                let overlap = first_overlap(expected, pair.old.dialect).unwrap_or(horizon);
                compare(channels, expected, actual, horizon.min(overlap)).filter(|mismatch| {
                    // The sound that is overlapped may itself begin a little early.
                    mismatch.events[0].as_ref().is_none_or(|sound| sound.ms != overlap)
                })
            }
            Channel::Data if pair.relation == (Relation::Port { reshapes_data: true }) => {
                compare(channels, expected, &join_points(actual), horizon)
            }
            _ => compare(channels, expected, actual, horizon),
        });
    }
    found.sort_by_key(Mismatch::ms);
    found
}

/// The new program's recording outside its buffer, unless the old one does that no later.
fn overrun(old: &Trace, new: &Trace) -> Option<Mismatch> {
    let overrun = new.events(Channel::Overrun).first()?;
    let old_overrun = old.events(Channel::Overrun).first();
    let is_news = old_overrun.is_none_or(|old| old.ms > overrun.ms + TOLERANCE);
    let near = |point: &&Event| point.ms + TOLERANCE >= overrun.ms;
    let events = [old.events(Channel::Data).iter().find(near).cloned(), Some(overrun.clone())];
    (is_news && overrun.ms < old.end)
        .then_some(Mismatch { channels: [Channel::Overrun; 2], events })
}

/// Each channel of output that either run has used, with what stands for it on the other board.
fn corresponding_channels(
    pair: &Pair<'_>,
    old: &Trace,
    new: &Trace,
) -> BTreeSet<[Option<Channel>; 2]> {
    let mut pairs = BTreeSet::new();
    for motors in pair.connections().motors() {
        for channel in [Channel::Motor, Channel::Flicker] {
            pairs.insert(motors.map(|motor| Some(channel(motor))));
        }
    }
    for (side, trace) in [old, new].into_iter().enumerate() {
        for &channel in trace.channels.keys() {
            match channel {
                Channel::Fault | Channel::Overrun => {}
                Channel::Motor(_) | Channel::Flicker(_) => {
                    if !pairs.iter().any(|wired| wired[side] == Some(channel)) {
                        let mut alone = [None; 2];
                        alone[side] = Some(channel);
                        pairs.insert(alone);
                    }
                }
                _ => _ = pairs.insert([Some(channel); 2]),
            }
        }
    }
    pairs
}

fn first_unlike(
    old: &[Event],
    new: &[Event],
    are_alike: impl Fn(&Event, &Event) -> bool,
) -> Option<[Option<Event>; 2]> {
    let index = old.iter().zip(new).take_while(|(old, new)| are_alike(old, new)).count();
    (index < old.len().max(new.len())).then(|| [old, new].map(|events| events.get(index).cloned()))
}

fn are_alike(channel: Channel, old: &Event, new: &Event, pair: &Pair<'_>) -> bool {
    use EventKind::{Motor, Note};
    let is_same_kind = match (&old.kind, &new.kind) {
        _ if matches!(channel, Channel::Fault | Channel::Flicker(_)) => true,
        (Motor { state: old, .. }, Motor { state: new, .. }) => old == new,
        (&Note { pitch: old, tenths }, &Note { pitch: new, tenths: new_tenths }) => {
            tenths == new_tenths && is_same_pitch([old, new], [pair.old.dialect, pair.new.dialect])
        }
        (old, new) => old == new,
    };
    is_same_kind && old.ms.abs_diff(new.ms) <= TOLERANCE
}

fn is_same_pitch([old, new]: [i16; 2], [from, to]: [&Dialect; 2]) -> bool {
    if (from.sound.pitch, &from.sound.octave) == (to.sound.pitch, &to.sound.octave) {
        return old == new;
    }
    let frequencies = from.sound.frequency(old).zip(to.sound.frequency(new));
    frequencies.is_some_and(|(old, new)| (12.0 * (new / old).log2()).abs() < PITCH_TOLERANCE)
}

/// When the first of `sounds` begins during which another does. One beeper cannot play both.
pub(super) fn first_overlap(sounds: &[Event], dialect: &Dialect) -> Option<Milliseconds> {
    let overlap =
        |two: &&[Event]| two[1].ms < two[0].ms + sound_length(&two[0], dialect).unwrap_or(0);
    sounds.windows(2).find(overlap).map(|two| two[0].ms)
}

/// How long `event` lasts, if it is a sound.
pub(super) fn sound_length(event: &Event, dialect: &Dialect) -> Option<Milliseconds> {
    match event.kind {
        EventKind::Note { tenths, .. } => Some(Milliseconds::try_from(tenths).unwrap_or(0) * 100),
        EventKind::Beep => Some(dialect.timing.beep.into()),
        _ => None,
    }
}

/// The numbers that are stored in `points`, which come in twos with the high byte first.
fn join_points(points: &[Event]) -> Vec<Event> {
    let join = |two: &[Event]| match (&two[0].kind, &two[1].kind) {
        (&EventKind::Record { index, value: high }, &EventKind::Record { value: low, .. }) => {
            let kind = EventKind::Record { index: index / 2, value: high << 8 | low };
            Event { kind, ..two[0].clone() }
        }
        _ => two[0].clone(),
    };
    points.chunks_exact(2).map(join).collect()
}

impl Pair<'_> {
    /// Whether the new program is not expected to do `operation`, which only gives output.
    pub(super) fn leaves_out(&self, operation: Operation) -> bool {
        let (from, to) = (self.old.dialect, self.new.dialect);
        let has_counterpart = match (operation, from.opcodes.find(operation)) {
            (Operation::Custom(_), Some(entry)) => to.opcodes.named(&entry.mnemonic).is_some(),
            _ => to.word_for(operation).is_some(),
        };
        self.relation != Relation::SameSource && !has_counterpart
    }

    /// Turns an event of the old program into what is expected of the new one, if anything is.
    pub(super) fn expectation(&self) -> impl Fn(EventKind) -> Option<EventKind> {
        use Operation::{Brake, BusSend, Print, Say, SendSerial};
        let [brake, display, say, serial, bus] =
            [Brake, Print, Say, SendSerial, BusSend].map(|operation| self.leaves_out(operation));
        move |kind| {
            let is_left_out = match &kind {
                &EventKind::Motor { motor, state: MotorState::Brake } if brake => {
                    return Some(EventKind::Motor { motor, state: MotorState::Off });
                }
                EventKind::Lcd { .. } => display,
                EventKind::Say { .. } => say,
                EventKind::Serial { .. } => serial,
                EventKind::Bus { .. } => bus,
                EventKind::Custom { name, .. } => {
                    let entry = self.old.dialect.opcodes.named(name);
                    entry.is_some_and(|entry| self.leaves_out(entry.operation))
                }
                _ => false,
            };
            if is_left_out { None } else { Some(kind) }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Ten seconds with a data point in each. The first outside the buffer is at `overrun`.
    fn log(overrun: Option<Milliseconds>) -> Trace {
        let point =
            |ms| Event { ms, kind: EventKind::Record { index: 0, value: 1 }, address: None };
        let mut trace = Trace::default();
        trace.end = 10_000;
        trace.channels.insert(Channel::Data, (0..10).map(|second| point(1000 * second)).collect());
        trace.channels.insert(Channel::Overrun, overrun.into_iter().map(point).collect());
        trace
    }

    #[test]
    fn an_overrun_differs_unless_the_old_program_has_one_as_soon() {
        let differs = |old| overrun(&log(old), &log(Some(3000))).is_some();
        assert_eq!([None, Some(3051), Some(9000)].map(differs), [true; 3]);
        assert_eq!([Some(1000), Some(3000), Some(3050)].map(differs), [false; 3]);
    }

    #[test]
    fn an_overrun_after_the_old_run_has_ended_is_no_difference() {
        assert!(overrun(&log(None), &log(Some(10_000))).is_none());
    }

    #[test]
    fn an_overrun_is_shown_beside_the_old_programs_point_of_that_time() {
        let [old, _] = overrun(&log(None), &log(Some(3020))).unwrap().events;
        assert_eq!(old.unwrap().ms, 3000);
    }
}

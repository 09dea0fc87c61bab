//! One example of how two programs differ, and its wording.

use logoc_diagnostics::{Diagnostic, Span};
use logoc_dialects::Dialect;
use logoc_sim::timeline::{describe, seconds};
use logoc_sim::{Ending, Event, EventKind, Fault, Milliseconds};

use super::agreement::TOLERANCE;
use super::shrink::Example;
use super::{Channel, Executable, Pair, Script};
use crate::codes;

/// Where the runs of two programs part. Each array holds the old program's side, then the new one's.
#[derive(Clone, Debug)]
pub struct Difference {
    /// When they part.
    pub ms: Milliseconds,
    /// The runs, each on its own board.
    pub scripts: [Script; 2],
    /// What each does next on the channel that differs, or else the end of its run.
    pub events: [Event; 2],
    /// The same in words.
    pub descriptions: [String; 2],
    /// The statement that causes each event, in that program's own source.
    pub spans: [Option<Span>; 2],
    /// The statement of the old source that it is about.
    pub old_span: Option<Span>,
    /// Why they differ, in sentences, if that is known.
    pub cause: Option<String>,
    /// Whether it shows only once the other causes have been taken away.
    pub is_hidden: bool,
    /// The new program's fault, if that is the difference.
    pub new_fault: Option<Fault>,
    /// Whether it goes away when the inputs move by a few milliseconds.
    pub(crate) is_race: bool,
    /// The channel on the old board.
    pub(crate) channel: Channel,
}

impl Difference {
    /// The cause of one that is a race.
    pub(crate) const RACE: &str = "An input changes just as the programs look at it, and they look \
        a few milliseconds apart. That happens often enough to be noticed.";

    pub(super) fn new(pair: &Pair<'_>, Example { script, mismatch }: Example) -> Self {
        let (sides, length) = ([pair.old, pair.new], script.length);
        let spans = [0, 1].map(|side| span_of(mismatch.events[side].as_ref()?, sides[side]));
        let descriptions = [0, 1].map(|side| {
            let event = mismatch.events[side].as_ref();
            description(mismatch.channels[side], event, length, sides[side].dialect)
        });
        let (ms, new_fault) = (mismatch.ms(), mismatch.new_fault().cloned());
        let end = Event::new(length, EventKind::End(Ending::TimeLimit));
        let events = mismatch.events.map(|event| event.unwrap_or_else(|| end.clone()));
        let (old, new) = (spans[0], spans[1].and_then(pair.origin));
        let new_is_first = events[1].ms + TOLERANCE < events[0].ms;
        Self {
            ms,
            scripts: [script.clone(), pair.connections().carry(&script)],
            events,
            descriptions,
            spans,
            old_span: if new_is_first { new.or(old) } else { old.or(new) },
            cause: None,
            is_hidden: false,
            new_fault,
            is_race: false,
            channel: mismatch.channels[0],
        }
    }

    /// Takes in `other` if it is the same statement's doing on another channel, and says whether it
    /// is. One statement often drives two motors, or sends its byte another way on each board.
    pub(super) fn absorb(&mut self, other: &Self) -> bool {
        if self.old_span.is_none() || self.old_span != other.old_span {
            return false;
        }
        for side in 0..2 {
            if self.spans[side].is_none() && other.spans[side].is_some() && self.ms == other.ms {
                self.spans[side] = other.spans[side];
                self.events[side] = other.events[side].clone();
                self.descriptions[side].clone_from(&other.descriptions[side]);
            }
        }
        true
    }

    /// What a port says about it: an error for a fault, and else a warning.
    pub(super) fn diagnostic(&self) -> Diagnostic {
        let (diagnostic, label) = match &self.new_fault {
            Some(fault) => {
                let message = format!(
                    "the new program stops at {} because {}, and the old one does not",
                    seconds(self.ms),
                    fault.kind
                );
                let help = "Change this part of the old program and port it again, or mend the \
                            new one by hand.";
                (Diagnostic::new(codes::PORT_FAULTS, message).help(help), "it stops here")
            }
            None => {
                let [old, new] = &self.descriptions;
                let message = format!("the old program gives \"{old}\", and the new one \"{new}\"");
                let warning = Diagnostic::new(codes::PORT_DIFFERS, message);
                (if self.is_race { warning.help(Self::RACE) } else { warning }, "they part here")
            }
        };
        match self.old_span {
            Some(span) => diagnostic.at(span, label),
            None => diagnostic,
        }
    }
}

fn span_of(event: &Event, executable: Executable<'_>) -> Option<Span> {
    Some(executable.code.symbols.location(event.address?)?.span)
}

/// What comes next on `channel`, in a run of `length`.
fn description(
    channel: Channel,
    event: Option<&Event>,
    length: Milliseconds,
    dialect: &Dialect,
) -> String {
    let Some(event) = event else {
        return format!("up to {}: {}", seconds(length), absence(channel));
    };
    let what = match (channel, &event.kind) {
        (Channel::Flicker(motor), _) => format!("motor {motor} starts to flicker"),
        (Channel::Overrun, &EventKind::Record { index, .. }) if !dialect.data.has_point(index) => {
            format!("records outside its buffer of {} points", dialect.data.points)
        }
        (_, kind @ &EventKind::Note { pitch, .. })
            if let Some(hertz) = dialect.sound.frequency(pitch) =>
        {
            format!("{}, at {hertz:.0} Hz", describe(kind, dialect))
        }
        (_, kind) => describe(kind, dialect),
    };
    format!("at {}: {what}", seconds(event.ms))
}

fn absence(channel: Channel) -> String {
    match channel {
        Channel::Motor(motor) => return format!("motor {motor} stays as it is"),
        Channel::Flicker(motor) => return format!("motor {motor} does not flicker"),
        Channel::Fault => "no fault",
        Channel::Overrun => "stays inside its data buffer",
        Channel::Sound => "no such sound",
        Channel::Infrared => "does not send that by infrared",
        Channel::Data => "does not record that",
        Channel::Serial => "does not send that down the serial line",
        Channel::Display => "the display stays as it is",
        Channel::Bus => "does not send that on the bus",
        Channel::Custom => "does not do that",
    }
    .to_owned()
}

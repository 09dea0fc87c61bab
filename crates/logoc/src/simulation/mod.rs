//! Running a program in the simulator: with scripted inputs, or step by step on a [`Board`].
//!
//! ```
//! use logoc::simulation::{EventKind, Script};
//!
//! let image = logoc::compile("waituntil [switcha] beep", &logoc::Dialect::default())?;
//! let mut script = Script::default();
//! script.set(1500, "switcha", 1);
//! let first = logoc::run(&image, &script)?.next().expect("every run has an end");
//! assert_eq!((first.ms, first.kind), (1500, EventKind::Beep));
//! # Ok::<(), logoc::Error>(())
//! ```

mod board;

use std::fmt;

use logoc_diagnostics::codes::WRONG_USAGE;
use logoc_sim::{self as sim, BadSetting, Machine, Setting, Simulation};

pub use self::board::{Board, Process, Wait};
use crate::{Diagnostic, Dialect, Error, Image};

/// What happens to a board from outside. Start from the default, and set what differs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Script {
    /// How long the run may last, in the robot's milliseconds: a minute by default, and at most a
    /// year.
    pub length_ms: u64,
    /// Which start line runs, from 1.
    pub start_line: usize,
    /// Decides what `random` gives.
    pub seed: u64,
    changes: Vec<(u64, String, i16)>,
}

impl Default for Script {
    fn default() -> Self {
        Self { length_ms: 60_000, start_line: 1, seed: 0, changes: Vec::new() }
    }
}

impl Script {
    /// Gives `input` a `value` from `ms` on. Inputs have the names of `logoc run --set`, such as
    /// `sensora`, `switch7`, and `ir` for a byte that arrives. They all start at 0.
    pub fn set(&mut self, ms: u64, input: &str, value: i16) -> &mut Self {
        self.changes.push((ms, input.to_owned(), value));
        self
    }
}

/// Something that a program does, and when. It displays as `logoc run` prints it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    /// The milliseconds since the run began.
    pub ms: u64,
    /// What happens.
    pub kind: EventKind,
    description: String,
}

impl Event {
    /// The public form of `event`, unless it only traces the machine's own state.
    fn new(event: sim::Event, image: &Image) -> Option<Self> {
        let description = sim::timeline::describe(&event.kind, image.dialect().facts());
        Some(Self { ms: event.ms, kind: publish(event.kind, image)?, description })
    }

    /// What happens, in plain words.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// The sound that it starts on a board of `dialect`, if it starts one.
    pub fn tone(&self, dialect: &Dialect) -> Option<Tone> {
        let dialect = dialect.facts();
        let (pitch, ms) = match self.kind {
            EventKind::Beep => (dialect.sound.beep_pitch, dialect.timing.beep.into()),
            EventKind::Note { pitch, tenths } => (pitch, u64::try_from(tenths).ok()? * 100),
            _ => return None,
        };
        Some(Tone { hertz: dialect.sound.frequency(pitch)?, ms })
    }
}

/// A sound of the beeper.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tone {
    /// Its frequency.
    pub hertz: f64,
    /// Its length.
    pub ms: u64,
}

/// What a program does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EventKind {
    /// What a motor does changes.
    #[non_exhaustive]
    Motor {
        /// Its letter, from `a`.
        motor: char,
        /// What it does now.
        state: MotorState,
    },
    /// A beep starts.
    Beep,
    /// A note starts.
    #[non_exhaustive]
    Note {
        /// Its pitch, in the dialect's own measure.
        pitch: i16,
        /// Its length, in tenths of a second.
        tenths: i16,
    },
    /// This byte is sent by infrared.
    Infrared(u8),
    /// This byte is sent down the serial line.
    Serial(u8),
    /// This text is sent down the serial line.
    Say(String),
    /// The display changes.
    #[non_exhaustive]
    Display {
        /// Its upper line.
        top: String,
        /// Its lower line.
        bottom: String,
    },
    /// These nine bits are sent on the bus.
    Bus(u16),
    /// A data point is stored.
    #[non_exhaustive]
    Record {
        /// Its place in the data buffer.
        index: i16,
        /// Its value.
        value: i16,
    },
    /// An instruction runs that a dialect file has added.
    #[non_exhaustive]
    Custom {
        /// Its name in that file.
        name: String,
        /// The numbers that it is given.
        inputs: Vec<i16>,
    },
    /// An input changes. Only a [`Board`] reports that.
    #[non_exhaustive]
    Input {
        /// Its name, as in [`Script::set`].
        name: String,
        /// Its value from now on.
        value: i16,
    },
    /// The run is over. This is its last event.
    End(Ending),
}

/// What a motor does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MotorState {
    /// It coasts.
    Off,
    /// It is held still.
    Brake,
    /// It turns as `thisway` points it, with this power.
    ThisWay(u8),
    /// It turns the other way, with this power.
    ThatWay(u8),
}

/// Why a run is over.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// No start line, rule or process is left.
    Finished,
    /// The program is still running at [`Script::length_ms`].
    TimeLimit,
    /// [`Board::stop`] has ended it.
    Stopped,
    /// The program has done something that the board cannot, such as dividing by 0.
    Fault(Diagnostic),
}

/// The events of a run, in order of time. Each is worked out only when it is asked for.
pub struct Run<'a> {
    simulation: Simulation<'a>,
    image: &'a Image,
}

/// Runs `image` on a simulated board. Time is virtual, and the same script gives the same events.
/// [`simulation`](crate::simulation) has an example.
///
/// # Errors
///
/// If the script names an input that the board lacks, a value that an input cannot have, or a
/// start line that the program lacks, or if it is longer than a year.
pub fn run<'a>(image: &'a Image, script: &Script) -> Result<Run<'a>, Error> {
    check_start_line(image, script.start_line)?;
    if script.length_ms > sim::time::LONGEST {
        return Err(Error::unplaced(wrong_usage("a run lasts a year at most")));
    }
    let dialect = image.dialect().facts();
    let options = sim::Options { seed: script.seed, ..sim::Options::default() };
    let mut machine = Machine::running(&image.code.image, script.start_line - 1, dialect, options);
    for (ms, input, value) in &script.changes {
        machine.schedule(setting(*ms, input, *value, image)?);
    }
    Ok(Run { simulation: Simulation::new(vec![machine], script.length_ms), image })
}

fn check_start_line(image: &Image, number: usize) -> Result<(), Error> {
    if image.tree().has_start_line(number) {
        return Ok(());
    }
    Err(Error::unplaced(wrong_usage(format!("the program has no start line {number}"))))
}

fn setting(ms: u64, input: &str, value: i16, image: &Image) -> Result<Setting, Error> {
    match Setting::parse(&format!("0:{input}={value}"), image.dialect().facts()) {
        Ok(setting) => Ok(Setting { ms, ..setting }),
        Err(BadSetting { message, help }) => Err(Error::unplaced(wrong_usage(message).help(help))),
    }
}

fn wrong_usage(message: impl Into<String>) -> logoc_diagnostics::Diagnostic {
    logoc_diagnostics::Diagnostic::new(WRONG_USAGE, message)
}

impl Iterator for Run<'_> {
    type Item = Event;

    fn next(&mut self) -> Option<Event> {
        let image = self.image;
        let events = self.simulation.by_ref().map(|(_, event)| event);
        events.filter(|event| event.kind.is_behaviour()).find_map(|event| Event::new(event, image))
    }
}

fn publish(kind: sim::EventKind, image: &Image) -> Option<EventKind> {
    use sim::EventKind as Inner;
    Some(match kind {
        Inner::Motor { motor, state } => EventKind::Motor { motor, state: motor_state(state) },
        Inner::Beep => EventKind::Beep,
        Inner::Note { pitch, tenths } => EventKind::Note { pitch, tenths },
        Inner::Infrared { value } => EventKind::Infrared(value),
        Inner::Serial { value } => EventKind::Serial(value),
        Inner::Say { text } => EventKind::Say(text),
        Inner::Lcd { top, bottom } => EventKind::Display { top, bottom },
        Inner::Bus { value } => EventKind::Bus(value),
        Inner::Record { index, value } => EventKind::Record { index, value },
        Inner::Custom { name, inputs } => EventKind::Custom { name, inputs },
        Inner::Input { input, value } => {
            EventKind::Input { name: input.name(image.dialect().facts()), value }
        }
        Inner::End(ending) => EventKind::End(publish_ending(ending, image)),
        _ => return None,
    })
}

fn motor_state(state: sim::MotorState) -> MotorState {
    match state {
        sim::MotorState::Off => MotorState::Off,
        sim::MotorState::Brake => MotorState::Brake,
        sim::MotorState::Turning(sim::Direction::ThisWay, power) => MotorState::ThisWay(power),
        sim::MotorState::Turning(sim::Direction::ThatWay, power) => MotorState::ThatWay(power),
    }
}

fn publish_ending(ending: sim::Ending, image: &Image) -> Ending {
    match ending {
        sim::Ending::Finished => Ending::Finished,
        sim::Ending::Fault { fault } => {
            let diagnostic = fault.diagnostic(&image.code.symbols, image.sources());
            Ending::Fault(Diagnostic::new(diagnostic, image.sources()))
        }
        // A script sets no limit but the time.
        _ => Ending::TimeLimit,
    }
}

impl fmt::Display for Event {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}  {}", sim::timeline::clock(self.ms), self.description)
    }
}

impl fmt::Debug for Run<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Run").finish_non_exhaustive()
    }
}

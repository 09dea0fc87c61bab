//! Events in plain words.

use logoc_diagnostics::text::{list, mask};
use logoc_dialects::Dialect;

pub use crate::time::seconds;
use crate::{Direction, Ending, EventKind, Input, Milliseconds, MotorState};

const NOTE_NAMES: [&str; 12] = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];

/// A time for the left column of a timeline.
pub fn clock(ms: Milliseconds) -> String {
    format!("{:>4}.{:03} s", ms / 1000, ms % 1000)
}

/// What happens, as a child would say it. Any text of the program's is masked.
pub fn describe(kind: &EventKind, dialect: &Dialect) -> String {
    let text = match kind {
        EventKind::Motor { motor, state } => format!("motor {motor} {}", motion(*state)),
        EventKind::Beep => "beep".to_owned(),
        EventKind::Note { pitch, tenths } => {
            let name = note_name(*pitch, dialect).map(|name| format!(" ({name})"));
            let length = seconds(crate::Outcome::tenths(*tenths).takes);
            format!("plays note {pitch}{} for {length}", name.unwrap_or_default())
        }
        EventKind::Infrared { value } => format!("sends {value} by infrared"),
        EventKind::Serial { value } => format!("sends {value} down the serial line"),
        EventKind::Say { text } => format!("says \"{text}\""),
        EventKind::Lcd { top, bottom } if bottom.is_empty() => format!("shows \"{top}\""),
        EventKind::Lcd { top, bottom } => format!("shows \"{top}\" above \"{bottom}\""),
        EventKind::Bus { value } => format!("sends {value} (${value:x}) on the bus"),
        EventKind::Record { index, value } => format!("records {value} as data point {index}"),
        EventKind::Custom { name, inputs } if inputs.is_empty() => format!("does {name}"),
        EventKind::Custom { name, inputs } => format!("does {name} with {}", list(inputs, "and")),
        EventKind::Input { input, value } => match (input, input.name(dialect)) {
            (Input::Switch(_), name) if *value == 0 => format!("({name} is let go)"),
            (Input::Switch(_), name) => format!("({name} is pressed)"),
            (Input::Infrared, _) => format!("({value} arrives by infrared)"),
            (Input::Sensor(_) | Input::Custom(_), name) => format!("({name} reads {value})"),
        },
        EventKind::Global { name, value } => format!("({name} is now {value})"),
        EventKind::Step { address, .. } => format!("runs the instruction at {address}"),
        EventKind::End(Ending::Finished) => "finished".to_owned(),
        EventKind::End(Ending::TimeLimit) => "still running when the time is up".to_owned(),
        EventKind::End(Ending::InstructionLimit) => {
            "still running when the simulator gives up".to_owned()
        }
        EventKind::End(Ending::Fault { fault }) => format!("stopped, because {}", fault.kind),
    };
    mask(&text).into_owned()
}

fn motion(state: MotorState) -> String {
    match state {
        MotorState::Off => "stops".to_owned(),
        MotorState::Brake => "brakes".to_owned(),
        MotorState::Turning(Direction::ThisWay, power) => format!("turns this way, power {power}"),
        MotorState::Turning(Direction::ThatWay, power) => format!("turns that way, power {power}"),
    }
}

/// The name of `pitch`, such as `C4`, if it is exactly a note of the scale.
fn note_name(pitch: i16, dialect: &Dialect) -> Option<String> {
    let step = dialect.sound.step_of_pitch(pitch);
    let is_exact = dialect.sound.pitch_of_step(step) == pitch && (12..=127).contains(&step);
    is_exact.then(|| format!("{}{}", NOTE_NAMES[step as usize % 12], step / 12 - 1))
}

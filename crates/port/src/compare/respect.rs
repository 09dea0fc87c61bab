//! The respects in which boards differ, and how to make one board like another in one of them.

use logoc_compiler::analysis::CallGraph;
use logoc_compiler::ir::{Kind, Program};
use logoc_diagnostics::text::list;
use logoc_dialects::{Data, Dialect, Operation, Pass, Sound, Topic};

/// A respect in which one source can behave differently on two boards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Respect {
    PowerOn,
    Pitch,
    Not,
    NewInfrared,
    DataBuffer,
    Durations,
    Timer,
    Stack,
}

impl Respect {
    const ALL: [Self; 8] = [
        Self::PowerOn,
        Self::Pitch,
        Self::Not,
        Self::NewInfrared,
        Self::DataBuffer,
        Self::Durations,
        Self::Timer,
        Self::Stack,
    ];

    /// Those in which `boards` differ, and which `program` can notice.
    pub fn that_differ([old, new]: [&Dialect; 2], program: &Program) -> Vec<Self> {
        let matters = |respect: &Self| {
            let mut changed = new.clone();
            respect.copy(old, &mut changed);
            changed != *new && respect.concerns(program, old)
        };
        Self::ALL.into_iter().filter(matters).collect()
    }

    /// Whether `program` can notice it. This only saves runs.
    fn concerns(self, program: &Program, dialect: &Dialect) -> bool {
        let uses = |test: &dyn Fn(Operation) -> bool| {
            program.find(|node| node.as_operation().is_some_and(test)).is_some()
        };
        match self {
            Self::PowerOn => uses(&Operation::drives_motors),
            Self::Pitch => uses(&|used| used == Operation::Note),
            Self::Not => program.find(|node| node.kind == Kind::NotNumber).is_some(),
            Self::NewInfrared => uses(&|used| used == Operation::NewInfrared),
            Self::DataBuffer => uses(&Operation::uses_data_buffer),
            Self::Durations => uses(&|used| used.takes_time(dialect) || used.uses_data_buffer()),
            Self::Timer => uses(&|used| used == Operation::Timer),
            Self::Stack => CallGraph::of(program).has_recursion(),
        }
    }

    /// Makes `board` like `model` in this respect.
    pub fn copy(self, model: &Dialect, board: &mut Dialect) {
        match self {
            Self::PowerOn => {
                board.motors.selected.clone_from(&model.motors.selected);
                board.motors.power = model.motors.power;
            }
            Self::Pitch => {
                let overflow_beeps = board.sound.overflow_beeps;
                board.sound = Sound { overflow_beeps, ..model.sound.clone() };
            }
            Self::Not => {
                for pass in &mut board.passes {
                    if matches!(pass, Pass::BitwiseNot | Pass::LogicalNot) {
                        let is_bitwise = model.uses(Pass::BitwiseNot);
                        *pass = if is_bitwise { Pass::BitwiseNot } else { Pass::LogicalNot };
                    }
                }
            }
            Self::NewInfrared => board.infrared.new_cleared_by = model.infrared.new_cleared_by,
            Self::DataBuffer => {
                let bytes = |data: &Data| usize::from(data.points) * usize::from(data.width);
                // A larger buffer needs the memory in which it lies on the model.
                let needs_room = bytes(&model.data) > bytes(&board.data);
                let address = if needs_room { model.data.address } else { board.data.address };
                if needs_room && model.memory.size > board.memory.size {
                    board.memory.size = model.memory.size;
                    board.memory.start_pointers = model.memory.start_pointers;
                }
                board.data = Data { address, ..model.data.clone() };
            }
            Self::Durations => copy_durations(model, board),
            Self::Timer => {
                let own = board.clone();
                board.timing = model.timing.clone();
                copy_durations(&own, board);
            }
            Self::Stack => board.memory.stack = model.memory.stack,
        }
    }

    /// Its name, and what holds on each of `boards`.
    pub fn explanation(self, boards: [&Dialect; 2]) -> String {
        let about = |name, topic| explanation(name, boards, |board| fact(topic, board));
        match self {
            Self::PowerOn => about("The power-on state", Topic::PowerOn),
            Self::Pitch => about("The meaning of a pitch", Topic::Pitch),
            Self::Not => about("What `not` makes of a number", Topic::Not),
            Self::NewInfrared => about("What clears `newir?`", Topic::NewInfrared),
            Self::DataBuffer => about("The data buffer", Topic::DataBuffer),
            Self::Timer => about("The step of the timer", Topic::Timer),
            Self::Stack => about("The size of the stack", Topic::Stack),
            Self::Durations => explanation("How long commands take", boards, |board| {
                let [old, new] = boards.map(durations);
                let differs = |duration: &_| !old.contains(duration) || !new.contains(duration);
                let differing = durations(board).into_iter().filter(differs);
                list(differing.map(|(name, ms)| format!("{name} takes {ms} ms")), "and")
            }),
        }
    }
}

fn durations(board: &Dialect) -> [(&'static str, u16); 4] {
    let timing = &board.timing;
    [
        ("a beep", timing.beep),
        ("sending by infrared", timing.infrared_send),
        ("recording", timing.record),
        ("a reply on the bus", timing.bus_reply),
    ]
}

fn copy_durations(model: &Dialect, board: &mut Dialect) {
    board.timing.beep = model.timing.beep;
    board.timing.infrared_send = model.timing.infrared_send;
    board.timing.record = model.timing.record;
    board.timing.bus_reply = model.timing.bus_reply;
}

/// What holds for `topic` on `board`.
pub(super) fn fact(topic: Topic, board: &Dialect) -> String {
    let found = board.facts().into_iter().find(|&(about, _)| about == topic);
    found.map(|(_, fact)| fact).unwrap_or_default()
}

/// The `name` of a cause, and then the `fact` about each of `boards` on a line of its own.
pub(super) fn explanation(
    name: &str,
    boards: [&Dialect; 2],
    fact: impl Fn(&Dialect) -> String,
) -> String {
    let [old, new] = boards.map(|board| format!("{}: {}", board.name, fact(board)));
    format!("{name}.\n{old}\n{new}")
}

//! Why two programs differ, found by experiment.
//!
//! A dialect is data, so the new board can be made like the old one in any respect. With every
//! respect but one made alike, a difference that remains has that one as its cause, and no other
//! cause can hide it.

use logoc_compiler::analysis::CallGraph;
use logoc_compiler::ir::{Kind, Program};
use logoc_compiler::{Code, Level};
use logoc_diagnostics::Sources;
use logoc_diagnostics::text::quote;
use logoc_dialects::{Dialect, Operation, Pass, Topic};
use logoc_syntax::Unit;

use super::Build;
use crate::check::{Channel, Difference, Executable, Pair, Plan, Relation, Verdict};

/// A respect in which one source can behave differently on two boards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Respect {
    PowerOn,
    Pitch,
    Not,
    NewInfrared,
    RemoteControl,
    DataBuffer,
    Durations,
    Timer,
    Stack,
}

impl Respect {
    const ALL: [Self; 9] = [
        Self::PowerOn,
        Self::Pitch,
        Self::Not,
        Self::NewInfrared,
        Self::RemoteControl,
        Self::DataBuffer,
        Self::Durations,
        Self::Timer,
        Self::Stack,
    ];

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
            Self::RemoteControl => {
                uses(&|used| matches!(used, Operation::Infrared | Operation::NewInfrared))
            }
            Self::DataBuffer => uses(&Operation::uses_data_buffer),
            Self::Durations => uses(&|used| used.takes_time(dialect) || used.uses_data_buffer()),
            Self::Timer => uses(&|used| used == Operation::Timer),
            Self::Stack => CallGraph::of(program).has_recursion(),
        }
    }

    /// Makes `board` like `model` in this respect.
    fn copy(self, model: &Dialect, board: &mut Dialect) {
        match self {
            Self::PowerOn => {
                board.motors.selected.clone_from(&model.motors.selected);
                board.motors.power = model.motors.power;
            }
            Self::Pitch => board.sound = model.sound.clone(),
            Self::Not => {
                for pass in &mut board.passes {
                    if matches!(pass, Pass::BitwiseNot | Pass::LogicalNot) {
                        let is_bitwise = model.uses(Pass::BitwiseNot);
                        *pass = if is_bitwise { Pass::BitwiseNot } else { Pass::LogicalNot };
                    }
                }
            }
            Self::NewInfrared => board.infrared.new_cleared_by = model.infrared.new_cleared_by,
            // Only a board with processes obeys a remote control while a program runs.
            Self::RemoteControl if board.has_processes() && !model.has_processes() => {
                (board.infrared.starts, board.infrared.stops) = (Vec::new(), Vec::new());
            }
            Self::RemoteControl => {}
            Self::DataBuffer => {
                let room = u32::from(board.data.points) * u32::from(board.data.width);
                let fitting = u16::try_from(room / u32::from(model.data.width)).unwrap_or(u16::MAX);
                board.data.points = model.data.points.min(fitting);
                board.data.width = model.data.width;
                board.data.two_pointers = model.data.two_pointers;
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
    fn explanation(self, boards: [&Dialect; 2]) -> String {
        let about = |name, topic| explanation(name, boards, |board| fact(topic, board));
        match self {
            Self::PowerOn => about("The power-on state", Topic::PowerOn),
            Self::Pitch => about("The meaning of a pitch", Topic::Pitch),
            Self::Not => about("What `not` makes of a number", Topic::Not),
            Self::NewInfrared => about("What clears `newir?`", Topic::NewInfrared),
            Self::DataBuffer => about("The data buffer", Topic::DataBuffer),
            Self::Timer => about("The step of the timer", Topic::Timer),
            Self::Stack => about("The size of the stack", Topic::Stack),
            Self::RemoteControl => explanation("The remote control's codes", boards, |board| {
                let when = if board.has_processes() { "at any time" } else { "only when idle" };
                format!("obeyed {when}")
            }),
            Self::Durations => explanation("How long commands take", boards, |board| {
                let all = durations(board)
                    .into_iter()
                    .zip(durations(boards[0]))
                    .zip(durations(boards[1]));
                let differing = all.filter(|((_, first), second)| first != second);
                let each = differing.map(|(((name, ms), _), _)| format!("{name} takes {ms} ms"));
                each.collect::<Vec<_>>().join(", ")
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

fn fact(topic: Topic, board: &Dialect) -> String {
    let found = board.facts().into_iter().find(|&(about, _)| about == topic);
    found.map(|(_, fact)| fact).unwrap_or_default()
}

fn explanation(name: &str, boards: [&Dialect; 2], fact: impl Fn(&Dialect) -> String) -> String {
    let [old, new] = boards.map(|board| format!("{}: {}", board.name, fact(board)));
    format!("{name}.\n{old}\n{new}")
}

/// A pair of programs, of which the new one can be compiled again for other boards.
pub(super) struct Experiment<'a> {
    pub pair: Pair<'a>,
    pub plan: &'a Plan,
    pub sources: &'a Sources,
    /// The source of the new program.
    pub unit: &'a Unit,
    pub level: Level,
}

/// The new program, on a board that has been made like the old one in some respects.
struct Hybrid {
    dialect: Dialect,
    code: Code,
}

impl Experiment<'_> {
    /// Checks the pair, and gives each difference its cause.
    pub fn verdict(&self) -> Verdict {
        let mut verdict = self.pair.check(self.plan);
        if verdict.agrees() {
            return verdict;
        }
        let respects = self.differing_respects();
        // A port makes up for how the boards differ, so making them alike would break it.
        if self.pair.relation == Relation::SameSource
            && let Some(separate) = self.one_for_each_cause(&respects, &verdict.differences[0])
        {
            verdict.differences = separate;
            return verdict;
        }
        for difference in &mut verdict.differences {
            let cures = |respect: &&Respect| {
                let hybrid = self.hybrid(&[**respect]);
                hybrid.is_some_and(|hybrid| !shows(&self.pair_with(&hybrid), difference))
            };
            let cure = respects.iter().find(cures);
            difference.cause = cure.map(|respect| respect.explanation(self.boards()));
        }
        verdict.differences = without_repeated_causes(verdict.differences);
        verdict
    }

    fn boards(&self) -> [&Dialect; 2] {
        [self.pair.old.dialect, self.pair.new.dialect]
    }

    fn differing_respects(&self) -> Vec<Respect> {
        let [old, new] = self.boards();
        let matters = |respect: &Respect| {
            let mut changed = new.clone();
            respect.copy(old, &mut changed);
            changed != *new && respect.concerns(self.pair.program, old)
        };
        Respect::ALL.into_iter().filter(matters).collect()
    }

    /// A difference for each of `respects` that causes one, and those that none of them explains.
    /// `first` is a difference between the real boards.
    fn one_for_each_cause(
        &self,
        respects: &[Respect],
        first: &Difference,
    ) -> Option<Vec<Difference>> {
        let all_alike = self.hybrid(respects)?;
        let all_alike = self.pair_with(&all_alike);
        let mut differences = all_alike.check(self.plan).differences;
        for difference in &mut differences {
            difference.cause = self.remaining_cause(difference);
        }
        for &respect in respects {
            let others: Vec<_> =
                respects.iter().copied().filter(|&other| other != respect).collect();
            let found = self.pair_with(&self.hybrid(&others)?).check(self.plan).differences;
            if let Some(own) = found.into_iter().find(|found| !shows(&all_alike, found)) {
                differences
                    .push(Difference { cause: Some(respect.explanation(self.boards())), ..own });
            }
        }
        for difference in &mut differences {
            self.try_on_real_boards(difference);
        }
        if differences.iter().all(|difference| difference.is_hidden) {
            differences.push(first.clone());
        }
        differences.sort_by_key(|difference| (difference.is_hidden, difference.ms));
        Some(without_repeated_causes(differences))
    }

    /// Gives `difference` the events of the real boards, or marks it as hidden by another cause.
    fn try_on_real_boards(&self, difference: &mut Difference) {
        match self.pair.replay(difference).filter(|real| real.ms == difference.ms) {
            Some(real) if real.spans[1].is_some() => {
                *difference = Difference { cause: difference.cause.take(), ..real };
            }
            Some(_) => {}
            None => difference.is_hidden = true,
        }
    }

    /// The cause of a difference that remains when the boards are as alike as they can be made.
    fn remaining_cause(&self, difference: &Difference) -> Option<String> {
        let boards @ [old, new] = self.boards();
        let statement = difference.old_span.map_or("", |span| self.sources.text(span));
        let name = statement.split_whitespace().next().unwrap_or_default().to_lowercase();
        let starts_tasks = self.pair.program.find(|node| node.starts_task()).is_some();
        if let (Some(old_word), Some(new_word)) = (old.word(&name), new.word(&name))
            && old_word.code != new_word.code
        {
            let help = |board: &Dialect| board.word(&name).map(|word| word.help.clone());
            let meaning = format!("The meaning of {}", quote(&name));
            Some(explanation(&meaning, boards, |board| help(board).unwrap_or_default()))
        } else if difference.channel == Channel::Overrun {
            Some(Respect::DataBuffer.explanation(boards))
        } else if difference.events.iter().any(|event| event.kind.is_overflow()) {
            Some(Respect::Stack.explanation(boards))
        } else if starts_tasks && old.has_processes() != new.has_processes() {
            Some(explanation("The kind of tasks", boards, |board| fact(Topic::Tasks, board)))
        } else {
            None
        }
    }

    fn hybrid(&self, alike: &[Respect]) -> Option<Hybrid> {
        let mut dialect = self.pair.new.dialect.clone();
        for respect in alike {
            respect.copy(self.pair.old.dialect, &mut dialect);
        }
        let code = Build::new(self.sources, self.unit, &dialect, self.level).code?;
        Some(Hybrid { dialect, code })
    }

    fn pair_with<'a>(&'a self, Hybrid { dialect, code }: &'a Hybrid) -> Pair<'a> {
        Pair { new: Executable { code, dialect }, ..self.pair }
    }
}

/// Whether `pair` parts on the channel of `difference` too, and no later.
fn shows(pair: &Pair<'_>, difference: &Difference) -> bool {
    pair.replay(difference).is_some_and(|again| again.ms <= difference.ms)
}

fn without_repeated_causes(differences: Vec<Difference>) -> Vec<Difference> {
    let mut distinct: Vec<Difference> = Vec::new();
    for difference in differences {
        if difference.cause.is_none()
            || distinct.iter().all(|known| known.cause != difference.cause)
        {
            distinct.push(difference);
        }
    }
    distinct
}

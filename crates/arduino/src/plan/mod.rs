//! Fits a program's needs to a wiring and its board, and says where they do not fit.

mod memory;
mod pins;
mod words;

use std::collections::{BTreeMap, BTreeSet};

use logoc_bytecode::listing::Listing;
use logoc_diagnostics::{Diagnostic, FileId, Sources};
use logoc_dialects::{Dialect, Operation, Pitch, Port};

pub use self::memory::Usage;
pub(crate) use self::memory::{Allocation, MAX_LOOSE_BYTES};
pub(crate) use self::words::{CustomWord, MAX_WAITING_WRITES};
use crate::analysis::{Needs, Reading};
use crate::board::Pin;
use crate::runtime::Feature;
use crate::wiring::{BeeperTimer, BuiltIn, Button, Wiring};

/// The code from an address on comes from this line.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SourceLine {
    pub address: usize,
    pub file: FileId,
    pub number: usize,
}

/// Everything that a sketch is printed from.
pub(crate) struct Plan<'a> {
    pub code: Listing<'a>,
    pub sources: &'a Sources,
    pub needs: &'a Needs,
    pub wiring: Wiring,
    /// The pin of each port that may be read.
    pub ports: BTreeMap<(Port, Reading), Pin>,
    /// The stop button, and the buttons of the start lines that the program has.
    pub buttons: Vec<(Button, Pin)>,
    pub custom_words: Vec<CustomWord>,
    pub lines: Vec<SourceLine>,
    pub features: BTreeSet<Feature>,
    pub memory: Allocation,
    pub choice: Choice,
    /// Where the program does not fit. The plan must not be printed if one of these is an error.
    pub diagnostics: Vec<Diagnostic>,
}

/// How a plan came by its wiring.
pub(crate) enum Choice {
    User,
    Automatic,
    /// Automatically, because of this message about the best wiring of a smaller board.
    LargerBoard(String),
}

impl<'a> Plan<'a> {
    pub fn new(code: Listing<'a>, sources: &'a Sources, needs: &'a Needs, wiring: Wiring) -> Self {
        let is_useful = |button: &Button| match *button {
            Button::Line(line) => line <= code.image.start_lines.len(),
            Button::Stop => true,
        };
        let buttons = wiring.buttons.iter().filter(|(button, _)| is_useful(button));
        let mut plan = Self {
            code,
            sources,
            needs,
            ports: pins::port_pins(needs, &wiring, code.dialect),
            buttons: buttons.map(|(&button, wire)| (button, wire.pin)).collect(),
            wiring,
            custom_words: CustomWord::all(needs, code.dialect),
            lines: source_lines(code, sources),
            features: BTreeSet::new(),
            memory: Allocation::default(),
            choice: Choice::User,
            diagnostics: Vec::new(),
        };
        plan.features =
            Feature::ALL.iter().copied().filter(|&feature| plan.requires(feature)).collect();
        plan.memory = Allocation::allocate(&plan);
        plan.diagnostics = [pins::check(&plan), words::check(&plan), memory::check(&plan)].concat();
        plan.diagnostics.sort_by_key(Diagnostic::span);
        plan
    }

    /// The plan for the first built-in wiring with the fewest errors, and then the fewest warnings.
    pub fn best_built_in(code: Listing<'a>, sources: &'a Sources, needs: &'a Needs) -> Self {
        let plan_for = |built_in: &BuiltIn| Self::new(code, sources, needs, built_in.wiring());
        let mut plans: Vec<_> = BuiltIn::ALL.iter().map(plan_for).collect();
        plans.sort_by_key(|plan| {
            let errors = plan.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
            (errors.count(), plan.diagnostics.len())
        });
        let mut best = plans.remove(0);
        let smaller = plans.iter().find(|plan| plan.wiring.board.ram < best.wiring.board.ram);
        best.choice = match smaller.and_then(|plan| plan.drawback_against(&best)) {
            Some(drawback) => Choice::LargerBoard(drawback.message.clone()),
            None => Choice::Automatic,
        };
        best
    }

    /// The first error, or else the first warning, of a kind and a place that `other` does not get.
    fn drawback_against(&self, other: &Self) -> Option<&Diagnostic> {
        let identity = |diagnostic: &Diagnostic| (diagnostic.code.name, diagnostic.span());
        let shared: Vec<_> = other.diagnostics.iter().map(identity).collect();
        let own = self.diagnostics.iter().filter(|&found| !shared.contains(&identity(found)));
        own.min_by_key(|diagnostic| !diagnostic.is_error())
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    /// `diagnostic`, pointing at the source of the instruction at `address` if that is known.
    fn at(&self, diagnostic: Diagnostic, address: usize, label: &str) -> Diagnostic {
        match self.code.symbols.location(address) {
            Some(location) => diagnostic.at(location.span, label),
            None => diagnostic,
        }
    }

    /// Whether the program has an operation that `is_wanted` picks.
    fn uses(&self, is_wanted: impl Fn(Operation) -> bool) -> bool {
        self.needs.first_use(is_wanted).is_some()
    }

    /// Whether the sketch needs this part of the runtime.
    fn requires(&self, feature: Feature) -> bool {
        let dialect = self.code.dialect;
        match feature {
            Feature::Processes => dialect.has_processes(),
            Feature::Standby => self.wiring.standby.is_some(),
            Feature::Buttons => !self.buttons.is_empty(),
            Feature::RemoteCodes => remote_code_count(dialect) > 0,
            Feature::Ports => self.uses(reads_port),
            Feature::Sound => {
                self.wiring.beeper.is_some() && (self.uses(makes_sound) || self.may_beep_at_fault())
            }
            Feature::MidiPitches => {
                self.requires(Feature::Sound) && dialect.sound.pitch == Pitch::Midi
            }
            Feature::ToneFunction => {
                self.requires(Feature::Sound)
                    && self.wiring.beeper_timer() == Some(BeeperTimer::Two)
            }
            Feature::Random => self.uses(draws_random),
            Feature::Display => self.uses(prints),
            Feature::Memory => self.requires(Feature::Arrays) || self.requires(Feature::Data),
            Feature::Arrays => self.code.image.load_address.index() > 0,
            // An address, or an index outside any array, may lead into the data buffer.
            Feature::Data => {
                self.uses(concerns_data)
                    || self.uses(Operation::addresses_memory)
                    || (self.uses(indexes_array) && !self.requires(Feature::Arrays))
            }
            Feature::LooseBytes => self.uses(writes_memory),
            Feature::CustomWords => !self.custom_words.is_empty(),
        }
    }

    /// Whether the stack may overflow, on a board that signals that with beeps.
    fn may_beep_at_fault(&self) -> bool {
        let (stack, dialect) = (self.needs.stack, self.code.dialect);
        let may_overflow = stack.recursion.is_some() || stack.cells > dialect.memory.stack;
        may_overflow && dialect.sound.overflow_beeps > 0
    }
}

/// How many codes of a remote control start or stop a program.
fn remote_code_count(dialect: &Dialect) -> usize {
    dialect.infrared.starts.concat().len() + dialect.infrared.stops.len()
}

fn reads_port(operation: Operation) -> bool {
    use Operation::{Sensor, SensorAt, Switch, SwitchAt};
    matches!(operation, Sensor(_) | Switch(_) | SensorAt | SwitchAt)
}

fn draws_random(operation: Operation) -> bool {
    matches!(operation, Operation::Random | Operation::RandomBelow)
}

fn indexes_array(operation: Operation) -> bool {
    matches!(operation, Operation::Element | Operation::SetElement)
}

fn makes_sound(operation: Operation) -> bool {
    matches!(operation, Operation::Beep | Operation::Note)
}

fn writes_memory(operation: Operation) -> bool {
    matches!(operation, Operation::DepositByte | Operation::DepositWord)
}

fn prints(operation: Operation) -> bool {
    use Operation::{Bottom, Print, PrintText, Say, SayText, SendSerial, Top, Type, TypeText};
    matches!(
        operation,
        Print | PrintText | Type | TypeText | Say | SayText | SendSerial | Top | Bottom
    )
}

fn concerns_data(operation: Operation) -> bool {
    use Operation::{
        RecallPointer, RecordPointer, ResetDataPointer, ResetRecallPointer, SetDataPointer,
    };
    operation.uses_data_buffer()
        || matches!(
            operation,
            ResetDataPointer | SetDataPointer | ResetRecallPointer | RecordPointer | RecallPointer
        )
}

/// The line table, with which the runtime names the line of a fault.
fn source_lines(code: Listing<'_>, sources: &Sources) -> Vec<SourceLine> {
    let lines = code.symbols.locations.iter().map(|location| SourceLine {
        address: location.address,
        file: location.span.file,
        number: sources.line(location.span),
    });
    let mut lines: Vec<_> = lines.collect();
    lines.dedup_by_key(|line| (line.file, line.number));
    lines
}

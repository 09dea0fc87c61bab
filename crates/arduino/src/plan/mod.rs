//! Fits a program's needs to a wiring and its board, and says where they do not fit.

mod pins;
mod room;
mod words;

use std::collections::{BTreeMap, BTreeSet};

use logoc_bytecode::listing::Listing;
use logoc_diagnostics::{Diagnostic, FileId, Sources};
use logoc_dialects::{Operation, Port};

pub use self::room::Usage;
pub(crate) use self::room::{MAX_LOOSE_BYTES, Room};
pub(crate) use self::words::{CustomWord, MAX_WAITING_WRITES};
use crate::analysis::{Needs, Reading};
use crate::board::Pin;
use crate::runtime::Feature;
use crate::wiring::{BeeperTimer, Button, Wiring};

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
    /// The buttons that have something to do.
    pub buttons: Vec<(Button, Pin)>,
    pub custom_words: Vec<CustomWord>,
    pub lines: Vec<SourceLine>,
    pub features: BTreeSet<Feature>,
    pub room: Room,
}

impl<'a> Plan<'a> {
    /// The plan, which must not be printed if one of the diagnostics is an error.
    pub fn new(
        code: Listing<'a>,
        sources: &'a Sources,
        needs: &'a Needs,
        wiring: Wiring,
    ) -> (Self, Vec<Diagnostic>) {
        let has_work = |button: &Button| match *button {
            Button::Line(line) => line <= code.image.start_lines.len(),
            Button::Stop => true,
        };
        let buttons = wiring.buttons.iter().filter(|(button, _)| has_work(button));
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
            room: Room::default(),
        };
        plan.features = plan.features();
        plan.room = Room::share_out(&plan);
        let mut diagnostics =
            [pins::check(&plan), words::check(&plan), room::check(&plan)].concat();
        diagnostics.sort_by_key(Diagnostic::span);
        (plan, diagnostics)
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

    fn features(&self) -> BTreeSet<Feature> {
        use Operation as Do;
        let (dialect, wiring, needs) = (self.code.dialect, &self.wiring, self.needs);
        let uses = |is_wanted: fn(Operation) -> bool| needs.first(is_wanted).is_some();
        let may_overflow =
            needs.stack.recursion.is_some() || needs.stack.cells > dialect.memory.stack;
        let has_sound = wiring.beeper.is_some()
            && (uses(makes_sound) || may_overflow && dialect.sound.overflow_beeps > 0);
        let has_arrays = self.code.image.load_address.index() > 0;
        // An address or a stray index may lead into the data buffer.
        let has_data = uses(|it| it.addresses_memory() || concerns_data(it))
            || !has_arrays && uses(|it| matches!(it, Do::Element | Do::SetElement));
        let infrared = &dialect.infrared;
        let reads_ports =
            |it| matches!(it, Do::Sensor(_) | Do::Switch(_) | Do::SensorAt | Do::SwitchAt);
        let features = [
            (Feature::Processes, dialect.has_processes()),
            (Feature::Standby, wiring.standby.is_some()),
            (Feature::Buttons, !self.buttons.is_empty()),
            (Feature::RemoteCodes, infrared.starts.concat().len() + infrared.stops.len() > 0),
            (Feature::Ports, uses(reads_ports)),
            (Feature::Sound, has_sound),
            (Feature::MidiPitches, has_sound && dialect.sound.pitch == logoc_dialects::Pitch::Midi),
            (Feature::ToneFunction, has_sound && wiring.beeper_timer() == Some(BeeperTimer::Two)),
            (Feature::Random, uses(|it| matches!(it, Do::Random | Do::RandomBelow))),
            (Feature::Display, uses(prints)),
            (Feature::Memory, has_arrays || has_data),
            (Feature::Arrays, has_arrays),
            (Feature::Data, has_data),
            (Feature::LooseBytes, uses(writes_memory)),
            (Feature::CustomWords, !self.custom_words.is_empty()),
        ];
        features.into_iter().filter(|&(_, is_used)| is_used).map(|(feature, _)| feature).collect()
    }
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

/// Where each run of instructions starts that a fault would blame on one line.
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

//! The board around the virtual machine: motors, sensors, sound, infrared, the bus and memory.

mod data;
mod display;
mod memory;
mod motors;
mod timer;

use std::collections::{BTreeMap, VecDeque};
use std::mem::discriminant;
use std::ops::Range;

use logoc_dialects::{
    Custom, Dialect, MotorSet, NewInfraredClearedBy as ClearedBy, Operation, Port,
};

use self::display::Display;
use self::memory::Memory;
use self::motors::Motor;
use crate::{Event, EventKind, FaultKind, Hazard, HazardKind, Input, Milliseconds};

const BUS_BITS: u16 = 0x1ff;
const NO_REPLY: i16 = -1;

/// What an operation leaves for the task that performed it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    /// The number that it reports.
    pub value: Option<i16>,
    /// How long it takes.
    pub takes: Milliseconds,
}

impl Outcome {
    fn value(value: impl Into<i16>) -> Self {
        Self { value: Some(value.into()), takes: 0 }
    }

    fn pause(takes: impl Into<Milliseconds>) -> Self {
        Self { value: None, takes: takes.into() }
    }

    /// A pause of some tenths of a second. A negative count takes no time.
    pub(crate) fn tenths(tenths: i16) -> Self {
        Self::pause(Milliseconds::try_from(tenths).unwrap_or(0) * 100)
    }
}

/// Everything that a program can read or change, apart from its own stack.
#[derive(Clone, Debug)]
pub struct Board<'a> {
    /// The present moment.
    pub now: Milliseconds,
    /// What has happened and has not been collected.
    pub events: VecDeque<Event>,
    pub(crate) dialect: &'a Dialect,
    pub(crate) memory: Memory,
    pub(crate) selection: MotorSet,
    /// Counts what could make a repeated test come out differently, apart from the running of the
    /// timer. While it stands still, tasks that only poll need not be run.
    pub(crate) changes: u64,
    pub(crate) obeys_remote: bool,
    pub(crate) globals: Vec<i16>,
    /// The names of the globals whose changes are events, by number.
    pub(crate) watched: BTreeMap<usize, String>,
    /// The address of the instruction that is being performed, to which events are put down.
    pub(crate) cause: Option<usize>,
    /// The addresses of the program's code, if they are known.
    pub(crate) program: Range<usize>,
    /// The first hazard of each kind.
    pub(crate) hazards: Vec<Hazard>,
    motors: Vec<Motor>,
    sensors: Vec<i16>,
    switches: Vec<i16>,
    customs: BTreeMap<Custom, i16>,
    infrared: i16,
    has_new_infrared: bool,
    timer_start: Milliseconds,
    /// For `record`, then for `recall` if that has one of its own.
    data_pointers: [i16; 2],
    display: Display,
    random: fastrand::Rng,
}

impl<'a> Board<'a> {
    /// A board just after power-on, with empty memory.
    pub fn new(dialect: &'a Dialect, seed: u64) -> Self {
        Self {
            now: 0,
            events: VecDeque::new(),
            dialect,
            memory: Memory::new(dialect.memory.size),
            selection: dialect.motors.power_on_selection(),
            changes: 0,
            obeys_remote: true,
            globals: vec![0; dialect.memory.globals],
            watched: BTreeMap::new(),
            cause: None,
            program: 0..0,
            hazards: Vec::new(),
            motors: vec![Motor::new(dialect.motors.power); dialect.motors.names.len()],
            sensors: vec![0; dialect.ports.names.len()],
            switches: vec![0; dialect.ports.names.len()],
            customs: BTreeMap::new(),
            infrared: 0,
            has_new_infrared: false,
            timer_start: 0,
            data_pointers: [0; 2],
            display: Display::default(),
            random: fastrand::Rng::with_seed(seed),
        }
    }

    /// Gives an input its value.
    pub fn set(&mut self, input: Input, value: i16) {
        match input {
            Input::Sensor(port) => self.sensors[usize::from(port.0)] = value,
            Input::Switch(port) => self.switches[usize::from(port.0)] = value,
            Input::Infrared => (self.infrared, self.has_new_infrared) = (value, true),
            Input::Custom(custom) => {
                self.customs.insert(custom, value);
            }
        }
        self.emit(EventKind::Input { input, value });
    }

    /// The value that `input` has now.
    #[inline]
    pub(crate) fn input(&self, input: Input) -> i16 {
        match input {
            Input::Sensor(port) => read(&self.sensors, Some(port)),
            Input::Switch(port) => read(&self.switches, Some(port)),
            Input::Infrared => self.infrared,
            Input::Custom(custom) => self.customs.get(&custom).copied().unwrap_or(0),
        }
    }

    /// Does anything that is not about the flow of control. `onfor` leaves its `off` to the caller.
    pub fn perform(&mut self, operation: Operation, inputs: &[i16]) -> Result<Outcome, FaultKind> {
        use Operation as Do;
        let [first, second, third] = [0, 1, 2].map(|at| inputs.get(at).copied().unwrap_or(0));
        let Dialect { ports, timing, data, .. } = self.dialect;
        let address = usize::from(first.cast_unsigned());
        let recall_pointer = usize::from(data.two_pointers);
        let reports = |value: i16| Ok(Outcome::value(value));
        let mut outcome = Outcome::default();
        match operation {
            Do::Binary(operator) => {
                return reports(operator.apply(first, second).ok_or(FaultKind::DivisionByZero)?);
            }
            Do::Not => return reports((first == 0).into()),
            Do::LowByte => return reports(first & 0xff),
            Do::HighByte => return reports(first >> 8 & 0xff),
            Do::Random => return reports(self.random()),
            Do::RandomBelow => {
                return reports(self.random().checked_rem(first).ok_or(FaultKind::DivisionByZero)?);
            }

            Do::Global => return reports(self.global(first)?),
            Do::SetGlobal => self.set_global(first, second)?,
            Do::Element => return reports(self.element(first, second)?),
            Do::SetElement => self.set_element(first, second, third)?,
            Do::ExamineByte => return reports(self.memory.byte(address)?.into()),
            Do::ExamineWord => return reports(self.memory.word(address)?.cast_signed()),
            Do::DepositByte => self.write(address, &[second as u8])?,
            Do::DepositWord => self.write(address, &second.to_be_bytes())?,

            Do::Record => outcome = self.record(first)?,
            Do::Recall => return reports(self.recall(recall_pointer)?),
            Do::Erase => outcome = self.erase(first)?,
            Do::ResetDataPointer => self.set_data_pointers(0..2, 0),
            Do::SetDataPointer => self.set_data_pointers(0..2, first),
            Do::ResetRecordPointer => self.set_data_pointers(0..1, 0),
            Do::ResetRecallPointer => self.set_data_pointers(recall_pointer..2, 0),
            Do::RecordPointer => return reports(self.data_pointers[0]),
            Do::RecallPointer => return reports(self.data_pointers[recall_pointer]),

            Do::Select(motors) => self.selection = motors,
            Do::SetPower => {
                let power = first.clamp(0, self.dialect.motors.full_power.into()) as u8;
                self.drive(self.selection, |motor| motor.with_power(power));
            }
            _ if operation.drives_motors() => {
                self.command_motors(operation);
                outcome = Outcome::tenths(first);
            }

            Do::Sensor(port) => return reports(read(&self.sensors, Some(port))),
            Do::Switch(port) => return reports(read(&self.switches, Some(port))),
            Do::SensorAt => return reports(read(&self.sensors, ports.numbered(first))),
            Do::SwitchAt => return reports(read(&self.switches, ports.numbered(first))),

            Do::Beep => outcome = self.signal(EventKind::Beep, timing.beep),
            Do::Note => {
                self.emit(EventKind::Note { pitch: first, tenths: second });
                outcome = Outcome::tenths(second);
            }
            Do::Wait => outcome = Outcome::tenths(first),
            Do::Timer => return reports(self.timer()),
            Do::ResetTimer => (self.timer_start, self.changes) = (self.now, self.changes + 1),

            Do::SendInfrared => {
                let sent = EventKind::Infrared { value: first as u8 };
                outcome = self.signal(sent, timing.infrared_send);
            }
            Do::FastSend => self.emit(EventKind::Infrared { value: first as u8 }),
            Do::Infrared => return reports(self.receive(ClearedBy::Reading).0),
            Do::NewInfrared => return reports(self.receive(ClearedBy::Asking).1.into()),
            Do::RemoteOff => self.obeys_remote = false,
            Do::BusSend => self.emit(EventKind::Bus { value: first.cast_unsigned() & BUS_BITS }),
            Do::BusSendReceive => {
                self.perform(Do::BusSend, inputs)?;
                outcome = Outcome { value: Some(NO_REPLY), takes: timing.bus_reply.into() };
            }
            Do::SendSerial => self.emit(EventKind::Serial { value: first as u8 }),
            _ if let Some(for_text) = operation.for_text() => {
                self.show(for_text, &first.to_string())
            }
            Do::Top | Do::Bottom => {
                self.changes += u64::from(self.display.writes_bottom != (operation == Do::Bottom));
                self.display.writes_bottom = operation == Do::Bottom;
            }

            Do::Custom(custom) if custom.reports => {
                return reports(self.input(Input::Custom(custom)));
            }
            Do::Custom(custom) => {
                let name = Input::Custom(custom).name(self.dialect);
                self.emit(EventKind::Custom { name, inputs: inputs.to_vec() });
            }
            _ => unreachable!("{operation:?} is about the flow of control"),
        }
        Ok(outcome)
    }

    /// Performs one of the operations that hold text.
    pub fn show(&mut self, operation: Operation, text: &str) {
        if operation == Operation::SayText {
            return self.emit(EventKind::Say { text: text.to_owned() });
        }
        let before = self.display.clone();
        self.display.write(text, operation == Operation::PrintText);
        self.changes += u64::from(self.display != before);
        if self.display.texts() != before.texts() {
            let [top, bottom] = self.display.texts().map(str::to_owned);
            self.emit(EventKind::Lcd { top, bottom });
        }
    }

    /// Does `action` for the instruction at `address`.
    #[inline]
    pub(crate) fn caused_by<T>(
        &mut self,
        address: usize,
        action: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.cause = Some(address);
        let result = action(self);
        self.cause = None;
        result
    }

    /// Gives the selected motors a command, such as `on` or `rd`.
    pub(crate) fn command_motors(&mut self, command: Operation) {
        self.drive(self.selection, |motor| motor.after(command));
    }

    pub(crate) fn switch_off(&mut self, motors: MotorSet) {
        self.drive(motors, |motor| motor.after(Operation::Off));
    }

    /// Stops the motors and the timer, and gives them their power-on state.
    pub(crate) fn reset(&mut self) {
        let motors = &self.dialect.motors;
        self.drive(motors.all().collect(), |_| Motor::new(motors.power));
        (self.selection, self.timer_start) = (motors.power_on_selection(), self.now);
    }

    #[inline]
    pub(crate) fn global(&self, number: i16) -> Result<i16, FaultKind> {
        let global = self.globals.get(usize::from(number.cast_unsigned()));
        global.copied().ok_or(FaultKind::BadGlobal(number))
    }

    #[inline]
    pub(crate) fn set_global(&mut self, number: i16, value: i16) -> Result<(), FaultKind> {
        if self.global(number)? != value {
            let index = usize::from(number.cast_unsigned());
            (self.globals[index], self.changes) = (value, self.changes + 1);
            if !self.watched.is_empty() {
                self.report_global(index);
            }
        }
        Ok(())
    }

    #[cold]
    fn report_global(&mut self, index: usize) {
        if let Some(name) = self.watched.get(&index) {
            self.emit(EventKind::Global { name: name.clone(), value: self.globals[index] });
        }
    }

    #[inline]
    pub(crate) fn element(&self, array: i16, index: i16) -> Result<i16, FaultKind> {
        self.memory.word(element_address(array, index)).map(u16::cast_signed)
    }

    pub(crate) fn set_element(
        &mut self,
        array: i16,
        index: i16,
        value: i16,
    ) -> Result<(), FaultKind> {
        self.write(element_address(array, index), &value.to_be_bytes())
    }

    #[inline]
    pub(crate) fn write(&mut self, address: usize, bytes: &[u8]) -> Result<(), FaultKind> {
        self.changes += u64::from(self.memory.write(address, bytes)?);
        let first_of_program = address.max(self.program.start);
        if first_of_program < self.program.end.min(address + bytes.len()) {
            self.note_hazard(HazardKind::CodeOverwritten(first_of_program));
        }
        Ok(())
    }

    /// Keeps the first hazard of each kind. A write that no instruction has caused, such as a
    /// download, is none.
    #[cold]
    fn note_hazard(&mut self, kind: HazardKind) {
        let is_alike = |hazard: &Hazard| discriminant(&hazard.kind) == discriminant(&kind);
        if let Some(address) = self.cause
            && !self.hazards.iter().any(is_alike)
        {
            self.hazards.push(Hazard { kind, ms: self.now, address });
        }
    }

    pub(crate) fn emit(&mut self, kind: EventKind) {
        self.changes += 1;
        self.events.push_back(Event { ms: self.now, kind, address: self.cause });
    }

    fn signal(&mut self, kind: EventKind, takes: u16) -> Outcome {
        self.emit(kind);
        Outcome::pause(takes)
    }

    fn drive(&mut self, motors: MotorSet, change: impl Fn(Motor) -> Motor) {
        for motor in motors.iter() {
            let place = &mut self.motors[usize::from(motor.0)];
            let (before, after) = (*place, change(*place));
            if before == after {
                continue;
            }
            (*place, self.changes) = (after, self.changes + 1);
            if before.state() != after.state() {
                let motor = self.dialect.motors.name(motor);
                self.emit(EventKind::Motor { motor, state: after.state() });
            }
        }
    }

    fn random(&mut self) -> i16 {
        self.changes += 1;
        self.random.i16(0..=i16::MAX)
    }

    /// The last infrared byte, and whether it is new.
    fn receive(&mut self, way: ClearedBy) -> (i16, bool) {
        let is_new = self.has_new_infrared;
        if is_new && self.dialect.infrared.new_cleared_by == way {
            (self.has_new_infrared, self.changes) = (false, self.changes + 1);
        }
        (self.infrared, is_new)
    }
}

fn element_address(array: i16, index: i16) -> usize {
    usize::from(array.wrapping_add(index).cast_unsigned()) * 2
}

/// A port that the board lacks reads 0.
fn read(values: &[i16], port: Option<Port>) -> i16 {
    port.map_or(0, |port| values[usize::from(port.0)])
}

//! The board as the evaluator sees it: variables, motors, inputs and outputs, without any memory
//! map.

use std::collections::HashMap;

use logoc_dialects::{Dialect, MotorSet, NewInfraredClearedBy, Operation, Operator, Port};
use logoc_sim::{Direction, Event, EventKind, Input, Milliseconds, MotorState};
use logoc_syntax::ast::Program;

use super::Failure;
use super::arithmetic::{calculate, high_byte, low_bits, wrap};

/// The most characters that a line of the display keeps.
const LINE_LENGTH: usize = 255;

/// What an operation leads to.
pub(super) enum Outcome {
    /// A reporter's value.
    Value(i16),
    /// How long a command takes.
    Pause(Milliseconds),
}

/// How long a number of tenths of a second is. A negative number is no time.
pub(super) fn tenths(count: i16) -> Milliseconds {
    100 * Milliseconds::from(count.max(0).unsigned_abs())
}

#[derive(Clone, Copy)]
struct Motor {
    is_on: bool,
    is_braked: bool,
    is_reversed: bool,
    power: u8,
}

impl Motor {
    fn state(self) -> MotorState {
        let direction = if self.is_reversed { Direction::ThatWay } else { Direction::ThisWay };
        if self.is_on {
            MotorState::Turning(direction, self.power)
        } else if self.is_braked {
            MotorState::Brake
        } else {
            MotorState::Off
        }
    }
}

pub(super) struct Board<'a> {
    dialect: &'a Dialect,
    pub now: Milliseconds,
    pub events: Vec<Event>,
    pub globals: Vec<i16>,
    /// The selection of the process that is running.
    pub selection: MotorSet,
    /// All the arrays, back to back.
    elements: Vec<i16>,
    motors: Vec<Motor>,
    inputs: HashMap<Input, i16>,
    has_new_infrared: bool,
    timer_was_reset: Milliseconds,
    next_point: u16,
    /// The display's upper line, and whether the next text replaces it.
    line: (String, bool),
    /// The same source of numbers as the simulator's, or no run could be compared.
    random: fastrand::Rng,
}

impl<'a> Board<'a> {
    pub fn new(program: &Program, dialect: &'a Dialect) -> Self {
        let power = dialect.motors.power;
        let motor = Motor { is_on: false, is_braked: false, is_reversed: false, power };
        Self {
            dialect,
            now: 0,
            events: Vec::new(),
            globals: vec![0; program.globals.len()],
            selection: dialect.motors.power_on_selection(),
            elements: vec![0; program.arrays.iter().map(|array| array.length).sum()],
            motors: vec![motor; dialect.motors.names.len()],
            inputs: HashMap::new(),
            has_new_infrared: false,
            timer_was_reset: 0,
            next_point: 0,
            line: (String::new(), false),
            random: fastrand::Rng::with_seed(0),
        }
    }

    pub fn set_input(&mut self, input: Input, value: i16) {
        self.inputs.insert(input, value);
        self.has_new_infrared |= input == Input::Infrared;
    }

    pub fn emit(&mut self, kind: EventKind) {
        self.events.push(Event::new(self.now, kind));
    }

    /// Does a reporter or a simple command. For an `onfor` that is the `on` and the pause.
    pub fn perform(&mut self, operation: Operation, inputs: &[i16]) -> Result<Outcome, Failure> {
        match self.report(operation, inputs)? {
            Some(value) => Ok(Outcome::Value(value)),
            None => self.obey(operation, inputs).map(Outcome::Pause),
        }
    }

    /// The value of `operation`, if it is a reporter.
    fn report(&mut self, operation: Operation, inputs: &[i16]) -> Result<Option<i16>, Failure> {
        let port = |number: i16| Port(u8::try_from(number).unwrap_or(u8::MAX));
        Ok(Some(match (operation, inputs) {
            (Operation::Binary(operator), &[left, right]) => calculate(operator, left, right)?,
            (Operation::LowByte, &[number]) => low_bits(number, 8),
            (Operation::HighByte, &[number]) => high_byte(number),
            (Operation::Random, []) => self.random.i16(0..=32767),
            (Operation::RandomBelow, &[limit]) => {
                calculate(Operator::Remainder, self.random.i16(0..=32767), limit)?
            }
            (Operation::Element, &[array, index]) => *self.element(array, index)?,
            (Operation::Sensor(port), []) => self.input(Input::Sensor(port)),
            (Operation::Switch(port), []) => self.input(Input::Switch(port)),
            (Operation::SensorAt, &[number]) => self.input(Input::Sensor(port(number))),
            (Operation::SwitchAt, &[number]) => self.input(Input::Switch(port(number))),
            (Operation::Timer, []) => {
                let step = Milliseconds::from(self.dialect.timing.timer_step());
                let elapsed = (self.now - self.timer_was_reset) % 32768;
                wrap((elapsed / step * step).cast_signed())
            }
            (Operation::Infrared, []) => {
                self.clear_new_infrared(NewInfraredClearedBy::Reading);
                self.input(Input::Infrared)
            }
            (Operation::NewInfrared, []) => {
                let is_new = self.has_new_infrared;
                self.clear_new_infrared(NewInfraredClearedBy::Asking);
                is_new.into()
            }
            _ => return Ok(None),
        }))
    }

    /// Does a command, and says how long it takes.
    fn obey(&mut self, operation: Operation, inputs: &[i16]) -> Result<Milliseconds, Failure> {
        let timing = &self.dialect.timing;
        let byte = |number| low_bits(number, 8) as u8;
        match (operation, inputs) {
            (Operation::SetElement, &[array, index, value]) => *self.element(array, index)? = value,
            (Operation::Select(motors), []) => self.selection = motors,
            (Operation::On | Operation::OnFor, _) => self.drive(true, false),
            (Operation::Off, []) => self.switch_off(self.selection),
            (Operation::Brake, []) => self.drive(false, true),
            (Operation::Toggle, []) => self.change_motors(self.selection, |motor| {
                (motor.is_on, motor.is_braked) = (!motor.is_on, false);
            }),
            (Operation::ThisWay, []) => self.point(|_| false),
            (Operation::ThatWay, []) => self.point(|_| true),
            (Operation::Reverse, []) => self.point(|is_reversed| !is_reversed),
            (Operation::SetPower, &[level]) => {
                let level = u8::try_from(level.max(0)).unwrap_or(u8::MAX);
                let power = level.min(self.dialect.motors.full_power);
                self.change_motors(self.selection, |motor| motor.power = power);
            }
            (Operation::Wait, _) => {}
            (Operation::ResetTimer, []) => self.timer_was_reset = self.now,
            (Operation::Beep, []) => self.emit(EventKind::Beep),
            (Operation::Note, &[pitch, tenths]) => self.emit(EventKind::Note { pitch, tenths }),
            (Operation::SendInfrared | Operation::FastSend, &[value]) => {
                self.emit(EventKind::Infrared { value: byte(value) });
            }
            (Operation::SendSerial, &[value]) => {
                self.emit(EventKind::Serial { value: byte(value) });
            }
            (Operation::BusSend, &[value]) => {
                self.emit(EventKind::Bus { value: low_bits(value, 9).unsigned_abs() });
            }
            (Operation::Record, &[value]) => self.record(value)?,
            (Operation::ResetDataPointer, []) => self.next_point = 0,
            (Operation::Print, &[number]) => self.show(&number.to_string(), true),
            (Operation::Type, &[number]) => self.show(&number.to_string(), false),
            _ => panic!("the evaluator does not know {operation:?}, so no program may use it"),
        }
        Ok(match (operation, inputs) {
            (Operation::Wait | Operation::OnFor | Operation::Note, &[.., count]) => tenths(count),
            (Operation::Beep, _) => timing.beep.into(),
            (Operation::SendInfrared, _) => timing.infrared_send.into(),
            (Operation::Record, _) => timing.record.into(),
            _ => 0,
        })
    }

    fn input(&self, input: Input) -> i16 {
        self.inputs.get(&input).copied().unwrap_or(0)
    }

    fn clear_new_infrared(&mut self, way: NewInfraredClearedBy) {
        self.has_new_infrared &= self.dialect.infrared.new_cleared_by != way;
    }

    /// `array` is the number of elements that lie before it.
    fn element(&mut self, array: i16, index: i16) -> Result<&mut i16, Failure> {
        let place = usize::try_from(i32::from(array) + i32::from(index)).ok();
        place.and_then(|place| self.elements.get_mut(place)).ok_or(Failure::Overrun)
    }

    pub fn switch_off(&mut self, motors: MotorSet) {
        self.change_motors(motors, |motor| (motor.is_on, motor.is_braked) = (false, false));
    }

    fn drive(&mut self, is_on: bool, is_braked: bool) {
        self.change_motors(self.selection, |motor| *motor = Motor { is_on, is_braked, ..*motor });
    }

    fn point(&mut self, is_reversed: fn(bool) -> bool) {
        self.change_motors(self.selection, |motor| {
            motor.is_reversed = is_reversed(motor.is_reversed);
        });
    }

    fn change_motors(&mut self, motors: MotorSet, change: impl Fn(&mut Motor)) {
        for number in motors.iter().map(|motor| usize::from(motor.0)) {
            let before = self.motors[number].state();
            change(&mut self.motors[number]);
            let state = self.motors[number].state();
            if state != before {
                self.emit(EventKind::Motor { motor: self.dialect.motors.names[number], state });
            }
        }
    }

    fn record(&mut self, value: i16) -> Result<(), Failure> {
        let data = &self.dialect.data;
        if self.next_point == data.points {
            return Err(Failure::Overrun);
        }
        let value = low_bits(value, 8 * u32::from(data.width));
        self.emit(EventKind::Record { index: self.next_point.cast_signed(), value });
        self.next_point += 1;
        Ok(())
    }

    fn show(&mut self, text: &str, ends_line: bool) {
        let (before, was_ended) = std::mem::take(&mut self.line);
        let mut top = if was_ended { text.to_owned() } else { format!("{before}{text}") };
        top.truncate(LINE_LENGTH);
        if top != before {
            self.emit(EventKind::Lcd { top: top.clone(), bottom: String::new() });
        }
        self.line = (top, ends_line);
    }
}

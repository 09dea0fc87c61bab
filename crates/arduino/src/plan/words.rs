//! Warns of the words that do not do on an Arduino what they did on the old board.

use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::text::{list, quote};
use logoc_dialects::{Custom, Dialect, Operation};

use super::{MAX_LOOSE_BYTES, Plan, writes_memory};
use crate::analysis::Needs;
use crate::codes;
use crate::sketch::identifier;

/// The milliseconds in which the EEPROM stores a byte.
const EEPROM_WRITE_TIME: f64 = 3.3;
/// The length of the runtime's queue of bytes for the EEPROM.
pub(crate) const MAX_WAITING_WRITES: usize = 32;

/// An instruction that a dialect file has added, and the C++ function that does it.
pub(crate) struct CustomWord {
    pub custom: Custom,
    pub name: String,
    pub function: String,
}

impl CustomWord {
    /// The custom words that the program uses.
    pub(super) fn all(needs: &Needs, dialect: &Dialect) -> Vec<Self> {
        let mut words = Vec::new();
        for entry in dialect.opcodes.iter() {
            if let Operation::Custom(custom) = entry.operation
                && needs.operations.contains_key(&entry.operation)
            {
                let function = format!("logo_{}", identifier(&entry.mnemonic, entry.opcode));
                words.push(Self { custom, name: entry.mnemonic.clone(), function });
            }
        }
        words
    }

    /// Such as `void logo_lamp(int input1)`.
    pub fn signature(&self) -> String {
        let inputs: Vec<_> =
            (1..=self.custom.inputs).map(|number| format!("int input{number}")).collect();
        let result = if self.custom.reports { "int" } else { "void" };
        format!("{result} {}({})", self.function, inputs.join(", "))
    }
}

pub(super) fn check(plan: &Plan<'_>) -> Vec<Diagnostic> {
    let customs = plan.custom_words.iter().map(|word| custom_function(plan, word));
    let warnings = [bus(plan), memory_map(plan), brakes(plan), quick_recording(plan)];
    warnings.into_iter().flatten().chain(customs).collect()
}

fn bus(plan: &Plan<'_>) -> Option<Diagnostic> {
    let uses_bus = |operation| matches!(operation, Operation::BusSend | Operation::BusSendReceive);
    let warning = Diagnostic::new(codes::DIFFERS_ON_ARDUINO, "an Arduino has no Cricket bus").help(
        "What is sent shows on the serial monitor, as in `bus 384`, and `bsr` gives -1. No bus \
         device will hear it.",
    );
    Some(plan.at(warning, plan.needs.first_use(uses_bus)?, "this sends on the bus"))
}

fn memory_map(plan: &Plan<'_>) -> Option<Diagnostic> {
    let message = "an Arduino has only part of the old board's memory";
    let warning = Diagnostic::new(codes::DIFFERS_ON_ARDUINO, message).help(format!(
        "Arrays and recorded data can be written, and {MAX_LOOSE_BYTES} other bytes, which a reset \
         clears. Writing more, or over the code, stops the program. No address reaches any hardware."
    ));
    Some(plan.at(warning, plan.needs.first_use(writes_memory)?, "this writes to an address"))
}

fn brakes(plan: &Plan<'_>) -> Option<Diagnostic> {
    let letters = plan.needs.brakes.keys().map(|&motor| plan.code.dialect.motors.name(motor));
    let coasts = |&letter: &char| plan.wiring.motor(letter).is_some_and(|motor| !motor.can_brake());
    let coasting: Vec<_> = letters.filter(coasts).map(|letter| format!("motor {letter}")).collect();
    if coasting.is_empty() {
        return None;
    }
    let message = format!("{} will coast instead of braking", list(coasting, "and"));
    let warning = Diagnostic::new(codes::DIFFERS_ON_ARDUINO, message).help(format!(
        "If the driver has a brake, give its pin as `brake` in {}.",
        quote(&plan.wiring.name)
    ));
    let address = plan.needs.first_use(|operation| operation == Operation::Brake)?;
    Some(plan.at(warning, address, "there is no pin for this"))
}

fn quick_recording(plan: &Plan<'_>) -> Option<Diagnostic> {
    let (burst, width) = (plan.needs.burst, plan.code.dialect.data.width);
    let room = MAX_WAITING_WRITES / usize::from(width);
    if burst.points <= room {
        return None;
    }
    let message = "an Arduino cannot record as quickly as this may";
    let warning = Diagnostic::new(codes::DIFFERS_ON_ARDUINO, message).help(format!(
        "Its EEPROM takes {:.0} ms for a point, so `record` waits after {room} in a row. Put a \
         `wait` between them to keep the timing.",
        EEPROM_WRITE_TIME * f64::from(width)
    ));
    Some(plan.at(warning, burst.address, "this is repeated without a pause"))
}

fn custom_function(plan: &Plan<'_>, word: &CustomWord) -> Diagnostic {
    let message = format!("{} calls a function that is yours to write", quote(&word.name));
    let meanwhile =
        if word.custom.reports { "gives 0" } else { "only shows on the serial monitor" };
    let warning = Diagnostic::new(codes::CUSTOM_FUNCTION, message).help(format!(
        "Write `{}` in a second tab of the sketch. Until then the word {meanwhile}.",
        word.signature()
    ));
    plan.at(warning, plan.needs.operations[&Operation::Custom(word.custom)], "used here")
}

#[cfg(test)]
mod tests {
    use crate::testing::diagnose;

    #[test]
    fn the_bus_and_writing_to_memory_get_one_warning_each() {
        let found = diagnose("handycricket", "send eb 5 bsend 1 bsend 2 db 3000 1 db 3001 2", "");
        assert_eq!(found, ["differs-on-arduino: bsend 1", "differs-on-arduino: db 3000 1"]);
    }

    #[test]
    fn recording_is_warned_of_if_it_outruns_the_eeprom() {
        let found = |dialect, points| diagnose(dialect, &format!("repeat {points} [record 1]"), "");
        assert_eq!(found("handylogo", 16), [""; 0]);
        assert_eq!(found("handylogo", 17), ["differs-on-arduino: record 1"]);
        // A Cricket's `record` is slower than the EEPROM.
        assert_eq!(found("handycricket", 500), [""; 0]);
    }

    #[test]
    fn only_a_motor_that_is_braked_needs_a_brake() {
        let pins = "board = 'uno'\n[motors]
                    a = { pwm = 5, direction = 4 }\nb = { pwm = 6, direction = 7, brake = 8 }";
        assert_eq!(diagnose("bluedot", "ab, on b, brake", pins), [""; 0]);
        assert_eq!(diagnose("bluedot", "ab, on brake", pins), ["differs-on-arduino: brake"]);
    }
}

//! The constants that the runtime reads: the pins, the sizes, and the facts of the dialect.

use logoc_dialects::{Dialect, MotorSet, NewInfraredClearedBy, Port};

use super::cpp::{self, Item};
use crate::analysis::Reading;
use crate::board::Pin;
use crate::plan::{MAX_LOOSE_BYTES, MAX_WAITING_WRITES, Plan};
use crate::runtime::Feature;
use crate::wiring::{Button, Wire};

/// Every board that logoc knows runs at this many cycles a second.
const CLOCK: f64 = 16e6;

fn pin(pin: Option<Pin>) -> String {
    pin.map_or("NO_PIN".to_owned(), |pin| pin.to_string())
}

fn pin_of(wire: Option<Wire>) -> String {
    pin(wire.map(|wire| wire.pin))
}

/// The runtime's form of a selection, such as `0b0011`.
pub(super) fn motor_bits(motors: MotorSet, dialect: &Dialect) -> String {
    let bits: u8 = motors.iter().map(|motor| 1 << motor.0).sum();
    format!("0b{bits:0width$b}", width = dialect.motors.names.len())
}

/// What a user may want to change by hand.
pub(super) fn pins(plan: &Plan<'_>) -> Vec<Item> {
    let wiring = &plan.wiring;
    let mut items = vec![Item::constant("uint8_t", "NO_PIN", u8::MAX), Item::Blank];
    items.extend(motor_pins(plan));
    if plan.has(Feature::Ports) {
        items.extend(port_pins(plan));
    }
    items.extend([
        Item::comment("Start lines count from 1. In place of one, this stops everything."),
        Item::constant("uint8_t", "STOP_ALL", 0),
    ]);
    if plan.has(Feature::Buttons) {
        let rows = plan.buttons.iter().map(|&(button, pin)| match button {
            Button::Line(line) => Item::row([pin.to_string(), line.to_string()]),
            Button::Stop => Item::row([pin.to_string(), "STOP_ALL".to_owned()]),
        });
        items.push(Item::code("struct Button { uint8_t pin, line; };"));
        items.push(Item::table("const Button BUTTONS[] =", rows.collect()));
    }
    items.push(Item::Blank);
    if plan.has(Feature::Sound) {
        items.push(Item::constant("uint8_t", "BEEPER_PIN", pin_of(wiring.beeper)));
    }
    if plan.has(Feature::Standby) {
        items.push(Item::constant("uint8_t", "STANDBY_PIN", pin_of(wiring.standby)));
    }
    if plan.has(Feature::Random) {
        let constant = Item::constant("uint8_t", "NOISE_PIN", pin(noise_pin(plan)));
        items.push(constant.with_comment("Only read, to start `random` off."));
    }
    items.extend([
        Item::constant("uint32_t", "BAUD", wiring.baud).with_comment("The serial monitor's speed."),
        Item::constant("bool", "STARTS_AT_RESET", wiring.autostart),
        Item::Blank,
    ]);
    items
}

fn motor_pins(plan: &Plan<'_>) -> Vec<Item> {
    let rows = plan.code.dialect.motors.names.iter().map(|&letter| {
        let wires = plan.wiring.motor(letter).map_or([("", None); 5], |motor| motor.by_key());
        Item::row(wires.map(|(_, wire)| pin_of(wire))).with_comment(format!("Motor {letter}"))
    });
    let mut rows: Vec<_> = rows.collect();
    if rows.is_empty() {
        rows.push(Item::row(["NO_PIN"; 5]));
    }
    vec![
        Item::code("struct MotorPins { uint8_t pwm, direction, brake, in1, in2; };"),
        Item::table("const MotorPins MOTOR_PINS[] =", rows),
        Item::Blank,
    ]
}

fn port_pins(plan: &Plan<'_>) -> Vec<Item> {
    let names = &plan.code.dialect.ports.names;
    let last = plan.ports.keys().next_back().map_or(0, |(port, _)| port.0);
    let rows = (0..=last).map(|number| {
        let pins = [Reading::Sensor, Reading::Switch]
            .map(|reading| pin(plan.ports.get(&(Port(number), reading)).copied()));
        let name = names.get(usize::from(number)).map_or("", String::as_str);
        Item::row(pins).with_comment(format!("Port {name}"))
    });
    vec![
        Item::code("struct PortPins { uint8_t asSensor, asSwitch; };"),
        Item::table("const PortPins PORT_PINS[] =", rows.collect()),
        Item::Blank,
    ]
}

/// The analog pin whose noise seeds `random`: a free one if there is one, and else a sensor's.
fn noise_pin(plan: &Plan<'_>) -> Option<Pin> {
    let pins = plan.wiring.board.analog_pins().rev();
    pins.min_by_key(|pin| {
        let read_as = plan.ports.iter().filter(|&(_, used)| used == pin).map(|(key, _)| key.1);
        (plan.wiring.is_output_or_button(*pin), read_as.max())
    })
}

/// The sizes of the runtime's arrays.
pub(super) fn sizes(plan: &Plan<'_>) -> Vec<Item> {
    let size = |name, value: usize| Item::constant("uint16_t", name, value);
    let globals = plan.code.symbols.globals.len().max(1);
    let mut items = vec![size("GLOBAL_COUNT", globals), size("STACK_CELLS", plan.memory.cells)];
    if plan.has(Feature::Processes) {
        let most = plan.memory.processes;
        let fault = format!("a process was started while {most} were running, which is the most");
        items.extend([size("MAX_PROCESSES", most), text("TOO_MANY_PROCESSES", &fault)]);
    }
    if plan.has(Feature::Data) {
        items.push(size("DATA_POINTS", plan.memory.points));
        items.push(size("MAX_WAITING_WRITES", MAX_WAITING_WRITES));
    }
    if plan.has(Feature::LooseBytes) {
        items.push(size("MAX_LOOSE_BYTES", MAX_LOOSE_BYTES));
    }
    // A name, and then a space and a number for each input.
    let inputs = plan.custom_words.iter().map(|word| usize::from(word.custom.inputs)).max();
    items.push(size("MESSAGES_PER_WORD", 1 + 2 * inputs.unwrap_or(0).max(1)));
    items.extend([text("HELP", &format!("Type {}.", super::commands(plan))), Item::Blank]);
    items
}

fn text(name: &str, text: &str) -> Item {
    Item::code(format!("const char {name}[] PROGMEM = {};", cpp::string(text)))
}

/// How the old board behaved.
pub(super) fn dialect(plan: &Plan<'_>) -> Vec<Item> {
    let dialect = plan.code.dialect;
    let Dialect { motors, timing, sound, infrared, .. } = dialect;
    let reading_clears = infrared.new_cleared_by == NewInfraredClearedBy::Reading;
    let selection = motor_bits(motors.power_on_selection(), dialect);
    let mut items = vec![
        Item::constant("uint8_t", "FIRST_SELECTION", selection),
        Item::constant("uint8_t", "FIRST_POWER", motors.power),
        Item::constant("uint8_t", "FULL_POWER", motors.full_power.max(1)),
        Item::constant("uint16_t", "TIMER_STEP", timing.timer_step()),
        Item::constant("uint16_t", "SEND_TIME", timing.infrared_send),
        Item::constant("uint16_t", "BUS_REPLY_TIME", timing.bus_reply),
        Item::constant("bool", "READING_CLEARS_NEWIR", reading_clears),
        Item::constant("uint16_t", "CODE_ADDRESS", plan.code.image.load_address),
    ];
    if plan.has(Feature::Sound) {
        items.extend([
            Item::constant("int16_t", "BEEP_PITCH", sound.beep_pitch),
            Item::constant("uint16_t", "BEEP_TIME", timing.beep),
            Item::constant("uint8_t", "OVERFLOW_BEEPS", sound.overflow_beeps),
        ]);
        if !plan.has(Feature::MidiPitches) {
            let cycles = sound.frequency(1).map_or(0.0, |hertz| CLOCK / hertz);
            items.push(Item::constant("uint32_t", "CYCLES_PER_PITCH", cycles.round()));
        }
    }
    if plan.has(Feature::Memory) {
        items.extend(memory_map(plan));
    }
    if plan.has(Feature::RemoteCodes) {
        items.extend(remote_codes(dialect));
    }
    items.push(Item::Blank);
    items
}

fn memory_map(plan: &Plan<'_>) -> Vec<Item> {
    let dialect = plan.code.dialect;
    let Dialect { memory, data, timing, .. } = dialect;
    let pointers = plan.code.image.start_pointers(dialect).iter().map(u8::to_string).collect();
    let mut items = vec![
        Item::constant("uint32_t", "MEMORY_SIZE", memory.size),
        Item::constant("uint16_t", "POINTERS_ADDRESS", memory.start_pointers),
        Item::table("const uint8_t START_POINTERS[] PROGMEM =", vec![Item::Values(pointers)]),
    ];
    if plan.has(Feature::Data) {
        items.extend([
            Item::constant("uint16_t", "DATA_ADDRESS", data.address),
            Item::constant("uint8_t", "DATA_WIDTH", data.width),
            Item::constant("uint8_t", "DATA_POINTERS", 1 + u8::from(data.two_pointers)),
            Item::constant("uint16_t", "RECORD_TIME", timing.record),
        ]);
    }
    items
}

fn remote_codes(dialect: &Dialect) -> Vec<Item> {
    let infrared = &dialect.infrared;
    let stops = infrared.stops.iter().map(|code| format!("{{{code}, STOP_ALL}}"));
    let starts = infrared.starts.iter().zip(1_usize..).flat_map(|(codes, line)| {
        codes.iter().map(move |&code| cpp::structure([code.into(), line]))
    });
    let rows = vec![Item::Values(stops.chain(starts).collect())];
    vec![
        Item::code("struct RemoteCode { uint8_t code, line; };"),
        Item::table("const RemoteCode REMOTE_CODES[] =", rows),
    ]
}

// The processors of the Uno and the Mega, as avr8js needs them described. Addresses and interrupt
// numbers are from the data sheets. avr8js itself describes only the Uno's.
import * as avr from "avr8js";

const { portBConfig: B, portCConfig: C, portDConfig: D } = avr;
const { portAConfig: A, portEConfig: E, portFConfig: F, portGConfig: G } = avr;
const { portHConfig: H, portLConfig: L } = avr;

// Gives the pins from `first` on the listed bits of a port.
function pins(prefix, first, port, bits) {
  return bits.map((bit, index) => [`${prefix}${first + index}`, { port, bit }]);
}

const uno = {
  flash: 0x8000,
  ramStart: 0x100,
  ram: 2048,
  eeprom: 1024,
  pins: new Map([
    ...pins("", 0, D, [0, 1, 2, 3, 4, 5, 6, 7]),
    ...pins("", 8, B, [0, 1, 2, 3, 4, 5]),
    ...pins("A", 0, C, [0, 1, 2, 3, 4, 5]),
  ]),
  timers: [avr.timer0Config, avr.timer1Config, avr.timer2Config],
  usart: avr.usart0Config,
  adc: avr.adcConfig,
};

const vector = (number) => 2 * number;

// One of the Mega's 16-bit timers, whose three outputs are neighbouring bits of a port.
function wideTimer({ registers, TIFR, TIMSK, firstVector, port, firstBit }) {
  return {
    ...avr.timer1Config,
    TIFR,
    TIMSK,
    TCCRA: registers,
    TCCRB: registers + 1,
    TCCRC: registers + 2,
    TCNT: registers + 4,
    ICR: registers + 6,
    OCRA: registers + 8,
    OCRB: registers + 10,
    OCRC: registers + 12,
    OCFC: 8,
    OCIEC: 8,
    captureInterrupt: vector(firstVector),
    compAInterrupt: vector(firstVector + 1),
    compBInterrupt: vector(firstVector + 2),
    compCInterrupt: vector(firstVector + 3),
    ovfInterrupt: vector(firstVector + 4),
    compPortA: port.PORT,
    compPortB: port.PORT,
    compPortC: port.PORT,
    compPinA: firstBit,
    compPinB: firstBit + 1,
    compPinC: firstBit + 2,
  };
}

// Only what the built-in wiring `mega` uses is here.
const mega = {
  flash: 0x40000,
  ramStart: 0x200,
  ram: 8192,
  eeprom: 4096,
  pins: new Map([
    ...pins("", 2, E, [4, 5]),
    ...pins("", 5, E, [3]),
    ...pins("", 6, H, [3, 4, 5]),
    ...pins("", 22, A, [0, 1, 2, 3, 4, 5, 6, 7]),
    ...pins("", 30, C, [7, 6, 5, 4, 3, 2, 1, 0]),
    ...pins("", 38, D, [7]),
    ...pins("", 39, G, [2, 1, 0]),
    ...pins("", 42, L, [7, 6, 5, 4, 3, 2, 1, 0]),
    ...pins("A", 0, F, [0, 1, 2, 3, 4, 5, 6, 7]),
  ]),
  timers: [
    { ...avr.timer0Config, ovfInterrupt: vector(23) },
    wideTimer({ registers: 0x80, TIFR: 0x36, TIMSK: 0x6f, firstVector: 16, port: B, firstBit: 5 }),
    wideTimer({ registers: 0x90, TIFR: 0x38, TIMSK: 0x71, firstVector: 31, port: E, firstBit: 3 }),
    wideTimer({ registers: 0xa0, TIFR: 0x39, TIMSK: 0x72, firstVector: 41, port: H, firstBit: 3 }),
  ],
  usart: {
    ...avr.usart0Config,
    rxCompleteInterrupt: vector(25),
    dataRegisterEmptyInterrupt: vector(26),
    txCompleteInterrupt: vector(27),
  },
  adc: { ...avr.adcConfig, muxInputMask: 0x3f },
};

// By the word that follows "Arduino" in the board's name.
export const CHIPS = {
  Uno: { ...uno, fqbn: "arduino:avr:uno" },
  Nano: { ...uno, fqbn: "arduino:avr:nano:cpu=atmega328" },
  Mega: { ...mega, fqbn: "arduino:avr:mega:cpu=atmega2560" },
};

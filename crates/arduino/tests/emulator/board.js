// An Arduino in avr8js. It is seen only from outside: its pins and its serial port.
import * as avr from "avr8js";

const CLOCK = 16e6;
const CYCLES_PER_MS = CLOCK / 1000;
const SLEEP_INSTRUCTION = 0x9588;
// The core runs its timers at one count in this many cycles.
const TIMER_COUNT = 64;
// RAM starts out full of this, which shows how far the C++ stack has reached.
const PAINT = 0xa5;

export class Board {
  // Each byte that it has sent, as { ms, byte }.
  serial = [];
  #chip;
  #cpu;
  #ports = new Map();
  #adc;
  #usart;
  #untyped = [];
  #pressed = new Set();
  #edges = new Map();

  // A board just after a reset. To reset one, make another with its `eeprom`.
  constructor({ chip, binary }, eeprom = new avr.EEPROMMemoryBackend(chip.eeprom)) {
    const flash = new Uint8Array(chip.flash);
    flash.set(binary);
    const cpu = new avr.CPU(new Uint16Array(flash.buffer), chip.ramStart + chip.ram - 0x100);
    cpu.data.fill(PAINT, chip.ramStart);
    this.eeprom = eeprom;
    this.#chip = chip;
    this.#cpu = cpu;
    for (const [pin, { port }] of chip.pins) {
      if (!this.#ports.has(port)) this.#ports.set(port, new avr.AVRIOPort(cpu, port));
      this.#watch(pin);
    }
    for (const timer of chip.timers) new avr.AVRTimer(cpu, timer);
    new avr.AVREEPROM(cpu, eeprom);
    this.#adc = new avr.AVRADC(cpu, chip.adc);
    this.#usart = new avr.AVRUSART(cpu, chip.usart, CLOCK);
    this.#usart.onByteTransmit = (byte) => this.serial.push({ ms: this.ms, byte });
    this.#usart.onRxComplete = () => this.#typeNext();
  }

  get ms() {
    return this.#cpu.cycles / CYCLES_PER_MS;
  }

  // All that it has printed.
  get text() {
    return Buffer.from(this.serial.map(({ byte }) => byte)).toString();
  }

  // The moments at which an output has changed. It starts low, so the first is a rise.
  edges(pin) {
    return this.#edges.get(pin);
  }

  isHigh(pin) {
    return this.edges(pin).length % 2 === 1;
  }

  setSensor(pin, reading) {
    this.#adc.channelValues[Number(pin.slice(1))] = (5 * (reading + 0.5)) / 256;
  }

  setSwitch(pin, isPressed) {
    if (isPressed) this.#pressed.add(pin);
    else this.#pressed.delete(pin);
    this.#driveInput(pin);
  }

  // Sends text from the serial monitor, at the port's speed.
  type(text) {
    this.#untyped.push(...Buffer.from(text));
    this.#typeNext();
  }

  runUntil(ms) {
    const cpu = this.#cpu;
    while (cpu.cycles < ms * CYCLES_PER_MS) {
      const sleeps = cpu.progMem[cpu.pc] === SLEEP_INSTRUCTION;
      avr.avrInstruction(cpu);
      if (sleeps) this.#sleep();
      else cpu.tick();
    }
  }

  // The most bytes that the C++ stack has taken, above `staticRam` bytes of variables.
  stackDepth(staticRam) {
    const free = this.#cpu.data.subarray(this.#chip.ramStart + staticRam);
    return free.length - free.findIndex((byte) => byte !== PAINT);
  }

  // avr8js ignores `sleep`. Here only the peripherals run, until one of them interrupts.
  #sleep() {
    const cpu = this.#cpu;
    if (!cpu.interruptsEnabled) throw new Error("the processor sleeps, and nothing can wake it");
    const address = cpu.pc;
    while (cpu.pc === address) {
      cpu.cycles += TIMER_COUNT;
      // A tick serves one peripheral.
      for (let tick = 0; tick <= this.#chip.timers.length; tick++) cpu.tick();
    }
  }

  #locate(pin) {
    const { port, bit } = this.#chip.pins.get(pin);
    return [this.#ports.get(port), bit];
  }

  #watch(pin) {
    const [port, bit] = this.#locate(pin);
    const edges = [];
    let state = avr.PinState.Input;
    this.#edges.set(pin, edges);
    port.addListener(() => {
      const before = state;
      state = port.pinState(bit);
      if (state === before) return;
      if (state === avr.PinState.High || before === avr.PinState.High) edges.push(this.ms);
      if (state === avr.PinState.InputPullUp) this.#driveInput(pin);
    });
  }

  // avr8js has no pull-ups. An open switch reads high only if the sketch has turned one on.
  #driveInput(pin) {
    const [port, bit] = this.#locate(pin);
    port.setPin(bit, port.pinState(bit) === avr.PinState.InputPullUp && !this.#pressed.has(pin));
  }

  #typeNext() {
    if (this.#untyped.length > 0 && this.#usart.writeByte(this.#untyped[0])) this.#untyped.shift();
  }
}

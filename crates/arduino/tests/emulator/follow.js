// The check itself: a program's sketch must follow `logoc run`, and fit logoc's estimates.
import assert from "node:assert/strict";

import { Board } from "./board.js";
import { build } from "./build.js";
import { compareSerial, compareStates, isSameTone } from "./compare.js";
import * as expect from "./expect.js";
import { simulate } from "./logoc.js";
import * as observe from "./observe.js";

// A port answers to a letter and to a number.
function pinOf(wiring, kind, port) {
  const alias = /\d/.test(port) ? "abcdef"[port] : "abcdef".indexOf(port);
  return wiring.get(`${kind} ${port}`) ?? wiring.get(`${kind} ${alias}`);
}

function emulate(firmware, { settings, duration }) {
  const board = new Board(firmware);
  for (const { ms, name, value } of settings.filter((setting) => setting.ms < duration)) {
    board.runUntil(ms);
    if (name === "ir") {
      board.type(`ir ${value}\n`);
      continue;
    }
    const [, kind, port] = name.match(/^(sensor|switch)(.+)$/);
    // What the program never reads is not plugged in.
    const pin = pinOf(firmware.wiring, kind, port);
    if (pin && kind === "sensor") board.setSensor(pin, value);
    if (pin && kind === "switch") board.setSwitch(pin, value === 1);
  }
  board.runUntil(duration);
  return board;
}

// logoc's figures must cover those of avr-size, and the C++ stack of the run on `board`.
export function checkEstimates({ size, estimate }, board) {
  const ram = size.staticRam + board.stackDepth(size.staticRam);
  const figures =
    `flash ${size.flash}, estimated ${estimate.flash}; RAM ${ram}, estimated ${estimate.ram}`;
  assert.ok(size.flash <= estimate.flash && ram <= estimate.ram, `an estimate is low: ${figures}`);
  return figures;
}

// Throws at the first difference. Otherwise it gives a line of figures.
export function follow(program, run = simulate(program)) {
  const { duration, target } = program;
  const firmware = build(program);
  const { wiring } = firmware;
  const board = emulate(firmware, program);

  const compareMotor = (motor) => {
    const pins = wiring.get(`motor ${motor}`);
    const seen = pins ? observe.motorStates(board, pins, duration) : Array(duration).fill("off");
    return compareStates(`motor ${motor}`, expect.motorStates(run, motor, duration), seen);
  };
  const heard = observe.tones(board, wiring.get("beeper"), duration);
  const apart = Math.max(
    compareSerial(expect.serial(run), board.serial, duration),
    compareStates("the beeper", expect.tones(run, target, duration), heard, isSameTone),
    ...[..."abcd"].map(compareMotor),
  );

  return `within ${Math.ceil(apart)} ms; ${checkEstimates(firmware, board)}`;
}

// What a sketch does that the simulator has no counterpart for.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";

import { Board } from "./board.js";
import { build } from "./build.js";
import { TOLERANCE } from "./compare.js";
import { checkEstimates } from "./follow.js";
import { SCRATCH, readProgram } from "./logoc.js";
import { motorStates } from "./observe.js";

function write(name, text) {
  writeFileSync(path.join(SCRATCH, name), text);
  return path.join(SCRATCH, name);
}

function firmwareOf(target, text, { pins = "uno-l298n", secondTab } = {}) {
  const file = write("main.logo", `; target: ${target}\n${text}\n`);
  return build(readProgram(file, `--pins ${pins}`), secondTab);
}

// Lets some milliseconds pass, and gives the lines that were printed in them.
function pass(board, ms) {
  const before = board.text.length;
  board.runUntil(board.ms + ms);
  return board.text.slice(before).split("\r\n").slice(0, -1);
}

function enter(board, command) {
  board.type(`${command}\n`);
  return pass(board, TOLERANCE);
}

function press(board, pin) {
  board.setSwitch(pin, true);
  const lines = pass(board, TOLERANCE);
  board.setSwitch(pin, false);
  return [...lines, ...pass(board, TOLERANCE)];
}

const motorNow = (board, pins) => motorStates(board, pins, Math.floor(board.ms) - 5).at(-1);

test("recorded data survives a reset, and `data` prints it", () => {
  const firmware = firmwareOf(
    "handylogo",
    "menu 1 [say recall]\nmenu 2 [erase record 300 record -2 repeat 40 [record record#]]",
  );
  const first = new Board(firmware);
  assert.deepEqual(pass(first, TOLERANCE), ["0"]);
  enter(first, "menu 2");
  pass(first, 400);

  const second = new Board(firmware, first.eeprom);
  assert.deepEqual(pass(second, TOLERANCE), ["300"]);
  const counted = Array.from({ length: 40 }, (_, index) => `${index + 2}`);
  assert.deepEqual(enter(second, "data 43"), ["300", "-2", ...counted, "0"]);
});

test("the serial monitor starts and stops menu items", () => {
  const firmware = firmwareOf("handycricket", "menu 1 [a, on loop [wait 1]]\nmenu 2 [send 2]");
  const [board, motor] = [new Board(firmware), firmware.wiring.get("motor a")];
  pass(board, TOLERANCE);
  assert.equal(motorNow(board, motor), "thisway 4");
  enter(board, "STOP\r");
  assert.equal(motorNow(board, motor), "off");
  assert.deepEqual(enter(board, "menu 2"), ["ir 2"]);

  for (const nonsense of ["menu 3", "menu 0", "ir 256", "ir -1", "ir 99999999", "x".repeat(200)]) {
    assert.match(enter(board, nonsense).join(), /^Type `menu 1` to `menu 2`[^,]*,[^,]*$/, nonsense);
  }
  // The monitor can be set to send no line ending.
  board.type("menu 2");
  assert.deepEqual(pass(board, 300), ["ir 2"]);
});

test("a button starts and stops its own menu item, and the stop button all", () => {
  const text = "menu 1 [a, forever [on]]\nmenu 2 [say 2 d, onfor 99]";
  const firmware = firmwareOf("handylogo", text, { pins: "mega" });
  const [board, { wiring }] = [new Board(firmware), firmware];
  const motors = () => ["motor a", "motor d"].map((name) => motorNow(board, wiring.get(name)));
  pass(board, TOLERANCE);
  assert.deepEqual(press(board, wiring.get("button 2")), ["2"]);
  assert.deepEqual(motors(), ["thisway 8", "thisway 8"]);
  assert.deepEqual(press(board, wiring.get("button 2")), []);
  assert.deepEqual(motors(), ["thisway 8", "off"]);
  press(board, wiring.get("stop button"));
  assert.deepEqual(motors(), ["off", "off"]);
});

test("the pins are those of the pins file, which can also hold the start back", (context) => {
  const pins = write(
    "pins.toml",
    `format = 1\nboard = "uno"\nautostart = false\nbaud = 9600\nstandby = "A3"
     motors = { a = { pwm = 10, direction = 2 } }`,
  );
  const firmware = firmwareOf("bluedot", "a, thatway on send 7", { pins });
  const [board, motor] = [new Board(firmware), { pwm: "10", direction: "2" }];
  assert.deepEqual(pass(board, 100), []);
  assert.deepEqual([motorNow(board, motor), board.isHigh("A3")], ["off", true]);
  assert.deepEqual(enter(board, "menu 1"), ["ir 7"]);
  assert.equal(motorNow(board, motor), "thatway 4");
  context.diagnostic(checkEstimates(firmware, board));
});

test("a custom word calls the user's function", () => {
  write(
    "lantern.toml",
    `format = 1\nextends = "bluedot"\nname = "lantern"\ntitle = "Lantern"
     [custom]
     lamp = { opcode = 80, inputs = 1 }
     gap = { opcode = 81, inputs = 2, reports = true }
     [words]
     lamp = { inputs = ["level"], help = "Lights the lamp." }
     gap = { inputs = ["far", "near"], help = "A difference." }`,
  );
  const secondTab = `
    void logoSetup() { pinMode(A5, OUTPUT); }
    void logo_lamp(int level) { digitalWrite(A5, level == 200 ? HIGH : LOW); }
    int logo_gap(int far, int near) { return step(far, near); }
    int step(int from, int to) { return from - to; }  // The runtime has a function of this name.`;
  const board = new Board(firmwareOf("lantern.toml", "lamp 200 send gap 9 2", { secondTab }));
  assert.deepEqual([pass(board, TOLERANCE), board.isHigh("A5")], [["ir 7"], true]);
});

test("more text than the serial port can carry holds up no other process", () => {
  const text = `to main
    forever [say [a line that takes the serial port several milliseconds]]
    forever [print timer]
    repeat 5 [onfor 1 wait 1]
  end`;
  const firmware = firmwareOf("handylogo", text);
  const board = new Board(firmware);
  const lines = pass(board, 1000);
  assert.ok(lines.filter((line) => /^a line .* milliseconds$/.test(line)).length > 100);
  assert.ok(lines.filter((line) => /^\d+$/.test(line)).length > 100);
  const edges = board.edges(firmware.wiring.get("motor a").pwm);
  assert.deepEqual(
    edges.map((ms) => Math.floor(ms / TOLERANCE) * TOLERANCE),
    [0, 100, 200, 300, 400, 500, 600, 700, 800, 900],
  );
});

for (const { warning, target, text, fault } of [
  {
    warning: "less-room",
    target: "handycricket",
    text: "a, on setdp 1023 record 1\nrecord 2",
    fault: "there is no room for this data point",
  },
  {
    warning: "less-room",
    target: "handylogo",
    text: "to main on repeat 5 [launch [deep]] end\nto deep type [] deep beep record random 2 end",
    fault: "the stack overflowed",
  },
  {
    warning: "differs-on-arduino",
    target: "handycricket",
    text: "a, on db 3000 1\ndb 2 0",
    fault: "the program wrote over its own code",
  },
]) {
  test(`after a warning, it stops because ${fault}`, (context) => {
    const firmware = firmwareOf(target, text);
    assert.ok(firmware.warnings.includes(warning), firmware.warnings.join());
    const board = new Board(firmware);
    assert.equal(pass(board, 300).at(-1), `stopped, because ${fault}: main.logo, line 3`);
    const motor = firmware.wiring.get("motor a");
    assert.ok(board.edges(motor.in1).length > 0);
    assert.equal(motorNow(board, motor), "off");
    context.diagnostic(checkEstimates(firmware, board));
  });
}

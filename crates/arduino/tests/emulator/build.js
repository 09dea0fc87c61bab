// Has logoc write a sketch, and builds that with the Arduino core.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";

import { CHIPS } from "./chips.js";
import { SCRATCH, execute, logoc } from "./logoc.js";

const BUILDER_FLAGS = [
  ["-hardware", "/usr/share/arduino/hardware"],
  ["-hardware", "/usr/share/arduino-builder"],
  ["-tools", "/usr/bin"],
  ["-warnings", "all"],
  // Debian's core needs the definition. It also has unused parameters, so `compile` looks for those.
  [
    "-prefs",
    "compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__ -Werror -Wno-error=unused-parameter",
  ],
].flat();

// Reads what logoc tells its user. The emulated board is wired by that alone, which tests it too.
function readInstructions(text) {
  const wiring = new Map();
  for (const [, part, place] of text.matchAll(/^ {2}(\S.*?) {2,}(.*)$/gm)) {
    const named = [...place.matchAll(/(\w+) on pin (\w+)/g)].map(([, key, pin]) => [key, pin]);
    const isMotor = part.startsWith("motor ");
    wiring.set(part, isMotor ? Object.fromEntries(named) : place.match(/pin (\w+)/)[1]);
  }
  const [, flash, ram] = text.match(/(\d+) of \d+ bytes of flash, and (\d+) of/).map(Number);
  return { chip: CHIPS[text.match(/For an Arduino (\w+)/)[1]], wiring, estimate: { flash, ram } };
}

function compile(sketch, chip) {
  // Sketches for one board share a folder, so that its core is compiled once.
  const folder = path.join(SCRATCH, chip.fqbn.split(":")[2]);
  mkdirSync(folder, { recursive: true });
  const flags = [...BUILDER_FLAGS, "-fqbn", chip.fqbn, "-build-path", folder];
  const { stdout, stderr } = execute("arduino-builder", ["-compile", ...flags, sketch]);
  const warnings = (stdout + stderr).split("\n").filter((line) => line.includes("warning:"));
  const isTheCores = (warning) => warning.includes("/cores/arduino/new.cpp:");
  assert.deepEqual(warnings.filter((warning) => !isTheCores(warning)), []);
  return path.join(folder, "sketch.ino.elf");
}

// The firmware for a program. `secondTab` is C++ that a user has added.
export function build({ folder, source, pins }, secondTab) {
  const sketch = path.join(SCRATCH, "sketch", "sketch.ino");
  rmSync(path.dirname(sketch), { recursive: true, force: true });
  const flags = ["--emit", "arduino", "-o", sketch, ...(pins ? ["--pins", pins] : [])];
  const { messages } = logoc([...source, ...flags], { cwd: folder });
  const instructions = readInstructions(messages.at(-1).message);
  if (secondTab) writeFileSync(path.join(path.dirname(sketch), "words.ino"), secondTab);

  const elf = compile(sketch, instructions.chip);
  execute("avr-objcopy", ["-O", "binary", "-R", ".eeprom", elf, `${elf}.bin`]);
  // By section, because in its summary a newer avr-size counts `.data` as text.
  const sections = execute("avr-size", ["-A", elf]).stdout;
  const sizeOf = (name) => Number(sections.match(new RegExp(`^\\.${name} +(\\d+)`, "m"))[1]);
  const [text, data, bss] = ["text", "data", "bss"].map(sizeOf);
  return {
    ...instructions,
    binary: readFileSync(`${elf}.bin`),
    size: { flash: text + data, staticRam: data + bss },
    warnings: messages.filter(({ severity }) => severity === "warning").map(({ code }) => code),
  };
}

// The programs in `tests/programs` follow the simulator, and between them run every opcode.
// To add a test, add a program, with its inputs in `; flags:` lines.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";

import { follow } from "./follow.js";
import { DIALECTS, logoc, readProgram, simulate } from "./logoc.js";

const folder = path.join(import.meta.dirname, "../programs");
const names = readdirSync(folder).filter((name) => name.endsWith(".logo"));
const samples = names.sort().map((name) => {
  const program = readProgram(path.join(folder, name));
  return { name, program, run: simulate(program) };
});

for (const { name, program, run } of samples) {
  test(name, (context) => context.diagnostic(follow(program, run)));
}

for (const dialect of DIALECTS) {
  test(`every opcode of ${dialect} has run`, () => {
    const [, table] = logoc(["targets", dialect, "--dump"]).stdout.match(/^\[opcodes]\n([^[]+)/m);
    const opcodes = [...table.matchAll(/^(\S+) = (\d+)$/gm)];
    const runs = samples.filter(({ program }) => program.target === dialect);
    const steps = runs.flatMap(({ run }) => run.events.filter(({ event }) => event === "step"));
    const used = new Set(steps.map(({ code }) => code[0]));
    assert.ok(opcodes.length > 50);
    const unused = opcodes.filter(([, , opcode]) => !used.has(Number(opcode)));
    assert.deepEqual(unused.map(([, mnemonic]) => mnemonic), []);
  });
}

// Seeded random programs of each dialect follow the simulator. Odd seeds are compiled with -Os.
// RANDOM_PROGRAMS and RANDOM_SEED choose how many there are of each, and where the seeds begin.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";

import { follow } from "./follow.js";
import { BINARIES, DIALECTS, SCRATCH, execute, logoc, readProgram, simulate } from "./logoc.js";

const COUNT = Number(process.env.RANDOM_PROGRAMS ?? 10);
const FIRST_SEED = Number(process.env.RANDOM_SEED ?? 1);

// Computing takes no time in the simulator. These say how much of it an Arduino can hide.
const INSTRUCTIONS_PER_MS = 40;
const MOST_MS_BEHIND = 15;

function computesTooMuch({ events }) {
  let busyUntil = 0;
  return events.some(({ ms }) => {
    busyUntil = Math.max(busyUntil, ms) + 1 / INSTRUCTIONS_PER_MS;
    return busyUntil > ms + MOST_MS_BEHIND;
  });
}

// Whether it matters in just which millisecond an input is seen, as when `timer` is sent after it.
function racesWithInputs(program, run) {
  const outputs = ({ events }) =>
    events.filter(({ event }) => event !== "step").map((event) => ({ ...event, ms: 0 }));
  return [-MOST_MS_BEHIND, -1, 1, 2].some((shift) => {
    const settings = program.settings.map((setting) => ({ ...setting, ms: setting.ms + shift }));
    return !isDeepStrictEqual(outputs(simulate({ ...program, settings })), outputs(run));
  });
}

// A program, or nothing if it would be no fair test. The emulator has no say in that.
function draw(dialect, seed) {
  const file = path.join(SCRATCH, `${dialect}-${seed}.logo`);
  const generator = path.join(BINARIES, "examples/random_program");
  writeFileSync(file, execute(generator, [dialect, `${seed}`]).stdout);
  let program = readProgram(file, `--for 3 -O${seed % 2 === 1 ? "s" : "0"}`);
  const { messages } = logoc(["check", ...program.source], { statuses: [0, 1], cwd: SCRATCH });
  if (messages.some(({ severity }) => severity === "error")) return undefined;

  let run = simulate(program);
  if (computesTooMuch(run)) return undefined;
  if (racesWithInputs(program, run)) {
    const ports = program.settings.filter(({ name }) => name !== "ir");
    program = { ...program, settings: ports.map((setting) => ({ ...setting, ms: 0 })) };
    run = simulate(program);
  }
  const outputs = run.events.filter(({ event }) => event !== "step");
  return outputs.length < 5 || computesTooMuch(run) ? undefined : { program, run };
}

for (const dialect of DIALECTS) {
  test(dialect, async (context) => {
    let seed = FIRST_SEED;
    for (let found = 0; found < COUNT; seed++) {
      assert.ok(seed - FIRST_SEED < 4 * COUNT + 10, "too few programs are fair tests");
      const sample = draw(dialect, seed);
      if (!sample) continue;
      found++;
      await context.test(`random_program ${dialect} ${seed}`, (subtest) => {
        subtest.diagnostic(follow(sample.program, sample.run));
      });
    }
    context.diagnostic(`${COUNT} of ${seed - FIRST_SEED} programs were fair tests`);
  });
}

// Compares what was expected with what was seen. Each function throws at a difference, and
// otherwise gives the most milliseconds by which the two are apart.
import assert from "node:assert/strict";

import { ANY } from "./expect.js";

export const TOLERANCE = 50;

// How far `samples` must be searched from `ms` for one that `matches`, within the tolerance.
function distance(samples, ms, matches) {
  for (let offset = 0; offset <= TOLERANCE; offset++) {
    const near = [samples[ms - offset], samples[ms + offset]];
    if (near.some((state) => state === ANY || (state !== undefined && matches(state)))) {
      return offset;
    }
  }
  return Infinity;
}

// Whatever `held` keeps up for `hold` milliseconds, `other` must show at nearly the same time.
function findHeldStates(held, other, hold, isSame, complain) {
  let worst = 0;
  for (let start = 0, end = 0; start < held.length; start = end) {
    while (end < held.length && (end === start || isSame(held[start], held[end]))) end++;
    if (end - start < hold || held[start] === ANY) continue;
    // The counterpart of the last moments may lie after the end of the run.
    for (let ms = start; ms < Math.min(end, held.length - TOLERANCE); ms++) {
      worst = Math.max(worst, distance(other, ms, (state) => isSame(held[ms], state)));
      if (worst > TOLERANCE) assert.fail(complain(ms));
    }
  }
  return worst;
}

// `expected` and `seen` have a state for each millisecond. A measurement needs a few waves to
// settle, so a state counts once it has lasted 10 ms in the simulator, or 20 ms on the pins.
export function compareStates(part, expected, seen, isSame = Object.is) {
  const complain = (ms) => `${part} at ${ms} ms: expected ${expected[ms]}, and saw ${seen[ms]}`;
  return Math.max(
    findHeldStates(expected, seen, 10, isSame, complain),
    findHeldStates(seen, expected, 20, isSame, complain),
  );
}

// A semitone is 6%.
export const isSameTone = (left, right) => left === right || Math.abs(left / right - 1) < 0.015;

// The bytes must be the same, in the same order, up to the last moments of the run.
export function compareSerial(expected, seen, duration) {
  const around = (bytes, index) => {
    const near = bytes.slice(Math.max(index - 20, 0), index + 20).map(({ byte }) => byte);
    const text = JSON.stringify(Buffer.from(near).toString());
    return index < bytes.length ? `${text} at ${Math.round(bytes[index].ms)} ms` : `only ${text}`;
  };
  const isDue = (entry) => entry?.ms < duration - TOLERANCE;
  let worst = 0;
  for (let index = 0; isDue(expected[index]) || isDue(seen[index]); index++) {
    const isSame = expected[index]?.byte === seen[index]?.byte;
    worst = Math.max(worst, isSame ? Math.abs(expected[index].ms - seen[index].ms) : Infinity);
    if (worst > TOLERANCE) {
      assert.fail(`serial: expected ${around(expected, index)}, and saw ${around(seen, index)}`);
    }
  }
  return worst;
}

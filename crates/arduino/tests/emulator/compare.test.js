// The comparison can fail.
import assert from "node:assert/strict";
import { test } from "node:test";

import { compareSerial, compareStates, isSameTone } from "./compare.js";

const pulse = (from, to, state = "on") => Array(1000).fill("off").fill(state, from, to);

test("a state may be 50 ms early or late, and no more", () => {
  const compare = (seen) => compareStates("motor", pulse(200, 300), seen);
  assert.equal(compare(pulse(250, 350)), 50);
  assert.equal(compare(pulse(197, 300)), 3);
  const wrong = [pulse(251, 351), pulse(149, 300), pulse(200, 351), pulse(0, 0)];
  for (const seen of [...wrong, pulse(200, 300, "brake"), pulse(200, 300).fill("on", 600, 620)]) {
    assert.throws(() => compare(seen), /motor at \d+ ms/);
  }
});

test("two notes of one pitch are not one, and a semitone is not the same", () => {
  const tone = (hertz) => Array(1000).fill(0).fill(hertz, 100, 490);
  const compare = (expected, seen) => compareStates("beeper", expected, seen, isSameTone);
  assert.equal(compare(tone(440), tone(442)), 0);
  assert.throws(() => compare(tone(440), tone(466)));
  assert.throws(() => compare(tone(440).fill(0, 290, 300), tone(440)));
});

test("text must be the same, whole and on time", () => {
  const text = (ms, letters) => [...Buffer.from(letters)].map((byte) => ({ ms, byte }));
  const compare = (seen) => compareSerial(text(100, "12"), seen, 1000);
  assert.equal(compare(text(150, "12")), 50);
  for (const seen of [text(151, "12"), text(100, "13"), text(100, "1"), text(100, "123")]) {
    assert.throws(() => compare(seen), /serial: expected/);
  }
});

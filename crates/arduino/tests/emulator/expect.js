// What the manual says that an Arduino does, given the events of `logoc run`.
import { LOWEST_TONE } from "./observe.js";

// Stands for a state that pins cannot show, such as that of a motor that is switched on and off in
// every millisecond.
export const ANY = "anything";

const BEEP_TIME = 100;
const GAP_AFTER_NOTE = 10;
// A state that lasts for fewer milliseconds than this is shorter than a few waves of PWM.
const FLICKER = 5;

const hertzOfStep = (step) => 440 * 2 ** ((step - 69) / 12);
const MIDI_PITCHES = {
  beep: 71,
  hertz: (pitch) => (pitch >= 0 && pitch <= 127 ? hertzOfStep(pitch) : 0),
};
const DELAY_PITCHES = {
  beep: 63,
  hertz: (pitch) => (pitch > 0 ? (hertzOfStep(60) * 119) / pitch : 0),
};

// The moment of the last instruction, which is that of any fault.
const lastStep = (events) => events.findLast(({ event }) => event === "step").ms;

export function motorStates({ events, fault }, motor, duration) {
  const changes = events.filter((event) => event.event === "motor" && event.motor === motor);
  if (fault) changes.push({ ms: lastStep(events), state: "off" });
  const states = Array(duration).fill("off");
  changes.forEach(({ ms, state, power }, index) => {
    const shown = power === undefined ? state : power === 0 ? "off" : `${state} ${power}`;
    const [previous, next] = [changes[index - 1]?.ms, changes[index + 1]?.ms ?? duration];
    const flickers = next - ms < FLICKER && ms - previous < FLICKER;
    states.fill(flickers ? ANY : shown, ms, next);
  });
  return states;
}

export function tones({ events, fault }, target, duration) {
  const { beep, hertz } = target === "handylogo" ? MIDI_PITCHES : DELAY_PITCHES;
  const samples = Array(duration).fill(0);
  for (const { event, ms, pitch = beep, tenths } of events) {
    if (event !== "beep" && event !== "note") continue;
    const length = event === "beep" ? BEEP_TIME : 100 * tenths;
    const tone = hertz(pitch) > 0 && hertz(pitch) < 1.1 * LOWEST_TONE ? ANY : hertz(pitch);
    samples.fill(0, ms).fill(tone, ms, Math.max(ms, ms + length - GAP_AFTER_NOTE));
  }
  const beepsAfterFault = fault?.code === "stack-overflow" && target !== "handylogo";
  return fault && !beepsAfterFault ? samples.fill(0, lastStep(events)) : samples;
}

// What an event prints. A `print` that changes nothing is no event, and the display does not show
// where its lines end, so printing is read from the instructions.
function message(event, displayLine) {
  const report = (text) => ({ channel: "report", text, endsLine: true });
  switch (event.event) {
    case "ir":
    case "bus":
      return report(`${event.event} ${event.value}`);
    case "custom":
      return report([event.name, ...event.inputs].join(" "));
    case "say":
      return { channel: "say", text: event.text, endsLine: true };
    case "serial":
      return { channel: "bytes", text: Buffer.of(event.value), endsLine: false };
    case "step": {
      const [, word, holdsText] = event.instruction.match(/^(print|type)(-text .*)?$/s) ?? [];
      const text = holdsText ? Buffer.from(event.code.slice(3)) : event.stack.at(-1);
      return word && { channel: displayLine, text: `${text}`, endsLine: word === "print" };
    }
    default:
      return undefined;
  }
}

// Each byte that goes to the serial monitor, as { ms, byte }.
export function serial({ events, fault }) {
  const bytes = [];
  let unfinished;
  const write = (ms, text) => bytes.push(...[...Buffer.from(text)].map((byte) => ({ ms, byte })));
  const print = (ms, { channel, text, endsLine }) => {
    if (unfinished && unfinished !== channel) write(ms, "\r\n");
    if (channel === "bottom" && unfinished !== channel) write(ms, "bottom: ");
    write(ms, text);
    if (endsLine) write(ms, "\r\n");
    unfinished = endsLine ? undefined : channel;
  };

  let displayLine = "top";
  const display = { top: { isEnded: true }, bottom: { isEnded: true } };
  for (const event of events) {
    if (Object.hasOwn(display, event.instruction)) displayLine = event.instruction;
    const next = message(event, displayLine);
    if (!next) continue;
    const line = display[next.channel];
    if (line) {
      const isWholeLine = line.isEnded && next.endsLine;
      if (isWholeLine && line.wholeText === next.text) continue;
      display[next.channel] = { isEnded: next.endsLine, wholeText: isWholeLine && next.text };
    }
    print(event.ms, next);
  }
  if (fault) {
    const text = `stopped, because ${fault.message}: ${fault.file}, line ${fault.line}`;
    print(lastStep(events), { channel: "fault", text, endsLine: true });
  }
  return bytes;
}

// What an emulated board has done, worked out from its pins and its serial port.

// The slowest PWM has a period of 2.04 ms.
const LONGEST_PWM_PHASE = 2.2;
// Tones below this many hertz have too few waves to be measured.
export const LOWEST_TONE = 60;

// A function that finds the first of `edges` after a moment. Moments must come in order.
function cursor(edges) {
  let next = 0;
  return (ms) => {
    while (edges[next] <= ms) next++;
    return next;
  };
}

// Looks in the middle of each millisecond.
const sample = (duration, look) => Array.from({ length: duration }, (_, ms) => look(ms + 0.5));

function levels(edges = [], duration) {
  const after = cursor(edges);
  return sample(duration, (ms) => after(ms) % 2);
}

// The share of each wave for which the pin is high, in eighths.
function duties(edges, duration) {
  const after = cursor(edges);
  return sample(duration, (ms) => {
    const next = after(ms);
    const level = next % 2;
    const [phase, nextPhase] = [edges[next] - edges[next - 1], edges[next + 1] - edges[next]];
    if (!(phase < LONGEST_PWM_PHASE && nextPhase < LONGEST_PWM_PHASE)) return 8 * level;
    const eighths = (8 * (level ? phase : nextPhase)) / (phase + nextPhase);
    return Math.abs(eighths - Math.round(eighths)) < 0.15 ? Math.round(eighths) : eighths;
  });
}

// For each millisecond: "off", "brake", or a direction and a power, as the driver's pins mean it.
export function motorStates(board, pins, duration) {
  const [direction, brake, in1, in2] = ["direction", "brake", "in1", "in2"].map((key) =>
    levels(board.edges(pins[key]), duration),
  );
  return duties(board.edges(pins.pwm), duration).map((power, ms) => {
    if (power === 0) return "off";
    if (brake[ms] || (in1[ms] && in2[ms])) return power === 8 ? "brake" : "weak brake";
    if (pins.in1 && !in1[ms] && !in2[ms]) return "no direction";
    return `${direction[ms] || in2[ms] ? "thatway" : "thisway"} ${power}`;
  });
}

// For each millisecond, the hertz on `pin`, or 0.
export function tones(board, pin, duration) {
  const edges = board.edges(pin) ?? [];
  const after = cursor(edges);
  return sample(duration, (ms) => {
    const first = after(ms);
    const phase = edges[first] - edges[first - 1];
    const nextPhase = edges[first + 1] - edges[first];
    if (!(phase < 500 / LOWEST_TONE && phase < 2 * nextPhase)) return 0;
    // Interrupts delay single edges, so a high tone is measured over several waves.
    let last = first + 1;
    while (last + 1 < edges.length && edges[last] - edges[first] < 2) last++;
    return (500 * (last - first)) / (edges[last] - edges[first]);
  });
}

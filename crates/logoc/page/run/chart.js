// The picture of a run as it grows: a lane for each motor, input and kind of output.

import { find } from "../dom.js";

/** @import { Hardware, RunEvent } from "../protocol.js" */

/**
 * @typedef {object} Lane
 * @property {"level" | "signed" | "ticks"} shape A value from 0 to 1, one from -1 to 1, or moments.
 * @property {string} colour The name of a property of the style sheet.
 * @property {[ms: number, value: number][]} points
 */

/** The chart starts with the first of these lengths, widens to the second, and then scrolls. */
const [FIRST_SPAN, LONGEST_SPAN] = [10_000, 30_000];
const MOST_POINTS = 10_000;
const [LABEL_WIDTH, AXIS_HEIGHT, LOWEST_LANE, HIGHEST_LANE] = [62, 18, 13, 34];
const TICK_SECONDS = [1, 2, 5, 10, 30, 60, 120, 300, 600, 1800];

export class Chart {
  #canvas = find("canvas", "chart");
  /** @type {Map<string, Lane>} */
  #lanes = new Map();
  /** @type {Hardware | null} */
  #hardware = null;
  #now = 0;
  #speed = 1;

  constructor() {
    new ResizeObserver(() => this.#draw()).observe(this.#canvas);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.#draw());
  }

  /**
   * Starts again, with an empty lane for each motor and input that the program uses.
   * @param {Hardware} board
   * @param {Hardware | null} used
   */
  reset(board, used) {
    [this.#hardware, this.#now] = [board, 0];
    this.#lanes.clear();
    for (const { name, kind } of used?.inputs ?? []) this.#inputLane(name, kind);
    for (const motor of used?.motors ?? []) this.#lane(`motor ${motor}`, "signed", "--motor");
    this.#draw();
  }

  /**
   * @param {RunEvent[]} events
   * @param {number} now
   * @param {number} speed
   */
  add(events, now, speed) {
    for (const event of events) this.#take(event);
    for (const { points } of this.#lanes.values()) points.splice(0, points.length - MOST_POINTS);
    [this.#now, this.#speed] = [now, speed];
    this.#draw();
  }

  /** @param {RunEvent} event */
  #take(event) {
    const { ms } = event;
    if (event.kind === "motor") {
      const level =
        (event.state === "thatway" ? -event.power : event.power) / (this.#hardware?.fullPower ?? 1);
      this.#lane(`motor ${event.motor}`, "signed", "--motor").push([ms, level]);
    } else if (event.kind === "tone") {
      const points = this.#lane("sound", "level", "--sound");
      // A tone cuts short the one before it.
      if ((points.at(-1)?.[0] ?? 0) > ms) points.pop();
      points.push(
        [ms, Math.min(1, Math.max(0.15, Math.log2(event.hertz / 110) / 4))],
        [ms + event.length, 0],
      );
    } else if (event.kind === "input") {
      const input = this.#hardware?.inputs.find(({ name }) => name === event.name);
      if (input)
        this.#inputLane(input.name, input.kind).push([
          ms,
          (event.value - input.least) / (input.most - input.least),
        ]);
    } else if (event.kind !== "end") {
      const name = { infrared: "ir out", display: "display", other: "other" }[event.kind];
      this.#lane(name, "ticks", "--signal").push([ms, 1]);
    }
  }

  /**
   * @param {string} name
   * @param {string} kind
   */
  #inputLane(name, kind) {
    return kind === "infrared"
      ? this.#lane("ir in", "ticks", "--input")
      : this.#lane(name, "level", "--input");
  }

  /**
   * @param {string} name
   * @param {Lane["shape"]} shape
   * @param {string} colour
   */
  #lane(name, shape, colour) {
    const lane = this.#lanes.get(name) ?? { shape, colour, points: [] };
    this.#lanes.set(name, lane);
    return lane.points;
  }

  #draw() {
    const canvas = this.#canvas;
    canvas.parentElement?.style.setProperty(
      "min-height",
      `${AXIS_HEIGHT + this.#lanes.size * LOWEST_LANE}px`,
    );
    const { clientWidth: width, clientHeight: height } = canvas;
    const pen = canvas.getContext("2d");
    if (!pen || width === 0) return;
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    pen.scale(devicePixelRatio, devicePixelRatio);
    const style = getComputedStyle(canvas);
    const use = (/** @type {string} */ colour) => (pen.fillStyle = style.getPropertyValue(colour));
    pen.font = `11px ${style.fontFamily}`;
    pen.textBaseline = "middle";

    const span = Math.min(Math.max(this.#now, FIRST_SPAN), LONGEST_SPAN * Math.max(1, this.#speed));
    const first = Math.max(0, this.#now - span);
    const x = (/** @type {number} */ ms) => LABEL_WIDTH + ((ms - first) / span) * (width - LABEL_WIDTH - 18);

    const step = 1000 * (TICK_SECONDS.find((seconds) => x(first + 1000 * seconds) - x(first) >= 56) ?? 3600);
    pen.textAlign = "center";
    for (let ms = Math.ceil(first / step) * step; ms <= first + span; ms += step) {
      use("--line");
      pen.fillRect(Math.round(x(ms)), AXIS_HEIGHT, 1, height);
      use("--muted");
      pen.fillText(step < 60_000 ? `${ms / 1000} s` : `${ms / 60_000} min`, x(ms), AXIS_HEIGHT / 2);
    }

    const laneHeight = Math.min(HIGHEST_LANE, (height - AXIS_HEIGHT) / this.#lanes.size);
    pen.textAlign = "right";
    [...this.#lanes].forEach(([name, { shape, colour, points }], index) => {
      const [top, room] = [AXIS_HEIGHT + index * laneHeight + 2, laneHeight - 4];
      const [base, reach] = shape === "signed" ? [top + room / 2, room / 2] : [top + room, room];
      use("--muted");
      pen.fillText(name, LABEL_WIDTH - 8, top + room / 2, LABEL_WIDTH - 10);
      use("--line");
      pen.fillRect(LABEL_WIDTH, Math.round(base), x(first + span) - LABEL_WIDTH, 1);
      points.forEach(([ms, value], position) => {
        const end = shape === "ticks" ? ms : Math.min(points[position + 1]?.[0] ?? this.#now, this.#now);
        if (end < first || value === 0) return;
        const left = x(Math.max(ms, first));
        pen.fillStyle = style.getPropertyValue(value < 0 ? "--reverse" : colour);
        pen.fillRect(left, base, Math.max(x(end) - left, 1.5), -value * reach);
      });
    });

    use("--muted");
    if (this.#now > 0) pen.fillRect(Math.round(x(this.#now)), AXIS_HEIGHT, 1, height);
  }
}

// The picture of a run as it grows: a lane for each motor, input and kind of output.

import { find } from "../dom.js";

/** @import { Hardware, RunEvent } from "../protocol.js" */

/**
 * @typedef {object} Lane
 * @property {"level" | "signed" | "ticks"} shape A value from 0 to 1, one from -1 to 1, or moments.
 * @property {string} colour The name of a property of the style sheet.
 * @property {[ms: number, value: number][]} points
 */

// The chart starts with the first of these lengths, widens to the second, and then scrolls.
const FIRST_SPAN = 10_000;
const LONGEST_SPAN = 30_000;
const MAX_POINTS = 10_000;
const TICK_SECONDS = [1, 2, 5, 10, 30, 60, 120, 300, 600, 1800];

// In pixels.
const LABEL_WIDTH = 62;
const RIGHT_MARGIN = 18;
const AXIS_HEIGHT = 18;
const MIN_TICK_SPACING = 56;
const MIN_LANE_HEIGHT = 13;
const MAX_LANE_HEIGHT = 34;
const LANE_GAP = 4;
const MIN_BAR_WIDTH = 1.5;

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
    for (const event of events) this.#addEvent(event);
    for (const { points } of this.#lanes.values()) points.splice(0, points.length - MAX_POINTS);
    [this.#now, this.#speed] = [now, speed];
    this.#draw();
  }

  /** @param {RunEvent} event */
  #addEvent(event) {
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
    const minHeight = AXIS_HEIGHT + this.#lanes.size * MIN_LANE_HEIGHT;
    canvas.parentElement?.style.setProperty("min-height", `${minHeight}px`);
    const context = canvas.getContext("2d");
    if (!context || canvas.clientWidth === 0) return;

    const span = Math.min(Math.max(this.#now, FIRST_SPAN), LONGEST_SPAN * Math.max(1, this.#speed));
    const plot = new Plot(context, this.#now, span);
    plot.drawAxis();
    const laneHeight = Math.min(MAX_LANE_HEIGHT, (canvas.clientHeight - AXIS_HEIGHT) / this.#lanes.size);
    [...this.#lanes].forEach(([name, lane], index) => {
      plot.drawLane(name, lane, AXIS_HEIGHT + index * laneHeight + LANE_GAP / 2, laneHeight - LANE_GAP);
    });
    plot.drawCursor();
  }
}

/** One drawing of the chart, which shows `span` milliseconds. Making it clears the canvas. */
class Plot {
  #context;
  #style;
  #now;
  #start;
  #span;

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {number} now
   * @param {number} span
   */
  constructor(context, now, span) {
    const { canvas } = context;
    this.#context = context;
    this.#style = getComputedStyle(canvas);
    this.#now = now;
    this.#start = Math.max(0, now - span);
    this.#span = span;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    context.scale(devicePixelRatio, devicePixelRatio);
    context.font = `11px ${this.#style.fontFamily}`;
    context.textBaseline = "middle";
  }

  drawAxis() {
    const isWideEnough = (/** @type {number} */ seconds) =>
      this.#x(this.#start + 1000 * seconds) - LABEL_WIDTH >= MIN_TICK_SPACING;
    const step = 1000 * (TICK_SECONDS.find(isWideEnough) ?? 3600);
    this.#context.textAlign = "center";
    for (let ms = Math.ceil(this.#start / step) * step; ms <= this.#start + this.#span; ms += step) {
      this.#drawVertical(ms, "--line");
      this.#setColour("--muted");
      const label = step < 60_000 ? `${ms / 1000} s` : `${ms / 60_000} min`;
      this.#context.fillText(label, this.#x(ms), AXIS_HEIGHT / 2);
    }
  }

  /**
   * @param {string} name
   * @param {Lane} lane
   * @param {number} top
   * @param {number} height
   */
  drawLane(name, { shape, colour, points }, top, height) {
    const context = this.#context;
    const amplitude = shape === "signed" ? height / 2 : height;
    const baseline = top + amplitude;
    this.#setColour("--muted");
    context.textAlign = "right";
    context.fillText(name, LABEL_WIDTH - 8, top + height / 2, LABEL_WIDTH - 10);
    this.#setColour("--line");
    context.fillRect(LABEL_WIDTH, Math.round(baseline), this.#x(this.#start + this.#span) - LABEL_WIDTH, 1);
    points.forEach(([ms, value], index) => {
      const end = shape === "ticks" ? ms : Math.min(points[index + 1]?.[0] ?? this.#now, this.#now);
      if (end < this.#start || value === 0) return;
      const left = this.#x(Math.max(ms, this.#start));
      this.#setColour(value < 0 ? "--reverse" : colour);
      context.fillRect(left, baseline, Math.max(this.#x(end) - left, MIN_BAR_WIDTH), -value * amplitude);
    });
  }

  drawCursor() {
    if (this.#now > 0) this.#drawVertical(this.#now, "--muted");
  }

  /**
   * @param {number} ms
   * @param {string} colour
   */
  #drawVertical(ms, colour) {
    this.#setColour(colour);
    this.#context.fillRect(Math.round(this.#x(ms)), AXIS_HEIGHT, 1, this.#context.canvas.clientHeight);
  }

  /** @param {string} colour The name of a property of the style sheet. */
  #setColour(colour) {
    this.#context.fillStyle = this.#style.getPropertyValue(colour);
  }

  /** @param {number} ms */
  #x(ms) {
    const width = this.#context.canvas.clientWidth - LABEL_WIDTH - RIGHT_MARGIN;
    return LABEL_WIDTH + ((ms - this.#start) / this.#span) * width;
  }
}

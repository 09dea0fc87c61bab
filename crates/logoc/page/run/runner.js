// Keeps a board in logoc in step with the clock, and passes on what the user does to it.

import { callApi, coalesce } from "../api.js";

/** @import { Action, Frame, Input, ProgramState } from "../protocol.js" */

/** The real time between two steps, in milliseconds. */
const STEP = 30;
/** A tab that has been asleep does not make up more real time than this. */
const LONGEST_STEP = 250;
/** The board's time for which a switch stays down at least, so that a program can notice a tap. */
const SHORTEST_PRESS = 100;

/** @typedef {"off" | "running" | "paused" | "ended"} RunState */

export class Runner {
  /** @type {RunState} */
  state = "off";
  /** @type {number | null} Its number in logoc. */
  run = null;
  /** @type {ProgramState | null} What the board holds. */
  program = null;
  speed = 1;
  /** @type {Map<string, number>} How the user has left each sensor and switch. */
  values = new Map();
  #onFrame;
  #onState;
  /** @type {{ action: Action, input?: Input }[]} */
  #queue = [];
  /** @type {Map<string, { value: number, ms: number }>} The last value that was sent for each input, and when. */
  #sent = new Map();
  #ms = 0;
  /** Counts the starts, so that the answer to one that has been overtaken is dropped. */
  #starts = 0;

  /**
   * @param {(frame: Frame, since: number) => void} onFrame
   * @param {() => void} onState
   */
  constructor(onFrame, onState) {
    this.#onFrame = onFrame;
    this.#onState = onState;
  }

  get isActive() {
    return this.state === "running" || this.state === "paused";
  }

  /**
   * Starts a line of `program` on a board that has just been switched on.
   * @param {ProgramState} program
   * @param {number} line
   */
  async start(program, line) {
    const replaces = this.run;
    this.switchOff();
    const start = this.#starts;
    const run = await callApi("start", { program, line, seed: Math.floor(Math.random() * 1000), replaces });
    if (start !== this.#starts) return;
    [this.run, this.program] = [run, program];
    this.#wake();
  }

  switchOff() {
    this.#starts++;
    [this.run, this.program, this.#queue, this.#ms] = [null, null, [], 0];
    this.#sent.clear();
    this.#setState("off");
  }

  togglePause() {
    if (this.state === "running") this.#setState("paused");
    else if (this.state === "paused") this.#wake();
  }

  /**
   * Presses a start line or Stop.
   * @param {Action} action
   */
  press(action) {
    if (this.state === "off") return;
    this.#wake();
    this.#queue.push({ action });
  }

  /**
   * @param {Input} input
   * @param {number} value
   */
  set(input, value) {
    // A board that has ended still listens to a remote control.
    if (input.kind !== "infrared") this.values.set(input.name, value);
    else if (this.state === "ended") this.#wake();
    if (!this.isActive) return;
    if (input.kind === "sensor")
      this.#queue = this.#queue.filter((waiting) => waiting.input?.name !== input.name);
    this.#queue.push({ action: { kind: "set", input: input.name, value }, input });
  }

  #wake() {
    if (!this.isActive) {
      const changed = [...this.values].filter(
        ([name, value]) => value !== (this.#sent.get(name)?.value ?? 0),
      );
      this.#queue = changed.map(([input, value]) => ({ action: { kind: "set", input, value } }));
    }
    this.#setState("running");
    // Later, so that what has woken the board is part of the first step.
    queueMicrotask(this.#keepStepping);
  }

  #keepStepping = coalesce(async () => {
    let [last, pendingMs] = [performance.now() - STEP, 0];
    while (this.state === "running" && this.run !== null) {
      const now = performance.now();
      pendingMs += Math.min(now - last, LONGEST_STEP) * this.speed;
      const ms = Math.floor(pendingMs);
      [last, pendingMs] = [now, pendingMs - ms];
      await this.#step(this.run, ms);
      await new Promise((resolve) => setTimeout(resolve, STEP - (performance.now() - now)));
    }
  });

  /**
   * @param {number} run
   * @param {number} ms
   */
  async #step(run, ms) {
    let frame;
    try {
      frame = await callApi("advance", { run, actions: this.#takeActions(), ms });
    } catch (error) {
      if (run !== this.run) return;
      this.switchOff();
      throw error;
    }
    if (run !== this.run) return;
    const since = this.#ms;
    this.#ms = frame.ms;
    this.#onFrame(frame, since);
    // A button or a remote control that was pressed during this step still has to reach the board.
    const isPressed = this.#queue.some(
      ({ action, input }) => action.kind !== "set" || input?.kind === "infrared",
    );
    if (!frame.isRunning && !isPressed) this.#setState("ended");
  }

  /** Takes the actions that are due from the queue. An input changes once in a step at most, because the program sees only the last change. */
  #takeActions() {
    /** @type {Action[]} */
    const due = [];
    const touched = new Set();
    this.#queue = this.#queue.filter(({ action, input }) => {
      if (action.kind === "set") {
        const sent = this.#sent.get(action.input);
        const isHeld = input?.kind === "switch" && sent?.value === 1 && this.#ms < sent.ms + SHORTEST_PRESS;
        const isDeferred = isHeld || touched.has(action.input);
        touched.add(action.input);
        if (isDeferred) return true;
        this.#sent.set(action.input, { value: action.value, ms: this.#ms });
      }
      due.push(action);
      return false;
    });
    return due;
  }

  /** @param {RunState} state */
  #setState(state) {
    this.state = state;
    this.#onState();
  }
}

// What the board shows: its motors, its beeper, infrared going out, the display and the menu.

import { button, element, fill, find, setText } from "../dom.js";

/** @import { Child } from "../dom.js" */
/** @import { Frame, Hardware, MotorState, RunEvent, StartLine } from "../protocol.js" */

const MOTOR_WORDS = { thisway: "this way", thatway: "that way", brake: "braked", off: "off" };
/** How long a wheel takes to go round at full power, and how long a lamp flashes, in milliseconds. */
const [TURN, FLASH] = [600, 300];

/**
 * A labelled part of the board.
 * @param {string} label
 * @param {string} kind
 * @param {(Child | Child[])[]} children
 */
export function part(label, kind, ...children) {
  const caption = element("span", { class: "caption", "aria-hidden": "true" }, label);
  return element("div", { class: `part ${kind}`, role: "group", "aria-label": label }, caption, ...children);
}

class Motor {
  #wheel = element("span", { class: "wheel" });
  #words = element("span", { class: "reading" });
  #power = element("span", { class: "detail" });
  #turning = this.#wheel.animate({ rotate: ["0turn", "1turn"] }, { duration: TURN, iterations: Infinity });
  /** From -1 to 1. */
  #velocity = 0;

  /** @param {string} name */
  constructor(name) {
    this.part = part(`Motor ${name}`, "motor", this.#wheel, this.#words, this.#power);
    // Far from its start, so that it can run backwards for ever too.
    this.#turning.currentTime = TURN * 1e7;
    this.set("off", 0, 1);
    this.spin(0);
  }

  /**
   * @param {MotorState} state
   * @param {number} power
   * @param {number} fullPower
   */
  set(state, power, fullPower) {
    const direction = { thisway: 1, thatway: -1, brake: 0, off: 0 }[state];
    this.#velocity = (direction * power) / fullPower;
    this.part.dataset.state = state;
    setText(this.#words, MOTOR_WORDS[state]);
    setText(this.#power, direction === 0 ? "still" : `power ${power}`);
  }

  /** @param {number} speed */
  spin(speed) {
    const rate = matchMedia("(prefers-reduced-motion: reduce)").matches ? 0 : this.#velocity * speed;
    if (rate === 0) {
      this.#turning.pause();
    } else {
      this.#turning.playbackRate = rate;
      if (this.#turning.playState === "paused" && rate > 0) this.#turning.play();
      else if (this.#turning.playState === "paused") this.#turning.startTime = this.#startTimeAt(rate);
    }
  }

  /**
   * An endless animation cannot be told to play backwards, but it can be given a start time.
   * @param {number} rate
   */
  #startTimeAt(rate) {
    return Number(document.timeline.currentTime) - Number(this.#turning.currentTime) / rate;
  }
}

export class Outputs {
  /** @type {Map<string, Motor>} */
  #motors = new Map();
  #fullPower = 1;
  #pitch = element("span", { class: "reading" });
  #beeper = part("Sound", "beeper", element("span", { class: "cone" }), this.#pitch);
  #toneEnd = 0;
  #lamp = element("span", { class: "lamp" });
  #sent = element("span", { class: "reading" });
  #infrared = part("Infrared out", "infrared-out", this.#lamp, this.#sent);
  #displayLines = [element("div"), element("div")];
  #display = part("Display", "display", element("div", { class: "glass" }, this.#displayLines));
  #pressStart;
  #shown = "";

  /** @param {(line: number) => unknown} pressStart */
  constructor(pressStart) {
    this.#pressStart = pressStart;
    this.reset();
  }

  /**
   * @param {Hardware} hardware
   * @param {StartLine[]} startLines
   */
  show(hardware, startLines) {
    const shown = JSON.stringify([hardware, startLines]);
    if (shown === this.#shown) return;
    [this.#shown, this.#fullPower] = [shown, hardware.fullPower];
    const defined = startLines.filter(({ text }) => text !== "");
    const items = defined.map(({ number, text }) => {
      const label = [element("b", {}, String(number)), " ", element("span", {}, text)];
      return button(label, () => this.#pressStart(number), { title: text, "data-line": String(number) });
    });
    // A board with a display lists its start lines there, as a menu.
    const hasMenu = hardware.hasDisplay ? items.length > 0 : items.length > 1;
    fill(
      find("div", "outputs"),
      hardware.motors.map((name) => this.#motor(name).part),
      this.#beeper,
      hardware.sendsInfrared && this.#infrared,
      hardware.hasDisplay && this.#display,
      hasMenu && part(hardware.hasDisplay ? "Menu" : "Start lines", "menu", element("div", {}, items)),
    );
  }

  /** Makes it all as at power-on. */
  reset() {
    for (const motor of this.#motors.values()) motor.set("off", 0, 1);
    for (const line of this.#displayLines) setText(line, "");
    setText(this.#sent, "nothing");
    this.#toneEnd = 0;
    this.#showBeeper(0);
  }

  /** @param {Frame} frame */
  update({ events, ms }) {
    for (const event of events) this.#showEvent(event);
    this.#showBeeper(ms);
    if (events.some(({ kind }) => kind === "infrared")) {
      this.#lamp.animate(
        { backgroundColor: ["#ff5a4d", "#ff5a4d"], boxShadow: ["0 0 14px 4px #ff5a4d", "none"] },
        FLASH,
      );
    }
  }

  /** @param {number[]} lines The start lines of which something is running. */
  lightMenu(lines) {
    for (const item of find("div", "outputs").querySelectorAll("button")) {
      item.ariaPressed = String(lines.includes(Number(item.dataset.line)));
    }
  }

  /**
   * Sets how fast the board's time passes, for the wheels. Faster than 2, they would only flicker.
   * @param {number} speed
   */
  spin(speed) {
    for (const motor of this.#motors.values()) motor.spin(Math.min(speed, 2));
  }

  /** @param {RunEvent} event */
  #showEvent(event) {
    if (event.kind === "motor") {
      this.#motor(event.motor).set(event.state, event.power, this.#fullPower);
    } else if (event.kind === "tone") {
      this.#toneEnd = event.ms + event.length;
      setText(this.#pitch, `${Math.round(event.hertz)} Hz`);
    } else if (event.kind === "infrared") {
      setText(this.#sent, `sent ${event.value}`);
    } else if (event.kind === "display") {
      setText(this.#displayLines[0], event.top);
      setText(this.#displayLines[1], event.bottom);
    } else if (event.kind === "end") {
      this.#toneEnd = 0;
    }
  }

  /** @param {number} ms */
  #showBeeper(ms) {
    const isSounding = ms < this.#toneEnd;
    this.#beeper.classList.toggle("sounding", isSounding);
    if (!isSounding) setText(this.#pitch, "quiet");
  }

  /** @param {string} name */
  #motor(name) {
    const motor = this.#motors.get(name) ?? new Motor(name);
    this.#motors.set(name, motor);
    return motor;
  }
}

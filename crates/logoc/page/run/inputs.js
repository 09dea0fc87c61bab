// What can be done to the board: a button and a key for each switch, a slider for each sensor, and
// infrared coming in.

import { element, fill, find } from "../dom.js";
import { part } from "./outputs.js";

/** @import { Input } from "../protocol.js" */
/** @import { Runner } from "./runner.js" */

/** For ports whose name is no single key. */
const SPARE_KEYS = "qwertyuiopsdfghjklzxcvnm";

class Switch {
  /** @type {Set<string>} What holds it down: the pointer, a key, or the latch. */
  #holders = new Set();
  #input;
  #runner;
  #button;

  /**
   * @param {Input} input
   * @param {string | undefined} key
   * @param {Runner} runner
   */
  constructor(input, key, runner) {
    this.#input = input;
    this.#runner = runner;
    const shownKey = key?.toUpperCase() ?? "";
    const attributes = { class: "push", "aria-label": input.name, "aria-keyshortcuts": shownKey };
    const push = element("button", { ...attributes, title: key ? `Key ${shownKey}` : "" });
    const latch = element("input", { type: "checkbox", "aria-label": `hold ${input.name}` });
    this.#button = push;
    this.part = part(input.name, "switch", push, element("label", { class: "detail" }, latch, " hold"));

    push.addEventListener("pointerdown", (event) => {
      push.setPointerCapture(event.pointerId);
      this.hold("pointer", true);
    });
    push.addEventListener("lostpointercapture", () => this.hold("pointer", false));
    push.addEventListener("contextmenu", (event) => event.preventDefault());
    for (const name of /** @type {const} */ (["keydown", "keyup"])) {
      push.addEventListener(name, (event) => {
        if ((event.key !== " " && event.key !== "Enter") || event.ctrlKey || event.metaKey) return;
        event.preventDefault();
        this.hold("focus", name === "keydown");
      });
    }
    push.addEventListener("blur", () => this.hold("focus", false));
    // A screen reader may click with no press and no release.
    push.addEventListener("click", (event) => {
      if (event.detail > 0) return;
      this.hold("click", true);
      this.hold("click", false);
    });
    latch.addEventListener("change", () => this.hold("latch", latch.checked));
    push.ariaPressed = "false";
  }

  /**
   * @param {string} holder
   * @param {boolean} isHolding
   */
  hold(holder, isHolding) {
    const wasDown = this.#holders.size > 0;
    if (isHolding) this.#holders.add(holder);
    else this.#holders.delete(holder);
    const isDown = this.#holders.size > 0;
    this.#button.ariaPressed = String(isDown);
    if (isDown !== wasDown) this.#runner.set(this.#input, Number(isDown));
  }
}

/**
 * @param {Input} input
 * @param {Runner} runner
 */
function sensorPart(input, runner) {
  const limits = { min: String(input.least), max: String(input.most), value: "0" };
  const slider = element("input", { type: "range", "aria-label": input.name, ...limits });
  const number = element("input", {
    type: "number",
    "aria-label": `value of ${input.name}`,
    required: "",
    ...limits,
  });
  for (const [changed, other] of [
    [slider, number],
    [number, slider],
  ]) {
    changed.addEventListener("input", () => {
      if (!changed.validity.valid) return;
      other.value = changed.value;
      runner.set(input, changed.valueAsNumber);
    });
  }
  number.addEventListener("blur", () => (number.value = slider.value));
  return part(input.name, "sensor", slider, number);
}

/**
 * @param {Input} input
 * @param {Runner} runner
 * @param {() => unknown} onSendWhileOff
 */
function infraredPart(input, runner, onSendWhileOff) {
  const limits = { min: String(input.least), max: String(input.most), value: "1" };
  const byte = element("input", { type: "number", "aria-label": "byte to send", required: "", ...limits });
  const form = element("form", {}, byte, element("button", {}, "Send"));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (runner.state === "off") onSendWhileOff();
    else runner.set(input, byte.valueAsNumber);
  });
  return part("Infrared in", "infrared-in", form);
}

/**
 * Whether the key means something where the focus is.
 * @param {KeyboardEvent} event
 */
function isTyping({ target, key }) {
  if (!(target instanceof Element)) return false;
  return target.matches("textarea, #board, dialog *") || (target.matches("[type=number]") && /\d/.test(key));
}

export class Inputs {
  #runner;
  #onSendWhileOff;
  /** @type {Map<string, HTMLElement>} The part of each input that the board has. */
  #parts = new Map();
  /** @type {Map<string, Switch>} By key. */
  #switches = new Map();
  /** @type {Set<string>} */
  #heldKeys = new Set();
  #shown = "";

  /**
   * @param {Runner} runner
   * @param {() => unknown} onSendWhileOff Called when a byte is sent to a board that is off.
   */
  constructor(runner, onSendWhileOff) {
    this.#runner = runner;
    this.#onSendWhileOff = onSendWhileOff;
    addEventListener("keydown", (event) => {
      const pressed = this.#switches.get(event.key?.toLowerCase());
      if (
        isTyping(event) ||
        event.ctrlKey ||
        event.metaKey ||
        event.altKey ||
        !pressed?.part.checkVisibility()
      )
        return;
      event.preventDefault();
      pressed.hold(`key ${event.code}`, true);
      this.#heldKeys.add(event.code);
    });
    addEventListener("keyup", (event) => this.#release(event.code));
    // A key that is let go in another window sends nothing here.
    addEventListener("blur", () => this.#heldKeys.forEach((code) => this.#release(code)));
  }

  /** @param {string} code */
  #release(code) {
    if (!this.#heldKeys.delete(code)) return;
    for (const pressed of this.#switches.values()) pressed.hold(`key ${code}`, false);
  }

  /**
   * Starts again with the inputs of another board.
   * @param {Input[]} inputs
   */
  fit(inputs) {
    const spareKeys = [...SPARE_KEYS].filter((key) => !inputs.some(({ port }) => port === key));
    this.#runner.values.clear();
    this.#switches.clear();
    this.#shown = "";
    /** @param {Input} input */
    const makePart = (input) => {
      if (input.kind === "sensor") return sensorPart(input, this.#runner);
      if (input.kind === "infrared") return infraredPart(input, this.#runner, this.#onSendWhileOff);
      const key = input.port?.length === 1 ? input.port : spareKeys.shift();
      const made = new Switch(input, key, this.#runner);
      if (key) this.#switches.set(key, made);
      return made.part;
    };
    this.#parts = new Map(inputs.map((input) => [input.name, makePart(input)]));
  }

  /** @param {Input[]} inputs */
  show(inputs) {
    const names = ["switch", "sensor", "infrared"].flatMap((kind) =>
      inputs.filter((input) => input.kind === kind).map(({ name }) => name),
    );
    if (this.#shown === JSON.stringify(names)) return;
    this.#shown = JSON.stringify(names);
    fill(
      find("div", "inputs"),
      names.map((name) => this.#parts.get(name) ?? null),
    );
  }
}

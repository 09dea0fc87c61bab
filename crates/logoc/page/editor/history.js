// Undo and redo. A browser's own forget everything when a script changes the text, as a fix does.

const MOST_STEPS = 200;
/** Typing that pauses for this many milliseconds starts a new step. */
const PAUSE = 800;

export class History {
  /** @type {string[]} */
  #texts;
  #position = 0;
  #lastTyped = -Infinity;

  /** @param {string} text */
  constructor(text) {
    this.#texts = [text];
  }

  /**
   * @param {string} text
   * @param {boolean} isTyped Whether it may join the step before, if that was typed too.
   */
  record(text, isTyped) {
    const now = performance.now();
    const joins = isTyped && now - this.#lastTyped < PAUSE;
    this.#texts = [...this.#texts.slice(0, this.#position + (joins ? 0 : 1)), text].slice(-MOST_STEPS);
    this.#position = this.#texts.length - 1;
    this.#lastTyped = isTyped ? now : -Infinity;
  }

  /**
   * Goes one step back or forwards, if there is one, and gives the text as it was there.
   * @param {-1 | 1} direction
   */
  move(direction) {
    this.#position = Math.max(0, Math.min(this.#position + direction, this.#texts.length - 1));
    this.#lastTyped = -Infinity;
    return this.#texts[this.#position];
  }
}

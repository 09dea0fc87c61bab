// The list of words that could finish the one being typed.

import { element, fill, find } from "../dom.js";

/** @import { Program } from "../program.js" */
/** @import { Word } from "../protocol.js" */
/** @import { Editor } from "./editor.js" */

const MOST_SHOWN = 7;

export class Completion {
  #editor;
  #program;
  #list = find("ul", "completions");
  /** @type {Word[]} */
  #words = [];
  #chosen = 0;
  /** Enter starts a new line, unless the arrow keys have shown that the list is being used. */
  #isInUse = false;

  /**
   * @param {Editor} editor
   * @param {Program} program
   */
  constructor(editor, program) {
    this.#editor = editor;
    this.#program = program;
    const { area } = editor;
    area.addEventListener("input", (event) => {
      const isTyped = event instanceof InputEvent && event.inputType === "insertText";
      this.#show(isTyped ? this.#candidates(false) : []);
    });
    area.addEventListener("keydown", (event) => this.#pressKey(event), { capture: true });
    for (const name of ["blur", "pointerdown"]) area.addEventListener(name, () => this.#show([]));
  }

  /** @param {boolean} isAsked */
  #candidates(isAsked) {
    const { text, caret } = this.#editor;
    const [start, end] = this.#editor.wordAt(caret);
    const typed = text.slice(start, caret).toLowerCase();
    const fitting =
      this.#program.analysis?.words.filter(({ name }) => name.toLowerCase().startsWith(typed)) ?? [];
    const isWhole = fitting.some(({ name }) => name.length === typed.length);
    return isAsked || (typed.length >= 2 && end === caret && !isWhole) ? fitting.slice(0, MOST_SHOWN) : [];
  }

  /** @param {KeyboardEvent} event */
  #pressKey(event) {
    const { key } = event;
    if (key === " " && event.ctrlKey) {
      this.#show(this.#candidates(true));
      this.#isInUse = true;
    } else if (this.#words.length === 0 || event.isComposing) {
      return;
    } else if (key === "ArrowDown" || key === "ArrowUp") {
      this.#isInUse = true;
      this.#choose((this.#chosen + (key === "ArrowDown" ? 1 : this.#words.length - 1)) % this.#words.length);
    } else if ((key === "Tab" && !event.shiftKey) || (key === "Enter" && this.#isInUse)) {
      this.#accept(this.#words[this.#chosen]);
    } else {
      this.#show([]);
      if (key !== "Escape") return;
    }
    event.preventDefault();
  }

  /** @param {Word} word */
  #accept({ name }) {
    this.#editor.replace(this.#editor.wordAt(this.#editor.caret), name);
    this.#show([]);
  }

  /** @param {Word[]} words */
  #show(words) {
    [this.#words, this.#isInUse] = [words, false];
    const options = words.map((word, index) => {
      const usage = word.usage.startsWith(word.name) ? word.usage.slice(word.name.length) : "";
      const option = element(
        "li",
        { role: "option", id: `completion-${index}` },
        word.name,
        element("span", {}, usage),
      );
      option.addEventListener("pointerdown", (event) => {
        event.preventDefault();
        this.#accept(word);
      });
      return option;
    });
    fill(this.#list, options);
    this.#list.hidden = words.length === 0;
    this.#editor.area.removeAttribute("aria-activedescendant");
    if (words.length === 0) return;

    const { left, top, bottom } = this.#editor.rectangleAt(this.#editor.wordAt(this.#editor.caret)[0]);
    const { offsetHeight } = this.#list;
    this.#list.style.left = `${left}px`;
    this.#list.style.top = `${bottom + offsetHeight < innerHeight ? bottom : top - offsetHeight}px`;
    this.#choose(0);
  }

  /** @param {number} chosen */
  #choose(chosen) {
    this.#chosen = chosen;
    [...this.#list.children].forEach((option, index) => (option.ariaSelected = String(index === chosen)));
    this.#editor.area.setAttribute("aria-activedescendant", `completion-${chosen}`);
  }
}

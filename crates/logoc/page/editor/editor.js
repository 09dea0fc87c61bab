// The editor: a plain text area, whose own letters are invisible, over a coloured copy of its text.
// So typing, selection and screen readers all work as the browser makes them.

import { element, find, scrollToShow } from "../dom.js";
import { MARKS, commonEnds, drawPieces, kindOf, partnerOf, splitLines, stylesOf } from "./code.js";
import { History } from "./history.js";

/** @import { Edit, Message, Range, Token } from "../protocol.js" */

const WORD_END = /[\s[\]();]/;

/** Sends "edit" when the text changes, and "caret" when the cursor moves. */
export class Editor extends EventTarget {
  area = find("textarea", "source");
  #scroller = find("div", "editor");
  #lines = find("div", "lines");
  /** The text that the styles belong to. */
  #styledText = "";
  #styles = new Uint8Array();
  /** @type {string[]} What each drawn line holds, so that only those that change are drawn again. */
  #drawn = [];
  /** @type {Map<string, Map<number, string>>} For each kind of mark, its value on each line. */
  #lineMarks = new Map();
  #caret = -1;
  #history = new History("");

  constructor() {
    super();
    this.area.addEventListener("input", (event) => {
      const isTyped = event instanceof InputEvent && /Text$|^deleteContent/.test(event.inputType);
      this.#history.record(this.text, isTyped);
      this.#edited();
      if (!isTyped) this.showLine(this.lineOf(this.caret));
    });
    this.area.addEventListener("beforeinput", (event) => {
      if (event.inputType.startsWith("history"))
        this.#stepHistory(event, event.inputType === "historyUndo" ? -1 : 1);
    });
    this.area.addEventListener("keydown", (event) => {
      const key = (event.ctrlKey || event.metaKey) && !event.altKey ? event.key.toLowerCase() : "";
      if (key === "z" || key === "y") this.#stepHistory(event, key === "z" && !event.shiftKey ? -1 : 1);
      else this.#indentNewLine(event);
    });
    document.addEventListener("selectionchange", () => {
      if (this.area.selectionStart === this.#caret) return;
      this.#draw();
      this.dispatchEvent(new Event("caret"));
    });
  }

  get text() {
    return this.area.value;
  }

  get caret() {
    return this.area.selectionStart;
  }

  /**
   * Starts with `text`. That is no edit, and cannot be undone.
   * @param {string} text
   */
  open(text) {
    this.area.value = text;
    this.area.setSelectionRange(0, 0);
    this.#history = new History(this.text);
    this.colour([], []);
  }

  focus() {
    this.area.focus({ preventScroll: true });
  }

  /**
   * @param {number} start
   * @param {number} [end]
   */
  moveTo(start, end = start) {
    this.area.setSelectionRange(start, end);
    this.showLine(this.lineOf(start));
  }

  /** @param {number} line */
  showLine(line) {
    const drawn = this.#lines.children[line - 1];
    if (drawn) scrollToShow(this.#scroller, drawn, 40);
  }

  /**
   * Makes `edits`, which are in order, as one step of undo.
   * @param {Edit[]} edits
   */
  apply(edits) {
    let { text } = this;
    for (const { range, text: replacement } of edits.toReversed()) {
      text = text.slice(0, range[0]) + replacement + text.slice(range[1]);
    }
    this.replaceAll(text);
  }

  /**
   * The cursor goes to the end of the part that differs.
   * @param {string} text
   */
  replaceAll(text) {
    if (text === this.text) return;
    this.#change(text);
    this.#history.record(this.text, false);
  }

  /**
   * @param {Range} range
   * @param {string} text
   */
  replace([start, end], text) {
    this.area.setRangeText(text, start, end, "end");
    this.#history.record(this.text, false);
    this.#edited();
    this.showLine(this.lineOf(this.caret));
  }

  /**
   * @param {Token[]} tokens
   * @param {Message[]} messages
   */
  colour(tokens, messages) {
    const { text } = this;
    [this.#styledText, this.#styles] = [text, stylesOf(text, tokens)];
    for (const { range, severity } of messages) {
      if (!range) continue;
      // What is missing has no letters, so the one before it is marked.
      const start = range[0] === range[1] ? Math.max(0, range[0] - 1) : range[0];
      for (let index = start; index < range[1]; index++) this.#styles[index] |= MARKS[`has-${severity}`];
    }
    this.#draw();
  }

  /**
   * Gives just these lines the attribute `data-NAME`, for the style sheet.
   * @param {string} name
   * @param {Iterable<[line: number, value: string]>} values
   */
  markLines(name, values) {
    const marks = new Map(values);
    for (const line of this.#lineMarks.get(name)?.keys() ?? []) {
      if (!marks.has(line)) this.#lines.children[line - 1]?.removeAttribute(`data-${name}`);
    }
    for (const [line, value] of marks) this.#lines.children[line - 1]?.setAttribute(`data-${name}`, value);
    this.#lineMarks.set(name, marks);
  }

  /** @param {number} offset */
  lineOf(offset) {
    return this.text.slice(0, offset).split("\n").length;
  }

  /**
   * The word that touches `offset`. There is none in a comment or in printed text.
   * @param {number} offset
   * @returns {Range}
   */
  wordAt(offset) {
    const { text } = this;
    let [start, end] = [offset, offset];
    while (start > 0 && !WORD_END.test(text[start - 1])) start--;
    while (end < text.length && !WORD_END.test(text[end])) end++;
    const isProse = ["comment", "text"].includes(kindOf(this.#styles[start]));
    return isProse ? [offset, offset] : [start, end];
  }

  /**
   * The line and the coloured word under the pointer.
   * @param {MouseEvent} event
   */
  under({ clientX, clientY }) {
    const found = document.elementsFromPoint(clientX, clientY);
    const line = found.find((other) => other.parentElement === this.#lines);
    const word = found.find((other) => other.parentElement === line && !other.matches(".comment, .text"));
    return {
      line: line ? [...this.#lines.children].indexOf(line) + 1 : null,
      word: word?.textContent ?? null,
    };
  }

  /**
   * Where the letter at `offset` is drawn.
   * @param {number} offset
   */
  rectangleAt(offset) {
    const line = this.#lines.children[this.lineOf(offset) - 1];
    const walker = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
    let column = offset - (this.text.slice(0, offset).lastIndexOf("\n") + 1);
    while (walker.nextNode()) {
      const { length } = /** @type {Text} */ (walker.currentNode);
      if (column < length) {
        const range = document.createRange();
        range.setStart(walker.currentNode, column);
        range.setEnd(walker.currentNode, column + 1);
        return range.getBoundingClientRect();
      }
      column -= length;
    }
    return line.getBoundingClientRect();
  }

  /**
   * Undoes or redoes a step, in place of the browser.
   * @param {Event} event
   * @param {-1 | 1} direction
   */
  #stepHistory(event, direction) {
    event.preventDefault();
    const text = this.#history.move(direction);
    if (text !== this.text) this.#change(text);
  }

  /** @param {string} text */
  #change(text) {
    const [, tail] = commonEnds(this.text, text);
    this.area.value = text;
    this.#edited();
    this.moveTo(text.length - tail);
  }

  /** Until logoc has coloured the new text, what was not touched keeps its colours. */
  #edited() {
    const { text } = this;
    const [old, styles] = [this.#styles, new Uint8Array(text.length)];
    const [head, tail] = commonEnds(this.#styledText, text);
    const added = text.slice(head, text.length - tail);
    styles.set(old.subarray(0, head));
    styles.set(old.subarray(old.length - tail), text.length - tail);
    if (!added.includes("\n") && text[head - 1] !== "\n" && kindOf(old[head - 1]) === "comment") {
      styles.fill(old[head - 1], head, head + added.length);
    }
    [this.#styledText, this.#styles] = [text, styles];
    this.#draw();
    this.dispatchEvent(new Event("edit"));
  }

  /** @param {KeyboardEvent} event */
  #indentNewLine(event) {
    const isPlain = !(event.ctrlKey || event.metaKey || event.altKey || event.shiftKey || event.isComposing);
    if (event.key !== "Enter" || !isPlain || event.defaultPrevented) return;
    event.preventDefault();
    const before = this.text.slice(0, this.caret);
    const line = before.slice(before.lastIndexOf("\n") + 1);
    const opens = line.trimEnd().endsWith("[") || (/^\s*to\s/i.test(line) && !/\send\s*$/i.test(line));
    const indent = (line.match(/^[ \t]*/)?.[0] ?? "") + (opens ? "  " : "");
    this.replace([this.caret, this.area.selectionEnd], `\n${indent}`);
  }

  #draw() {
    const [text, styles] = [this.#styledText, this.#styles.slice()];
    this.#caret = this.caret;
    const bracket = [this.#caret - 1, this.#caret].find((offset) => partnerOf(text, styles, offset) >= 0);
    if (bracket !== undefined) {
      for (const offset of [bracket, partnerOf(text, styles, bracket)]) styles[offset] |= MARKS.paired;
    }

    const lines = splitLines(text, styles);
    const contents = lines.map((pieces) => JSON.stringify(pieces));
    const [head, tail] = commonEnds(this.#drawn, contents);
    const marks = [...this.#lineMarks];
    for (const [name] of marks) this.markLines(name, []);
    const changed = document.createRange();
    changed.setStart(this.#lines, head);
    changed.setEnd(this.#lines, this.#drawn.length - tail);
    changed.deleteContents();
    const fragment = document.createDocumentFragment();
    for (const pieces of lines.slice(head, lines.length - tail))
      fragment.append(element("div", {}, drawPieces(pieces)));
    changed.insertNode(fragment);
    this.#drawn = contents;
    for (const [name, values] of marks) this.markLines(name, values);
    // The browser may have scrolled the text area before the copy under it grew.
    this.area.scrollTop = 0;
  }
}

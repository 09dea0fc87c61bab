// All that stands around the editor: the choice of board, help, messages and the memory bar.

import { callApi } from "../api.js";
import { button, count, element, fill, find, prose, setText } from "../dom.js";
import { messageItem } from "../messages.js";
import { Completion } from "./completion.js";

/** @import { Program } from "../program.js" */
/** @import { Analysis, Message, Setup, Size } from "../protocol.js" */
/** @import { Editor } from "./editor.js" */

export class EditorPane {
  #editor;
  #program;
  #boards;
  #explain;
  #choice = find("select", "board");
  /** @type {string | null} */
  #hoveredWord = null;

  /**
   * @param {Editor} editor
   * @param {Program} program
   * @param {Setup} setup
   * @param {(name: string) => unknown} explain
   */
  constructor(editor, program, setup, explain) {
    this.#editor = editor;
    this.#program = program;
    this.#boards = setup.boards;
    this.#explain = explain;
    new Completion(editor, program);

    fill(
      this.#choice,
      setup.boards.map(({ id, title }) => new Option(title, id)),
    );
    this.#choice.addEventListener("change", () => program.chooseBoard(this.#choice.value));
    const small = find("input", "small");
    small.checked = false;
    small.addEventListener("change", () => program.makeSmall(small.checked));
    find("button", "tidy").addEventListener("click", () => this.#tidy());

    program.addEventListener("analysis", () => program.analysis && this.#show(program.analysis));
    program.addEventListener("change", () => (find("span", "message-count").ariaBusy = "true"));
    program.addEventListener("failure", () => {
      fill(find("ul", "messages"));
      showSummary("Not checked", "warning");
      showMemory(null);
    });
    editor.addEventListener("caret", () => this.#showHelp(null));
    editor.area.addEventListener("pointerleave", () => this.#showHelp(null));
    editor.area.addEventListener("pointermove", (event) => {
      const { word } = editor.under(event);
      if (word !== this.#hoveredWord) this.#showHelp(word);
    });
  }

  explainWord() {
    return this.#explain(this.#wordAtCaret());
  }

  goToNextMessage() {
    const placed = this.#program.analysis?.messages.filter(({ range }) => range) ?? [];
    const next = placed.find(({ range }) => range && range[0] > this.#editor.caret) ?? placed[0];
    if (!next) return;
    this.#reveal(next);
    setText(find("p", "announcement"), `Line ${next.line}: ${next.message}. ${next.help ?? ""}`);
  }

  async fixNearest() {
    await this.#program.analyse();
    const distance = (/** @type {Message} */ { range }) => Math.abs((range?.[0] ?? 0) - this.#editor.caret);
    const fixable = this.#program.analysis?.messages.filter(({ fix }) => fix) ?? [];
    const [nearest] = fixable.sort((first, second) => distance(first) - distance(second));
    if (nearest) this.#fix(nearest);
  }

  /** @param {Analysis} analysis */
  #show({ board, tokens, messages, size, compilesOn }) {
    this.#choice.value = board;
    this.#editor.colour(tokens, messages);
    const [errors, warnings] = ["error", "warning"].map((kind) =>
      messages.filter(({ severity }) => severity === kind),
    );
    // An error comes last, so that it wins a line that has both.
    this.#editor.markLines(
      "severity",
      [...warnings, ...errors].map(({ line, severity }) => [line ?? 0, severity]),
    );

    /** @type {import("../messages.js").MessageActions} */
    const actions = {
      reveal: (message) => this.#reveal(message),
      fix: (message) => this.#fix(message),
      explain: this.#explain,
    };
    fill(
      find("ul", "messages"),
      messages.map((message) => messageItem(message, actions)),
    );
    const counts = [
      errors.length && count(errors.length, "error"),
      warnings.length && count(warnings.length, "warning"),
    ];
    showSummary(counts.filter(Boolean).join(", ") || "No errors", (errors[0] ?? warnings[0])?.severity ?? "");

    this.#showOtherBoards(compilesOn);
    showMemory(size);
    this.#showHelp(this.#hoveredWord);
  }

  /** @param {string[]} ids */
  #showOtherBoards(ids) {
    const banner = find("div", "other-boards");
    const offers = this.#boards
      .filter(({ id }) => ids.includes(id))
      .map(({ id, title }) =>
        button(`Use the ${title}`, () => this.#program.chooseBoard(id), { class: "small" }),
      );
    fill(banner, element("span", {}, "It compiles for another board."), offers);
    banner.hidden = offers.length === 0;
  }

  /** @param {string | null} hoveredWord */
  #showHelp(hoveredWord) {
    this.#hoveredWord = hoveredWord;
    const lookUp = (/** @type {string} */ wanted) =>
      this.#program.analysis?.words.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
    const word = lookUp(hoveredWord ?? "") ?? lookUp(this.#wordAtCaret());
    const help = find("p", "word-help");
    if (word) fill(help, element("strong", {}, word.usage), " ", word.comment, " ", prose(word.help));
    else fill(help, "Point at a word to see what it does. F1 shows an example.");
    help.classList.toggle("hint", !word);
  }

  #wordAtCaret() {
    return this.#editor.text.slice(...this.#editor.wordAt(this.#editor.caret));
  }

  /** @param {Message} message */
  #reveal({ range }) {
    this.#editor.focus();
    if (range) this.#editor.moveTo(...range);
  }

  /** @param {Message} message */
  #fix({ fix }) {
    // After more typing, its offsets would point at other text.
    if (!fix || !this.#program.isAnalysed) return;
    this.#editor.focus();
    this.#editor.apply(fix.edits);
  }

  async #tidy() {
    const { state } = this.#program;
    const text = await callApi("format", state);
    if (!this.#program.is(state)) return;
    const line = this.#editor.lineOf(this.#editor.caret);
    this.#editor.replaceAll(text);
    this.#editor.moveTo(text.split("\n", line).join("\n").length);
  }
}

/**
 * @param {string} text
 * @param {string} severity
 */
function showSummary(text, severity) {
  const summary = find("span", "message-count");
  setText(summary, text);
  summary.className = severity;
  summary.ariaBusy = "false";
}

/** @param {Size | null} size */
function showMemory(size) {
  const bar = find("span", "memory-bar");
  const { bytes, byteLimit } = size ?? { bytes: 0, byteLimit: 1 };
  const text = size ? `${bytes} of ${byteLimit} bytes` : "No size yet";
  bar.style.setProperty(
    "--used",
    bytes === 0 ? "0%" : `max(4px, ${Math.min(100, (100 * bytes) / byteLimit)}%)`,
  );
  bar.classList.toggle("nearly-full", bytes > 0.9 * byteLimit);
  bar.classList.toggle("over", bytes > byteLimit);
  bar.ariaValueNow = String(Math.min(bytes, byteLimit));
  bar.ariaValueMax = String(byteLimit);
  bar.ariaValueText = text;
  bar.title = size ? `${size.globals} of ${count(size.globalLimit, "global")}` : "";
  setText(find("span", "memory"), text);
}

// The program that is being edited, and what logoc last said about it.

import { callApi, coalesce } from "./api.js";

/** @import { Editor } from "./editor/editor.js" */
/** @import { Analysis, ProgramState, Setup } from "./protocol.js" */

/** How long typing must pause before the text is analysed, in milliseconds. */
const TYPING_PAUSE = 120;

/** Sends "change" as soon as anything is changed, and then "analysis" or "failure". */
export class Program extends EventTarget {
  /** @type {Analysis | null} */
  analysis = null;
  #editor;
  #boards;
  /** The board of `--target`, which counts until the user names another. */
  #forcedBoard;
  #small = false;
  /** @type {ProgramState | null} */
  #analysed = null;
  #timer = 0;

  /**
   * @param {Editor} editor
   * @param {Setup} setup
   */
  constructor(editor, setup) {
    super();
    this.#editor = editor;
    this.#boards = setup.boards;
    this.#forcedBoard = setup.forcedBoard;
    editor.addEventListener("edit", () => this.#changed());
  }

  /** @returns {ProgramState} */
  get state() {
    return { text: this.#editor.text, board: this.#forcedBoard, small: this.#small };
  }

  get board() {
    return this.#boards.find((board) => board.id === this.analysis?.board) ?? this.#boards[0];
  }

  /** Whether the analysis is about the program as it is now. */
  get isAnalysed() {
    return this.is(this.#analysed);
  }

  /** @param {ProgramState | null} other */
  is(other) {
    const { text, board, small } = this.state;
    return other?.text === text && other.board === board && other.small === small;
  }

  /** @param {boolean} isSmall */
  makeSmall(isSmall) {
    this.#small = isSmall;
    this.#changed();
  }

  /**
   * Names another board in the text, so that the command agrees with the page.
   * @param {string} board
   */
  async chooseBoard(board) {
    const { text } = this.#editor;
    const edit = await callApi("retarget", { text, board });
    if (text !== this.#editor.text) return;
    this.#forcedBoard = null;
    this.#editor.apply([edit]);
    this.#changed();
  }

  /**
   * Puts another program in the editor, and sends "replace".
   * @param {string} text
   */
  replace(text) {
    this.#forcedBoard = null;
    this.#editor.replaceAll(text);
    this.#editor.moveTo(0);
    this.dispatchEvent(new Event("replace"));
  }

  /** Brings the analysis up to date. */
  analyse = coalesce(async () => {
    const { state } = this;
    if (this.is(this.#analysed)) return;
    const analysis = await callApi("analyse", state).catch((error) => {
      this.dispatchEvent(new Event("failure"));
      throw error;
    });
    if (!this.is(state)) return;
    // Editing the `; target:` line overrides `--target`.
    if (state.board !== null && this.analysis && analysis.targetLine !== this.analysis.targetLine) {
      this.#forcedBoard = null;
      this.#changed();
      return;
    }
    [this.analysis, this.#analysed] = [analysis, state];
    this.dispatchEvent(new Event("analysis"));
  });

  #changed() {
    // Typing and then undoing leaves the text as it was analysed, but not its colours.
    this.#analysed = null;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(this.analyse, TYPING_PAUSE);
    this.dispatchEvent(new Event("change"));
  }
}

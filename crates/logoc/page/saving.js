// The file on disk, and the draft in the browser that keeps unsaved text across a reload.

import { callApi, coalesce } from "./api.js";
import { dismiss, notify, paragraph, question } from "./dialogs.js";
import { find, setText } from "./dom.js";
import { offerFile } from "./downloads.js";

/** @import { Editor } from "./editor/editor.js" */
/** @import { FileState, Setup } from "./protocol.js" */

/**
 * @typedef {object} Draft
 * @property {string} text
 * @property {string | null} version That of the file which it began as.
 * @property {boolean} isOtherProgram Whether an example or a port has taken the place of the file's program.
 */

const STARTER = `; Press Run, and then the switch.

to main
  loop [
    waituntil [switcha]
    beep
    a, onfor 10
    rd
  ]
end
`;

export class Saving {
  #editor;
  #setup;
  #key;
  /** The text of the file, as far as the page knows. Null if there is none. */
  #savedText;
  /** @type {string | null} */
  #version;
  #isOtherProgram;
  #isDraftKept = true;

  /**
   * Fills the editor with the draft, or else the file.
   * @param {Editor} editor
   * @param {Setup} setup
   * @param {FileState | null} file
   */
  constructor(editor, setup, file) {
    this.#editor = editor;
    this.#setup = setup;
    this.#key = `logoc draft ${setup.path ?? ""}`;
    this.#savedText = file?.text ?? null;

    const stored = this.#storedDraft();
    const draft = stored?.text === file?.text ? null : stored;
    this.#version = draft ? draft.version : (file?.version ?? null);
    this.#isOtherProgram = draft?.isOtherProgram ?? false;
    editor.open(draft?.text ?? file?.text ?? STARTER);
    if (draft && file) {
      const also = draft.version === file.version ? "" : ` ${setup.name} has changed since you wrote it.`;
      notify([`Your unsaved text is back.${also}`], {
        label: "Show the file instead",
        perform: () => this.#load(),
      });
    }
    this.#showState();

    find("button", "save").hidden = setup.path === null;
    find("button", "save").addEventListener("click", this.save);
    editor.addEventListener("edit", () => this.#keepDraft());
    addEventListener("focus", () => this.#followFile());
    addEventListener("beforeunload", (event) => {
      if (!this.#isDraftKept && this.wouldLoseWork) event.preventDefault();
    });
  }

  /** Whether the text is something that the user could not get back. */
  get wouldLoseWork() {
    const others = [this.#savedText, STARTER, ...this.#setup.examples.map((example) => example.text)];
    return this.#editor.text.trim() !== "" && !others.includes(this.#editor.text);
  }

  /** Notes that the editor now holds another program, so that the file's own is not lost unasked. */
  noteReplacement() {
    this.#isOtherProgram = true;
    this.#keepDraft();
  }

  save = coalesce(async () => {
    const { text } = this.#editor;
    if (this.#setup.path === null) return offerFile(this.#setup.name, text);
    if (this.#isOtherProgram && this.#savedText?.trim() && !(await this.#mayReplaceProgram())) return;
    const version = await callApi("save", { text, version: this.#version });
    if (version === null) return this.#resolveConflict();
    [this.#savedText, this.#version] = [text, version];
    this.#keepDraft();
    dismiss();
  });

  async #mayReplaceProgram() {
    const { name } = this.#setup;
    const body = [
      paragraph(`This text began as another program. Saving it replaces the one in \`${name}\`.`),
    ];
    const choice = await question("Replace the file?", body, [
      "Replace the file",
      "Download a copy",
      "Cancel",
    ]);
    if (choice === "Download a copy") offerFile(name, this.#editor.text);
    return choice === "Replace the file";
  }

  async #resolveConflict() {
    const { name } = this.#setup;
    const body = [
      paragraph(`Something else has changed \`${name}\` since this page read it, so nothing was saved.`),
      paragraph("You can download your text as a copy, and then load the file to see what has changed."),
    ];
    const choice = await question("The file has changed", body, [
      "Download my text",
      "Load the file",
      "Cancel",
    ]);
    if (choice === "Download my text") offerFile(name, this.#editor.text);
    if (choice === "Load the file") await this.#load();
  }

  async #load() {
    const file = await callApi("read", null);
    if (!file) return;
    const [mine, version, isOtherProgram] = [this.#editor.text, this.#version, this.#isOtherProgram];
    this.#adopt(file);
    const undo = () => {
      [this.#version, this.#isOtherProgram] = [version, isOtherProgram];
      this.#editor.replaceAll(mine);
    };
    notify([`This is ${this.#setup.name} as it is saved.`], { label: "Bring back my text", perform: undo });
  }

  /** Shows what another editor has saved, unless there is unsaved text here. */
  async #followFile() {
    if (this.#setup.path === null) return;
    const version = this.#version;
    // Nobody has asked for this, so nobody is told if it fails.
    const file = await callApi("read", null).catch(() => undefined);
    if (file === undefined || (file?.version ?? null) === version || version !== this.#version) return;
    if (file && this.#editor.text === this.#savedText) {
      this.#adopt(file);
    } else {
      this.#savedText = file?.text ?? null;
      this.#keepDraft();
    }
  }

  /** @param {FileState} file */
  #adopt(file) {
    [this.#savedText, this.#version] = [file.text, file.version];
    this.#editor.replaceAll(file.text);
    this.#keepDraft();
  }

  /**
   * Each tab has a draft of its own, and a new tab starts from the latest.
   * @returns {Draft | null}
   */
  #storedDraft() {
    try {
      const draft = JSON.parse(
        sessionStorage.getItem(this.#key) ?? localStorage.getItem(this.#key) ?? "null",
      );
      return typeof draft?.text === "string" ? draft : null;
    } catch {
      return null;
    }
  }

  #keepDraft() {
    const { text } = this.#editor;
    if (text === this.#savedText) this.#isOtherProgram = false;
    const unsaved = { text, version: this.#version, isOtherProgram: this.#isOtherProgram };
    const draft = JSON.stringify(text === this.#savedText ? null : unsaved);
    try {
      // A tab with nothing to keep must not take away the draft of another.
      const shared = localStorage.getItem(this.#key);
      const isOwn = shared === (sessionStorage.getItem(this.#key) ?? shared);
      sessionStorage.setItem(this.#key, draft);
      if (text !== this.#savedText || isOwn) localStorage.setItem(this.#key, draft);
      this.#isDraftKept = true;
    } catch {
      this.#isDraftKept = false;
    }
    this.#showState();
  }

  #showState() {
    const { name, path } = this.#setup;
    const isSaved = this.#editor.text === this.#savedText;
    const withoutFile = this.#isDraftKept ? "Kept in this browser" : "Not kept: download it";
    const withFile = isSaved ? "Saved" : "Not saved";
    setText(find("strong", "file-name"), name);
    setText(find("span", "file-state"), path === null ? withoutFile : withFile);
    find("strong", "file-name").title = path ?? "";
    find("button", "save").classList.toggle("primary", !isSaved);
    document.title = `${isSaved || path === null ? "" : "• "}${name} – logoc`;
  }
}

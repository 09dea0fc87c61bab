// Puts the parts of the page together, and gives it its keys.

import { ApiError, callApi } from "./api.js";
import { describeError, dismiss, notify, paragraph, question } from "./dialogs.js";
import { find } from "./dom.js";
import { setUpDownloads } from "./downloads.js";
import { Editor } from "./editor/editor.js";
import { EditorPane } from "./editor/pane.js";
import { setUpExamples } from "./examples.js";
import { setUpBytecode } from "./panels/bytecode.js";
import { setUpPort } from "./panels/port.js";
import { WordsPanel } from "./panels/words.js";
import { Program } from "./program.js";
import { RunPanel } from "./run/panel.js";
import { Saving } from "./saving.js";
import { Tabs } from "./tabs.js";

async function start() {
  const tabs = new Tabs();
  const setup = await callApi("setup", null);
  const file = setup.path === null ? null : await callApi("read", null);

  const editor = new Editor();
  const saving = new Saving(editor, setup, file);
  const program = new Program(editor, setup);
  const words = new WordsPanel(program, tabs);
  const explain = (/** @type {string} */ name) => words.explain(name);
  const pane = new EditorPane(editor, program, setup, explain);
  const run = new RunPanel(editor, program, tabs, explain);
  setUpBytecode(editor, program, tabs);
  const openDownloads = setUpDownloads(program, setup);
  setUpPort(program, setup, tabs, { replaceProgram, offerSketch: () => openDownloads("arduino") });
  setUpExamples(setup, replaceProgram);
  find("button", "open-keys").addEventListener("click", () => find("dialog", "keys").showModal());

  /** @param {string} text */
  async function replaceProgram(text) {
    if (saving.wouldLoseWork) {
      const body = [
        paragraph("The text in the editor is not saved. Another program is about to take its place."),
      ];
      if ((await question("Replace your program?", body, ["Replace it", "Cancel"])) !== "Replace it") return;
    }
    tabs.show("run");
    dismiss();
    program.replace(text);
    saving.noteReplacement();
    editor.focus();
  }

  function backToEditor() {
    if (tabs.current === "port") tabs.show("run");
    editor.focus();
  }

  /** @type {Record<string, (() => unknown) | undefined>} */
  const shortcuts = {
    "Ctrl+Enter": () => run.start(),
    "Ctrl+s": saving.save,
    "Ctrl+.": () => pane.fixNearest(),
    F1: () => pane.explainWord(),
    F8: () => pane.goToNextMessage(),
    Escape: backToEditor,
  };
  addEventListener("keydown", (event) => {
    const key = event.key?.length === 1 ? event.key.toLowerCase() : event.key;
    const shortcut = shortcuts[event.ctrlKey || event.metaKey ? `Ctrl+${key}` : key];
    if (!shortcut || event.altKey || event.defaultPrevented || document.querySelector("dialog[open]")) return;
    event.preventDefault();
    shortcut();
  });

  find("main", "workbench").inert = false;
  editor.focus();
  await program.analyse();
}

// A failed request that no panel has handled is shown as a notice.
addEventListener("unhandledrejection", (event) => {
  if (!(event.reason instanceof ApiError)) return;
  event.preventDefault();
  notify(describeError(event.reason));
});

start();

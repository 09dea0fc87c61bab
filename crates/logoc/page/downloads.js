// The dialog that hands over the source, the Chirp file or the Arduino sketch.

import { callApi } from "./api.js";
import { describeError, paragraph } from "./dialogs.js";
import { element, fill, find } from "./dom.js";
import { messageItem } from "./messages.js";

/** @import { Program } from "./program.js" */
/** @import { Setup } from "./protocol.js" */

const SKETCH_ADVICE =
  "Open it in the Arduino IDE, let that move it into a folder, and upload it. " +
  "Sketches have run in an emulator, and on no physical board.";

/**
 * Makes the browser download a file.
 * @param {string} name
 * @param {string | number[]} contents
 */
export function offerFile(name, contents) {
  const data = typeof contents === "string" ? contents : new Uint8Array(contents);
  const url = URL.createObjectURL(new Blob([data], { type: "application/octet-stream" }));
  element("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/**
 * Gives the function that opens the dialog at one kind of file.
 * @param {Program} program
 * @param {Setup} setup
 */
export function setUpDownloads(program, setup) {
  const [notes, wiring] = [find("div", "download-notes"), find("select", "wiring")];
  wiring.append(...setup.wirings.map((name) => new Option(name)));

  /** @param {"chirp" | "arduino"} kind */
  async function download(kind) {
    try {
      const file = await callApi("download", { program: program.state, kind, wiring: wiring.value || null });
      offerFile(file.name, file.bytes);
      const advice = kind === "arduino" ? SKETCH_ADVICE : `It is compiled for the ${program.board.title}.`;
      fill(
        notes,
        paragraph(`Downloaded \`${file.name}\`. ${advice}`),
        element(
          "ul",
          { class: "messages" },
          file.messages.map((message) => messageItem(message)),
        ),
        file.notes.map((note) => element("pre", {}, note)),
      );
    } catch (error) {
      fill(notes, element("p", { class: "banner" }, describeError(error)));
    }
  }

  /** @param {"source" | "chirp" | "arduino"} kind */
  function open(kind) {
    fill(notes);
    find("dialog", "downloads").showModal();
    find("button", `download-${kind}`).focus();
  }

  find("button", "open-downloads").addEventListener("click", () => open("source"));
  find("button", "download-source").addEventListener("click", () => {
    offerFile(setup.name, program.state.text);
    fill(notes, paragraph(`Downloaded \`${setup.name}\`.`));
  });
  find("button", "download-chirp").addEventListener("click", () => download("chirp"));
  find("button", "download-arduino").addEventListener("click", () => download("arduino"));
  return open;
}

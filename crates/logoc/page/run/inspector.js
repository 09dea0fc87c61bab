// What a real board cannot show: where each process is, and the globals.

import { element, fill, find, setText } from "../dom.js";

/** @import { Frame } from "../protocol.js" */

/** @param {Frame | null} frame */
export function inspect(frame) {
  const processes = frame?.processes.map(({ name, line, activity }) => [
    name,
    line === null ? "" : `line ${line}`,
    activity,
  ]);
  showRows(find("ul", "processes"), processes ?? [], "Nothing is running.");
  const globals = frame?.globals.map(([name, value]) => [name, String(value)]);
  showRows(find("ul", "globals"), globals ?? [], frame ? "The program has none." : "They show during a run.");
}

/**
 * Changes only the cells that differ, so that a screen reader keeps its place.
 * @param {HTMLElement} list
 * @param {string[][]} rows
 * @param {string} ifEmpty
 */
function showRows(list, rows, ifEmpty) {
  const shown = rows.length > 0 ? rows : [[ifEmpty]];
  list.classList.toggle("hint", rows.length === 0);
  if (list.children.length !== shown.length || list.children[0].children.length !== shown[0].length) {
    fill(
      list,
      shown.map((cells) =>
        element(
          "li",
          {},
          cells.flatMap(() => [element("span"), " "]),
        ),
      ),
    );
  }
  shown.forEach((cells, row) =>
    cells.forEach((text, column) => setText(list.children[row].children[column], text)),
  );
}

// The events of a run in words, as `logoc run` prints them.

import { element, fill, find, setText } from "../dom.js";

/** @import { RunEvent } from "../protocol.js" */

const MOST_ROWS = 500;
/** A flood of events adds only this many rows in a step. */
const MOST_NEW_ROWS = 40;
/** A screen reader is told the news no more often than this, in milliseconds. */
const NARRATION_GAP = 1500;

export class Log {
  #list = find("ol", "events");
  /** @type {string[]} */
  #unsaid = [];
  #isNarrating = false;

  reset() {
    fill(this.#list);
    this.#unsaid = [];
  }

  /** @param {RunEvent[]} events */
  add(events) {
    if (events.length === 0) return;
    const list = this.#list;
    const isFollowing = list.scrollHeight - list.scrollTop - list.clientHeight < 24;
    const skipped = events.length - MOST_NEW_ROWS;
    if (skipped > 0)
      list.append(element("li", { class: "input" }, element("span"), `… ${skipped} more, too fast to list`));
    for (const { ms, text, kind } of events.slice(-MOST_NEW_ROWS)) {
      list.append(
        element("li", { class: kind }, element("span", {}, `${(ms / 1000).toFixed(3)} s`), " ", text),
      );
    }
    while (list.children.length > MOST_ROWS) list.firstElementChild?.remove();
    if (isFollowing) list.scrollTop = list.scrollHeight;

    const news = events.filter(({ kind }) => kind !== "input").map(({ text }) => text);
    this.#unsaid = [...this.#unsaid, ...news].slice(-3);
    if (!this.#isNarrating) this.#narrate();
  }

  #narrate() {
    this.#isNarrating = this.#unsaid.length > 0;
    setText(find("p", "narration"), this.#unsaid.splice(0).join(", "));
    if (this.#isNarrating) setTimeout(() => this.#narrate(), NARRATION_GAP);
  }
}

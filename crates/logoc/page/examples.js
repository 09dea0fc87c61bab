// The dialog that lists the examples of each board.

import { button, element, fill, find } from "./dom.js";

/** @import { Example, Setup } from "./protocol.js" */

/**
 * @param {Setup} setup
 * @param {(text: string) => unknown} open
 */
export function setUpExamples({ boards, examples }, open) {
  const dialog = find("dialog", "examples");

  /** @param {Example} example */
  function card({ name, text }) {
    // Each example says what it is straight after its target line.
    const summary = text.split("\n")[1].replace(/^; /, "").replace(/\. .*/, ".");
    const label = [element("strong", {}, name.replaceAll("-", " ")), " ", element("span", {}, summary)];
    return button(label, () => {
      dialog.close();
      return open(text);
    });
  }

  const sections = boards.map(({ id, title }) => {
    const cards = examples.filter((example) => example.board === id).map(card);
    return cards.length > 0 && element("section", {}, element("h3", {}, title), cards);
  });
  fill(find("div", "example-list"), sections);
  find("button", "open-examples").addEventListener("click", () => dialog.showModal());
}

// Questions, and the notice at the foot of the page.

import { ApiError } from "./api.js";
import { button, element, fill, find, prose, sentence } from "./dom.js";

/** @import { Child } from "./dom.js" */

/**
 * Shows a dialog, and gives the choice that was made in it, or null. The last choice has the focus.
 * @template {string} Choice
 * @param {string} title
 * @param {Child[]} body
 * @param {Choice[]} choices
 * @returns {Promise<Choice | null>}
 */
export function question(title, body, choices) {
  const dialog = find("dialog", "question");
  const buttons = choices.map((choice) => button(choice, () => dialog.close(choice)));
  const heading = element("h2", { id: "question-title" }, title);
  fill(dialog, heading, body, element("div", { class: "answers" }, buttons));
  dialog.returnValue = "";
  dialog.showModal();
  buttons.at(-1)?.focus();
  return new Promise((resolve) => {
    const chosen = () => resolve(choices.find((choice) => choice === dialog.returnValue) ?? null);
    dialog.addEventListener("close", chosen, { once: true });
  });
}

/** @param {string} text */
export function paragraph(text) {
  return element("p", {}, prose(text));
}

/**
 * Says something until it is closed, or the next notice takes its place.
 * @param {Child[]} text
 * @param {{ label: string, perform: () => unknown }} [action]
 */
export function notify(text, action) {
  const perform = () => {
    dismiss();
    return action?.perform();
  };
  const offer = action ? button(action.label, perform) : null;
  fill(find("div", "notice"), element("p", {}, text), offer, button("Close", dismiss));
}

export function dismiss() {
  fill(find("div", "notice"));
}

/**
 * What the user is told about `error`. Any but an `ApiError` is a bug, and is thrown again.
 * @param {unknown} error
 */
export function describeError(error) {
  if (!(error instanceof ApiError)) throw error;
  return [...sentence(error.message), " ", ...prose(error.help ?? "")];
}

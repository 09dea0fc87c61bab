// Errors and warnings, as the items of a list.

import { button, element, prose, sentence } from "./dom.js";

/** @import { Message } from "./protocol.js" */

/**
 * @typedef {object} MessageActions What can be done with a message where it is shown.
 * @property {(message: Message) => void} [reveal]
 * @property {(message: Message) => unknown} [fix]
 * @property {(code: string) => unknown} [explain]
 */

/**
 * @param {Message} message
 * @param {MessageActions} [actions]
 */
export function messageItem(message, { reveal, fix, explain } = {}) {
  const { severity, line, code } = message;
  const place = line === null ? null : `Line ${line}`;
  const label = element("span", { class: "severity" }, severity === "error" ? "Error" : "Warning");
  const link = place && reveal ? button(place, () => reveal(message), { class: "link" }) : place;
  const offers = [
    fix && message.fix ? button(prose(message.fix.title), () => fix(message), { class: "small fix" }) : null,
    explain && code
      ? button("Explain", () => explain(code), { class: "small", "aria-label": `Explain ${code}` })
      : null,
  ];
  return element(
    "li",
    { class: severity },
    element("p", {}, label, " ", link, link && ": ", sentence(message.message)),
    message.help && element("p", { class: "help" }, prose(message.help)),
    offers.some(Boolean) && element("p", { class: "offers" }, offers),
  );
}

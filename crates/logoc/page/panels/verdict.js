// Whether two programs did the same, and the evidence.

import { count, element, prose } from "../dom.js";

/** @import { Difference, Verdict } from "../protocol.js" */

const HEADINGS = { same: "Did the same", differs: "Behaves differently", unchecked: "Not fully checked" };

/** @param {Verdict} verdict */
export function verdictBadge({ outcome }) {
  return element("span", { class: `badge ${outcome}` }, HEADINGS[outcome]);
}

/**
 * @param {Verdict} verdict
 * @param {string[]} titles The names of the two boards.
 */
export function verdictDetails({ summary, reasons, differences }, titles) {
  const [first, ...others] = differences.map((difference) => differenceItem(difference, titles));
  const notes = reasons.map((reason) => element("li", {}, prose(reason)));
  const more = element("summary", {}, count(others.length, "more difference"));
  return [
    element("p", {}, prose(summary)),
    element("ul", {}, first, notes),
    others.length > 0 && element("details", {}, more, element("ul", {}, others)),
  ];
}

/**
 * @param {Difference} difference
 * @param {string[]} titles
 */
function differenceItem({ cause, isHidden, line, sides }, titles) {
  const lead = element("p", {}, line !== null && `Line ${line}. `, prose(cause ?? ""));
  const board = (/** @type {number} */ side) => element("b", {}, `${titles[side]} `);
  const seen = sides.map(({ description }, side) => element("p", {}, board(side), description));
  const commands = sides.map(({ flags }, side) =>
    element("p", {}, board(side), prose(`\`logoc run FILE ${flags}\``)),
  );
  const replay = isHidden
    ? element("p", {}, "The other causes hide this one, so they were taken away for this run.")
    : element("details", {}, element("summary", {}, "See it at the command line"), commands);
  return element("li", {}, lead, seen, replay);
}

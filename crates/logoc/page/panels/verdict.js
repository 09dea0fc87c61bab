// Whether two programs did the same, and the evidence.

import { element, prose } from "../dom.js";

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
export function verdictDetails({ summary, reasons, unreached, differences }, titles) {
  /** @param {Difference} difference */
  function describe({ cause, line, sides }) {
    const seen = sides.map(({ description }, side) =>
      element("p", {}, element("b", {}, titles[side]), ` ${description}`),
    );
    const flags = sides.map((side) => element("p", {}, element("code", {}, `logoc run FILE ${side.flags}`)));
    const replay = element("details", {}, element("summary", {}, "See it at the command line"), flags);
    const lead = element("p", {}, line !== null && `Line ${line}: `, prose(cause ?? ""));
    return element("li", {}, lead, seen, replay);
  }
  const missed =
    unreached.length > 0 &&
    `No test reached ${unreached.length > 1 ? "lines" : "line"} ${unreached.join(", ")}.`;
  const notes = [...reasons, missed].map((reason) => reason && element("li", {}, prose(reason)));
  return [element("p", {}, prose(summary)), element("ul", {}, differences.map(describe), notes)];
}

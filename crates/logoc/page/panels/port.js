// The program for another board: old and new side by side, what to rewire, and the verdict.

import { callApi } from "../api.js";
import { button, element, fill, find, prose, setText } from "../dom.js";
import { offerFile } from "../downloads.js";
import { drawPieces, splitLines, stylesOf } from "../editor/code.js";
import { messageItem } from "../messages.js";
import { keepCurrent } from "./result.js";
import { verdictBadge, verdictDetails } from "./verdict.js";

/** @import { Program } from "../program.js" */
/** @import { Ported, Setup } from "../protocol.js" */
/** @import { Tabs } from "../tabs.js" */

/**
 * @param {Program} program
 * @param {Setup} setup
 * @param {Tabs} tabs
 * @param {{ replaceProgram: (text: string) => unknown, offerSketch: () => unknown }} actions
 */
export function setUpPort(program, setup, tabs, { replaceProgram, offerSketch }) {
  const [container, target, map] = [
    find("div", "port"),
    find("select", "port-to"),
    find("input", "port-map"),
  ];
  const [use, download] = [find("button", "port-use"), find("button", "port-download")];
  let newText = "";

  program.addEventListener("analysis", () => {
    const { board } = program;
    const chosen = target.value || setup.defaultBoard;
    const others = setup.boards.filter(({ id }) => id !== board.id);
    setText(find("strong", "port-from"), board.title);
    fill(
      target,
      others.map(({ id, title }) => new Option(title, id, false, id === chosen)),
    );
  });

  function request() {
    const entries = map.value
      .replaceAll(/\s*=\s*/g, "=")
      .split(/[\s,]+/)
      .filter(Boolean);
    return callApi("port", { program: program.state, to: target.value, map: entries });
  }

  /** @param {Ported} ported */
  function show(ported) {
    const titles = [program.board.title, target.selectedOptions[0].text];
    fill(container, report(ported, titles, offerSketch), sideBySide(ported, titles));
    newText = ported.new.text;
    use.disabled = download.disabled = false;
  }

  const expire = () => void (use.disabled = download.disabled = true);
  const invalidate = keepCurrent({ tab: "port", tabs, program, container, request, show, expire });
  target.addEventListener("change", invalidate);
  map.addEventListener("change", invalidate);
  use.addEventListener("click", () => replaceProgram(newText));
  download.addEventListener("click", () => {
    const board = target.selectedOptions[0].text.toLowerCase().replaceAll(" ", "-");
    offerFile(`${setup.name.replace(/\.[^.]*$/, "")}-${board}.logo`, newText);
  });
}

/**
 * @param {Ported} ported
 * @param {string[]} titles
 * @param {() => unknown} offerSketch
 */
function report({ verdict, hasErrors, wiring, changes, messages }, titles, offerSketch) {
  /**
   * @param {string} heading
   * @param {string[]} sentences
   */
  const section = (heading, sentences) =>
    sentences.length > 0 &&
    element(
      "section",
      {},
      element("h2", {}, heading),
      element(
        "ul",
        {},
        sentences.map((text) => element("li", {}, prose(text))),
      ),
    );
  const unfit =
    hasErrors &&
    element(
      "div",
      { class: "banner" },
      element("span", {}, "The new program is not fit to use until the errors below are dealt with."),
      button("Run the old one on an Arduino", offerSketch, { class: "small" }),
    );
  return element(
    "div",
    { class: "report", tabindex: "0", role: "group", "aria-label": "Report" },
    element(
      "section",
      { class: "verdict", role: "status" },
      element("h2", {}, "Verdict ", verdictBadge(verdict)),
      verdictDetails(verdict, titles),
    ),
    unfit,
    section("What to plug in", wiring),
    element(
      "ul",
      { class: "messages" },
      messages.map((message) => messageItem(message)),
    ),
    section("What has changed", changes),
  );
}

/**
 * @param {Ported} ported
 * @param {string[]} titles
 */
function sideBySide(ported, titles) {
  const texts = [ported.old, ported.new].map(({ text, tokens }) => splitLines(text, stylesOf(text, tokens)));
  const rows = ported.rows.map(([oldLine, newLine, differs]) => {
    const cells = [oldLine, newLine].flatMap((line, side) => {
      const change = differs && line !== null ? ["removed", "added"][side] : "";
      const pieces = line === null ? [] : drawPieces(texts[side][line - 1]);
      return [
        element("td", { class: `line-number ${change}` }, line !== null && String(line)),
        element("td", { class: change }, pieces),
      ];
    });
    return element("tr", {}, cells);
  });
  const heads = titles.map((title, side) =>
    element("th", { scope: "colgroup", colspan: "2" }, `${["Old", "New"][side]}: ${title}`),
  );
  const widths = [0, 1].flatMap(() => [element("col", { class: "line-number" }), element("col")]);
  const table = element(
    "table",
    { class: "code" },
    element("colgroup", {}, widths),
    element("thead", {}, element("tr", {}, heads)),
    element("tbody", {}, rows),
  );
  return element("div", { class: "texts", tabindex: "0", role: "group", "aria-label": "Old and new" }, table);
}

// Each board's bytecode side by side. A line of source and its code share a colour.

import { ask } from "../api.js";
import { count, element, fill, find, scrollToShow } from "../dom.js";
import { messageItem } from "../messages.js";
import { keepCurrent } from "./result.js";
import { verdictBadge, verdictDetails } from "./verdict.js";

/** @import { Editor } from "../editor/editor.js" */
/** @import { Program } from "../program.js" */
/** @import { Cell, Column, Comparison, Line } from "../protocol.js" */
/** @import { Tabs } from "../tabs.js" */

/** How many colours the style sheet has for lines. */
const BANDS = 6;

/**
 * @param {Editor} editor
 * @param {Program} program
 * @param {Tabs} tabs
 */
export function setUpBytecode(editor, program, tabs) {
  const container = find("div", "bytecode");
  /** @type {Map<number, HTMLElement>} The rows of each line of source. */
  let groups = new Map();

  function markBands() {
    const shown = tabs.current === "bytecode" ? [...groups] : [];
    editor.markLines(
      "band",
      shown.map(([line, group]) => [line, group.dataset.band ?? ""]),
    );
    link(null);
  }

  /**
   * Picks out a line on both sides.
   * @param {number | null} line
   */
  function link(line) {
    const group = tabs.current === "bytecode" && line !== null ? groups.get(line) : undefined;
    container.querySelector("[data-linked]")?.removeAttribute("data-linked");
    group?.setAttribute("data-linked", "");
    editor.markLines("linked", group && line !== null ? [[line, ""]] : []);
    return group;
  }

  /** @param {Comparison} comparison */
  function show({ columns, lines }) {
    groups = new Map();
    const bodies = lines.map((line, index) => {
      const [group, { number }] = [lineGroup(line, columns.length), line];
      group.dataset.band = String(index % BANDS);
      if (number === null) return group;
      groups.set(number, group);
      group.addEventListener("pointerenter", () => link(number));
      group.addEventListener("click", () => editor.showLine(number));
      return group;
    });
    const head = element("thead", {}, element("tr", {}, columns.map(columnHead)));
    fill(container, element("table", {}, head, columnNotes(columns), bodies));
    markBands();
  }

  const request = () => ask("compare", program.state);
  keepCurrent({ tab: "bytecode", tabs, program, container, request, show, expire: () => {} });
  tabs.addEventListener("change", markBands);
  editor.area.addEventListener(
    "pointermove",
    (event) => tabs.current === "bytecode" && link(editor.under(event).line),
  );
  editor.addEventListener("caret", () => {
    const group = link(editor.lineOf(editor.caret));
    if (group) scrollToShow(container, group, container.querySelector("thead")?.offsetHeight ?? 0);
  });
  const filter = find("input", "only-differences");
  filter.addEventListener("change", () => container.classList.toggle("only-differences", filter.checked));
}

/** @param {Column} column */
function columnHead({ title, compiles, isPorted, size, verdict, errors }) {
  const bytes = size ? `${size.bytes} of ${size.byteLimit} bytes` : "No code";
  const failure = element("span", { class: "badge differs" }, "Does not compile");
  const own = element("span", { class: "badge" }, "As written");
  const fallback = compiles && errors.length === 0 ? own : failure;
  const badge = verdict ? verdictBadge(verdict) : fallback;
  return element("th", { scope: "col" }, title, element("small", {}, bytes, isPorted && ", ported"), badge);
}

/**
 * Why a board has no code, or behaves differently.
 * @param {Column[]} columns
 */
function columnNotes(columns) {
  const notes = columns.map(({ title, errors, verdict, reference }) => {
    const problems = element(
      "ul",
      { class: "messages" },
      errors.map((error) => messageItem(error)),
    );
    const lead = element("p", {}, `Compared with the ${reference}.`);
    const evidence =
      verdict &&
      element("div", { class: "verdict" }, lead, verdictDetails(verdict, [reference ?? "", title]));
    const summary = element(
      "summary",
      {},
      errors.length > 0 ? count(errors.length, "error") : "How it was tested",
    );
    return element(
      "td",
      {},
      (errors.length > 0 || verdict) && element("details", {}, summary, problems, evidence),
    );
  });
  return element("tbody", { class: "notes" }, element("tr", {}, notes));
}

/**
 * @param {Line} line
 * @param {number} width
 */
function lineGroup({ number, source, rows }, width) {
  const label = [
    element("span", { class: "line-number" }, number === null ? "" : `${number} `),
    source || "(added by a port)",
  ];
  const head = element("tr", {}, element("th", { scope: "rowgroup", colspan: String(width) }, label));
  const body = rows.map(({ differs, cells }) =>
    element("tr", { class: differs ? "differs" : "" }, cells.map(codeCell)),
  );
  return element(
    "tbody",
    { class: rows.some(({ differs }) => differs) ? "line differs" : "line" },
    head,
    body,
  );
}

/** @param {Cell | null} cell */
function codeCell(cell) {
  const bytes = cell?.bytes.join(" ") ?? "";
  const parts = [
    element("span", {}, cell?.text ?? ""),
    element("span", { class: "bytes", title: bytes }, bytes),
  ];
  return element("td", {}, element("div", {}, parts));
}

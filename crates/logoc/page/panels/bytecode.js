// Each board's bytecode side by side. A line of source and its code share a colour.

import { callApi, coalesce } from "../api.js";
import { count, element, fill, find, scrollToShow } from "../dom.js";
import { messageItem } from "../messages.js";
import { keepCurrent } from "./result.js";
import { verdictBadge, verdictDetails } from "./verdict.js";

/** @import { Editor } from "../editor/editor.js" */
/** @import { Program } from "../program.js" */
/** @import { Cell, Column, Comparison, Line, ProgramState } from "../protocol.js" */
/** @import { Tabs } from "../tabs.js" */

/** How many colours the style sheet has for lines. */
const BANDS = 6;
/** Verdicts are slow, so they are asked for only once the code has stood for this many milliseconds. */
const TESTING_DELAY = 500;

/**
 * @param {Editor} editor
 * @param {Program} program
 * @param {Tabs} tabs
 */
export function setUpBytecode(editor, program, tabs) {
  const container = find("div", "bytecode");
  /** @type {Map<number, HTMLElement>} The rows of each line of source. */
  let groups = new Map();
  /** @type {ProgramState | null} The program whose code is shown, while it has not changed. */
  let untested = null;
  let timer = 0;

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
    fill(container, element("table", {}, heads(columns), columnNotes(columns), bodies));
    markBands();
    untested = program.state;
    timer = setTimeout(addVerdicts, TESTING_DELAY);
  }

  function expire() {
    clearTimeout(timer);
    untested = null;
  }

  const addVerdicts = coalesce(async () => {
    const tested = untested;
    if (!tested) return;
    const { columns } = await callApi("compare", { program: tested, withVerdicts: true });
    if (tested !== untested) return;
    container.querySelector("thead")?.replaceWith(heads(columns));
    container.querySelector(".notes")?.replaceWith(columnNotes(columns));
  });

  const request = () => callApi("compare", { program: program.state, withVerdicts: false });
  keepCurrent({ tab: "bytecode", tabs, program, container, request, show, expire });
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

/** @param {Column[]} columns */
function heads(columns) {
  const cells = columns.map((column) => {
    const { title, isPorted, size } = column;
    const bytes = size ? `${size.bytes} of ${size.byteLimit} bytes` : "No code";
    return element(
      "th",
      { scope: "col" },
      title,
      element("small", {}, isPorted && "Ported: ", bytes),
      badge(column),
    );
  });
  return element("thead", {}, element("tr", {}, cells));
}

/** @param {Column} column */
function badge({ compiles, reference, verdict }) {
  if (verdict) return verdictBadge(verdict);
  if (reference !== null) return element("span", { class: "badge" }, "Testing…");
  if (compiles) return element("span", { class: "badge" }, "As written");
  return element("span", { class: "badge differs" }, "Does not compile");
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
